"""The clean lines and vanishing points of the sketch, kept up to date in the background as it is drawn."""

from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QObject, Signal

from app.editor.worker import Worker
from core2d.arrays import FloatArray
from core2d.drawing import MAX_UPDATES
from core2d.overtracing.graph import Graph
from core2d.progress import advance
from core2d.settings import Settings
from core2d.strokes.stroke import Colour, Sketch, Stroke
from recon3d.camera.directions import vanishing_points
from render.flat import Layer, line_layer

_REGROWTH = 1.3  # tolerances scale with the drawing, so its lines are found again once it has grown this much
_MEASURINGS = 40  # the size is measured again each time the strokes have grown by one part in so many
_BLUE, _GREY = (0.2, 0.62, 0.95), (0.5, 0.5, 0.5)
_PIXELS, _OPACITY = 4.5, 0.22
_FIRM = 0.8  # the least opacity of usual ink that stays dark over the blue


@dataclass(frozen=True, eq=False)
class Found:
    """What a sketch's strokes amount to."""

    sketch: Sketch | None = None
    layers: tuple[Layer, ...] = ()
    vanishing: FloatArray = field(default_factory=lambda: np.zeros((0, 3)))
    ends: FloatArray = field(default_factory=lambda: np.zeros((0, 2)))
    """Of the straight lines."""


class LiveLines(QObject):
    """Feeds new strokes to the same graph that reads files."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.found = Found()
        self._wanted: Sketch | None = None
        self._graph: Graph | None = None

    def follow(self, sketch: Sketch) -> None:
        """Bring `found` up to this sketch."""
        if self._wanted and sketch.strokes is self._wanted.strokes and sketch.layers == self._wanted.layers:
            return
        before, self._wanted = self._wanted, sketch
        if before is None or not _continues(sketch, before):
            self.worker.cancel()
            self.found = Found()
            self.changed.emit()
        self._start()

    def _start(self) -> None:
        sketch, done = self._wanted, self.found.sketch
        if sketch is not None and sketch is not done and not self.worker.progress:
            graph, self._graph = self._graph, None  # the job owns it, and a cancelled one leaves it half done
            self.worker.start(
                "", lambda: _find(sketch, graph if done else None, len(done.strokes) if done else 0), self._finish
            )

    def _finish(self, result: tuple[Found, Graph]) -> None:
        self.found, self._graph = result
        self.changed.emit()
        self._start()


def _continues(sketch: Sketch, before: Sketch) -> bool:
    return sketch.strokes[: len(before.strokes)] == before.strokes


def _find(sketch: Sketch, graph: Graph | None, done: int) -> tuple[Found, Graph]:
    advance(0.0)
    # Measuring a full sheet takes long and cannot wait for the pen, and a few more strokes hardly change its size.
    every = max(len(sketch.strokes) // _MEASURINGS, 1)
    size = graph.settings.size if graph and done // every == len(sketch.strokes) // every else sketch.size or 1.0
    if graph is None or not 1 / _REGROWTH < size / graph.settings.size < _REGROWTH:
        graph, done = Graph(Settings.sketch(size)), 0
    for index, stroke in enumerate(sketch.strokes[done:], start=done):
        advance(0.0)
        if stroke.is_line and stroke.role != "detail" and graph.updates < MAX_UPDATES:
            graph.add(stroke, index)
    paths, tinted = [], dict[tuple[Colour, float], list[FloatArray]]()
    for line in graph.lines:
        advance(0.0)
        paths.append(line.spline.chord if line.straight else line.points)
        tinted.setdefault(_tint(sketch.strokes[max(line.strokes)], sketch), []).append(paths[-1])
    ends = np.array([path for path in paths if len(path) == 2]).reshape(-1, 2)
    layers = tuple(line_layer(own, colour, _PIXELS, opacity) for (colour, opacity), own in tinted.items())
    return Found(sketch, layers, vanishing_points(graph.lines, size), ends), graph


def _tint(stroke: Stroke, sketch: Sketch) -> tuple[Colour, float]:
    """Return the colour and opacity of the clean line under a stroke. Only firm, dark ink keeps its look over blue."""
    faded = next((layer.opacity for layer in sketch.layers if layer.name == stroke.layer), 1.0)
    strength = faded * (stroke.pen.opacity if stroke.pen else 1.0)
    own = stroke.pen.colour if stroke.pen else None
    return own or (_BLUE if strength >= _FIRM else _GREY), _OPACITY * strength
