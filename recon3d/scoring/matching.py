"""Pairing a model's lines with ink of the same heading, both ways, so that each piece of ink pays once."""

from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.contours import HIDDEN, SCAFFOLD, Samples
from recon3d.scoring.dashes import BUCKETS, HALF_SHEET, Prizes

BARE = 0.6
"""What a length of line on bare paper costs, where the same length on firm ink earns 1."""
WIDEST_ANGLE = 0.7
"""The sine of the angle at which two lines have nothing in common."""
UNMATCHED = -1
_PEAK = 0.3  # the share of a prize that only a line right on the ink earns
_PEAK_REACH = 0.015
_NEIGHBOURLY = 0.022
_ALONG = 0.009  # half the way from one sample to the next: no gap along a line is a miss before this


class Matches(NamedTuple):
    """What a model's lines make of each dash."""

    earned: FloatArray
    samples: IntArray
    """The sample that earned it, or `UNMATCHED`."""
    bare: float
    """The charge for the lines that have no ink under them."""


def match(samples: Samples, prizes: Prizes, reach: float, *, fitting: bool = False) -> Matches:
    """Pair lines with ink up to a distance away. This also fills in each sample's support, weight and pull."""
    return Matches(*_match(samples, prizes, reach, fitting))


@compiled
def _match(samples: Samples, prizes: Prizes, reach: float, fitting: bool) -> tuple[FloatArray, IntArray, float]:
    """Closeness is Tukey's biweight, (1 - e)^2 of a squared misfit e; the weights are its slope."""
    points, tangents, order, starts = prizes.points, prizes.tangents, prizes.order, prizes.bucket_starts
    supports = prizes.support
    earned, takers = np.zeros(len(points)), np.full(len(points), UNMATCHED, np.intp)
    weights, offsets = np.zeros(len(points)), np.zeros(len(points))
    per_length, per_area, bare = BUCKETS / 2 / HALF_SHEET, 1 / reach**2, 0.0
    narrowing = 4.0 if fitting else (reach / _PEAK_REACH) ** 2
    for index in range(len(samples)):
        sample = samples[index]
        x, y, dx, dy = sample["x"], sample["y"], sample["dx"], sample["dy"]
        offered = (
            prizes.visible
            if sample["role"] < HIDDEN
            else prizes.scaffold
            if sample["role"] == SCAFFOLD
            else prizes.faint
        )
        # Far along a line, a dash is nearer to the next sample, so only a narrow box across the line is searched.
        wide, high = reach * abs(dy) + _NEIGHBOURLY * abs(dx), reach * abs(dx) + _NEIGHBOURLY * abs(dy)
        left = int(min(max((x - wide + HALF_SHEET) * per_length, 0.0), BUCKETS - 1))
        right = int(min(max((x + wide + HALF_SHEET) * per_length, 0.0), BUCKETS - 1))
        top = int(min(max((y - high + HALF_SHEET) * per_length, 0.0), BUCKETS - 1))
        bottom = int(min(max((y + high + HALF_SHEET) * per_length, 0.0), BUCKETS - 1))
        support = weight = offset = 0.0
        for row in range(top, bottom + 1):
            for place in range(starts[row * BUCKETS + left], starts[row * BUCKETS + right + 1]):
                dash = order[place]
                gap_x, gap_y = points[dash, 0] - x, points[dash, 1] - y
                across, along = gap_y * dx - gap_x * dy, max(abs(gap_x * dx + gap_y * dy) - _ALONG, 0.0)
                sine = (tangents[dash, 1] * dx - tangents[dash, 0] * dy) * (1 / WIDEST_ANGLE)
                fit = 1 - (across * across + along * along) * per_area - sine * sine
                if fit <= 0 or along > _NEIGHBOURLY - _ALONG:
                    continue
                if fit * fit * supports[dash] > support:
                    support, weight, offset = fit * fit * supports[dash], fit * supports[dash], across
                peak = max(1 - narrowing * across * across * per_area - sine * sine, 0.0)
                prize = offered[dash]
                closeness = (1 - _PEAK) * fit * fit + _PEAK * peak * peak
                if closeness * prize > earned[dash]:
                    earned[dash], takers[dash], offsets[dash] = closeness * prize, index, across
                    weights[dash] = prize * ((1 - _PEAK) * fit + _PEAK * narrowing * peak)
        at_stake = BARE * sample["demand"] * sample["length"]
        bare += at_stake * (1 - support)
        sample["support"], sample["weight"] = support, 4 * per_area * at_stake * weight
        sample["pull"] = sample["weight"] * offset
    for dash in range(len(points)):
        if takers[dash] != UNMATCHED:
            sample = samples[takers[dash]]
            sample["weight"] += 4 * per_area * weights[dash]
            sample["pull"] += 4 * per_area * weights[dash] * offsets[dash]
    return earned, takers, bare
