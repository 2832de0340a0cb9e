"""The sheet of paper: it takes all input, shows the renderer's picture, and paints handles over it."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from app.document.new_parts import waiting_strokes
from app.editor.canvas.aids import paint_aids
from app.editor.canvas.draft_overlay import paint_draft, paint_offer
from app.editor.canvas.hint import paint_flat_hint, paint_hint
from app.editor.canvas.picture import Composer
from app.editor.canvas.reading_overlay import paint_part, paint_reading
from app.editor.canvas.sheet_guides import paint_projections, paint_sheet, pen_region
from app.editor.canvas.sketcher import ACCENT, Sketcher
from app.editor.canvas.surface import Surface
from app.editor.canvas.underlay_painting import paint_underlay
from app.editor.canvas.vanishing_fans import colour_of, through
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.events import Events
from app.editor.input.pointer import Pointer
from app.editor.tools.router import Router
from core2d.arrays import FloatArray
from core2d.errors import InkformError

_PEN_LINES_MS = 33  # between two moves of the projection lines while the pen is down
NO_OPENGL = (
    "This computer offers no OpenGL 3.3, so Inkform cannot show the drawing.\n\n"
    "You can still open a sketch, make its solid, save it and export meshes.\n"
    "To see it, install or update the graphics driver."
)


class Viewport(QWidget):
    """Without OpenGL it says so, and everything else in the window still works."""

    painted = Signal()

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self.desk, self.router = desk, Router(desk)
        self.pointer = Pointer(self.router)
        self._events, self._composer = Events(desk, self.pointer), Composer(desk)
        self._drawing = False
        self._pen: FloatArray | None = None
        """Where in the viewport the pen's projection lines were last painted from."""
        self._pen_follower = QTimer(self, interval=_PEN_LINES_MS, singleShot=True)
        self._pen_follower.timeout.connect(self._follow_pen)
        # However many events arrive together, they are answered with one frame.
        self._frame = QTimer(self, interval=0, singleShot=True)
        self._frame.timeout.connect(self._render)
        try:
            self.surface: Surface | None = Surface()
        except InkformError:
            self.surface = None
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_AcceptTouchEvents)
        self.setAttribute(Qt.WidgetAttribute.WA_TabletTracking)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Sheet")
        self.setMinimumSize(240, 200)
        for signal in (desk.changed, desk.previewed, desk.navigator.moved, desk.lines.changed, self.router.acted):
            signal.connect(self._frame.start)
        self.router.switched.connect(self._set_cursor)
        self._set_cursor()

    def event(self, event: QEvent) -> bool:
        """A stroke that is interrupted is kept."""
        if event.type() in (QEvent.Type.WindowDeactivate, QEvent.Type.Hide):
            self.pointer.finish()
        elif event.type() == QEvent.Type.Leave:
            self.router.hover(None)
        elif event.type() == QEvent.Type.TabletPress:
            self.setFocus()
        elif event.type() == QEvent.Type.DevicePixelRatioChange:
            self._frame.start()
        return (getattr(self, "surface", None) is not None and self._events.handle(event)) or super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The picture keeps its middle."""
        self.desk.navigator.resize((event.size().width(), event.size().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Only the part that has changed is copied."""
        if self._frame.isActive():
            self._render(repaint=False)
        with QPainter(self) as painter:
            if self.surface:
                painter.drawImage(0, 0, self.surface.image)
                self._paint_overlay(Sketcher(painter, self.desk.navigator.frame))
            else:
                painter.fillRect(self.rect(), self.palette().window())
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, NO_OPENGL)
        self.painted.emit()

    def picture(self) -> QImage:
        """What shows, without handles and hints, and with smooth outlines."""
        assert self.surface
        self.surface.draw(replace(self._composer.picture(), smooth=True), (), self.devicePixelRatioF())
        self._frame.start()
        return self.surface.image.copy()

    def release(self) -> None:
        """For good."""
        surface, self.surface = self.surface, None
        if surface:
            surface.close()

    def _render(self, *, repaint: bool = True) -> None:
        if not self.surface or self.isHidden():
            return
        live = (self.router.active or self.router.tool).live()
        changed = self.surface.draw(self._composer.picture(), live, self.devicePixelRatioF())
        if repaint:
            going_on, self._drawing = (
                self._drawing,
                bool(live) and bool(self.router.active and not self.router.active.paints),
            )
            if changed is not None and going_on and self._drawing:
                self.repaint(changed)
                if self.desk.linked_views and not self._pen_follower.isActive():
                    self._pen_follower.start()
            else:
                self._pen = self.router.tip
                self.repaint()

    def _follow_pen(self) -> None:
        """Move the pen's projection lines during a stroke. They have frames of their own, so that ink never waits."""
        sheet, frame, before, self._pen = self.desk.linked_views, self.desk.navigator.frame, self._pen, self.router.tip
        if sheet:
            self.update(pen_region(sheet, frame, before) + pen_region(sheet, frame, self._pen))

    def _paint_overlay(self, sketcher: Sketcher) -> None:
        desk, router = self.desk, self.router
        document, mode, found = desk.document, desk.choices.mode, desk.lines.found
        if document.underlay and mode in (Mode.SKETCH, Mode.CORRECT):
            paint_underlay(sketcher.painter, document.underlay, sketcher.frame)
        if sheet := desk.sheet:
            paint_sheet(sketcher, sheet)
        if mode is Mode.SKETCH:
            paint_aids(sketcher, document)
        if sheet := desk.linked_views:
            paint_projections(sketcher, sheet, document.sketch, self._pen)
        if mode is Mode.CORRECT and document.solid and desk.choices.tool not in ("place", "aim"):
            paint_reading(sketcher, document.solid.model)
        if mode is Mode.SOLID and desk.part and len(desk.model.parts) > 1 and not self._is_changing():
            paint_part(sketcher, desk.part, desk.camera)
        if desk.previews_part and (caption := desk.new_part.caption):
            top = np.array([sketcher.frame.size[0] / 2, 0.0])
            sketcher.label(sketcher.frame.to_paper(top), f"{caption}: Enter keeps it", ACCENT, (0.0, 24.0))
        if self._aims() and router.position is not None:
            place = sketcher.frame.to_paper(router.position)
            for point in found.vanishing:
                colour = QColor.fromRgbF(*colour_of(point, found.ends[0])).name()
                sketcher.line(through(place, point, sketcher.frame), colour, 1.0, 0.6)
        if mode is Mode.DRAFT:
            paint_draft(sketcher, desk)
        if desk.offer and not router.active:
            paint_offer(sketcher, desk.offer)
        router.tool.paint(sketcher)
        if self._hints() and desk.sheet:
            paint_flat_hint(sketcher.painter, sketcher.frame.size, desk.sheet)
        elif self._hints():
            begun = document.sketch.strokes or document.grid or document.mirror or document.ellipse or router.active
            paint_hint(sketcher.painter, sketcher.frame.size, blank=not begun)

    def _is_changing(self) -> bool:
        desk = self.desk
        is_drawing_part = desk.previews_part and bool(waiting_strokes(desk.document))
        return desk.navigator.spinning or self.router.tool.dragging or is_drawing_part

    def _aims(self) -> bool:
        return (
            self.desk.choices.mode is Mode.SKETCH and self.desk.choices.guides and len(self.desk.lines.found.ends) > 0
        )

    def _hints(self) -> bool:
        return self.desk.choices.mode is Mode.SKETCH and self.desk.choices.hint

    def _set_cursor(self) -> None:
        self.setCursor(self.router.tool.cursor())
