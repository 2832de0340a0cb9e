"""Circular arcs that lead from one straight line into another without a kink.

A line is an array (2, 2) of two of its points, in the order in which the pen passes them.
"""

from math import tau

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, norms, perpendicular, unit
from core2d.shapes.primitives import Arc

_TRIALS, _ROUNDS = 24, 2


def direction(line: FloatArray) -> FloatArray:
    """Return the unit vector along a line."""
    return unit(line[1] - line[0])


def turn_between(first: FloatArray, second: FloatArray, side: float = 0.0) -> float:
    """Measure the signed angle from one line to the next. Given the sign of its `side`, it may exceed a half turn."""
    a, b = direction(first), direction(second)
    angle = float(np.arctan2(cross(a, b), a @ b))
    return angle % (side * tau) if side else angle


def crossing(first: FloatArray, second: FloatArray) -> FloatArray:
    """Return the point where two lines meet, which must not be parallel."""
    a, b = direction(first), direction(second)
    return np.asarray(first[0] + a * cross(second[0] - first[0], b) / cross(a, b))


def corner_fillet(first: FloatArray, second: FloatArray, radius: float) -> Arc:
    """Round the corner in which one line ends and the next begins."""
    sweep = turn_between(first, second)
    setback = radius * np.tan(abs(sweep) / 2)
    return Arc(first[1] + setback * np.array([-direction(first), direction(second)]), sweep)


def end_fillet(first: FloatArray, end: FloatArray, second: FloatArray) -> Arc | None:
    """Round off the short `end` between two lines with one arc that touches all three, if there is one."""
    lines, side = np.array([first, end, second]), float(np.sign(turn_between(first, end)))
    inwards = side * perpendicular(unit(lines[:, 1] - lines[:, 0]))
    # The centre is one radius inside each line.
    solution = np.linalg.lstsq(np.column_stack([inwards, -np.ones(3)]), np.vecdot(inwards, lines[:, 0]))[0]
    centre, radius = solution[:2], solution[2]
    if radius <= 0 or side * turn_between(end, second) <= 0:
        return None
    return Arc(centre - radius * inwards[[0, 2]], turn_between(first, second, side))


def fitted_fillet(first: FloatArray, second: FloatArray, side: float, ink: FloatArray) -> tuple[Arc, FloatArray] | None:
    """Find the fillet that lies nearest to ink (n, 2) which goes round from one line to the other.

    Also returns each point's distance from the lines so joined. None if no arc leads round to that side. The arcs
    that touch both lines differ only in where they leave the first, so the search has one dimension, and it works
    for parallel lines too.
    """
    a, b = direction(first), direction(second)
    in_a, in_b = side * perpendicular(a), side * perpendicular(b)
    sweep, along = turn_between(first, second, side), (ink - first[0]) @ a
    if a @ b > 0.99:
        return None
    low, high = float(along.min()), float(along.max() + np.ptp(along) / 4)
    for _ in range(_ROUNDS):
        places = np.linspace(low, high, _TRIALS)
        starts = first[0] + places[:, None] * a
        radii = (starts - second[0]) @ in_b / (1 - a @ b)
        centres = starts + radii[:, None] * in_a
        spokes = ink - centres[:, None]
        # Each point belongs to the arc, or to the line on its side of the arc's middle.
        early = spokes @ (in_b - in_a) > 0
        on_line = np.where(early, spokes @ a < 0, spokes @ b > 0)
        across = np.where(early, -spokes @ in_a, -spokes @ in_b)
        misses = np.abs(np.where(on_line, across, norms(spokes)) - radii[:, None])
        best = int(np.where(radii > 0, np.vecdot(misses, misses), np.inf).argmin())
        low, high = places[max(best - 1, 0)], places[min(best + 1, _TRIALS - 1)]
    if radii[best] <= 0:
        return None
    return Arc(np.array([starts[best], centres[best] - radii[best] * in_b]), sweep), misses[best]
