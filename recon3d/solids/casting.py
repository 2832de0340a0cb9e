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
"""In `Hits.faces`, for a point that is beside the solid. It differs from every face code of `mesh.py`."""


@dataclass(frozen=True, eq=False)
class Hits:
    """What the rays through n points meet first. Each field has a row for each point."""

    parts: IntArray
    """The key of the part."""
    faces: IntArray
    """`MISSED` where the point is beside the solid."""
    coordinates: FloatArray
    """(n, 2) the u and v in the face."""
    points: FloatArray
    normals: FloatArray

    @property
    def hit(self) -> BoolArray:
        """(n,) whether each ray meets the solid at all."""
        return np.asarray(self.faces != MISSED)


def cast(points: FloatArray, mesh: Mesh, camera: Camera) -> Hits:
    """Return what a camera sees of a mesh at paper points (n, 2)."""
    nearness = (mesh.vertices - camera.target) @ camera.axes[2]
    return _nearest(points, mesh, camera.project(mesh.vertices), nearness, 1 - camera.convergence * nearness)


def cast_on_model(points: FloatArray, model: Model, camera: Camera) -> Hits:
    """Do as `cast` does, but give what falls on a rounded edge to the face that the sharp part has there."""
    hits = cast(points, model.mesh, camera)
    for key in np.unique(hits.parts[hits.hit & (hits.faces < 0)]).tolist():
        rows, part = np.flatnonzero(hits.hit & (hits.faces < 0) & (hits.parts == key)), model.part(key)
        sharp = cast(points[rows], part.sharp, camera)
        hits.faces[rows], hits.coordinates[rows] = sharp.faces, sharp.coordinates
    return hits


def drop(points: FloatArray, mesh: Mesh, frame: FloatArray) -> Hits:
    """Cast points (n, 2) of a frame's plane straight down onto a mesh, from far along the plane's normal."""
    local = space.apply(space.inverse(frame), mesh.vertices)
    return _nearest(points, mesh, local[:, :2], local[:, 2], np.ones(len(local)))


def on_plane(points: FloatArray, camera: Camera, origin: FloatArray, normal: FloatArray) -> FloatArray:
    """Return where (n, 3) the lines of sight through paper points meet a plane that is not seen edge on."""
    starts = camera.unproject(points, np.zeros(len(points)))
    sight = camera.sight(starts)
    slopes = sight @ normal
    distances = (origin - starts) @ normal / np.where(np.abs(slopes) < 1e-9, 1e-9, slopes)
    return np.asarray(starts + sight * distances[:, None])


def _nearest(points: FloatArray, mesh: Mesh, seen: FloatArray, nearness: FloatArray, distances: FloatArray) -> Hits:
    """Return the nearest hit at each point (n, 2).

    For each vertex, `seen` is its place in the points' plane, `nearness` grows towards the eye, and `distances` is
    in proportion to its distance from the eye.
    """
    point, triangle, weights = _covering(points, seen, mesh.triangles)

    # Weights on the paper become weights in space by the corners' distances from the eye.
    weights /= distances[mesh.triangles[triangle]]
    weights /= weights.sum(axis=1, keepdims=True)
    nearest_first = np.argsort(-(weights * nearness[mesh.triangles[triangle]]).sum(axis=1), kind="stable")
    hit, first = np.unique(point[nearest_first], return_index=True)
    winners = nearest_first[first]
    triangle, weights = triangle[winners], weights[winners, :, None]

    count = len(points)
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


def _covering(points: FloatArray, seen: FloatArray, triangles: IntArray) -> tuple[IntArray, IntArray, FloatArray]:
    """Pair points (n, 2) with the triangles that cover them and face the eye.

    Returns for each of k pairs the point's index, the triangle's, and the point's barycentric coordinates (k, 3).
    """
    # The axes are (x or y, corner, triangle), since numpy is slow along a short last axis.
    corners = np.take(seen.T, triangles.T, axis=1)
    x, y = corners
    areas = (x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])
    facing = np.flatnonzero(areas < -1e-14 * np.ptp(seen) ** 2)  # y is down, so anticlockwise is negative
    facing_corners = np.take(corners, facing, axis=2)
    point, among_facing = points_in_boxes(points, facing_corners.min(axis=1), facing_corners.max(axis=1))
    triangle = facing[among_facing]

    # A corner's weight is the area between the point and the other two corners, as a share of the whole.
    x, y = np.take(corners, triangle, axis=2) - np.take(points.T, point, axis=1)[:, None]
    weights = np.array([x[a] * y[b] - y[a] * x[b] for a, b in ((1, 2), (2, 0), (0, 1))]) / areas[triangle]
    inside = np.flatnonzero((weights > -1e-9).all(axis=0))
    return point[inside], triangle[inside], weights.T[inside]
