"""The curve that a sweep follows, with axes that are carried along it without twist."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, norms, unit
from recon3d.solids.space import X, Y
from recon3d.solids.uniform_splines import greville, uniform_spline

_PROBES_A_SPAN = 64
_LEAST_STEPS, _MOST_STEPS = 32, 360
_STEP = 0.7  # of the thickness: the length of a step along a straight stretch
_ROOMY = 0.5  # the thickness over the room beside the spine, below which nothing can touch
_STEP_WHERE_NEAR = 0.3  # of the room beside the spine
_BLUNTING = 0.4  # of the thickness: about the radius that a corner gets
_NEAR = 0.15  # of the thickness: stretches that come closer than this run through each other
_FAR_ROUND = 25  # times their gap: points further apart along the spine are on different stretches
_CROSSING_PROBES = 800
_TURN_A_STEP = np.radians(4)
_CORNER = np.radians(40)  # a turn that is still this large in one step of the table is a corner, and no bend
_TIGHTEST = 0.04  # of the thickness: a bend of a smaller radius is a corner too
_NUDGE = 1e-6  # of the parameter: a spline stands still at a doubled end point, but not just beside it


def pulls_between(points: FloatArray) -> FloatArray:
    """Return for every two of some points (n, 3) a vector (n, n, 3) that measures how near they are.

    Point i, moved by an offset o, is as near to point j as to where it was when the dot product of o and vector [i, j]
    is 1. Between close points of a curve, the part of the vector that is square to the curve is its curvature.
    """
    gaps = points - points[:, None]
    squares = np.vecdot(gaps, gaps)
    return np.asarray(gaps * (2 / np.where(squares > 1e-18 * squares.max(), squares, np.inf))[..., None])


@dataclass(frozen=True, eq=False)
class Spine:
    """A uniform B-spline over 0 to 1, clamped or periodic."""

    control: FloatArray
    closed: bool
    thickness: float
    """The radius of what it carries, which says how closely it must be followed."""

    def at(self, along: FloatArray) -> FloatArray:
        """Return its points (n, 3) at parameters (n,)."""
        return np.asarray(self._spline(along))

    def tangents(self, along: FloatArray) -> FloatArray:
        """Return its unit tangents (n, 3) at parameters (n,)."""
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
        """Parameters from 0 to 1 that follow it closely round every bend, and wherever it comes near to itself."""
        rough = self._following_bends()
        points, tangents = self.at(rough), self.tangents(rough)
        pulls = pulls_between(points)
        forwards = (pulls @ tangents[..., None])[..., 0]
        sideways_squared = np.vecdot(pulls, pulls) - forwards**2
        tightness = np.sqrt(np.maximum(sideways_squared.max(axis=1), 0.0))  # one over the room beside each point
        tightness[tightness * self.thickness <= _ROOMY] = 0.0

        steps = np.maximum(tightness[1:], tightness[:-1]) * norms(np.diff(points, axis=0)) / _STEP_WHERE_NEAR
        steps_so_far = np.append(0.0, scipy.ndimage.maximum_filter1d(np.maximum(steps, 1.0), 3).cumsum())
        count = min(round(steps_so_far[-1]), 2 * _MOST_STEPS)
        return np.interp(np.linspace(0.0, steps_so_far[-1], count + 1), steps_so_far, rough)

    def _following_bends(self) -> FloatArray:
        """Return parameters whose steps are each short in parameter, in length and in turn."""
        probes = np.linspace(0.0, 1.0, _PROBES_A_SPAN * len(self.control) + 1)
        lengths = arc_lengths(self.at(probes))
        by_parameter = max(_LEAST_STEPS, 4 * len(self.control)) * probes
        by_length = lengths / max(_STEP * self.thickness, 4 * lengths[-1] / _MOST_STEPS, 1e-300)
        by_turn = arc_lengths(self.tangents(probes)) / _TURN_A_STEP
        steps_so_far = by_parameter + by_length + by_turn
        count = min(int(steps_so_far[-1]), _MOST_STEPS)
        return np.interp(np.linspace(0.0, steps_so_far[-1], count + 1), steps_so_far, probes)

    def blunted(self) -> tuple["Spine", FloatArray]:
        """A spine along the same way at even speed, blurred so that a corner is a tight bend.

        Also returns the parameter of this spine that each of the new control points comes from.
        """
        count = int(np.clip(self.length / (_BLUNTING * self.thickness), _LEAST_STEPS, _MOST_STEPS))
        lengths = arc_lengths(self.at(self.table))
        along = np.interp(greville(count, closed=self.closed) * self.length, lengths, self.table)
        points = self.at(along)
        blurred = (np.roll(points, 1, axis=0) + points + np.roll(points, -1, axis=0)) / 3
        if not self.closed:  # the ends keep their places and directions
            blurred[:3], blurred[-3:] = points[:3], points[-3:]
        return replace(self, control=blurred), along

    @cached_property
    def length(self) -> float:
        """Its length, in the units of its control points."""
        return float(arc_lengths(self.at(self.table))[-1])

    @cached_property
    def is_smooth(self) -> bool:
        """Whether it has a direction everywhere, and no bend so tight that it is as good as a corner."""
        turns, steps = norms(np.diff(self.tangents(self.table), axis=0)), norms(np.diff(self.at(self.table), axis=0))
        return bool(turns.max() < _CORNER and (turns * _TIGHTEST * self.thickness < steps).all())

    @cached_property
    def crosses_itself(self) -> bool:
        """Whether two different stretches of it all but meet."""
        rows = np.arange(len(self.table))
        points = self.at(np.interp(np.linspace(0, rows[-1], _CROSSING_PROBES), rows, self.table))
        along = arc_lengths(points)
        reach = max(_NEAR * self.thickness, float(np.diff(along).max()))
        first, second = scipy.spatial.KDTree(points).query_pairs(reach, output_type="ndarray").T
        apart = along[second] - along[first]
        if self.closed:
            apart = np.minimum(apart, along[-1] - apart)
        gaps = norms(points[second] - points[first])
        return bool((apart > _FAR_ROUND * gaps + 1e-9 * along[-1]).any())

    @cached_property
    def _spline(self) -> "scipy.interpolate.BSpline":
        return uniform_spline(self.control, closed=self.closed)

    @cached_property
    def _across(self) -> "scipy.interpolate.CubicSpline":
        """Gives the axis across the spine at any parameter, as in a rotation-minimising frame.

        The axis sets out along x, or along y if the spine itself sets out along x. At each step of the `table` it is
        reflected in the plane between the two tangents, which turns it no more than the tangent turns.
        """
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
