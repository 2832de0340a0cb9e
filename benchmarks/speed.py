"""Time and memory from strokes to a closed mesh, after imports. Each case runs in a process of its own."""

import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import scipy.interpolate  # noqa: F401  # the packages import it on first use, and imports are not timed

from core2d import Sketch, find_lines
from examples.products import drawn
from recon3d import reconstruct

_RUNS = 7


def speaker(strokes: int) -> Sketch:
    """The example speaker, left unfinished or drawn over again until it has so many strokes."""
    passes = (drawn("speaker", seed).hand.strokes for seed in range(strokes // 50))
    return Sketch(tuple(stroke for each in passes for stroke in each)[:strokes])


def measure(strokes: int) -> tuple[float, float, float]:
    """Seconds for the first run and for the median run, and the process's peak megabytes."""
    seconds = []
    for _ in range(_RUNS):
        sketch, start = speaker(strokes), time.perf_counter()
        _ = reconstruct(find_lines(sketch))[0].mesh
        seconds.append(time.perf_counter() - start)
    return seconds[0], statistics.median(seconds), peak_megabytes()


def peak_megabytes() -> float:
    """Of this process so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


if __name__ == "__main__":
    print(f"strokes  first run  median of {_RUNS}  peak memory")
    for count in (70, 400):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            first, median, megabytes = process.submit(measure, count).result()
        print(f"{count:7}  {first:7.2f} s  {median:9.2f} s  {megabytes:8.0f} MB")
