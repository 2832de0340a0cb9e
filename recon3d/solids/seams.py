"""Rounding the seam between two solids, by filling in what a ball that rolls along it cannot reach.

The *bead* is a closed tube. Its top is the arc that the ball leaves at each station, and its underside lies just
within the two solids. A bead is added to an inside seam, and taken from the rim that a cut leaves.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.solids.crossings import crossings
from recon3d.solids.distances import DistanceField
from recon3d.solids.mesh import BLENDED, Mesh, closed_mesh
from recon3d.solids.rolling_ball import SMALLEST, Ball, Track, mitre
from recon3d.solids.seam_lines import FLUSH, SeamLine
from recon3d.solids.space import slerp
from recon3d.solids.triangles import tube_triangles

_ATTEMPTS = 9
_FURTHEST_REACH = 2.5  # radii from the seam: in a narrower crotch the ball shrinks, or it would fill it with a web
_GIVING_WAY = 0.45  # the share of its radius that a ball keeps where it was stuck
_GIVING_UP = 4 * SMALLEST  # of the radius: a limit this far below the least leaves a stretch round it sharp
_ARC_STEPS = (4, 40)  # the least and the most in each half of an arc
_MITRE = np.cos(np.radians(25))  # a touching point that leaps further has passed an inside corner
_SHARPEST_MITRE = np.cos(np.radians(125))
_MITRE_STEP = 0.3  # radii: in a corner the ball's centre all but stands still, and moves less than this
_LEAST_ADVANCE = 0.15  # of its chord's advance: how far an arc must lie ahead of the one before
_UNDERSIDE = np.array([0.0, 0.15, 0.45, 0.75, 1.0])  # shares of the way from an arc's end to the seam
_UNDERSIDE_DEPTH = 2.5  # tolerances below the surface
_BURYING_STEPS = 8
_BURYING_SLACK = 0.2  # of the wanted depth


@dataclass(frozen=True, eq=False)
class _Arcs:
    """The top of a bead, as n arcs of k points that each lead from the first surface to the second."""

    points: FloatArray
    """(n, k, 3)"""
    normals: FloatArray
    """(n, k, 3) towards the ball's centre."""
    corners: FloatArray
    """(n, 3) where the two surfaces would meet under each arc if they were flat."""
    along: FloatArray
    """(n,) the place on the seam that each belongs to."""


def beads(ball: Ball, line: SeamLine, keys: tuple[int, int]) -> tuple[list[Mesh], float]:
    """Return a closed bead for each stretch of a seam that can be rounded, and the median radius along it.

    Each of the two parts, whose `keys` are given, gets the half of a bead that lies on it. Wherever the ball gets
    stuck or its bead would fold over, it is made smaller there and rolled again.
    """
    _, first, second = line.at(line.places)
    cosines = np.vecdot(first, second).clip(-0.999, 0.999)
    reaches = np.sqrt((1 - cosines) / (1 + cosines))  # in radii, from the seam to where the ball touches
    limits = ball.radius * np.minimum(_FURTHEST_REACH / reaches, 1.0)
    for _ in range(_ATTEMPTS):
        radii = line.eased(limits)
        track, troubles = ball.roll(line, radii)
        made = []
        if not troubles:
            for stretch, closed in track.stretches(closed=line.closed):
                bead, folds = _bead(ball, stretch, line, keys, closed=closed)
                made.append(bead)
                troubles += folds
        if not troubles:
            return made, max(float(np.median(radii)), 0.0)
        places = np.rint(np.array(troubles) % line.length / line.spacing).astype(np.intp)
        smaller = _GIVING_WAY * radii[places]
        limits[places] = np.where(smaller > SMALLEST * ball.radius, smaller, smaller - _GIVING_UP * ball.radius)
    return [], 0.0


