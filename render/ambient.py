"""How parts shade one another: ambient occlusion from a blurred map of where the solid is.

A point is in shade if there is much solid just outside it. The map does not depend on the view, so the shade neither
swims nor flickers as the solid turns, and the web page can carry it. ambient.glsl reads it.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.ranges import ranges

BLUR = 0.035
"""The blur's standard deviation, as a share of the solid's longest side."""
_CELLS_PER_BLUR = 1.6
_MARGIN = 2.5  # blurs round the solid, beyond which the map is empty
_FINER = 2  # columns along each side of a cell
_OFF_CENTRE = (0.5013, 0.4971)  # of a column: so that none runs exactly through an edge of a symmetric solid


@dataclass(frozen=True, eq=False)
class Ambient:
    """For each cell of a grid, the share of its surroundings that is solid."""

    fullness: np.ndarray
    """(z, y, x) bytes, from 0 for empty to 255 for full."""
    corner: FloatArray
    """(3,) the grid's lowest x, y and z."""
    cell: float
    blur: float
    """Both in millimetres."""

    @classmethod
    def of(cls, vertices: FloatArray, triangles: IntArray) -> "Ambient":
        """Map a closed mesh, which may have no triangles."""
        low, high = vertices.min(axis=0), vertices.max(axis=0)
        blur = BLUR * float((high - low).max())
        cell, corner = blur / _CELLS_PER_BLUR, low - _MARGIN * blur
        counts = np.ceil((high + _MARGIN * blur - corner) / cell).astype(np.intp)
        solid = _filled(np.take((vertices - corner) / cell, triangles, axis=0), counts)
        blurred = scipy.ndimage.gaussian_filter(solid.astype(np.float32), _CELLS_PER_BLUR, mode="constant", truncate=3)
        return cls(np.ascontiguousarray(np.rint(255 * blurred.clip(0, 1)).astype(np.uint8).T), corner, cell, blur)


def _filled(corners: FloatArray, counts: IntArray) -> FloatArray:
    """Find how full each cell (x, y, z) is. Going up a column, one enters the solid at a triangle that faces down."""
    points = corners * (_FINER, _FINER, 1) - (*_OFF_CENTRE, 0)
    x, y = points.T[:2]
    areas = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])
    owners, columns, starts, stops = _slits(points)
    ends = np.ceil([starts[:, 1], stops[:, 1]]).astype(np.intp)
    slits, rows = ranges(ends.min(axis=0), ends.max(axis=0))
    shares = (rows - starts[:, 1][slits]) / (stops[:, 1] - starts[:, 1])[slits]
    heights = starts[:, 2][slits] + shares * (stops[:, 2] - starts[:, 2])[slits]
    levels, entering = heights.astype(np.intp), (-np.sign(areas[owners]) / _FINER**2)[slits]
    cells = np.ravel_multi_index(((columns // _FINER)[slits], rows // _FINER, levels), counts.tolist())
    above = entering * (heights - levels)
    changes = np.bincount(np.append(cells, cells + 1), np.append(entering - above, above), int(counts.prod()))
    return np.cumsum(changes.reshape(counts), axis=2, dtype=float)


def _slits(corners: FloatArray) -> tuple[IntArray, IntArray, FloatArray, FloatArray]:
    """Cut triangles (n, 3, 3) at every whole x. Returns each cut's triangle, its x, and its two ends.

    Every edge is followed from left to right, so the triangles on both sides of it agree exactly where it is.
    """
    order = np.argsort(corners[..., 0], axis=1) + 3 * np.arange(len(corners))[:, None]
    points = corners.reshape(-1, 3)
    left, middle, right = order.T
    owners, x = ranges(*np.ceil(points[:, 0][np.array([left, right])]).astype(np.intp))
    left, middle, right = left[owners], middle[owners], right[owners]

    def on_edges(first: IntArray, second: IntArray) -> FloatArray:
        start, stop = np.take(points, first, axis=0), np.take(points, second, axis=0)
        return np.asarray(start + ((x - start[:, 0]) / (stop[:, 0] - start[:, 0]))[:, None] * (stop - start))

    early = x < points[:, 0][middle]
    return owners, x, on_edges(left, right), on_edges(np.where(early, left, middle), np.where(early, middle, right))
