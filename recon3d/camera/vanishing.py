"""Voting for a vanishing point. Points are homogeneous, so one at infinity is an ordinary value."""

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, unit

_SPREAD = np.radians(25)  # about the expected heading
_NEAREST = 0.8  # a vanishing point lies at least this far from the middle of the sheet


def misalignment(segments: FloatArray, points: FloatArray) -> FloatArray:
    """Measure how far the end of each segment (..., 2, 2) is from the line through its middle and a point (..., 3)."""
    start, end = segments[..., 0, :], segments[..., 1, :]
    return cross((end - start) / 2, unit(points[..., :2] - points[..., 2:] * (start + end) / 2))


def vote(segments: FloatArray, heading: FloatArray, tolerance: float) -> tuple[FloatArray, BoolArray]:
    """Find the point that most segments (n, 2, 2) run to, roughly along a unit heading, and which of them do.

    The segments lie on a sheet of size 1 about the origin. Every pair proposes its crossing, and every segment
    votes for the proposals that it misses by less than `tolerance`, so a stray line has no say in the result.
    """
    chords = segments[:, 1] - segments[:, 0]
    able = np.abs(cross(unit(chords), heading)) < np.sin(1.5 * _SPREAD)
    ends = np.concatenate([segments[able], np.ones((able.sum(), 2, 1))], axis=2)
    lines = np.cross(ends[:, 0], ends[:, 1])
    first, second = np.triu_indices(len(lines), 1)
    points = unit(np.cross(lines[first], lines[second]))
    beyond_drawing = np.hypot(points[:, 0], points[:, 1]) > _NEAREST * np.abs(points[:, 2])
    points = points[beyond_drawing & (np.abs(cross(unit(points[:, :2]), heading)) < np.sin(_SPREAD))]
    points = np.vstack([points, [*heading, 0.0]])  # the segments may also be parallel
    votes = np.maximum(0.0, 1 - (misalignment(segments, points[:, None]) / tolerance) ** 2)
    votes[:, ~able] = 0.0
    best = (votes @ np.hypot(*chords.T)).argmax()
    return points[best], votes[best] > 0