def _bead(ball: Ball, track: Track, line: SeamLine, keys: tuple[int, int], *, closed: bool) -> tuple[Mesh, list[float]]:
    """Return the tube along some stations, and the places on the seam at which it visibly folds over."""
    first, second = ball.feet(track.centres)
    half_steps = int(np.clip(np.ceil(np.pi / 4 * np.sqrt(ball.radius / (2 * ball.tolerance))), *_ARC_STEPS))
    shares = np.linspace(0.0, 1.0, 2 * half_steps + 1)
    spokes = slerp(first.directions, second.directions, shares)  # (n, k, 3) from the arcs to the centres
    lengths = np.linspace(first.heights, second.heights, len(shares), axis=1)[..., None]
    onwards = ball.side * unit(np.cross(first.directions, second.directions))
    arcs = _Arcs(
        points=_unfolded(track.centres[:, None] - lengths * spokes, onwards, closed=closed),
        normals=slerp(first.smooth_directions, second.smooth_directions, shares),
        corners=track.centres - track.radii[:, None] * mitre(first.directions, second.directions),
        along=track.along,
    )
    leaps = _leaps(track, spokes, closed=closed)
    arcs = _with_mitres(arcs, track, spokes, leaps)

    rings = _rings(ball, arcs, line)
    if not closed:  # its ends are flat, so that they lie flush with a face that the seam runs out on
        for end in (0, -1):
            rings[end] -= np.vecdot(rings[end] - arcs.points[end, 0], onwards[end])[:, None] * onwards[end]
    below = len(_UNDERSIDE) - 1
    bead = _tube(rings, np.pad(arcs.normals, ((0, 0), (below, below), (0, 0)), "edge"), keys, closed=closed)

    folded_rings = _visible_folds(ball, bead) // rings.shape[1]
    return bead, [*arcs.along[folded_rings].tolist(), *track.along[leaps < _SHARPEST_MITRE].tolist()]


def _leaps(track: Track, spokes: FloatArray, *, closed: bool) -> FloatArray:
    """Return the cosine (n,) of the widest turn that any spoke makes from each station to the next."""
    cosines = np.vecdot(spokes, np.roll(spokes, -1, axis=0)).min(axis=1)
    cosines[track.idle | np.roll(track.idle, -1)] = 1.0
    if not closed:
        cosines[-1] = 1.0
    return np.asarray(cosines)


def _with_mitres(arcs: _Arcs, track: Track, spokes: FloatArray, leaps: FloatArray) -> _Arcs:
    """Add an arc wherever a touching point leaps across an inside corner, so that the bead fills that corner."""
    steps = norms(np.roll(track.centres, -1, axis=0) - track.centres)
    before = np.flatnonzero((leaps < _MITRE) & (steps < _MITRE_STEP * track.radii))
    after = (before + 1) % len(track)
    centres = (track.centres[before] + track.centres[after]) / 2
    points = centres[:, None] - track.radii[before, None, None] * mitre(spokes[before], spokes[after])
    return _Arcs(
        points=np.insert(arcs.points, before + 1, points, axis=0),
        normals=np.insert(arcs.normals, before + 1, unit(arcs.normals[before] + arcs.normals[after]), axis=0),
        corners=np.insert(arcs.corners, before + 1, points[:, 0] + points[:, -1] - centres, axis=0),
        along=np.insert(arcs.along, before + 1, arcs.along[before]),
    )


def _unfolded(arcs: FloatArray, onwards: FloatArray, *, closed: bool) -> FloatArray:
    """Flatten arcs (n, k, 3) towards their chords as far as is needed for each to lie ahead of the one before.

    A ball that swings round two edges at once would else cut back into its own track.
    """
    chords = np.linspace(arcs[:, 0], arcs[:, -1], arcs.shape[1], axis=1)
    ahead = (onwards + np.roll(onwards, -1, axis=0))[:, None]
    arc_advances = np.vecdot(np.roll(arcs, -1, axis=0) - arcs, ahead)[:, 1:-1]
    chord_advances = np.vecdot(np.roll(chords, -1, axis=0) - chords, ahead)[:, 1:-1]

    least = _LEAST_ADVANCE * chord_advances
    lagging = (chord_advances > 0) & (arc_advances < least)
    to_catch_up = (least - arc_advances) / np.maximum(chord_advances - arc_advances, 1e-300)
    flattening = np.where(lagging, to_catch_up, 0.0).max(axis=1)  # (n,) from 0 for the arc to 1 for its chord
    if not closed:
        flattening[-1] = 0.0

    # The flattening is widened and then blurred, so that it fades in over the neighbouring arcs.
    mode: Literal["wrap", "nearest"] = "wrap" if closed else "nearest"
    flattening = scipy.ndimage.uniform_filter1d(scipy.ndimage.maximum_filter1d(flattening, 7, mode=mode), 5, mode=mode)
    return np.asarray(arcs + flattening[:, None, None] * (chords - arcs))


