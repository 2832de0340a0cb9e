"""Measuring and resampling polylines: arrays of shape (n, d)."""

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray

_TINY = np.finfo(float).tiny


def norms(vectors: FloatArray) -> FloatArray:
    """Lengths along the last axis. On the small arrays of a stroke this is much quicker than `np.linalg.norm`."""
    return np.asarray(np.sqrt(np.vecdot(vectors, vectors)))


def fractions(count: int) -> FloatArray:
    """`np.linspace(0, 1, count)`, likewise quicker."""
    return np.arange(count) / (count - 1)


def arc_lengths(points: FloatArray) -> FloatArray:
    """Distance along the polyline to each of its points, starting at 0."""
    along = np.zeros(len(points))
    norms(points[1:] - points[:-1]).cumsum(out=along[1:])
    return along


def interpolate(at: FloatArray, known: FloatArray, rows: FloatArray) -> FloatArray:
    """`np.interp` for every column of `rows`."""
    return np.array([np.interp(at, known, column) for column in rows.T]).T


def resample(points: FloatArray, count: int) -> FloatArray:
    """`count` points at equal steps of arc length, both ends included."""
    along = arc_lengths(points)
    return interpolate(np.linspace(0.0, along[-1], count), along, points)


def subdivision(counts: FloatArray) -> tuple[IntArray, FloatArray]:
    """For steps that are each cut into so many, at least one: every piece's step, and how far along it begins."""
    whole = np.maximum(counts, 1).astype(np.intp)
    index = np.repeat(np.arange(len(whole)), whole)
    return index, (np.arange(len(index)) - (np.cumsum(whole) - whole)[index]) / whole[index]


def unit(vectors: FloatArray) -> FloatArray:
    """Vectors scaled to length 1 along the last axis; zero stays zero."""
    return vectors / np.maximum(norms(vectors), _TINY)[..., None]


def cross(a: FloatArray, b: FloatArray) -> FloatArray:
    """The scalar cross product of 2D vectors along the last axis."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def perpendicular(vectors: FloatArray) -> FloatArray:
    """2D vectors turned a quarter turn from x towards y."""
    return vectors[..., ::-1] * (-1.0, 1.0)


def tangents(points: FloatArray, reach: int = 1) -> FloatArray:
    """The direction at each point, from the points `reach` before and after it."""
    index = np.arange(len(points))
    return unit(points[np.minimum(index + reach, len(points) - 1)] - points[np.maximum(index - reach, 0)])


def turning(points: FloatArray, reach: int) -> FloatArray:
    """The signed angle at each 2D point between the chords to the points `reach` before and after it."""
    index = np.arange(len(points))
    before = points - points[np.maximum(index - reach, 0)]
    after = points[np.minimum(index + reach, len(points) - 1)] - points
    return np.asarray(np.arctan2(cross(before, after), (before * after).sum(axis=1) + 0.0))


def geometry(points: FloatArray) -> shapely.LineString | shapely.Point:
    """A 2D polyline, which may have no length, for shapely."""
    return shapely.LineString(points) if (points != points[0]).any() else shapely.Point(points[0])


def runs(flags: BoolArray) -> list[tuple[int, int]]:
    """Start and stop (one past the end) of each run of true values."""
    padded = np.concatenate(([False], flags, [False]))
    changes = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))
