"""The fuzzy spline curve, or FSC: a cubic B-spline of fuzzy points over time (Ito 2022, 3.2.1)."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.fuzzy.points import distance
from core2d.polyline import arc_lengths, fractions, resample, tangents

SAMPLES_PER_SPAN = 8
MAX_SPANS = 256
MAX_SAMPLES = 400


@dataclass(frozen=True, eq=False)
class FuzzySpline:
    """The part from `start` to `end` seconds of a spline whose `control` rows are (x, y, radius)."""

    knots: FloatArray
    control: FloatArray
    start: float
    end: float

    @classmethod
    def along(cls, path: FloatArray, radius: float, seconds_per_radius: float) -> "FuzzySpline":
        """For a line (n, 2) that was not drawn: evenly fuzzy, at an even pace."""
        radii = float(arc_lengths(path)[-1]) / radius
        basis = uniform_basis(int(np.clip(radii / 3, 6, 64)))
        centres = basis.solver @ resample(path, len(basis.times))
        control = np.column_stack([centres, np.full(len(centres), radius)])
        return basis.spline(control, 0.0, max(radii, 1.0) * seconds_per_radius)

    def at(self, times: FloatArray) -> FloatArray:
        """Fuzzy points (..., 3)."""
        return np.asarray(self._spline(times), dtype=float)

    def between(self, start: float, end: float) -> "FuzzySpline":
        """A stretch of the same curve."""
        return replace(self, start=start, end=end)

    @cached_property
    def length(self) -> float:
        """Of the centre line."""
        return float(self._table[2][-1])

    @cached_property
    def extent(self) -> float:
        """About the greatest distance between two of its points."""
        points = self._table[1]
        return float(distance(points, points[distance(points, points.mean(axis=0)).argmax()]).max())

    @cached_property
    def chord(self) -> FloatArray:
        """(2, 2) the segment that fits it best."""
        points, along = self.evenly(15)[:, :2], np.linspace(-1.0, 1.0, 15)
        middle = points.mean(axis=0)
        half = along @ (points - middle) / (along @ along)
        return np.array([middle - half, middle + half])

    def times_along(self, shares: FloatArray) -> FloatArray:
        """When the pen had covered these fractions of the length."""
        times, _, along = self._table
        return np.asarray(np.interp(shares * along[-1], along, times))

    def nearest_time(self, point: FloatArray) -> float:
        """When it is nearest to a point."""
        times = self.times_along(fractions(1025))
        return float(times[distance(self.at(times), point).argmin()])

    def evenly(self, count: int) -> FloatArray:
        """Fuzzy points (count, 3) at equal steps of length."""
        return self.at(self.times_along(fractions(count)))

    @cached_property
    def beads(self) -> FloatArray:
        """Rows (x, y, radius, time) about one radius apart, so that the fuzzy points cover the curve."""
        times, points, along = self._table
        radii = np.maximum(points[:, 2], along[-1] / MAX_SAMPLES)
        reach = np.concatenate([[0.0], (2 * (along[1:] - along[:-1]) / (radii[1:] + radii[:-1])).cumsum()])
        chosen = np.interp(reach[-1] * fractions(max(8, int(reach[-1]) + 2)), reach, times)
        return np.column_stack([self.at(chosen), chosen])

    @cached_property
    def headings(self) -> FloatArray:
        """The unit tangent at each of the `beads`."""
        return tangents(self.beads[:, :2])

    @cached_property
    def straightness(self) -> float:
        """The distance between the ends over the length: 1 for a straight line, 0 for a loop."""
        points = self._table[1]
        return float(distance(points[0], points[-1])) / self.length if self.length else 1.0

    @cached_property
    def _spline(self) -> "scipy.interpolate.BSpline":
        return scipy.interpolate.BSpline.construct_fast(
            np.ascontiguousarray(self.knots), np.ascontiguousarray(self.control), 3
        )

    @cached_property
    def _table(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        spans = int(np.count_nonzero((self.knots > self.start) & (self.knots < self.end)))
        times = self.start + (self.end - self.start) * fractions(32 + SAMPLES_PER_SPAN * spans)
        points = self.at(times)
        return times, points, arc_lengths(points[:, :2])


@dataclass(frozen=True, eq=False)
class UniformBasis:
    """Least squares for samples at even times. It depends on the number of spans alone, so it is kept."""

    times: FloatArray
    """The sample times, in spans."""
    knots: FloatArray
    design: FloatArray
    """Takes control values to values at `times`."""
    solver: FloatArray
    """The other way, by least squares."""

    def spline(self, control: FloatArray, start: float, end: float) -> FuzzySpline:
        """The spline with these control points, stretched over a range of time."""
        return FuzzySpline(start + self.knots * (end - start) / self.knots[-1], control, start, end)


@lru_cache(maxsize=48)
def uniform_basis(spans: int) -> UniformBasis:
    """The clamped cubic basis with so many equal spans."""
    times = np.linspace(0.0, spans, SAMPLES_PER_SPAN * spans + 1)
    knots = np.clip(np.arange(-3.0, spans + 4), 0, spans)
    design = scipy.interpolate.BSpline.design_matrix(times, knots, 3).toarray()
    return UniformBasis(times, knots, design, np.linalg.solve(design.T @ design, design.T).astype(float))
