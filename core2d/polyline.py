"""Measuring and resampling polylines: arrays of shape (n, d)."""

import numpy as np

from core2d.arrays import BoolArray, FloatArray


def arc_lengths(points: FloatArray) -> FloatArray:
    """Distance along the polyline to each of its points, starting at 0."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])


def interpolate(at: FloatArray, known: FloatArray, rows: FloatArray) -> FloatArray:
    """`np.interp` for every column of `rows`."""
    return np.stack([np.interp(at, known, column) for column in rows.T], axis=-1)


def resample(points: FloatArray, count: int) -> FloatArray:
    """`count` points at equal steps of arc length, both ends included."""
    along = arc_lengths(points)
    return interpolate(np.linspace(0.0, along[-1], count), along, points)


def unit(vectors: FloatArray) -> FloatArray:
    """Vectors scaled to length 1 along the last axis; zero stays zero."""
    lengths: FloatArray = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.maximum(lengths, np.finfo(float).tiny)


def cross(a: FloatArray, b: FloatArray) -> FloatArray:
    """The scalar cross product of 2D vectors along the last axis."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def perpendicular(vectors: FloatArray) -> FloatArray:
    """2D vectors turned a quarter turn from x towards y."""
    return np.stack([-vectors[..., 1], vectors[..., 0]], axis=-1)


def turning(points: FloatArray, reach: int) -> FloatArray:
    """The signed angle at each 2D point between the chords to the points `reach` before and after it."""
    index = np.arange(len(points))
    before = points - points[np.maximum(index - reach, 0)]
    after = points[np.minimum(index + reach, len(points) - 1)] - points
    return np.arctan2(cross(before, after), (before * after).sum(axis=1) + 0.0)


def runs(flags: BoolArray) -> list[tuple[int, int]]:
    """Start and stop (one past the end) of each run of true values."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))
