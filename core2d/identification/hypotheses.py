"""The line, circle and ellipse that a fuzzy spline might be (Ito 2022, 2.2.1.2).

Each is built from a few of the spline's own fuzzy points, and returned as fuzzy points at equal steps of
length, to be compared with as many of the spline's.
"""

from collections.abc import Callable

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.fuzzy.points import combine, distance
from core2d.identification.conic import Conic
from core2d.polyline import arc_lengths, cross, interpolate

_END_CHOICES = 25
_FINENESS = 4
PATH_POINTS = (_END_CHOICES - 1) * _FINENESS + 1
"""How many fuzzy points, at even times, the hypotheses take as their `path`."""


def linear(path: FloatArray, count: int) -> FloatArray:
    """From end to end, as a quadratic through the midpoint."""
    start, end = path[0], path[-1]
    t = np.linspace(0.0, 1.0, count)
    weights = np.column_stack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
    return combine(weights, np.array([start, (start + end) / 2, end]))


def circular(path: FloatArray, count: int) -> FloatArray:
    """Through two points and the one between them that is equally far from both."""

    def imbalance(first: IntArray, last: IntArray) -> FloatArray:
        return distance(path, path[first, None]) - distance(path, path[last, None])

    first, last, points = _widest_triangle(path, imbalance)
    half_chord, height = distance(points[0], points[2]) / 2, distance(points[1], (points[0] + points[2]) / 2)
    weight = (half_chord**2 - height**2) / (half_chord**2 + height**2 + np.finfo(float).tiny)
    return _extended(Conic(points, float(weight)), path, first, last, count)


def elliptic(path: FloatArray, count: int) -> FloatArray:
    """Through two points and the one between them that halves the area seen from their midpoint."""
    centres = path[:, :2]

    def imbalance(first: IntArray, last: IntArray) -> FloatArray:
        spokes = centres - (centres[first, None] + centres[last, None]) / 2
        swept = np.pad(np.cumsum(np.abs(cross(spokes[:, :-1], spokes[:, 1:])), axis=1), ((0, 0), (1, 0)))
        pair = np.arange(len(first))
        return np.asarray(swept - (swept[pair, first] + swept[pair, last])[:, None] / 2)

    first, last, points = _widest_triangle(path, imbalance)
    _, far, end = points[:, :2]
    middle = (points[0, :2] + end) / 2
    frame = np.column_stack([middle - far, end - middle])
    t, u = np.linalg.lstsq(frame, (centres[first : last + 1] - far).T, rcond=1e-9)[0]
    factor = t**2 - u**2
    weight = factor @ (u**2 + t**2 - 2 * t) / max(factor @ factor, np.finfo(float).tiny)
    return _extended(Conic(points, float(weight)), path, first, last, count)


def _widest_triangle(
    path: FloatArray, imbalance: Callable[[IntArray, IntArray], FloatArray]
) -> tuple[int, int, FloatArray]:
    """Choose ends in the first and last thirds that span the largest triangle with their far point.

    The stroke's own ends would span none on a closed curve. The far point is where `imbalance`, an array
    (pairs, points), rises through zero.
    """
    third = np.arange(0, len(path) // 3 + 1, _FINENESS)
    first, last = (grid.ravel() for grid in np.meshgrid(third, len(path) - 1 - third))
    values, index, pair = imbalance(first, last), np.arange(len(path)), np.arange(len(first))
    past = (index > first[:, None]) & ((values >= 0) | (index >= last[:, None]))
    after = past.argmax(axis=1)
    low, high = values[pair, after - 1], values[pair, after]
    fraction = np.clip(np.divide(low, low - high, out=np.zeros(len(low)), where=low != high), 0, 1)
    far = interpolate(after - 1 + fraction, index.astype(float), path)
    best = np.abs(cross(path[first] - far, path[last] - far)).argmax()
    return int(first[best]), int(last[best]), np.array([path[first[best]], far[best], path[last[best]]])


def _extended(conic: Conic, path: FloatArray, first: int, last: int, count: int) -> FloatArray:
    along = arc_lengths(path[:, :2])
    return conic.at(conic.span(along[first], along[-1] - along[last], count))
