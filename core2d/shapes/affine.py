"""Affine maps of the plane, as arrays (2, 3)."""

import numpy as np

from core2d.arrays import FloatArray


def apply(matrix: FloatArray, points: FloatArray) -> FloatArray:
    """To points (..., 2). Equal points stay equal to the last bit, wherever they stand in an array."""
    return points[..., :1] * matrix[:, 0] + points[..., 1:] * matrix[:, 1] + matrix[:, 2]


def compose(second: FloatArray, first: FloatArray) -> FloatArray:
    """One after the other."""
    return np.asarray(second @ np.vstack([first, [0.0, 0.0, 1.0]]))


def about(centre: FloatArray, linear: FloatArray) -> FloatArray:
    """A linear map (2, 2) that leaves a point where it is."""
    return np.column_stack([linear, centre - linear @ centre])


def shift(step: FloatArray) -> FloatArray:
    """A translation."""
    return np.array([(1.0, 0.0, step[0]), (0.0, 1.0, step[1])])


def spiral(centre: FloatArray, factor: complex) -> FloatArray:
    """Scaling and turning about a point, as multiplying by a complex number does."""
    return about(centre, np.array([[factor.real, -factor.imag], [factor.imag, factor.real]]))


def similarity(before: FloatArray, after: FloatArray) -> FloatArray:
    """The one that takes two points (2, 2) to two others. If the first two are the same, it only moves."""
    was, now = complex(*(before[1] - before[0])), complex(*(after[1] - after[0]))
    return compose(shift(after[0] - before[0]), spiral(before[0], now / was if was else 1.0))


def magnification(matrix: FloatArray) -> float:
    """Of lengths, on average."""
    return float(np.sqrt(abs(np.linalg.det(matrix[:, :2]))))
