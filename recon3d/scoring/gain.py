"""A grid over place and heading that tells the proposers, at one look, what a further line there would gain."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray
from recon3d.compiled import compiled
from recon3d.scoring.contours import Samples
from recon3d.scoring.dashes import HALF_SHEET, Prizes
from recon3d.scoring.depth import PIXEL, PIXELS, pixel_middle
from recon3d.scoring.matching import BARE, WIDEST_ANGLE

_HEADINGS = 16
_REACH = 0.028  # how far from a dash a line still gains; like the other lengths, on the unit sheet
_HALF_DASH = 0.006  # no gap along a dash is a miss before this
_STEP = 0.022  # from one look at the grid to the next, along a line
_LONGEST = 4.0  # a longer line is mostly off the sheet, and counts as this long
_LEAST_WORTH = 0.02  # for each length: a dash that is worth no more is left out of the grid
_LEAST_ALIGNMENT = 0.2  # and so is a heading that fits a dash less well than this, where 1 is parallel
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


def gains_of_copies(gain: Gain, samples: Samples, places: FloatArray) -> FloatArray:
    """Look up the gains (copies, n) of some samples moved to places (copies, n, 2), each with its own heading."""
    headings = np.tile(np.column_stack([samples["dx"], samples["dy"]]), (len(places), 1))
    return gains_at(gain, places.reshape(-1, 2), headings).reshape(len(places), len(samples))


@compiled
def _spread(inked: NDArray[np.float32], points: FloatArray, tangents: FloatArray, worths: FloatArray) -> None:
    """Raise the gain in the pixels and headings near each dash to its worth, times how closely they fit it."""
    # The headings are evenly spaced round a diamond rather than a circle, which spares `gain_at` an arctangent.
    diamond_x = 1 - 2 * np.arange(_HEADINGS) / _HEADINGS
    diamond_y = 1 - np.abs(diamond_x)
    lengths = np.hypot(diamond_x, diamond_y)
    heading_x, heading_y = diamond_x / lengths, diamond_y / lengths
    pixels = int(_REACH / PIXEL) + 1
    for dash in range(len(points)):
        if not worths[dash] > _LEAST_WORTH:
            continue
        x, y, dx, dy = points[dash, 0], points[dash, 1], tangents[dash, 0], tangents[dash, 1]
        middle_row, middle_column = int((y + HALF_SHEET) / PIXEL), int((x + HALF_SHEET) / PIXEL)
        for heading in range(_HEADINGS):
            alignment = 1 - ((heading_x[heading] * dy - heading_y[heading] * dx) / WIDEST_ANGLE) ** 2
            if alignment < _LEAST_ALIGNMENT:
                continue
            for row in range(max(middle_row - pixels, 1), min(middle_row + pixels + 1, PIXELS - 1)):
                for column in range(max(middle_column - pixels, 1), min(middle_column + pixels + 1, PIXELS - 1)):
                    gap_x, gap_y = pixel_middle(column) - x, pixel_middle(row) - y
                    across = gap_y * dx - gap_x * dy
                    along = max(abs(gap_x * dx + gap_y * dy) - _HALF_DASH, 0.0)
                    fit = max(alignment - (across * across + 2 * along * along) / _REACH**2, 0.0)
                    inked[row, column, heading] = max(inked[row, column, heading], fit * fit * worths[dash] - BARE)


@compiled
def gain_at(gain: Gain, x: float, y: float, dx: float, dy: float) -> float:
    """Look up the gain at a place, for a line that runs along a vector of any length."""
    if not (abs(x) < HALF_SHEET - PIXEL and abs(y) < HALF_SHEET - PIXEL):
        return -BARE
    row, column = int((y + HALF_SHEET) / PIXEL), int((x + HALF_SHEET) / PIXEL)
    diamond_x = (dx if dy >= 0 else -dx) / (abs(dx) + abs(dy) + 1e-12)
    heading = int((1 - diamond_x) * (_HEADINGS / 2) + 0.5) % _HEADINGS
    return float(max(gain.inked[row, column, heading], gain.least[row, column]))


@compiled
def gain_along(gain: Gain, x: float, y: float, to_x: float, to_y: float) -> float:
    """Add up the gain of a straight line."""
    dx, dy = to_x - x, to_y - y
    length = min(np.sqrt(dx * dx + dy * dy), _LONGEST)
    steps = int(length / _STEP) + 1
    total = 0.0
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
