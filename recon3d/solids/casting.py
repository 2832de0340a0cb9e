"""Casting paper points from a camera onto the nearest face."""

from dataclasses import dataclass

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, unit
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
    flat = seen[mesh.triangles]
    areas = cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])
    low, high = flat.min(axis=1), flat.max(axis=1)
    about = ((high >= points.min(axis=0, initial=np.inf)) & (low <= points.max(axis=0, initial=-np.inf))).all(axis=1)
    facing = np.flatnonzero((areas < -1e-14 * np.ptp(seen) ** 2) & about)  # y is down, so anticlockwise is negative
    tree = shapely.STRtree(np.asarray(shapely.linestrings(np.stack([low[facing], high[facing]], axis=1))))
    point, triangle = tree.query(np.asarray(shapely.points(points)))
    triangle = facing[triangle]
    spokes = flat[triangle] - points[point, None]
    weights = cross(np.roll(spokes, -1, axis=1), np.roll(spokes, -2, axis=1)) / areas[triangle, None]
    inside = (weights > -1e-9).all(axis=1)
    point, triangle, weights = point[inside], triangle[inside], weights[inside]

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
