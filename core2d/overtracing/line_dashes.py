"""The ink behind a feature line, as short dashes that remember their stroke."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.fuzzy.spline import FuzzySpline
from core2d.polyline import arc_lengths, unit
from core2d.strokes.stroke import Stroke

_DASH = 0.008  # of the drawing's size
_MAX_DASHES = 2000


@dataclass(frozen=True, eq=False)
class Ink:
    """One row for each dash."""

    points: FloatArray
    tangents: FloatArray
    lengths: FloatArray
    pressures: FloatArray
    """NaN where the stroke has none."""
    strokes: IntArray

    @classmethod
    def of(cls, stroke: Stroke, index: int, spline: FuzzySpline, size: float) -> "Ink":
        """The dashes of a stroke, along its smooth spline."""
        count = int(np.clip(spline.length / (_DASH * size), 2, _MAX_DASHES))
        ends = spline.evenly(count + 1)[:, :2]
        steps = np.diff(ends, axis=0)
        pressures = np.full(count, np.nan)
        if stroke.pressures is not None:
            along = arc_lengths(stroke.points)
            pressures = np.interp((np.arange(count) + 0.5) / count * along[-1], along, stroke.pressures)
        return cls(ends[:-1] + steps / 2, unit(steps), np.hypot(*steps.T), pressures, np.full(count, index))

    @classmethod
    def along(cls, spline: FuzzySpline, strokes: Sequence[int]) -> "Ink":
        """For a line whose strokes are known only by their numbers: each is taken to run its whole length."""
        points, count = spline.beads[:, :2], len(strokes)
        lengths = np.full(count * len(points), spline.length / len(points))
        rows = (np.tile(each, (count, 1)) for each in (points, spline.headings))
        return cls(next(rows), next(rows), lengths, np.full(len(lengths), np.nan), np.repeat(strokes, len(points)))

    @classmethod
    def joined(cls, inks: Sequence["Ink"]) -> "Ink":
        """All the dashes of several inks."""
        return cls(*(np.concatenate([getattr(ink, field.name) for ink in inks]) for field in fields(cls)))

    def __getitem__(self, chosen: BoolArray | IntArray) -> "Ink":
        return Ink(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @cached_property
    def amount(self) -> float:
        """Length times pressure."""
        return float(self.lengths @ np.fmax(np.nan_to_num(self.pressures, nan=1.0), 0.01))
