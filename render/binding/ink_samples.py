"""All of a sketch's ink as one table of evenly spaced points."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, tangents
from core2d.strokes.stroke import Pen, Sketch
from render.nib import SPACING, darkness, essential, sampled, usual_pen

FAINT = 0.72
"""A stroke with less than this share of the firm strokes' darkness only hints at a line."""
_FIRM = 0.8  # the quantile of the ink's darkness that counts as that of the firm strokes
_MAX_POINTS = 300_000  # a sketch with more ink is sampled more coarsely
_HEADING_REACH = 4  # points either way


@dataclass(frozen=True, eq=False)
class Ink:
    """A row for each point, stroke after stroke."""

    sketch: Sketch
    size: float
    """Of the drawing, in paper units."""
    step: float
    """The most that two neighbouring points are apart."""
    paper: FloatArray
    """(n, 2) where each point is."""
    pressures: FloatArray
    headings: FloatArray
    """(n, 2) unit vectors along the stroke."""
    bounds: IntArray
    """Where each stroke's rows start, and where the last one's stop."""

    @classmethod
    def of(cls, sketch: Sketch, size: float) -> "Ink":
        """Sample a sketch that has at least one stroke."""
        usual = usual_pen(size)
        length = sum(arc_lengths(each.points)[-1] for each in sketch.strokes)
        step = max(SPACING * usual.width, length / _MAX_POINTS)
        samples = [sampled(stroke, (stroke.pen or usual).width, step) for stroke in sketch.strokes]
        headings = np.concatenate([tangents(rows[:, :2], _HEADING_REACH) for rows in samples])
        rows = np.concatenate(samples)
        return cls(sketch, size, step, rows[:, :2], rows[:, 2], headings, np.cumsum([0, *map(len, samples)]))

    @property
    def stroke_count(self) -> int:
        """How many strokes there are."""
        return len(self.bounds) - 1

    @cached_property
    def spans(self) -> list[slice]:
        """The rows of each stroke."""
        return [slice(start, stop) for start, stop in pairwise(self.bounds.tolist())]

    @cached_property
    def strokes(self) -> IntArray:
        """(n,) the stroke of each point."""
        return np.repeat(np.arange(self.stroke_count), np.diff(self.bounds))

    @cached_property
    def firmness(self) -> FloatArray:
        """For each stroke, its darkness as a share of that of the sketch's firm strokes, up to 1."""
        opacities = [self.pen(stroke).opacity for stroke in range(self.stroke_count)]
        darknesses = self.stroke_means(darkness(self.pressures)) * opacities
        firm = float(np.quantile(darknesses, _FIRM, weights=np.diff(self.bounds), method="inverted_cdf"))
        return np.asarray(np.minimum(darknesses / max(firm, 1e-3), 1.0))

    @cached_property
    def needed(self) -> BoolArray:
        """(n,) whether a ribbon cannot do without each point."""
        is_end = np.isin(np.arange(len(self.paper)), [self.bounds, self.bounds - 1])
        return essential(np.column_stack([self.paper, self.pressures]), usual_pen(self.size).width, is_end)

    def rows(self, stroke: int) -> IntArray:
        """List the rows of one stroke."""
        return np.arange(self.bounds[stroke], self.bounds[stroke + 1])

    def stroke_means(self, values: FloatArray) -> FloatArray:
        """Average values (n,) over each stroke."""
        return np.asarray(np.add.reduceat(values, self.bounds[:-1]) / np.diff(self.bounds))

    def pen(self, stroke: int) -> Pen:
        """Return what a stroke was drawn with."""
        return self.sketch.strokes[stroke].pen or usual_pen(self.size)
