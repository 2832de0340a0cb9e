"""What ellipses say of the camera: most of them are circles that lie square to an axis."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from core2d.identification.classes import Kind
from core2d.identification.fitting import fit_ellipse
from core2d.polyline import cross, norms
from recon3d.scoring.dashes import Dashes

_LEAST_TURNING = np.radians(110)  # a shorter arc does not fix its ellipse
_LEAST_DASHES = 10
_MOST_MISFIT = 0.06  # as a share of the ellipse's own radius in each direction
_WORTH = 0.3  # of the same length of explained ink
_TOLERANCE = 0.16  # of the shapes that `_shape` gives: about 6 degrees of a camera's rise, and more for an arc
_ROUND = (Kind.CIRCLE, Kind.ELLIPSE, Kind.CIRCULAR_ARC, Kind.ELLIPTIC_ARC)


@dataclass(frozen=True, eq=False)
class Ellipses:
    """One row for each, on the unit sheet."""

    centres: FloatArray
    axes: FloatArray
    """(n, 2, 2) the major and the minor half axis."""
    weights: FloatArray
    """What each earns in the score for a camera that sees it as a circle."""
    tolerances: FloatArray
    """How far its shape may be off."""
    runs: tuple[slice, ...]
    """The dashes of each."""

    @classmethod
    def of(cls, dashes: Dashes) -> "Ellipses":
        """Fit the lines that turn far enough, and keep those that are identified as round or that fit closely."""
        ovals, weights, wholes, runs = [], [], [], []
        for span in dashes.runs:
            if span.stop - span.start < _LEAST_DASHES:
                continue
            line = dashes.lines[span.start]
            path, headings = dashes.points[span], dashes.tangents[span]
            turning = abs(np.arctan2(cross(headings[:-1], headings[1:]), np.vecdot(headings[:-1], headings[1:])).sum())
            if turning < _LEAST_TURNING:
                continue
            oval = fit_ellipse(path).oval
            misfit = float(np.std(norms((path - oval.centre) @ np.linalg.inv(oval.axes))))
            is_round = dashes.evidence.lines[line].kind in _ROUND
            if misfit < (2 * _MOST_MISFIT if is_round else _MOST_MISFIT):
                ovals.append([oval.centre, *oval.axes])
                whole = min(turning / (2 * np.pi), 1.0)  # the share of the ellipse that was drawn
                weights.append(_WORTH * whole**2 * dashes.shares[span] @ (0.5 + dashes.firmness[span] / 2))
                wholes.append(whole)
                runs.append(span)
        rows = np.reshape(ovals, (-1, 3, 2))
        centres, axes = rows[:, 0], rows[:, 1:]
        return cls(centres, axes, np.array(weights), _TOLERANCE / np.array(wholes), tuple(runs))

    @property
    def lengths(self) -> FloatArray:
        """How much ink each has. An arc counts for less, the less of its ellipse it is."""
        return self.weights / _WORTH

    def misses(self, matrices: FloatArray) -> FloatArray:
        """Measure in tolerances (..., 3, n) how unlike each ellipse is to a circle about each axis.

        The circles are seen by cameras (..., 4, 4).
        """
        # These are the images of the three axes at each ellipse's centre.
        x = matrices[..., 0, :3, None] - matrices[..., 3, :3, None] * self.centres[:, 0]
        y = matrices[..., 1, :3, None] - matrices[..., 3, :3, None] * self.centres[:, 1]
        # A circle is spanned by the images of the two axes other than its own.
        expected = _shape(*(each.sum(axis=-2, keepdims=True) - each for each in (x * x, x * y, y * y)))
        drawn_x, drawn_y = self.axes[..., 0], self.axes[..., 1]
        drawn = _shape(np.vecdot(drawn_x, drawn_x), np.vecdot(drawn_x, drawn_y), np.vecdot(drawn_y, drawn_y))
        return np.asarray(np.abs(expected - drawn) / self.tolerances)

    def agreement(self, matrices: FloatArray) -> FloatArray:
        """Score cameras (..., 4, 4) by the ellipses that they see as circles."""
        return np.asarray(1 / (1 + self.misses(matrices).min(axis=-2) ** 2) @ self.weights)


def _shape(xx: FloatArray, xy: FloatArray, yy: FloatArray) -> np.typing.NDArray[np.complex128]:
    """Describe an ellipse by its second moments: the length is its flatness, the angle twice its major axis's."""
    breadth = np.sqrt(np.maximum(xx * yy - xy * xy, 0.0))
    return np.asarray((xx - yy + 2j * xy) / (xx + yy + 2 * breadth))
