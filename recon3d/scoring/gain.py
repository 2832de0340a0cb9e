"""A grid over place and heading that tells the proposers, at one look, what a further line there would gain."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray
from recon3d.compiled import compiled
from recon3d.scoring.dashes import HALF_SHEET, Prizes
from recon3d.scoring.depth import PIXEL, PIXELS
from recon3d.scoring.matching import BARE, WIDEST_ANGLE

_HEADINGS = 16
_REACH = 0.028
_STEP = 0.022
_MAYBE_HIDDEN = 0.3  # the share of the charge for bare paper that is made where another part may be in front


class Gain(NamedTuple):
    """Both grids hold the gain for each length of line."""

    inked: NDArray[np.float32]
    """(PIXELS, PIXELS, headings)"""
    least: NDArray[np.float32]
    """(PIXELS, PIXELS) the gain on bare paper, which is negative."""


def gain_of(prizes: Prizes, lengths: FloatArray, occupied: BoolArray, toll: float) -> Gain:
    """Make the grids from what dashes of some lengths pay, and the pixels that other parts occupy."""
    inked = np.full((PIXELS, PIXELS, _HEADINGS), -BARE, np.float32)
    _spread(inked, prizes.points, prizes.tangents, prizes.visible / lengths + (BARE - toll) * prizes.support)
    return Gain(inked, np.where(occupied, -BARE * _MAYBE_HIDDEN, -BARE).astype(np.float32))


@compiled
def _spread(inked: NDArray[np.float32], points: FloatArray, tangents: FloatArray, worths: FloatArray) -> None:
    # The headings are evenly spaced round a diamond rather than a circle, which spares `gain_at` an arctangent.
    spans = 1 - 2 * np.arange(_HEADINGS) / _HEADINGS
    lengths = np.hypot(spans, 1 - np.abs(spans))
    along_x, along_y, pixels = spans / lengths, (1 - np.abs(spans)) / lengths, int(_REACH / PIXEL) + 1
    for dash in range(len(points)):
        x, y, dx, dy = points[dash, 0], points[dash, 1], tangents[dash, 0], tangents[dash, 1]
        middle_row, middle_column = int((y + HALF_SHEET) / PIXEL), int((x + HALF_SHEET) / PIXEL)
        for heading in range(_HEADINGS if worths[dash] > 0.02 else 0):
            aligned = 1 - ((along_x[heading] * dy - along_y[heading] * dx) / WIDEST_ANGLE) ** 2
            if aligned < 0.2:
                continue
            for row in range(max(middle_row - pixels, 1), min(middle_row + pixels + 1, PIXELS - 1)):
                for column in range(max(middle_column - pixels, 1), min(middle_column + pixels + 1, PIXELS - 1)):
                    gap_x, gap_y = (column + 0.5) * PIXEL - HALF_SHEET - x, (row + 0.5) * PIXEL - HALF_SHEET - y
                    across, along = gap_y * dx - gap_x * dy, max(abs(gap_x * dx + gap_y * dy) - 0.006, 0.0)
                    fit = max(aligned - (across * across + 2 * along * along) / _REACH**2, 0.0)
                    inked[row, column, heading] = max(inked[row, column, heading], fit * fit * worths[dash] - BARE)


@compiled
def gain_at(gain: Gain, x: float, y: float, dx: float, dy: float) -> float:
    """Look up the gain at a place, for a line that runs along a vector of any length."""
    if not (abs(x) < HALF_SHEET - PIXEL and abs(y) < HALF_SHEET - PIXEL):
        return -BARE
    row, column = int((y + HALF_SHEET) / PIXEL), int((x + HALF_SHEET) / PIXEL)
    span = (dx if dy >= 0 else -dx) / (abs(dx) + abs(dy) + 1e-12)
    heading = int((1 - span) * (_HEADINGS / 2) + 0.5) % _HEADINGS
    return float(max(gain.inked[row, column, heading], gain.least[row, column]))


@compiled
def gain_along(gain: Gain, x: float, y: float, to_x: float, to_y: float) -> float:
    """Add up the gain of a straight line."""
    dx, dy = to_x - x, to_y - y
    length = min(np.sqrt(dx * dx + dy * dy), 4.0)
    steps, total = int(length / _STEP) + 1, 0.0
    for step in range(steps):
        share = (step + 0.5) / steps
        total += gain_at(gain, x + share * dx, y + share * dy, dx, dy)
    return float(total * length / steps)


@compiled
def gains_at(gain: Gain, points: FloatArray, headings: FloatArray) -> FloatArray:
    """Look up the gain at points (n, 2), each with a heading."""
    gains = np.empty(len(points))
    for index in range(len(points)):
        gains[index] = gain_at(gain, points[index, 0], points[index, 1], headings[index, 0], headings[index, 1])
    return gains
