"""The sheet of paper: it takes all input, and stacks the OpenGL surface and the overlay."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget

from app.editor.canvas.guides import colour_of, through
from app.editor.canvas.hint import paint_hint
from app.editor.canvas.picture import Composer, Picture
from app.editor.canvas.reading import paint_reading
from app.editor.canvas.sketcher import Sketcher
from app.editor.canvas.surface import Surface, has_opengl
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.input.events import Events
from app.editor.input.pointer import Pointer
from app.editor.tools.router import Router
from render.flat import Layer

_NO_OPENGL = (
    "This computer offers no OpenGL 3.3, so Inkform cannot show the drawing.\n\n"
    "You can still open a sketch, make its solid, save it and export meshes.\n"
    "To see it, install or update the graphics driver."
)


class Viewport(QWidget):
    """Without OpenGL it says so, and everything else in the window still works."""

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self.desk, self.router = desk, Router(desk)
        self.pointer = Pointer(self.router)
        self._events, self._composer = Events(desk, self.pointer), Composer(desk)
        self._shown: tuple[Picture, tuple[Layer, ...]] | None = None
        self.surface = Surface(self, self._source) if has_opengl() else None
        self._overlay = _Overlay(self)
        self.notice = QLabel(_NO_OPENGL, self, alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self.notice.setAutoFillBackground(True)
        self.notice.setVisible(self.surface is None)
        if self.surface:
            self.surface.lost.connect(self.notice.show)
        self.setAttribute(Qt.WidgetAttribute.WA_AcceptTouchEvents)
        self.setAttribute(Qt.WidgetAttribute.WA_TabletTracking)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Sheet")
        self.setMinimumSize(240, 200)
        for signal in (desk.changed, desk.navigator.moved, desk.lines.changed, self.router.acted):
            signal.connect(self._refresh)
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
        return (hasattr(self, "notice") and self.notice.isHidden() and self._events.handle(event)) or super().event(
            event
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The children fill it."""
        for child in filter(None, (self.surface, self._overlay, self.notice)):
            child.resize(event.size())
        self.desk.navigator.resize((event.size().width(), event.size().height()))

    def paint_overlay(self, sketcher: Sketcher) -> None:
        """Everything that is not ink."""
        desk, router = self.desk, self.router
        document, mode, found = desk.document, desk.choices.mode, desk.lines.found
        if mode is Mode.CORRECT and document.solid and desk.choices.tool != "place":
            paint_reading(sketcher, document.solid.model)
        if self._aims() and router.position is not None:
            place = sketcher.frame.to_paper(router.position)
            for point in found.vanishing:
                colour = QColor.fromRgbF(*colour_of(point, found.ends[0])).name()
                sketcher.line(through(place, point, sketcher.frame), colour, 1.0, 0.6)
        router.tool.paint(sketcher)
        if self._hints():
            paint_hint(sketcher.painter, sketcher.frame.size, blank=not document.sketch.strokes and not router.active)

    def _aims(self) -> bool:
        return (
            self.desk.choices.mode is Mode.SKETCH and self.desk.choices.guides and len(self.desk.lines.found.ends) > 0
        )

    def _hints(self) -> bool:
        return self.desk.choices.mode is Mode.SKETCH and self.desk.choices.hint

    def _source(self) -> tuple[Picture, tuple[Layer, ...]]:
        return self._composer.picture(), (self.router.active or self.router.tool).live()

    def _refresh(self) -> None:
        needed = self.desk.choices.mode is Mode.CORRECT or self.router.tool.paints or self._aims() or self._hints()
        self._overlay.setVisible(needed)
        self._overlay.update()
        if self.surface:
            self.surface.update()

    def _set_cursor(self) -> None:
        self.setCursor(self.router.tool.cursor())


class _Overlay(QWidget):
    """Qt paints smooth text and handles here, over the surface."""

    def __init__(self, viewport: Viewport) -> None:
        super().__init__(viewport)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._viewport = viewport

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._viewport.paint_overlay(Sketcher(painter, self._viewport.desk.navigator.frame))
