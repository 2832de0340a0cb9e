"""Exporting the sketch itself, with or without a solid."""

from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QWidget

from app.document.sketch_outputs import SKETCH_FORMATS, sketch_content
from app.editor.desk import Desk
from app.editor.files import asking
from app.editor.worker import Worker
from core2d.file_access import write_files
from core2d.progress import advance


def choose_and_export_sketch(window: QWidget, desk: Desk, worker: Worker) -> None:
    """Ask in which format, and then where."""
    kinds = {kind: suffix for suffix, kind in SKETCH_FORMATS.items()}
    kind, chosen = QInputDialog.getItem(
        window, "Export Sketch", "The layers that show, as", list(kinds), editable=False
    )
    if chosen and (path := asking.where_to_write(window, desk.session, "Export Sketch", kinds[kind], kind)):
        export_sketch(path, desk, worker)


def export_sketch(path: Path, desk: Desk, worker: Worker) -> None:
    """Write it in the background. Cancelled or failed, that leaves no file."""
    sketch = desk.document.sketch

    def work() -> None:
        content = sketch_content(sketch, path)
        advance(1.0)
        write_files({path: content})

    worker.start("Exporting", work, lambda _: desk.noted.emit(f"Exported {path.name}"))
