"""Drawing and erasing, on the sheet and on the solid."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from app.document.document import Addition, Document
from core2d.arrays import FloatArray
from core2d.strokes.stroke import Role, Sketch, Stroke
from recon3d.correcting.corrections import changed_throughout
from recon3d.editing.drawn_view import is_read
from recon3d.editing.main_sizes import is_centred
from recon3d.solids.model import Model
from render.binding.added_ink import mirrored, stick
from render.nib import usual_pen
from render.orbit import Pose, orbit
from render.picking import marks_near, strokes_near


def add_stroke(document: Document, *strokes: Stroke) -> Document:
    """Add one or more strokes to the sketch."""
    document = with_own_pens(document)
    return with_strokes(document, [*document.sketch.strokes, *strokes])


def with_own_pens(document: Document) -> Document:
    """Give a pen to each stroke that has none. It would otherwise thicken as the drawing grows."""
    sketch = document.sketch
    if all(each.pen for each in sketch.strokes):
        return document
    usual = usual_pen(sketch.size)
    strokes = tuple(replace(each, pen=each.pen or usual) for each in sketch.strokes)
    return replace(document, sketch=replace(sketch, strokes=strokes))


def editable(sketch: Sketch, indices: Iterable[int]) -> list[int]:
    """Leave out of some strokes those on hidden or locked layers."""
    guarded = {layer.name for layer in sketch.layers if layer.hidden or layer.locked}
    return [index for index in indices if sketch.strokes[index].layer not in guarded]


def erase_strokes(document: Document, indices: Collection[int]) -> Document:
    """From the sketch, and from the solid that carries them."""
    return replace_strokes(document, dict.fromkeys(indices, ()))


def replace_strokes(document: Document, pieces: Mapping[int, Sequence[Stroke]]) -> Document:
    """Put any number of pieces in the place of each of some strokes. What referred to a stroke refers to its pieces."""
    if not pieces:
        return document
    strokes: list[Stroke] = []
    heirs: dict[int, range] = {}
    for old, stroke in enumerate(document.sketch.strokes):
        new = pieces.get(old, (stroke,))
        heirs[old] = range(len(strokes), len(strokes) + len(new))
        strokes += new
    numbers: dict[int | None, int] = {old: new[0] for old, new in heirs.items() if old not in pieces}

    def left_of(strokes: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(new for old in strokes for new in heirs.get(old, ()))

    erased = with_strokes(document, strokes)
    if (steering := document.steering).parts or steering.deleted:
        stated = changed_throughout(steering.parts, lambda each: replace(each, strokes=left_of(each.strokes)))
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
    return with_strokes(
        document, [replace(each, role=role) if i in indices else each for i, each in enumerate(strokes)]
    )


def unsnap(document: Document, indices: Collection[int] = ()) -> Document:
    """Bring some snapped strokes back to where they were drawn, or else the latest one and its mirror image."""
    strokes = list(document.sketch.strokes)
    snapped = editable(document.sketch, (index for index, each in enumerate(strokes) if each.freehand is not None))
    chosen = [index for index in snapped if index in indices]
    if snapped and not indices:
        chosen = [snapped[-1], *(index for index in snapped[-2:-1] if _are_twins(strokes[index], strokes[snapped[-1]]))]
    for index in chosen:
        if (freehand := strokes[index].freehand) is not None:
            strokes[index] = replace(strokes[index], points=freehand, freehand=None)
    return with_strokes(document, strokes) if chosen else document


def _are_twins(one: Stroke, other: Stroke) -> bool:
    """Tell whether two strokes came from one movement of the pen."""
    return one.times is not None and other.times is not None and np.array_equal(one.times, other.times)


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
    strokes = {mark.stroke for mark in touched if mark.stroke is not None}
    erased = erase_strokes(document, editable(document.sketch, strokes))
    return document if erased is document else replace(erased, outdated=document.outdated)


def with_strokes(document: Document, strokes: list[Stroke]) -> Document:
    """Return a document with other strokes, whose solid waits to be read again. The caller minds their numbers."""
    before = document.sketch
    # A named layer outlasts its last stroke.
    layers = before.stack if any(layer.name for layer in before.stack) else before.layers
    sketch = replace(before, strokes=tuple(strokes), layers=layers)
    # A solid from the draft alone is up to date again once the sheet is blank.
    outdated = document.solid is not None and (bool(strokes) or is_read(document.solid.model))
    return replace(document, sketch=sketch, outdated=outdated)
