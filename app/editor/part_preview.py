"""What the strokes of the Add Part pen would make, read in the background whenever the pen rests."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from app.document import new_parts
from app.document.document import Document
from app.document.modelling import with_model
from app.editor.worker import Worker
from core2d.errors import InkformError
from core2d.progress import advance
from recon3d.makes import MAKES, Candidate

_PAUSE_MS = 350  # a quicker next stroke belongs to the same breath
_TINT = (1.0, 0.66, 0.36)


class PartPreview(QObject):
    """Holds the candidates for the strokes that wait, and which of them is chosen."""

    changed = Signal()
    accepted = Signal()
    """The part was asked for, and its candidates are there."""
    refused = Signal(object)
    """The part was asked for, and cannot be made. It comes with an `InkformError`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.worker.failed.connect(self._fail)
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._start)
        self._document, self._paired, self._asked = Document(), False, False
        self._shown: Document | None = None
        self.candidates: list[Candidate] = []
        self.chosen = 0
        self.fault: InkformError | None = None
        """Why the strokes make no part so far."""

    @property
    def is_pending(self) -> bool:
        """Whether candidates are still to come."""
        return self._pause.isActive() or self.worker.progress is not None

    @property
    def shown(self) -> Document | None:
        """The document with the chosen candidate in a tint, and with the strokes over it."""
        if self.candidates and self._shown is None:
            self._shown = _tinted(self._document, self.candidates[self.chosen])
        return self._shown

    @property
    def caption(self) -> str | None:
        """The name of the chosen candidate, and its rank."""
        if not self.candidates:
            return None
        name, count = MAKES[self.candidates[self.chosen].make], len(self.candidates)
        return name if count == 1 else f"{name} ({self.chosen + 1} of {count})"

    def follow(self, document: Document, *, paired: bool, live: bool) -> None:
        """Take note of the document. If the preview is `live`, strokes that have changed are read after a pause."""
        if _question(document, paired) != _question(self._document, self._paired):
            self.give_up()
            self.candidates, self.chosen, self.fault, self._shown = [], 0, None, None
        if document is not self._document:
            self._shown = None
        self._document, self._paired = document, paired
        if live and new_parts.waiting_strokes(document) and not (self.candidates or self.fault or self.is_pending):
            self._pause.start()

    def cycle(self) -> None:
        """Show the next candidate."""
        self.chosen, self._shown = (self.chosen + 1) % len(self.candidates), None
        self.changed.emit()

    def ask(self) -> None:
        """Have the chosen candidate `accepted`, now or as soon as there is one."""
        self._asked = True
        if self.candidates or self.fault:
            self._answer()
        elif self.worker.progress is None:
            self._start()

    def give_up(self) -> None:
        """Stop reading. The strokes go on waiting, and are read again after the next change."""
        self._pause.stop()
        self.worker.cancel()
        self._asked = False

    def _start(self) -> None:
        self._pause.stop()
        document, paired = self._document, self._paired

        def read() -> list[Candidate]:
            advance(0.0)  # where it waits while the pen is down
            return new_parts.read_part(document, paired=paired)

        self.worker.start("Reading the part", read, self._finish)

    def _finish(self, candidates: list[Candidate]) -> None:
        self.candidates = candidates
        self._answer()

    def _fail(self, error: InkformError) -> None:
        self.fault = error
        self._answer()

    def _answer(self) -> None:
        asked, self._asked = self._asked, False
        if asked and self.fault:
            self.refused.emit(self.fault)
        elif asked:
            self.accepted.emit()
        self.changed.emit()


def _question(document: Document, paired: bool) -> tuple[object, ...]:
    """Return all that the candidates depend on. These values are compared by identity."""
    return (document.solid and document.solid.model, paired, *new_parts.waiting_strokes(document))


def _tinted(document: Document, candidate: Candidate) -> Document:
    assert document.solid
    known = {part.key for part in document.solid.model.parts}
    parts = tuple(part if part.key in known else replace(part, colour=_TINT) for part in candidate.model.parts)
    return with_model(document, replace(candidate.model, parts=parts))
