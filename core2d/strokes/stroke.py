"""Raw ink, exactly as it was drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Stroke:
    """One movement of the pen, from touching the paper to leaving it."""

    points: FloatArray
    """(n, 2) in the paper's own units, y down."""
    times: FloatArray | None = None
    """(n,) seconds, as recorded: they may repeat or run backwards."""
    pressures: FloatArray | None = None
    """(n,) from 0 to 1."""


@dataclass(frozen=True, eq=False)
class Sketch:
    """The strokes on one sheet, in drawing order. Everything derived refers to them by index."""

    strokes: tuple[Stroke, ...]
    canvas: tuple[float, float] | None = None
    """Width and height of the sheet, where the file gives them."""
    warnings: tuple[str, ...] = ()
    """What reading the file had to pass over."""

    @cached_property
    def size(self) -> float:
        """The longer side of the inked area, not counting stray marks far from the rest; 0 without lines."""
        steps = [np.diff(stroke.points, axis=0) for stroke in self.strokes]
        if not any(step.any() for step in steps):
            return 0.0
        ends = np.concatenate([part for s in self.strokes for part in (s.points[:-1], s.points[1:])])
        lengths = np.concatenate([np.tile(np.hypot(*step.T), 2) for step in steps])
        # One wild sample makes two very long steps, which must not outweigh the drawing.
        lengths = np.minimum(lengths, 5 * np.quantile(lengths[lengths > 0], 0.9))
        low, high = (np.quantile(ends, q, axis=0, weights=lengths, method="inverted_cdf") for q in (0.01, 0.99))
        return float((high - low).max())
