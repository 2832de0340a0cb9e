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
# Lengths are on the unit sheet.
_PEAK = 0.3  # the share of a prize that only a line right on the ink earns
_PEAK_REACH = 0.015  # how far from the ink that share falls to nothing
_FITTING_NARROWING = 4.0  # in a fit, the peak is half as wide as the reach instead; this is the square of that ratio
_NEIGHBOURLY = 0.022  # a dash further than this along a line is left to the next sample
_ALONG = 0.009  # half the way from one sample to the next: no gap along a line is a miss before this
_BUCKETS_PER_LENGTH = BUCKETS / 2 / HALF_SHEET


class Matches(NamedTuple):
    """What a model's lines make of each dash."""

    earned: FloatArray
    """(dashes,) what each dash pays to the sample that fits it best."""
    samples: IntArray
    """(dashes,) the index of that sample, or `UNMATCHED`."""
    bare: float
    """The charge for the lines that have no ink under them."""


def match(samples: Samples, prizes: Prizes, reach: float, *, fitting: bool = False) -> Matches:
    """Pair lines with ink up to a distance away. This also fills in each sample's support, weight and pull."""
    return Matches(*_match(samples, prizes, reach, fitting))


@compiled
def _match(samples: Samples, prizes: Prizes, reach: float, fitting: bool) -> tuple[FloatArray, IntArray, float]:
    """Compare each sample with the dashes near it, and return the fields of `Matches`.

    A sample is supported by the dash that fits it best, and a dash pays the sample that earns most from it. The
    `fit` of a pair is 1 less its squared misfits in place and in heading, and its closeness is the square of that
    (Tukey's biweight). The slope of the closeness across the line is 4 * fit / reach^2 times the offset, so that
    factor is the pair's weight in a least-squares step.
    """
    points, tangents, supports = prizes.points, prizes.tangents, prizes.support
    order, bucket_starts = prizes.order, prizes.bucket_starts
    earned = np.zeros(len(points))
    takers = np.full(len(points), UNMATCHED, np.intp)
    dash_weights, dash_offsets = np.zeros(len(points)), np.zeros(len(points))
    per_area = 1 / reach**2
    narrowing = _FITTING_NARROWING if fitting else (reach / _PEAK_REACH) ** 2
    bare = 0.0
    for index in range(len(samples)):
        sample = samples[index]
        x, y, dx, dy = sample["x"], sample["y"], sample["dx"], sample["dy"]
        if sample["role"] < HIDDEN:
            offered = prizes.visible
        elif sample["role"] == SCAFFOLD:
            offered = prizes.scaffold
        else:
            offered = prizes.faint

        # Far along a line, a dash is nearer to the next sample, so only a narrow box across the line is searched.
        half_width = reach * abs(dy) + _NEIGHBOURLY * abs(dx)
        half_height = reach * abs(dx) + _NEIGHBOURLY * abs(dy)
        left, right = _bucket_of(x - half_width), _bucket_of(x + half_width)
        top, bottom = _bucket_of(y - half_height), _bucket_of(y + half_height)
        support = weight = offset = 0.0  # from the dash that supports this sample best
        for row in range(top, bottom + 1):
            for place in range(bucket_starts[row * BUCKETS + left], bucket_starts[row * BUCKETS + right + 1]):
                dash = order[place]
                gap_x, gap_y = points[dash, 0] - x, points[dash, 1] - y
                across = gap_y * dx - gap_x * dy
                along = max(abs(gap_x * dx + gap_y * dy) - _ALONG, 0.0)
                slant = (tangents[dash, 1] * dx - tangents[dash, 0] * dy) * (1 / WIDEST_ANGLE)
                fit = 1 - (across * across + along * along) * per_area - slant * slant
                if fit <= 0 or along > _NEIGHBOURLY - _ALONG:
                    continue
                if fit * fit * supports[dash] > support:
                    support = fit * fit * supports[dash]
                    weight = fit * supports[dash]
                    offset = across
                peak_fit = max(1 - narrowing * across * across * per_area - slant * slant, 0.0)
                closeness = (1 - _PEAK) * fit * fit + _PEAK * peak_fit * peak_fit
                prize = offered[dash]
                if closeness * prize > earned[dash]:
                    earned[dash] = closeness * prize
                    takers[dash] = index
                    dash_offsets[dash] = across
                    dash_weights[dash] = prize * ((1 - _PEAK) * fit + _PEAK * narrowing * peak_fit)
        at_stake = BARE * sample["demand"] * sample["length"]
        bare += at_stake * (1 - support)
        sample["support"] = support
        sample["weight"] = 4 * per_area * at_stake * weight
        sample["pull"] = sample["weight"] * offset

    # Each dash also pulls on the sample that it pays.
    for dash in range(len(points)):
        if takers[dash] != UNMATCHED:
            sample = samples[takers[dash]]
            weight = 4 * per_area * dash_weights[dash]
            sample["weight"] += weight
            sample["pull"] += weight * dash_offsets[dash]
    return earned, takers, bare


@compiled
def _bucket_of(place: float) -> int:
    """Find the column of buckets that holds an x, or the row that holds a y."""
    return int(min(max((place + HALF_SHEET) * _BUCKETS_PER_LENGTH, 0.0), BUCKETS - 1))
