"""Places that could be corners: where lines cross, would cross if continued, or end."""

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.overtracing.junctions import crossings
from core2d.polyline import arc_lengths, cross, unit
from recon3d.scoring.evidence import Evidence

_MAX_LINES = 120
_MAX_CORNERS = 90
_SEPARATION = 0.019  # on the unit sheet: places that are nearer to each other are one
_REACH = 0.22  # how far a line is continued, to cross a gap or to sharpen a rounded corner
_BEND = 0.02  # a line that strays further from its chord also offers its straighter stretches
_END = 0.08  # a crossing about this near to a line's end is likelier to be a corner than one in mid-line
_MOST_LIMBS, _SHORTEST_LIMB = 8, 5 * _BEND  # of a line that bends
_SHALLOW = 0.4  # the sine of the angle below which a crossing counts for less
# These are factors on a place's likelihood.
_LIMB = 0.7  # for a stretch of a line, rather than the whole
_MID_LINE = 0.3  # for a crossing far from either end of a line
_LOOSE_END = 0.2  # for the end of a line, where nothing crosses it
_CROWDED = 0.75  # for each chosen place nearby


def propose_corners(evidence: Evidence) -> FloatArray:
    """Return places (n, 2) on the unit sheet that could be corners of a box, likeliest first."""
    paths, strengths = [], []
    for index in np.argsort(-evidence.line_strengths, kind="stable")[:_MAX_LINES]:
        path = evidence.to_unit(evidence.lines[index].spline.evenly(21)[:, :2])
        for limb in _limbs(path):
            paths.append(limb)
            strengths.append(evidence.line_strengths[index] * (1.0 if limb is path else _LIMB))
    return _likeliest(*_places(paths, np.array(strengths)))


def _places(paths: list[FloatArray], strengths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the crossings and the ends (n, 2) of some paths, and how likely (n,) each is to be a corner."""
    lengths = np.array([arc_lengths(path)[-1] for path in paths])
    ends = np.array([path[[0, -1]] for path in paths])
    points, pairs, along = crossings(paths, np.minimum(_REACH, 0.8 * lengths))
    from_end = np.minimum(along, lengths[pairs] - along)  # (n, 2), negative where a path had to be continued
    falloff = 1 + (from_end / _END) ** 2
    at_end = np.where(from_end > 0, _MID_LINE + (1 - _MID_LINE) / falloff, 1 / falloff)
    headings = unit(ends[:, 1] - ends[:, 0])
    steepness = np.minimum(np.abs(cross(headings[pairs[:, 0]], headings[pairs[:, 1]])) / _SHALLOW, 1.0)
    at_crossings = (strengths[pairs] * at_end).prod(axis=1) * steepness
    at_ends = np.repeat(_LOOSE_END * strengths**2, 2)
    return np.concatenate([points, ends.reshape(-1, 2)]), np.concatenate([at_crossings, at_ends])


def _likeliest(points: FloatArray, likelihood: FloatArray) -> FloatArray:
    """Pick the likeliest points one by one, each as the weighted mean of those right beside it."""
    chosen: list[FloatArray] = []
    while len(chosen) < _MAX_CORNERS and likelihood.max() > 0:
        gaps = np.hypot(*(points - points[likelihood.argmax()]).T)
        near = gaps < _SEPARATION
        chosen.append(np.average(points[near], axis=0, weights=(likelihood[near] / likelihood.max()) ** 2))
        # Crowds of detail must not use up the corners that are allowed.
        likelihood = np.where(near, 0.0, likelihood * np.where(gaps < 3 * _SEPARATION, _CROWDED, 1.0))
    return np.array(chosen).reshape(-1, 2)


def _limbs(path: FloatArray) -> list[FloatArray]:
    """A line, and the straighter stretches of one that bends."""
    bends = shapely.get_coordinates(shapely.simplify(shapely.LineString(path), _BEND))
    stretches = [bends[i : i + 2] for i in range(len(bends) - 1)] if len(bends) > 2 else []
    return [path, *(limb for limb in stretches[:_MOST_LIMBS] if np.hypot(*(limb[1] - limb[0])) > _SHORTEST_LIMB)]
