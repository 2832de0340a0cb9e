"""Hatching: a row of many straight strokes, each much like the one beside it."""

import numpy as np
import scipy

from core2d.arrays import BoolArray, IntArray
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import cross, norms, unit

_STRAIGHT = 0.93  # the least length of a stroke's mean heading
_LONGEST = 0.45  # on the unit sheet, like the other lengths
_GAP = 0.032  # the widest between neighbours
_PARALLEL = 0.2  # the sine of the widest angle between them
_ALIKE = 1.6  # the greatest ratio of their lengths
_LANE = 0.007  # strokes nearer than this are one line, gone over again
_LEAST_LANES = 8  # the edges of two posts side by side make six


def hatching(ink: Ink, strokes: IntArray) -> BoolArray:
    """Find which strokes are hatching. `strokes` numbers the stroke of each dash of the ink, from 0 without gaps."""
    counts, lengths = np.bincount(strokes), np.bincount(strokes, ink.lengths)
    middles, ways = (
        np.column_stack([np.bincount(strokes, column) / counts for column in rows.T])
        for rows in (ink.points, ink.tangents)
    )
    usable = np.flatnonzero((norms(ways) > _STRAIGHT) & (lengths < _LONGEST))
    found = np.zeros(len(counts), dtype=bool)
    if len(usable) < _LEAST_LANES:
        return found
    middles, ways, lengths = middles[usable], unit(ways[usable]), lengths[usable]
    others = np.asarray(scipy.spatial.KDTree(middles).query(middles, k=_LEAST_LANES)[1]).ravel()
    own = np.repeat(np.arange(len(usable)), _LEAST_LANES)
    steps = middles[others] - middles[own]
    beside = (np.abs(cross(ways[own], steps)) < _GAP) & (np.abs(np.vecdot(ways[own], steps)) < 0.4 * lengths[own])
    alike = (np.abs(cross(ways[own], ways[others])) < _PARALLEL) & (
        np.abs(np.log(lengths[own] / lengths[others])) < np.log(_ALIKE)
    )
    links = scipy.sparse.coo_array(
        (np.ones(np.sum(beside & alike)), (own[beside & alike], others[beside & alike])), (len(usable),) * 2
    )
    rows = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    for row in np.flatnonzero(np.bincount(rows) >= _LEAST_LANES):
        offsets = np.sort(cross(ways[rows == row][0], middles[rows == row]))
        lanes = 1 + np.minimum(np.diff(offsets) / _LANE, 1.0).sum()
        found[usable[rows == row]] = lanes >= _LEAST_LANES
    return found
