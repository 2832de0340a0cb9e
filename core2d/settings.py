"""The constants of the front end, and its two presets."""

from dataclasses import dataclass
from math import inf, radians


@dataclass(frozen=True)
class Settings:
    """Lengths are in paper units and times in seconds.

    The defaults are Ito's constants for flat drafting on a screen.
    """

    size: float = 1000.0
    """The longer side of the drawing. Every tolerance scales with it."""

    knot_span: float = 0.1
    knot_spacing: float = inf
    """A stroke gets at least one knot for this much length, as a fraction of `size`."""
    extension: float = 0.1
    """How long a stroke is continued at each end before fitting."""
    velocity_fuzziness: float = 0.0086
    acceleration_fuzziness: float = 0.0077
    radius_range: tuple[float, float] = (1e-5, inf)
    """Bounds on fuzziness, as fractions of `size`."""
    radius_per_length: float = inf
    radius_per_extent: float = inf
    """Further upper bounds, as fractions of the stroke's length and of the diagonal of its box."""
    radius_per_median: float = 0.0
    """A further lower bound, or no overtrace could reach the spot where the pen rested."""
    untimed_radius: float = 0.02
    """The fuzziness of untimed ink, as a fraction of its length."""

    stay: float = 0.04
    """How long the pen must rest to end a line."""
    stay_necessity: float = 0.35
    stay_possibility: float = 0.65
    least_pause: float = 0.0
    """A shorter stay is a hesitation, and ends nothing."""
    corner_reach: float = 0.03
    """How far to each side a turn is measured, as a fraction of `size`."""
    corner_angle: float = radians(40)
    """A sudden turn by this much ends a line even without a pause."""

    overlap_grade: float = 0.0
    """Curves blend where the possibility that they overlap is above this."""
    overlap_angle: float = radians(35)
    """Curves that meet at a wider angle cross; they do not overlap."""
    overlap_gap: tuple[float, float] = (inf, inf)
    """How far apart they may run, however fuzzy: as fractions of `size`, and of the smaller one's extent."""
    blend_rate: float | None = 0.5
    """How far an overtrace draws a line towards itself. None weighs the two by their ink."""

    @classmethod
    def draft(cls, size: float) -> "Settings":
        """The preset for flat drawings: Ito's, for people who have not been taught to pause at corners."""
        return cls(
            size=size,
            least_pause=0.15,
            radius_per_median=0.6,
            overlap_gap=(0.024, 0.2),
            untimed_radius=0.01,
            radius_per_extent=0.15,
            corner_angle=radians(45),
        )

    @classmethod
    def sketch(cls, size: float) -> "Settings":
        """The preset for product sketches.

        Their strokes are so quick that the draft constants would merge separate edges and flatten every
        curve. And a designer who goes over a line is confirming it, not editing it.
        """
        return cls(
            size=size,
            knot_spacing=0.025,
            radius_range=(0.005, 0.012),
            radius_per_length=0.05,
            overlap_grade=0.1,
            overlap_angle=radians(15),
            blend_rate=None,
        )
