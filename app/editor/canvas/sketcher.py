"""Lines, handles and labels over the ink, given in paper coordinates."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QCursor, QGuiApplication, QPainter, QPen, QPixmap, QPolygonF

from core2d.arrays import FloatArray
from render.frame import Frame

ACCENT = "#e8590c"
QUIET = "#6b7684"
AXES = ("#d6455d", "#2f9e6e", "#3b7ddd")
_FAR = 20_000.0  # pixels; Qt is slow to dash a line that is mostly out of sight


class Sketcher:
    """Wraps a painter on the viewport."""

    def __init__(self, painter: QPainter, frame: Frame) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter, self.frame = painter, frame

    def line(
        self, path: FloatArray, colour: str, width: float = 1.5, opacity: float = 1.0, *, dashed: bool = False
    ) -> None:
        """Through points (n, 2)."""
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(
            QPen(_colour(colour, opacity), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
        )
        self.painter.drawPolyline(self._polygon(path))

    def segments(self, ends: FloatArray, colour: str, width: float, opacity: float) -> None:
        """Draw separate straight lines, given by their ends (n, 2, 2)."""
        rows = np.clip(self.frame.to_screen(ends.reshape(-1, 2)), -_FAR, _FAR).reshape(-1, 4).tolist()
        self.painter.setPen(QPen(_colour(colour, opacity), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        self.painter.drawLines([QLineF(*row) for row in rows])

    def hairlines(self, ends: FloatArray, colour: str, opacity: float) -> None:
        """Draw `segments` one pixel wide and without smoothing, which is quick enough for every move of the pen."""
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.segments(ends, colour, 0.0, opacity)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def area(self, outline: FloatArray, colour: str, opacity: float) -> None:
        """Within points (n, 2)."""
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(_colour(colour, opacity))
        self.painter.drawPolygon(self._polygon(outline))

    def veil(self, opacity: float) -> None:
        """Lighten all that has been drawn."""
        self.painter.fillRect(0, 0, *self.frame.size, _colour("white", opacity))

    def handle(self, point: FloatArray, colour: str, *, lit: bool = False, radius: float = 6.0) -> None:
        """Something that can be dragged."""
        self.painter.setPen(QPen(QColor("white" if lit else colour), 2))
        self.painter.setBrush(QColor(colour if lit else "white"))
        self.painter.drawEllipse(self._polygon(point[None]).first(), radius + lit, radius + lit)

    def dot(self, point: FloatArray, colour: str, radius: float) -> None:
        """Filled."""
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(_colour(colour, 0.7))
        self.painter.drawEllipse(self._polygon(point[None]).first(), radius, radius)

    def badge(self, place: FloatArray, text: str, colour: str) -> None:
        """A sign in a small box, whose left end is about a screen position."""
        box = QRectF(place[0] - 8, place[1] - 8, max(self.painter.fontMetrics().horizontalAdvance(text) + 5, 16), 16)
        self.painter.setPen(QPen(QColor(colour), 1))
        self.painter.setBrush(_colour("white", 0.9))
        self.painter.drawRoundedRect(box, 4, 4)
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def label(self, point: FloatArray, text: str, colour: str, offset: tuple[float, float] = (0.0, 0.0)) -> None:
        """Centred on a point, moved by some pixels, and kept in the viewport."""
        size = np.array(
            [self.painter.fontMetrics().horizontalAdvance(text) + 14, self.painter.fontMetrics().height() + 4]
        )
        x, y = np.clip(self.frame.to_screen(point) + offset - size / 2, 4, np.subtract(self.frame.size, size + 4))
        box = QRectF(x, y, *size.tolist())
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(_colour(colour, 0.92))
        self.painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
        self.painter.setPen(QColor("white"))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def caption(self, point: FloatArray, text: str, colour: str, offset: tuple[float, float]) -> None:
        """Draw plain text that begins some pixels from a point."""
        self.painter.setPen(QColor(colour))
        self.painter.drawText(self._polygon(point[None]).first() + QPointF(*offset), text)

    def _polygon(self, path: FloatArray) -> QPolygonF:
        return QPolygonF([QPointF(x, y) for x, y in np.clip(self.frame.to_screen(path), -_FAR, _FAR).tolist()])


def ring_cursor(diameter: float) -> QCursor:
    """The size of a nib, visible on any ink."""
    side, ratio = 2 * int(diameter / 2) + 7, QGuiApplication.primaryScreen().devicePixelRatio()
    pixmap = QPixmap(round(side * ratio), round(side * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for colour, width in (("white", 3.0), ("#20242b", 1.2)):
            painter.setPen(QPen(QColor(colour), width))
            painter.drawEllipse(QPointF(side / 2, side / 2), diameter / 2, diameter / 2)
    return QCursor(pixmap, side // 2, side // 2)


def _colour(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour
