"""Telling what was on the page before the drawing: ruling, a grid of lines or dots, and a frame."""

from collections import Counter, defaultdict

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import cross, norms, unit
from core2d.reading.painting.paint_order import Line
from core2d.reading.painting.shapes import bounds_of

# Lengths are fractions of the page.
_STRAIGHT = 0.001  # of a line's length: no hand keeps so close to the chord
_SHORTEST_RULE = 0.5
_FEWEST_RULES = 6
_RULED_SPAN = 0.6  # each way
_EVEN = 0.03  # of the usual gap between rules or dots, by which another may differ
_MOSTLY = 0.8
_LARGEST_DOT = 0.01
_FEWEST_DOTS = 100
_FRAME_SPAN = 0.85  # each way
_ON_FRAME = 0.004
_TOUCHES_FRAME = 0.01


def without_stationery(lines: list[Line], page: FloatArray) -> tuple[list[Line], list[str]]:
    """Return the drawing's own lines, and the names of what was left out. A page that has nothing else keeps it."""
    names = []
    for name, find in (("ruling", _ruling), ("grid of dots", _dots), ("frame", _frame)):
        found = find(lines, page) if len(lines) > 1 else set()
        if 0 < len(found) < len(lines):
            lines = [line for line in lines if line not in found]
            names.append(name)
    return lines, names


def _is_straight(line: Line) -> bool:
    offsets = line.rows[:, :2] - line.rows[0, :2]
    square = float(offsets[-1] @ offsets[-1])
    return square > 0 and bool(np.abs(cross(offsets, offsets[-1])).max() <= _STRAIGHT * square)


def _ruling(lines: list[Line], page: FloatArray) -> set[Line]:
    """Find straight lines that cross the whole of an area of evenly spaced parallels, with the drawing inside it."""
    extent = page[1] - page[0]
    families = defaultdict[int, list[Line]](list)
    for line in lines:
        chord = line.rows[-1, :2] - line.rows[0, :2]
        if norms(chord) > _SHORTEST_RULE * extent.min() and _is_straight(line):
            families[round(float(np.degrees(np.arctan2(chord[1], chord[0])))) % 180].append(line)
    even = [(family, gap) for family in families.values() if (gap := _even_gap(family))]
    if not even:
        return set()
    area = bounds_of([line.box for family, _ in even for line in family]).clip(page[0], page[1])
    if (area[1] - area[0] < _RULED_SPAN * extent).any():
        return set()
    margin = min(*(gap for _, gap in even), 0.02 * extent.min())
    inner = area + np.array([[margin], [-margin]])
    rules = {line for line in lines if not _inside(line.rows[[0, -1]], inner).any() and _is_straight(line)}
    # The bars of a grille are even too, but the product's outline is around them.
    return rules if _mostly_inside([line for line in lines if line not in rules], inner) else set()


def _even_gap(family: list[Line]) -> float:
    """Return the distance between parallels if it is the same nearly throughout, or else 0."""
    along = unit(family[0].rows[-1, :2] - family[0].rows[0, :2])
    gaps = np.diff(np.sort(cross(np.array([line.box.mean(axis=0) for line in family]), along)))
    gaps = gaps[gaps > _STRAIGHT * family[0].length]  # a bold line is often drawn over a fine one
    return _usual(gaps) if len(gaps) + 1 >= _FEWEST_RULES else 0.0


def _usual(gaps: FloatArray) -> float:
    usual = float(np.median(gaps))
    return usual if np.mean(np.abs(gaps - usual) <= _EVEN * usual) >= _MOSTLY else 0.0


def _inside(rows: FloatArray, box: FloatArray) -> np.ndarray:
    return np.asarray(((rows[:, :2] > box[0]) & (rows[:, :2] < box[1])).all(axis=1))


def _mostly_inside(lines: list[Line], box: FloatArray) -> bool:
    inside = sum(line.length * float(_inside(line.rows, box).mean()) for line in lines)
    return inside > _MOSTLY * sum(line.length for line in lines)


def _dots(lines: list[Line], page: FloatArray) -> set[Line]:
    """Find dots of one tint that are evenly spread under the whole drawing."""
    extent = page[1] - page[0]
    dots = [line for line in lines if (line.box[1] - line.box[0]).max() < _LARGEST_DOT * extent.max()]
    if len(dots) < _FEWEST_DOTS:
        return set()
    tint = Counter(dot.tint for dot in dots).most_common(1)[0][0]
    found = {dot for dot in dots if dot.tint == tint}
    centres = np.unique([dot.box.mean(axis=0) for dot in found], axis=0)
    area = bounds_of([centres])
    if len(centres) < _FEWEST_DOTS or (area[1] - area[0] < _RULED_SPAN * extent).any():
        return set()
    even = _usual(np.asarray(scipy.spatial.KDTree(centres).query(centres, k=[2])[0]))
    return found if even and _mostly_inside([line for line in lines if line not in found], area) else set()


def _frame(lines: list[Line], page: FloatArray) -> set[Line]:
    """Find upright rectangles, each of one line or four, that are nearly as large as the page."""
    extent = page[1] - page[0]
    slack = _ON_FRAME * extent.max()
    band = page + (1 - _FRAME_SPAN) * extent * np.array([[1], [-1]])
    sides = {
        line
        for line in lines
        if (line.box[1] - line.box[0] > _FRAME_SPAN * extent).any()
        and not _inside(line.rows, band).any()
        and _level_share(line) > _MOSTLY
        and not _inside((line.rows[1:] + line.rows[:-1]) / 2, band).any()
    }
    if not sides:
        return set()
    box = bounds_of([line.box for line in sides])
    if (box[1] - box[0] < _FRAME_SPAN * extent).any() or sum(line.length for line in sides) < 1.9 * np.ptp(
        box, axis=0
    ).sum():
        return set()
    rest = [line for line in lines if line not in sides]
    if not rest or not _mostly_inside(rest, box + np.array([[-slack], [slack]])):
        return set()
    return set() if _is_outline(sides, rest, box) else sides


def _level_share(line: Line) -> float:
    """Return how much of a line runs exactly level or upright."""
    steps = np.abs(np.diff(line.rows[:, :2], axis=0))
    level = steps.min(axis=1) <= _STRAIGHT * steps.max(axis=1)
    return float(norms(steps[level]).sum()) / line.length if line.length else 0.0


def _is_outline(sides: set[Line], rest: list[Line], box: FloatArray) -> bool:
    """Tell whether a rectangle is rather the flat view of a product, on a page that was cropped to it.

    It then has the pen of the other lines, and they either touch it or are exact figures as well.
    """
    pens = {(line.tint, line.width) for line in sides}
    total = sum(line.length for line in rest)
    if 2 * sum(line.length for line in rest if (line.tint, line.width) in pens) < total:
        return False
    inner = box + _TOUCHES_FRAME * np.ptp(box, axis=0).max() * np.array([[1], [-1]])
    exact = sum(
        line.length * (1.0 if np.allclose(line.rows[0], line.rows[-1]) else _level_share(line)) for line in rest
    )
    return exact > _MOSTLY * total or not all(_inside(line.rows, inner).all() for line in rest)
