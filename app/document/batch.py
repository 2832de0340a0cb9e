"""Several jobs at once, each in another process, so that none can stop the rest."""

import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path

from app.document.converting import Job, Outcome, convert
from core2d.errors import InkformError
from core2d.file_access import file_identity
from core2d.progress import advance

_MAX_PROCESSES = 8  # each may take a few hundred megabytes
_PATIENCE = 0.1  # seconds between chances to cancel


def convert_all(jobs: Sequence[Job]) -> Iterator[tuple[Job, Outcome | InkformError]]:
    """As each ends. When the caller stops early, jobs that have begun are finished and no others begin."""
    _check_apart(jobs)
    waiting, running = list(jobs[::-1]), dict[Future[Outcome], tuple[Job, ProcessPoolExecutor]]()
    # A pool for each process, since a process that dies takes its whole pool with it.
    idle = [_pool() for _ in range(min(len(jobs), os.cpu_count() or 1, _MAX_PROCESSES))]
    try:
        while waiting or running:
            while waiting and idle:
                job, pool = waiting.pop(), idle.pop()
                running[pool.submit(convert, job)] = job, pool
            advance(1 - (len(waiting) + len(running)) / len(jobs))
            for future in wait(running, _PATIENCE, FIRST_COMPLETED).done:
                (job, pool), error = running.pop(future), future.exception()
                idle.append(_pool() if isinstance(error, BrokenProcessPool) else pool)
                yield job, _as_refusal(error) if error else future.result()
    finally:
        for pool in (*idle, *(pool for _, pool in running.values())):
            pool.shutdown()


def _pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))


def _as_refusal(error: BaseException) -> InkformError:
    if isinstance(error, InkformError):
        return error
    return InkformError(f"the work on it stopped unexpectedly ({type(error).__name__})", "build it on its own")


def _check_apart(jobs: Sequence[Job]) -> None:
    """No job writes what another reads or writes."""
    users = {file_identity(Path(job.source)): index for index, job in enumerate(jobs)}
    for index, job in enumerate(jobs):
        for path in job.written:
            if (other := users.setdefault(file_identity(path), index)) != index:
                cause = f"both {jobs[other].source} and {job.source} would use this file"
                raise InkformError(cause, "rename one of them, or build them one at a time", path)
