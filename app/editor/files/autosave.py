"""A copy of unsaved work that outlives a crash, and finding such copies again."""

import json
import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from app.document.file_format import SUFFIX
from app.document.folio import Folio
from app.document.folio_format import folio_bytes
from app.editor.preferences import home
from app.editor.session import Session
from app.editor.worker import Worker
from core2d.errors import InkformError
from core2d.file_access import write_files

_DELAY_MS = 250


def recovery_folder() -> Path:
    """Where the copies are."""
    return home() / "recovery"


@dataclass(frozen=True)
class Slot:
    """Where one window keeps its copy. The lock tells a live window's copy from a dead one's."""

    path: Path
    lock: QLockFile

    @classmethod
    def at(cls, path: Path) -> "Slot":
        """Not locked yet."""
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # however old, it is stale only once its process is gone
        return cls(path, lock)

    def origin(self) -> tuple[str, Path | None]:
        """The document's name and file."""
        with suppress(OSError, ValueError, TypeError):
            name, file = json.loads(self.path.with_suffix(".json").read_bytes())
            return str(name), Path(file) if file else None
        return "Recovered", None

    def write(self, folio: Folio, name: str, file: Path | None) -> None:
        """Atomically."""
        about = json.dumps([name, file and str(file.resolve())]).encode()
        write_files({self.path.with_suffix(".json"): about, self.path: folio_bytes(folio)})

    def clear(self) -> None:
        """The work is safe elsewhere, or was given up."""
        for path in (self.path, self.path.with_suffix(".json")):
            with suppress(OSError):
                path.unlink()


def abandoned() -> Iterator[Slot]:
    """The copies that no running editor holds, oldest first, each now locked by this one."""
    for path in sorted(recovery_folder().glob(f"*{SUFFIX}")):
        slot = Slot.at(path)
        if slot.lock.tryLock(0):
            yield slot


class Autosave(QObject):
    """Writes in the background, shortly after every change."""

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.slot = Slot.at(recovery_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._session = session
        self._timer = QTimer(self, interval=_DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self._save)
        session.changed.connect(self._soon)

    @property
    def pending(self) -> bool:
        """Whether the copy is behind the document."""
        return self._timer.isActive() or self.worker.progress is not None

    def adopt(self, slot: Slot) -> None:
        """Go on with a recovered copy, which stays until the work is saved or given up."""
        self.close()
        self.slot = slot

    def flush(self) -> None:
        """Write now, on this thread."""
        self.worker.close()
        if self._session.modified:
            self._write(self._session.folio)

    def close(self) -> None:
        """Remove the copy."""
        self._timer.stop()
        self.worker.close()
        self.slot.clear()
        self.slot.lock.unlock()

    def _soon(self) -> None:
        if not self._timer.isActive():  # never put off, or steady drawing would never be saved
            self._timer.start()

    def _save(self) -> None:
        if self.worker.progress:
            self._timer.start()
        elif self._session.modified:
            folio = self._session.folio
            self.worker.start("", lambda: self._write(folio), lambda _: None)
        else:
            self.slot.clear()

    def _write(self, folio: Folio) -> None:
        folder = self.slot.path.parent
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InkformError(f"cannot make the folder ({error.strerror})", "check its permissions", folder) from error
        if not self.slot.lock.isLocked():
            self.slot.lock.tryLock(0)
        self.slot.write(folio, self._session.name, self._session.path)
