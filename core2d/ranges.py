"""Ranges of whole numbers, many at a time, and searches for the points in boxes."""

import numpy as np

from core2d.arrays import FloatArray, IntArray


def ranges(starts: IntArray, stops: IntArray) -> tuple[IntArray, IntArray]:
    """Count from each start up to its stop, which is left out. Returns the index of each number's range, and it."""
    counts = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + np.repeat(starts + counts - np.cumsum(counts), counts)


def in_box(points: FloatArray, low: FloatArray, high: FloatArray) -> IntArray:
    """Return the indices of the points (n, d) that are strictly inside one box."""
    inside = np.ones(len(points), dtype=bool)
    for column, least, most in zip(points.T, low, high, strict=True):
        inside &= (column > least) & (column < most)
    return np.flatnonzero(inside)


def points_in_boxes(points: FloatArray, low: FloatArray, high: FloatArray) -> tuple[IntArray, IntArray]:
    """Pair points (n, 2) with the boxes that hold them, whose corners are (2, m). Returns the indices of both.

    The points are sorted into level strips, and from left to right within each. What a box holds of one strip is
    then a single range. No tree is built, which would take longer than the search.
    """
    x, y = points.T
    by_x, by_y = np.argsort(x), np.argsort(y)
    x_ranks = np.empty(len(points), np.intp)
    x_ranks[by_x] = np.arange(len(points))
    bottoms, tops = np.searchsorted(y[by_y], low[1]), np.searchsorted(y[by_y], high[1], "right")
    boxes = np.flatnonzero(tops > bottoms)
    lefts, rights = np.searchsorted(x[by_x], low[0, boxes]), np.searchsorted(x[by_x], high[0, boxes], "right")
    in_strip = 1 + int(np.sqrt(len(points)))
    keys = np.sort(np.arange(len(points)) // in_strip * len(points) + x_ranks[by_y])
    owners, strips = ranges(bottoms[boxes] // in_strip, (tops[boxes] - 1) // in_strip + 1)
    pieces, places = ranges(*(np.searchsorted(keys, strips * len(points) + ends[owners]) for ends in (lefts, rights)))
    point, box = by_x[keys % max(len(points), 1)][places], boxes[owners][pieces]
    within = (y[point] >= low[1][box]) & (y[point] <= high[1][box])
    return point[within], box[within]
