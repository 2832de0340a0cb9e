"""The vanishing points of a drawing that is still being drawn, before there is a box to fit."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.overtracing.feature_line import FeatureLine
from core2d.polyline import cross, norms, unit
from recon3d.camera.vanishing import vote

_MAX_LINES = 40
_SHORTEST = 0.12  # of the drawing's size
_PARALLEL, _HATCH_REACH = np.sin(np.radians(6)), 0.07  # the sine and the distance within which lines lie side by side
_LEAST_HATCHING = 3  # so many lines side by side are hatching
_TOLERANCE = 0.008  # how far the end of a line may be off the way to its vanishing point
_FAMILY = np.radians(14)  # the spread of headings among which lines back each other up
_LEADING_LINES = 3  # a heading is judged by so many of its lines
_NEAR, _FAN = np.sin(np.radians([13, 32]))  # lines within the first angle are of a family, and within the second may be
_UPRIGHT = np.sin(np.radians(10))
_HARDLY_CONVERGING = 0.15  # the w of a unit vanishing point that is about seven drawings away


def vanishing_points(lines: Sequence[FeatureLine], size: float) -> FloatArray:
    """Find up to three vanishing points (n, 3), homogeneous and on the paper, for a drawing of some size."""
    longest = sorted(lines, key=lambda line: -line.spline.length)[:_MAX_LINES]
    straight = [line for line in longest if line.spline.length > _SHORTEST * size and line.straight]
    if not straight:
        return np.zeros((0, 3))
    segments = np.array([line.spline.chord for line in straight])
    origin = segments.mean(axis=(0, 1))
    segments = _without_hatching((segments - origin) / size)
    found: list[list[float]] = []
    while len(segments) and len(found) < 3:
        chords = segments[:, 1] - segments[:, 0]
        ways = unit(chords)
        upright = np.abs(ways[:, 0]) < _UPRIGHT
        if upright.any():  # the uprights come first, before steep hatching can pass for them
            heading = np.array([0.0, 1.0])
            family, voters = _family(ways, heading), upright
        else:
            heading = _strongest_heading(ways, norms(chords))
            family = voters = _family(ways, heading)
        heading = unit(np.sign(ways[voters] @ heading) @ chords[voters])
        point, _ = vote(segments[voters], heading, _TOLERANCE)
        # Uprights that hardly converge were meant to be vertical.
        plumb = upright.any() and abs(heading[0]) < _UPRIGHT / 2 and abs(point[2]) < _HARDLY_CONVERGING
        found.append([0.0, 1.0, 0.0] if plumb else [*(size * point[:2] + point[2] * origin), point[2]])
        segments = segments[~family]
    return np.array(found)


def _without_hatching(segments: FloatArray) -> FloatArray:
    """Leave out the segments (n, 2, 2) that lie side by side with others, since hatching runs to no vanishing point."""
    ways, middles = unit(segments[:, 1] - segments[:, 0]), segments.mean(axis=1)
    beside = (np.abs(cross(ways[:, None], ways)) < _PARALLEL) & (norms(middles[:, None] - middles) < _HATCH_REACH)
    return np.asarray(segments[beside.sum(axis=1) < _LEAST_HATCHING])


def _strongest_heading(ways: FloatArray, lengths: FloatArray) -> FloatArray:
    """Pick, among the unit headings (n, 2) of some lines, the one that a few long lines share best."""
    kinship = np.exp(-((cross(ways[:, None], ways) / _FAMILY) ** 2))
    strengths = np.sort(kinship * lengths, axis=1)[:, -_LEADING_LINES:].sum(axis=1)
    return np.asarray(ways[strengths.argmax()])


def _family(ways: FloatArray, heading: FloatArray) -> BoolArray:
    """Find which unit headings (n, 2) may run to the same point as one. Those fan out widely, but all rise one way."""
    misses = np.abs(cross(ways, heading))
    rise_alike = ways.prod(axis=1) * heading.prod() > 0
    return np.asarray((misses < _NEAR) | ((misses < _FAN) & rise_alike))
