"""Drawing and erasing, on the sheet and on the solid."""

from collections.abc import Collection
from dataclasses import replace

from app.document.document import Addition, Document
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Role, Stroke
from recon3d.editing.flat_views import is_read
from recon3d.editing.proportions import is_centred
from recon3d.solids.model import Model
from render.binding.sticking import mirrored, stick
from render.nib import usual_pen
from render.orbit import Pose, orbit
from render.picking import marks_near, strokes_near


def add_stroke(document: Document, stroke: Stroke) -> Document:
    """On the sketch."""
    # A stroke without a pen is as wide as suits the drawing, and must not thicken as the drawing grows.
    sketch = document.sketch
    if any(each.pen is None for each in sketch.strokes):
        usual = usual_pen(sketch.size)
        document = _with_strokes(document, [replace(each, pen=each.pen or usual) for each in sketch.strokes])
    return _with_strokes(document, [*document.sketch.strokes, stroke])


def erase_strokes(document: Document, indices: Collection[int]) -> Document:
    """From the sketch, and from the solid that carries them."""
    if not indices:
        return document
    kept = [index for index in range(len(document.sketch.strokes)) if index not in indices]
    numbers: dict[int | None, int] = {old: new for new, old in enumerate(kept)}

    def left_of(strokes: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(numbers[old] for old in strokes if old in numbers)

    erased = _with_strokes(document, [document.sketch.strokes[index] for index in kept])
    if (steering := document.steering).parts or steering.deleted:
        stated = tuple(replace(each, strokes=own) for each in steering.parts if (own := left_of(each.strokes)))
        deleted = tuple(replace(each, strokes=left_of(each.strokes)) for each in steering.deleted)
        erased = replace(erased, steering=replace(steering, parts=stated, deleted=deleted))
    if document.solid is None:
        return erased
    marks = (mark for mark in document.solid.marks if mark.stroke in numbers)
    renumbered = (
        mark if numbers[mark.stroke] == mark.stroke else replace(mark, stroke=numbers[mark.stroke]) for mark in marks
    )
    model = document.solid.model
    views = tuple(replace(view, strokes=left_of(view.strokes)) for view in model.other_views)
    parts = tuple(
        replace(part, observations=tuple(replace(each, strokes=left_of(each.strokes)) for each in part.observations))
        if part.observations
        else part
        for part in model.parts
    )
    model = replace(model, parts=parts, other_views=views)
    return replace(erased, solid=replace(document.solid, model=model, marks=tuple(renumbered)))


def set_role(document: Document, indices: Collection[int], role: Role | None) -> Document:
    """Say what some of the sketch's strokes are."""
    strokes = document.sketch.strokes
    if all(strokes[index].role == role for index in indices):
        return document
    return _with_strokes(
        document, [replace(each, role=role) if i in indices else each for i, each in enumerate(strokes)]
    )


def unsnap(document: Document) -> Document:
    """Bring the latest stroke that was snapped to a guide back to where it was drawn."""
    strokes = list(document.sketch.strokes)
    for index, stroke in reversed(list(enumerate(strokes))):
        if stroke.freehand is not None:
            strokes[index] = replace(stroke, points=stroke.freehand, freehand=None)
            return _with_strokes(document, strokes)
    return document


def draw_on(document: Document, stroke: Stroke, pose: Pose, *, mirror: bool) -> Document:
    """Add a stroke that was drawn over the solid, or beside it, in some view."""
    assert document.solid
    return replace(document, additions=(*document.additions, addition(document.solid.model, stroke, pose, mirror)))


def addition(model: Model, stroke: Stroke, pose: Pose, mirror: bool) -> Addition:
    """A stroke as it falls on a model."""
    pen = stroke.pen or usual_pen(float(model.size.max()) * model.camera.scale)
    marks, beside = stick(stroke, pen, model, orbit(model.camera, pose).camera)
    # Only a part on the mirror plane has another half for the ink. A pair shows its ink twice anyway.
    return Addition(
        stroke,
        pose,
        mirror,
        (*marks, *(mirrored(mark, model) for mark in marks if mirror and is_centred(model.part(mark.part)))),
        tuple(beside),
    )


def erase_additions(document: Document, pose: Pose, path: FloatArray, reach: float) -> Document:
    """Erase what was drawn on or beside the solid, and shows near a path in a view of it."""
    scene = document.scene
    assert scene
    view = orbit(scene.model.camera, pose)
    touched = set(marks_near(scene, view, path, reach))
    kept = tuple(
        each
        for each in document.additions
        if touched.isdisjoint(each.marks)
        and not (view.shows(each.pose) > 0.3 and strokes_near(each.beside, path, reach))
    )
    return document if len(kept) == len(document.additions) else replace(document, additions=kept)


def erase_on(document: Document, pose: Pose, path: FloatArray, reach: float) -> Document:
    """Erase the sketch's strokes that show there. The solid keeps its shape."""
    scene = document.scene
    assert scene
    touched = marks_near(scene, orbit(scene.model.camera, pose), path, reach)
    erased = erase_strokes(document, {mark.stroke for mark in touched if mark.stroke is not None})
    return document if erased is document else replace(erased, outdated=document.outdated)


def _with_strokes(document: Document, strokes: list[Stroke]) -> Document:
    sketch = replace(document.sketch, strokes=tuple(strokes))
    # A solid from the draft alone is up to date again once the sheet is blank.
    outdated = document.solid is not None and (bool(strokes) or is_read(document.solid.model))
    return replace(document, sketch=sketch, outdated=outdated)
