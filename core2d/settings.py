"""The constants of the front end, and its two presets."""

from dataclasses import dataclass
from math import inf, radians


@dataclass(frozen=True)
class Settings:
    """Lengths are in paper units and times in seconds.

    The defaults are the *draft* preset: Ito's constants for flat drafting on a screen.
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
    """A further upper bound, as a fraction of the stroke's length."""

    stay: float = 0.04
    """How long the pen must rest to end a line."""
    stay_necessity: float = 0.35
    stay_possibility: float = 0.65
    corner_angle: float = radians(40)
    """A sudden turn by this much ends a line even without a pause."""

    overlap_grade: float = 0.0
    """Curves blend where the possibility that they overlap is above this."""
    overlap_angle: float = radians(35)
    """Curves that meet at a wider angle cross; they do not overlap."""
    blend_rate: float | None = 0.5
    """How far an overtrace draws a line towards itself. None weighs the two by their ink."""
    overtracing_edits: bool = True
    """Whether a pause in an overtrace splits the line below, as in Ito's editor."""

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
            overtracing_edits=False,
        )
