"""Changing a part by going over one of its lines, or a box-like part by dragging an edge. Mirror lines follow."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import resample
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.box_edges import bowed, edge_at, overtraced, section_between
from recon3d.editing.dimensions import with_form
from recon3d.editing.face_swelling import swollen
from recon3d.editing.overdrawing import Overdraw, overdraws
from recon3d.editing.own_axes import changed_in_own_axes, own_camera
from recon3d.editing.parts import change_part
from recon3d.solids.casting import cast
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part

_SHORTEST = 0.06  # of a part's size on the paper: a shorter stroke is a slip
_SELECTED = 0.5  # the factor on the gap to a line of the selected part
_MOST_TRIES = 5  # lines that are fitted to one stroke
_RIVAL = 3.0  # times the least gap: a line that is further from the stroke is no other meaning of it
# Shares of a part's size by which a line may lie behind the surface and still show. A contour grazes its own part.
_BEHIND_OTHER, _BEHIND_OWN = 0.01, 0.1


def reshape(model: Model, stroke: Stroke, camera: Camera) -> Model:
    """Return the model with the line that a stroke most likely stands for running along that stroke."""
    _, _, changed = next(reshapings(model, stroke, camera))
    return changed


def reshapings(
    model: Model, stroke: Stroke, camera: Camera, selected: int | None = None
) -> Iterator[tuple[Part, str, Model]]:
    """Yield what a stroke may mean, likeliest first: a part, the kind of its line, and the changed model.

    A line that shows comes before any hidden one. Otherwise those of the `selected` part are preferred, and a
    hollow's count only then. Raises `InkformError` if there is nothing to yield.
    """
    parts = _reshapable(model, stroke, camera, selected)
    found = [each for part in parts for each in _overdraws(part, stroke, camera)]
    least_gap = min((each.gap for each in found), default=0.0)
    near = [each for each in found if each.gap <= _RIVAL * least_gap]
    showing = {each for each in near if _shows(each, model, camera)}

    def weighted_gap(each: Overdraw) -> float:
        is_hidden = each in near and each not in showing
        return each.gap * (_SELECTED if each.part.key == selected and not is_hidden else 1.0)

    ranked = sorted(found, key=weighted_gap)[:_MOST_TRIES]
    waiting = [each for each in ranked if weighted_gap(each) <= _RIVAL * weighted_gap(ranked[0])]
    refusals, done = [], set[tuple[int, str]]()
    while waiting:
        # The first meaning is a line that shows, if any such can follow the stroke.
        each = waiting[0] if done else next((each for each in waiting if each in showing), waiting[0])
        waiting.remove(each)
        if (each.part.key, each.line) in done:
            continue
        try:
            changed = _with_stroke(model, each, stroke)
        except InkformError as error:
            refusals.append(error)
        else:
            done.add((each.part.key, each.line))
            yield each.part, each.line, changed
    if not done:
        cause = "the stroke runs along no edge, outline, spine or section of a part"
        raise refusals[0] if refusals else InkformError(cause, "begin and end it on the line that it is to replace")


def _reshapable(model: Model, stroke: Stroke, camera: Camera, selected: int | None) -> list[Part]:
    """Return the parts that a stroke could reshape, or raise `InkformError` if there is none."""
    parts = [part for part in model.parts if not (part.hidden or part.figure)]
    parts = [part for part in parts if part.operation != "subtract" or part.form.is_feature or part.key == selected]
    if not parts:
        raise InkformError("every part that shows follows a figure of the draft", "edit the figure, or unlink a part")
    reach = float(np.ptp(stroke.points, axis=0).max())
    parts = [part for part in parts if reach > _SHORTEST * part.form.size * camera.scale]
    if not parts:
        raise InkformError("the stroke is too short to reshape anything", "go over an outline, an edge or a spine")
    return parts


def _shows(overdraw: Overdraw, model: Model, camera: Camera) -> bool:
    """Tell whether most of a line is in sight. A spine is wherever its tube is."""
    points, part = overdraw.points, overdraw.part
    hits = cast(camera.project(points), model.mesh, camera)
    behind = np.where(hits.hit, np.vecdot(hits.points - points, camera.sight(points)), 0.0) / part.form.size
    allowed = np.where(hits.parts != part.key, _BEHIND_OTHER, np.inf if overdraw.line == "Spine" else _BEHIND_OWN)
    return bool((behind < allowed).mean() > 0.5)


def _overdraws(part: Part, stroke: Stroke, camera: Camera) -> list[Overdraw]:
    """On a box, a stroke from one edge of a face to the opposite one is a section. Any other blends into an edge."""
    box = part.form
    if not isinstance(box, Hexahedron):
        return overdraws(part, stroke.points, camera)
    size, own = box.size * camera.scale, own_camera(box, camera)
    section = section_between(box, stroke.points[[0, -1]], camera)
    probes = stroke.points[[0, -1]] if section else resample(stroke.points, 5)
    nearest = [edge_at(box, camera, point) for point in probes]
    gap = float(np.mean([gap for _, _, gap in nearest]))
    points = np.array([box.edge(name).at(np.array(along)) for name, along, _ in nearest])

    def change(body: Hexahedron) -> Hexahedron:
        return swollen(body, *section, stroke.points, own) if section else overtraced(body, stroke, own, size)

    return [Overdraw(part, "Section" if section else "Edge", gap, partial(changed_in_own_axes, box, change), points)]


def _with_stroke(model: Model, overdraw: Overdraw, stroke: Stroke) -> Model:
    part, form = overdraw.part, overdraw.form()
    if isinstance(form, Hexahedron):
        return _with_body(model, part, form, stroke)
    return change_part(with_form(model, part.key, form, dragged=True), part.key, strokes=(*part.strokes, stroke))


def bendable_boxes(model: Model) -> dict[int, Hexahedron]:
    """Return, by key, the six-faced parts that show. Other parts are changed by their handles."""
    shown = (part for part in model.parts if not part.hidden and part.operation != "subtract")
    return {part.key: part.form for part in shown if isinstance(part.form, Hexahedron)}


def bend(model: Model, name: str, along: float, step: FloatArray, camera: Camera, key: int | None = None) -> Model:
    """Drag a point of an edge by a step on the paper. The edge gains one fair bow, which leans that way.

    The edge is one of the part with that `key`, or else of the first part.
    """
    part = model.parts[0] if key is None else model.part(key)
    box = part.form
    if not isinstance(box, Hexahedron):
        raise InkformError(f"the edges of “{part.name}” cannot be bent", "drag its handles, or type its dimensions")
    own = own_camera(box, camera)
    return _with_body(model, part, changed_in_own_axes(box, lambda body: bowed(body, name, along, step, own)))


def _with_body(model: Model, was: Part, body: Hexahedron, *strokes: Stroke) -> Model:
    return change_part(model, was.key, form=body, sketched=was.sketched or was.form, strokes=(*was.strokes, *strokes))
