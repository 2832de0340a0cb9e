"""Where the lines run that link a point of one flat view to the same point in the other two."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from app.document.document import Sheet
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, resample, runs, turning
from core2d.strokes.stroke import Sketch, Stroke

Pane = Literal["side", "front", "top"]
_STEP = 0.006  # of the side pane's length: strokes are searched for corners in such steps
_CORNER_STEPS, _CORNER_ANGLE = 2, np.radians(28)  # a corner turns by this much within so many steps either way
_LEAST_STEPS = 8  # a shorter stroke is a detail, and casts no lines
_MOST_STEPS = 2000
_SAME_LINE = 0.02  # of the side pane's length: closer projection lines are shown as one
_MOST_LINES = 7  # from one pane in one direction
_WITHIN = 0.9  # the share of a stroke that must lie in one pane; any other is the designer's own projection line

_LANDMARKS: WeakKeyDictionary[Stroke, tuple[Sheet, Pane | None, FloatArray]] = WeakKeyDictionary()


def pane_boxes(sheet: Sheet) -> dict[Pane, FloatArray]:
    """Return the top left and the bottom right (2, 2) of each pane."""
    width, depth, height = sheet.room
    boxes: dict[Pane, FloatArray] = {"side": np.array([(-depth, -height), (0.0, 0.0)])}
    if sheet.shows == "views":
        boxes["front"] = np.array([(0.0, -height), (width, 0.0)])
        boxes["top"] = np.array([(-depth, 0.0), (0.0, width)])
    return {pane: box + sheet.corner for pane, box in boxes.items()}


def pane_at(sheet: Sheet, point: FloatArray) -> Pane | None:
    """Return the view that a paper point belongs to. A pane goes on outwards without end, and the mitre has none."""
    right, below = (point > sheet.corner).tolist()
    return (None if right else "top") if below else "front" if right else "side"


def lines_from_point(sheet: Sheet, point: FloatArray) -> FloatArray:
    """Return the segments (n, 2, 2) that lead from a paper point into the other two views."""
    pane = pane_at(sheet, point)
    return _segments([_path(sheet, pane, point, axis) for axis in (0, 1)] if pane else [])


@lru_cache(maxsize=2)
def lines_from_ink(sheet: Sheet, sketch: Sketch) -> tuple[FloatArray, FloatArray]:
    """Return the segments (n, 2, 2) that lead from each view's extents, and those that lead from its corners."""
    marks = [_landmarks(sheet, each) for each in sketch.strokes if each.is_line and each.role in (None, "edge")]
    extents, corners = list[FloatArray](), list[FloatArray]()
    for pane in pane_boxes(sheet):
        if own := [rows for where, rows in marks if where == pane]:
            for axis in (0, 1):
                paths = [_path(sheet, pane, point, axis) for point in _foremost(sheet, np.concatenate(own), axis)]
                extents += paths[:2]
                corners += paths[2:]
    return _segments(extents), _segments(corners)


def _path(sheet: Sheet, pane: Pane, point: FloatArray, axis: int) -> FloatArray:
    """Return the path that carries a point's x (0) or y (1) across the pane that shares it."""
    (width, depth, height), (x, y) = sheet.room, (point - sheet.corner).tolist()
    onwards = {
        ("side", 0): [(x, width)],
        ("side", 1): [(width, y)],
        ("front", 0): [(x, x), (-depth, x)],
        ("front", 1): [(-depth, y)],
        ("top", 0): [(x, -height)],
        ("top", 1): [(y, y), (y, -height)],
    }
    return np.add([(x, y), *onwards[pane, axis]], sheet.corner)


def _segments(paths: Sequence[FloatArray]) -> FloatArray:
    return np.concatenate([np.zeros((0, 2, 2)), *(np.stack([path[:-1], path[1:]], axis=1) for path in paths)])


def _foremost(sheet: Sheet, rows: FloatArray, axis: int) -> list[FloatArray]:
    """Return the two outermost landmarks along an axis, and then the weightiest corners that are clear of others."""
    chosen = [rows[rows[:, axis].argmin(), :2], rows[rows[:, axis].argmax(), :2]]
    left = rows[rows[:, 2] > 0]
    while len(chosen) < _MOST_LINES:
        gaps = np.abs(left[:, axis, None] - np.array(chosen)[:, axis]).min(axis=1)
        left = left[gaps > _SAME_LINE * sheet.room[1]]
        if not len(left):
            break
        chosen.append(left[left[:, 2].argmax(), :2])
    return chosen


def _landmarks(sheet: Sheet, stroke: Stroke) -> tuple[Pane | None, FloatArray]:
    """Return a stroke's pane, and rows (x, y, weight) for its ends, corners and extremes.

    The extremes of a loop, such as a wheel, cast lines of their own. Others count only towards the view's extents.
    """
    if stroke not in _LANDMARKS or _LANDMARKS[stroke][0] != sheet:
        _LANDMARKS[stroke] = sheet, *_found_landmarks(sheet, stroke)
    return _LANDMARKS[stroke][1:]


def _found_landmarks(sheet: Sheet, stroke: Stroke) -> tuple[Pane | None, FloatArray]:
    length, step = float(arc_lengths(stroke.points)[-1]), _STEP * sheet.room[1]
    if length < _LEAST_STEPS * step:
        return None, np.zeros((0, 3))
    points = resample(stroke.points, min(int(length / step), _MOST_STEPS) + 1)
    middle = np.median(points, axis=0)
    # Ink on the floor line strays a little into the pane below it.
    inside = ((points - sheet.corner) * np.sign(middle - sheet.corner) > -_SAME_LINE * sheet.room[1]).all(axis=1)
    if inside.mean() < _WITHIN:
        return None, np.zeros((0, 3))
    turns = np.abs(turning(points, _CORNER_STEPS))
    corners = [start + int(turns[start:stop].argmax()) for start, stop in runs(turns > _CORNER_ANGLE)]
    is_loop = np.hypot(*(points[-1] - points[0])) < _LEAST_STEPS * step
    corners += [] if is_loop else [0, -1]
    extremes = [*points.argmin(axis=0), *points.argmax(axis=0)]
    weights = [length] * len(corners) + [length * is_loop] * len(extremes)
    return pane_at(sheet, middle), np.column_stack([points[[*corners, *extremes]], weights])
