"""How parts shade one another: ambient occlusion from a blurred map of where the solid is.

A point is in shade if there is much solid just outside it. The map does not depend on the view, so the shade neither
swims nor flickers as the solid turns, and the web page can carry it. ambient.glsl reads it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.ranges import ranges
from render.winding import signed_areas

_BLUR = 0.035  # the blur's standard deviation, as a share of the solid's longest side
_CELLS_PER_BLUR = 1.6
_MARGIN = 2.5  # blurs round the solid, beyond which the map is empty
_RAYS = 2  # upright rays along each side of a cell
_OFF_CENTRE = (0.5013, 0.4971)  # of the gap between rays: so that none runs through an edge of a symmetric solid


@dataclass(frozen=True, eq=False)
class Ambient:
    """For each cell of a grid, the share of its surroundings that is solid."""

    fullness: np.ndarray
    """(z, y, x) bytes, from 0 for empty to 255 for full."""
    corner: FloatArray
    """(3,) the grid's lowest x, y and z."""
    cell: float
    """The side of a cell, in millimetres."""
    blur: float
    """In millimetres."""

    @classmethod
    def of(cls, vertices: FloatArray, triangles: IntArray) -> "Ambient":
        """Map a closed mesh, which may have no triangles."""
        low, high = vertices.min(axis=0), vertices.max(axis=0)
        blur = _BLUR * float((high - low).max())
        cell, corner = blur / _CELLS_PER_BLUR, low - _MARGIN * blur
        counts = np.ceil((high + _MARGIN * blur - corner) / cell).astype(np.intp)
        solid = _voxels(np.take((vertices - corner) / cell, triangles, axis=0), counts)
        blurred = scipy.ndimage.gaussian_filter(solid.astype(np.float32), _CELLS_PER_BLUR, mode="constant", truncate=3)
        fullness = np.rint(255 * blurred.clip(0, 1)).astype(np.uint8)
        return cls(np.ascontiguousarray(fullness.T), corner, cell, blur)

    @property
    def size(self) -> FloatArray:
        """(3,) the grid's width, depth and height, in millimetres."""
        return np.multiply(self.fullness.shape[::-1], self.cell)


def _voxels(triangles: FloatArray, counts: IntArray) -> FloatArray:
    """Find how full each cell (x, y, z) of a grid is, from a closed mesh's triangles (n, 3, 3) in units of cells.

    Rays go straight up through the grid. One enters the solid at a triangle that faces down and leaves it at one that
    faces up, so a running sum of those changes along z says how much of each cell is inside.
    """
    triangles = triangles * (_RAYS, _RAYS, 1) - (*_OFF_CENTRE, 0)  # the rays are now at every whole x and y
    cuts = _cut_at_whole_x(triangles)
    start_y, start_z, stop_y, stop_z = cuts.starts[:, 1], cuts.starts[:, 2], cuts.stops[:, 1], cuts.stops[:, 2]
    ends = np.ceil([start_y, stop_y]).astype(np.intp)
    # From here on there is an entry for each ray that crosses each cut.
    cut, ray_y = ranges(ends.min(axis=0), ends.max(axis=0))
    heights = start_z[cut] + (ray_y - start_y[cut]) / (stop_y - start_y)[cut] * (stop_z - start_z)[cut]
    x, y, _ = triangles.T
    changes = (-np.sign(signed_areas(x, y)[cuts.triangles]) / _RAYS**2)[cut]

    # The cell of the crossing changes by as much of it as lies above the crossing, and the next cell up by the rest.
    levels = heights.astype(np.intp)
    cells = np.ravel_multi_index(((cuts.x // _RAYS)[cut], ray_y // _RAYS, levels), counts.tolist())
    for_next_cell = changes * (heights - levels)
    amounts = np.append(changes - for_next_cell, for_next_cell)
    steps = np.bincount(np.append(cells, cells + 1), amounts, int(counts.prod()))
    return np.cumsum(steps.reshape(counts), axis=2, dtype=float)


class _Cuts(NamedTuple):
    """The segments in which planes of constant x cut triangles."""

    triangles: IntArray
    x: IntArray
    starts: FloatArray
    """(n, 3) one end of each segment."""
    stops: FloatArray


def _cut_at_whole_x(triangles: FloatArray) -> _Cuts:
    """Cut triangles (n, 3, 3) at every whole x.

    Every edge is followed from left to right, so the triangles on both sides of it agree exactly where it is.
    """
    corners = triangles.reshape(-1, 3)
    first_corners = 3 * np.arange(len(triangles))[:, None]
    left, middle, right = (first_corners + np.argsort(triangles[..., 0], axis=1)).T
    corner_x = corners[:, 0]
    owners, x = ranges(np.ceil(corner_x[left]).astype(np.intp), np.ceil(corner_x[right]).astype(np.intp))
    left, middle, right = left[owners], middle[owners], right[owners]

    def on_edges(first: IntArray, second: IntArray) -> FloatArray:
        start, stop = np.take(corners, first, axis=0), np.take(corners, second, axis=0)
        return np.asarray(start + ((x - start[:, 0]) / (stop[:, 0] - start[:, 0]))[:, None] * (stop - start))

    # One end of a cut is on the edge that spans the triangle, and the other on one of the two shorter edges.
    is_before_middle = x < corner_x[middle]
    on_shorter = on_edges(np.where(is_before_middle, left, middle), np.where(is_before_middle, middle, right))
    return _Cuts(owners, x, on_edges(left, right), on_shorter)
