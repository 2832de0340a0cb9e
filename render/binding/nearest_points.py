"""Finding the place on a mesh that is nearest to a point close by."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.solids.casting import Hits
from recon3d.solids.mesh import Mesh

# Fractions of the mesh's size.
_SPACING = 0.012  # each square with this side gets two of the strewn points
REACH = 0.03
"""A point further than this from the surface is only known to be so."""
_CANDIDATES = 6  # of the nearest strewn points, whose triangles are tried
_BESIDE = 4.0  # a triangle's coordinates are carried on for at most so many of its widths
_PLASTIC = 1.324717957  # the plastic number: multiples of its inverse and inverse square spread evenly over a square


@dataclass(frozen=True, eq=False)
class Skin:
    """A mesh with points strewn evenly over it, which find large and small triangles alike."""

    mesh: Mesh
    size: float
    """Its longest side, in millimetres."""

    def gaps(self, points: FloatArray) -> tuple[FloatArray, IntArray]:
        """Return about how far outside the surface each point (..., 3) is, up to `REACH`, and a triangle near it."""
        tree, triangles = self._strewn
        distances, nearest = tree.query(points, distance_upper_bound=REACH * self.size)
        nearest = nearest.clip(max=len(triangles) - 1)  # with nothing in reach, the tree gives a number beyond them
        heights = np.vecdot(points - tree.data[nearest], self.normals[triangles[nearest]])
        # Beyond the end of a face, the distance to its plane would be too little.
        gaps = np.copysign(np.maximum(np.abs(heights), distances - _SPACING * self.size), heights)
        return np.where(np.isfinite(distances), gaps, REACH * self.size), triangles[nearest]

    def nearest(self, points: FloatArray) -> Hits:
        """Find the place on the mesh that is nearest to each point (n, 3)."""
        tree, triangles = self._strewn
        _, strewn = tree.query(points, _CANDIDATES)
        near = triangles[np.clip(strewn, 0, len(triangles) - 1)]  # (n, candidates)
        corners = self.mesh.vertices[self.mesh.triangles[near]]
        inside = _barycentric(self.mesh, near, points[:, None]).clip(min=0)
        feet = _weighted_sums(inside / inside.sum(axis=-1, keepdims=True), corners)
        best = norms(feet - points[:, None]).argmin(axis=1)
        return hits_in(self.mesh, near[np.arange(len(points)), best], points)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and the highest x, y and z."""
        return np.array([self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)])

    @cached_property
    def normals(self) -> FloatArray:
        """(m, 3) the unit normal of each triangle."""
        return unit(self.mesh.areas)

    @cached_property
    def _strewn(self) -> tuple["scipy.spatial.KDTree", IntArray]:
        """A tree of the points, and the triangle of each."""
        # The running total is rounded, and not each count, so that a patch of tiny triangles gets its share too.
        areas = norms(self.mesh.areas) / 2
        totals = np.rint(np.cumsum(areas) / (_SPACING * self.size) ** 2 * 2).astype(np.intp)
        triangles = np.repeat(np.arange(len(totals)), np.diff(totals, prepend=0))
        shares = np.outer(np.arange(len(triangles), dtype=float), [1 / _PLASTIC, 1 / _PLASTIC**2]) % 1
        shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)  # a square folds into a triangle
        corners = self.mesh.vertices[self.mesh.triangles[triangles]]
        points = corners[:, 0] + _weighted_sums(shares, corners[:, 1:] - corners[:, :1])
        return scipy.spatial.KDTree(points, balanced_tree=False), triangles


def hits_in(mesh: Mesh, triangles: IntArray, points: FloatArray) -> Hits:
    """Return the places on a mesh of points (n, 3) that lie in or just beside some of its triangles, one for each."""
    from_middle = _barycentric(mesh, triangles, points) - 1 / 3
    too_far = np.maximum(np.abs(from_middle).max(axis=1, keepdims=True) / _BESIDE, 1.0)
    weights = 1 / 3 + from_middle / too_far
    return Hits(
        mesh.parts[triangles],
        mesh.faces[triangles],
        _weighted_sums(weights, mesh.coordinates[triangles]).clip(0, 1),
        _weighted_sums(weights, mesh.vertices[mesh.triangles[triangles]]),
        unit(_weighted_sums(weights, mesh.normals[triangles])),
    )


def _barycentric(mesh: Mesh, triangles: IntArray, points: FloatArray) -> FloatArray:
    """Return the barycentric coordinates (..., 3) of points dropped onto the planes of triangles."""
    spokes, areas = mesh.vertices[mesh.triangles[triangles]] - points[..., None, :], mesh.areas[triangles]
    # A corner's weight is the signed area between the point and the other two corners.
    opposite_areas = np.cross(np.roll(spokes, -1, axis=-2), np.roll(spokes, -2, axis=-2))
    shares = np.vecdot(opposite_areas, areas[..., None, :])
    totals = shares.sum(axis=-1, keepdims=True)
    return np.asarray(np.divide(shares, totals, out=np.full_like(shares, 1 / 3), where=totals > 0))


def _weighted_sums(weights: FloatArray, rows: FloatArray) -> FloatArray:
    """Sum rows (..., k, d) with weights (..., k)."""
    return np.asarray((weights[..., None] * rows).sum(axis=-2))
