"""The lines about which ink may be a revolution: contours mirror each other about them, and ellipses lie on them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, perpendicular
from recon3d.compiled import compiled
from recon3d.proposals.clues import Clues
from recon3d.scoring.gain import Gain, gain_at

# Lengths are on the unit sheet.
_STEP = 0.009  # from one line that is tried to the next
_VOTERS = 260  # about so many dashes vote
_SQUARE, _EACH_WAY, _LEANING = 5, 3, 1  # how many axes are kept: along x, y and z, along each of those, and leaning
_SAME_AXIS = 0.03
_LEANS = np.radians([-66.0, -44.0, -22.0, 22.0, 44.0, 66.0])
_STRONG = 0.7  # a leaning axis must have this share of the best square one's votes
_ON_THE_AXIS = 0.015  # how near to an axis a dash, or the centre of an ellipse, counts as lying on it
_ELLIPSE_VOTES = 3  # for each unit of an ellipse's weight
_ELLIPSE_MISS = 2  # in its tolerances: an ellipse that is so unlike a circle about the axis has half its votes
_FULL_VOTE = 1.15  # that of a dash along the axis; one straight across it has 1 less


class Axis(NamedTuple):
    """A line in space, along x, y or z, or leaning from z towards y."""

    axis: int
    lean: float
    origin: FloatArray

    @property
    def direction(self) -> FloatArray:
        """(3,) a unit vector."""
        return np.array([0.0, np.sin(self.lean), np.cos(self.lean)]) if self.lean else np.eye(3)[self.axis]


class _Candidate(NamedTuple):
    votes: float
    axis: Axis


@lru_cache(maxsize=1)
def likely_axes(clues: Clues) -> list[Axis]:
    """List the few axes with most votes: first those along x, y or z, and then a leaning one if it is strong."""
    square = [each for axis in range(3) for each in _voted(clues, Axis(axis, 0.0, np.zeros(3)), _EACH_WAY)]
    leaning = [each for lean in _LEANS.tolist() for each in _voted(clues, Axis(2, lean, np.zeros(3)), 1)]
    square.sort(key=lambda each: -each.votes)
    leaning.sort(key=lambda each: -each.votes)
    least = _STRONG * square[0].votes if square else 0.0
    return [each.axis for each in square[:_SQUARE]] + [each.axis for each in leaning[:_LEANING] if each.votes > least]


def _voted(clues: Clues, way: Axis, count: int) -> list[_Candidate]:
    """Find the best lines that run one way. A fan of them, all towards its vanishing point, is tried across the ink."""
    view = clues.view
    every = max(len(clues.points) // _VOTERS, 1)
    points = clues.points[::every].copy()
    headings = clues.dashes.tangents[clues.firm][::every].copy()
    weights = every * clues.prizes.visible[clues.firm][::every]
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    sideways = perpendicular(view.headings(way.direction, middle))
    offsets = (points - middle) @ sideways
    through = middle + np.arange(offsets.min(), offsets.max() + _STEP, _STEP)[:, None] * sideways
    normals = np.ascontiguousarray(perpendicular(view.headings(way.direction, through)))
    votes = _mirror_votes(clues.gain, points, headings, weights, through, normals)
    if not way.lean:
        votes += _ellipse_votes(clues, way.axis, through, normals)
    found: list[_Candidate] = []
    while len(found) < count and votes.max() > 0:
        best = through[votes.argmax()]
        found.append(_Candidate(float(votes.max()), way._replace(origin=view.inverse[:3, :2] @ best)))
        votes[norms(through - best) < _SAME_AXIS] = 0.0
    return found


def _ellipse_votes(clues: Clues, axis: int, through: FloatArray, normals: FloatArray) -> FloatArray:
    """For each line, add up the unexplained ellipses that are centred on it and look like circles about an axis."""
    ellipses = clues.scene.sheet.ellipses
    fitting = 1 / (1 + (ellipses.misses(clues.view.matrix)[axis] / _ELLIPSE_MISS) ** 2)
    unexplained = np.array([clues.firm[run].mean() for run in ellipses.runs])
    offsets = np.vecdot(ellipses.centres - through[:, None], normals[:, None])  # (lines, ellipses)
    on_axis = np.exp(-((offsets / _ON_THE_AXIS) ** 2))
    return np.asarray(_ELLIPSE_VOTES * on_axis @ (ellipses.weights * fitting * unexplained))


@compiled
def _mirror_votes(
    gain: Gain, points: FloatArray, headings: FloatArray, weights: FloatArray, through: FloatArray, normals: FloatArray
) -> FloatArray:
    """For each line, add up the gains of the dashes' mirror images in it.

    The lines pass `through` some points (m, 2), and have unit `normals` (m, 2).
    """
    votes = np.zeros(len(through))
    for line in range(len(through)):
        normal_x, normal_y = normals[line, 0], normals[line, 1]
        for dash in range(len(points)):
            x, y, dx, dy = points[dash, 0], points[dash, 1], headings[dash, 0], headings[dash, 1]
            across = (x - through[line, 0]) * normal_x + (y - through[line, 1]) * normal_y
            slant = dx * normal_x + dy * normal_y
            twin_x, twin_y = x - 2 * across * normal_x, y - 2 * across * normal_y
            twin_dx, twin_dy = dx - 2 * slant * normal_x, dy - 2 * slant * normal_y
            twin_gain = max(gain_at(gain, twin_x, twin_y, twin_dx, twin_dy), 0.0)
            # A line beside the axis, or straight across it, is its own mirror image, so it says little.
            off_the_axis = min(abs(across) / _ON_THE_AXIS, 1.0)
            votes[line] += twin_gain * off_the_axis**2 * (_FULL_VOTE - slant**4) * weights[dash]
    return votes
