"""The editor on a virtual screen: how soon it is ready, how soon ink shows, and how fast a solid turns."""

import resource
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtTest import QSignalSpy
from PySide6.QtWidgets import QApplication

from app.document import solids
from app.document.document import Document
from app.document.modelling import with_model
from app.document.opening import open_document
from app.examples import example_path
from benchmarks.speed import speaker
from benchmarks.timing import in_turns, megabytes, python
from core2d.arrays import FloatArray
from core2d.shapes.primitives import Circle
from harness.designer import Designer
from harness.virtual_screen import use_virtual_screen
from recon3d.editing.details import Plane, push
from recon3d.editing.handles import handles_of
from recon3d.editing.seam_rounding import seams_of

_FULL_HD = (1920, 1080)
_READY = """
import os
from app.editor import launch
launch.application()
(window,) = launch.open_windows([])
window.viewport.painted.connect(lambda: os._exit(0))
launch.application().exec()
"""


class DragTimes(NamedTuple):
    """Median milliseconds."""

    preview: float
    """From a move of the pen to its ghosts."""
    settling: float
    """From lifting the pen to the whole solid, with its ink, shade and shadow."""
    work: float
    """The processor time of that, on all threads. It says more than the clock does when the machine is busy."""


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


def pen_up(designer: Designer, strokes: int) -> list[float]:
    """From lifting the pen to the frame that shows the stroke in the document."""
    designer.desk.begin(Document(speaker(strokes)), "", None)
    times = []
    for stroke in speaker(50).strokes[12:42]:
        designer.wait()
        designer.until(lambda: not designer.window.filing.autosave.pending)
        for index, point in enumerate(designer.on_screen(stroke.points)):
            designer.clock += 0.008
            designer.pen(QEvent.Type.TabletMove if index else QEvent.Type.TabletPress, point)
        QApplication.processEvents()
        times.append(until_shown(designer, partial(designer.pen, QEvent.Type.TabletRelease, point, 0.0)))
    return times


def with_features(designer: Designer) -> None:
    """Open the tutorial's speaker, with recesses in its back until it has 20 features."""
    desk = designer.desk
    desk.begin(open_document(example_path("tutorial")), "", None)
    for count in range(21 - len(desk.model.parts)):
        circle = Circle(np.multiply([divmod(count, 5)], 30.0) - (30, 60), 9.0)
        model = push(desk.model, Plane(desk.model.parts[0], "back"), (circle,), -8.0)
        desk.session.commit("", with_model(desk.document, model))


def drag(designer: Designer, tool: str, key: int, start: FloatArray, way: tuple[int, int]) -> DragTimes:
    """Drag a point of the model by some pixels five times, each time to a new place and from the same document."""
    timed = partial(until_shown, designer)
    before, moves, lifts, work = designer.document, [], [], []
    for share in (1.0, 0.8, 0.9, 0.7, 0.6):
        designer.do(f"tool_{tool}")
        designer.desk.pick(key)
        designer.screenshot()
        steps = designer.sees(start) + np.outer(np.linspace(0.4, share, 12), way)
        designer.pen(QEvent.Type.TabletPress, designer.sees(start))
        QApplication.processEvents()
        moves += [timed(partial(designer.pen, QEvent.Type.TabletMove, step)) for step in steps]
        started = time.process_time()
        lifts.append(timed(partial(designer.pen, QEvent.Type.TabletRelease, steps[-1], 0.0)))
        work.append(1000 * (time.process_time() - started))
        if designer.document is before:
            raise RuntimeError(f"the drag with the tool {tool} changed nothing")
        designer.do("undo")
    return DragTimes(*(float(np.median(each)) for each in (moves, lifts, work)))


def drags(designer: Designer) -> Iterator[tuple[str, DragTimes]]:
    """Yield the name and the times of each kind of drag among 20 features, and then of those on the example kettle."""
    with_features(designer)
    model, half = designer.desk.model, np.array(0.5)
    body, recess, knob = model.parts[0], model.parts[1], model.parts[3]
    edge, flank = body.form.curves["front_right"].at(half), body.face("right").at(np.array(0.3), np.array(0.3))
    floor = recess.form.handles["depth"]
    yield "a feature's depth", drag(designer, "bend", recess.key, floor, (25, -8))
    yield "moving a feature", drag(designer, "move", recess.key, floor, (0, -30))
    yield "scaling a part", drag(designer, "scale", knob.key, knob.form.anchor, (30, -10))
    yield "an edge's radius", drag(designer, "round", body.key, edge, (45, 0))
    yield "bending the rounded body", drag(designer, "bend", body.key, edge, (40, 0))
    yield "the body's thickness", drag(designer, "thickness", body.key, flank, (40, 0))
    yield "turning the body with all on it", drag(designer, "spin", body.key, flank, (-80, 10))
    document = open_document(example_path("kettle"))
    designer.desk.begin(solids.with_solid(document, solids.read(document)), "", None)
    for kind, handle in (("revolution", "bow_1"), ("sweep", "spine_3")):
        part = next(part for part in designer.desk.model.parts if part.kind == kind)
        point = handles_of(part, designer.desk.camera)[handle].point
        yield f"a handle of the kettle's {kind}", drag(designer, "bend", part.key, point, (25, -15))
    seam = seams_of(designer.desk.model)[designer.desk.model.parts[0].key, part.key][0]
    nearest = seam.points[(seam.points @ designer.desk.camera.towards).argmax()]
    yield "the radius of the kettle's seam", drag(designer, "round", part.key, nearest, (20, 0))


def main() -> None:
    """Print the figures."""
    use_virtual_screen()
    print(f"window ready: {in_turns([partial(python, '-c', _READY)], 5)[0] / 1000:.2f} s")
    designer = Designer(_FULL_HD)
    designer.desk.choose(hint=False)
    ink = pen_to_ink(designer, 1000)
    print(f"pen to ink at 1080p, 1,000 strokes: median {np.median(ink):.1f} ms, 95 % {np.percentile(ink, 95):.1f} ms")
    print(f"orbit, 400 strokes: {1000 / np.mean(orbit(designer, 400)):.0f} frames a second")
    print(f"  peak memory: {megabytes(resource.getrusage(resource.RUSAGE_SELF)):.0f} MB")
    few, many = (np.median(pen_up(designer, count)) for count in (20, 2000))
    print(f"pen-up on the sketch: {few:.1f} ms with 20 strokes, {many:.1f} ms with 2,000, {many / few:.2f} times")
    for name, times in drags(designer):
        print(
            f"dragging {name}: previews at {1000 / times.preview:.0f} frames a second, "
            f"and settles in {times.settling:.0f} ms ({times.work:.0f} ms of processor time)"
        )
    designer.close()


if __name__ == "__main__":
    main()
