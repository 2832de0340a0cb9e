"""A dynamic programme for the side of a revolution about a known axis, over height, radius and slope.

The side gains by the ink under its two silhouettes, which are the envelope of its circles, and by the ink of the
rings at its ends, steps and creases. Heights run towards the eye, so the last ring shows whole.
"""

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.gain import Gain, gain_at

_STEEPEST = 5  # the most that the radius changes from one height to the next, in its own steps
_SLOPES = 2 * _STEEPEST + 1
_BEND = 0.004  # the charge for changing the slope by one step
_STEP = 1.5  # the charge for a step in the radius, in corners
_OVERHANG = 3.0  # for each length by which a step overhangs, and so hides, what came before it
_SLANT = 0.0006  # for each step of radius, so that a straight side wins a tie
_SECTORS = 8  # from the nearest point of a ring to its farthest
_SAME_INK = 0.03  # two rings nearer than this are partly on the same ink
_FRESH = -1


@compiled
def ring_gains(gain: Gain, frame: FloatArray, heights: FloatArray, radii: FloatArray) -> FloatArray:
    """(heights, radii, sectors + 1) the gain of each ring, from its nearest point both ways round to each sector.

    The rows of `frame` are homogeneous points (x, y, w) of the sheet: the origin, and the unit vectors along the axis,
    from the axis towards the eye, and square to both.
    """
    gains = np.zeros((len(heights), len(radii), _SECTORS + 1))
    for level in range(len(radii)):
        radius, count = radii[level], _SECTORS * (1 if radii[level] < 0.15 else 2)
        for index in range(count):
            cos, sin = np.cos((index + 0.5) * np.pi / count), np.sin((index + 0.5) * np.pi / count)
            for row in range(len(heights)):
                value = _gain(gain, frame, heights[row], radius * cos, radius * sin, 0.0, -sin, cos)
                value += _gain(gain, frame, heights[row], radius * cos, -radius * sin, 0.0, sin, cos)
                gains[row, level, 1 + index * _SECTORS // count] += value * radius * np.pi / count
        for row in range(len(heights)):
            for sector in range(_SECTORS):
                gains[row, level, sector + 1] += gains[row, level, sector]
    return gains


@compiled
def side_gains(gain: Gain, frame: FloatArray, eye: FloatArray, heights: FloatArray, radii: FloatArray) -> FloatArray:
    """(heights, radii, slopes) the gain of the silhouettes of the band that ends at each ring.

    `eye` is the eye's height and its distance from the axis.
    """
    rise, widening = heights[1] - heights[0], radii[1] - radii[0]
    gains = np.zeros((len(heights), len(radii), _SLOPES))
    for row in range(1, len(heights)):
        for level in range(len(radii)):
            for index in range(_SLOPES):
                slope = (index - _STEEPEST) * widening / rise
                height, radius = heights[row] - rise / 2, radii[level] - slope * rise / 2
                cos, total = (radius + slope * (eye[0] - height)) / eye[1], 0.0
                if abs(cos) < 1:
                    sin = np.sqrt(1 - cos * cos)
                    total = _gain(gain, frame, height, radius * cos, radius * sin, 1.0, slope * cos, slope * sin)
                    other = _gain(gain, frame, height, radius * cos, -radius * sin, 1.0, slope * cos, -slope * sin)
                    total = min(total, other) * 1.3 + max(total, other) * 0.7  # one side alone is any line
                    total = total if total < 0 else total * min(radius * sin / 0.012, 1.0)
                gains[row, level, index] = total * rise - _SLANT * abs(index - _STEEPEST)
    return gains


@compiled
def best_side(
    rings: FloatArray, sides: FloatArray, radii: FloatArray, lean: float, shortest: int, corner_charge: float
) -> tuple[float, IntArray]:
    """Find the best side, and its gain. Its rows are a height's and a radius's number, and 1 at a corner.

    A ring shows as far round as the band that follows it does. The cosine of that angle is `lean` for each step
    by which the band widens. A span has at least `shortest` bands, or two rings would be paid for the same ink.
    """
    rows, levels, _ = sides.shape
    shown = np.empty(_SLOPES, np.intp)
    for slope in range(_SLOPES):
        shown[slope] = round(np.arccos(min(max((slope - _STEEPEST) * lean, -1.0), 1.0)) * _SECTORS / np.pi)
    totals = np.full((rows, levels, _SLOPES), -np.inf)
    sources = np.zeros((rows, levels, _SLOPES), np.intp)  # the slope before; negative where a span has just begun
    leaving = np.zeros((rows, levels))  # the best total with which a span can begin
    corner_levels = np.full((rows, levels), _FRESH)  # where the span before that one ended
    best, best_row, best_level = -np.inf, 0, 0
    for row in range(shortest, rows):
        for level in range(levels):
            arriving = -np.inf
            for slope in range(_SLOPES):
                step, total, source = slope - _STEEPEST, -np.inf, -1
                # A band that flares so much that it is hidden whole also hides what came before it.
                if 0 <= level - shortest * step < levels and shown[slope] > 1:
                    total = leaving[row - shortest, level - shortest * step]
                    ring = rings[row - shortest, level - shortest * step, shown[slope]]
                    # The foot of a band that flares out from an earlier one is a fold, whose ring may well be hidden.
                    folded = step > 1 and corner_levels[row - shortest, level - shortest * step] != _FRESH
                    total += min(ring, 0.0) if folded else ring
                    for back in range(1, shortest):
                        total += sides[row - back, level - back * step, slope]
                if 0 <= level - step < levels:
                    for earlier in range(max(slope - 2, 0), min(slope + 3, _SLOPES)):
                        smooth = totals[row - 1, level - step, earlier] - _BEND * (slope - earlier) ** 2
                        if smooth > total:
                            total, source = smooth, earlier
                totals[row, level, slope], sources[row, level, slope] = total + sides[row, level, slope], source
                arriving = max(arriving, totals[row, level, slope])
            if arriving + rings[row, level, _SECTORS] > best:
                best, best_row, best_level = arriving + rings[row, level, _SECTORS], row, level
            for after in range(levels):
                total = arriving - corner_charge * (1.0 if after == level else _STEP)
                if after < level:  # a ledge, whose far side is hidden by what stands on it
                    ledge = rings[row, level, _SECTORS - 1 - int(3 * radii[after] / radii[level])]
                    total += min(ledge, ledge * (radii[level] - radii[after]) / _SAME_INK)
                else:
                    total -= _OVERHANG * (radii[after] - radii[level])
                if total > leaving[row, after]:
                    leaving[row, after], corner_levels[row, after] = total, level

    path, count, row, level = np.zeros((2 * rows + 2, 3), np.intp), 0, best_row, best_level
    while level != _FRESH and row > 0:
        slope = totals[row, level].argmax()
        path[count, 0], path[count, 1], path[count, 2] = row, level, 1
        count += 1
        while slope >= 0:
            bands = 1 if sources[row, level, slope] >= 0 else shortest
            row, level, slope = row - bands, level - bands * (slope - _STEEPEST), sources[row, level, slope]
            path[count, 0], path[count, 1], path[count, 2] = row, level, slope < 0
            count += 1
        level = corner_levels[row, level]
    return best, path[:count]


@compiled
def _gain(
    gain: Gain, frame: FloatArray, height: float, near: float, side: float, up: float, nearer: float, aside: float
) -> float:
    """The gain of a unit step (up, nearer, aside) from a point, both in the frame."""
    scale = 1 / max(frame[0, 2] + height * frame[1, 2] + near * frame[2, 2] + side * frame[3, 2], 0.05)
    x = (frame[0, 0] + height * frame[1, 0] + near * frame[2, 0] + side * frame[3, 0]) * scale
    y = (frame[0, 1] + height * frame[1, 1] + near * frame[2, 1] + side * frame[3, 1]) * scale
    deeper = up * frame[1, 2] + nearer * frame[2, 2] + aside * frame[3, 2]
    dx = up * frame[1, 0] + nearer * frame[2, 0] + aside * frame[3, 0] - x * deeper
    dy = up * frame[1, 1] + nearer * frame[2, 1] + aside * frame[3, 1] - y * deeper
    return float(gain_at(gain, x, y, dx, dy) * np.sqrt(dx * dx + dy * dy) * scale)
