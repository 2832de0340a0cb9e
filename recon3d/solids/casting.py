"""Casting paper points from a camera onto the nearest face."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import unit
from core2d.ranges import points_in_boxes
from recon3d.camera.camera import Camera
from recon3d.solids import space
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model

MISSED = -9


@dataclass(frozen=True, eq=False)
class Hits:
    """A row for each point."""

    parts: IntArray
    faces: IntArray
    """`MISSED` where the point is beside the solid."""
    coordinates: FloatArray
    points: FloatArray
    normals: FloatArray

    @property
    def hit(self) -> BoolArray:
        """Whether it is on the solid."""
        return np.asarray(self.faces != MISSED)


def cast(points: FloatArray, mesh: Mesh, camera: Camera) -> Hits:
    """For paper points (n, 2)."""
    nearness = (mesh.vertices - camera.target) @ camera.axes[2]
    return _nearest(points, mesh, camera.project(mesh.vertices), nearness, 1 - camera.convergence * nearness)


def cast_on_model(points: FloatArray, model: Model, camera: Camera) -> Hits:
    """What falls on a rounded edge goes to the face that the sharp part has there."""
    hits = cast(points, model.mesh, camera)
    for key in np.unique(hits.parts[hits.hit & (hits.faces < 0)]).tolist():
        rows, part = np.flatnonzero(hits.hit & (hits.faces < 0) & (hits.parts == key)), model.part(key)
        sharp = cast(points[rows], part.sharp, camera)
        hits.faces[rows], hits.coordinates[rows] = sharp.faces, sharp.coordinates
    return hits


def drop(points: FloatArray, mesh: Mesh, frame: FloatArray) -> Hits:
    """For points (n, 2) of a frame's plane, cast straight down onto a mesh from far along its normal."""
    local = space.apply(space.inverse(frame), mesh.vertices)
    return _nearest(points, mesh, local[:, :2], local[:, 2], np.ones(len(local)))


def on_plane(points: FloatArray, camera: Camera, origin: FloatArray, normal: FloatArray) -> FloatArray:
    """(n, 3) where the lines of sight through paper points meet a plane. It must not be seen edge on."""
    starts = camera.unproject(points, np.zeros(len(points)))
    sight = camera.sight(starts)
    slopes = sight @ normal
    return np.asarray(
        starts + sight * ((origin - starts) @ normal / np.where(np.abs(slopes) < 1e-9, 1e-9, slopes))[:, None]
    )


def _nearest(points: FloatArray, mesh: Mesh, seen: FloatArray, nearness: FloatArray, distances: FloatArray) -> Hits:
    # Each coordinate and corner has a row of its own, since numpy is slow along a short last axis.
    x, y = flat = np.take(seen.T, mesh.triangles.T, axis=1)
    areas = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])
    facing = np.flatnonzero(areas < -1e-14 * np.ptp(seen) ** 2)  # y is down, so anticlockwise is negative
    corners = np.take(flat, facing, axis=2)
    point, triangle = points_in_boxes(points, corners.min(axis=1), corners.max(axis=1))
    triangle = facing[triangle]
    x, y = np.take(flat, triangle, axis=2) - np.take(points.T, point, axis=1)[:, None]
    weights = np.array([x[a] * y[b] - y[a] * x[b] for a, b in ((1, 2), (2, 0), (0, 1))]) / areas[triangle]
    inside = np.flatnonzero((weights > -1e-9).all(axis=0))
    point, triangle, weights = point[inside], triangle[inside], weights.T[inside]

    # Weights on the paper become weights in space by the corners' distances from the eye.
    weights /= distances[mesh.triangles[triangle]]
    weights /= weights.sum(axis=1, keepdims=True)
    order = np.argsort(-(weights * nearness[mesh.triangles[triangle]]).sum(axis=1), kind="stable")
    hit, first = np.unique(point[order], return_index=True)
    triangle, weights, count = triangle[order[first]], weights[order[first], :, None], len(points)
    hits = Hits(
        np.zeros(count, np.intp),
        np.full(count, MISSED),
        np.zeros((count, 2)),
        np.zeros((count, 3)),
        np.zeros((count, 3)),
    )
    hits.parts[hit], hits.faces[hit] = mesh.parts[triangle], mesh.faces[triangle]
    hits.coordinates[hit] = (weights * mesh.coordinates[triangle]).sum(axis=1)
    hits.points[hit] = (weights * mesh.vertices[mesh.triangles[triangle]]).sum(axis=1)
    hits.normals[hit] = unit((weights * mesh.normals[triangle]).sum(axis=1))
    return hits
