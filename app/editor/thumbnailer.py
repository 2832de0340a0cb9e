"""Keeping the designs' thumbnails up to date, in the background and only while the pen rests."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.document.folio import Content
from app.editor.session import Session
from app.editor.worker import Worker
from core2d.errors import InkformError
from render import image_files
from render.styles import style_named
from render.thumbnails import ink_thumbnail, solid_thumbnail

_REST_MS = 600


class Thumbnailer(QObject):
    """A lone design needs none, since no strip shows it."""

    drawn = Signal()

    def __init__(self, parent: QObject, session: Session, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self._session, self._is_busy = session, is_busy
        self._timer = QTimer(self, interval=_REST_MS, singleShot=True)
        self._timer.timeout.connect(self._draw_next)
        session.changed.connect(self._timer.start)

    @property
    def missing(self) -> list[Content]:
        """The designs that have no thumbnail yet, from the one in hand on."""
        folio = self._session.folio
        designs = folio.designs[folio.current :] + folio.designs[: folio.current] if len(folio.designs) > 1 else ()
        return [design.content for design in designs if design.content.thumbnail is None]

    def close(self) -> None:
        """Stop for good."""
        self._timer.blockSignals(True)
        self.worker.close()

    def _draw_next(self) -> None:
        if self.worker.progress or not (missing := self.missing):
            return
        if self._is_busy() or self._timer.isActive():
            self._timer.start()
            return

        def finish(picture: bytes) -> None:
            missing[0].thumbnail = picture
            self.drawn.emit()
            self._draw_next()

        self.worker.start("", lambda: _thumbnail(missing[0]), finish)


def _thumbnail(content: Content) -> bytes:
    """Show the solid if that stands for the sketch and can be drawn, and else the ink. A damaged design is blank."""
    document = Document()
    with suppress(InkformError):
        document = content.document
        if not document.outdated and (scene := document.scene):
            return image_files.png(solid_thumbnail(scene, style_named(document.look.style, document.look.ink)))
    return image_files.png(
        ink_thumbnail([each for each in document.sketch.strokes if not each.hidden] or document.draft.strokes)
    )
