"""Short ways of making forms from lists of numbers, in the model's millimetres."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from core2d.polyline import arc_lengths, cross, unit
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Arc, Circle, Segment
from recon3d.solids.loft import Loft
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.space import X, Y, Z
from recon3d.solids.sweep import Sweep

Row = Sequence[float]
Chain = tuple[Shape, ...]
# For each axis, the two others, in the order in which an outline across it gives them.
_PLANES = {"x": (Y, Z, X), "y": (X, Z, Y), "z": (X, Y, Z)}


def straight(*points: Row) -> Chain:
    """Lines from each point to the next."""
    return tuple(Segment(np.array(pair, dtype=float)) for pair in pairwise(points))


def curved(*points: Row) -> Chain:
    """One smooth curve through the points."""
    joints = np.array(points, dtype=float)
    along = arc_lengths(joints)
    slopes, thirds = CubicSpline(along, joints)(along, 1), np.diff(along)[:, None] / 3
    controls = [joints[:-1], joints[:-1] + thirds * slopes[:-1], joints[1:] - thirds * slopes[1:], joints[1:]]
    return (Curve.of(np.stack(controls, axis=1)),)


def polygon(*points: Row, radius: float = 0.0) -> Chain:
    """The closed outline through the points, with its corners rounded by a radius."""
    if not radius:
        return straight(*points, points[0])
    corners = np.array(points, dtype=float)
    after = unit(np.roll(corners, -1, axis=0) - corners)
    before = np.roll(after, 1, axis=0)
    turns = np.arctan2(cross(before, after), np.vecdot(before, after))
    setbacks = radius * np.abs(np.tan(turns / 2))[:, None]
    starts, ends = corners - setbacks * before, corners + setbacks * after
    return tuple(
        shape
        for start, end, following, turn in zip(starts, ends, np.roll(starts, -1, axis=0), turns.tolist(), strict=True)
        for shape in (Arc(np.array([start, end]), turn), Segment(np.array([end, following])))
    )


def rectangle(left: float, low: float, right: float, high: float, radius: float = 0.0) -> Chain:
    """An upright rectangle, with its corners rounded by a radius."""
    return polygon((left, low), (right, low), (right, high), (left, high), radius=radius)


def circle(first: float, second: float, radius: float) -> Chain:
    """A circle about a point."""
    return (Circle(np.array([(first, second)], dtype=float), radius),)


def extruded(outline: Chain, axis: str, start: float, stop: float, *holes: Chain, trim: Prism | None = None) -> Prism:
    """An outline in (y, z), (x, z) or (x, y), carried along "x", "y" or "z" from one level to another."""
    first, second, way = _PLANES[axis]
    return Prism(np.column_stack([first, second, way, start * way]), outline, stop - start, holes=holes, trim=trim)


def turned(profile: Chain, axis: str = "z", at: Row = (0, 0, 0)) -> Revolution:
    """A profile in (radius, height), turned about a line through a point along "x", "y" or "z"."""
    return Revolution(np.column_stack([*_PLANES[axis], np.array(at, dtype=float)]), profile)


def cylinder(radius: float, start: float, stop: float, axis: str = "z", at: Row = (0, 0, 0)) -> Revolution:
    """A cylinder between two levels along an axis, which are counted from a point on it."""
    return turned(straight((0, start), (radius, start), (radius, stop), (0, stop)), axis, at)


def swept(*rows: Row, squareness: float = 2.0, closed: bool = False) -> Sweep:
    """A sweep from control rows (x, y, z, radius) or (x, y, z, half-width, half-height)."""
    table = np.array([(*row[:4], row[-1]) for row in rows], dtype=float)
    return Sweep(np.eye(3, 4), table[:, :3], table[:, 3:], squareness, closed)


def lofted(*stations: Row, squareness: tuple[float, float] = (2.0, 2.0)) -> Loft:
    """A loft from control rows (y, half-width, z of the belt, height, depth)."""
    return Loft(np.eye(3, 4), np.array(stations, dtype=float), squareness)
