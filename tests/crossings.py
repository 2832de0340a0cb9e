"""Whether a mesh is closed, and where it passes through itself."""

import numpy as np
import shapely

GRAZING = 2e-5  # of the size: exported files move vertices by a few steps of single precision


def is_closed(triangles):
    """Every edge is run along exactly once in each direction."""
    starts, stops = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    count = triangles.max() + 1
    forwards, backwards = np.sort(starts * count + stops), np.sort(stops * count + starts)
    return np.array_equal(forwards, backwards) and bool(np.diff(forwards).all())


def crossings(vertices, triangles):
    """The points (n, 3) where an edge passes through a triangle, by more than grazing it."""
    margin = GRAZING * np.ptp(vertices, axis=0).max()
    edges = np.column_stack([triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()])
    ends, corners = vertices[edges[edges[:, 0] < edges[:, 1]]], vertices[triangles]
    low, high, edge_low, edge_high = corners.min(axis=1), corners.max(axis=1), ends.min(axis=1), ends.max(axis=1)
    tree = shapely.STRtree(shapely.linestrings(np.stack([low[:, 1:], high[:, 1:]], axis=1)))
    edge, triangle = tree.query(shapely.linestrings(ends[..., 1:]))
    near = (edge_low[edge, 0] < high[triangle, 0] + margin) & (edge_high[edge, 0] > low[triangle, 0] - margin)
    edge, triangle = edge[near], triangle[near]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    first, second = (np.vecdot(ends[edge, end] - corners[triangle, 0], normals[triangle]) for end in (0, 1))
    through = (np.minimum(first, second) < -margin) & (np.maximum(first, second) > margin)
    ends, corners, normals = ends[edge[through]], corners[triangle[through]], normals[triangle[through]]
    points = ends[:, 0] + (first[through] / (first - second)[through])[:, None] * (ends[:, 1] - ends[:, 0])
    sides = np.roll(corners, -1, axis=1) - corners
    within = np.vecdot(np.cross(sides, points[:, None] - corners), normals[:, None])
    return points[(within > 1e-3 * margin * np.linalg.norm(sides, axis=2)).all(axis=1)]


def assert_sound(mesh):
    assert is_closed(mesh.triangles)
    assert mesh.volume > 0
    assert crossings(mesh.vertices, mesh.triangles).tolist() == []
