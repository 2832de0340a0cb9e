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
from core2d.strokes.stroke import Sketch
from recon3d.camera.directions import vanishing_points
from render.flat import Layer, line_layer

_REGROWTH = 1.3  # tolerances scale with the drawing, so its lines are found again once it has grown this much
_MEASURINGS = 40  # the size is measured again each time the strokes have grown by one part in so many
_COLOUR = (0.2, 0.62, 0.95)


@dataclass(frozen=True, eq=False)
class Found:
    """What a sketch's strokes amount to."""

    sketch: Sketch | None = None
    layer: Layer = field(default_factory=lambda: line_layer([], None, 0.0))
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
        if self._wanted is not None and sketch.strokes is self._wanted.strokes:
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
    paths = []
    for line in graph.lines:
        advance(0.0)
        paths.append(line.spline.chord if line.straight else line.points)
    ends = np.array([path for path in paths if len(path) == 2]).reshape(-1, 2)
    return Found(sketch, line_layer(paths, _COLOUR, 4.5, 0.22), vanishing_points(graph.lines, size), ends), graph