def _rings(ball: Ball, arcs: _Arcs, line: SeamLine) -> FloatArray:
    """Return the bead's sections (n, j, 3): from the seam under the first surface, over the arc, and back."""
    roots = line.nearest(arcs.corners)
    depths = _sinking(ball, arcs)
    undersides = []
    for field, end in zip(ball.fields, (0, -1), strict=True):
        borders = arcs.points[:, end]
        points = borders[:, None] + _UNDERSIDE[:, None] * (roots - borders)[:, None]
        wanted = np.full(points.shape[:2], _UNDERSIDE_DEPTH * ball.tolerance)
        wanted[:, 0] = depths[:, end]
        undersides.append(_buried(field, points.reshape(-1, 3), wanted.ravel()).reshape(points.shape))
    under_first, under_second = undersides
    top = arcs.points - depths[..., None] * arcs.normals
    return np.concatenate([under_first[:, ::-1], top[:, 1:-1], under_second], axis=1)


def _sinking(ball: Ball, arcs: _Arcs) -> FloatArray:
    """Return how far (n, k) the arcs' points go down, so that the bead's borders are buried and leave no step."""
    depths = np.zeros(arcs.points.shape[:2])
    hair = min(ball.tolerance / 4, 0.01 * ball.radius)
    for field, end in zip(ball.fields, (0, -1), strict=True):
        # Between two arcs the border is a chord, whose middle stands clear of a hollow surface.
        border = arcs.points[:, end]
        clearances = field.feet((border + np.roll(border, -1, axis=0)) / 2).heights
        depths[:, end] = hair + 2 * np.maximum(clearances, np.roll(clearances, 1)).clip(0.0, ball.tolerance)
    # A shallow arc would lie in the surface all the way, so it goes down as a whole.
    shallow = np.interp(np.vecdot(arcs.normals[:, 0], arcs.normals[:, -1]), (_MITRE, FLUSH), (0.0, 1.0))
    return np.asarray(np.maximum(depths, (shallow * depths.max(axis=1))[:, None]))


def _buried(field: DistanceField, points: FloatArray, depths: FloatArray) -> FloatArray:
    """Move points down until each is so far under a surface. Beside an edge that takes a step from each face."""
    points, moving = points.copy(), np.arange(len(points))
    for _ in range(_BURYING_STEPS):
        feet = field.feet(points[moving])
        excess = feet.heights + depths[moving]
        too_high = excess > _BURYING_SLACK * depths[moving]
        moving = moving[too_high]
        if not len(moving):
            break
        points[moving] -= (excess[:, None] * feet.directions)[too_high]
    return points


def _tube(rings: FloatArray, normals: FloatArray, keys: tuple[int, int], *, closed: bool) -> Mesh:
    """Return the closed mesh through rings (n, j, 3). The first half of each ring belongs to the first part."""
    count, around = rings.shape[:2]
    triangles = tube_triangles(np.arange(count * around).reshape(count, around), closed=closed)
    tube = closed_mesh(rings.reshape(-1, 3), triangles, normals.reshape(-1, 3), BLENDED, keys[0])
    if not closed:
        in_cap = around - 2
        for cap in (slice(-2 * in_cap, -in_cap), slice(-in_cap, None)):
            tube.normals[cap] = unit(tube.areas[cap].sum(axis=0))
    in_first_half = (tube.triangles % around).max(axis=1) <= around // 2
    return replace(tube, given_parts=np.where(in_first_half, *keys))


def _visible_folds(ball: Ball, bead: Mesh) -> IntArray:
    """Return the vertex nearest to each point at which a bead passes through itself above both surfaces."""
    tangles = crossings(bead.vertices, bead.triangles)
    first, second = ball.feet(tangles)
    visible = tangles[np.minimum(first.heights, second.heights) > 0]
    if not len(visible):
        return np.zeros(0, np.intp)
    return np.asarray(scipy.spatial.KDTree(bead.vertices).query(visible)[1])
