"""The closed mesh on which a distance is zero, with its sharp edges.

Marching cubes give a closed mesh, but cut every sharp edge off. The edges are put back as in Attene et al.,
"Edge-Sharpener" (2003): a side of a triangle that runs from one face to another is split where their planes meet.
"""

from collections.abc import Callable

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms
from recon3d.solids.crossings import crossings

Depths = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""Gives for points (n, 3) how far each is inside a solid, and the unit vectors (n, 3) in which that grows."""

_STRIDE = 4  # cells between the nodes that are measured first
_MARGIN = 2.3  # cells round the box
_OFF_NODE = 2e-3  # of a cell: vertices keep so far from the nodes, so that no two coincide
_SHARP = np.cos(np.radians(32))  # vertices whose normals differ by more lie on different faces
_UNTANGLINGS = 4
_FURTHEST = 2.0  # cells by which a new vertex may be from the side that it splits
_SLIDING_STEPS = 4
_ON_SURFACE = 0.02  # cells from the surface, within which a vertex need slide no further
_PARALLEL = 0.1  # a singular value below this share of the largest means that planes are too nearly parallel to meet
_MOST_OUTSIDE, _MOST_INSIDE = 0.1, 0.5  # cells by which a new vertex may miss the surface


def level_set(depths: Depths, box: FloatArray, cell: float) -> tuple[FloatArray, IntArray, FloatArray] | None:
    """Return vertices, triangles and inward normals (m, 3, 3) of a solid within a box (2, 3), or None if empty."""
    from skimage.measure import marching_cubes

    counts = _STRIDE * np.ceil((np.ptp(box, axis=0) / cell + 2 * _MARGIN) / _STRIDE).astype(np.intp) + 1
    origin = box.mean(axis=0) - cell * (counts - 1) / 2
    values = _sampled(depths, origin, cell, counts)
    if values.max() <= 0:
        return None
    places, triangles, _, _ = marching_cubes(values, 0.0, gradient_direction="ascent")  # type: ignore[no-untyped-call]
    vertices, normals = _on_surface(depths, origin, cell, places.astype(float))
    return _sharpened(depths, vertices, triangles.astype(np.intp), normals, cell)


def _sampled(depths: Depths, origin: FloatArray, cell: float, counts: IntArray) -> FloatArray:
    """Return the depths on a grid, in cells. They are exact beside the surface, and elsewhere only have the right sign.

    The values start as estimates. Nodes that seem to be beside the surface are measured, which may show the surface
    to lie beside further nodes, and so on until none is left.
    """
    values = _estimated(depths, origin, cell, counts)
    known = np.pad(np.zeros(counts - 2, dtype=bool), 1, constant_values=True)
    values[known] = np.minimum(values[known], -0.5)  # the grid's outermost nodes are outside, so the mesh is closed
    wanted = np.abs(values) < 0.5
    if values.max() < 1:  # a thin solid may lie between all the coarse nodes
        wanted = values > -_STRIDE
    while True:
        inside = values > 0
        beside_surface = scipy.ndimage.binary_dilation(inside) & ~scipy.ndimage.binary_erosion(inside)
        wanted = (wanted | beside_surface) & ~known
        if not wanted.any():
            return np.where(np.abs(values) < _OFF_NODE, -_OFF_NODE, values).clip(-2.0, 2.0)
        measured, _ = depths(origin + cell * np.argwhere(wanted))
        values[wanted] = measured / cell
        known |= wanted


def _estimated(depths: Depths, origin: FloatArray, cell: float, counts: IntArray) -> FloatArray:
    """Return the depths on a grid, in cells, interpolated linearly between every `_STRIDE`th node."""
    coarse = np.indices(tuple((counts - 1) // _STRIDE + 1))
    measured, _ = depths(origin + cell * _STRIDE * coarse.reshape(3, -1).T)
    values = measured.reshape(coarse.shape[1:]) / cell
    for axis, count in enumerate(counts.tolist()):
        strides_apart = np.abs(np.arange(count)[:, None] / _STRIDE - np.arange(values.shape[axis]))
        weights = np.maximum(1 - strides_apart, 0.0)  # (fine nodes, coarse nodes)
        values = np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)
    return np.ascontiguousarray(values)


def _on_surface(depths: Depths, origin: FloatArray, cell: float, places: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Slide vertices along their edges of the grid onto the surface. Returns them in space, with their normals."""
    free = places != np.rint(places)  # (n, 3) flags the axis of each vertex's edge
    low, rows, normals = np.floor(places), np.arange(len(places)), np.zeros_like(places)
    for _ in range(_SLIDING_STEPS):
        misses, normals[rows] = depths(origin + cell * places[rows])
        slopes = normals[rows] * free[rows]
        steps = -slopes * (misses / cell / np.maximum(np.vecdot(slopes, slopes), 0.01))[:, None]
        moved = (places[rows] + steps).clip(low[rows] + _OFF_NODE, low[rows] + 1 - _OFF_NODE)
        places[rows] = np.where(free[rows], moved, places[rows])
        rows = rows[np.abs(misses) > _ON_SURFACE * cell]
    return origin + cell * places, normals


