"""Conical fuzzy points (Zadeh 1978; Ito 2022, 5.3.3).

A fuzzy point is a row (x, y, radius). Rows broadcast: (n, 1, 3) against (m, 3) gives (n, m).
"""

import numpy as np

from core2d.arrays import FloatArray


def distance(a: FloatArray, b: FloatArray) -> FloatArray:
    """Between the centres."""
    return np.sqrt((a[..., 0] - b[..., 0]) ** 2 + (a[..., 1] - b[..., 1]) ** 2)


def possibility(a: FloatArray, b: FloatArray) -> FloatArray:
    """How far two fuzzy points could be the same point, from 0 to 1."""
    return np.maximum(0.0, 1.0 - distance(a, b) / (a[..., 2] + b[..., 2]))


def necessity(a: FloatArray, b: FloatArray) -> FloatArray:
    """How surely `a` lies in `b`, from 0 to 1."""
    return np.maximum(0.0, (b[..., 2] - distance(a, b)) / (a[..., 2] + b[..., 2]))


def combine(weights: FloatArray, points: FloatArray) -> FloatArray:
    """Affine combinations (m, 3) of points (n, 3) with weights (m, n). A negative weight adds fuzziness too."""
    return np.column_stack([weights @ points[:, :2], np.abs(weights) @ points[:, 2]])
