"""How the sketch was read, over its ink: the solid's edges, its front, and its vanishing points."""

import numpy as np

from app.editor.canvas.sketcher import ACCENT, AXES, Sketcher
from core2d.arrays import FloatArray
from core2d.polyline import norms, runs, unit
from recon3d.camera.camera import Camera
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR

_ALONG = np.linspace(0.0, 1.0, 25)
_NAMES = ("width", "depth", "height")


def paint_reading(sketcher: Sketcher, model: Model) -> None:
    """In the sketch's own view."""
    camera, body = model.camera, model.body
    frame = sketcher.frame
    reach = float(np.hypot(*frame.size)) / frame.zoom
    for edge in body.edges:
        path = camera.project(edge.at(_ALONG))
        axis = int(np.abs(edge.control[-1] - edge.control[0]).argmax())
        if edge.trace is not None:
            sketcher.line(_ray(path[[0, -1]].mean(axis=0), camera.vanishing_points[axis], reach), AXES[axis], 1.0, 0.45)
        sketcher.line(path, ACCENT, 1.2 if edge.trace is None else 2.2, 0.85, dashed=edge.trace is None)
    for part in (part for part in model.parts[1:] if part.from_sketch):
        paint_part(sketcher, part, camera)
    middle = camera.project(model.bounds.mean(axis=0))
    for point, colour, name in zip(camera.vanishing_points, AXES, _NAMES, strict=True):
        paint_vanishing_point(sketcher, point, middle, colour, name)
    sketcher.label(camera.project(body.face("front").at(np.array(0.5), np.array(0.5))), "Front", ACCENT)


def paint_part(sketcher: Sketcher, part: Part, camera: Camera) -> None:
    """Its edges, dashed where they face away."""
    for side in (np.ones(3), MIRROR)[: 1 + part.paired]:
        for rim in part.rims.values():
            facing = np.vecdot(rim.normals * side, camera.sight(rim.points * side)).max(axis=0) > 0
            path = camera.project(rim.points * side)
            sketcher.line(path, ACCENT, 1.0, 0.5, dashed=True)
            for start, stop in runs(facing):
                sketcher.line(path[start:stop], ACCENT, 1.8, 0.85)


def paint_vanishing_point(sketcher: Sketcher, point: FloatArray, start: FloatArray, colour: str, name: str) -> None:
    """Where it is or, if that is out of sight, where the way to it from `start` leaves the viewport."""
    frame = sketcher.frame
    ends = _ray(start, point, 4 * float(np.hypot(*frame.size)) / frame.zoom)
    begin, end = frame.to_screen(ends)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = float(np.nanmin(np.append(np.abs((np.where(end > begin, frame.size, 0) - begin) / (end - begin)), 1.0)))
    if share == 1:
        sketcher.handle(ends[1], colour, lit=True, radius=4.0)
        sketcher.label(ends[1], f"{name} vanishes here", colour, (0.0, -20.0))
    else:
        text = f"{name}: parallel" if abs(point[2]) < 1e-7 * norms(point[:2]) else f"{name} vanishes this way"
        sketcher.label(ends[0] + share * (ends[1] - ends[0]), text, colour)


def _ray(start: FloatArray, point: FloatArray, reach: float) -> FloatArray:
    """From a paper point towards a homogeneous one, but no further than `reach`."""
    way = (point[:2] - point[2] * start) * (-1.0 if point[2] < 0 else 1.0)
    length = min(float(norms(way)) / max(abs(float(point[2])), 1e-300), reach)
    return np.array([start, start + length * unit(way)])
