"""The lines in which two parts meet on the mesh of their union or difference."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import arc_lengths, interpolate, unit
from recon3d.solids.mesh import Mesh
from recon3d.solids.triangles import half_edge_pairs, half_edges

FLUSH = np.cos(np.radians(7))
"""Faces whose normals have a larger cosine than this run into each other, and have no seam to round."""
_SHORTEST = 8.0  # tolerances: a shorter seam is a scrap that a boolean has left
_PLACES = 300  # along a seam, at which the rounding has a radius of its own
_STEEPEST = 0.4  # millimetres of radius to a millimetre of seam


@dataclass(frozen=True, eq=False)
class SeamLine:
    """A polyline in which two parts meet. Seen from outside, the second part is on its left."""

    points: FloatArray
    """(n, 3)"""
    normals: FloatArray
    """(2, n, 3) of the first and the second part's surface."""
    closed: bool

    @cached_property
    def length(self) -> float:
        """Its length in millimetres."""
        return float(arc_lengths(self.points)[-1])

    @cached_property
    def places(self) -> FloatArray:
        """Even steps along it, in millimetres from its start."""
        return np.linspace(0.0, self.length, _PLACES)

    @property
    def spacing(self) -> float:
        """The millimetres from one of its `places` to the next."""
        return float(self.places[1])

    def at(self, along: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Return its points (n, 3) at some millimetres from its start, and the two parts' normals there."""
        rows = interpolate(along, arc_lengths(self.points), np.hstack([self.points, *self.normals]))
        return rows[:, :3], unit(rows[:, 3:6]), unit(rows[:, 6:])

    def nearest(self, points: FloatArray) -> FloatArray:
        """Return for each of some points (n, 3) roughly the nearest point of the line."""
        dense = np.vstack([self.points, self.at(self.places)[0]])
        return np.asarray(dense[scipy.spatial.KDTree(dense).query(points)[1]])

    def eased(self, limits: FloatArray) -> FloatArray:
        """Return the largest radii at its `places` that keep within some limits and change only gradually."""
        apart = np.abs(self.places[:, None] - self.places)
        if self.closed:
            apart = np.minimum(apart, self.length - apart)
        radii = (limits + _STEEPEST * apart).min(axis=1)
        # The kinks that this leaves are blurred over a quarter of the largest radius.
        blur = np.clip(0.25 * radii.max() / self.spacing, 0.1, _PLACES / 8)
        smooth = scipy.ndimage.gaussian_filter1d(radii, blur, mode="wrap" if self.closed else "nearest")
        return np.asarray(np.minimum(radii, smooth))


def meeting_parts(mesh: Mesh) -> set[tuple[int, int]]:
    """Return the keys of every two parts that share an edge of a closed mesh, in both orders."""
    pairs = mesh.parts[half_edge_pairs(mesh.triangles) // 3]
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    return {(first, second) for first, second in np.vstack([pairs, pairs[:, ::-1]]).tolist()}


def seam_lines(mesh: Mesh, first: int, second: int, tolerance: float) -> list[SeamLine]:
    """Find where the parts with two keys meet at an angle on a mesh."""
    starts, stops = half_edges(mesh.triangles)
    on_first, on_second = _shared_edges(mesh, first, second)
    start_normals = mesh.normals.reshape(-1, 3)
    stop_normals = np.roll(mesh.normals, -1, axis=1).reshape(-1, 3)
    first_normals, second_normals = (unit(start_normals[each] + stop_normals[each]) for each in (on_first, on_second))
    angled = np.vecdot(first_normals, second_normals) < FLUSH
    on_first, on_second = on_first[angled], on_second[angled]
    if not len(on_second):
        return []

    normals = np.zeros((2, len(mesh.vertices), 3))
    for part_normals, own in zip(normals, (on_first, on_second), strict=True):
        part_normals[stops[own]] = stop_normals[own]
        part_normals[starts[own]] = start_normals[own]

    # A triangle lies on the left of its half-edges, so each line must run the way the second part's do.
    links = list(zip(starts[on_second].tolist(), stops[on_second].tolist(), strict=True))
    forwards, lines = set(links), []
    for chain in chains(links):
        run = chain if (chain[0], chain[1]) in forwards else chain[::-1]
        lines.append(SeamLine(mesh.vertices[run], normals[:, run], closed=run[0] == run[-1]))
    return [line for line in lines if line.length > _SHORTEST * tolerance]


def _shared_edges(mesh: Mesh, first: int, second: int) -> tuple[IntArray, IntArray]:
    """Return for each edge between two parts its half-edge on the first, and that on the second."""
    starts, stops = half_edges(mesh.triangles)
    of_first, of_second = (np.flatnonzero(np.repeat(mesh.parts == key, 3)) for key in (first, second))
    count = len(mesh.vertices)
    forwards = starts[of_second] * count + stops[of_second]
    backwards = stops[of_first] * count + starts[of_first]
    _, in_second, in_first = np.intersect1d(forwards, backwards, return_indices=True)
    return of_first[in_first], of_second[in_second]
