"""A closed triangle mesh, and the ways of making one from faces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import unit
from recon3d.solids.triangles import are_proper

ROUNDED, CHAMFERED = -1, -2
"""In `Mesh.faces`, for the strips that take the place of edges."""
BLENDED, INNER = -3, -4
"""In `Mesh.faces`, for a rounded seam between two parts, and for the inside of a hollow part."""
_SMOOTH = np.cos(np.radians(6))  # a normal that is this near to its vertex's mean normal is replaced by that
_WITNESSES = 16  # triangles of a face, from which it is told which way round they all run
_WELD_CELLS = 1e6  # along a mesh's longest side: points in one cell become one vertex
_CELL_BITS = 21  # that hold a cell's number along one axis
_CELL_OFFSET = 0.318  # keeps round numbers off the cells' borders, where rounding could part two copies of a point
# The weights of a corner's numbers in its hash. No whole multiples of these roots cancel each other.
_NORMAL_WEIGHTS, _COORDINATE_WEIGHTS, _LABEL_WEIGHTS = np.sqrt([2, 3, 5]), np.sqrt([7, 11]), np.sqrt([13, 17])
_GOLDEN_RATIO = 0.6180339887  # its multiples spread evenly between 0 and 1
POINT, NORMAL, COORDINATES, PART, FACE = slice(0, 3), slice(3, 6), slice(6, 8), 8, 9
"""The columns of the rows of `Mesh.split`."""


class Surface(Protocol):
    """A face of any kind of form. Its coordinates run from 0 to 1, and broadcast."""

    @property
    def name(self) -> str: ...
    def at(self, u: FloatArray, v: FloatArray) -> FloatArray: ...
    def normal(self, u: FloatArray, v: FloatArray) -> FloatArray: ...


@dataclass(frozen=True, eq=False)
class Mesh:
    """A closed mesh. Neighbouring triangles share vertices, and all run anticlockwise as seen from outside."""

    vertices: FloatArray
    """(n, 3) in millimetres."""
    triangles: IntArray
    """(m, 3) indices into `vertices`."""
    faces: IntArray
    """(m,) which of its part's faces each triangle belongs to."""
    coordinates: FloatArray
    """(m, 3, 2) the (u, v) of each triangle's corners in its face."""
    given_normals: FloatArray | None = None
    """See `normals`. Without these, each triangle is flat."""
    given_parts: IntArray | None = None
    """See `parts`. Without these, each triangle belongs to part 0."""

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
        """The volume in cubic millimetres, which is negative if the mesh is inside out."""
        return float(np.vdot(self.areas, self.vertices[self.triangles[:, 0]])) / 6

    @cached_property
    def split(self) -> tuple[FloatArray, IntArray, IntArray]:
        """The mesh with a copy of a vertex for each normal, face and face coordinate that its corners have.

        This is the layout that manifold3d, glTF and OpenGL want. It is the copies as rows (k, 10), whose columns are
        named at the top of this file; the triangles (m, 3) as indices of rows; and the vertex (k,) of each row.
        """
        corners = self.triangles.ravel()
        normals, coordinates = self.normals.reshape(-1, 3), self.coordinates.reshape(-1, 2)
        labels = np.column_stack([self.parts, self.faces])

        # `np.unique` over whole rows is too slow for dragging, so each corner is reduced to one number: its vertex,
        # plus a hash below 1 of the rest. Corners of one vertex whose hashes collide would share a normal.
        mixed = normals @ _NORMAL_WEIGHTS + coordinates @ _COORDINATE_WEIGHTS + np.repeat(labels @ _LABEL_WEIGHTS, 3)
        hashes = np.round(mixed, 7) * _GOLDEN_RATIO % 0.999
        _, kept, triangles = np.unique(corners + hashes, return_index=True, return_inverse=True)

        columns = [
            np.take(self.vertices, corners[kept], axis=0),
            np.take(normals, kept, axis=0),
            np.take(coordinates, kept, axis=0),
            np.take(labels, kept // 3, axis=0),
        ]
        return np.concatenate(columns, axis=1, dtype=float), triangles.reshape(-1, 3), corners[kept]

    @cached_property
    def blended_normals(self) -> FloatArray:
        """(k, 3) a normal for each row of `split`. Where one face runs smoothly into the next, both get the same."""
        rows, _, vertices = self.split
        own = rows[:, NORMAL]
        sums = np.column_stack([np.bincount(vertices, column) for column in own.T])
        means = unit(sums.astype(float))[vertices]
        return np.where(np.vecdot(means, own)[:, None] > _SMOOTH, means, own)

    def border(self, face: int) -> FloatArray:
        """Return the segments (n, 2, 3) round one face of a single part."""
        own = self.triangles[self.faces == face]
        sides = np.sort(np.stack([own, np.roll(own, -1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
        sides, counts = np.unique(sides, axis=0, return_counts=True)
        return np.asarray(self.vertices[sides[counts == 1]])

    def mirrored(self) -> "Mesh":
        """Return its mirror image in x = 0."""
        flip = np.array([-1.0, 1.0, 1.0])
        return replace(
            self,
            vertices=self.vertices * flip,
            triangles=self.triangles[:, ::-1],
            coordinates=self.coordinates[:, ::-1],
            given_normals=self.normals[:, ::-1] * flip,
        )

    def smoothed(self, faces: Sequence[Surface], part: int) -> "Mesh":
        """Return the mesh with the true normals of the faces that it was made from, and with a part's key."""
        normals = np.zeros((*self.triangles.shape, 3))
        for index, face in enumerate(faces):
            own = self.faces == index
            # Each (u, v) is evaluated once. As complex numbers u + iv they sort much faster than as rows.
            distinct, where = np.unique(self.coordinates[own] @ [1, 1j], return_inverse=True)
            normals[own] = face.normal(distinct.real, distinct.imag)[where]
        return replace(self, given_normals=normals, given_parts=np.full(len(self.faces), part))


def sewn(faces: Sequence[Surface], layouts: Sequence[tuple[FloatArray, IntArray]]) -> Mesh:
    """Make one closed mesh from a layout for each face: its coordinates (n, 2) and triangles, either way round.

    Faces that meet must be sampled alike where they do, since only points that coincide are joined.
    """
    corners, coordinates = [], []
    for face, (places, triangles) in zip(faces, layouts, strict=True):
        points = face.at(*places.T)
        outwards = triangles if _face_outwards(face, places, points, triangles) else triangles[:, ::-1]
        corners.append(points[outwards])
        coordinates.append(places[outwards])
    vertices, triangles = _welded(np.concatenate(corners).reshape(-1, 3))
    owners = np.repeat(np.arange(len(faces)), [len(each) for each in corners])
    proper = are_proper(triangles)  # at a pole, two corners of a triangle have become one
    return Mesh(vertices, triangles[proper], owners[proper], np.concatenate(coordinates)[proper])


def closed_mesh(vertices: FloatArray, triangles: IntArray, normals: FloatArray, face: int, part: int) -> Mesh:
    """Make a mesh of one face from triangles that all run the same way round, and a normal (n, 3) for each vertex."""
    count = len(triangles)
    faces, coordinates = np.full(count, face), np.zeros((count, 3, 2))
    if Mesh(vertices, triangles, faces, coordinates).volume <= 0:
        triangles = triangles[:, ::-1]
    return Mesh(vertices, triangles, faces, coordinates, normals[triangles], np.full(count, part))


def _face_outwards(face: Surface, places: FloatArray, points: FloatArray, triangles: IntArray) -> bool:
    """Tell whether the largest triangles of a face's layout agree with its normals."""
    a, b, c = points[triangles.T]
    areas = np.cross(b - a, c - a)
    largest = np.argsort(-np.vecdot(areas, areas))[:_WITNESSES]
    middles = places[triangles[largest]].mean(axis=1)
    return bool(np.vdot(areas[largest], face.normal(*middles.T)) > 0)


def _welded(corners: FloatArray) -> tuple[FloatArray, IntArray]:
    """Return the distinct points among the corners (3 m, 3) of some triangles, and the triangles over those."""
    shares = (corners - corners.min(axis=0)) / np.ptp(corners, axis=0).max()
    cells = np.floor(shares * _WELD_CELLS + _CELL_OFFSET).astype(np.int64)
    keys = cells @ [1 << 2 * _CELL_BITS, 1 << _CELL_BITS, 1]  # one integer sorts much faster than a row of three
    _, first, triangles = np.unique(keys, return_index=True, return_inverse=True)
    return corners[first], triangles.reshape(-1, 3)
