"""Where a mesh passes through itself."""

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from recon3d.solids.triangles import half_edges

_GRAZING = 2e-5  # of the size: exported files move vertices by a few steps of single precision


def crossings(vertices: FloatArray, triangles: IntArray) -> FloatArray:
    """Return the points (n, 3) where an edge of a closed mesh passes through a triangle, by more than grazing it."""
    margin = _GRAZING * float(np.ptp(vertices, axis=0).max())
    starts, stops = half_edges(triangles)
    ends = vertices[np.column_stack([starts, stops])[starts < stops]]  # (e, 2, 3), each edge once
    corners = vertices[triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300

    # Of the pairs that are near each other, keep those whose edge has an end on each side of the triangle's plane.
    edge, triangle = _near_pairs(ends, corners, margin)
    first, second = _heights(ends, edge, corners, normals, triangle)
    through = (np.minimum(first, second) < -margin) & (np.maximum(first, second) > margin)
    ends, corners, normals = ends[edge[through]], corners[triangle[through]], normals[triangle[through]]
    shares = first[through] / (first - second)[through]
    points = ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])

    # Of the points in those planes, keep the ones that lie to the left of all three sides.
    sides = np.roll(corners, -1, axis=1) - corners
    leftwards = np.vecdot(np.cross(sides, points[:, None] - corners), normals[:, None])
    within = (leftwards > 1e-3 * margin * np.linalg.norm(sides, axis=2)).all(axis=1)
    return np.asarray(points[within])


def _heights(
    ends: FloatArray, edge: IntArray, corners: FloatArray, normals: FloatArray, triangle: IntArray
) -> FloatArray:
    """Return for n pairs of an edge and a triangle how high (2, n) the edge's ends are above the triangle's plane."""
    levels = np.vecdot(corners[:, 0], normals)[triangle]
    heights = np.array([-levels, -levels])
    for axis in range(3):  # there are many pairs, and numpy is much quicker with one coordinate at a time
        components = normals[:, axis][triangle]
        for end in (0, 1):
            heights[end] += ends[:, end, axis][edge] * components
    return heights


def _near_pairs(ends: FloatArray, corners: FloatArray, margin: float) -> tuple[IntArray, IntArray]:
    """The indices of edges (n, 2, 3) and of triangles (m, 3, 3) whose boxes meet."""
    boxes, edge_boxes = _boxes(corners), _boxes(ends)
    low, high = boxes
    edge_low, edge_high = edge_boxes
    # The tree is flat, so it looks along the axis in which the mesh is thinnest. It takes each box as its diagonal.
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
