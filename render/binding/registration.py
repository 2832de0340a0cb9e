"""Finding where a model's lines were really drawn, since no freehand sheet is in exact perspective.

The lines are first bent onto the firm ink all together, by ever finer smooth fields, which keeps neighbouring lines
from taking each other's ink. Then each line makes up by itself for what is left.
"""

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import cross, perpendicular
from render.binding.seen_lines import Guides

# Lengths are fractions of the drawing's size.
_ROUNDS = ((0.028, 0.6), (0.02, 0.3), (0.015, 0.2), (0.011, 0.12), (0.008, 0.09))
"""For each: how far off ink is expected to be, and over what distance the field may change."""
_CUT_OFF = 2.5  # times the expected distance, beyond which ink has no say
_SLANT = 0.25  # the sine of the usual angle between a line and its ink
_STIFFNESS = 0.5  # how many well inked stations it takes to move the field half way
_STRAY = 0.1  # the pull below which a point of ink belongs to no line, or a station has no ink
_OWN_REACH = 0.03  # of a single line
_WINDOW = 13  # stations over which a single line's shift is evened out
_MOST_INK = 8000  # points


def registered(guides: Guides, paper: FloatArray, headings: FloatArray, weights: FloatArray, size: float) -> Guides:
    """The guides, with `drawn` lying along the ink. Each point of ink has a heading and a weight up to 1."""
    rows = np.flatnonzero(weights > 0)
    rows = rows[:: 1 + len(rows) // _MOST_INK]
    if not len(rows) or not guides.visible.any():
        return guides
    tree, headings, weights = scipy.spatial.KDTree(paper[rows]), headings[rows], weights[rows]
    for reach, spread in _ROUNDS:
        stations, points, offsets, pulls = _pairs(guides, tree, headings, reach * size)
        pulls *= weights[points] / (np.bincount(points, pulls)[points] + _STRAY)  # lines compete for each point
        totals = np.bincount(stations, pulls, len(guides.lines))
        wanted = np.bincount(stations, pulls * offsets, len(totals)) / np.maximum(totals, 1e-12)
        guides = guides.shifted(_field(guides, wanted, totals / (totals + _STRAY), spread * size))
    return guides.shifted(_own_shifts(guides, tree, headings, weights, size))


def _pairs(
    guides: Guides, tree: "scipy.spatial.KDTree", headings: FloatArray, reach: float
) -> tuple[IntArray, IntArray, FloatArray, FloatArray]:
    """Visible stations and the points of ink near them, how far to the side each point is, and how well they agree."""
    visible = np.flatnonzero(guides.visible)
    near = scipy.spatial.KDTree(guides.drawn[visible]).sparse_distance_matrix(
        tree, _CUT_OFF * reach, output_type="ndarray"
    )
    stations, points = visible[near["i"]], near["j"]
    ways, drawn = (np.take(each, stations, axis=0) for each in (guides.headings, guides.drawn))
    own_ways, inked = (np.take(each, points, axis=0) for each in (headings, tree.data))
    pulls = np.exp(-0.5 * ((near["v"] / reach) ** 2 + (cross(ways, own_ways) / _SLANT) ** 2))
    return stations, points, cross(ways, inked - drawn), pulls


def _field(guides: Guides, wanted: FloatArray, trust: FloatArray, spread: float) -> FloatArray:
    """(n, 2) smooth shifts that take the stations about so far to their sides. Along a line, ink says nothing."""
    cells = np.unique(np.rint(guides.projected[guides.visible] / spread), axis=0)
    bells = np.exp(-scipy.spatial.distance.cdist(guides.projected / spread, cells, "sqeuclidean"))
    bells /= np.maximum(bells.sum(axis=1, keepdims=True), 1e-3)
    design = (bells[:, :, None] * perpendicular(guides.headings)[:, None]).reshape(len(bells), -1)
    weighted = design.T * trust
    shifts = np.linalg.solve(weighted @ design + _STIFFNESS * np.eye(len(weighted)), weighted @ wanted)
    return np.asarray(bells @ shifts.reshape(-1, 2))


def _own_shifts(
    guides: Guides, tree: "scipy.spatial.KDTree", headings: FloatArray, weights: FloatArray, size: float
) -> FloatArray:
    """(n, 2) from each station to the firm ink that has no better line, where such ink goes on for some way."""
    stations, points, offsets, pulls = _pairs(guides, tree, headings, _OWN_REACH * size / 2)
    chosen = _strongest(points, pulls)
    pulls = pulls[chosen] * weights[points[chosen]]
    chosen = chosen[pulls > _STRAY][_strongest(stations[chosen][pulls > _STRAY], pulls[pulls > _STRAY])]
    aside, inked = np.zeros((2, len(guides.lines)))
    aside[stations[chosen]], inked[stations[chosen]] = offsets[chosen], 1.0
    for line in np.unique(guides.lines[stations[chosen]]).tolist():
        rows = guides.rows(line)
        known = np.flatnonzero(inked[rows])
        filled = np.interp(np.arange(rows.stop - rows.start), known, aside[rows][known])
        share = scipy.ndimage.uniform_filter1d(inked[rows], _WINDOW)
        even = scipy.ndimage.median_filter(filled, _WINDOW, mode="nearest") * np.minimum(3 * share, 1.0)
        aside[rows] = scipy.ndimage.gaussian_filter1d(even, _WINDOW / 5, mode="nearest")
    return aside[:, None] * perpendicular(guides.headings)


def _strongest(groups: IntArray, strengths: FloatArray) -> IntArray:
    """The index of the strongest member of each group."""
    most = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(most, groups, strengths)
    best = np.flatnonzero(strengths == most[groups])
    return best[np.unique(groups[best], return_index=True)[1]]
