"""New, open and save, with the questions that keep work from being lost."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMenu, QWidget

from app.document.document import Document
from app.document.file_format import SUFFIX
from app.document.folio import Folio
from app.document.folio_format import read_folio, save_folio
from app.document.opening import is_document, open_folio, source_path
from app.document.sheets import Start, started
from app.document.turning_paper import seems_turned
from app.document.underlay import read_underlay, with_underlay
from app.editor import preferences
from app.editor.choices import Mode
from app.editor.chrome import messages
from app.editor.desk import Desk
from app.editor.files import asking
from app.editor.files.autosave import Autosave, Slot
from app.editor.worker import Worker
from app.examples import PREFIX, example_paths
from core2d.errors import InkformError


class Filing(QObject):
    """For one window."""

    def __init__(self, window: QWidget, desk: Desk) -> None:
        super().__init__(window)
        self._window, self._desk, self._session = window, desk, desk.session
        self.autosave, self.reader = Autosave(self, desk.session), Worker(self)
        self.recent, self.examples = QMenu("Open &Recent", window), QMenu("Open E&xample", window)
        self._warned = False
        self.reader.failed.connect(self._refuse)
        self.autosave.worker.failed.connect(self._warn_of_autosave)
        self.recent.aboutToShow.connect(self._list_recent)
        for name in example_paths():
            self.examples.addAction(name.replace("_", " ").capitalize(), partial(self.open, PREFIX + name))

    def may_leave(self) -> bool:
        """Whether the document can be closed, after asking to save it if it has changed."""
        if not self._session.modified:
            return True
        answer = messages.ask_to_save(self._window, self._session.name)
        return self.save() if answer else answer is not None

    def new(self, start: Start | None = None) -> None:
        """Open a blank sheet, of a kind or else one whose kind is found from what is drawn."""
        if self.may_leave():
            self._desk.begin(started(Document(), start), "Untitled", None)

    def choose_and_open(self) -> None:
        """Ask which file."""
        if name := asking.which_to_read(self._window, self._session, "Open", asking.SKETCHES):
            self.open(name)

    def choose_underlay(self) -> None:
        """Ask which picture."""
        if name := asking.which_to_read(self._window, self._session, "Picture to Trace Over", asking.PICTURES):
            self.lay_under(Path(name))

    def lay_under(self, path: Path) -> None:
        """Put a picture under the part of the sheet that shows."""
        desk = self._desk

        def show(image: str) -> None:
            desk.modes.enter(Mode.SKETCH)
            desk.navigator.settle()
            desk.choose(hint=False)
            desk.session.commit("Picture to Trace Over", with_underlay(desk.document, image, desk.navigator.frame))

        self.reader.start("Opening", lambda: read_underlay(path), show)

    def open(self, name: str) -> None:
        """In the background. What is in the window stays unless the file can be read."""

        def show(read: tuple[Path, Folio]) -> None:
            path, folio = read
            before = self._session.path, self._session.modified
            if not self.may_leave():
                return
            if before[1] and not self._session.modified and self._session.path and self._session.path.samefile(path):
                return  # it has just been saved over the file that was read
            example = name.startswith(PREFIX)
            self._desk.begin(folio, path.stem, path if is_document(path) and not example else None)
            if not example:
                preferences.note_recent(path)
            if not is_document(path):
                self._remark_on(folio.document, path)

        self.reader.start("Opening", lambda: (path := source_path(name), open_folio(path)), show)

    def recover(self, slot: Slot) -> bool:
        """Take up the copy that a crash left. One that cannot be read is set aside, not deleted."""
        try:
            folio = read_folio(slot.path)
        except InkformError as error:
            aside = slot.path.replace(slot.path.with_suffix(".unreadable"))
            slot.lock.unlock()
            self._desk.said.emit(f"Unsaved work could not be recovered: {error.cause}. It is kept as {aside}", "")
            return False
        self.autosave.adopt(slot)
        self._desk.begin(folio, *slot.origin(), saved=False)
        self._desk.said.emit("Inkform did not close properly. This is the work that was not saved.", "save")
        return True

    def save(self) -> bool:
        """Whether it was saved."""
        return self.save_to(self._session.path) if self._session.path else self.save_as()

    def save_as(self) -> bool:
        """Likewise."""
        path = asking.where_to_write(self._window, self._session, "Save", SUFFIX, "Inkform document")
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Likewise."""
        try:
            save_folio(self._session.folio, path)
        except InkformError as error:
            self._refuse(error)
            return False
        self._session.mark_saved(path)
        preferences.note_recent(path)
        self._desk.noted.emit(f"Saved {path.name}")
        return True

    def close(self) -> None:
        """The window is closing on purpose."""
        for part in (self.reader, self.autosave):
            part.close()

    def _remark_on(self, document: Document, path: Path) -> None:
        """Say what reading a sketch has passed over, and offer to turn one that lies on its side."""
        sideways = seems_turned(document)
        if remarks := [*document.sketch.warnings, *["the page seems to lie on its side"] * sideways]:
            self._desk.said.emit(f"{path.name}: {'; '.join(remarks)}.", "rotate_sketch_right" if sideways else "")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in preferences.recent_files():
            self.recent.addAction(path.name.replace("&", "&&"), partial(self.open, str(path)))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _refuse(self, error: InkformError) -> None:
        messages.tell(self._window, error.as_sentences())

    def _warn_of_autosave(self, error: InkformError) -> None:
        if not self._warned:
            self._warned = True
            self._desk.said.emit(f"Autosave is not working, so save often: {error.cause}.", "save")
