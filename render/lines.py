"""The lines that a drawing of a mesh has: its creases, its contours, and the lines in which planes cut it.

A crease is where the surface folds. A contour is where a smooth surface turns away from the eye. Left and right are
as seen from outside the solid, looking along the line.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, subdivision, unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import Mesh
from render.chaining import chained

_CREASE = np.cos(np.radians(24))  # faces that meet at less run smoothly into one another
_CORNER = np.cos(np.radians(40))  # a hand lifts the pen where a crease turns by more
_GRAZING = 0.01  # a contour lies this little towards the eye, so that a face seen exactly edge on has none
_SAME_NORMAL = 1e-6  # a triangle whose corners' normals differ by less is part of a plane
# Fractions of the mesh's size.
STEP = 0.008
"""Between the points at which ink is laid along a line."""
_SHORTEST = 0.012  # a shorter line is not drawn
_CHORD = 0.002  # a direction is taken over this much either way, since booleans leave tiny steps that point anywhere
_TINY_STEP = 0.1 * _CHORD  # such a step makes no corner


@dataclass(frozen=True, eq=False)
class Stations:
    """The geometry at n places on lines."""

    points: FloatArray
    """(n, 3) in millimetres."""
    tangents: FloatArray
    """(n, 3) unit vectors along the line."""
    normals: FloatArray
    """(n, 2, 3) of the surface to the left and to the right."""
    triangles: IntArray
    """(n, 2) the mesh's triangle on each of those sides."""


@dataclass(frozen=True, eq=False)
class Lines:
    """k polylines on a mesh, kept as one run of m steps. A place is a line's number and millimetres along it."""

    mesh: Mesh
    ends: FloatArray
    """(m, 2, 3) where each step starts and stops."""
    normals: FloatArray
    """(m, 2, 2, 3) at each of those ends, on the left and on the right."""
    triangles: IntArray
    """(m, 2) on the left and on the right."""
    firsts: BoolArray
    """(m,) whether each step begins a line."""

    @cached_property
    def size(self) -> float:
        """The longest side of the mesh, in millimetres."""
        return _longest_side(self.mesh)

    @property
    def count(self) -> int:
        """How many lines there are."""
        return len(self._bounds) - 1

    @cached_property
    def lengths(self) -> FloatArray:
        """(k,) the length of each line, in millimetres."""
        return np.diff(self._travelled[self._bounds])

    @cached_property
    def closed(self) -> BoolArray:
        """(k,) whether each line comes back to where it began."""
        starts, stops = self.ends[self._bounds[:-1], 0], self.ends[self._bounds[1:] - 1, 1]
        return norms(starts - stops) < _CHORD * self.size

    @cached_property
    def parts(self) -> IntArray:
        """(k, 2) the keys of the parts to the left and to the right of each line. They differ along a seam."""
        return np.asarray(self.mesh.parts[self.triangles[self.firsts]])

    @property
    def faces(self) -> IntArray:
        """(k, 2) the numbers of the faces to the left and to the right, where each line begins."""
        return np.asarray(self.mesh.faces[self.triangles[self.firsts]])

    def are_edges_of(self, keys: Collection[int]) -> BoolArray:
        """Flag the lines between two faces that one of these parts has by its form, not by a rounding or a hollow."""
        left, right = self.parts.T
        return np.asarray((left == right) & np.isin(left, list(keys)) & (self.faces >= 0).all(axis=1))

    def spaced(self) -> tuple[IntArray, FloatArray]:
        """Return even places from end to end of every line, at most `STEP` apart: their lines, and how far along."""
        gaps = np.ceil(self.lengths / (STEP * self.size)).clip(min=1)
        # `subdivision` gives where each piece begins, so one piece more, beyond the end, gives the end too.
        lines, shares = subdivision(gaps + 1)
        extended_lengths = (gaps + 1) / gaps * self.lengths
        return lines, shares * extended_lengths[lines]

    def at(self, lines: IntArray, along: FloatArray) -> Stations:
        """Find the geometry at some places. A place beyond an end of its line is taken to be that end."""
        # The three rows are each place itself, and the places just behind and just ahead that give its tangent.
        offsets = _CHORD * self.size * np.array([[0.0], [-1.0], [1.0]])
        steps, shares = self._locate(lines, along.clip(0, self.lengths[lines]) + offsets)
        starts, stops = self.ends[steps, 0], self.ends[steps, 1]
        points, behind, ahead = starts + shares[..., None] * (stops - starts)

        step, share = steps[0], shares[0]
        at_start, at_stop = self.normals[step].swapaxes(0, 1)
        normals = unit(at_start + share[:, None, None] * (at_stop - at_start))
        return Stations(points, unit(ahead - behind), normals, self.triangles[step])

    def on_line(self, line: int, along: FloatArray) -> Stations:
        """Find the geometry at some millimetres along one line."""
        return self.at(np.full(len(along), line), along)

    def only(self, wanted: BoolArray) -> "Lines":
        """Return the lines whose flag (k,) is set. They are numbered anew."""
        steps = np.repeat(wanted, np.diff(self._bounds))
        return Lines(self.mesh, self.ends[steps], self.normals[steps], self.triangles[steps], self.firsts[steps])

    def _locate(self, lines: IntArray, along: FloatArray) -> tuple[IntArray, FloatArray]:
        """Return the step that each place is on, and the share of that step which lies before the place."""
        first_steps, last_steps = self._bounds[lines], self._bounds[lines + 1] - 1
        travelled = self._travelled[first_steps] + along
        steps = (np.searchsorted(self._travelled, travelled) - 1).clip(first_steps, last_steps)
        before, after = self._travelled[steps], self._travelled[steps + 1]
        step_lengths = np.maximum(after - before, np.finfo(float).eps * self.size)
        return steps, ((travelled - before) / step_lengths).clip(0, 1)

    @cached_property
    def _bounds(self) -> IntArray:
        """(k + 1,) the first step of each line, and then the number of steps."""
        return np.append(np.flatnonzero(self.firsts), len(self.firsts))

    @cached_property
    def _travelled(self) -> FloatArray:
        """(m + 1,) the millimetres before each step, with all the lines laid end to end, and then the total."""
        return np.append(0.0, np.cumsum(norms(self.ends[:, 1] - self.ends[:, 0])))


