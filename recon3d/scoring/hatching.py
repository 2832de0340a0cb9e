"""Hatching: a row of many straight strokes, each much like the one beside it."""

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import cross, norms, unit

_STRAIGHT = 0.93  # the least length of a stroke's mean heading
_LONGEST = 0.45  # on the unit sheet, like the other lengths
_GAP = 0.032  # the widest between neighbours
_PARALLEL = 0.2  # the sine of the widest angle between them
_STAGGER = 0.4  # how far one may be ahead of the other, as a share of its length
_ALIKE = 1.6  # the greatest ratio of their lengths
_LANE = 0.007  # strokes nearer than this are one line, gone over again
_LEAST_LANES = 8  # the edges of two posts side by side make six


def hatching(ink: Ink, strokes: IntArray) -> BoolArray:
    """Find which strokes are hatching. `strokes` numbers the stroke of each dash of the ink, from 0 without gaps."""
    counts = np.bincount(strokes)
    lengths = np.bincount(strokes, ink.lengths).astype(float)
    middles, ways = (
        np.column_stack([np.bincount(strokes, column) / counts for column in rows.T])
        for rows in (ink.points, ink.tangents)
    )
    usable = np.flatnonzero((norms(ways) > _STRAIGHT) & (lengths < _LONGEST))
    found = np.zeros(len(counts), dtype=bool)
    if len(usable) < _LEAST_LANES:
        return found
    middles, ways, lengths = middles[usable], unit(ways[usable]), lengths[usable]
    rows = _rows_of(middles, ways, lengths)
    for row in np.flatnonzero(np.bincount(rows) >= _LEAST_LANES):
        members = rows == row
        offsets = np.sort(cross(ways[members][0], middles[members]))
        lanes = 1 + np.minimum(np.diff(offsets) / _LANE, 1.0).sum()
        found[usable[members]] = lanes >= _LEAST_LANES
    return found


def _rows_of(middles: FloatArray, ways: FloatArray, lengths: FloatArray) -> IntArray:
    """Link each straight stroke with those of its nearest that are beside it and alike, and number the linked rows."""
    count = len(middles)
    _, nearest = scipy.spatial.KDTree(middles).query(middles, k=_LEAST_LANES)
    own, others = np.repeat(np.arange(count), _LEAST_LANES), np.ravel(nearest)
    steps = middles[others] - middles[own]
    near = np.abs(cross(ways[own], steps)) < _GAP
    abreast = np.abs(np.vecdot(ways[own], steps)) < _STAGGER * lengths[own]
    parallel = np.abs(cross(ways[own], ways[others])) < _PARALLEL
    as_long = np.abs(np.log(lengths[own] / lengths[others])) < np.log(_ALIKE)
    linked = near & abreast & parallel & as_long
    links = scipy.sparse.coo_array((np.ones(linked.sum()), (own[linked], others[linked])), (count, count))
    _, rows = scipy.sparse.csgraph.connected_components(links, directed=False)
    return np.asarray(rows)
