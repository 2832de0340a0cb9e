"""The layouts that the ink supports best, among all ways of choosing seven of the proposed corners.

A layout's score is a sum over its edges and faces. Given the near corner and its three neighbours, each face's
fourth corner can therefore be chosen on its own, which makes the search a few array operations.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, perpendicular, unit
from recon3d.proposals.box.box_layout import EDGES, WAVES, Layout
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.field import headings

# Lengths are on the unit sheet.
_STATIONS = (np.arange(14) + 0.5) / 14  # fractions of an edge, at which its support is looked up
_BULGES = np.array([0.015, 0.03, 0.05, 0.072, 0.097, 0.125])  # that are tried to either side of a chord
_SKEWS = (-0.5, -0.25, 0.25, 0.5)  # second waves that are then tried, as shares of the bulge
_CHORD_PER_BULGE = 4.5  # an edge is at least so many times as long as its bulge
_SHORTEST_EDGE = 0.018
_SLIVER = (0.02, 0.045), (1.5, 0.0)  # by the gap between two opposite edges, the share of one's worth that is taken off
_LEAST_ANGLE = 0.05  # radians, at a corner of a face
_INK_CELL = 0.03  # ink is gathered into cells of this size, to measure how much lies outside an edge
_NEAR_CORNERS, _NEIGHBOURS = 36, 9  # so many corners are tried as the near one, and as each of its three neighbours
_SHORTLIST = 400  # choices of corners for each layout that is asked for, since most are nearly the same
_DISTINCT = (0.035, 0.09)  # by how much one corner must differ, from the first layouts to the last

_BARE = 0.4  # support below this counts against an edge
_EDGE_WORTH = 0.3  # added to an edge's length, so that short edges need ink too
_BULGE_COST = 0.5
OUTSIDE_MARGIN = 0.03
_OUTSIDE_COST, _MOST_OUTSIDE = 0.9, 0.5
SPLAY_COST = 0.9
_IMPOSSIBLE = -100.0


def edge_worth(support: FloatArray, lengths: FloatArray, bulges: FloatArray) -> FloatArray:
    """What an edge with this mean support adds to a layout's score."""
    return (lengths + _EDGE_WORTH) * (support - _BARE - _BULGE_COST * np.abs(bulges) / lengths)


def outside_cost(ink: FloatArray) -> FloatArray:
    """What this much ink outside takes from a layout's score.

    It levels off: a cast shadow or a handle must not pull the box off its own edges.
    """
    return _OUTSIDE_COST * _MOST_OUTSIDE * np.log1p(ink / _MOST_OUTSIDE)


@dataclass(frozen=True, eq=False)
class _Pairs:
    """Arrays (n, n) that describe the best edge from each proposed corner to each other one."""

    angles: FloatArray
    lengths: FloatArray
    directions: FloatArray
    middles: FloatArray
    """(n, n, 2) of the curves."""
    bends: FloatArray
    """(n, n, 2) the first two waves."""
    worth: FloatArray
    outline_worth: FloatArray
    """Less the ink left outside, if the edge is part of an outline that runs clockwise on the paper."""


def search_layouts(evidence: Evidence, corners: FloatArray, count: int) -> list[Layout]:
    """Up to `count` distinct layouts, best first."""
    if len(corners) < 7:
        return []
    pairs = _pairs(evidence, corners)
    choices = _best_choices(pairs, _SHORTLIST * count)
    layouts: list[Layout] = []
    novelty = np.full(len(choices), np.inf)
    while len(choices) and len(layouts) < count:
        best = choices[0]
        start, end = best[EDGES].T
        layouts.append(Layout(corners[best], _with_all_waves(pairs.bends[start, end])))
        novelty = np.minimum(novelty, pairs.lengths[choices, best].max(axis=1))  # from the nearest layout so far
        new = novelty > np.interp(len(layouts), (1, count), _DISTINCT)
        choices, novelty = choices[new], novelty[new]
    return layouts


