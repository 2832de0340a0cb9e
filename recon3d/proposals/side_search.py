"""A dynamic programme for the side of a revolution about a known axis, over height, radius and slope.

The side gains by the ink under its two silhouettes, which are the envelope of its circles, and by the ink of the
rings at its ends, steps and creases. Heights run towards the eye, so the last ring shows whole.

The grid has a row for each height and a level for each radius. A band is the stretch of the side from one row to the
next, and a span is a run of bands between two corners.
"""

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.depth import LEAST_DEPTH
from recon3d.scoring.gain import Gain, gain_at

_STEEPEST = 5  # the most that the radius changes from one height to the next, in its own steps
_SLOPES = 2 * _STEEPEST + 1
_BEND = 0.004  # the charge for changing the slope by one step
_STEP = 1.5  # the charge for a step in the radius, in corners
_OVERHANG = 3.0  # for each length by which a step overhangs, and so hides, what came before it
_SLANT = 0.0006  # for each step of radius, so that a straight side wins a tie
_SECTORS = 8  # from the nearest point of a ring to its farthest
_SAME_INK = 0.03  # two rings nearer than this are partly on the same ink
_SMALL_RING = 0.15  # a ring of a smaller radius is looked at once in each sector, and a larger one twice
_WEAKER, _STRONGER = 1.3, 0.7  # the weights of the two silhouettes, since one alone is any line
_LEAST_HALF_WIDTH = 0.012  # silhouettes nearer than this to the axis are partly on the same ink
_SHARPEST_BEND = 2  # the most that the slope changes within a span, in its own steps
_LEDGE_SECTORS = 3  # so many more sectors of a ledge are hidden by a neck that is as wide as the ledge
_FRESH = -1  # in place of the level at which an earlier span ended: there is none
_SPAN_BEGINS = -1  # in place of the slope of the band before


@compiled
def ring_gains(gain: Gain, frame: FloatArray, heights: FloatArray, radii: FloatArray) -> FloatArray:
    """Add up the gain (heights, radii, sectors + 1) of each ring, from its nearest point both ways to each sector.

    The rows of `frame` (4, 3) are homogeneous points (x, y, w) of the sheet: the origin, and the unit vectors along
    the axis, from the axis towards the eye, and square to both.
    """
    gains = np.zeros((len(heights), len(radii), _SECTORS + 1))
    for level in range(len(radii)):
        radius = radii[level]
        count = _SECTORS if radius < _SMALL_RING else 2 * _SECTORS
        for index in range(count):
            angle = (index + 0.5) * np.pi / count
            cos, sin = np.cos(angle), np.sin(angle)
            sector = index * _SECTORS // count
            for row in range(len(heights)):
                one_way = _step_gain(gain, frame, heights[row], radius * cos, radius * sin, 0.0, -sin, cos)
                other_way = _step_gain(gain, frame, heights[row], radius * cos, -radius * sin, 0.0, sin, cos)
                gains[row, level, sector + 1] += (one_way + other_way) * radius * np.pi / count
        for row in range(len(heights)):
            for sector in range(_SECTORS):
                gains[row, level, sector + 1] += gains[row, level, sector]
    return gains


@compiled
def side_gains(gain: Gain, frame: FloatArray, eye: FloatArray, heights: FloatArray, radii: FloatArray) -> FloatArray:
    """Work out the gain (heights, radii, slopes) of the silhouettes of the band that ends at each ring.

    A band is part of a cone. Its silhouettes lie at the two angles round the axis at which the line of sight touches
    that cone. `eye` (2,) is the eye's height and its distance from the axis.
    """
    eye_height, eye_distance = eye[0], eye[1]
    rise, widening = heights[1] - heights[0], radii[1] - radii[0]
    gains = np.zeros((len(heights), len(radii), _SLOPES))
    for row in range(1, len(heights)):
        for level in range(len(radii)):
            for index in range(_SLOPES):
                slope = (index - _STEEPEST) * widening / rise
                height, radius = heights[row] - rise / 2, radii[level] - slope * rise / 2  # of the band's middle
                cos = (radius + slope * (eye_height - height)) / eye_distance
                total = 0.0
                if abs(cos) < 1:  # otherwise the eye sees all of the band or none, and it has no silhouette
                    sin = np.sqrt(1 - cos * cos)
                    near, aside = radius * cos, radius * sin
                    one = _step_gain(gain, frame, height, near, aside, 1.0, slope * cos, slope * sin)
                    other = _step_gain(gain, frame, height, near, -aside, 1.0, slope * cos, -slope * sin)
                    total = min(one, other) * _WEAKER + max(one, other) * _STRONGER
                    if total >= 0:
                        total *= min(aside / _LEAST_HALF_WIDTH, 1.0)
                gains[row, level, index] = total * rise - _SLANT * abs(index - _STEEPEST)
    return gains


