"""A stroke's own ink at even steps. Its fuzzy spline is too smooth to tell a corner from a tight bend."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.generation import span_count
from core2d.fuzzy.spline import MAX_SPANS, FuzzySpline, uniform_basis
from core2d.fuzzy.stroke_clock import recorded_times, synthetic_timing
from core2d.polyline import arc_lengths, fractions, interpolate, norms
from core2d.settings import Settings
from core2d.strokes.stroke import Stroke

_STEPS_ACROSS = 300  # to the stroke's extent
_STEP_RANGE = (8, 6000)
_MAX_TREMOR = 0.005  # of the extent: what scatters more is the shape itself, given by few points
_STILL = 4.0  # tremors: a pen that has moved less is still where it was
_KNOT_SPACING = 0.12  # of a piece's extent: a quick stroke gets more knots than its time would give it
_LONGEST_STEP = 6.0  # usual steps of time: a rest would use up the knots


@dataclass(frozen=True, eq=False)
class Trace:
    """Rows (x, y, fuzziness, seconds), a `step` apart along the ink."""

    rows: FloatArray
    step: float
    extent: float
    """The diagonal of the whole stroke's box, also for a stretch of it."""
    tremor: float = 0.0
    """How far the samples scatter about the line, from the hand and from rounding to pixels."""
    timed: bool = False
    """Whether the seconds were recorded, and not made up."""

    @classmethod
    def of(cls, stroke: Stroke, spline: FuzzySpline, size: float) -> "Trace":
        """Trace a stroke in a drawing of some size. The fuzziness and the clock are those of its spline."""
        points, recorded = stroke.points, recorded_times(stroke)
        extent, times = float(norms(np.ptp(points, axis=0))), recorded
        if times is None:
            along, clock = arc_lengths(points), synthetic_timing(points, size)[1]
            times = np.interp(along / along[-1], fractions(len(clock)), clock)
        times = spline.start + (spline.end - spline.start) * times / times[-1]
        tremor, step = min(_tremor(points), _MAX_TREMOR * extent), extent / _STEPS_ACROSS
        rows = _moving(np.column_stack([points, times]), max(_STILL * tremor, step))
        rows = np.insert(rows, 2, spline.at(rows[:, 2])[:, 2], axis=1)
        return cls(rows, step, extent, tremor, recorded is not None).along(rows)

    @classmethod
    def of_spline(cls, spline: FuzzySpline) -> "Trace":
        """Trace a line that several strokes were blended into, and that has no ink of its own."""
        times = spline.times_along(fractions(_STEPS_ACROSS))
        rows = np.column_stack([spline.at(times), times])
        extent = float(norms(np.ptp(rows[:, :2], axis=0)))
        return cls(rows, extent / _STEPS_ACROSS, extent).along(rows)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def points(self) -> FloatArray:
        """The positions (n, 2)."""
        return self.rows[:, :2].copy()

    @property
    def times(self) -> FloatArray:
        """The seconds (n,) at which the pen was there."""
        return self.rows[:, 3]

    def steps(self, share: float) -> int:
        """Count the steps, at least one, that make up a share of the extent."""
        return max(1, round(share * self.extent / self.step))

    def along(self, rows: FloatArray) -> "Trace":
        """Return the same pen's trace along other rows, which are brought to even steps."""
        along = arc_lengths(rows[:, :2])
        count = int(np.clip(along[-1] / self.step, *_STEP_RANGE))
        return replace(self, rows=interpolate(along[-1] * fractions(count + 1), along, rows), step=along[-1] / count)

    def between(self, first: int, last: int) -> "Trace":
        """Return a stretch of it, both ends included."""
        return replace(self, rows=self.rows[first : last + 1])

    def spline(self, settings: Settings) -> FuzzySpline:
        """Fit the fuzzy spline of this stretch alone, which ends exactly where it does."""
        ticks = np.diff(self.times)
        seconds = np.append(0.0, np.minimum(ticks, _LONGEST_STEP * np.median(ticks)).cumsum())
        duration, length = float(seconds[-1]), self.step * (len(self) - 1)
        by_length = length / (_KNOT_SPACING * max(float(norms(np.ptp(self.points, axis=0))), self.step))
        spans = min(max(span_count(duration, length, settings), int(by_length)), MAX_SPANS)
        basis = uniform_basis(spans)
        control = basis.solver @ interpolate(basis.times / spans * duration, seconds, self.rows[:, :3])
        control[[0, -1], :2] = self.points[[0, -1]]
        control[:, 2] = np.clip(control[:, 2], self.rows[:, 2].min(), self.rows[:, 2].max())
        return basis.spline(control, 0.0, duration)


def _tremor(points: FloatArray) -> float:
    """Estimate the samples' scatter from their fourth differences, in which a smooth curve has almost no part."""
    if len(points) < 12:
        return 0.0
    usual_size = np.sqrt(70 * 2 * np.log(2))  # the median length of such a difference of unit noise
    return float(np.median(norms(np.diff(points, 4, axis=0))) / usual_size)


def _moving(rows: FloatArray, least: float) -> FloatArray:
    """Keep only the rows at which the pen has moved on by `least`, so that it has no length where it rests."""
    places = (rows[:, 0] + 1j * rows[:, 1]).tolist()
    kept = [0]
    for index, place in enumerate(places):
        if abs(place - places[kept[-1]]) > least:
            kept.append(index)
    ended = rows[kept]
    ended[-1, :2] = rows[-1, :2]
    return ended
