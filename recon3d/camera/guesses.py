"""A few cameras to try, from straight lines and ellipses alone. Mirror twins have their say once parts are fitted."""

import numpy as np

from core2d.polyline import norms
from recon3d.camera.ellipses import Ellipses
from recon3d.camera.straight_lines import StraightLines
from recon3d.camera.viewpoint import CONVERGENCE, RISE, TURN, Viewpoint, departures, matrices

NAT = 0.04
"""What lowering the odds by a factor of e costs in the score, whose unit is the sheet's width of explained ink."""
_TURNS, _RISES = np.radians(np.arange(12, 80, 3.0)), np.radians(np.arange(6, 58, 3.0))
_PANS = (0.0,)
_TILTS = (0.0, 1.0)  # three-point and two-point perspective
_ROLLS = np.radians([-2.5, 0.0, 2.5])
_CONVERGENCES = (0.05, 0.2, 0.35, 0.5)
_DISTINCT = np.radians([17, 9])  # in turn and in rise
_HOPELESS = 0.35  # a camera this far below the best is not worth a try


def guess_cameras(lines: StraightLines, ellipses: Ellipses, convergence: float | None, count: int) -> list[Viewpoint]:
    """Find up to `count` distinct cameras, best first. Each comes twice, since either level axis may be x."""
    convergences = _CONVERGENCES if convergence is None else (convergence,)
    grid = np.stack(np.meshgrid(_TURNS, _RISES, _PANS, _TILTS, _ROLLS, convergences), axis=-1).reshape(-1, 6)
    cameras = matrices(grid)
    scores = lines.agreement(cameras) + ellipses.agreement(cameras)
    scores -= NAT * (departures(grid) ** 2).sum(axis=1) / 2
    least = scores.max() - _HOPELESS
    held = frozenset([] if convergence is None else [CONVERGENCE])
    guesses: list[Viewpoint] = []
    while len(guesses) < 2 * count and scores.max() > least:
        best = grid[scores.argmax()]
        for quarter in (0.0, np.pi / 2):
            values = best + quarter * np.eye(6)[TURN]
            guesses.append(Viewpoint(values, held).stepped(np.zeros(6)))  # which brings it within the limits
        scores[norms((grid - best)[:, [TURN, RISE]] / _DISTINCT) < 1] = -np.inf
    return guesses
