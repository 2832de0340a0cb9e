"""The small view of the solid in a corner of the sheet."""

from PySide6.QtCore import QEvent, QObject, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.editor.canvas.sketcher import QUIET
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.live_reader import FRAMES
from render.styles import STYLES

_SIZE, _INSET, _CORNER = (240, 190), 12, 8.0  # pixels
_PIXELS_PER_FRAME = 12


class LiveView(QWidget):
    """Drag it to turn the solid. It is a sibling of the viewport, so that the pen on it leaves no ink."""

    def __init__(self, parent: QWidget, over: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self._over, self._desk, self._live = over, desk, desk.live_solid
        self._frame, self._grabbed = 0, 0.0
        self.setFixedSize(*_SIZE)
        self.setAccessibleName("Live view of the solid")
        self.setToolTip("Drag to turn it. Space makes it the solid.")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        over.installEventFilter(self)
        desk.changed.connect(self._refresh)
        self._live.changed.connect(self.update)
        self._refresh()

    @property
    def caption(self) -> str:
        """What it says about the reading."""
        if self._live.is_pending:
            return "Reading…"
        if self._live.fault:
            return f"No solid yet: {self._live.fault}."
        return "The solid will show here as you draw." if self._live.strip.isNull() else "Live"

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Keep to the viewport's bottom right corner."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            corner = self._over.geometry().bottomRight()
            self.move(corner.x() - self.width() - _INSET, corner.y() - self.height() - _INSET)
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Begin to turn the solid."""
        self._grabbed = event.position().x() - _PIXELS_PER_FRAME * self._frame

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Turn it."""
        self._frame = round((event.position().x() - self._grabbed) / _PIXELS_PER_FRAME) % FRAMES
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the latest picture on a card, with the caption."""
        strip, card, text = self._live.strip, QPainterPath(), self.rect().adjusted(10, 6, -10, -6)
        card.addRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), _CORNER, _CORNER)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipPath(card)
            painter.fillRect(self.rect(), QColor.fromRgbF(*STYLES["marker"].paper))
            if not strip.isNull():
                height = strip.height() // FRAMES
                painter.drawImage(self.rect(), strip, QRect(0, self._frame * height, strip.width(), height))
            painter.setClipping(False)
            painter.strokePath(card, QPen(QColor("#c4cad2"), 1.0))
            painter.setPen(QColor(QUIET))
            placing = Qt.AlignmentFlag.AlignCenter if strip.isNull() else Qt.AlignmentFlag.AlignTop
            painter.drawText(text, placing | Qt.TextFlag.TextWordWrap, self.caption)

    def _refresh(self) -> None:
        desk, ratio = self._desk, self.devicePixelRatioF()
        shown = desk.choices.live and desk.is_in(Mode.SKETCH) and not self._over.isHidden()
        self.setVisible(shown)
        self._live.size = round(ratio * self.width()), round(ratio * self.height())
        if shown:
            self._live.follow(desk.document)
        elif desk.choices.live:
            self._live.rest()
        else:
            self._live.close()
