"""Faces that are given by a function, the edges between faces, and where to sample flat shapes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, unit
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Polyline, Round, Segment

SMOOTH = np.radians(8)
"""Faces that meet at a smaller angle than this run into each other without an edge."""
_STEP = 1e-5  # of a parameter, for finite differences
_LEAST_STEPS = 32  # to a whole turn


@dataclass(frozen=True, eq=False)
class Patch:
    """A face given by a function of (u, v), arrays of one shape (n,)."""

    name: str
    function: Callable[[FloatArray, FloatArray], FloatArray]
    flipped: bool
    """Whether du x dv points into the solid."""

    def at(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Return points (..., 3) at face coordinates from 0 to 1, which broadcast."""
        u, v = np.broadcast_arrays(u, v)
        return self.function(u.ravel(), v.ravel()).reshape(*u.shape, 3)

    def normal(self, u: FloatArray, v: FloatArray) -> FloatArray:
        """Outward unit normals (..., 3)."""
        u, v = (np.clip(each, 2 * _STEP, 1 - 2 * _STEP) for each in np.broadcast_arrays(u, v))
        ahead, behind, above, below = self.at(
            np.array([u + _STEP, u - _STEP, u, u]), np.array([v, v, v + _STEP, v - _STEP])
        )
        return unit(np.cross(ahead - behind, above - below)) * (-1.0 if self.flipped else 1.0)


@dataclass(frozen=True, eq=False)
class Rim:
    """A sharp edge, as a polyline."""

    points: FloatArray
    """(n, 3)"""
    normals: FloatArray
    """(2, n, 3) of the two faces that meet there."""
    roundable: bool = True
    """Whether it is an outside edge that stands clear of other parts."""

    @cached_property
    def closed(self) -> bool:
        """Whether it goes all the way round."""
        return bool(np.allclose(self.points[0], self.points[-1], rtol=0, atol=1e-7 * np.ptp(self.points, axis=0).max()))


def stations(shape: Shape, tolerance: float) -> FloatArray:
    """Return the parameters between which a shape is within a tolerance of straight."""
    if isinstance(shape, Segment):
        return np.array([0.0, 1.0])
    if isinstance(shape, Round):
        steps = max(shape.oval.steps(tolerance), _LEAST_STEPS * abs(shape.oval.sweep) / (2 * np.pi))
        return np.linspace(0.0, 1.0, 4 * int(np.ceil(steps / 4 - 1e-9)) + 1)  # in fours, so that a circle is symmetric
    if isinstance(shape, Curve):
        counts = [max(len(piece.path(tolerance)) - 1, 2) for piece in shape.pieces]
        starts = np.concatenate([n + np.arange(count) / count for n, count in enumerate(counts)])
        return np.append(starts / len(counts), 1.0)
    assert isinstance(shape, Polyline)
    return np.linspace(0.0, 1.0, 4 * len(shape.points))


def loop_points(shapes: Sequence[Shape], tolerance: float) -> FloatArray:
    """Return points (n, 2) round a closed chain, without repeating the first."""
    return np.concatenate([shape.at(stations(shape, tolerance))[:-1] for shape in shapes])


def signed_area(points: FloatArray) -> float:
    """Return the area of a polygon (n, 2), which is positive if it runs from x towards y."""
    return float(cross(points, np.roll(points, -1, axis=0)).sum()) / 2


def corner_angle(before: Shape, after: Shape) -> float:
    """The radians by which a chain turns between two shapes, positive from x towards y."""
    arriving = np.diff(before.at(np.array([1 - _STEP, 1.0])), axis=0)[0]
    leaving = np.diff(after.at(np.array([0.0, _STEP])), axis=0)[0]
    return float(np.arctan2(cross(arriving, leaving), arriving @ leaving))
