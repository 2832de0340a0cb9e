"""The cavity of a hollow part: all of it that is further than the wall's thickness from its closed faces.

It is found from distances to the part's mesh, so nothing here knows its form. Where the part is thinner than two
walls, it stays solid.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.solids.booleans import to_manifold, union
from recon3d.solids.crossings import crossings
from recon3d.solids.distances import DistanceField
from recon3d.solids.level_sets import level_set
from recon3d.solids.mesh import INNER, Mesh
from recon3d.solids.triangles import half_edge_pairs

if TYPE_CHECKING:
    from manifold3d import Manifold

_CELLS = 1800  # that cover the part's surface at the usual tolerance
_SLIM = 0.6  # of the volume over the area, which is half a rod's radius: the largest cell that still shows its shape
_MOST_NODES = 3e6
_FINER = (1.0, 0.6, 0.36)  # shares of the cell, which are tried until the wall is nowhere too thin
_THINNEST = 0.7  # of the wall
_CREASE = np.cos(np.radians(20))  # faces that meet at more than this have an edge between them
_HAIR = 1e-4  # of the size: by so much the cavity comes out of an opening
_PLUG_HEIGHT, _PLUG_DEPTH = 0.1, 1.4  # walls by which a plug reaches out of an opening, and into it
_ON_SIDE = 1e-9  # the weight of the opposite corner, below which a point is on a triangle's side


def cavity(mesh: Mesh, opened: BoolArray, wall: float, fineness: float) -> "Manifold":
    """Return what is taken from a solid to leave a wall, with the flagged triangles open. It may be empty.

    `fineness` is the tolerance that is asked for, as a share of the usual one.
    """
    shell = _Shell(mesh, opened, wall, fineness)
    if shell.runs_on.any() and not len(crossings(shell.plug.vertices, shell.plug.triangles)):
        # Without an outside edge round it, an open face has no wall that ends on it. It is cut out squarely.
        plug, around = to_manifold(shell.plug), replace(shell, opened=_run_into(shell))
        if (shell.border & ~shell.runs_on).any() and not around.opened.all():
            plug ^= around.inside()
        closed = replace(shell, opened=np.zeros_like(opened)).inside()
        return closed if closed.is_empty() else closed + (plug ^ shell.grown())
    return shell.inside() ^ shell.grown() if opened.any() else shell.inside()


@dataclass(frozen=True, eq=False)
class _Shell:
    """A mesh that is to be hollowed out, with a flag (m,) for each triangle that gets no wall."""

    mesh: Mesh
    opened: BoolArray
    wall: float
    fineness: float

    @cached_property
    def opposite(self) -> IntArray:
        """(m, 3) for each side of each triangle, the half-edge on the other side of the same edge."""
        pairs = half_edge_pairs(self.mesh.triangles)
        opposite = np.zeros(pairs.size, np.intp)
        opposite[pairs] = pairs[:, ::-1]
        return opposite.reshape(-1, 3)

    @cached_property
    def edgeless(self) -> BoolArray:
        """(m, 3) whether the surface goes on over each side smoothly or in an inside corner."""
        own = unit(self.mesh.normals + np.roll(self.mesh.normals, -1, axis=1))
        other = own.reshape(-1, 3)[self.opposite]
        corners = self.mesh.vertices[self.mesh.triangles]
        sides = np.roll(corners, -1, axis=1) - corners
        inside = np.vecdot(np.cross(own, other), sides) < 0
        return np.asarray(inside | (np.vecdot(own, other) > _CREASE))

    @cached_property
    def border(self) -> BoolArray:
        """(m, 3) whether each side lies between an open triangle and a closed one."""
        return np.asarray(self.opened[:, None] != self.opened[self.opposite // 3])

    @property
    def runs_on(self) -> BoolArray:
        """(m, 3) whether each side is on the border of an opening and has no outside edge."""
        return self.border & self.edgeless

    def inside(self) -> "Manifold":
        """All that is a wall's thickness behind the closed faces, which are carried straight on past an opening."""
        mesh = self.mesh
        box, area = np.array([mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)]), norms(mesh.areas).sum() / 2
        usual_cell = min(np.sqrt(area / _CELLS), _SLIM * mesh.volume / area) * min(np.sqrt(self.fineness), 1.0)
        least_cell = (np.ptp(box, axis=0).prod() / _MOST_NODES) ** (1 / 3)
        for share in _FINER:
            found = level_set(self._depths, box, max(share * usual_cell, least_cell))
            if found is None:
                return union([])
            vertices, triangles, normals = found
            if self._is_thick_enough(vertices[triangles], normals):
                break
        return to_manifold(self._labelled(vertices, triangles, normals))

    def grown(self) -> "Manifold":
        """The solid with its open faces a hair further out."""
        vertices = self.mesh.vertices + _HAIR * np.ptp(self.mesh.vertices, axis=0).max() * self._outwards
        return to_manifold(self._labelled(vertices, self.mesh.triangles, self.mesh.normals))

    @cached_property
    def plug(self) -> Mesh:
        """The open faces, thickened to reach from outside into the cavity."""
        vertices, count = self.mesh.vertices, len(self.mesh.vertices)
        outer, inner = (vertices + depth * self.wall * self._outwards for depth in (_PLUG_HEIGHT, -_PLUG_DEPTH))
        # The inner copy of a vertex has its number plus `count`. Each side of the border, from a to b, gets a wall.
        top, border = self.mesh.triangles[self.opened], self.border & self.opened[:, None]
        a, b = self.mesh.triangles[border], np.roll(self.mesh.triangles, -1, axis=1)[border]
        upper_walls, lower_walls = np.column_stack([b, a, a + count]), np.column_stack([b, a + count, b + count])
        triangles = np.concatenate([top, top[:, ::-1] + count, upper_walls, lower_walls])

        across = unit(np.cross(vertices[b] - vertices[a], self._outwards[a] + self._outwards[b]))
        top_normals, wall_normals = self.mesh.normals[self.opened], np.repeat(across[:, None], 3, axis=1)
        normals = np.concatenate([top_normals, top_normals[:, ::-1], wall_normals, wall_normals])
        return self._labelled(np.vstack([outer, inner]), triangles, normals)

    @cached_property
    def _outwards(self) -> FloatArray:
        """For each vertex, the normal of the open faces there, or zero."""
        sums = np.zeros_like(self.mesh.vertices)
        np.add.at(sums, self.mesh.triangles[self.opened], self.mesh.normals[self.opened])
        return unit(sums)

    @cached_property
    def _field(self) -> DistanceField:
        return DistanceField(self.mesh.vertices[self.mesh.triangles[~self.opened]], -self.mesh.normals[~self.opened])

    @cached_property
    def _on_border(self) -> BoolArray:
        """(k, 3) for the corners of the closed triangles, whether each is on the border of an opening."""
        closed = self.mesh.triangles[~self.opened]
        return np.isin(closed, self.mesh.triangles[self.opened])

    def _depths(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return how far points (n, 3) are inside the cavity, and the directions in which that grows."""
        feet = self._field.feet(points)
        # A point whose foot is on the border of an opening lies beyond it, and is measured from the tangent plane.
        beyond = (self._on_border[feet.triangles] | (feet.weights < _ON_SIDE)).all(axis=1)
        beyond &= feet.weights.min(axis=1) < _ON_SIDE
        heights = np.where(beyond, np.vecdot(points - feet.points, feet.normals), feet.heights)
        return heights - self.wall, np.where(beyond[:, None], feet.normals, feet.smooth_directions)

    def _is_thick_enough(self, corners: FloatArray, normals: FloatArray) -> bool:
        """Whether no triangle cuts a bend of the cavity so short that it comes near the outside."""
        sides = np.roll(corners, -1, axis=1) - corners
        # How far each triangle sags is guessed from how its normals spread, and only the worst are measured.
        sags = np.vecdot(np.roll(normals, -1, axis=1) - normals, sides).max(axis=1) / 6
        suspects = corners[sags > (1 - _THINNEST) * self.wall / 2].mean(axis=1)
        return bool((self._depths(suspects)[0] > (_THINNEST - 1) * self.wall).all())

    def _labelled(self, vertices: FloatArray, triangles: IntArray, normals: FloatArray) -> Mesh:
        """Return a mesh whose triangles all count as the inside of this part."""
        count = len(triangles)
        faces, parts = np.full(count, INNER), np.full(count, self.mesh.parts[0])
        return Mesh(vertices, triangles, faces, np.zeros((count, 3, 2)), normals, parts)


def _run_into(shell: _Shell) -> BoolArray:
    """Flag the open triangles, and those of every face that can be reached from them without an outside edge."""
    faces, opened = shell.mesh.faces, shell.opened
    while True:
        neighbours = shell.opposite[shell.edgeless & opened[:, None]] // 3
        reached = np.isin(faces, faces[neighbours]) | opened
        if (reached == opened).all():
            return opened
        opened = reached