def _best_choices(pairs: _Pairs, count: int) -> IntArray:
    """Return up to so many rows of seven corners' indices, in the order of a layout, the best first."""
    heading = np.degrees(pairs.angles) % 360  # y is down: 90 points to the foot
    left, to_left = _neighbours(pairs, (heading > 150) & (heading < 265))
    right, to_right = _neighbours(pairs, (heading > 275) | (heading < 30))
    foot, to_foot = _neighbours(pairs, np.abs(heading - 90) < 50)
    near = np.argsort(-(to_left + to_right + to_foot)[:, 0], kind="stable")[:_NEAR_CORNERS]
    left, right, foot = left[near], right[near], foot[near]

    # Each face is worth its two outer edges, and the one inner edge with which it begins.
    far, top_face = _close_face(pairs, near, left, right)
    right_foot, right_face = _close_face(pairs, near, right, foot)
    left_foot, left_face = _close_face(pairs, near, foot, left)
    top_face += to_left[near, :, None, None]
    right_face += to_right[near, :, None, None]
    left_face += to_foot[near, :, None, None]

    # The axes, and the indices along them below, are: the near corner n; its left, right and foot neighbours i, j
    # and k; and the choices a, b and c of the fourth corner for the top, the right and the left face.
    scores = (
        top_face[:, :, :, None, :, None, None]
        + right_face[:, None, :, :, None, :, None]
        + left_face.transpose(0, 2, 1, 3)[:, :, None, :, None, None, :]
    )
    flat, count = scores.ravel(), min(count, scores.size - 1)
    best = np.argpartition(-flat, count)[:count]
    best = best[np.argsort(-flat[best], kind="stable")]
    n, i, j, k, a, b, c = np.unravel_index(best[flat[best] > _IMPOSSIBLE / 2], scores.shape)
    return np.column_stack(
        [near[n], left[n, i], right[n, j], far[n, i, j, a], foot[n, k], left_foot[n, k, i, c], right_foot[n, j, k, b]]
    )


def _with_all_waves(bends: FloatArray) -> FloatArray:
    """Pad the first two waves (9, 2) of a layout's edges with zeros for the others."""
    return np.pad(bends, ((0, 0), (0, len(WAVES) - 2)))


def layout_through(evidence: Evidence, corners: FloatArray) -> Layout:
    """The layout on these seven corners whose edges follow the ink best."""
    starts, ends = corners[EDGES.T]
    bends, worth = _best_curves(evidence, starts, ends - starts)
    return Layout(corners, _with_all_waves(bends * (worth > 0)[:, None]))


def _pairs(evidence: Evidence, corners: FloatArray) -> _Pairs:
    """Find the best edge between every two of some corners (n, 2)."""
    chords = corners[None] - corners[:, None]
    angles = headings(chords)
    lengths = np.maximum(np.hypot(chords[..., 0], chords[..., 1]), 1e-9)
    i, j = np.nonzero(np.triu(lengths > _SHORTEST_EDGE))
    bends, worth = np.zeros((*lengths.shape, 2)), np.full(lengths.shape, _IMPOSSIBLE)
    bends[i, j], worth[i, j] = _best_curves(evidence, corners[i], chords[i, j])
    bends[j, i], worth[j, i] = bends[i, j] * [-1, 1], worth[i, j]  # the same curve from its other end

    # A box's outline is convex or nearly, so the ink outside it is the ink beyond each of its edges.
    # Cells are told apart as complex numbers x + iy, which sort much faster than rows.
    cells, cell = np.unique(np.round(evidence.ink.points / _INK_CELL) @ [1, 1j], return_inverse=True)
    mass = np.bincount(cell, evidence.weights).astype(np.float32)
    outward = -perpendicular(unit(chords))
    limit = (outward * corners[:, None]).sum(axis=2) + np.maximum(-bends[..., 0], 0) + OUTSIDE_MARGIN
    places = _INK_CELL * np.array([cells.real, cells.imag])
    outside = np.array([(normals @ places > row[:, None]) @ mass for normals, row in zip(outward, limit, strict=True)])
    middles = corners[:, None] + chords / 2 - outward * bends[..., :1]
    return _Pairs(angles, lengths, unit(chords), middles, bends, worth, worth - outside_cost(outside))


