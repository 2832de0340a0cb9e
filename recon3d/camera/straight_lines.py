"""What straight lines say of the camera: most of them run to one of the three vanishing points."""

from dataclasses import dataclass

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.field import headings

_SHORTEST = 0.08  # on the unit sheet, like the other lengths
_STRAIGHTNESS = 0.007  # how far a stretch of a longer line may stray from its chord
_LONG_STRETCH = 0.15  # a stretch of a longer line counts by how much longer than this it is
_SUREST_STRETCH = 0.6  # but for at most this share of a straight line
_FLAT_ARC = ((0.25, 0.6), (0.2, 1.0))  # how sure a stretch is, by the gentler of the turns at its ends
_BY_FIRMNESS = ((0.08, 0.16, 1.0), (0.0, 0.66, 1.0))  # faint construction votes well, but hatching does not
_WORTH = 0.3  # of the same length of explained ink
_SLOPPINESS = 0.06  # the sine of the angle by which a long line may miss its vanishing point
_END_SLOPPINESS = 0.008  # and how far its ends may be off, which matters more for a short one
_MOST_LINES = 80
_STEP = 1e-6  # for derivatives by differences


@dataclass(frozen=True, eq=False)
class StraightLines:
    """One row for each, on the unit sheet."""

    middles: FloatArray
    headings: FloatArray
    weights: FloatArray
    """What each earns in the score for a camera whose vanishing point it runs to."""
    tolerances: FloatArray
    """The sine of the angle by which it may miss that point."""

    @classmethod
    def of(cls, dashes: Dashes) -> "StraightLines":
        """Take the lines identified as straight, and at less weight the long straight stretches of the others."""
        ends, worths = [np.zeros((0, 2, 2))], [np.zeros(0)]
        for span, straight in zip(dashes.spans, dashes.prizes.straight, strict=True):
            stretches, lengths = _stretches(dashes.points[span], bool(straight))
            ends.append(stretches)
            worths.append(lengths * np.interp(dashes.firmness[span].mean(), *_BY_FIRMNESS))
        segments, weights = np.concatenate(ends), _WORTH * np.concatenate(worths)
        best = np.argsort(-weights, kind="stable")[: min(_MOST_LINES, np.count_nonzero(weights))]
        chords = segments[best, 1] - segments[best, 0]
        tolerances = _SLOPPINESS + _END_SLOPPINESS / norms(chords)
        return cls(segments[best].mean(axis=1), unit(chords), weights[best], tolerances)

    def misses(self, matrices: FloatArray) -> FloatArray:
        """Measure in tolerances (..., 3, n) how far each line misses each vanishing point of cameras (..., 4, 4)."""
        towards_x = matrices[..., 0, :3, None] - matrices[..., 3, :3, None] * self.middles[:, 0]
        towards_y = matrices[..., 1, :3, None] - matrices[..., 3, :3, None] * self.middles[:, 1]
        sines = (self.headings[:, 0] * towards_y - self.headings[:, 1] * towards_x) / np.hypot(towards_x, towards_y)
        return np.asarray(sines / self.tolerances)

    def agreement(self, matrices: FloatArray) -> FloatArray:
        """Score cameras (..., 4, 4) by the lines that run to their vanishing points."""
        return np.asarray(np.maximum(1 - (self.misses(matrices) ** 2).min(axis=-2), 0.0) ** 2 @ self.weights)

    def normal_equations(self, view: Viewpoint) -> tuple[FloatArray, FloatArray]:
        """Make the matrix (6, 6) and the vector of the least-squares step that raises the agreement."""
        misses = self.misses(view.matrix)
        lines = np.arange(len(self.weights))
        axes = np.abs(misses).argmin(axis=0)  # each line is drawn to the vanishing point that it misses least
        own = misses[axes, lines]
        slopes = (self.misses(view.matrix + _STEP * view.slopes)[:, axes, lines] - own) / _STEP
        weighted = slopes * 4 * self.weights * np.maximum(1 - own**2, 0.0)  # by the slope of the agreement
        return weighted @ slopes.T, -weighted @ own


def _stretches(path: FloatArray, straight: bool) -> tuple[FloatArray, FloatArray]:
    """Cut a line (n, 2) into straight stretches. Returns their ends (m, 2, 2), and how much of each length counts."""
    corners = path[[0, -1]] if straight else shapely.get_coordinates(shapely.LineString(path).simplify(_STRAIGHTNESS))
    chords = np.diff(corners, axis=0)
    lengths = norms(chords)
    sureness = np.ones(1) if straight else np.clip(lengths / _LONG_STRETCH - 1, 0.0, _SUREST_STRETCH)
    turns = np.pad(np.abs(np.diff(np.unwrap(headings(chords)))), 1, constant_values=np.pi)
    sureness = sureness * np.interp(np.minimum(turns[:-1], turns[1:]), *_FLAT_ARC)
    ends = np.stack([corners[:-1], corners[1:]], axis=1)
    return ends, np.where(lengths > _SHORTEST, sureness * lengths, 0.0)
