"""The places where an outline may have a vertex: where lines meet, end or bend."""

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from core2d.overtracing.junctions import crossings
from core2d.polyline import arc_lengths, cross, norms
from recon3d.scoring.dashes import Dashes

_STRAIGHTNESS = 0.005
_GAP = 0.025  # lines that stop this short of each other still meet
_SAME_PLACE = 0.012
_OVERSHOOT = 0.035  # an end this near to a junction only overshoots it


def places_of(dashes: Dashes) -> tuple[FloatArray, FloatArray]:
    """Find the places (n, 2), and for each how likely it is to be a vertex of the product."""
    paths = [dashes.points[span] for span in dashes.spans]
    firmness = np.array([dashes.firmness[span].mean() for span in dashes.spans])
    lengths = np.array([arc_lengths(path)[-1] for path in paths])
    strength = firmness * np.clip(lengths / 0.1, 0.4, 1.0)
    points, pairs, along = crossings(paths, np.full(len(paths), _GAP))
    rows = np.clip((along / np.maximum(lengths[pairs], 1e-9)), 0, 1) * (np.diff(dashes.prizes.line_starts)[pairs] - 1)
    headings = dashes.tangents[dashes.prizes.line_starts[pairs] + rows.astype(np.intp)]
    clear = np.abs(cross(headings[:, 0], headings[:, 1])) > 0.25
    # A corner, where both lines end, is likelier than a T, and a T is likelier than an X.
    endings = (np.minimum(along, lengths[pairs] - along) < 2 * _GAP).sum(axis=1)
    found, weights = [points[clear]], [(strength[pairs].min(axis=1) * (0.6 + 0.3 * endings))[clear]]
    junctions = scipy.spatial.KDTree(points[clear & (firmness[pairs].min(axis=1) > 0.6)])
    for path, weight, straight in zip(paths, strength, dashes.prizes.straight, strict=True):
        bends = path[[0, -1]] if straight else shapely.get_coordinates(shapely.LineString(path).simplify(_STRAIGHTNESS))
        loose = np.ones(len(bends), dtype=bool)
        loose[[0, -1]] = junctions.query(bends[[0, -1]])[0] > (_OVERSHOOT if straight else _SAME_PLACE)
        found.append(bends[loose])
        weights.append(np.full(loose.sum(), weight * (0.7 if straight else 0.9)))
    return _thinned(np.concatenate(found), np.concatenate(weights))


def _thinned(points: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Keep the likeliest of the places that lie together."""
    free, kept = np.ones(len(points), dtype=bool), []
    for index in np.argsort(-weights, kind="stable")[:1500].tolist():
        if free[index]:
            kept.append(index)
            free &= norms(points - points[index]) > _SAME_PLACE
    return points[kept], weights[kept]
