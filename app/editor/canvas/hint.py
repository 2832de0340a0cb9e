"""How to draw a box, shown until the first solid has been made."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from recon3d.proposals.box.layout import EDGES

_CORNERS = np.array([(6, -16), (-92, -50), (104, -56), (8, -82), (6, 98), (-86, 52), (98, 42)], dtype=float)
_FACES = {"front": (-42, 22), "side": (54, 18), "top": (7, -52)}
_STEPS = "Show its front, its top and one side. Rough lines, overshoot and details are fine.\nThen press Space."


def paint_hint(painter: QPainter, size: tuple[int, int], *, blank: bool) -> None:
    """In the middle of a blank sheet; small and in a corner once drawing has begun."""
    scale = min(1.25, size[1] / 560) if blank else 0.5
    middle = np.array([size[0] / 2, size[1] / 2 - 60] if blank else [100, size[1] - 110])
    ink = QColor("#8b95a3")
    painter.setPen(QPen(ink, 2.0 if blank else 1.3, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
    for number, (start, end) in enumerate(_CORNERS[EDGES]):
        over = (end - start) * (0.05 + 0.03 * (number % 3))
        painter.drawLine(*(QPointF(*(middle + scale * point)) for point in (start - over, end + over)))
    centred = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
    below = middle[1] + 125 * scale
    painter.setPen(QColor("#5c6673"))
    if not blank:
        painter.drawText(QRectF(10, below, 180, 44), centred, "Nine edges, then Space")
        return
    for name, place in _FACES.items():
        x, y = middle + scale * np.array(place)
        painter.drawText(QRectF(x - 40, y - 10, 80, 20), centred, name)
    painter.drawText(QRectF(20, below + 38, size[0] - 40, 90), centred, _STEPS)
    title = QFont(painter.font())
    title.setPointSizeF(title.pointSizeF() * 1.6)
    painter.setFont(title)
    painter.drawText(QRectF(20, below, size[0] - 40, 36), centred, "Draw your product as a box, seen from above")
