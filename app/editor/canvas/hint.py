"""How to draw a product, shown until the first solid has been made."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPolygonF

from app.document.document import Sheet
from core2d.arrays import FloatArray
from core2d.shapes.curve import bernstein
from recon3d.proposals.box.box_layout import EDGES

_CORNERS = np.array([(6, -16), (-92, -50), (104, -56), (8, -82), (6, 98), (-86, 52), (98, 42)], dtype=float)
_APART = np.array([130.0, 0.0])  # from the middle of the hint to each of its two products
_STEPS = "Show its edges and its outline. Rough lines, overshoot and details are fine.\nThen press Space."
_OTHER_STARTS = "Or start as a Side View or Three Views, in the panel on the right."
_FLAT_STEPS = {
    "side": "Draw your product from the side, standing on the floor line. Then press Space.",
    "views": "Draw your product in two or three of the panes. Then press Space.",
}


def paint_hint(painter: QPainter, size: tuple[int, int], *, blank: bool) -> None:
    """In the middle of a blank sheet; small and in a corner once drawing has begun."""
    scale = min(1.25, size[1] / 560, size[0] / 560) if blank else 0.36
    middle = np.array([size[0] / 2, size[1] / 2 - 60] if blank else [100, size[1] - 110])
    ink = QColor("#8b95a3")
    painter.setPen(QPen(ink, 2.0 if blank else 1.3, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
    for path in (*(line - _APART for line in _housing()), *(line + _APART for line in _jug())):
        painter.drawPolyline(QPolygonF([QPointF(x, y) for x, y in (middle + scale * path).tolist()]))
    centred = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
    below = middle[1] + 125 * scale
    painter.setPen(QColor("#5c6673"))
    if not blank:
        painter.drawText(QRectF(10, below, 180, 44), centred, "Draw it, then press Space")
        return
    painter.drawText(QRectF(20, below + 38, size[0] - 40, 120), centred, f"{_STEPS}\n\n{_OTHER_STARTS}")
    title = QFont(painter.font())
    title.setPointSizeF(title.pointSizeF() * 1.6)
    painter.setFont(title)
    painter.drawText(QRectF(20, below, size[0] - 40, 36), centred, "Draw your product, seen from a little above")


def paint_flat_hint(painter: QPainter, size: tuple[int, int], sheet: Sheet) -> None:
    """Say what to draw on a sheet of flat views, along the bottom of the viewport."""
    painter.setPen(QColor("#5c6673"))
    placing = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap
    painter.drawText(QRectF(20, 0, size[0] - 40, size[1] - 4), placing, _FLAT_STEPS[sheet.shows])


def _housing() -> list[FloatArray]:
    """Return the nine edges of a box, each with a little overshoot."""
    lines = []
    for number, (start, end) in enumerate(_CORNERS[EDGES]):
        over = (end - start) * (0.05 + 0.03 * (number % 3))
        lines.append(np.array([start - over, end + over]))
    return lines


def _jug() -> list[FloatArray]:
    """Return the mouth, the foot, the two outlines and the handle of a round jug."""

    def arc(centre: tuple[float, float], radii: tuple[float, float], start: float, end: float) -> FloatArray:
        angles = np.radians(np.linspace(start, end, 48))
        return np.asarray(centre + radii * np.column_stack([np.cos(angles), np.sin(angles)]))

    side = bernstein(np.linspace(0.0, 1.0, 24)) @ np.array([(45, -72), (36, -25), (92, 25), (56, 80)])
    handle = [arc((50, -8), (58, 46), -98, 72), arc((50, -8), (46, 34), -96, 68)]
    return [arc((0, -68), (45, 14), 0, 375), arc((0, 72), (59, 24), 0, 180), side, side * (-1, 1), *handle]
