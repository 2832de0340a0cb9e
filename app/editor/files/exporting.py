"""Exporting the document, and building several files at once. Both run in the background."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from app.document.batch import convert_all
from app.document.converting import Job, Outcome
from app.document.folio import Design, Folio
from app.document.joint_outputs import joint_content
from app.document.outputs import Options, contents, draft_contents
from app.editor.choices import Mode
from app.editor.chrome import messages
from app.editor.desk import Desk
from app.editor.files import asking
from app.editor.files.export_dialog import ExportDialog
from app.editor.worker import Worker
from core2d.errors import InkformError, counted
from core2d.file_access import write_files
from core2d.progress import advance


class Exporting(QObject):
    """For one window."""

    def __init__(self, window: QWidget, desk: Desk, chosen: Callable[[], Sequence[Design]]) -> None:
        """`chosen` gives the designs that go into a web page or a board together."""
        super().__init__(window)
        self._chosen = chosen
        self._window, self._desk, self._suffix = window, desk, ".stl"
        self.worker = Worker(self)
        self.worker.failed.connect(lambda error: messages.tell(window, error.as_sentences()))

    def choose_and_export(self) -> None:
        """Ask what, and then where."""
        self._desk.navigator.settle()
        dialog = ExportDialog(self._window, self._desk, self._suffix, designs=len(self._chosen()))
        if dialog.exec():
            self._suffix, kind = dialog.suffix, dialog.format.currentText()
            if path := asking.where_to_write(self._window, self._desk.session, "Export", self._suffix, kind):
                self.export(path, dialog.options, together=dialog.together)
        dialog.deleteLater()

    def export(self, path: Path, options: Options, *, together: bool = False) -> None:
        """Write the design in hand, or the chosen ones `together`. Cancelled or failed, it leaves no file."""
        designs, in_hand = tuple(self._chosen()), self._desk.session.folio.design
        folio = Folio(designs, designs.index(in_hand) if in_hand in designs else 0)
        document, flat = self._desk.document, self._desk.choices.mode is Mode.DRAFT

        def work() -> list[str]:
            remarks: list[str] = []
            if together:
                files = {path: joint_content(folio, path, options, remarks.append)}
            else:
                files = (
                    draft_contents(document, [path]) if flat else contents(document, [path], options, remarks.append)
                )
            advance(1.0)
            write_files(files)
            return remarks

        def tell(remarks: list[str]) -> None:
            self._desk.noted.emit(f"Exported {path.name}")
            if remarks:
                self._desk.said.emit(f"Exported {path.name}, but {'; '.join(remarks)}.", "")

        self.worker.start("Exporting", work, tell)

    def choose_and_build_several(self) -> None:
        """Ask which sketches, what to make of them, and in which folder."""
        start = str(asking.usual_folder(self._desk.session))
        names, _ = QFileDialog.getOpenFileNames(self._window, "Build Several", start, asking.SKETCHES)
        dialog = ExportDialog(self._window, self._desk, self._suffix, several=True)
        if names and dialog.exec() and (folder := QFileDialog.getExistingDirectory(self._window, "Write Into", start)):
            self._suffix = dialog.suffix
            self.build_several(names, Path(folder), dialog.suffix, dialog.options)
        dialog.deleteLater()

    def build_several(self, names: Sequence[str], folder: Path, suffix: str, options: Options) -> None:
        """No file that is there already is replaced, since nobody has been asked about it."""
        jobs, taken = [], set[Path]()
        for name in names:
            path, number = folder / f"{Path(name).stem}{suffix}", 1
            while path.exists() or path in taken:
                number += 1
                path = folder / f"{Path(name).stem} ({number}){suffix}"
            taken.add(path)
            jobs.append(Job(name, (path,), options=options))
        self.worker.start("Building", lambda: list(convert_all(jobs)), self._report)

    def _report(self, results: list[tuple[Job, Outcome | InkformError]]) -> None:
        rows, failed = [], sum(isinstance(result, InkformError) for _, result in results)
        for job, result in results:
            said = [result.cause] if isinstance(result, InkformError) else [result.summary, *result.warnings]
            rows.append(f"{Path(job.source).name}: {'; '.join(said)}")
        text = f"Built {counted(len(results) - failed, 'file')}." + f" {failed} could not be built." * bool(failed)
        messages.tell(self._window, text, "\n".join(rows), failed=bool(failed))
