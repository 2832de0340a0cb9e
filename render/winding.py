"""Which way round triangles go, as seen from above."""

import numpy as np

from core2d.arrays import FloatArray


def signed_areas(x: FloatArray, y: FloatArray) -> FloatArray:
    """Return twice the area of n triangles whose corners are at x and y (3, n). It is negative if they face down."""
    return np.asarray((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0]))
