"""Putting the ink back on a part that has been given other faces."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from app.document.document import Addition, Document
from app.document.ink import addition
from app.document.modelling import with_model
from app.document.solids import drawing_of
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.editing.drawn_view import is_flat, is_from_one_view
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.binding.added_ink import stick
from render.binding.binding import bind
from render.binding.drafted import drafted
from render.binding.mark_positions import placed
from render.binding.marks import FaceMark, LooseMark, Mark
from render.nib import usual_pen
from render.orbit import STANDARD_VIEWS, Pose, orbit

_IN_PLACE = 0.01  # of its size on the paper: ink that is further from its strokes has been moved with its part


def with_recast_ink(document: Document, model: Model, keys: Collection[int]) -> Document:
    """Return a document with a model in which some parts have other faces, and with all their ink cast onto those."""
    before = document.solid
    assert before
    marks, additions = before.marks, document.additions
    for key in keys:
        was = before.model.part(key)
        marks = _bound_again(document.sketch, marks, before.model, model, key)
        additions = (*(_stuck_again(each, was, model) for each in additions), *_undrafted(was, model))
    changed = with_model(document, model)
    return replace(changed, solid=replace(before, model=model, marks=marks), additions=additions)


def _bound_again(sketch: Sketch, marks: tuple[Mark, ...], old: Model, new: Model, key: int) -> tuple[Mark, ...]:
    """Bind the sketch's strokes on one part again. Those that do not touch it keep their marks."""
    strokes = {mark.stroke for mark in marks if mark.part == key and mark.stroke is not None}
    if not strokes:
        return marks
    drawing = replace(drawing_of(sketch), sketch=_as_carried(sketch, marks, old, key, strokes))
    shown = replace(new, parts=tuple(replace(part, hidden=False) if part.hidden else part for part in new.parts))
    again = (mark for mark in bind(drawing, shown) if mark.stroke in strokes)
    return (*(mark for mark in marks if mark.stroke not in strokes), *again)


def _as_carried(sketch: Sketch, marks: tuple[Mark, ...], model: Model, key: int, strokes: set[int]) -> Sketch:
    """Return the sketch with a part's strokes where the part has taken their ink, if it was moved or stretched."""
    elsewhere = {mark.stroke for mark in marks if mark.part != key or isinstance(mark, LooseMark)}
    own = [mark for mark in marks if mark.stroke in strokes - elsewhere and mark.origin == "sketch"]
    if not own or (is_flat(model) and not is_from_one_view(model)):  # one camera does not show several views
        return sketch
    ribbons = placed(own, model)
    now = _box(ribbons.as_drawn(model.camera))
    drawn = _box(np.concatenate([sketch.strokes[index].points for index in strokes - elsewhere if index is not None]))
    spans = np.ptp(drawn, axis=0)
    if np.abs(now - drawn).max() < _IN_PLACE * spans.max():
        return sketch
    factors = np.divide(np.ptp(now, axis=0), spans, out=np.ones(2), where=spans > _IN_PLACE * spans.max())
    carried = (
        replace(each, points=now[0] + factors * (each.points - drawn[0])) if index in strokes else each
        for index, each in enumerate(sketch.strokes)
    )
    return replace(sketch, strokes=tuple(carried))


def _box(points: FloatArray) -> FloatArray:
    return np.array([points.min(axis=0), points.max(axis=0)], dtype=float)


def _stuck_again(added: Addition, was: Part, model: Model) -> Addition:
    """Move a stroke straight onto a part's new faces or, if it would miss them, cast it as it was first cast."""
    if all(mark.part != was.key for mark in added.marks):
        return added
    marks: list[FaceMark] = []
    for mark in added.marks:
        if mark.part != was.key:
            marks.append(mark)
            continue
        landed = _squarely_cast(mark, was, model)
        if landed.beside:
            return addition(model, added.stroke, added.pose, added.mirrored)
        marks += landed.marks
    return replace(added, marks=tuple(marks))


def _undrafted(was: Part, model: Model) -> list[Addition]:
    """Return the shapes that were drafted on faces which a part no longer has, as ink on its new ones."""
    kept = model.part(was.key).drafts.values()
    gone = replace(was, drafts={face: draft for face, draft in was.drafts.items() if draft not in kept})
    pen = usual_pen(float(model.size.max()) * model.camera.scale)
    return [_squarely_cast(mark, was, model) for mark in drafted(gone, pen)]


def _squarely_cast(mark: FaceMark, was: Part, model: Model) -> Addition:
    """Cast a mark onto a part's new form alone, from the standard view that faces the mark most."""
    face, part = was.face(mark.face), replace(model.part(was.key), paired=False, hidden=False, operation="add")
    normal = face.normal(*mark.coordinates.T).mean(axis=0)
    poses = (Pose.standard(model.camera, name) for name in STANDARD_VIEWS)
    pose = max(poses, key=lambda each: orbit(model.camera, each).camera.towards @ normal)
    camera = orbit(model.camera, pose).camera
    stroke = Stroke(camera.project(face.at(*mark.coordinates.T)), None, mark.pressures, mark.pen)
    marks, beside = stick(stroke, mark.pen, replace(model, parts=(part,)), camera)
    return Addition(stroke, pose, False, tuple(replace(each, twin=mark.twin) for each in marks), tuple(beside))
