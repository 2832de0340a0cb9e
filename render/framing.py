"""Which part of the paper a picture shows."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray
from render.orbit import View
from render.scene import Scene

_MARGIN = 0.11
_LEAST_OF_SHEET = 0.25  # a drawing smaller than this would be lost on its sheet


def sheet(scene: Scene) -> tuple[float, float] | None:
    """The sketch's canvas, if the drawing lies on it and is not lost on it."""
    sketch = scene.drawing.sketch
    if sketch.canvas is None or sketch.size < _LEAST_OF_SHEET * max(sketch.canvas):
        return None
    ink = np.concatenate([stroke.points for stroke in sketch.strokes])
    return sketch.canvas if ((ink >= 0) & (ink <= sketch.canvas)).all(axis=1).mean() > 0.98 else None


def frame(scene: Scene, views: Sequence[View], size: tuple[int, int]) -> FloatArray:
    """(2, 2) the top left and bottom right of a rectangle of paper, shaped like `size`, that holds every view.

    The sketch's own view shows its sheet, so that a picture of the sheet's size lies exactly over the drawing.
    """
    canvas, at_home = sheet(scene), any(view.at_home for view in views)
    if canvas and all(view.at_home == 1 for view in views):
        low, high = np.zeros(2), np.array(canvas)
    else:
        shown = np.concatenate(
            [view.camera.project(part.mesh.vertices) for view in views for part in scene.model.parts]
        )
        if at_home:
            ink = np.concatenate([stroke.points for stroke in scene.drawing.sketch.strokes])
            near = np.abs(ink - shown.mean(axis=0)).max(axis=1) < 1.5 * scene.drawing.sketch.size
            shown = np.concatenate([shown, ink[near]])
        margin = _MARGIN * np.ptp(shown, axis=0).max()
        low, high = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    half = np.array(size) * ((high - low) / size).max() / 2
    return np.array([(low + high) / 2 - half, (low + high) / 2 + half])
