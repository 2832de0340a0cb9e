"""How parts shade one another: ambient occlusion from a blurred map of where the solid is.

A point is in shade if there is much solid just outside it. The map does not depend on the view, so the shade neither
swims nor flickers as the solid turns, and the web page can carry it. ambient.glsl reads it.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import cross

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
        solid = _filled((vertices[triangles] - corner) / cell, counts)
        blurred = scipy.ndimage.gaussian_filter(solid.astype(np.float32), _CELLS_PER_BLUR, mode="constant", truncate=3)
        return cls(np.ascontiguousarray(np.rint(255 * blurred.clip(0, 1)).astype(np.uint8).T), corner, cell, blur)


def _filled(corners: FloatArray, counts: IntArray) -> FloatArray:
    """Find how full each cell (x, y, z) is. Going up a column, one enters the solid at a triangle that faces down."""
    flat = corners[..., :2] * _FINER - _OFF_CENTRE
    first, last = np.ceil(flat.min(axis=1)).astype(np.intp), np.floor(flat.max(axis=1)).astype(np.intp)
    areas = cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])
    spans = np.maximum(last - first + 1, 0) * (areas != 0)[:, None]
    sizes = spans.prod(axis=1)
    owners = np.repeat(np.arange(len(flat)), sizes)
    steps = np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]
    columns = first[owners] + np.column_stack(np.divmod(steps, spans[owners, 1]))
    spokes = flat[owners] - columns[:, None]
    weights = cross(spokes[:, [1, 2, 0]], spokes[:, [2, 0, 1]]) / areas[owners, None]
    inside = (weights >= 0).all(axis=1)
    owners, (x, y) = owners[inside], (columns[inside] // _FINER).T
    heights = np.vecdot(weights[inside], corners[owners, :, 2])
    levels, entering = heights.astype(np.intp), -np.sign(areas[owners]) / _FINER**2
    changes = np.zeros(counts)
    np.add.at(changes, (x, y, levels), entering * (1 - heights % 1))
    np.add.at(changes, (x, y, levels + 1), entering * (heights % 1))
    return np.cumsum(changes, axis=2)
