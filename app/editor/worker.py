"""Slow work off the interface thread, with progress and cancel."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from core2d.errors import InkformError
from core2d.progress import watched

_T = TypeVar("_T")


class _Cancelled(BaseException):
    """Not an `Exception`, so that no handler on the way swallows it."""


@dataclass
class _Job:
    label: str
    done: float = 0.0
    cancelled: threading.Event = field(default_factory=threading.Event)


class Worker(QObject):
    """Runs one job at a time. Results and errors arrive on the interface thread."""

    progressed = Signal()
    failed = Signal(object)
    """With an `InkformError`. Any other error is raised again on the interface thread."""
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._threads: list[threading.Thread] = []
        self._free = threading.Event()
        self._free.set()
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def progress(self) -> tuple[str, float] | None:
        """The label of the job in hand and how much of it is done."""
        return (self._job.label, self._job.done) if self._job else None

    def start(self, label: str, work: Callable[[], _T], then: Callable[[_T], object]) -> None:
        """Any job in hand is cancelled."""
        self.cancel()
        job = self._job = _Job(label)
        thread = threading.Thread(target=self._run, args=(job, work, then), daemon=True)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()
        self.progressed.emit()

    def cancel(self) -> None:
        """The job stops at its next `advance`, and its result is not delivered."""
        if self._job:
            self._job.cancelled.set()
            self._job = None
            self.progressed.emit()

    def hold(self, held: bool) -> None:
        """Pause the job at its next `advance`, so that it does not compete with the pen."""
        (self._free.clear if held else self._free.set)()

    def close(self) -> None:
        """Cancel, and wait until no thread is left."""
        self.cancel()
        self.hold(False)
        for thread in self._threads:
            thread.join()

    def _run(self, job: _Job, work: Callable[[], _T], then: Callable[[_T], object]) -> None:
        def watch(done: float) -> None:
            self._free.wait()
            if job.cancelled.is_set():
                raise _Cancelled
            if done > job.done + 0.02:
                job.done = done
                self._posted.emit(self.progressed.emit)

        outcome: Callable[[], object]
        with suppress(_Cancelled), watched(watch):
            try:
                outcome = partial(then, work())
            except Exception as error:
                outcome = partial(self._fail, error)
            self._posted.emit(partial(self._finish, job, outcome))

    def _deliver(self, call: Callable[[], object]) -> None:
        call()

    def _finish(self, job: _Job, outcome: Callable[[], object]) -> None:
        if job is self._job:
            self._job = None
            try:
                outcome()
            finally:
                self.progressed.emit()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InkformError):
            raise error
        self.failed.emit(error)
