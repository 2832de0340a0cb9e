"""A steady clock for a stroke, whatever was or was not recorded."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, resample, turning
from core2d.strokes.stroke import Stroke

_LONGEST_PAUSE = 1.0  # seconds; a longer rest says nothing more and would use up the knots
_SPEED = 1.0  # drawing sizes a second, on a straight stretch of untimed ink
_SECONDS_PER_RADIAN = 0.08


def recorded_times(stroke: Stroke) -> FloatArray | None:
    """Strictly increasing times from 0, or None if the stroke's own are of no use.

    Tablets deliver samples in batches that share a timestamp, and clocks restart or run backwards.
    """
    if stroke.times is None:
        return None
    steps = np.diff(stroke.times)
    steps = -steps if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0) else steps
    forward = steps > 0
    if np.count_nonzero(forward) < 2 or not 1e-5 < np.median(steps[forward]) < _LONGEST_PAUSE / 2:
        return None
    # Each step is shared among the repeats that lead up to it.
    ticks = np.flatnonzero(forward)
    batch = np.diff(ticks, prepend=-1)
    shared = np.repeat(np.minimum(steps[forward], _LONGEST_PAUSE) / batch, batch)
    shared = np.concatenate([shared, np.full(len(steps) - len(shared), np.median(shared))])
    # Averaging with the neighbours takes out jitter; a real pause stays where it was.
    usual = np.minimum(shared, 3 * np.median(shared))
    smooth = np.convolve(np.pad(usual, 1, mode="edge"), [0.25, 0.5, 0.25], mode="valid")
    times = np.concatenate([[0.0], np.cumsum(smooth + shared - usual)])
    return _without_long_rests(stroke.points, times)


def synthetic_timing(points: FloatArray, size: float) -> tuple[FloatArray, FloatArray]:
    """Points and times of a pen that follows untimed ink and slows down where it turns."""
    length = arc_lengths(points)[-1]
    path = resample(points, int(np.clip(length / (0.004 * size), 16, 4000)))
    bend = np.abs(turning(path, 2)) / 2
    steps = length / size / _SPEED / (len(path) - 1) + _SECONDS_PER_RADIAN * (bend[1:] + bend[:-1]) / 2
    return path, np.concatenate([[0.0], np.cumsum(steps)])


def _without_long_rests(points: FloatArray, times: FloatArray) -> FloatArray:
    """Shorten every stretch in which the pen stays on the same spot."""
    moved = np.diff(points, axis=0).any(axis=1)
    rest = np.cumsum(moved)
    steps = np.diff(times)
    durations = np.bincount(rest, weights=steps * ~moved)[rest]
    squeeze = np.where(moved, 1.0, _LONGEST_PAUSE / np.maximum(durations, _LONGEST_PAUSE))
    return np.concatenate([[0.0], np.cumsum(steps * squeeze)])