@lru_cache(maxsize=3)
def creases(mesh: Mesh) -> Lines:
    """Find where a closed surface folds, within one part or where two meet. A line ends at a fork or a corner."""
    # Corner c of triangle t has the number 3 t + c, and so has the half-edge that leaves it.
    origins, normals = mesh.triangles.ravel(), mesh.normals.reshape(-1, 3)
    folds = _folded_half_edges(mesh)
    chains = chained(origins[folds])
    half_edges = chains.arranged(folds)

    # The half-edge of the triangle on the left runs along the line, and that of the one on the right against it.
    left, right = half_edges.T
    corners_at_start = np.column_stack([left, _next_corners(right)])
    corners_at_stop = np.column_stack([_next_corners(left), right])
    corners = np.stack([corners_at_start, corners_at_stop], axis=1)
    whole = Lines(mesh, mesh.vertices[origins[half_edges]], normals[corners], half_edges // 3, chains.firsts)
    return _cut_up(whole, _sharp_turns(whole))


def contours(mesh: Mesh, camera: Camera) -> Lines:
    """Find where a curved surface turns away from the eye."""
    curved = _curved_surface(mesh)
    facing = np.vecdot(mesh.blended_normals, camera.sight(curved.points))
    return _isolines(mesh, facing - _GRAZING, curved.triangles, curved.corners)


def curved_triangles(mesh: Mesh) -> IntArray:
    """List the triangles that are not part of a plane, and so can have a contour."""
    return _curved_surface(mesh).triangles


def slices(mesh: Mesh, part: int, axis: int, level: float) -> Lines:
    """Find where the plane at which one coordinate has some level cuts what shows of one part."""
    rows, corners, _ = mesh.split
    triangles = np.flatnonzero(mesh.parts == part)
    return _isolines(mesh, rows[:, axis] - level, triangles, corners[triangles].T)


class _CurvedSurface(NamedTuple):
    """What the search for contours reads for every view, laid out to be read quickly."""

    points: FloatArray
    """(r, 3) of all the rows of `mesh.split`."""
    triangles: IntArray
    """(n,) those that are not part of a plane."""
    corners: IntArray
    """(3, n) the rows at their corners."""


@lru_cache(maxsize=3)
def _curved_surface(mesh: Mesh) -> _CurvedSurface:
    rows, corners, _ = mesh.split
    normals = np.take(mesh.blended_normals.T, corners.T, axis=1)  # (3 axes, 3 corners, triangles)
    curved = np.flatnonzero(np.ptp(normals, axis=1).max(axis=0) > _SAME_NORMAL)
    return _CurvedSurface(rows[:, :3].copy(), curved, corners[curved].T.copy())


@lru_cache(maxsize=3)
def _longest_side(mesh: Mesh) -> float:
    return float(np.ptp(mesh.vertices, axis=0).max())


def _edge_numbers(starts: IntArray, stops: IntArray, vertex_count: int) -> IntArray:
    """Give the edges between pairs of vertices numbers that are the same in both directions."""
    return np.asarray(np.minimum(starts, stops) * vertex_count + np.maximum(starts, stops))


def _next_corners(corners: IntArray) -> IntArray:
    """Return the corner that follows each one round its triangle."""
    return corners - corners % 3 + (corners + 1) % 3


def _folded_half_edges(mesh: Mesh) -> IntArray:
    """Return the two half-edges (n, 2) of each edge across which the normal changes sharply."""
    edges = _edge_numbers(mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel(), len(mesh.vertices))
    pairs = np.argsort(edges).reshape(-1, 2)  # a closed mesh has every edge twice
    # The sum of the normals at a half-edge's two ends points as the normal at its middle does.
    middle_normals = (mesh.normals + np.roll(mesh.normals, -1, axis=1)).reshape(-1, 3)
    one, other = np.take(middle_normals, pairs.T, axis=0)
    lengths = np.sqrt(_dot(one, one) * _dot(other, other))
    return np.asarray(pairs[_dot(one, other) <= _CREASE * lengths])


def _dot(a: FloatArray, b: FloatArray) -> FloatArray:
    """Multiply rows (n, 3) pair by pair. For so short rows this is quicker than `np.vecdot`."""
    return np.asarray(np.einsum("ij,ij->i", a, b))


def _isolines(mesh: Mesh, values: FloatArray, triangles: IntArray, corners: IntArray) -> Lines:
    """Find where values at the rows of `mesh.split` pass through zero, by marching triangles.

    Only some `triangles` (n,) are searched, whose `corners` (3, n) are such rows. A line crosses a triangle in one
    step, so both of its sides have the same normal and the same triangle.
    """
    rows, _, vertices = mesh.split
    is_above = np.take(values > 0, corners)
    crossed = np.flatnonzero((is_above[0] != is_above[1]) | (is_above[0] != is_above[2]))
    corners, is_above = corners[:, crossed].T, is_above[:, crossed].T

    # Exactly two sides of each such triangle are crossed. These (steps, 2) are the rows at the ends of those sides.
    is_side_crossed = is_above != np.roll(is_above, -1, axis=1)
    tails = corners[is_side_crossed].reshape(-1, 2)
    heads = np.roll(corners, -1, axis=1)[is_side_crossed].reshape(-1, 2)
    chains = chained(_edge_numbers(vertices[tails], vertices[heads], len(rows)))
    tails, heads = chains.arranged(tails), chains.arranged(heads)
    shares = (values[tails] / (values[tails] - values[heads]))[..., None]

    def at_crossings(vectors: FloatArray) -> FloatArray:
        return np.asarray(vectors[tails] + shares * (vectors[heads] - vectors[tails]))

    ends = at_crossings(rows[:, :3])
    normals = np.repeat(at_crossings(mesh.blended_normals)[:, :, None], 2, axis=2)
    sides = np.repeat(triangles[crossed[chains.links], None], 2, axis=1)
    whole = Lines(mesh, ends, normals, sides, chains.firsts)
    # Two faces may each have a contour that ends on the crease between them, at different places.
    leaps = norms(ends[:, 0] - np.roll(ends[:, 1], 1, axis=0)) > _CHORD * whole.size
    return _cut_up(whole, leaps)


def _sharp_turns(lines: Lines) -> BoolArray:
    """Flag the steps at whose start their line turns a corner."""
    steps = lines.ends[:, 1] - lines.ends[:, 0]
    long = np.flatnonzero(norms(steps) > _TINY_STEP * lines.size)
    directions, owners = unit(steps[long]), np.cumsum(lines.firsts)[long]
    sharp = np.zeros(len(steps), dtype=bool)
    sharp[long[1:]] = (np.vecdot(directions[1:], directions[:-1]) < _CORNER) & (owners[1:] == owners[:-1])
    return sharp


def _cut_up(lines: Lines, cuts: BoolArray) -> Lines:
    """Cut lines before the flagged steps and where they pass onto another part, and drop those too short to draw."""
    parts = lines.mesh.parts[lines.triangles]
    changes_part = (parts != np.roll(parts, 1, axis=0)).any(axis=1)
    pieces = replace(lines, firsts=lines.firsts | cuts | changes_part)
    return pieces.only(pieces.lengths > _SHORTEST * pieces.size)
