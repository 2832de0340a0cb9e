"""How the sketch was read, over its ink: the solid's edges, its front, and its vanishing points."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from app.editor.canvas.sketcher import ACCENT, AXES, Sketcher
from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, norms, runs, subdivision, unit
from recon3d.camera.camera import Camera
from recon3d.editing.drawn_view import has_sided_front, is_flat, is_read
from recon3d.editing.main_sizes import main_part
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.occlusion import is_hidden

_ALONG = np.linspace(0.0, 1.0, 49)
_NAMES = ("width", "depth", "height")
_STEP = 0.02  # of the model's size: the pieces in which an outline shows or is hidden
_BESIDE = 34.0  # pixels from an outline to the middle of its label
_MOST_RAYS = 9  # as many as a box shows edges
_ALONG_AXIS = 0.85  # the share of an edge's length that must lie along one axis for it to point to a vanishing point


class _Lines(NamedTuple):
    """The lines of one part, or of its mirror image, in one view."""

    edges: FloatArray
    """(edges, points, 3)"""
    shown: BoolArray
    """(edges, points) whether each point is in sight."""
    outline: FloatArray
    """(n, 2, 3) the segments along which curved faces turn away."""


def paint_reading(sketcher: Sketcher, model: Model) -> None:
    """Draw the reading in the sketch's own view. A flat view has no vanishing points."""
    if not is_read(model):
        return
    camera, middle = model.camera, model.bounds.mean(axis=0)
    if not is_flat(model):
        _paint_perspective(sketcher, model)
    for seen_from in (camera, *(view.camera for view in model.other_views)):
        for lines in _reading_lines(model, seen_from):
            _paint_lines(sketcher, lines, seen_from)
    for view in model.other_views:
        below = view.camera.project(model.mesh.vertices).max(axis=0)[1]
        sketcher.label(
            np.array([view.camera.centre[0], below]), f"{view.name.capitalize()} view", ACCENT, (0.0, _BESIDE)
        )
    front = camera.project(np.array([0.0, model.bounds[0, 1], middle[2]]))
    if not is_flat(model):
        sketcher.label(front, "Front", ACCENT)
    elif has_sided_front(model):  # the front is seen edge on, so the label stands beside the outline
        sketcher.label(front, "Front", ACCENT, (-_BESIDE if model.front == "left" else _BESIDE, 0.0))


def _paint_perspective(sketcher: Sketcher, model: Model) -> None:
    camera, frame = model.camera, sketcher.frame
    reach = float(np.hypot(*frame.size)) / frame.zoom
    for point, axis in _axis_edges(main_part(model), camera):
        sketcher.line(_ray(camera.project(point), camera.vanishing_points[axis], reach), AXES[axis], 1.0, 0.45)
    middle = model.bounds.mean(axis=0)
    for point, colour, name in zip(camera.vanishing_points, AXES, _NAMES, strict=True):
        paint_vanishing_point(sketcher, point, camera.project(middle), colour, name)


def paint_part(sketcher: Sketcher, part: Part, camera: Camera) -> None:
    """Draw a part's edges, dashed where they face away, and the outlines of its curved faces."""
    for lines in _part_lines(part, camera):
        _paint_lines(sketcher, lines, camera)


def _paint_lines(sketcher: Sketcher, lines: _Lines, camera: Camera) -> None:
    for path, shown in zip(camera.project(lines.edges), lines.shown, strict=True):
        sketcher.line(path, ACCENT, 1.0, 0.5, dashed=True)
        for start, stop in runs(shown):
            sketcher.line(path[start:stop], ACCENT, 1.8, 0.85)
    sketcher.segments(camera.project(lines.outline), ACCENT, 1.8, 0.85)


@lru_cache(maxsize=1)  # a selected part is painted again at every move of the pointer
def _part_lines(part: Part, camera: Camera) -> list[_Lines]:
    """Return a part's lines as though no other part were there."""
    curves, found = part.form.curves.values(), []
    edges = np.reshape([curve.at(_ALONG) for curve in curves], (-1, len(_ALONG), 3))
    normals = np.reshape([curve.normals(_ALONG) for curve in curves], (-1, 2, len(_ALONG), 3))
    normals *= -1.0 if part.operation == "subtract" else 1.0  # a cut is seen from within
    for side in (np.ones(3), MIRROR)[: 1 + part.paired]:
        facing = np.vecdot(normals * side, camera.sight(edges * side)[:, None]).max(axis=1) > 0
        found.append(_Lines(edges * side, facing, _silhouette(part.sharp, side, camera)))
    return found


@lru_cache(maxsize=4)  # they are painted again at every move of the pointer
def _reading_lines(model: Model, camera: Camera) -> list[_Lines]:
    """Return the lines of the parts that were read from the sketch, as they hide one another in a view."""
    every = [lines for part in model.parts if part.from_sketch for lines in _part_lines(part, camera)]
    if len(every) < 2:
        return every
    every = [lines._replace(outline=_divided(lines.outline, _STEP * float(model.size.max()))) for lines in every]
    points = [points for lines in every for points in (lines.edges.reshape(-1, 3), lines.outline.mean(axis=1))]
    hidden = np.split(is_hidden(np.concatenate(points), model, camera), np.cumsum([len(each) for each in points]))
    return [
        _Lines(lines.edges, lines.shown & ~on_edges.reshape(lines.shown.shape), lines.outline[~on_outline])
        for lines, on_edges, on_outline in zip(every, hidden[::2], hidden[1::2], strict=False)
    ]


def _divided(segments: FloatArray, longest: float) -> FloatArray:
    """Cut segments (n, 2, 3) into equal pieces of at most some length."""
    steps = segments[:, 1] - segments[:, 0]
    counts = np.maximum(np.ceil(norms(steps) / longest), 1.0)
    index, shares = subdivision(counts)
    starts = segments[index, 0] + shares[:, None] * steps[index]
    return np.stack([starts, starts + steps[index] / counts[index, None]], axis=1)


def _silhouette(mesh: Mesh, side: FloatArray, camera: Camera) -> FloatArray:
    """Return the segments (n, 2, 3) across a mesh's triangles along which its true surface turns away from the eye."""
    vertices = mesh.vertices * side
    facing = np.einsum("ijk,ijk->ij", mesh.normals, np.take(camera.sight(vertices) * side, mesh.triangles, axis=0))
    triangle, corner = np.nonzero((facing > 0) != np.roll(facing > 0, -1, axis=1))
    following = (corner + 1) % 3
    share = facing[triangle, corner] / (facing[triangle, corner] - facing[triangle, following])
    start, end = vertices[mesh.triangles[triangle, corner]], vertices[mesh.triangles[triangle, following]]
    return np.asarray((start + share[:, None] * (end - start)).reshape(-1, 2, 3))


def _axis_edges(part: Part, camera: Camera) -> list[tuple[FloatArray, int]]:
    """Return the middle and the axis of the longest edges that face the eye and run about along an axis."""
    found = []
    for curve in part.form.curves.values():
        points = curve.at(_ALONG)
        spans, middle = np.abs(points[-1] - points[0]), points[[0, -1]].mean(axis=0)
        shows = (curve.normals(np.array([0.5]))[:, 0] @ camera.sight(middle)).max() > 0
        if shows and spans.max() > _ALONG_AXIS * arc_lengths(points)[-1]:
            found.append((float(spans.max()), middle, int(spans.argmax())))
    return [(middle, axis) for _, middle, axis in sorted(found, key=lambda entry: -entry[0])[:_MOST_RAYS]]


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
