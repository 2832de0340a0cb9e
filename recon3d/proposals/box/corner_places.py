"""Places that could be corners: where lines cross, would cross if continued, or end."""

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.overtracing.junctions import crossings
from core2d.polyline import arc_lengths, cross, unit
from recon3d.scoring.evidence import Evidence

_MAX_LINES = 120
_MAX_CORNERS = 90
_SEPARATION = 0.019
_REACH = 0.22  # how far a line is continued, to cross a gap or to sharpen a rounded corner
_BEND = 0.02  # a line that strays further from its chord also offers its straighter stretches
_END = 0.08  # a crossing about this near to a line's end is likelier to be a corner than one in mid-line


def propose_corners(evidence: Evidence) -> FloatArray:
    """(n, 2) likeliest first."""
    paths, strengths = [], []
    for index in np.argsort(-evidence.line_strengths, kind="stable")[:_MAX_LINES]:
        path = evidence.to_unit(evidence.lines[index].spline.evenly(21)[:, :2])
        for limb in _limbs(path):
            paths.append(limb)
            strengths.append(evidence.line_strengths[index] * (1.0 if limb is path else 0.7))
    lengths = np.array([arc_lengths(path)[-1] for path in paths])
    ends = np.array([path[[0, -1]] for path in paths])
    strength = np.array(strengths)

    points, pairs, along = crossings(paths, np.minimum(_REACH, 0.8 * lengths))
    inside = np.minimum(along, lengths[pairs] - along)
    at_end = np.where(inside > 0, 0.3 + 0.7 / (1 + (inside / _END) ** 2), 1 / (1 + (inside / _END) ** 2))
    headings = unit(ends[:, 1] - ends[:, 0])
    spread = np.minimum(np.abs(cross(headings[pairs[:, 0]], headings[pairs[:, 1]])) / 0.4, 1.0)
    likelihood = (strength[pairs] * at_end).prod(axis=1) * spread

    points = np.concatenate([points, ends.reshape(-1, 2)])
    likelihood = np.concatenate([likelihood, np.repeat(0.2 * strength**2, 2)])
    chosen: list[FloatArray] = []
    while len(chosen) < _MAX_CORNERS and likelihood.max() > 0:
        gaps = np.hypot(*(points - points[likelihood.argmax()]).T)
        near = gaps < _SEPARATION
        chosen.append(np.average(points[near], axis=0, weights=(likelihood[near] / likelihood.max()) ** 2))
        # Crowds of detail must not use up the corners that are allowed.
        likelihood = np.where(near, 0.0, likelihood * np.where(gaps < 3 * _SEPARATION, 0.75, 1.0))
    return np.array(chosen).reshape(-1, 2)


def _limbs(path: FloatArray) -> list[FloatArray]:
    """A line, and the straighter stretches of one that bends."""
    bends = shapely.get_coordinates(shapely.simplify(shapely.LineString(path), _BEND))
    stretches = [bends[i : i + 2] for i in range(len(bends) - 1)] if len(bends) > 2 else []
    return [path, *(limb for limb in stretches[:8] if np.hypot(*(limb[1] - limb[0])) > 5 * _BEND)]
