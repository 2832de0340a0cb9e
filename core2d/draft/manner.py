"""How strokes are taken on a draft."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from core2d.settings import Settings
from core2d.snapping.grid import Grid

USUAL_SLACK = 0.028  # of a line's extent, at the usual tidiness


@dataclass(frozen=True)
class Manner:
    """The designer's choices, and the scale at which they are drawing."""

    size: float = 1000.0
    """Of the drawing, or of as much of the sheet as shows."""
    tidiness: float = 0.5
    """From 0, faithful to the hand, to 1, as simple as can be."""
    grid: Grid | None = field(default_factory=Grid)
    beautify: bool = False

    @property
    def slack(self) -> float:
        """Even the slowest hand wavers in proportion to what it draws, so classes are graded at least this fuzzily."""
        return USUAL_SLACK * 2 * self.tidiness

    @cached_property
    def settings(self) -> Settings:
        """Ito's, with from half to twice his fuzziness."""
        usual, factor = Settings.draft(self.size), 4 ** (self.tidiness - 0.5)
        return replace(
            usual,
            velocity_fuzziness=factor * usual.velocity_fuzziness,
            acceleration_fuzziness=factor * usual.acceleration_fuzziness,
        )
