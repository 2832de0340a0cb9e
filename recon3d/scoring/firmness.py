"""How firmly the designer meant each dash: by the depth of its ink, and by what its line does elsewhere.

The arrays here have a row for each dash, line after line, and `lines` gives the line of each. Lengths are on the unit
sheet. A dash's depth is the number of firm strokes that were blended into it.
"""

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import cross, norms

SAME_LINE = 0.018
"""Parallel dashes nearer than this are partly one line, drawn twice."""
_SMOOTHING = 2  # so many dashes on either side are averaged with each

_MEETING = 0.02  # dashes nearer than this meet
_LEAST_LOOP = 8  # dashes of one line that are more than so many apart can meet too
_LEAST_HELD = 4  # a line only overshoots if more than so many dashes lie between its first and last meetings
_OVERSHOOT = 0.3  # the firmness that is left to ink that runs out into bare paper
_SLIGHT_OVERSHOOT, _LONG_OVERSHOOT = 0.03, 0.1  # a straight line that runs out so far may be, or is, scaffolding
_SCAFFOLD = 0.6  # and loses this share of its ink

_WRITING = ((12.0, 24.0), (1.0, 0.1))  # what is left of a line that wriggles, as writing does, by radians per length
_EXTRA_LENGTH = 0.05  # is added to every line, so that a small hook on a short one does not pass for writing

_FIRMEST = 0.85  # the quantile of depth that stands for a drawing's firmest lines
_ONE_STROKE = 0.7  # the depth at which a line counts as drawn once in full
_OVERTRACED = 0.25  # the share of firmness that only going over a line again can earn

_LOOSE, _SLANT = 0.014, 0.25  # how far, and by what sine, a stroke may stray from the line that it goes over
_EMPHASISED = 0.75  # the quantile of loosely gathered ink that stands for full emphasis
_MOST_PASSES = 2.4  # so many strokes always give full emphasis
_LEAST_EMPHASIS = 0.3


def firmness_of(
    points: FloatArray, steps: FloatArray, lengths: FloatArray, lines: IntArray, depth: FloatArray, straight: BoolArray
) -> tuple[FloatArray, FloatArray]:
    """Give each dash its firmness, and how far its line is scaffolding. Both run from 0 to 1.

    `points` (n, 2) are the dashes' middles, and `steps` (n, 2) lead from their starts to their ends. `straight` has a
    row for each line.
    """
    overshooting = _overshooting(points, lines)
    # A curve that runs out a long way is a contour that ends freely, and no slip of the pen.
    overshooting &= (straight | (np.bincount(lines, overshooting * lengths) < _LONG_OVERSHOOT))[lines]
    overshoots = np.bincount(lines, overshooting * lengths)
    by_overshoot = np.interp(overshoots, (_SLIGHT_OVERSHOOT, _LONG_OVERSHOOT), (0.0, 1.0))
    scaffolding = np.where(straight, by_overshoot, 0.0)[lines]
    depth = depth * (1 - _SCAFFOLD * scaffolding)
    depth *= np.interp(_wriggling(steps, lines), *_WRITING)[lines]
    return _relative_depth(depth, lengths) * np.where(overshooting, _OVERSHOOT, 1.0), scaffolding


def emphasis_of(
    points: FloatArray, tangents: FloatArray, lines: IntArray, weights: FloatArray, ink: Ink, amounts: FloatArray
) -> FloatArray:
    """Rate from 0 to 1 how much each dash was gone over, however loosely, compared with the drawing's other dashes.

    That is how designers bring a product out of its construction. `weights` say how much each dash counts in that
    comparison, and `amounts` how much ink there is in each dash of the raw `ink`.
    """
    pairs = scipy.spatial.KDTree(points).sparse_distance_matrix(
        scipy.spatial.KDTree(ink.points), SAME_LINE, output_type="ndarray"
    )
    own, raw = pairs["i"], pairs["j"]
    across = cross(tangents[own], ink.points[raw] - points[own]) / _LOOSE
    slants = cross(tangents[own], ink.tangents[raw]) / _SLANT
    closeness = np.maximum(1 - across**2, 0.0) * np.maximum(1 - slants**2, 0.0)
    gathered = smoothed(np.bincount(own, closeness * amounts[raw], len(points)).astype(float), lines)
    emphasised = np.quantile(gathered, _EMPHASISED, weights=weights, method="inverted_cdf")
    full = min(emphasised, _MOST_PASSES * 2 * SAME_LINE)  # each pass leaves a length of 2 * SAME_LINE within reach
    return np.asarray(np.clip(gathered / full, _LEAST_EMPHASIS, 1.0))


def smoothed(values: FloatArray, lines: IntArray) -> FloatArray:
    """Average each dash's value with those of its neighbours along its own line."""
    sums, counts = np.zeros(len(values)), np.zeros(len(values))
    for step in range(-_SMOOTHING, _SMOOTHING + 1):
        same_line = np.roll(lines, step) == lines
        sums += np.where(same_line, np.roll(values, step), 0.0)
        counts += same_line
    return sums / counts


def _relative_depth(depth: FloatArray, lengths: FloatArray) -> FloatArray:
    """Turn a number of firm strokes into a share of what this drawing's firmest lines have."""
    firmest = max(float(np.quantile(depth, _FIRMEST, weights=lengths, method="inverted_cdf")), 1e-6)
    drawn_once = np.minimum(depth / min(firmest, _ONE_STROKE), 1.0)
    gone_over = np.minimum(depth / firmest, 1.0)
    return np.asarray((1 - _OVERTRACED) * drawn_once + _OVERTRACED * gone_over)


def _wriggling(steps: FloatArray, lines: IntArray) -> FloatArray:
    """Measure for each line the radians by which it turns to and fro in a unit of length."""
    turns = np.arctan2(cross(steps[:-1], steps[1:]), np.vecdot(steps[:-1], steps[1:]))
    turns[lines[:-1] != lines[1:]] = 0.0
    to_and_fro = np.bincount(lines[1:], np.abs(turns)) - np.abs(np.bincount(lines[1:], turns))
    return np.asarray(to_and_fro / (np.bincount(lines, norms(steps)) + _EXTRA_LENGTH))


def _overshooting(points: FloatArray, lines: IntArray) -> BoolArray:
    """Find the dashes between a line's free end and the last other line that it meets."""
    first, second = scipy.spatial.KDTree(points).query_pairs(_MEETING, output_type="ndarray").T
    meeting = (lines[first] != lines[second]) | (second - first > _LEAST_LOOP)
    met = np.unique([first[meeting], second[meeting]])
    line_count = lines[-1] + 1
    earliest, latest = np.full(line_count, len(lines)), np.full(line_count, -1)
    np.minimum.at(earliest, lines[met], met)
    np.maximum.at(latest, lines[met], met)
    rows = np.arange(len(lines))
    is_held = latest - earliest > _LEAST_HELD
    return np.asarray(is_held[lines] & ((rows < earliest[lines]) | (rows > latest[lines])))
