"""Settling a rough layout onto the ink, and measuring how well it lies there.

Each edge is fitted with free ends, and a corner is where its edges come closest to meeting. Edges that miss
one another, as they do in most sketches, therefore stay as straight as they were drawn.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, perpendicular, unit
from recon3d.proposals.box.box_layout import EDGES, WAVES, Layout, waves
from recon3d.proposals.box.layout_search import OUTSIDE_MARGIN, SPLAY_COST, edge_worth, outside_cost
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.field import headings

# Lengths are on the unit sheet.
_STATIONS = 20  # along each edge, at which its ink is gathered
_ALONG = (np.arange(_STATIONS) + 0.5) / _STATIONS
_DESIGN = np.column_stack([1 - _ALONG, _ALONG, waves(_ALONG)])  # from two end offsets and the waves to the stations
_TRACE = np.linspace(0.0, 1.0, 33)
_BANDS = (0.018, 0.014, 0.011, 0.009)  # how far from the edge ink counts, round by round
_CORRIDOR, _PAST_ENDS, _ROUGHLY_ALONG = 0.07, 0.1, 0.5  # an edge's candidate dashes: a distance, a share, a cosine
_ALIGNMENT = 0.22  # radians between a dash and the edge
_HALF_TRUSTED, _COVERED = 0.5, 0.15  # in firm strokes at a station
_SCATTER = 0.004  # of ink about the edge at one station
_END_FREEDOM = 0.02  # the standard deviation of an edge's miss of its corner
_BEND_FREEDOM = 0.04 / WAVES**2.5  # and of its waves, as shares of its length
_BARE_TRUST, _STAYING = 0.02, 0.01  # the pull on a corner of an edge without ink, and of its own place
_ON_EDGE = 0.025  # a dash that is nearer belongs to the edge
_DASH_REACH = 0.0125  # along an edge, to either side of a dash
_SHARED = 0.015  # two edges that are nearer lie on the same ink
_MISS_COST = 2.0  # for each length by which edges miss their corners
_ALONG_AN_EDGE = 3  # dashes: a line with fewer on an edge only crosses it


@dataclass(frozen=True, eq=False)
class Tracing:
    """A layout that follows the ink."""

    layout: Layout
    traces: FloatArray
    """(9, n, 2) where each edge's ink runs; unlike the layout's edges, these need not meet."""
    stiffness: FloatArray
    """(7, 2, 2) how firmly the ink holds each corner in each direction; about 1 where inked edges cross."""
    on_edge: BoolArray
    """For each dash, whether it belongs to an edge."""
    shares: FloatArray
    """For each feature line, how much of its ink does."""
    lines: tuple[tuple[int, ...], ...]
    """The feature lines along each edge."""
    coverage: FloatArray
    """(9,) how much of each edge has ink, from 0 to 1."""
    passes: FloatArray
    """(9,) about how many firm strokes run along each edge."""
    outside: float
    """The share of the drawing that lies outside the box."""
    wholeness: float
    """How much of the lines along the edges stays on them. In a scribble, they soon run off elsewhere."""
    sloppiness: float
    """How far the hand strays, from how edges waver and miss their corners."""
    score: float
    """What its edges are worth, less its faults, on the scale of `layout_search`."""


class _Settled(NamedTuple):
    """A layout after it has been drawn onto the ink, and what was measured in the last round of that."""

    layout: Layout
    ends: FloatArray
    """(9, 2) how far each edge's ink passes beside its two corners."""
    stiffness: FloatArray
    strokes: FloatArray
    """(9, stations) about how many firm strokes run there."""
    trust: FloatArray
    """(9, stations) from 0 for bare paper towards 1."""
    seen: FloatArray
    """(9, stations) how far beside the chord the ink is."""
    on_edge: BoolArray
    """For each pair of an edge and a dash, whether the dash lies on the edge."""


def trace(evidence: Evidence, layout: Layout, *, pinned: bool = False) -> Tracing:
    """Follow the ink from a layout that is within a few percent of it. `pinned` corners stay where they are."""
    edges, dashes = _candidates(evidence, layout)
    settled = _settled(evidence, layout, edges, dashes, pinned=pinned)
    layout, ends, on_edge = settled.layout, settled.ends, settled.on_edge
    traces = layout.curves(_TRACE) + _linear(ends, _TRACE)[..., None] * _normals(layout)[:, None]
    outside = _outside(evidence, layout)

    claimed = np.bincount(dashes[on_edge], minlength=len(evidence.owners)) > 0
    amounts = evidence.ink.lengths * evidence.darkness
    on_edges = np.bincount(evidence.owners, amounts * claimed)  # for each feature line
    shares = on_edges / np.maximum(np.bincount(evidence.owners, amounts), 1e-12)
    return Tracing(
        layout=layout,
        traces=traces,
        stiffness=settled.stiffness,
        on_edge=claimed,
        shares=shares,
        lines=tuple(_lines(evidence, dashes[on_edge & (edges == edge)]) for edge in range(9)),
        coverage=np.minimum(_spread(settled.strokes, layout.lengths) / _COVERED, 1.0).mean(axis=1),
        passes=np.median(settled.strokes, axis=1),
        outside=outside / max(float(evidence.weights.sum()), 1e-12),
        wholeness=float(on_edges @ shares / max(on_edges.sum(), 1e-12)),
        sloppiness=_sloppiness(settled.seen, settled.trust, ends),
        score=_score(evidence, layout, traces, ends, outside),
    )


