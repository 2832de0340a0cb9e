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
    # There are many pairs, and numpy is much quicker with one coordinate at a time.
    levels = np.vecdot(corners[:, 0], normals)[triangle]
    facing = [column[triangle] for column in normals.T]
    first, second = (
        sum((end[axis][edge] * facing[axis] for axis in range(3)), -levels) for end in ends.transpose(1, 2, 0)
    )
    through = (np.minimum(first, second) < -margin) & (np.maximum(first, second) > margin)
    ends, corners, normals = ends[edge[through]], corners[triangle[through]], normals[triangle[through]]
    points = ends[:, 0] + (first[through] / (first - second)[through])[:, None] * (ends[:, 1] - ends[:, 0])
    sides = np.roll(corners, -1, axis=1) - corners
    within = np.vecdot(np.cross(sides, points[:, None] - corners), normals[:, None])
    return np.asarray(points[(within > 1e-3 * margin * np.linalg.norm(sides, axis=2)).all(axis=1)])


def _near_pairs(ends: FloatArray, corners: FloatArray, margin: float) -> tuple[IntArray, IntArray]:
    """The indices of edges (n, 2, 3) and of triangles (m, 3, 3) whose boxes meet."""
    (low, high), (edge_low, edge_high) = boxes, edge_boxes = _boxes(corners), _boxes(ends)
    # The tree is flat, so it looks along the axis in which the mesh is thinnest.
    thin, *wide = np.argsort(np.ptp(low, axis=1))
    held, sought = (np.asarray(shapely.linestrings(each[:, wide].transpose(2, 0, 1))) for each in (boxes, edge_boxes))
    edge, triangle = shapely.STRtree(held).query(sought)
    near = edge_low[thin][edge] < (high[thin] + margin)[triangle]
    near &= edge_high[thin][edge] > (low[thin] - margin)[triangle]
    return edge[near], triangle[near]


def _boxes(corners: FloatArray) -> FloatArray:
    """(2, 3, n) the lowest and the highest x, y and z of each of n sets of corners (n, k, 3)."""
    columns = np.ascontiguousarray(corners.T)
    return np.array([columns.min(axis=1), columns.max(axis=1)])
