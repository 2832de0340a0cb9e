"""The places where an outline may have a vertex: where lines meet, end or bend."""

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.overtracing.junctions import crossings
from core2d.polyline import arc_lengths, cross, norms
from recon3d.scoring.dashes import Dashes

# Lengths are on the unit sheet.
_STRAIGHTNESS = 0.005  # how far a line may stray from the polygon through its bends
_GAP = 0.025  # lines that stop this short of each other still meet
_SAME_PLACE = 0.012
_OVERSHOOT = 0.035  # an end this near to a junction only overshoots it
_LONG_LINE, _SHORT_WORTH = 0.1, 0.4  # a line shorter than the first counts for less, but for at least the second
_CLEAR_CROSSING = 0.25  # the sine of the least angle at which two lines fix a place
_FIRM = 0.6
# How likely each kind of place is to be a vertex, as a share of the strength of its lines:
_CROSSING, _EACH_ENDING = 0.6, 0.3  # a corner, where both lines end, is likelier than a T, and a T than an X
_STRAIGHT_END, _BEND = 0.7, 0.9
_MOST_PLACES = 1500


def places_of(dashes: Dashes) -> tuple[FloatArray, FloatArray]:
    """Find the places (n, 2), and for each how likely it is to be a vertex of the product."""
    paths = [dashes.points[span] for span in dashes.spans]
    firmness = np.array([dashes.firmness[span].mean() for span in dashes.spans])
    lengths = np.array([arc_lengths(path)[-1] for path in paths])
    strengths = firmness * np.clip(lengths / _LONG_LINE, _SHORT_WORTH, 1.0)

    points, pairs, endings = _junctions(dashes, paths, lengths)
    found = [points]
    weights = [strengths[pairs].min(axis=1) * (_CROSSING + _EACH_ENDING * endings)]
    firm_junctions = scipy.spatial.KDTree(points[firmness[pairs].min(axis=1) > _FIRM])
    for path, strength, straight in zip(paths, strengths, dashes.prizes.straight, strict=True):
        bends = path[[0, -1]] if straight else shapely.get_coordinates(shapely.LineString(path).simplify(_STRAIGHTNESS))
        end_gaps, _ = firm_junctions.query(bends[[0, -1]])
        kept = np.ones(len(bends), dtype=bool)
        kept[[0, -1]] = end_gaps > (_OVERSHOOT if straight else _SAME_PLACE)
        found.append(bends[kept])
        weights.append(np.full(kept.sum(), strength * (_STRAIGHT_END if straight else _BEND)))
    return _thinned(np.concatenate(found), np.concatenate(weights))


def _junctions(dashes: Dashes, paths: list[FloatArray], lengths: FloatArray) -> tuple[FloatArray, IntArray, IntArray]:
    """Find where lines meet at a clear angle. Returns the points (n, 2), their lines (n, 2), and how many end there."""
    points, pairs, along = crossings(paths, np.full(len(paths), _GAP))
    line_starts = dashes.prizes.line_starts
    shares = np.clip(along / np.maximum(lengths[pairs], 1e-9), 0, 1)
    rows = line_starts[pairs] + (shares * (np.diff(line_starts)[pairs] - 1)).astype(np.intp)
    headings = dashes.tangents[rows]
    clear = np.abs(cross(headings[:, 0], headings[:, 1])) > _CLEAR_CROSSING
    endings = (np.minimum(along, lengths[pairs] - along) < 2 * _GAP).sum(axis=1)
    return points[clear], pairs[clear], endings[clear]


def _thinned(points: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Keep the likeliest of the places that lie together."""
    free = np.ones(len(points), dtype=bool)
    kept = []
    for index in np.argsort(-weights, kind="stable")[:_MOST_PLACES].tolist():
        if free[index]:
            kept.append(index)
            free &= norms(points - points[index]) > _SAME_PLACE
    return points[kept], weights[kept]
