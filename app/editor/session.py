"""One open file: its designs, their history, and the solids that follow them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document import solids, variants
from app.document.document import Document, Solid
from app.document.folio import Design, Folio
from app.document.history import History
from app.editor.worker import Worker
from core2d.errors import InkformError
from core2d.progress import stage

SEPARATING = "Separate Products"
"""The label of the step in which one sheet became several designs."""


class Session(QObject):
    """All changes go through `commit` or `steer` for the design in hand, and through `rearrange` for the others."""

    changed = Signal()
    switched = Signal()
    """After `changed`, if another design of the same file is now in hand, or undo has joined or divided a sheet."""
    solved = Signal()
    """After a solid has been read from the sketch."""
    separated = Signal()
    """A sheet has become several designs."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.builder, self.other_builder = Worker(self), Worker(self)
        """They make the solid of the design in hand, and those of the others."""
        self.folio = Folio.of(Document())
        self.history = History(self.folio)
        self.path: Path | None = None
        self.name = "Untitled"
        self._saved: tuple[Design, ...] | None = self.folio.designs
        self._gesture: object = None
        self._waiting: list[Design] = []

    @property
    def document(self) -> Document:
        """The design in hand, as it is now."""
        return self.folio.document

    @property
    def modified(self) -> bool:
        """Whether closing would lose anything."""
        return self.folio.designs != self._saved

    def begin(self, folio: Folio, name: str, path: Path | None, *, saved: bool = True) -> None:
        """Start afresh. `path` is where Save writes, if anywhere."""
        self.builder.cancel()
        self.other_builder.cancel()
        self.folio, self.history, self.name, self.path = folio, History(folio), name, path
        self._saved = folio.designs if saved else None
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        """The designs have been written there."""
        self._saved, self.path, self.name = self.folio.designs, path, path.stem
        self.changed.emit()

    def commit(self, label: str, document: Document, gesture: object = None) -> None:
        """One step of undo; see `History.commit`."""
        self.rearrange(label, self.folio.with_document(document), gesture)

    def rearrange(self, label: str, folio: Folio, gesture: object = None) -> None:
        """One step of undo that may add, delete, move or rename designs. Raises `InkformError` for a damaged one."""
        if folio.designs != self.folio.designs:
            _ = folio.document
            self.history.commit(label, folio, gesture)
            self._take(folio)

    def switch(self, index: int) -> None:
        """Take another design in hand, which is no step of undo. Raises `InkformError` if it is damaged."""
        if index != self.folio.current:
            _ = self.folio.designs[index].document
            self._take(replace(self.folio, current=index))

    def steer(self, label: str, document: Document, gesture: object = None) -> None:
        """Commit a change to how the sketch is read. The solid follows, within the same step of undo."""
        if document is not self.document:
            gesture = gesture or object()
            self.commit(label, document, gesture)
            # A drag lets the reading in hand finish, or none ever would.
            if not (self.builder.progress and gesture is self._gesture):
                self.solve(label, gesture)

    def solve(self, label: str = "Make Solid", gesture: object = None) -> None:
        """Read the sketch in the background. Unless that is part of a `gesture`, each product becomes a design."""
        basis, may_separate = self.document, gesture is None
        self._gesture = gesture = gesture or object()

        def work() -> Solid | variants.Separation:
            with stage(0.0, 0.0):  # it is too quick to show
                found = variants.separated(basis) if may_separate else None
            return found if found and len(found.documents) > 1 else solids.read(basis)

        def finish(result: Solid | variants.Separation) -> None:
            now = self.document
            if isinstance(result, variants.Separation):
                if now is basis:
                    self._separate(result, gesture)
                else:
                    self.solve(label)
            elif now.sketch is basis.sketch and now.steering is basis.steering:
                self.commit(label, solids.with_solid(now, result), gesture)
                self.solved.emit()
            else:
                if now.sketch is basis.sketch:  # the drag has gone on; show how far the solid has got
                    behind = replace(solids.with_solid(now, result), steering=now.steering, outdated=True)
                    self.commit(label, behind, gesture)
                self.solve(label, gesture)

        self.builder.start("Making the solid", work, finish)

    def undo(self) -> None:
        """Also gives up a solid that is being made."""
        self._travel(self.history.undo)

    def redo(self) -> None:
        """Likewise."""
        self._travel(self.history.redo)

    def _travel(self, step: Callable[[], None]) -> None:
        self.builder.cancel()
        before = self.folio
        step()
        self._take(self.history.state.after(before))
        divided_or_joined = (
            len(self.folio.designs) != len(before.designs) and self.folio.design.key is before.design.key
        )
        if divided_or_joined and self.document.sketch is not before.document.sketch:
            self.switched.emit()

    def _take(self, folio: Folio) -> None:
        """A solid that is being made for the design that is put aside goes on being made."""
        before, self.folio = self.folio.design, folio
        other = folio.design.key is not before.key
        if other and self.builder.progress:
            self.builder.cancel()
            self._solve_later([before])
        self.changed.emit()
        if other:
            self.switched.emit()

    def _separate(self, found: variants.Separation, gesture: object) -> None:
        first, count = self.folio.current, len(found.documents)
        self.rearrange(SEPARATING, self.folio.divided(found.documents, found.main), gesture)
        self.solve(SEPARATING, gesture)
        self._solve_later([each for each in self.folio.designs[first : first + count] if each != self.folio.design])
        self.separated.emit()

    def _solve_later(self, designs: list[Design]) -> None:
        """Make solids for designs that are not in hand, one after another."""
        busy = self.other_builder.progress is not None
        self._waiting = [*(self._waiting if busy else ()), *designs]
        if not busy:
            self._solve_next()

    def _solve_next(self) -> None:
        self._waiting = [each for each in self._waiting if self.folio.index(each.key) is not None]
        if not self._waiting:
            return
        basis = self._waiting.pop(0)

        def work() -> Design:
            try:
                return basis.holding(solids.with_solid(basis.document, solids.read(basis.document)))
            except InkformError:  # the designer is told why on asking for this solid
                return basis

        def finish(solved: Design) -> None:
            # The solid goes wherever the design is as it was, so it is no step of its own amid the designer's work.
            def revised(folio: Folio) -> Folio:
                designs = (
                    replace(each, content=solved.content) if each.content is basis.content else each
                    for each in folio.designs
                )
                return replace(folio, designs=tuple(designs))

            self.history.revise(revised)
            self._take(revised(self.folio))
            self._solve_next()

        self.other_builder.start("Making the other solids", work, finish)
