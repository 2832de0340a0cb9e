"""An edge of a solid: a cubic B-spline that remembers where it was drawn."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy

from core2d.arrays import FloatArray
from recon3d.solids.uniform_splines import clamped_knots, greville

CONTROL_POINTS = 8
KNOTS = clamped_knots(CONTROL_POINTS)
GREVILLE = greville(CONTROL_POINTS)
"""Control points at these fractions of a chord give the chord itself, at even speed."""


@cache
def _basis() -> "scipy.interpolate.BSpline":
    return scipy.interpolate.BSpline(KNOTS, np.eye(CONTROL_POINTS), 3)


def basis(along: FloatArray) -> FloatArray:
    """The weight (..., CONTROL_POINTS) of each control point at parameters from 0 to 1."""
    return np.asarray(_basis()(along), dtype=float)


@cache
def _slopes() -> "scipy.interpolate.BSpline":
    return _basis().derivative()


def slopes(along: FloatArray) -> FloatArray:
    """The rate at which each weight of `basis` changes with the parameter."""
    return np.asarray(_slopes()(along), dtype=float)


def chord(start: FloatArray, end: FloatArray) -> FloatArray:
    """Control points of the straight edge between two points."""
    return np.asarray(np.outer(1 - GREVILLE, start) + np.outer(GREVILLE, end))


@dataclass(frozen=True, eq=False)
class Edge:
    """All edges share one knot vector, so the Coons patch of four of them is a B-spline surface too."""

    name: str
    control: FloatArray
    """(CONTROL_POINTS, 3) in millimetres."""
    trace: FloatArray | None = None
    """(n, 2) where the ink for this edge runs on the paper, in the edge's direction; None if it is hidden.

    People do not draw in exact perspective, so this can lie a few percent of the drawing's size away from
    the projected edge.
    """
    lines: tuple[int, ...] = ()
    """The drawing's feature lines that run along the trace."""

    def at(self, along: FloatArray) -> FloatArray:
        """Points (..., 3) at parameters from 0 to 1."""
        return basis(along) @ self.control

    @property
    def straight(self) -> bool:
        """Whether the edge is its own chord, to rounding error."""
        start, end = self.control[[0, -1]]
        return bool(np.abs(self.control - chord(start, end)).max() <= 1e-12 * np.abs(self.control).max())
