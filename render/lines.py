"""The lines that a drawing of a mesh has: its creases, its contours, and the lines in which planes cut it.

A crease is where the surface folds. A contour is where a smooth surface turns away from the eye.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import Mesh
from render.chaining import chained
from render.mesh_polylines import CHORD, Lines

_CREASE = np.cos(np.radians(24))  # faces that meet at less run smoothly into one another
_CORNER = np.cos(np.radians(40))  # a hand lifts the pen where a crease turns by more
_GRAZING = 0.01  # a contour lies this little towards the eye, so that a face seen exactly edge on has none
_SAME_NORMAL = 1e-6  # a triangle whose corners' normals differ by less is part of a plane
# Fractions of the mesh's size.
_SHORTEST = 0.012  # a shorter line is not drawn
_TINY_STEP = 0.1 * CHORD  # such a step makes no corner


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
    found = _contour_isolines(mesh, camera)
    return _cut_up(found.lines, found.leaps)


def convex_contours(mesh: Mesh, camera: Camera) -> Lines:
    """Find the stretches of the `contours` at which the surface bulges towards the eye, since no others can be seen.

    Where an outline ends on a smooth surface, its contour turns back on the paper in a cusp and goes on just behind
    the surface. That is too little behind it to count as hidden, so it would be drawn as a barb on the line's end.
    Likewise, the loop round a slight bump would be drawn as a speck, and its convex half is seldom long enough to keep.
    """
    lines, leaps, is_positive_on_left = _contour_isolines(mesh, camera)
    starts, stops = lines.ends[:, 0], lines.ends[:, 1]
    leftwards = np.cross(lines.normals[:, 0, 0], stops - starts)
    # On a bulge, the side of the contour that faces the eye is also the nearer one.
    is_convex = (np.vecdot(leftwards, camera.sight(starts)) > 0) == is_positive_on_left
    # On a rough mesh, a contour may step back a little without having a cusp.
    is_convex |= _are_slight_runs(~is_convex, norms(stops - starts), CHORD * lines.size)
    firsts = lines.firsts | leaps | ~np.roll(is_convex, 1)
    kept = Lines(mesh, lines.ends[is_convex], lines.normals[is_convex], lines.triangles[is_convex], firsts[is_convex])
    return _cut_up(kept, kept.firsts)


def curved_triangles(mesh: Mesh) -> IntArray:
    """List the triangles that are not part of a plane, and so can have a contour."""
    return _curved_surface(mesh).triangles


def slices(mesh: Mesh, part: int, axis: int, level: float) -> Lines:
    """Find where the plane at which one coordinate has some level cuts what shows of one part."""
    rows, corners, _ = mesh.split
    triangles = np.flatnonzero(mesh.parts == part)
    found = _isolines(mesh, rows[:, axis] - level, triangles, corners[triangles].T)
    return _cut_up(found.lines, found.leaps)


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


class _Isolines(NamedTuple):
    """Lines along which some value is zero, before they are cut up, with two flags for each of their steps."""

    lines: Lines
    leaps: BoolArray
    """Whether it begins away from the end of the step before."""
    is_positive_on_left: BoolArray


def _contour_isolines(mesh: Mesh, camera: Camera) -> _Isolines:
    """Find the isolines that part the surface which faces the eye, where the value is positive, from the rest."""
    curved = _curved_surface(mesh)
    facing = np.vecdot(mesh.blended_normals, camera.sight(curved.points))
    return _isolines(mesh, facing - _GRAZING, curved.triangles, curved.corners)


def _isolines(mesh: Mesh, values: FloatArray, triangles: IntArray, corners: IntArray) -> _Isolines:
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
    leaps = norms(ends[:, 0] - np.roll(ends[:, 1], 1, axis=0)) > CHORD * whole.size
    # Corners go round anticlockwise, so a step that enters a triangle has the tail of that side on its left.
    return _Isolines(whole, leaps, values[tails[:, 0]] > 0)


def _are_slight_runs(flags: BoolArray, lengths: FloatArray, least: float) -> BoolArray:
    """Of some flagged steps, pick those in runs whose lengths add up to less than `least`."""
    run_numbers = np.cumsum(~flags)
    return np.asarray(flags & (np.bincount(run_numbers, flags * lengths)[run_numbers] < least))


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
