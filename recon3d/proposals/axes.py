"""The lines about which ink may be a revolution: contours mirror each other about them, and ellipses lie on them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, perpendicular, unit
from recon3d.compiled import compiled
from recon3d.proposals.clues import Clues
from recon3d.scoring.gain import Gain, gain_at

_STEP = 0.009
_VOTERS = 260
_SQUARE, _EACH_WAY, _LEANING = 5, 3, 1  # how many axes are kept
_SAME_AXIS = 0.03
_LEANS = np.radians([-66.0, -44.0, -22.0, 22.0, 44.0, 66.0])
_STRONG = 0.7  # a leaning axis must have this share of the best square one's votes


class Axis(NamedTuple):
    """A line in space, along x, y or z, or leaning from z towards y."""

    axis: int
    lean: float
    origin: FloatArray

    @property
    def direction(self) -> FloatArray:
        """(3,) a unit vector."""
        return np.array([0.0, np.sin(self.lean), np.cos(self.lean)]) if self.lean else np.eye(3)[self.axis]


@lru_cache(maxsize=1)
def likely_axes(clues: Clues) -> list[Axis]:
    """List the best few."""
    square = [each for axis in range(3) for each in _voted(clues, Axis(axis, 0.0, np.zeros(3)), _EACH_WAY)]
    leaning = [each for lean in _LEANS.tolist() for each in _voted(clues, Axis(2, lean, np.zeros(3)), 1)]
    square, leaning = (sorted(found, key=lambda each: -each[0]) for found in (square, leaning))
    least = _STRONG * square[0][0] if square else 0.0
    return [axis for _, axis in square[:_SQUARE]] + [axis for votes, axis in leaning[:_LEANING] if votes > least]


def _voted(clues: Clues, way: Axis, count: int) -> list[tuple[float, Axis]]:
    """Find the best lines that run one way, each with its votes."""
    view, every = clues.view, max(len(clues.points) // _VOTERS, 1)
    points, headings = clues.points[::every].copy(), clues.dashes.tangents[clues.firm][::every].copy()
    weights, vanishing = every * clues.prizes.visible[clues.firm][::every], view.matrix[:, :3] @ way.direction
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    sideways = perpendicular(unit(vanishing[:2] - vanishing[3] * middle))
    offsets = (points - middle) @ sideways
    through = middle + np.arange(offsets.min(), offsets.max() + _STEP, _STEP)[:, None] * sideways
    normals = np.ascontiguousarray(perpendicular(unit(vanishing[:2] - vanishing[3] * through)))
    votes = _mirrored(clues.gain, points, headings, weights, through, normals)

    ellipses = clues.scene.sheet.ellipses
    if not way.lean:
        fitting = 1 / (1 + (ellipses.misses(view.matrix)[way.axis] / 2) ** 2)
        fresh = np.array([clues.firm[run].mean() for run in ellipses.runs])
        on_axis = np.exp(-((np.vecdot(ellipses.centres - through[:, None], normals[:, None]) / 0.015) ** 2))
        votes += 3 * on_axis @ (ellipses.weights * fitting * fresh)
    found: list[tuple[float, Axis]] = []
    while len(found) < count and votes.max() > 0:
        best = through[votes.argmax()]
        found.append((float(votes.max()), way._replace(origin=view.inverse[:3, :2] @ best)))
        votes[norms(through - best) < _SAME_AXIS] = 0.0
    return found


@compiled
def _mirrored(
    gain: Gain, points: FloatArray, headings: FloatArray, weights: FloatArray, through: FloatArray, normals: FloatArray
) -> FloatArray:
    """For each line, add up the gains of the dashes' mirror images."""
    votes = np.zeros(len(through))
    for line in range(len(through)):
        normal_x, normal_y = normals[line, 0], normals[line, 1]
        for dash in range(len(points)):
            x, y, dx, dy = points[dash, 0], points[dash, 1], headings[dash, 0], headings[dash, 1]
            across = (x - through[line, 0]) * normal_x + (y - through[line, 1]) * normal_y
            slant = dx * normal_x + dy * normal_y
            x, y = x - 2 * across * normal_x, y - 2 * across * normal_y
            twin = gain_at(gain, x, y, dx - 2 * slant * normal_x, dy - 2 * slant * normal_y)
            # A line beside the axis, or straight across it, is its own mirror image.
            votes[line] += max(twin, 0.0) * min(abs(across) / 0.015, 1.0) ** 2 * (1.15 - slant**4) * weights[dash]
    return votes
