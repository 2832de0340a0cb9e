"""Designs side by side at one scale, in the place of the sheet. They turn together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from app.document.folio import Design
from app.document.joint_outputs import exhibits
from app.editor.canvas.picture import Picture
from app.editor.canvas.viewport import Viewport
from app.editor.desk import Desk
from app.editor.worker import Worker
from core2d.progress import stage
from render.frame import Frame
from render.lineup import CAPTION, FRONT, Exhibit, Lineup
from render.orbit import Pose

_REST_MS = 180
_ZOOM_PER_NOTCH = 1.2
_TEXT, _QUIET, _IN_HAND = QColor("#22272e"), QColor("#636d7a"), QColor("#c2410c")


class Comparison(QWidget):
    """It changes nothing in the document. It draws on the surface of the viewport, which is hidden meanwhile."""

    opened = Signal(object)
    """With the key of a design that was double-clicked."""

    def __init__(self, desk: Desk, viewport: Viewport, chosen: Callable[[], Sequence[Design]]) -> None:
        super().__init__()
        self._desk, self._viewport, self._chosen = desk, viewport, chosen
        self.worker = Worker(self)
        self.lineup: Lineup | None = None
        """None until the solids are ready."""
        self.spinning = False
        self._designs: list[Design] = []
        self._last, self._ticked = QPointF(), 0.0
        self._clock, self._rest = QTimer(self, interval=8), QTimer(self, interval=_REST_MS, singleShot=True)
        self._clock.timeout.connect(self._tick)
        self._rest.timeout.connect(self.update)
        self.setAccessibleName("Designs side by side")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.hide()

    def follow(self) -> None:
        """Show the chosen designs as they now are. Those that have not changed are not prepared again."""
        designs, shown = list(self._chosen()), self.lineup.exhibits if self.lineup else ()
        if designs != self._designs:
            ready = {design: each for design in self._designs for each in shown if each.key is design.key}
            self._designs = designs
            self.worker.start("Lining up the designs", lambda: _prepared(designs, ready), self._show)
        self.update()

    def end(self) -> None:
        """Let go of the solids."""
        self.worker.cancel()
        self.spin(False)
        self.lineup, self._designs = None, []

    def look_from(self, name: str | None) -> None:
        """Go to a standard view or, with None, to the side from which the design in hand was drawn."""
        if self.lineup:
            self.spin(False)
            stance = Pose.standard(FRONT, name) if name else self._lead(self.lineup.exhibits).stance(Pose())
            self._change(self.lineup.seen_from(stance))

    def zoom(self, factor: float | None) -> None:
        """Zoom about the middle or, with None, show all."""
        if lineup := self.lineup:
            middle = self.width() / 2, self.height() / 2
            self._change(lineup.moved(middle, factor=factor) if factor else lineup.seen_from(lineup.stance))

    def spin(self, on: bool) -> None:
        """Start or stop the turntable."""
        self.spinning, self._ticked = on, monotonic()
        (self._clock.start if on else self._clock.stop)()

    def picture(self) -> QImage:
        """What shows, with its captions."""
        self._rest.stop()
        return self.grab().toImage()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Outlines are smoothed once the designs rest."""
        with QPainter(self) as painter:
            surface = self._viewport.surface
            if self.lineup is None or surface is None:
                painter.fillRect(self.rect(), self.palette().base())
                words = "Lining up the designs…" if self.worker.progress else "None of these designs has a solid yet."
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, words)
                return
            size = max(self.width(), 1), max(self.height(), 1)
            if self.lineup.size != size:
                self.lineup = replace(self.lineup, size=size)
            picture = Picture(Frame((0.0, 0.0), 1.0, size), lineup=self.lineup, smooth=not self._rest.isActive())
            surface.draw(picture, (), self.devicePixelRatioF())
            painter.drawImage(0, 0, surface.image)
            self._paint_captions(painter, self.lineup)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A pen and a finger arrive as a mouse too."""
        self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag turns the designs. With Shift or the middle button it slides them."""
        step, self._last = event.position() - self._last, event.position()
        slides = event.buttons() & Qt.MouseButton.MiddleButton or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if self.lineup and slides:
            self._change(self.lineup.moved((0.0, 0.0), (step.x(), step.y())))
        elif self.lineup:
            self._change(self.lineup.dragged(step.x(), step.y()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Go to a design."""
        if self.lineup and (index := self.lineup.at(np.array(event.position().toTuple()))) is not None:
            self.opened.emit(self.lineup.exhibits[index].key)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zoom about the pointer."""
        if self.lineup:
            at = event.position().x(), event.position().y()
            self._change(self.lineup.moved(at, factor=_ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120)))

    def _lead(self, shown: Sequence[Exhibit]) -> Exhibit:
        return next((each for each in shown if each.key is self._desk.session.folio.design.key), shown[0])

    def _show(self, shown: tuple[Exhibit, ...]) -> None:
        if self.lineup and shown:
            self.lineup = replace(self.lineup, exhibits=shown)
        else:
            self.lineup = Lineup(shown, self._lead(shown).stance(self._desk.navigator.pose), (1, 1)) if shown else None
        self.update()

    def _change(self, lineup: Lineup) -> None:
        self.lineup = lineup
        self._rest.start()
        self.update()

    def _tick(self) -> None:
        seconds, self._ticked = monotonic() - self._ticked, monotonic()
        if self.lineup:
            self._change(replace(self.lineup, stance=self.lineup.stance.spun(seconds)))

    def _paint_captions(self, painter: QPainter, lineup: Lineup) -> None:
        plain, bold = self.font(), self.font()
        bold.setBold(True)
        for exhibit, ((left, _), (right, bottom)) in zip(lineup.exhibits, lineup.cells.tolist(), strict=True):
            in_hand, top = exhibit.key is self._desk.session.folio.design.key, bottom - CAPTION
            outdated = any(each.document.outdated for each in self._designs if each.key is exhibit.key)
            for text, font, colour in (
                (
                    f"{exhibit.name} (sketch changed since)" if outdated else exhibit.name,
                    bold,
                    _IN_HAND if in_hand else _TEXT,
                ),
                (exhibit.sizes, plain, _QUIET),
            ):
                painter.setFont(font)
                painter.setPen(colour)
                metrics = painter.fontMetrics()
                words = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(right - left) - 6)
                painter.drawText(QRectF(left, top, right - left, metrics.height()), Qt.AlignmentFlag.AlignCenter, words)
                top += metrics.height() + 2


def _prepared(designs: Sequence[Design], ready: dict[Design, Exhibit]) -> tuple[Exhibit, ...]:
    """Work out, off the interface thread, all that drawing will need. Only the designs with solids are left."""
    found: list[Exhibit] = []
    for done, design in enumerate(designs):
        with stage(done / len(designs), (done + 1) / len(designs)):
            found += [ready[design]] if design in ready else exhibits([design])
            for exhibit in found[-1:]:
                exhibit.scene.prepare()
    return tuple(found)
