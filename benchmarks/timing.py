"""Clocks and gauges."""

import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence

import numpy as np


def milliseconds(work: Callable[[], object]) -> float:
    """Of one run."""
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def in_turns(works: Sequence[Callable[[], object]], runs: int) -> list[float]:
    """Median milliseconds of each. They take turns, so that a busy spell of the machine falls on all alike."""
    return list(np.median([[milliseconds(work) for work in works] for _ in range(runs)], axis=0))


def python(*arguments: object) -> None:
    """Another process, to its end."""
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


def megabytes(usage: resource.struct_rusage) -> float:
    """The most that a process has held."""
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
