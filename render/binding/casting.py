"""Casting paper points from the sketch's camera onto the nearest face."""

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import cross
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import Mesh

MISSED = -1


def cast(points: FloatArray, mesh: Mesh, camera: Camera) -> tuple[IntArray, FloatArray]:
    """For paper points (n, 2): the face that each shows, or `MISSED`, and the face coordinates (n, 2)."""
    flat = camera.project(mesh.vertices)[mesh.triangles]
    areas = cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])
    facing = np.flatnonzero(areas < 0)  # y is down, so anticlockwise is negative
    tree = shapely.STRtree(np.asarray(shapely.polygons(flat[facing])))
    point, triangle = tree.query(np.asarray(shapely.points(points)))
    triangle = facing[triangle]
    spokes = flat[triangle] - points[point, None]
    weights = cross(np.roll(spokes, -1, axis=1), np.roll(spokes, -2, axis=1)) / areas[triangle, None]
    inside = (weights > -1e-9).all(axis=1)
    point, triangle, weights = point[inside], triangle[inside], weights[inside]

    # Weights on the paper become weights in space by the corners' distances from the eye.
    nearness = ((mesh.vertices - camera.target) @ camera.axes[2])[mesh.triangles[triangle]]
    weights /= 1 - camera.convergence * nearness
    weights /= weights.sum(axis=1, keepdims=True)
    order = np.argsort(-(weights * nearness).sum(axis=1), kind="stable")
    hit, first = np.unique(point[order], return_index=True)
    nearest = order[first]
    faces, coordinates = np.full(len(points), MISSED), np.zeros((len(points), 2))
    faces[hit] = mesh.faces[triangle[nearest]]
    coordinates[hit] = (weights[nearest, :, None] * mesh.coordinates[triangle[nearest]]).sum(axis=1)
    return faces, coordinates
