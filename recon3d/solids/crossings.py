"""Where a mesh passes through itself."""

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray

_GRAZING = 2e-5  # of the size: exported files move vertices by a few steps of single precision


def crossings(vertices: FloatArray, triangles: IntArray) -> FloatArray:
    """The points (n, 3) where an edge of a closed mesh passes through a triangle, by more than grazing it."""
    margin = _GRAZING * float(np.ptp(vertices, axis=0).max())
    edges = np.column_stack([triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()])
    ends, corners = vertices[edges[edges[:, 0] < edges[:, 1]]], vertices[triangles]
    edge, triangle = _near_pairs(ends, corners, margin)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    first, second = (np.vecdot(ends[edge, end] - corners[triangle, 0], normals[triangle]) for end in (0, 1))
    through = (np.minimum(first, second) < -margin) & (np.maximum(first, second) > margin)
    ends, corners, normals = ends[edge[through]], corners[triangle[through]], normals[triangle[through]]
    points = ends[:, 0] + (first[through] / (first - second)[through])[:, None] * (ends[:, 1] - ends[:, 0])
    sides = np.roll(corners, -1, axis=1) - corners
    within = np.vecdot(np.cross(sides, points[:, None] - corners), normals[:, None])
    return np.asarray(points[(within > 1e-3 * margin * np.linalg.norm(sides, axis=2)).all(axis=1)])


def _near_pairs(ends: FloatArray, corners: FloatArray, margin: float) -> tuple[IntArray, IntArray]:
    """The indices of edges (n, 2, 3) and of triangles (m, 3, 3) whose boxes meet."""
    low, high, edge_low, edge_high = corners.min(axis=1), corners.max(axis=1), ends.min(axis=1), ends.max(axis=1)
    # The tree is flat, so it looks along the axis in which the mesh is thinnest.
    thin, *wide = np.argsort(np.ptp(low, axis=0))
    tree = shapely.STRtree(shapely.box(*low[:, wide].T, *high[:, wide].T))
    edge, triangle = tree.query(shapely.box(*edge_low[:, wide].T, *edge_high[:, wide].T))
    near = edge_low[edge, thin] < high[triangle, thin] + margin
    near &= edge_high[edge, thin] > low[triangle, thin] - margin
    return edge[near], triangle[near]
