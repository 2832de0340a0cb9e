"""Pictures of the solid that the sketch would make, kept up to date by another process as it is drawn."""

import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from app.document.document import Document
from app.document.packing import pack
from app.editor import live_reader
from app.editor.worker import Worker
from core2d.draft.draft import Draft
from core2d.progress import advance
from core2d.strokes.stroke import Sketch, Stroke

_PAUSE_MS = 400  # a quicker next stroke belongs to the same breath
_BATCH = 50  # strokes that are packed between two chances to stand back for the pen
_NICENESS = 10  # the pen comes first, and yet a busy computer still gets round to it
_ONE_CORE = {"LP_NUM_THREADS": "0", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_ROOT = Path(__file__).resolve().parents[2]
_STOPPED = "the live view has stopped"


class LiveSolid(QObject):
    """One reading runs at a time. When it ends, the sketch as it then is comes next."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.size = (240, 180)
        """Of each picture, in pixels."""
        self.strip = QImage()
        """The `live_reader.FRAMES` of a whole turn, one below the other; null while there is no solid."""
        self.fault: str | None = None
        """Why the latest sketch makes no solid."""
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._start)
        self._wanted: Document | None = None
        self._shown: Document | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._sent: tuple[Stroke, ...] = ()

    @property
    def is_pending(self) -> bool:
        """Whether the pictures are behind the sketch."""
        return self._wanted is not None and not _read_alike(self._wanted, self._shown)

    def follow(self, document: Document) -> None:
        """Bring the pictures up to a document, once the pen has rested."""
        if not _read_alike(document, self._wanted):
            self._wanted = document
            self._pause.start()
            self.changed.emit()

    def rest(self) -> None:
        """Start no further reading, while the view does not show."""
        self._pause.stop()
        self._wanted = None

    def close(self) -> None:
        """End the process, and forget its pictures."""
        self.rest()
        self._end_process()
        self._shown, self.strip, self.fault = None, QImage(), None

    def _end_process(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            self.worker.close()
            with suppress(OSError), process:  # closes its pipes, and waits for it
                self._sent = ()

    def _start(self) -> None:
        document = self._wanted
        if document is None or self.worker.progress or not self.is_pending:
            return
        if document.solid is None and not any(stroke.is_line for stroke in document.sketch.strokes):
            self._finish(document, QImage(), None)
            return
        process = self._process = self._process or _started()
        sent, self._sent, size = self._sent, document.sketch.strokes, self.size
        self.worker.start("", lambda: _ask(process, document, sent, size), lambda told: self._finish(document, *told))

    def _finish(self, document: Document, strip: QImage, fault: str | None) -> None:
        if fault == _STOPPED:  # the next change starts another
            self._end_process()
        self._shown, self.strip, self.fault = document, strip, fault
        self.changed.emit()
        if not self._pause.isActive():
            self._start()


def _read_alike(one: Document, other: Document | None) -> bool:
    return (
        other is not None
        and one.sketch.strokes is other.sketch.strokes
        and one.steering is other.steering
        and one.solid is other.solid
    )


def _started() -> subprocess.Popen[bytes]:
    path = os.pathsep.join(filter(None, [str(_ROOT), os.environ.get("PYTHONPATH")]))
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", live_reader.__name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if sys.stderr is None else None,
        env=os.environ | _ONE_CORE | {"PYTHONPATH": path},
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    if sys.platform != "win32":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, process.pid, _NICENESS)
    return process


def _ask(
    process: subprocess.Popen[bytes], document: Document, sent: tuple[Stroke, ...], size: tuple[int, int]
) -> tuple[QImage, str | None]:
    """Send the strokes that the process lacks, and wait for its pictures or its fault."""
    assert process.stdin
    assert process.stdout
    strokes = document.sketch.strokes
    changed = (index for index, (old, new) in enumerate(zip(sent, strokes, strict=False)) if old is not new)
    kept = next(changed, min(len(sent), len(strokes)))
    last = replace(document, sketch=Sketch((), layers=document.sketch.layers), draft=Draft(), underlay=None)
    if document.solid and document.outdated:  # the next solid takes over what was done to this one, but not its ink
        last = replace(last, solid=replace(document.solid, marks=()), additions=())
    starts = range(kept, len(strokes), _BATCH)
    batches = [(start, Document(Sketch(strokes[start : start + _BATCH])), None) for start in starts]
    try:
        for start, batch, wanted in [*batches, (len(strokes), last, size)]:
            advance(0.0)
            data, numbers = pack(batch)
            live_reader.send(process.stdin, {"document": data, "kept": start, "size": wanted}, numbers)
        about, content = live_reader.receive(process.stdout)
    except (OSError, EOFError):
        return QImage(), _STOPPED
    advance(0.0)
    return QImage.fromData(content), about["fault"]
