"""Settling a rough layout onto the ink, and measuring how well it lies there.

Each edge is fitted with free ends, and a corner is where its edges come closest to meeting. Edges that miss
one another, as they do in most sketches, therefore stay as straight as they were drawn.
"""

from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, perpendicular, unit
from recon3d.proposals.box.box_layout import EDGES, WAVES, Layout, waves
from recon3d.proposals.box.layout_search import OUTSIDE_MARGIN, SPLAY_COST, edge_worth, outside_cost
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.field import headings

_STATIONS = 20
_ALONG = (np.arange(_STATIONS) + 0.5) / _STATIONS
_DESIGN = np.column_stack([1 - _ALONG, _ALONG, waves(_ALONG)])
_BANDS = (0.018, 0.014, 0.011, 0.009)  # how far from the edge ink counts, round by round
_CORRIDOR = 0.07
_ALIGNMENT = 0.22  # radians between a dash and the edge
_SCATTER = 0.004  # of ink about the edge at one station
_END_FREEDOM = 0.02
_BEND_FREEDOM = 0.04 / WAVES**2.5
_ON_EDGE = 0.025
_DASH_REACH = 0.0125
_SHARED = 0.015
_MISS_COST = 2.0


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


def trace(evidence: Evidence, layout: Layout, *, pinned: bool = False) -> Tracing:
    """Follow the ink from a layout that is within a few percent of it. `pinned` corners stay where they are."""
    along, across = _chord_coordinates(layout, np.arange(9)[:, None], evidence.ink.points)
    beside = np.abs(across - layout.bends[:, :1] * 4 * along * (1 - along)) < _CORRIDOR
    beside &= np.abs(unit(layout.chords) @ evidence.ink.tangents.T) > 0.5
    edges, dashes = np.nonzero(beside & (np.abs(along - 0.5) < 0.6))
    ink, darkness = evidence.ink[dashes], (evidence.darkness * evidence.ink.lengths)[dashes]

    ends = np.zeros((9, 2))  # how far each edge's ink passes beside its two corners
    for band in _BANDS:
        along, across = _chord_coordinates(layout, edges, ink.points)
        offset, slant = _departure(layout, ends, edges, along, across, ink.tangents)
        pull = darkness * np.exp(-0.5 * ((offset / band) ** 2 + (slant / _ALIGNMENT) ** 2))
        station = edges * _STATIONS + np.clip(along * _STATIONS, 0, _STATIONS - 1).astype(np.intp)
        pull *= np.abs(along - 0.5) < 0.5
        mass, moment = (np.bincount(station, w, 9 * _STATIONS).reshape(9, -1) for w in (pull, pull * offset))
        strokes = mass * _STATIONS / layout.lengths[:, None]
        trust = strokes / (strokes + 0.5)
        seen = np.column_stack([ends, layout.bends]) @ _DESIGN.T + moment / np.maximum(mass, 1e-12)
        fitted = _fit_edges(seen, trust, layout.lengths)
        if pinned:
            layout, ends = Layout(layout.corners, fitted[:, 2:]), fitted[:, :2]
            stiffness = np.tile(np.eye(2), (7, 1, 1))
        else:
            layout, ends, stiffness = _meet(layout, fitted, trust.mean(axis=1))

    fractions = np.linspace(0.0, 1.0, 33)
    traces = layout.curves(fractions) + _linear(ends, fractions)[..., None] * _normals(layout)[:, None]
    on_edge = (np.abs(offset) < _ON_EDGE) & (np.abs(slant) < 2 * _ALIGNMENT)
    coverage = np.minimum(_spread(strokes, layout.lengths) / 0.15, 1.0).mean(axis=1)
    outside = _outside(evidence, layout)
    middles, steps = (traces[:, 1:] + traces[:, :-1]) / 2, np.diff(traces, axis=1)
    support = evidence.support(middles[..., 0], middles[..., 1], headings(steps))
    worth = edge_worth(
        (support * _unshared(middles, steps)).mean(axis=1), layout.lengths, np.abs(layout.bends).sum(axis=1)
    )
    claimed = np.bincount(dashes[on_edge], minlength=len(evidence.owners)) > 0
    families = unit(layout.chords).reshape(3, 3, 2)
    splay = (np.diff(families, axis=1) ** 2).sum()
    amounts = evidence.ink.lengths * evidence.darkness
    on_edges = np.bincount(evidence.owners, amounts * claimed)
    shares = on_edges / np.maximum(np.bincount(evidence.owners, amounts), 1e-12)
    return Tracing(
        layout=layout,
        traces=traces,
        stiffness=stiffness,
        on_edge=claimed,
        shares=shares,
        lines=tuple(_lines(evidence, dashes[on_edge & (edges == edge)]) for edge in range(9)),
        coverage=coverage,
        passes=np.median(strokes, axis=1),
        outside=outside / max(float(evidence.weights.sum()), 1e-12),
        wholeness=float(on_edges @ shares / max(on_edges.sum(), 1e-12)),
        sloppiness=_sloppiness(seen, trust, ends),
        score=float(
            worth.sum() - outside_cost(np.asarray(outside)) - _MISS_COST * np.abs(ends).sum() - SPLAY_COST * splay / 2
        ),
    )


