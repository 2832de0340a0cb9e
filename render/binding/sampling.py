"""All of a sketch's ink as one table of evenly spaced points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, tangents
from core2d.strokes.stroke import Pen, Sketch
from render.nib import SPACING, darkness, essential, sampled, usual_pen

FAINT = 0.72
"""A stroke with less than this share of the firm strokes' darkness only hints at a line."""
_MAX_POINTS = 300_000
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
    pressures: FloatArray
    headings: FloatArray
    bounds: IntArray
    """Where each stroke's rows start, and where the last one's stop."""

    @classmethod
    def of(cls, sketch: Sketch, size: float) -> "Ink":
        """For a sketch that has at least one stroke."""
        usual = usual_pen(size)
        step = max(SPACING * usual.width, sum(arc_lengths(each.points)[-1] for each in sketch.strokes) / _MAX_POINTS)
        samples = [sampled(stroke, (stroke.pen or usual).width, step) for stroke in sketch.strokes]
        headings = np.concatenate([tangents(rows[:, :2], _HEADING_REACH) for rows in samples])
        rows = np.concatenate(samples)
        return cls(sketch, size, step, rows[:, :2], rows[:, 2], headings, np.cumsum([0, *map(len, samples)]))

    @cached_property
    def strokes(self) -> IntArray:
        """The stroke of each point."""
        return np.repeat(np.arange(len(self.bounds) - 1), np.diff(self.bounds))

    @cached_property
    def firmness(self) -> FloatArray:
        """For each stroke, its darkness as a share of that of the sketch's firm strokes, up to 1."""
        counts = np.diff(self.bounds)
        means = np.add.reduceat(darkness(self.pressures), self.bounds[:-1]) / counts
        means *= [self.pen(index).opacity for index in range(len(counts))]
        firm = float(np.quantile(means, 0.8, weights=counts, method="inverted_cdf"))
        return np.asarray(np.minimum(means / max(firm, 1e-3), 1.0))

    @cached_property
    def needed(self) -> BoolArray:
        """The points that a ribbon cannot do without."""
        ends = np.isin(np.arange(len(self.paper)), [self.bounds, self.bounds - 1])
        return essential(np.column_stack([self.paper, self.pressures]), ends, usual_pen(self.size).width)

    def pen(self, stroke: int) -> Pen:
        """What a stroke was drawn with."""
        return self.sketch.strokes[stroke].pen or usual_pen(self.size)
