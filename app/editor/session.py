"""One open document: its history, its file, and the solid that follows it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document import solids
from app.document.document import Document, Solid
from app.document.history import History
from app.editor.worker import Worker


class Session(QObject):
    """All changes to the document go through `commit` or `steer`."""

    changed = Signal()
    solved = Signal()
    """After a solid has been read from the sketch."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.builder = Worker(self)
        self.history = History(Document())
        self.path: Path | None = None
        self.name = "Untitled"
        self._saved: Document | None = self.document
        self._gesture: object = None

    @property
    def document(self) -> Document:
        """As it is now."""
        return self.history.document

    @property
    def modified(self) -> bool:
        """Whether closing would lose anything."""
        return self.document is not self._saved

    def begin(self, document: Document, name: str, path: Path | None, *, saved: bool = True) -> None:
        """Start afresh. `path` is where Save writes, if anywhere."""
        self.builder.cancel()
        self.history, self.name, self.path = History(document), name, path
        self._saved = document if saved else None
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        """The document has been written there."""
        self._saved, self.path, self.name = self.document, path, path.stem
        self.changed.emit()

    def commit(self, label: str, document: Document, gesture: object = None) -> None:
        """One step of undo; see `History.commit`."""
        if document is not self.document:
            self.history.commit(label, document, gesture)
            self.changed.emit()

    def steer(self, label: str, document: Document, gesture: object = None) -> None:
        """Commit a change to how the sketch is read. The solid follows, within the same step of undo."""
        if document is not self.document:
            gesture = gesture or object()
            self.commit(label, document, gesture)
            # A drag lets the reading in hand finish, or none ever would.
            if not (self.builder.progress and gesture is self._gesture):
                self.solve(label, gesture)

    def solve(self, label: str = "Make Solid", gesture: object = None) -> None:
        """Read the sketch in the background."""
        basis = self.document
        self._gesture = gesture = gesture or object()

        def finish(solid: Solid) -> None:
            now = self.document
            if now.sketch is basis.sketch and now.steering is basis.steering:
                self.commit(label, solids.with_solid(now, solid), gesture)
                self.solved.emit()
                return
            if now.sketch is basis.sketch:  # the drag has gone on; show how far the solid has got
                self.commit(
                    label, replace(solids.with_solid(now, solid), steering=now.steering, outdated=True), gesture
                )
            self.solve(label, gesture)

        self.builder.start("Making the solid", lambda: solids.read(basis), finish)

    def undo(self) -> None:
        """Also gives up a solid that is being made."""
        self.builder.cancel()
        self.history.undo()
        self.changed.emit()

    def redo(self) -> None:
        """Likewise."""
        self.builder.cancel()
        self.history.redo()
        self.changed.emit()