def _sharpened(
    depths: Depths, vertices: FloatArray, triangles: IntArray, normals: FloatArray, cell: float
) -> tuple[FloatArray, IntArray, FloatArray]:
    """Split the triangles that lie across a sharp edge or corner. Returns what `level_set` does."""
    ends = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1)
    across = np.vecdot(normals[ends[..., 0]], normals[ends[..., 1]]) < _SHARP
    pairs, which = np.unique(np.sort(ends[across], axis=1), axis=0, return_inverse=True)
    on_edges, usable = _meeting(depths, vertices[pairs], normals[pairs], cell)
    for _ in range(_UNTANGLINGS):
        splits = np.full(triangles.shape, -1)
        splits[across] = np.where(usable[which], len(vertices) + which, -1)
        points, pieces, sources = _split(depths, vertices, triangles, normals, splits, on_edges, cell)
        # Where the solid is thinner than a cell, the new edges may pass through its other side. Those stay blunt.
        changed = np.zeros(len(points), dtype=bool)
        changed[pieces[(pieces >= len(vertices)).any(axis=1)]] = True
        nearby = pieces[changed[pieces].any(axis=1)]
        tangles = crossings(points, nearby) if len(nearby) else np.zeros((0, 3))
        if not len(tangles):
            return points, pieces, normals[sources]
        usable &= scipy.spatial.KDTree(tangles).query(on_edges)[0] > _FURTHEST * cell
    return vertices, triangles, normals[triangles]


def _split(
    depths: Depths,
    vertices: FloatArray,
    triangles: IntArray,
    normals: FloatArray,
    splits: IntArray,
    on_edges: FloatArray,
    cell: float,
) -> tuple[FloatArray, IntArray, IntArray]:
    """Divide triangles at the new vertices that `splits` (m, 3) has for their sides, or else -1.

    Returns all vertices, the triangles, and for each of their corners the old vertex whose normal it takes.
    """
    counts = (splits >= 0).sum(axis=1)
    cornered = triangles[counts == 3]
    on_corners, usable = _meeting(depths, vertices[cornered], normals[cornered], cell)
    on_corners[~usable] = on_edges[splits[counts == 3] - len(vertices)].mean(axis=1)[~usable]

    # Each piece is three vertices, and then the three whose normals they take. A triangle a b c has the new vertices
    # ab, bc and ca on its sides. It is turned until it fits the pattern for one, two or three of those.
    pieces = [np.tile(triangles[counts == 0], 2)]
    for turn in range(3):
        corners, middles = np.roll(triangles, -turn, axis=1), np.roll(splits, -turn, axis=1)
        table = np.hstack([corners, middles])
        a, b, c, ab, _, _ = table[(counts == 1) & (middles[:, 0] >= 0)].T
        pieces += [np.column_stack(each) for each in ((a, ab, c, a, a, c), (ab, b, c, b, b, c))]
        a, b, c, _, bc, ca = table[(counts == 2) & (middles[:, 0] < 0)].T
        pieces += [np.column_stack(each) for each in ((a, b, bc, a, b, b), (a, bc, ca, a, b, a), (c, ca, bc, c, c, c))]
        a, _, _, ab, _, ca = table[counts == 3].T
        tip = len(vertices) + len(on_edges) + np.arange(len(a))
        pieces += [np.column_stack(each) for each in ((a, ab, tip, a, a, a), (a, tip, ca, a, a, a))]
    table = np.concatenate(pieces)
    return np.vstack([vertices, on_edges, on_corners]), table[:, :3], table[:, 3:]


def _meeting(depths: Depths, points: FloatArray, normals: FloatArray, cell: float) -> tuple[FloatArray, BoolArray]:
    """Where the planes through each row of points (n, k, 3) meet nearest to them, and whether that is on the solid."""
    middles = points.mean(axis=1)
    heights = np.vecdot(points - middles[:, None], normals)
    steps = np.matvec(np.linalg.pinv(normals, rcond=_PARALLEL), heights)
    misses, _ = depths(middles + steps)
    on_surface = (misses > -_MOST_OUTSIDE * cell) & (misses < _MOST_INSIDE * cell)
    return middles + steps, on_surface & (norms(steps) < _FURTHEST * cell)
