"""How the perspective grid, the mirror and the ellipse guide show. None of them is ink."""

from functools import lru_cache

import numpy as np

from app.document import ellipse_guide
from app.document.document import Document
from app.document.mirroring import MirrorStage, mirror_stage
from app.document.perspective_grid import room_lines
from app.editor.canvas.sketcher import Sketcher
from app.editor.canvas.vanishing_fans import COLOURS, through
from core2d.polyline import unit
from recon3d.camera.camera import Camera
from render.flat import Layer, line_layer

GUIDE, MIRROR = "#1c7ed6", "#9c36b5"
_HORIZON = (0.42, 0.46, 0.52)
_HORIZON_REACH = 4000.0  # millimetres to either side
_ROUND = np.linspace(0.0, 2 * np.pi, 97)
_CLOSED = [0, 1, 2, 3, 0]


@lru_cache(maxsize=1)
def room_layers(grid: Camera) -> tuple[Layer, ...]:
    """Return a grid's floor, far walls and horizon, with each axis in the colour that it has in the editor."""
    fine, main = room_lines(grid)
    layers = [
        line_layer(list(paths), colour, pixels, opacity)
        for lines, pixels, opacity in ((fine, 1.0, 0.17), (main, 1.3, 0.36))
        for paths, colour in zip(lines, COLOURS, strict=True)
    ]
    ahead = grid.projection[:, :3] @ np.append(-grid.towards[:2], 0.0)
    horizon = ahead[:2] / ahead[2] + np.outer([-1.0, 1.0], [_HORIZON_REACH * grid.scale, 0.0])
    return (*layers, line_layer([horizon], _HORIZON, 1.3, 0.5))


def paint_aids(sketcher: Sketcher, document: Document) -> None:
    """Paint the mirror and the ellipse guide over the ink."""
    mirror, frame = document.mirror, sketcher.frame
    if mirror and mirror.kind == "flat":
        line = through(mirror.line[0], np.append(unit(mirror.line[1] - mirror.line[0]), 0.0), frame)
        sketcher.segments(line[None], MIRROR, 1.0, 0.55)
    elif mirror and mirror.kind == "perspective" and (stage := mirror_stage(document)):
        _paint_stage(sketcher, stage)
    if guide := document.ellipse:
        major = ellipse_guide.half_axes(guide)[0]
        axes = np.array([guide.centre + np.outer([-1.0, 1.0], major), through(guide.centre, guide.vanishing, frame)])
        sketcher.segments(axes, GUIDE, 1.0, 0.3)
        sketcher.line(ellipse_guide.points_at(guide, _ROUND), GUIDE, 1.0, 0.8)


def _paint_stage(sketcher: Sketcher, stage: MirrorStage) -> None:
    """Paint the mirror plane and, if it is what strokes are laid on, the box."""
    plane = stage.camera.project(stage.section(0, 0.0))
    sketcher.area(plane, MIRROR, 0.05)
    sketcher.line(plane[_CLOSED], MIRROR, 1.0, 0.6)
    if not stage.model:
        for _, corners in stage.faces:
            sketcher.line(stage.camera.project(corners)[_CLOSED], MIRROR, 1.0, 0.25)
