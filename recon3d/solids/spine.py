"""The curve that a sweep follows, with axes that are carried along it without twist."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, norms, resample, unit
from recon3d.solids.skins import uniform_spline
from recon3d.solids.space import X, Y

_PROBES_A_SPAN = 64
_LEAST_STEPS, _MOST_STEPS = 32, 360
_STEP = 0.7  # of the thickness
_NEAR = 0.25  # of the thickness: stretches that come closer than this run through each other
_FAR_ROUND = 12  # times their gap: points further apart along the spine are on different stretches
_CROSSING_PROBES = 1500
_TURN_A_STEP = np.radians(4)
_CORNER = np.radians(40)  # a turn that is still this large in one step of the table is a corner, and no bend
_NUDGE = 1e-6  # of the parameter: a spline stands still at a doubled end point, but not just beside it


@dataclass(frozen=True, eq=False)
class Spine:
    """A uniform B-spline over 0 to 1, clamped or periodic."""

    control: FloatArray
    closed: bool
    thickness: float
    """The radius of what it carries, which says how closely it must be followed."""

    def at(self, along: FloatArray) -> FloatArray:
        """Points (n, 3)."""
        return np.asarray(self._spline(along))

    def tangents(self, along: FloatArray) -> FloatArray:
        """Unit vectors (n, 3) along it."""
        velocities = np.asarray(self._spline(along, 1))
        still = norms(velocities) < 1e-9 * np.ptp(self.control, axis=0).max()
        velocities[still] = self._spline(np.clip(along[still], _NUDGE, 1 - _NUDGE), 1)
        return unit(velocities)

    def axes(self, along: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Unit vectors (n, 3) across and up. Across, the tangent and up are right-handed, as x, y and z are."""
        tangents, across = self.tangents(along), np.asarray(self._across(along))
        across = unit(across - np.vecdot(across, tangents)[:, None] * tangents)
        return across, np.cross(across, tangents)

    @cached_property
    def table(self) -> FloatArray:
        """Parameters from 0 to 1 that follow every bend closely."""
        probes = np.linspace(0.0, 1.0, _PROBES_A_SPAN * len(self.control) + 1)
        lengths = arc_lengths(self.at(probes))
        by_length = lengths / max(_STEP * self.thickness, 2 * lengths[-1] / _MOST_STEPS, 1e-300)
        totals = (
            max(_LEAST_STEPS, 4 * len(self.control)) * probes
            + by_length
            + arc_lengths(self.tangents(probes)) / _TURN_A_STEP
        )
        return np.interp(np.linspace(0.0, totals[-1], min(int(totals[-1]), _MOST_STEPS) + 1), totals, probes)

    @cached_property
    def length(self) -> float:
        """Its length, in the units of its control points."""
        return float(arc_lengths(self.at(self.table))[-1])

    @cached_property
    def is_smooth(self) -> bool:
        """Whether it has a direction everywhere, and never turns on the spot."""
        tangents = self.tangents(self.table)
        moves = norms(np.diff(self.at(self.table), axis=0)).min() > 1e-9 * self.length
        return bool(moves and np.vecdot(tangents[1:], tangents[:-1]).min() > np.cos(_CORNER))

    @cached_property
    def crosses_itself(self) -> bool:
        """Whether two different stretches of it all but meet."""
        step = self.length / _CROSSING_PROBES
        points, reach = resample(self.at(self.table), _CROSSING_PROBES + 1), max(_NEAR * self.thickness, step)
        stride = min(max(int(reach / step / 2), 1), _CROSSING_PROBES // _LEAST_STEPS)
        pairs = scipy.spatial.KDTree(points[::stride]).query_pairs(reach, output_type="ndarray")
        apart = np.abs(pairs[:, 0] - pairs[:, 1]) * stride * step
        return bool(((np.minimum(apart, self.length - apart) if self.closed else apart) > _FAR_ROUND * reach).any())

    @cached_property
    def _spline(self) -> "scipy.interpolate.BSpline":
        return uniform_spline(self.control, closed=self.closed)

    @cached_property
    def _across(self) -> "scipy.interpolate.CubicSpline":
        """From x, or from y for a spine that sets out along x, turned at each step only as the tangent turns."""
        tangents = self.tangents(self.table)
        first = X if abs(tangents[0, 0]) < 1 - 1e-9 else Y
        across = np.empty_like(tangents)
        across[0] = unit(first - (first @ tangents[0]) * tangents[0])
        halfway = unit(tangents[1:] + tangents[:-1])
        for index, mirror in enumerate(halfway):
            across[index + 1] = across[index] - 2 * (across[index] @ mirror) * mirror
        if not self.closed:
            return scipy.interpolate.CubicSpline(self.table, across)
        # Round a loop in space the axes come back turned, which is undone evenly along the way.
        up = np.cross(across, tangents)
        twist = np.arctan2(across[0] @ up[-1], across[0] @ across[-1]) * self.table[:, None]
        across = np.cos(twist) * across + np.sin(twist) * up
        across[-1] = across[0]
        return scipy.interpolate.CubicSpline(self.table, across, bc_type="periodic")
