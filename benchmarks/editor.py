"""The editor on a virtual screen: how soon it is ready, how soon ink shows, and how fast a solid turns."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtTest import QSignalSpy
from PySide6.QtWidgets import QApplication

from app.document.document import Document
from benchmarks.speed import peak_megabytes, speaker
from examples.designer import Designer
from examples.virtual_screen import use_virtual_screen

_FULL_HD = (1920, 1080)
_READY = """
import os
from app.editor import launch
launch.application()
(window,) = launch.open_windows([])
window.viewport.painted.connect(lambda: os._exit(0))
launch.application().exec()
"""


def window_ready() -> float:
    """Median seconds from starting Python to the first frame."""
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", _READY], check=True)
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds))


def until_shown(designer: Designer, act: Callable[[], object]) -> float:
    """Milliseconds from an event to the frame that answers it being on the screen."""
    frames = QSignalSpy(designer.viewport.painted)
    start = time.perf_counter()
    act()
    while not frames.count():
        QApplication.processEvents()
    designer.window.screen().grabWindow(designer.window.winId(), 0, 0, 1, 1)  # answered once the server has drawn it
    return 1000 * (time.perf_counter() - start)


def pen_to_ink(designer: Designer, strokes: int) -> list[float]:
    """For every event of some more strokes on a full sheet, with the clean lines following."""
    designer.desk.begin(Document(speaker(strokes)), "", None)
    designer.wait()
    times = []
    for stroke in speaker(50).strokes[12:24]:
        for index, point in enumerate(designer.on_screen(stroke.points)):
            designer.clock += 0.008
            kind = QEvent.Type.TabletMove if index else QEvent.Type.TabletPress
            times.append(until_shown(designer, partial(designer.pen, kind, point)))
        designer.pen(QEvent.Type.TabletRelease, point, 0.0)
        designer.until(partial(lambda end: time.monotonic() > end, time.monotonic() + 0.2))  # the pen is in the air
    return times


def orbit(designer: Designer, strokes: int) -> list[float]:
    """For every step of a drag once round the solid, in the marker style."""
    designer.desk.begin(Document(replace(speaker(strokes), canvas=None)), "", None)
    designer.do("make")
    steps = np.linspace((200.0, 500.0), (1100.0, 520.0), 100)
    designer.pen(QEvent.Type.TabletPress, steps[0])
    times = [until_shown(designer, partial(designer.pen, QEvent.Type.TabletMove, step)) for step in steps[1:]]
    designer.pen(QEvent.Type.TabletRelease, steps[-1], 0.0)
    return times


def measure(size: tuple[int, int]) -> str:
    """In a window of this size."""
    designer = Designer(size)
    designer.desk.choose(hint=False)
    ink, turn = pen_to_ink(designer, 1000), orbit(designer, 400)
    designer.close()
    return (
        f"in a window of {size[0]}x{size[1]}\n"
        f"  pen to ink, 1,000 strokes: median {np.median(ink):.1f} ms, 95 % {np.percentile(ink, 95):.1f} ms\n"
        f"  orbit, 400 strokes: {1000 / np.mean(turn):.0f} frames a second\n"
        f"  peak memory: {peak_megabytes():.0f} MB"
    )


if __name__ == "__main__":
    use_virtual_screen()
    print(f"window ready: {window_ready():.2f} s")
    print(measure(_FULL_HD))
