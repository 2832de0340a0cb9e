"""A steady clock for a stroke, whatever was or was not recorded."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, resample, turning
from core2d.strokes.stroke import Stroke

_LONGEST_PAUSE = 1.0  # seconds; a longer rest says nothing more and would use up the knots
_SHORTEST_TICK = 1e-5
_SPEED = 1.0  # drawing sizes a second, on a straight stretch of untimed ink
_SECONDS_PER_RADIAN = 0.08


def recorded_times(stroke: Stroke) -> FloatArray | None:
    """Strictly increasing times from 0, or None if the stroke's own are of no use.

    Tablets deliver samples in batches that share a timestamp, and clocks restart or run backwards.
    """
    if stroke.times is None:
        return None
    steps = stroke.times[1:] - stroke.times[:-1]
    steps = -steps if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0) else steps
    ticks = (steps > 0).nonzero()[0]
    if len(ticks) < 2:
        return None
    tick = np.sort(steps[ticks])[len(ticks) // 2]
    if not _SHORTEST_TICK < tick < _LONGEST_PAUSE / 2:
        return None
    # Each step is shared among the repeats that lead up to it.
    batch = ticks - np.append(-1, ticks[:-1])
    shared = np.full(len(steps), tick / 2)
    shared[: ticks[-1] + 1] = (np.minimum(steps[ticks], _LONGEST_PAUSE) / batch).repeat(batch)
    # Averaging with the neighbours takes out jitter; a real pause stays where it was.
    usual = np.minimum(shared, 3 * tick)
    smooth = np.convolve(np.concatenate([usual[:1], usual, usual[-1:]]), [0.25, 0.5, 0.25], mode="valid")
    return np.append(0.0, _without_long_rests(stroke.points, smooth + shared - usual).cumsum())


def synthetic_timing(points: FloatArray, size: float) -> tuple[FloatArray, FloatArray]:
    """Points and times of a pen that follows untimed ink and slows down where it turns."""
    length = arc_lengths(points)[-1]
    path = resample(points, int(np.clip(length / (0.004 * size), 16, 4000)))
    bend = np.abs(turning(path, 2)) / 2
    steps = length / size / _SPEED / (len(path) - 1) + _SECONDS_PER_RADIAN * (bend[1:] + bend[:-1]) / 2
    return path, np.concatenate([[0.0], np.cumsum(steps)])


def _without_long_rests(points: FloatArray, steps: FloatArray) -> FloatArray:
    """The time steps, with every stretch in which the pen stays on the same spot shortened."""
    moved = (points[1:] != points[:-1]).any(axis=1)
    rest = moved.cumsum()
    durations = np.bincount(rest, weights=steps * ~moved)[rest]
    return np.where(moved, steps, steps * _LONGEST_PAUSE / np.maximum(durations, _LONGEST_PAUSE))
