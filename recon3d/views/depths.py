"""What one flat view cannot show of a part, and the others can: where it lies along the line of sight."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import HIDDEN, contours, in_space
from recon3d.scoring.depth import picture_of
from recon3d.scoring.gain import gains_at
from recon3d.views.study import sight_axis

# Lengths are on the unit sheet.
_STEP = 0.008
_PLACES = np.arange(-64, 65) * _STEP  # that are tried along the line of sight
_MAYBE_HIDDEN = -0.3  # the least gain for each length of line, since parts that are still to be found may hide it
_BEHIND = 0.2  # is added to every gain, so that a line on ink which is already explained pays a little
_ALONG = np.linspace(0.05, 0.95, 12)  # shares of a block's end, at which its gain is looked up
_CONTOUR_SAMPLES = 60
_DISTINCT = 0.025  # places that are nearer to each other are one answer
_THINNEST = 0.012


def spans(bounds: FloatArray, axis: int, others: list[Clues]) -> Iterator[tuple[float, float]]:
    """Yield the stretches of an axis over which the other views show a block with some bounds (2, 3) across it.

    Along x, a stretch is either symmetric, or lies wholly at positive x and stands for a pair.
    """
    # In each other view the block is a rectangle. At each place, `ends` is the gain of an end there, and `sides`
    # that of one step of its two sides.
    sight = np.eye(3)[axis]
    ends, sides = np.zeros(len(_PLACES)), np.zeros(len(_PLACES))
    places = _PLACES[:, None, None] * sight
    for clues in others:
        shared = 3 - axis - sight_axis(clues.scene)  # the axis that both views show
        across = np.eye(3)[shared]
        low, high = bounds[:, shared]
        on_ends = places + (low + _ALONG[:, None] * (high - low)) * across
        ends += _gains(clues, on_ends, across).mean(axis=1) * (high - low)
        sides += _gains(clues, places + bounds[:, shared, None] * across, sight).sum(axis=1) * _STEP
    if axis == 0:
        ends, sides = (ends + ends[::-1]) / 2, (sides + sides[::-1]) / 2

    # The total for a block from place i to place j is both ends, and the sides in between.
    running = np.cumsum(sides)
    totals = np.where(_PLACES - _PLACES[:, None] > _THINNEST, (ends - running)[:, None] + (ends + running), -np.inf)
    if axis == 0:
        yield from _best_spans(np.where(np.abs(_PLACES + _PLACES[:, None]) < _STEP / 2, totals, -np.inf), 2)
        totals[_PLACES < _STEP] = -np.inf
    yield from _best_spans(totals, 2 if axis == 0 else 3)


def slid(blank: Blank, axis: int, others: list[Clues]) -> Iterator[Blank]:
    """Yield a blank at the places along an axis where the other views show it. Off the mirror plane it is a pair."""
    direction, totals = np.eye(3)[axis], np.zeros(len(_PLACES))
    for clues in others:
        samples = contours(blank.cage, picture_of(blank.cage, clues.view))
        samples = samples[samples["role"] < HIDDEN]
        samples = samples[:: len(samples) // _CONTOUR_SAMPLES + 1]
        moved = clues.view.project(in_space(samples, clues.view) + _PLACES[:, None, None] * direction)[..., :2]
        headings = np.tile(np.column_stack([samples["dx"], samples["dy"]]), (len(_PLACES), 1))
        gains = _hopeful(clues, moved.reshape(-1, 2), headings).reshape(len(_PLACES), len(samples))
        totals += gains @ samples["length"]
    if axis == 0 or totals.max() <= 0:  # it is on the mirror plane, or hidden in the other views
        yield blank
    if axis == 0:
        totals = np.where(blank.bounds[1, 0] < _PLACES, totals + totals[::-1], -np.inf)
    for _ in range(1 if axis == 0 else 2):
        if totals.max() > 0:
            shift = _PLACES[totals.argmax()]
            totals[np.abs(_PLACES - shift) < _DISTINCT] = -np.inf
            values = blank.values + shift * np.eye(len(blank.values))[axis]
            yield replace(blank, values=values, paired=blank.paired or axis == 0)


def _gains(clues: Clues, points: FloatArray, direction: FloatArray) -> FloatArray:
    """Look up the gain of lines that run one way through points (..., 3)."""
    places = clues.view.project(points)[..., :2].reshape(-1, 2)
    headings = np.tile(clues.view.matrix[:2, :3] @ direction, (len(places), 1))
    return _hopeful(clues, places, headings).reshape(points.shape[:-1])


def _hopeful(clues: Clues, places: FloatArray, headings: FloatArray) -> FloatArray:
    """Look up gains such that ink which is already explained pays a little, as it does for a hidden part."""
    return np.asarray(np.maximum(gains_at(clues.gain, places, headings), _MAYBE_HIDDEN) + _BEHIND)


def _best_spans(totals: FloatArray, count: int) -> Iterator[tuple[float, float]]:
    """Yield up to so many distinct stretches that gain, from the totals (n, n) by their low and their high place."""
    totals = totals.copy()
    for _ in range(count):
        if totals.max() > 0:
            low, high = _PLACES[list(np.unravel_index(totals.argmax(), totals.shape))].tolist()
            totals[np.ix_(np.abs(_PLACES - low) < _DISTINCT, np.abs(_PLACES - high) < _DISTINCT)] = -np.inf
            yield low, high