def _normals(layout: Layout) -> FloatArray:
    return perpendicular(unit(layout.chords))


def _linear(ends: FloatArray, along: FloatArray) -> FloatArray:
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
    """(9, 2 + WAVES) two end offsets and the waves; they stay small where there is no ink."""
    freedom = np.column_stack([np.full((9, 2), _END_FREEDOM), lengths[:, None] * _BEND_FREEDOM])
    weighted = _DESIGN.T * trust[:, None] / _SCATTER**2
    normal = weighted @ _DESIGN + np.eye(_DESIGN.shape[1]) / freedom[:, None] ** 2
    return np.asarray(np.linalg.solve(normal, weighted @ seen[..., None])[..., 0])


def _meet(layout: Layout, fitted: FloatArray, trust: FloatArray) -> tuple[Layout, FloatArray, FloatArray]:
    """Move each corner to where its edges cross. Also returns the edges' misses and the corners' stiffness."""
    slopes = np.pi * (fitted[:, 2:] * WAVES) @ np.column_stack([WAVES**0, (-1) ** WAVES]) / layout.lengths[:, None]
    normals = _normals(layout)[:, None] - slopes[..., None] * unit(layout.chords)[:, None]
    weighted = normals * (trust[:, None, None] + 0.02)
    stiffness, force = np.tile(0.01 * np.eye(2), (7, 1, 1)), np.zeros((7, 2))
    np.add.at(stiffness, EDGES, weighted[..., :, None] * normals[..., None, :])
    np.add.at(force, EDGES, weighted * fitted[:, :2, None])
    moves = np.linalg.solve(stiffness, force[..., None])[..., 0]
    misses = fitted[:, :2] - (normals * moves[EDGES]).sum(axis=2)
    return Layout(layout.corners + moves, fitted[:, 2:]), misses, stiffness


def _spread(strokes: FloatArray, lengths: FloatArray) -> FloatArray:
    """On a short edge there are more stations than dashes, so neighbours share theirs."""
    near = np.abs(_ALONG[:, None] - _ALONG) * lengths[:, None, None] < _DASH_REACH
    return np.asarray((near @ strokes[..., None])[..., 0] / near.sum(axis=2))


def _unshared(points: FloatArray, steps: FloatArray) -> FloatArray:
    """(9, n) 1, or 0 where an edge runs along another. Without it a box could score the same ink twice."""
    places, headings = points.reshape(-1, 2), unit(steps).reshape(-1, 2)
    a, b = scipy.spatial.KDTree(places).query_pairs(_SHARED, output_type="ndarray").T
    count = points.shape[1]
    shared = (a // count != b // count) & (np.abs(cross(headings[a], headings[b])) < _ALIGNMENT)
    alone = np.ones(len(places))
    alone[a[shared]] = alone[b[shared]] = 0.0
    return alone.reshape(points.shape[:2])


def _outside(evidence: Evidence, layout: Layout) -> float:
    region = shapely.buffer(shapely.convex_hull(shapely.LineString(layout.outline())), OUTSIDE_MARGIN, quad_segs=2)
    shapely.prepare(region)
    # Neighbouring dashes are alike, so every third stands for three.
    return float(3 * evidence.weights[::3][~shapely.contains_xy(region, evidence.ink.points[::3])].sum())


def _lines(evidence: Evidence, dashes: IntArray) -> tuple[int, ...]:
    """The feature lines that do more than cross these dashes."""
    return tuple(np.flatnonzero(np.bincount(evidence.owners[dashes]) >= 3).tolist())


def _sloppiness(seen: FloatArray, trust: FloatArray, ends: FloatArray) -> float:
    # What is left after a straight line and one even bulge is waver, on most edges.
    design = _DESIGN[:, :3]
    weighted = design.T * (trust[:, None] + 1e-6)
    waver = seen - np.linalg.solve(weighted @ design, weighted @ seen[..., None])[..., 0] @ design.T
    per_edge = np.sqrt((trust * waver**2).sum(axis=1) / (trust.sum(axis=1) + 1e-6))
    return float(np.hypot(2 * np.median(per_edge), np.sqrt((ends**2).mean())))
