"""The floor line of a side view, and the panes and projection lines of three views. They are painted, and no ink."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QRegion

from app.document.document import Sheet
from app.editor.canvas.projection_lines import lines_from_ink, lines_from_point, pane_boxes
from app.editor.canvas.sketcher import ACCENT, AXES, QUIET, Sketcher
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch
from render.frame import Frame

_PROJECTED = AXES[2]
_FLOOR = 0.07  # of the side pane's height: how far its floor line is from the top view
_DASHES = np.array([(0.0, 0.62), (0.76, 0.86)])  # the long and the short dash of a centre line, in one period
_PERIODS = 12
_INSET = (8.0, 18.0)  # pixels from a pane's corner to its name
_FRINGE = 3  # pixels beside a line that painting it may touch


def paint_sheet(sketcher: Sketcher, sheet: Sheet) -> None:
    """Paint the lines that a sheet starts with, and the names of its panes."""
    borders, floor, centre_lines = _fixed_lines(sheet)
    for lines, opacity in ((borders, 0.3), (floor, 0.5), (centre_lines, 0.5)):
        sketcher.hairlines(lines, QUIET, opacity)
    if sheet.shows == "side":
        sketcher.caption(floor[0, 0], "Floor", QUIET, (0.0, _INSET[1]))
        return
    for pane, box in pane_boxes(sheet).items():
        sketcher.caption(box[0], pane.title(), QUIET, _INSET)


def paint_projections(sketcher: Sketcher, sheet: Sheet, sketch: Sketch, pen: FloatArray | None) -> None:
    """Paint the lines that lead from the ink of each view, and from the pen's place on the screen, into the others."""
    extents, corners = lines_from_ink(sheet, sketch)
    sketcher.hairlines(corners, _PROJECTED, 0.2)
    sketcher.hairlines(extents, _PROJECTED, 0.45)
    if pen is not None:
        sketcher.hairlines(lines_from_point(sheet, sketcher.frame.to_paper(pen)), ACCENT, 0.6)


def pen_region(sheet: Sheet, frame: Frame, pen: FloatArray | None) -> QRegion:
    """Return the strips of the viewport that the pen's projection lines cover, which is all that a move repaints."""
    if pen is None:
        return QRegion()
    ends = np.clip(frame.to_screen(lines_from_point(sheet, frame.to_paper(pen))), 0, frame.size).astype(int)
    region = QRegion()
    for low, high in np.sort(ends, axis=1).tolist():
        region += QRect(QPoint(*low), QPoint(*high)).adjusted(-_FRINGE, -_FRINGE, _FRINGE, _FRINGE)
    return region


@lru_cache(maxsize=1)
def _fixed_lines(sheet: Sheet) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the segments (n, 2, 2) of the panes' borders with the mitre, of the floor, and of the centre lines."""
    width, depth, height = sheet.room
    if sheet.shows == "side":
        return np.zeros((0, 2, 2)), np.array([[(-depth, 0.0), (0.0, 0.0)]]) + sheet.corner, np.zeros((0, 2, 2))
    borders = [
        *([(-depth, y), (right, y)] for y, right in ((-height, width), (0.0, width), (width, 0.0))),
        *([(x, -height), (x, bottom)] for x, bottom in ((-depth, width), (0.0, width), (width, 0.0))),
        [(0.0, 0.0), (width, width)],
    ]
    floor = [[(-depth, -_FLOOR * height), (width, -_FLOOR * height)]]
    shares = ((np.arange(_PERIODS)[:, None, None] + _DASHES) / _PERIODS).reshape(-1, 2, 1)
    in_front, in_top = (width / 2, 0.0) + shares * (0.0, -height), (0.0, width / 2) + shares * (-depth, 0.0)
    return np.add(borders, sheet.corner), np.add(floor, sheet.corner), np.vstack([in_front, in_top]) + sheet.corner
