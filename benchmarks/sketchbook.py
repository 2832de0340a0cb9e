"""A full sheet on a virtual screen: how soon ink shows among 2,000 strokes on ten layers, with the live view on."""

import time
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent

from app.document.document import Document
from benchmarks.editor import until_shown
from benchmarks.speed import speaker
from core2d.arrays import FloatArray
from core2d.polyline import resample
from core2d.strokes.stroke import Pen, Sketch, SketchLayer
from harness.designer import Designer
from harness.virtual_screen import use_virtual_screen

_FULL_HD = (1920, 1080)
_STROKES, _LAYERS = 2000, 10
_PEN = Pen(3.0)
_EVENT_SECONDS, _AIR_SECONDS = 0.008, (0.15, 0.3, 0.6)  # the longest rest lets a reading begin


def layered() -> Sketch:
    """Return the generated speaker, drawn over again and again, on layers of which every other is faint."""
    strokes = (
        replace(each, pen=_PEN, layer=f"Layer {1 + i * _LAYERS // _STROKES}")
        for i, each in enumerate(speaker(_STROKES).strokes)
    )
    layers = (SketchLayer(f"Layer {1 + place}", opacity=0.6 if place % 2 else 1.0) for place in range(_LAYERS))
    return Sketch(tuple(strokes), layers=tuple(layers))


def rest(designer: Designer, until: float) -> None:
    """Let the window run up to a time of `time.monotonic`."""
    designer.until(lambda: time.monotonic() > until)


def timed(designer: Designer, kind: QEvent.Type, point: FloatArray) -> tuple[float, float]:
    """Return the milliseconds until a pen event shows, and those that all of the editor's threads worked meanwhile."""
    start = time.process_time()
    shown = until_shown(designer, partial(designer.pen, kind, point, 0.0 if kind == QEvent.Type.TabletRelease else 0.7))
    return shown, 1000 * (time.process_time() - start)


def spread(times: FloatArray) -> str:
    """Describe rows from `timed`."""
    clock, work = (" / ".join(f"{each:.1f}" for each in np.percentile(column, [50, 95, 99])) for column in times.T)
    return f"{clock} ms; processor {work} ms"


def gesture(designer: Designer, points: FloatArray) -> FloatArray:
    """Move the pen at a tablet's rate, and return a row from `timed` for each event. The last is its lifting."""
    times = []
    for index, point in enumerate(points):
        due = time.monotonic() + _EVENT_SECONDS
        designer.clock += _EVENT_SECONDS
        kind = QEvent.Type.TabletMove if index else QEvent.Type.TabletPress
        times.append(timed(designer, kind, point))
        rest(designer, due)
    return np.array([*times, timed(designer, QEvent.Type.TabletRelease, points[-1])])


def draw(designer: Designer, what: str) -> None:
    """Draw some more strokes, and print how soon they showed."""
    gestures, reading = [], []
    designer.screenshot()
    for number, stroke in enumerate(speaker(50).strokes[12:36]):
        reading.append(designer.desk.live_solid.worker.progress is not None)
        gestures.append(gesture(designer, designer.on_screen(stroke.points)))
        rest(designer, time.monotonic() + _AIR_SECONDS[number % len(_AIR_SECONDS)])
    print(f"{what} (a reading ran during {sum(reading)} of {len(reading)} strokes)")
    print(f"  pen to ink: {spread(np.concatenate([each[:-1] for each in gestures]))}")
    print(f"  pen-up: {spread(np.array([each[-1] for each in gestures]))}")


def main() -> None:
    """Print the figures."""
    use_virtual_screen()
    designer = Designer(_FULL_HD)
    desk = designer.desk
    desk.choose(hint=False, live=False)
    desk.begin(Document(layered()), "", None)
    desk.choose(layer=_LAYERS // 2 - 1)
    print("times are the median / the 95th / the 99th percentile")
    draw(designer, "live view off")
    designer.do("live")
    draw(designer, "live view on")
    designer.do("grid_two", "mirror_perspective")
    draw(designer, "live view on, mirrored in perspective on a grid")
    designer.do("mirror_perspective", "grid_two", "tool_marker")
    draw(designer, "live view on, with the marker")

    across = resample(designer.on_screen(desk.document.sketch.strokes[20].bounds), 20)
    designer.do("live", "lines", "tool_lasso")
    desk.select_strokes(range(200))
    designer.screenshot()
    middle = designer.on_screen(np.concatenate([each.points for each in desk.lassoed.strokes]).mean(axis=0))
    drag = gesture(designer, middle + across - across[0])
    print(f"dragging 200 selected strokes: {spread(drag[:-1])}; letting go: {drag[-1, 0]:.0f} ms")
    designer.do("tool_spot_eraser")
    print(f"the spot eraser among 40 overtraces of each line: {spread(gesture(designer, across)[:-1])}")

    desk.begin(Document(speaker(50)), "", None)
    designer.do("live", "tool_pen")
    designer.until(lambda: not desk.live_solid.is_pending)
    gesture(designer, designer.on_screen(speaker(50).strokes[12].points))
    start = time.monotonic()
    designer.until(lambda: not desk.live_solid.is_pending)
    print(f"from a stroke on the 50-stroke speaker to its live view: {time.monotonic() - start:.1f} s")
    designer.do("live")
    designer.close()


if __name__ == "__main__":
    main()