def _candidates(evidence: Evidence, layout: Layout) -> tuple[IntArray, IntArray]:
    """Pair each edge with the dashes that run roughly along it. Returns the index of both for each pair."""
    along, across = _chord_coordinates(layout, np.arange(9)[:, None], evidence.ink.points)
    bulges = layout.bends[:, :1] * 4 * along * (1 - along)
    beside = (np.abs(across - bulges) < _CORRIDOR) & (np.abs(along - 0.5) < 0.5 + _PAST_ENDS)
    aligned = np.abs(unit(layout.chords) @ evidence.ink.tangents.T) > _ROUGHLY_ALONG
    edges, dashes = np.nonzero(beside & aligned)
    return edges, dashes


def _settled(evidence: Evidence, layout: Layout, edges: IntArray, dashes: IntArray, *, pinned: bool) -> _Settled:
    """Fit the edges to their candidate dashes in ever narrower bands, and move the corners to where they meet."""
    ink, darkness = evidence.ink[dashes], (evidence.darkness * evidence.ink.lengths)[dashes]
    ends, stiffness = np.zeros((9, 2)), np.tile(np.eye(2), (7, 1, 1))
    for band in _BANDS:
        along, across = _chord_coordinates(layout, edges, ink.points)
        offset, slant = _departure(layout, ends, edges, along, across, ink.tangents)
        pull = darkness * np.exp(-0.5 * ((offset / band) ** 2 + (slant / _ALIGNMENT) ** 2))
        pull *= np.abs(along - 0.5) < 0.5

        # The ink at each station is summed up as its amount and its mean offset.
        station = edges * _STATIONS + np.clip(along * _STATIONS, 0, _STATIONS - 1).astype(np.intp)
        mass, moment = (np.bincount(station, each, 9 * _STATIONS).reshape(9, -1) for each in (pull, pull * offset))
        strokes = mass * _STATIONS / layout.lengths[:, None]
        trust = strokes / (strokes + _HALF_TRUSTED)
        seen = np.column_stack([ends, layout.bends]) @ _DESIGN.T + moment / np.maximum(mass, 1e-12)

        fitted = _fit_edges(seen, trust, layout.lengths)
        if pinned:
            layout, ends = Layout(layout.corners, fitted[:, 2:]), fitted[:, :2]
        else:
            layout, ends, stiffness = _meet(layout, fitted, trust.mean(axis=1))
    on_edge = (np.abs(offset) < _ON_EDGE) & (np.abs(slant) < 2 * _ALIGNMENT)
    return _Settled(layout, ends, stiffness, strokes, trust, seen, on_edge)


def _score(evidence: Evidence, layout: Layout, traces: FloatArray, ends: FloatArray, outside: float) -> float:
    """Add up what the edges are worth, less the ink outside, the missed corners and the splay of each family."""
    middles, steps = (traces[:, 1:] + traces[:, :-1]) / 2, np.diff(traces, axis=1)
    support = evidence.support(middles[..., 0], middles[..., 1], headings(steps)) * _unshared(middles, steps)
    worth = edge_worth(support.mean(axis=1), layout.lengths, np.abs(layout.bends).sum(axis=1)).sum()
    misses = _MISS_COST * np.abs(ends).sum()
    return float(worth - outside_cost(np.asarray(outside)) - misses - SPLAY_COST * layout.splay / 2)


def _normals(layout: Layout) -> FloatArray:
    return perpendicular(unit(layout.chords))


def _linear(ends: FloatArray, along: FloatArray) -> FloatArray:
    """Interpolate between each edge's two end offsets (9, 2), at fractions (n,) of its chord."""
    return ends[:, :1] * (1 - along) + ends[:, 1:] * along


