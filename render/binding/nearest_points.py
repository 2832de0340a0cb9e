"""Finding the place on a mesh that is nearest to a point close by."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, subdivision, unit
from recon3d.solids.casting import Hits
from recon3d.solids.mesh import Mesh

# Fractions of the mesh's size.
_SPACING = 0.012
REACH = 0.03
"""A point further than this from the surface is only known to be so."""
_CANDIDATES = 6
_BESIDE = 4.0  # a triangle's coordinates are carried on for at most so many of its widths
_PLASTIC = 1.324717957  # multiples of its inverse and inverse square spread evenly over a square


@dataclass(frozen=True, eq=False)
class Skin:
    """A mesh, with points strewn evenly over it."""

    mesh: Mesh
    size: float

    def gaps(self, points: FloatArray) -> tuple[FloatArray, IntArray]:
        """For points (..., 3): about how far outside the surface each is, up to `REACH`, and a triangle near it."""
        tree, triangles = self._strewn
        distances, nearest = tree.query(points, distance_upper_bound=REACH * self.size)
        nearest = nearest.clip(max=len(triangles) - 1)
        heights = np.vecdot(points - tree.data[nearest], self.normals[triangles[nearest]])
        # Beyond the end of a face, the distance to its plane would be too little.
        gaps = np.copysign(np.maximum(np.abs(heights), distances - _SPACING * self.size), heights)
        return np.where(np.isfinite(distances), gaps, REACH * self.size), triangles[nearest]

    def nearest(self, points: FloatArray) -> Hits:
        """For points (n, 3)."""
        tree, triangles = self._strewn
        near = triangles[tree.query(points, _CANDIDATES)[1].clip(max=len(triangles) - 1)]
        corners = self.mesh.vertices[self.mesh.triangles[near]]
        inside = _weights(self.mesh, near, points[:, None]).clip(min=0)
        feet = _mixed(inside / inside.sum(axis=-1, keepdims=True), corners)
        return hits_in(self.mesh, near[np.arange(len(points)), norms(feet - points[:, None]).argmin(axis=1)], points)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and the highest x, y and z."""
        return np.array([self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)])

    @cached_property
    def normals(self) -> FloatArray:
        """Of each triangle."""
        return unit(self.mesh.areas)

    @cached_property
    def _strewn(self) -> tuple["scipy.spatial.KDTree", IntArray]:
        """The points, and the triangle of each."""
        totals = np.rint(np.cumsum(norms(self.mesh.areas) / 2) / (_SPACING * self.size) ** 2 * 2)
        counts = np.diff(totals, prepend=0)
        triangles = np.flatnonzero(counts)[subdivision(counts[counts > 0])[0]]
        shares = np.outer(np.arange(len(triangles), dtype=float), [1 / _PLASTIC, 1 / _PLASTIC**2]) % 1
        shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
        corners = self.mesh.vertices[self.mesh.triangles[triangles]]
        points = corners[:, 0] + _mixed(shares, corners[:, 1:] - corners[:, :1])
        return scipy.spatial.KDTree(points, balanced_tree=False), triangles


def hits_in(mesh: Mesh, triangles: IntArray, points: FloatArray) -> Hits:
    """The places on a mesh of points that lie in or just beside some of its triangles, one for each."""
    offsets = _weights(mesh, triangles, points) - 1 / 3
    weights = 1 / 3 + offsets / np.maximum(np.abs(offsets).max(axis=1, keepdims=True) / _BESIDE, 1.0)
    return Hits(
        mesh.parts[triangles],
        mesh.faces[triangles],
        _mixed(weights, mesh.coordinates[triangles]).clip(0, 1),
        _mixed(weights, mesh.vertices[mesh.triangles[triangles]]),
        unit(_mixed(weights, mesh.normals[triangles])),
    )


def _weights(mesh: Mesh, triangles: IntArray, points: FloatArray) -> FloatArray:
    """Barycentric coordinates (..., 3) of points dropped onto the planes of triangles."""
    spokes, areas = mesh.vertices[mesh.triangles[triangles]] - points[..., None, :], mesh.areas[triangles]
    shares = np.vecdot(np.cross(np.roll(spokes, -1, axis=-2), np.roll(spokes, -2, axis=-2)), areas[..., None, :])
    totals = shares.sum(axis=-1, keepdims=True)
    return np.asarray(np.divide(shares, totals, out=np.full_like(shares, 1 / 3), where=totals > 0))


def _mixed(weights: FloatArray, rows: FloatArray) -> FloatArray:
    """The sums of rows (..., k, d) with weights (..., k)."""
    return np.asarray((weights[..., None] * rows).sum(axis=-2))
