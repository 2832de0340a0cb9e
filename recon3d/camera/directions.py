"""The vanishing points of a drawing that is still being drawn, before there is a box to fit."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray
from core2d.overtracing.feature_line import FeatureLine
from core2d.polyline import cross, norms, unit
from recon3d.camera.vanishing import vote

_MAX_LINES = 40
_SHORTEST = 0.12  # of the drawing's size
_PARALLEL, _HATCH_REACH = np.sin(np.radians(6)), 0.07
_TOLERANCE = 0.008
_FAMILY = np.radians(14)
_NEAR, _FAN = np.sin(np.radians([13, 32]))
_UPRIGHT = np.sin(np.radians(10))


def vanishing_points(lines: Sequence[FeatureLine], size: float) -> FloatArray:
    """(n, 3) up to three homogeneous paper points."""
    longest = sorted(lines, key=lambda line: -line.spline.length)[:_MAX_LINES]
    straight = [line for line in longest if line.spline.length > _SHORTEST * size and line.straight]
    if not straight:
        return np.zeros((0, 3))
    segments = np.array([line.spline.chord for line in straight])
    origin = segments.mean(axis=(0, 1))
    segments = (segments - origin) / size
    ways, middles = unit(segments[:, 1] - segments[:, 0]), segments.mean(axis=1)
    beside = (np.abs(cross(ways[:, None], ways)) < _PARALLEL) & (norms(middles[:, None] - middles) < _HATCH_REACH)
    segments = segments[beside.sum(axis=1) < 3]  # hatching runs to no vanishing point
    found: list[list[float]] = []
    while len(segments) and len(found) < 3:
        chords = segments[:, 1] - segments[:, 0]
        ways, lengths = unit(chords), norms(chords)
        # The uprights come first, before steep hatching can pass for them.
        upright = np.abs(ways[:, 0]) < _UPRIGHT
        kinship = np.exp(-((cross(ways[:, None], ways) / _FAMILY) ** 2))
        strengths = np.sort(kinship * lengths, axis=1)[:, -3:].sum(axis=1)
        heading = np.array([0.0, 1.0]) if upright.any() else ways[strengths.argmax()]
        # Lines to one point fan out widely, but they all rise the same way.
        slopes, misses = ways.prod(axis=1), np.abs(cross(ways, heading))
        family = (misses < _NEAR) | ((misses < _FAN) & (slopes * heading.prod() > 0))
        members = upright if upright.any() else family
        heading = unit(np.sign(ways[members] @ heading) @ chords[members])
        point, _ = vote(segments[members], heading, _TOLERANCE)
        # Uprights that hardly converge were meant to be vertical.
        plumb = upright.any() and abs(heading[0]) < _UPRIGHT / 2 and abs(point[2]) < 0.15
        found.append([0.0, 1.0, 0.0] if plumb else [*(size * point[:2] + point[2] * origin), point[2]])
        segments = segments[~family]
    return np.array(found)
