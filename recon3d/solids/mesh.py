"""A closed triangle mesh, and the ways of making one from faces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import unit

ROUNDED, CHAMFERED = -1, -2
"""In `Mesh.faces`, for the strips that take the place of edges."""
BLENDED, INNER = -3, -4
"""In `Mesh.faces`, for a rounded seam between two parts, and for the inside of a hollow part."""
_SMOOTH = np.cos(np.radians(6))
_MIX = np.sqrt([2, 3, 5, 7, 11, 13, 17])  # weights in a fingerprint, of which no two cancel
_WITNESSES = 16  # triangles of a face, from which it is told which way round they all run


class Surface(Protocol):
    """A face of any kind of form. Its coordinates run from 0 to 1, and broadcast."""

    @property
    def name(self) -> str: ...
    def at(self, u: FloatArray, v: FloatArray) -> FloatArray: ...
    def normal(self, u: FloatArray, v: FloatArray) -> FloatArray: ...


@dataclass(frozen=True, eq=False)
class Mesh:
    """Neighbouring triangles share vertices and run anticlockwise seen from outside."""

    vertices: FloatArray
    """(n, 3) in millimetres."""
    triangles: IntArray
    """(m, 3) indices into `vertices`."""
    faces: IntArray
    """(m,) which of its part's faces each triangle belongs to."""
    coordinates: FloatArray
    """(m, 3, 2) the (u, v) of each triangle's corners in its face."""
    given_normals: FloatArray | None = None
    given_parts: IntArray | None = None

    @cached_property
    def normals(self) -> FloatArray:
        """(m, 3, 3) at each triangle's corners: the true surface's where those are known."""
        return np.repeat(unit(self.areas)[:, None], 3, axis=1) if self.given_normals is None else self.given_normals

    @property
    def parts(self) -> IntArray:
        """(m,) the key of each triangle's part."""
        return np.zeros_like(self.faces) if self.given_parts is None else self.given_parts

    @cached_property
    def areas(self) -> FloatArray:
        """(m, 3) each triangle's normal, twice as long as its area."""
        a, b, c = np.take(self.vertices, self.triangles.T, axis=0)
        return np.cross(b - a, c - a)

    @property
    def volume(self) -> float:
        """Negative if it is inside out."""
        return float(np.vdot(self.areas, self.vertices[self.triangles[:, 0]])) / 6

    @cached_property
    def split(self) -> tuple[FloatArray, IntArray, IntArray]:
        """Parted where faces meet: rows (point, normal, u, v, part, face), triangles, and each row's vertex."""
        corners, normals, places = self.triangles.ravel(), self.normals.reshape(-1, 3), self.coordinates.reshape(-1, 2)
        labels = np.column_stack([self.parts, self.faces])
        # Sorting whole rows is too slow. Corners of one vertex whose fingerprints collide would share a normal.
        mixed = normals @ _MIX[:3] + places @ _MIX[3:5] + np.repeat(labels @ _MIX[5:], 3)
        fingerprints = corners + np.round(mixed, 7) * 0.6180339887 % 0.999
        _, first, triangles = np.unique(fingerprints, return_index=True, return_inverse=True)
        columns = ((self.vertices, corners[first]), (normals, first), (places, first), (labels, first // 3))
        rows = np.concatenate([np.take(table, index, axis=0) for table, index in columns], axis=1, dtype=float)
        return rows, triangles.reshape(-1, 3), corners[first]

    @cached_property
    def blended_normals(self) -> FloatArray:
        """For the rows of `split`. Where one face runs smoothly into the next, both get the same."""
        rows, _, vertices = self.split
        sums = np.column_stack([np.bincount(vertices, column) for column in rows[:, 3:6].T])
        means = unit(sums.astype(float))[vertices]
        return np.where(np.vecdot(means, rows[:, 3:6])[:, None] > _SMOOTH, means, rows[:, 3:6])

    def border(self, face: int) -> FloatArray:
        """Return the segments (n, 2, 3) round one face of a single part."""
        own = self.triangles[self.faces == face]
        sides = np.sort(np.stack([own, np.roll(own, -1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
        sides, counts = np.unique(sides, axis=0, return_counts=True)
        return np.asarray(self.vertices[sides[counts == 1]])

    def mirrored(self) -> "Mesh":
        """Its mirror image in x = 0."""
        flip = np.array([-1.0, 1.0, 1.0])
        return replace(
            self,
            vertices=self.vertices * flip,
            triangles=self.triangles[:, ::-1],
            coordinates=self.coordinates[:, ::-1],
            given_normals=self.normals[:, ::-1] * flip,
        )

    def smoothed(self, faces: Sequence[Surface], part: int) -> "Mesh":
        """With the normals of the faces that it was made from."""
        normals = np.zeros((*self.triangles.shape, 3))
        for index, face in enumerate(faces):
            places, where = np.unique(self.coordinates[self.faces == index] @ [1, 1j], return_inverse=True)
            normals[self.faces == index] = face.normal(places.real, places.imag)[where]
        return replace(self, given_normals=normals, given_parts=np.full(len(self.faces), part))


def grid_triangles(rows: int, columns: int) -> IntArray:
    """Two for each cell of a grid of points that is numbered row by row."""
    ids = np.arange(rows * columns).reshape(rows, columns)
    cells = np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)
    return cells[..., [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)


def sewn(faces: Sequence[Surface], layouts: Sequence[tuple[FloatArray, IntArray]]) -> Mesh:
    """From each face's coordinates (n, 2) and triangles. Faces that meet must be sampled alike where they do."""
    corners, coordinates = [], []
    for face, (places, triangles) in zip(faces, layouts, strict=True):
        points = face.at(*places.T)[triangles]
        areas = np.cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])
        largest = np.argsort(-np.vecdot(areas, areas))[:_WITNESSES]
        way = 1 if np.vdot(areas[largest], face.normal(*places[triangles[largest]].mean(axis=1).T)) > 0 else -1
        corners.append(points[:, ::way])
        coordinates.append(places[triangles][:, ::way])
    points = np.concatenate(corners).reshape(-1, 3)
    # The odd offset keeps round numbers away from where rounding could part two copies of a point.
    cells = np.floor((points - points.min(axis=0)) / np.ptp(points, axis=0).max() * 1e6 + 0.318).astype(np.int64)
    _, first, triangles = np.unique(cells @ [1 << 42, 1 << 21, 1], return_index=True, return_inverse=True)
    triangles = triangles.reshape(-1, 3)
    proper = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    owners = np.repeat(np.arange(len(faces)), [len(each) for each in corners])
    return Mesh(points[first], triangles[proper], owners[proper], np.concatenate(coordinates)[proper])