@compiled
def best_side(
    rings: FloatArray, sides: FloatArray, radii: FloatArray, lean: float, shortest: int, corner_charge: float
) -> tuple[float, IntArray]:
    """Find the best side, and return its gain and its path (n, 3), from the last ring to the first.

    The path's columns are the row, the level, and 1 at a corner. `rings` and `sides` are the results of `ring_gains`
    and `side_gains`. A state is a ring and the slope of the band that ends there. That band either bends on from the
    one before, or ends the first `shortest` bands of a new span; a shorter span would pay two rings for the same ink.

    A ring shows as far round as the band that follows it does. The cosine of that angle is `lean` for each step
    by which the band widens.
    """
    rows, levels, _ = sides.shape
    sectors_shown = np.empty(_SLOPES, np.intp)
    for slope in range(_SLOPES):
        cosine = min(max((slope - _STEEPEST) * lean, -1.0), 1.0)
        sectors_shown[slope] = round(np.arccos(cosine) * _SECTORS / np.pi)
    totals = np.full((rows, levels, _SLOPES), -np.inf)
    slopes_before = np.zeros((rows, levels, _SLOPES), np.intp)
    leaving = np.zeros((rows, levels))  # the best total with which a span can begin
    corner_levels = np.full((rows, levels), _FRESH)  # where the span before that one ended
    best_total = -np.inf
    best_row = best_level = 0
    for row in range(shortest, rows):
        for level in range(levels):
            arriving = -np.inf  # the best total at this ring, with any slope
            for slope in range(_SLOPES):
                step = slope - _STEEPEST
                total, slope_before = -np.inf, _SPAN_BEGINS

                # Try beginning a span. One that flares so much that it is hidden whole also hides what came before.
                foot_row, foot_level = row - shortest, level - shortest * step
                if 0 <= foot_level < levels and sectors_shown[slope] > 1:
                    ring = rings[foot_row, foot_level, sectors_shown[slope]]
                    # The foot of a band that flares out from an earlier one is a fold, whose ring may well be hidden.
                    folded = step > 1 and corner_levels[foot_row, foot_level] != _FRESH
                    total = leaving[foot_row, foot_level] + (min(ring, 0.0) if folded else ring)
                    for back in range(1, shortest):
                        total += sides[row - back, level - back * step, slope]

                # Try bending on from the band before.
                if 0 <= level - step < levels:
                    for earlier in range(max(slope - _SHARPEST_BEND, 0), min(slope + _SHARPEST_BEND + 1, _SLOPES)):
                        bent = totals[row - 1, level - step, earlier] - _BEND * (slope - earlier) ** 2
                        if bent > total:
                            total, slope_before = bent, earlier
                totals[row, level, slope] = total + sides[row, level, slope]
                slopes_before[row, level, slope] = slope_before
                arriving = max(arriving, totals[row, level, slope])

            # Try ending the side here, with a ring that shows whole.
            finished = arriving + rings[row, level, _SECTORS]
            if finished > best_total:
                best_total = finished
                best_row, best_level = row, level

            # Try a corner here, from which the next span may leave at any radius.
            for after in range(levels):
                total = arriving - corner_charge * (1.0 if after == level else _STEP)
                if after < level:  # a ledge, whose far side is hidden by what stands on it
                    hidden_sectors = 1 + int(_LEDGE_SECTORS * radii[after] / radii[level])
                    ledge = rings[row, level, _SECTORS - hidden_sectors]
                    total += min(ledge, ledge * (radii[level] - radii[after]) / _SAME_INK)
                else:
                    total -= _OVERHANG * (radii[after] - radii[level])
                if total > leaving[row, after]:
                    leaving[row, after] = total
                    corner_levels[row, after] = level
    return best_total, _path_back(totals, slopes_before, corner_levels, shortest, best_row, best_level)


@compiled
def _path_back(
    totals: FloatArray, slopes_before: IntArray, corner_levels: IntArray, shortest: int, row: int, level: int
) -> IntArray:
    """Follow the tables of `best_side` back from a last ring, span by span, and return the path."""
    path = np.zeros((2 * len(totals) + 2, 3), np.intp)
    count = 0
    while level != _FRESH and row > 0:
        path[count, 0], path[count, 1], path[count, 2] = row, level, 1
        count += 1
        slope = totals[row, level].argmax()
        while slope != _SPAN_BEGINS:
            slope_before = slopes_before[row, level, slope]
            is_corner = slope_before == _SPAN_BEGINS
            bands = shortest if is_corner else 1
            row -= bands
            level -= bands * (slope - _STEEPEST)
            path[count, 0], path[count, 1], path[count, 2] = row, level, int(is_corner)
            count += 1
            slope = slope_before
        level = corner_levels[row, level]
    return path[:count]


@compiled
def _step_gain(
    gain: Gain, frame: FloatArray, height: float, near: float, side: float, up: float, nearer: float, aside: float
) -> float:
    """Find the gain of a line through the point (height, near, side), for each step (up, nearer, aside) along it.

    Both are given in the `frame` of `ring_gains`.
    """
    scale = 1 / max(frame[0, 2] + height * frame[1, 2] + near * frame[2, 2] + side * frame[3, 2], LEAST_DEPTH)
    x = (frame[0, 0] + height * frame[1, 0] + near * frame[2, 0] + side * frame[3, 0]) * scale
    y = (frame[0, 1] + height * frame[1, 1] + near * frame[2, 1] + side * frame[3, 1]) * scale
    deeper = up * frame[1, 2] + nearer * frame[2, 2] + aside * frame[3, 2]
    dx = up * frame[1, 0] + nearer * frame[2, 0] + aside * frame[3, 0] - x * deeper
    dy = up * frame[1, 1] + nearer * frame[2, 1] + aside * frame[3, 1] - y * deeper
    return float(gain_at(gain, x, y, dx, dy) * np.sqrt(dx * dx + dy * dy) * scale)
