"""Which vertices make which triangles: grids, tubes and fans, and the half-edges of a closed mesh.

A *half-edge* is one side of one triangle, and runs the way the triangle does. Half-edge 3 t + k leads from corner k
of triangle t to the next corner, so `half_edge // 3` is its triangle. A closed mesh has two for every edge.
"""

from functools import lru_cache

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray

_CELL_HALVES = [[0, 1, 2], [0, 2, 3]]  # the two triangles of a cell, by its four corners


def grid_points(rows: FloatArray, columns: FloatArray) -> FloatArray:
    """Return every pair (n * m, 2) of a row value and a column value, numbered as `grid_triangles` expects."""
    return np.stack(np.meshgrid(rows, columns, indexing="ij"), axis=-1).reshape(-1, 2)


def grid_triangles(rows: int, columns: int) -> IntArray:
    """Return two triangles for each cell of a grid of points that is numbered row by row."""
    return _grid_cells(rows, columns)[..., _CELL_HALVES].reshape(-1, 3)


@lru_cache(maxsize=8)
def mirrored_grid_triangles(rows: int, columns: int) -> IntArray:
    """Return `grid_triangles` with the other diagonal beyond the middle row, so that the two halves are symmetric."""
    cells = _grid_cells(rows, columns)
    cells[rows // 2 :] = np.roll(cells[rows // 2 :], 1, axis=-1)
    return cells[..., _CELL_HALVES].reshape(-1, 3)


def tube_triangles(rings: IntArray, *, closed: bool) -> IntArray:
    """Return the triangles of a tube through rings of vertex numbers (n, k).

    A `closed` tube leads from its last ring back to its first. Any other gets a cap on each end, and those
    2 (k - 2) triangles come last.
    """
    grid = np.pad(rings, ((0, int(closed)), (0, 1)), mode="wrap")
    wall: IntArray = grid.ravel()[grid_triangles(*grid.shape)]
    if closed:
        return wall
    return np.concatenate([wall, _fan(rings[0]), _fan(rings[-1])[:, ::-1]])


def are_proper(triangles: IntArray) -> BoolArray:
    """Tell for each triangle whether its corners are three different vertices."""
    return np.asarray((triangles != np.roll(triangles, 1, axis=1)).all(axis=1))


def half_edges(triangles: IntArray) -> tuple[IntArray, IntArray]:
    """Return the vertex (3 m,) at which each half-edge starts, and that at which it stops."""
    return triangles.ravel(), triangles[:, [1, 2, 0]].ravel()


def edge_keys(triangles: IntArray) -> IntArray:
    """Return a number (3 m,) for each half-edge that only the other half of the same edge shares."""
    starts, stops = half_edges(triangles)
    return np.asarray(np.minimum(starts, stops) * (triangles.max() + 1) + np.maximum(starts, stops))


def half_edge_pairs(triangles: IntArray) -> IntArray:
    """Return the two half-edges (e, 2) of every edge of a closed mesh."""
    return np.argsort(edge_keys(triangles)).reshape(-1, 2)


def _grid_cells(rows: int, columns: int) -> IntArray:
    """Return the four corners (rows - 1, columns - 1, 4) of each cell, in order round it."""
    ids = np.arange(rows * columns).reshape(rows, columns)
    return np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)


def _fan(ring: IntArray) -> IntArray:
    """Return the triangles that fill a convex ring from its first vertex."""
    return np.column_stack([np.full(len(ring) - 2, ring[0]), ring[1:-1], ring[2:]])