def _best_curves(evidence: Evidence, starts: FloatArray, chords: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For each chord, the two waves that follow the ink best, and that edge's worth."""
    lengths, angles = np.hypot(*chords.T), headings(chords)
    normals = perpendicular(unit(chords))
    x, y = (starts[:, axis, None] + chords[:, axis, None] * _STATIONS for axis in (0, 1))
    phase = np.pi * WAVES[:2, None] * _STATIONS
    best, worth = np.zeros((len(chords), 2)), np.full(len(chords), -np.inf)

    def attempt(rows: IntArray, bends: FloatArray) -> None:
        offsets, slopes = bends @ np.sin(phase), bends @ (np.pi * WAVES[:2, None] * np.cos(phase))
        support = evidence.support(
            x[rows] + offsets * normals[rows, :1],
            y[rows] + offsets * normals[rows, 1:],
            angles[rows, None] + slopes / lengths[rows, None],
        )
        value = edge_worth(support.mean(axis=1), lengths[rows], np.abs(bends).sum(axis=1))
        better = value > worth[rows]
        best[rows[better]], worth[rows[better]] = bends[better], value[better]

    for bulge in (0.0, *_BULGES, *-_BULGES):
        # A curve needs ink at its middle, and most chords have none there.
        middles = starts + chords / 2 + bulge * normals
        inked = evidence.support(middles[:, 0], middles[:, 1], angles) > _BARE / 2
        rows = np.flatnonzero((inked & (lengths > _CHORD_PER_BULGE * abs(bulge))) | (bulge == 0))
        attempt(rows, np.tile([bulge, 0.0], (len(rows), 1)))
    rows = np.flatnonzero((best[:, 0] != 0) & (worth > 0))
    bulges = best[rows, :1]
    for skew in _SKEWS:
        attempt(rows, bulges * [1.0, skew])
    return best, worth


def _neighbours(pairs: _Pairs, allowed: BoolArray) -> tuple[IntArray, FloatArray]:
    """Each corner's best few neighbours among those allowed, and what the edges to them are worth."""
    worth = np.where(allowed, pairs.worth, _IMPOSSIBLE)
    best = np.argsort(-worth, axis=1, kind="stable")[:, :_NEIGHBOURS]
    return best, np.take_along_axis(worth, best, axis=1)


def _close_face(pairs: _Pairs, near: IntArray, first: IntArray, second: IntArray) -> tuple[IntArray, FloatArray]:
    """Choose the two best fourth corners for the faces that run clockwise: near, first, fourth, second.

    `near` is (n,), and `first` and `second` (n, m) are neighbours of each. Returns the fourth corners (n, m, m, 2), and
    what the two edges to each are worth.
    """
    to_first, to_second = pairs.angles[near[:, None], first], pairs.angles[near[:, None], second]
    # Each of the two new edges should run like the edge opposite, and leave the face convex. The arrays below have
    # the axes (near, first, second, fourth), and are large enough to be worth single precision.
    opening = _turn(to_first[:, :, None], to_second[:, None])
    angles, outline = pairs.angles.astype(np.float32), pairs.outline_worth.astype(np.float32)
    splay_first = _turn(to_second.astype(np.float32)[:, None, :, None], angles[first][:, :, None])
    splay_second = _turn(to_first.astype(np.float32)[:, :, None, None], angles[second][:, None])
    wide = opening.astype(np.float32)[..., None]
    at_first, at_second = wide + splay_first, wide - splay_second
    at_fourth = at_first - splay_second
    convex = np.minimum(np.minimum(at_first, at_second), np.minimum(at_fourth, wide / 2)) > _LEAST_ANGLE
    convex &= np.maximum(np.maximum(at_first, at_second), at_fourth) < np.pi
    worth = outline[first][:, :, None] + outline.T[second][:, None] - SPLAY_COST * (splay_first**2 + splay_second**2)
    worth[~convex] = _IMPOSSIBLE
    winner = worth.argmax(axis=3, keepdims=True)
    runner_up = np.where(np.arange(len(angles)) == winner, -np.inf, worth).argmax(axis=3, keepdims=True)
    best = np.concatenate([winner, runner_up], axis=3)
    worth = np.take_along_axis(worth, best, axis=3).astype(float)

    # In a sliver of a face, two opposite edges would lie on the same ink, which is worth only one of them.
    # Its corners are a, b, c and d in order, and each edge from p to q lies opposite that from r to s.
    a, b, c, d = np.broadcast_arrays(near[:, None, None, None], first[:, :, None, None], best, second[:, None, :, None])
    for (p, q), (r, s) in (((a, b), (d, c)), ((a, d), (b, c))):
        apart = np.abs(cross(pairs.directions[p, q], pairs.middles[r, s] - pairs.middles[p, q]))
        worth -= np.interp(apart, *_SLIVER) * np.maximum(pairs.worth[p, q], 0.0)
    return best, worth


def _turn(start: NDArray[np.floating], end: NDArray[np.floating]) -> NDArray[np.floating]:
    """Return the radians from one heading to another, the short way round."""
    turn = end - start
    return np.asarray(turn - 2 * np.pi * np.rint(turn / (2 * np.pi)))