def _chord_coordinates(layout: Layout, edges: IntArray, points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The fraction along, and the distance across, each edge's chord."""
    x, y = (points[:, axis] - layout.corners[EDGES[edges, 0], axis] for axis in (0, 1))
    dx, dy, lengths = layout.chords[edges, 0], layout.chords[edges, 1], layout.lengths[edges]
    return (x * dx + y * dy) / lengths**2, (y * dx - x * dy) / lengths


def _departure(
    layout: Layout,
    ends: FloatArray,
    edges: IntArray,
    along: FloatArray,
    across: FloatArray,
    tangents: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """How far beside its edge each dash lies, and the sine of the angle between them."""
    steps = 48
    grid = np.linspace(0.0, 1.0, steps + 1)
    profile = _linear(ends, grid) + layout.bends @ waves(grid).T
    rise = np.diff(profile, axis=1)
    angles = np.arctan2(layout.chords[:, 1:], layout.chords[:, :1]) + np.arctan2(rise * steps, layout.lengths[:, None])
    step = np.clip(along * steps, 0, steps - 1).astype(np.intp)
    offset = across - profile[edges, step] - rise[edges, step] * (along * steps - step)
    return offset, np.cos(angles)[edges, step] * tangents[:, 1] - np.sin(angles)[edges, step] * tangents[:, 0]


def _fit_edges(seen: FloatArray, trust: FloatArray, lengths: FloatArray) -> FloatArray:
    """Fit each edge's two end offsets and its waves (9, 2 + WAVES). They stay small where there is no ink."""
    freedom = np.column_stack([np.full((9, 2), _END_FREEDOM), lengths[:, None] * _BEND_FREEDOM])
    weighted = _DESIGN.T * trust[:, None] / _SCATTER**2
    normal = weighted @ _DESIGN + np.eye(_DESIGN.shape[1]) / freedom[:, None] ** 2
    return np.asarray(np.linalg.solve(normal, weighted @ seen[..., None])[..., 0])


def _meet(layout: Layout, fitted: FloatArray, trust: FloatArray) -> tuple[Layout, FloatArray, FloatArray]:
    """Move each corner to where its edges cross. Also returns the edges' misses and the corners' stiffness."""
    cosines_at_ends = np.column_stack([np.ones(len(WAVES)), (-1) ** WAVES])
    slopes = np.pi * (fitted[:, 2:] * WAVES) @ cosines_at_ends / layout.lengths[:, None]  # (9, 2) at both ends
    normals = _normals(layout)[:, None] - slopes[..., None] * unit(layout.chords)[:, None]
    # Each edge pulls on its two corners like a spring that acts only across it.
    weighted = normals * (trust[:, None, None] + _BARE_TRUST)
    stiffness, force = np.tile(_STAYING * np.eye(2), (7, 1, 1)), np.zeros((7, 2))
    np.add.at(stiffness, EDGES, weighted[..., :, None] * normals[..., None, :])
    np.add.at(force, EDGES, weighted * fitted[:, :2, None])
    moves = np.linalg.solve(stiffness, force[..., None])[..., 0]
    misses = fitted[:, :2] - (normals * moves[EDGES]).sum(axis=2)
    return Layout(layout.corners + moves, fitted[:, 2:]), misses, stiffness


def _spread(strokes: FloatArray, lengths: FloatArray) -> FloatArray:
    """Average the strokes (9, stations) over a dash's length, since a short edge has more stations than dashes."""
    near = np.abs(_ALONG[:, None] - _ALONG) * lengths[:, None, None] < _DASH_REACH
    return np.asarray((near @ strokes[..., None])[..., 0] / near.sum(axis=2))


def _unshared(points: FloatArray, steps: FloatArray) -> FloatArray:
    """Return 0 (9, n) where an edge runs along another and else 1, so that a box cannot score the same ink twice."""
    places, headings = points.reshape(-1, 2), unit(steps).reshape(-1, 2)
    a, b = scipy.spatial.KDTree(places).query_pairs(_SHARED, output_type="ndarray").T
    count = points.shape[1]
    shared = (a // count != b // count) & (np.abs(cross(headings[a], headings[b])) < _ALIGNMENT)
    alone = np.ones(len(places))
    alone[a[shared]] = alone[b[shared]] = 0.0
    return alone.reshape(points.shape[:2])


def _outside(evidence: Evidence, layout: Layout) -> float:
    """Return the weight of the ink that lies outside a layout's outline by more than a margin."""
    region = shapely.buffer(shapely.convex_hull(shapely.LineString(layout.outline())), OUTSIDE_MARGIN, quad_segs=2)
    shapely.prepare(region)
    # Neighbouring dashes are alike, so every third stands for three.
    return float(3 * evidence.weights[::3][~shapely.contains_xy(region, evidence.ink.points[::3])].sum())


def _lines(evidence: Evidence, dashes: IntArray) -> tuple[int, ...]:
    """The feature lines that do more than cross these dashes."""
    return tuple(np.flatnonzero(np.bincount(evidence.owners[dashes]) >= _ALONG_AN_EDGE).tolist())


def _sloppiness(seen: FloatArray, trust: FloatArray, ends: FloatArray) -> float:
    """Estimate how far the hand strays, from how the edges waver and by how much they miss their corners."""
    # What is left after a straight line and one even bulge is waver, on most edges.
    design = _DESIGN[:, :3]
    weighted = design.T * (trust[:, None] + 1e-6)
    waver = seen - np.linalg.solve(weighted @ design, weighted @ seen[..., None])[..., 0] @ design.T
    per_edge = np.sqrt((trust * waver**2).sum(axis=1) / (trust.sum(axis=1) + 1e-6))
    return float(np.hypot(2 * np.median(per_edge), np.sqrt((ends**2).mean())))
