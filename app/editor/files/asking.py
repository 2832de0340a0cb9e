"""Asking which file."""

from pathlib import Path

from PySide6.QtCore import QDir
from PySide6.QtWidgets import QFileDialog, QWidget

from app.editor import preferences
from app.editor.session import Session
from app.formats import IMAGES, READABLE

SKETCHES, PICTURES = (
    f"{name} ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in suffixes)});;All files (*)"
    for name, suffixes in (("Documents, sketches and scans", READABLE), ("Pictures", IMAGES))
)


def usual_folder(session: Session) -> Path:
    """That of the document, or of the last one."""
    known = [session.path] if session.path else preferences.recent_files()
    return known[0].parent if known else Path(QDir.currentPath())


def which_to_read(window: QWidget, session: Session, title: str, kinds: str) -> str:
    """Empty if the designer cancels."""
    hidden = QFileDialog.Option.HideNameFilterDetails
    return QFileDialog.getOpenFileName(window, title, str(usual_folder(session)), kinds, options=hidden)[0]


def where_to_write(window: QWidget, session: Session, title: str, suffix: str, kind: str) -> Path | None:
    """A path with that suffix."""
    start = usual_folder(session) / f"{session.name}{suffix}"
    while name := QFileDialog.getSaveFileName(window, title, str(start), f"{kind} (*{suffix})")[0]:
        path = Path(name)
        if path.suffix.lower() == suffix:
            return path
        start = path.with_name(path.name + suffix)
        if not start.exists():  # otherwise ask again, since the dialog has not warned of replacing that one
            return start
    return None
