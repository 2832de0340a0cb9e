"""A coarse polygon mesh that stands in for parts while they are scored: a stack of rings with a cap at each end."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from recon3d.compiled import compiled


class Cage(NamedTuple):
    """One or several closed shells. Faces run anticlockwise seen from outside."""

    vertices: FloatArray
    face_starts: IntArray
    """Where each face begins in `corners`, and where the last one ends."""
    corners: IntArray
    edges: IntArray
    """(m, 4) the two vertices and the two faces of each edge."""
    sharp: BoolArray
    """Whether each edge is a crease where its faces meet at an angle; the others only stand in for a smooth skin."""
    shells: IntArray
    """The shell of each face."""


EMPTY = Cage(
    np.zeros((0, 3)),
    np.zeros(1, np.intp),
    np.zeros(0, np.intp),
    np.zeros((0, 4), np.intp),
    np.zeros(0, bool),
    np.zeros(0, np.intp),
)


def ring_cage(rings: FloatArray, sharp_rings: tuple[bool, ...], sharp_columns: tuple[bool, ...]) -> Cage:
    """Skin rings (rows, columns, 3), whichever way round they run."""
    return _topology(sharp_rings, sharp_columns, _runs_inwards(rings))._replace(vertices=rings.reshape(-1, 3))


def joined(cages: Sequence[Cage]) -> Cage:
    """Put cages together, numbering their shells in turn."""
    cages = [cage for cage in cages if len(cage.vertices)]
    if len(cages) < 2:
        return cages[0] if cages else EMPTY
    starts, corners, edges, shells = [EMPTY.face_starts], [], [], []
    vertex = face = shell = 0
    for cage in cages:
        starts.append(cage.face_starts[1:] + starts[-1][-1])
        corners.append(cage.corners + vertex)
        edges.append(cage.edges + np.array([vertex, vertex, face, face]))
        shells.append(cage.shells + shell)
        vertex, face, shell = vertex + len(cage.vertices), face + len(cage.shells), int(shells[-1][-1]) + 1
    return Cage(
        np.concatenate([cage.vertices for cage in cages]),
        np.concatenate(starts),
        np.concatenate(corners),
        np.concatenate(edges),
        np.concatenate([cage.sharp for cage in cages]),
        np.concatenate(shells),
    )


@lru_cache(maxsize=512)
def _topology(sharp_rings: tuple[bool, ...], sharp_columns: tuple[bool, ...], reverse: bool) -> Cage:
    rows, columns = len(sharp_rings), len(sharp_columns)
    here = np.arange(rows * columns).reshape(rows, columns)
    after = np.roll(here, -1, axis=1)
    quads = np.stack([here[:-1], after[:-1], after[1:], here[1:]], axis=-1).reshape(-1, 4)
    way = -1 if reverse else 1
    corners = np.concatenate([quads[:, ::way].ravel(), here[0, ::-way], here[-1, ::way]])
    starts = np.concatenate([4 * np.arange(len(quads) + 1), 4 * len(quads) + columns * np.array([1, 2])])
    faces = np.vstack([np.full(columns, len(quads)), here[:-1], np.full(columns, len(quads) + 1)])
    around = np.stack([here, after, faces[:-1], faces[1:]], axis=-1).reshape(-1, 4)
    along = np.stack([here[:-1], here[1:], here[:-1], np.roll(here[:-1], 1, axis=1)], axis=-1).reshape(-1, 4)
    sharp = np.concatenate([np.repeat(sharp_rings, columns), np.tile(sharp_columns, rows - 1)])
    return Cage(EMPTY.vertices, starts, corners, np.vstack([around, along]), sharp, np.zeros(len(starts) - 1, np.intp))


@compiled
def _runs_inwards(rings: FloatArray) -> bool:
    """Whether the skin encloses a negative volume: each ring's area, times the step to the next ring."""
    rows, columns, _ = rings.shape
    volume = 0.0
    for row in range(rows):
        before, after = max(row - 1, 0), min(row + 1, rows - 1)
        for axis in range(3):
            first, second, area, step = (axis + 1) % 3, (axis + 2) % 3, 0.0, 0.0
            for column in range(columns):
                area += rings[row, column - 1, first] * rings[row, column, second]
                area -= rings[row, column - 1, second] * rings[row, column, first]
                step += rings[after, column, axis] - rings[before, column, axis]
            volume += area * step
    return volume < 0


@compiled
def face_planes(cage: Cage, first_face: int) -> FloatArray:
    """(f, 4) the unit normal of each face by Newell's method, and its offset. Rows before `first_face` are zero."""
    vertices, starts, corners = cage.vertices, cage.face_starts, cage.corners
    planes = np.zeros((len(starts) - 1, 4))
    for face in range(first_face, len(planes)):
        nx = ny = nz = x = y = z = 0.0
        a = corners[starts[face + 1] - 1]
        for corner in range(starts[face], starts[face + 1]):
            b = corners[corner]
            nx += vertices[a, 1] * vertices[b, 2] - vertices[a, 2] * vertices[b, 1]
            ny += vertices[a, 2] * vertices[b, 0] - vertices[a, 0] * vertices[b, 2]
            nz += vertices[a, 0] * vertices[b, 1] - vertices[a, 1] * vertices[b, 0]
            x, y, z, a = x + vertices[b, 0], y + vertices[b, 1], z + vertices[b, 2], b
        length = max(np.sqrt(nx * nx + ny * ny + nz * nz), 1e-14)
        planes[face, 0], planes[face, 1], planes[face, 2] = nx / length, ny / length, nz / length
        planes[face, 3] = -(nx * x + ny * y + nz * z) / length / (starts[face + 1] - starts[face])
    return planes


@compiled
def inside(cage: Cage, points: FloatArray) -> BoolArray:
    """Find which points (n, 3) lie within a shell, by counting the faces that a ray straight up goes out through."""
    vertices, starts, corners = cage.vertices, cage.face_starts, cage.corners
    planes, winding = face_planes(cage, 0), np.zeros(len(points), np.intp)
    for point in range(len(points)):
        x, y, z = points[point, 0] + 1.3e-7, points[point, 1] + 2.1e-7, points[point, 2]  # off the cage's own edges
        for face in range(len(planes)):
            height = planes[face, 0] * x + planes[face, 1] * y + planes[face, 2] * z + planes[face, 3]
            if height * planes[face, 2] >= 0:
                continue
            a = corners[starts[face + 1] - 1]
            for corner in range(starts[face], starts[face + 1]):
                b = corners[corner]
                if (vertices[a, 1] > y) != (vertices[b, 1] > y):
                    share = (y - vertices[a, 1]) / (vertices[b, 1] - vertices[a, 1])
                    if vertices[a, 0] + share * (vertices[b, 0] - vertices[a, 0]) > x:
                        winding[point] += 1 if vertices[b, 1] > y else -1
                a = b
    return winding > 0


@compiled
def breadth(vertices: FloatArray, matrix: FloatArray) -> float:
    """Measure the longer side of the rectangle round some vertices' picture, without perspective."""
    widest = 0.0
    for axis in range(2):
        low, high = np.inf, -np.inf
        for vertex in vertices:
            place = matrix[axis, 0] * vertex[0] + matrix[axis, 1] * vertex[1] + matrix[axis, 2] * vertex[2]
            low, high = min(low, place), max(high, place)
        widest = max(widest, high - low)
    return widest
