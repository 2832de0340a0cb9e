"""Finding where a model's lines were really drawn, since no freehand sheet is in exact perspective.

The lines are first bent onto the firm ink all together, by ever finer smooth fields, which keeps neighbouring lines
from taking each other's ink. Then each line makes up by itself for what is left.
"""

from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import cross, perpendicular
from render.binding.seen_lines import Guides

# Lengths are fractions of the drawing's size.
_ROUNDS = ((0.028, 0.6), (0.02, 0.3), (0.015, 0.2), (0.011, 0.12), (0.008, 0.09))
"""For each: how far off ink is expected to be, and over what distance the field may change."""
_OWN_REACH = 0.015  # how far off ink is expected to be when each line shifts by itself
_CUT_OFF = 2.5  # times the expected distance, beyond which ink has no say
_SLANT = 0.25  # the sine of the usual angle between a line and its ink
_STIFFNESS = 0.5  # how many well inked stations it takes to move the field half way
_STRAY = 0.1  # the pull below which a point of ink belongs to no line, or a station has no ink
_WINDOW = 13  # stations over which a single line's shift is evened out
_WELL_INKED = 3  # a line shifts in full where one in so many of the stations around has ink
_MOST_INK = 8000  # points


class _Targets(NamedTuple):
    """The points of ink that pull on the lines."""

    tree: "scipy.spatial.KDTree"
    headings: FloatArray
    weights: FloatArray


class _Pairs(NamedTuple):
    """An entry for each visible station and each point of ink near it."""

    stations: IntArray
    points: IntArray
    offsets: FloatArray
    """Paper units from the line to the point, square to the line."""
    pulls: FloatArray
    """From 0 to 1, how well the two agree in place and in direction."""


def registered(guides: Guides, paper: FloatArray, headings: FloatArray, weights: FloatArray, size: float) -> Guides:
    """Return the guides with `drawn` lying along some points of ink, each with a heading and a weight up to 1."""
    rows = np.flatnonzero(weights > 0)
    rows = rows[:: 1 + len(rows) // _MOST_INK]
    if not len(rows) or not guides.visible.any():
        return guides
    ink = _Targets(scipy.spatial.KDTree(paper[rows]), headings[rows], weights[rows])
    for reach, spread in _ROUNDS:
        stations, points, offsets, pulls = _pairs(guides, ink, reach * size)
        pulls *= ink.weights[points] / (np.bincount(points, pulls)[points] + _STRAY)  # lines compete for each point
        totals = np.bincount(stations, pulls, len(guides.lines))
        mean_offsets = np.bincount(stations, pulls * offsets, len(totals)) / np.maximum(totals, 1e-12)
        guides = guides.shifted(_smooth_shifts(guides, mean_offsets, totals / (totals + _STRAY), spread * size))
    return guides.shifted(_own_shifts(guides, ink, size))


def _pairs(guides: Guides, ink: _Targets, reach: float) -> _Pairs:
    """Pair stations with ink that is expected to be about `reach` paper units off."""
    visible = np.flatnonzero(guides.visible)
    station_tree = scipy.spatial.KDTree(guides.drawn[visible])
    near = station_tree.sparse_distance_matrix(ink.tree, _CUT_OFF * reach, output_type="ndarray")
    stations, points, distances = visible[near["i"]], near["j"], near["v"]
    # `np.take` copies rows several times as fast as indexing does.
    line_headings = np.take(guides.headings, stations, axis=0)
    slants = cross(line_headings, np.take(ink.headings, points, axis=0))
    to_ink = np.take(ink.tree.data, points, axis=0) - np.take(guides.drawn, stations, axis=0)
    pulls = np.exp(-0.5 * ((distances / reach) ** 2 + (slants / _SLANT) ** 2))
    return _Pairs(stations, points, cross(line_headings, to_ink), pulls)


def _smooth_shifts(guides: Guides, offsets: FloatArray, trust: FloatArray, spread: float) -> FloatArray:
    """Fit a smooth field of shifts (n, 2) that takes each station about its offset to the side.

    The field is a blend of one shift for each node of a grid that is `spread` paper units wide, and is fitted by ridge
    regression. Only the part of a shift that is square to the line is asked for, since along a line ink says nothing.
    """
    nodes = np.unique(np.rint(guides.projected[guides.visible] / spread), axis=0)
    blend = np.exp(-scipy.spatial.distance.cdist(guides.projected / spread, nodes, "sqeuclidean"))  # (n, nodes)
    blend /= np.maximum(blend.sum(axis=1, keepdims=True), 1e-3)
    # How far to the side each station goes for each node's x and y: (n, nodes, 2), with the last two run together.
    design = (blend[:, :, None] * perpendicular(guides.headings)[:, None]).reshape(len(blend), -1)
    weighted = design.T * trust
    node_shifts = np.linalg.solve(weighted @ design + _STIFFNESS * np.eye(len(weighted)), weighted @ offsets)
    return np.asarray(blend @ node_shifts.reshape(-1, 2))


def _own_shifts(guides: Guides, ink: _Targets, size: float) -> FloatArray:
    """Return shifts (n, 2) from each station to firm ink that has no better line, where that goes on for some way."""
    pairs = _pairs(guides, ink, _OWN_REACH * size)
    # Each point of ink chooses its best station, and then each station the best of the points that chose it.
    chosen = _strongest(pairs.points, pairs.pulls)
    pulls = pairs.pulls[chosen] * ink.weights[pairs.points[chosen]]
    chosen, pulls = chosen[pulls > _STRAY], pulls[pulls > _STRAY]
    chosen = chosen[_strongest(pairs.stations[chosen], pulls)]

    stations = pairs.stations[chosen]
    offsets, is_inked = np.zeros(len(guides.lines)), np.zeros(len(guides.lines))
    offsets[stations], is_inked[stations] = pairs.offsets[chosen], 1.0
    for line in np.unique(guides.lines[stations]).tolist():
        rows = guides.rows(line)
        offsets[rows] = _evened(offsets[rows], is_inked[rows])
    return offsets[:, None] * perpendicular(guides.headings)


def _evened(offsets: FloatArray, is_inked: FloatArray) -> FloatArray:
    """Fill in and smooth the offsets of one line's stations. They die away where few stations have ink."""
    known = np.flatnonzero(is_inked)
    filled = np.interp(np.arange(len(offsets)), known, offsets[known])
    support = np.minimum(_WELL_INKED * scipy.ndimage.uniform_filter1d(is_inked, _WINDOW), 1.0)
    without_outliers = scipy.ndimage.median_filter(filled, _WINDOW, mode="nearest")
    return np.asarray(scipy.ndimage.gaussian_filter1d(without_outliers * support, _WINDOW / 5, mode="nearest"))


def _strongest(groups: IntArray, strengths: FloatArray) -> IntArray:
    """Return the index of the strongest member of each group, or of the first of several that are as strong."""
    greatest = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(greatest, groups, strengths)
    best = np.flatnonzero(strengths == greatest[groups])
    return best[np.unique(groups[best], return_index=True)[1]]
