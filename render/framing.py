"""Choosing the frame that shows a scene well."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch
from render.frame import Frame
from render.orbit import View
from render.scene import Scene

MARGIN = 0.11
"""Round a solid, as a share of its extent on the paper."""
_LEAST_OF_SHEET = 0.25  # a drawing smaller than this would be lost on its sheet
_ON_SHEET = 0.98  # the share of a drawing's points that must lie on its canvas
_INK_REACH = 1.5  # times the solid's extent: ink that is further from its middle is left out of the frame


def sheet(sketch: Sketch) -> tuple[float, float] | None:
    """Return the size of the sketch's canvas, if the drawing lies on it and is not lost on it."""
    if sketch.canvas is None or sketch.size < _LEAST_OF_SHEET * max(sketch.canvas):
        return None
    ink = np.concatenate([stroke.points for stroke in sketch.strokes])
    is_on_sheet = ((ink >= 0) & (ink <= sketch.canvas)).all(axis=1)
    return sketch.canvas if is_on_sheet.mean() > _ON_SHEET else None


def shown_points(scene: Scene, views: Sequence[View]) -> FloatArray:
    """Return paper points (n, 2) that span the solid in these views, and the ink around it."""
    solid = np.concatenate([view.camera.project(scene.model.mesh.vertices) for view in views])
    shown = [solid, *(note.bounds for pose, note in scene.notes if any(view.shows(pose) > 0.5 for view in views))]
    if any(view.at_home for view in views):
        ink = np.concatenate([solid, *(stroke.points for stroke in scene.sketch.strokes if not stroke.hidden)])
        from_middle = np.abs(ink - solid.mean(axis=0)).max(axis=1)
        shown.append(ink[from_middle < _INK_REACH * np.ptp(solid, axis=0).max()])
    return np.concatenate(shown)


def frame(scene: Scene, views: Sequence[View], size: tuple[int, int]) -> Frame:
    """Choose one frame of some size in pixels for pictures of all these views.

    The sketch's own view shows its sheet, so that a picture of the sheet's size lies exactly over the drawing.
    """
    canvas = sheet(scene.sketch)
    if canvas and all(view.at_home == 1 for view in views) and not scene.notes:
        return Frame.around(np.array([(0.0, 0.0), canvas]), size)
    return Frame.around(shown_points(scene, views), size, MARGIN)
