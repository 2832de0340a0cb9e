"""A coarse polygon mesh that stands in for parts while they are scored: a stack of rings with a cap at each end."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from recon3d.compiled import compiled

_LEAST_NORMAL = 1e-14  # keeps the normal of a face without area finite
_NUDGE_X, _NUDGE_Y = 1.3e-7, 2.1e-7  # move a ray off the cage's own edges, which often pass through round numbers


class Cage(NamedTuple):
    """One or several closed shells. Faces run anticlockwise seen from outside."""

    vertices: FloatArray
    """(n, 3)"""
    face_starts: IntArray
    """Where each face begins in `corners`, and where the last one ends."""
    corners: IntArray
    """The vertices of all the faces, face after face."""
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
    """Skin rings (rows, columns, 3), whichever way round they run.

    The flags say along which rings, and along which columns of vertices, the skin may have a crease.
    """
    return _topology(sharp_rings, sharp_columns, _runs_inwards(rings))._replace(vertices=rings.reshape(-1, 3))


def joined(cages: Sequence[Cage]) -> Cage:
    """Put cages together, numbering their shells in turn."""
    cages = [cage for cage in cages if len(cage.vertices)]
    if len(cages) < 2:
        return cages[0] if cages else EMPTY
    starts, corners, edges, shells = [EMPTY.face_starts], [], [], []
    first_vertex = first_face = first_shell = 0
    for cage in cages:
        starts.append(cage.face_starts[1:] + starts[-1][-1])
        corners.append(cage.corners + first_vertex)
        edges.append(cage.edges + np.array([first_vertex, first_vertex, first_face, first_face]))
        shells.append(cage.shells + first_shell)
        first_vertex += len(cage.vertices)
        first_face += len(cage.shells)
        first_shell += int(cage.shells[-1]) + 1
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
    """Make a cage without its vertices. Its faces are a quad after each vertex but the last ring's, then two caps."""
    rows, columns = len(sharp_rings), len(sharp_columns)
    here = np.arange(rows * columns).reshape(rows, columns)
    after = np.roll(here, -1, axis=1)  # the next vertex round the same ring
    quads = np.stack([here[:-1], after[:-1], after[1:], here[1:]], axis=-1).reshape(-1, 4)
    if reverse:
        corners = np.concatenate([quads[:, ::-1].ravel(), here[0], here[-1, ::-1]])
    else:
        corners = np.concatenate([quads.ravel(), here[0, ::-1], here[-1]])
    starts = np.concatenate([4 * np.arange(len(quads) + 1), 4 * len(quads) + columns * np.array([1, 2])])

    quad_faces = here[:-1]  # a quad has the number of its first vertex
    first_cap, last_cap = np.full(columns, len(quads)), np.full(columns, len(quads) + 1)
    faces = np.vstack([first_cap, quad_faces, last_cap])  # ring i lies between rows i and i + 1 of these
    ring_edges = np.stack([here, after, faces[:-1], faces[1:]], axis=-1).reshape(-1, 4)
    column_edges = np.stack([here[:-1], here[1:], quad_faces, np.roll(quad_faces, 1, axis=1)], axis=-1).reshape(-1, 4)
    sharp = np.concatenate([np.repeat(sharp_rings, columns), np.tile(sharp_columns, rows - 1)])
    shells = np.zeros(len(starts) - 1, np.intp)
    return Cage(EMPTY.vertices, starts, corners, np.vstack([ring_edges, column_edges]), sharp, shells)


@compiled
def _runs_inwards(rings: FloatArray) -> bool:
    """Tell whether the skin over some rings (rows, columns, 3) encloses a negative volume.

    The volume is in proportion to the sum of each ring's vector area, dotted with the step between its neighbours.
    """
    rows, columns, _ = rings.shape
    volume = 0.0
    for row in range(rows):
        before, after = max(row - 1, 0), min(row + 1, rows - 1)
        for axis in range(3):
            first, second = (axis + 1) % 3, (axis + 2) % 3
            area = step = 0.0
            for column in range(columns):
                area += rings[row, column - 1, first] * rings[row, column, second]
                area -= rings[row, column - 1, second] * rings[row, column, first]
                step += rings[after, column, axis] - rings[before, column, axis]
            volume += area * step
    return volume < 0


@compiled
def face_planes(cage: Cage, first_face: int) -> FloatArray:
    """Find the unit normal and the offset (f, 4) of each face. The rows before `first_face` are left at zero.

    The normal is the sum of the cross products of neighbouring corners (Newell's method), which also suits a face that
    is not quite flat. The plane passes through the mean of the corners.
    """
    vertices, starts, corners = cage.vertices, cage.face_starts, cage.corners
    planes = np.zeros((len(starts) - 1, 4))
    for face in range(first_face, len(planes)):
        normal_x = normal_y = normal_z = 0.0
        sum_x = sum_y = sum_z = 0.0
        start = corners[starts[face + 1] - 1]
        for corner in range(starts[face], starts[face + 1]):
            end = corners[corner]
            normal_x += vertices[start, 1] * vertices[end, 2] - vertices[start, 2] * vertices[end, 1]
            normal_y += vertices[start, 2] * vertices[end, 0] - vertices[start, 0] * vertices[end, 2]
            normal_z += vertices[start, 0] * vertices[end, 1] - vertices[start, 1] * vertices[end, 0]
            sum_x += vertices[end, 0]
            sum_y += vertices[end, 1]
            sum_z += vertices[end, 2]
            start = end
        length = max(np.sqrt(normal_x * normal_x + normal_y * normal_y + normal_z * normal_z), _LEAST_NORMAL)
        corner_count = starts[face + 1] - starts[face]
        planes[face, 0], planes[face, 1], planes[face, 2] = normal_x / length, normal_y / length, normal_z / length
        planes[face, 3] = -(normal_x * sum_x + normal_y * sum_y + normal_z * sum_z) / length / corner_count
    return planes


@compiled
def inside(cage: Cage, points: FloatArray) -> BoolArray:
    """Find which points (n, 3) lie within a shell, by counting the faces that a ray straight up passes through.

    Seen from above, the border of a face that the ray leaves by winds once round the point, and that of a face that
    it enters by winds once the other way. So it is enough to add up the windings of all the faces above the point.
    """
    vertices, starts, corners = cage.vertices, cage.face_starts, cage.corners
    planes = face_planes(cage, 0)
    winding = np.zeros(len(points), np.intp)
    for point in range(len(points)):
        x, y, z = points[point, 0] + _NUDGE_X, points[point, 1] + _NUDGE_Y, points[point, 2]
        for face in range(len(planes)):
            distance = planes[face, 0] * x + planes[face, 1] * y + planes[face, 2] * z + planes[face, 3]
            if distance * planes[face, 2] >= 0:  # the face's plane is not above the point
                continue
            start = corners[starts[face + 1] - 1]
            for corner in range(starts[face], starts[face + 1]):
                end = corners[corner]
                if (vertices[start, 1] > y) != (vertices[end, 1] > y):
                    share = (y - vertices[start, 1]) / (vertices[end, 1] - vertices[start, 1])
                    if vertices[start, 0] + share * (vertices[end, 0] - vertices[start, 0]) > x:
                        winding[point] += 1 if vertices[end, 1] > y else -1
                start = end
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
