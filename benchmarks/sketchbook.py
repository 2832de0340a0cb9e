"""A full sheet on a virtual screen: how soon ink shows among 2,000 strokes on ten layers, with the live view on."""

import time
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.document.document import Document
from benchmarks.editor import until_shown
from benchmarks.speed import speaker
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch, SketchLayer
from examples.designer import Designer
from examples.virtual_screen import use_virtual_screen

_FULL_HD = (1920, 1080)
_STROKES, _LAYERS = 2000, 10
_EVENT_SECONDS, _AIR_SECONDS = 0.008, (0.15, 0.3, 0.6)  # the longest rest lets a reading begin


def layered() -> Sketch:
    """Return the generated speaker, drawn over again and again, on layers of which every other is faint."""
    strokes = (replace(each, layer=f"Layer {1 + i * _LAYERS // _STROKES}") for i, each in enumerate(speaker(_STROKES).strokes))
    layers = (SketchLayer(f"Layer {1 + place}", opacity=0.6 if place % 2 else 1.0) for place in range(_LAYERS))
    return Sketch(tuple(strokes), layers=tuple(layers))


def rest(designer: Designer, until: float) -> None:
    """Let the window run up to a time of `time.monotonic`."""
    designer.until(lambda: time.monotonic() > until)


def gesture(designer: Designer, points: FloatArray) -> tuple[list[float], float]:
    """Move the pen at a tablet's rate. Returns the milliseconds until each event shows, and until its lifting does."""
    times = []
    for index, point in enumerate(points):
        due = time.monotonic() + _EVENT_SECONDS
        designer.clock += _EVENT_SECONDS
        kind = QEvent.Type.TabletMove if index else QEvent.Type.TabletPress
        times.append(until_shown(designer, partial(designer.pen, kind, point)))
        rest(designer, due)
    return times, until_shown(designer, partial(designer.pen, QEvent.Type.TabletRelease, points[-1], 0.0))


def draw(designer: Designer, what: str) -> None:
    """Draw some more strokes, and print how soon they showed."""
    times, lifts, reading = list[float](), [], []
    designer.screenshot()
    for number, stroke in enumerate(speaker(50).strokes[12:36]):
        reading.append(designer.desk.live_solid.worker.progress is not None)
        own, lift = gesture(designer, designer.on_screen(stroke.points))
        times, lifts = times + own, [*lifts, lift]
        rest(designer, time.monotonic() + _AIR_SECONDS[number % len(_AIR_SECONDS)])
    median, most, nearly_all = np.percentile(times, [50, 95, 99])
    print(
        f"pen to ink, {what}: median {median:.1f} ms, 95 % {most:.1f} ms, 99 % {nearly_all:.1f} ms of {len(times)};"
        f" pen-up {np.median(lifts):.0f} ms; a reading ran during {sum(reading)} of {len(reading)} strokes"
    )


def main() -> None:
    """Print the figures."""
    use_virtual_screen()
    designer = Designer(_FULL_HD)
    desk = designer.desk
    desk.choose(hint=False, live=False)
    desk.begin(Document(layered()), "", None)
    desk.choose(layer=_LAYERS // 2 - 1)
    draw(designer, "live view off")
    designer.do("live")
    draw(designer, "live view on")
    designer.do("grid_two", "mirror_perspective")
    draw(designer, "live view on, mirrored in perspective on a grid")
    designer.do("mirror_perspective", "grid_two", "tool_marker")
    draw(designer, "live view on, with the marker")

    across = np.linspace(*designer.on_screen(desk.document.sketch.strokes[20].bounds), 20)
    designer.do("tool_lasso")
    desk.select_strokes(range(200))
    designer.screenshot()
    middle = designer.on_screen(np.concatenate([each.points for each in desk.lassoed.strokes]).mean(axis=0))
    moves, lift = gesture(designer, middle + across - across[0])
    print(f"dragging 200 selected strokes: median {np.median(moves):.0f} ms, and {lift:.0f} ms to settle")
    designer.do("tool_spot_eraser")
    QApplication.processEvents()
    print(f"a step of the spot eraser along 40 overtraces: median {np.median(gesture(designer, across)[0]):.0f} ms")

    desk.begin(Document(speaker(50)), "", None)
    designer.until(lambda: not desk.live_solid.is_pending)
    designer.do("tool_pen")
    gesture(designer, designer.on_screen(speaker(50).strokes[12].points))
    start = time.monotonic()
    designer.until(lambda: not desk.live_solid.is_pending)
    print(f"from a stroke on the 50-stroke speaker to its live view: {time.monotonic() - start:.1f} s")
    designer.do("live")
    designer.close()


if __name__ == "__main__":
    main()
