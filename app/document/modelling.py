"""Changes to the solid itself. Its ink goes along, since it is kept by part, face and edge."""

from dataclasses import replace

from app.document.document import Document
from core2d.arrays import FloatArray
from core2d.polyline import runs
from recon3d.editing.details import Plane
from recon3d.editing.drawn_view import is_read
from recon3d.editing.parts import delete_part
from recon3d.solids.model import Model
from render.binding.marks import FaceMark


def with_model(document: Document, model: Model) -> Document:
    """Less the ink of any part that has gone. The strokes themselves stay in the sketch."""
    solid, keys = document.solid, {part.key for part in model.parts}
    assert solid
    if model is solid.model:
        return document
    if sizing := document.sizing:  # a further part adds to a typed size, and a new reading must not undo that
        document = replace(document, sizing=replace(sizing, side=float(model.size[sizing.axis])))
    if keys >= {part.key for part in solid.model.parts}:
        return replace(document, solid=replace(solid, model=model))
    additions = (
        replace(each, marks=tuple(mark for mark in each.marks if mark.part in keys)) for each in document.additions
    )
    solid = replace(solid, model=model, marks=tuple(mark for mark in solid.marks if mark.part in keys))
    return replace(document, solid=solid, additions=tuple(each for each in additions if each.marks or each.beside))


def without_part(document: Document, key: int) -> Document:
    """Delete a part. A solid that was made from the draft alone goes altogether with its last part."""
    assert document.solid
    model = document.solid.model
    if not is_read(model) and all(part.key == key or part.form.is_feature for part in model.parts):
        return replace(document, solid=None, sizing=None, additions=(), outdated=False)
    return with_model(document, delete_part(model, key))


def ink_in(document: Document, plane: Plane) -> list[FloatArray]:
    """Return the paths, in a plane, of the freehand ink on its face. Ink round the back of the face is left out."""
    assert document.scene
    face = plane.part.face(plane.face)
    marks = [
        mark
        for mark in document.scene.ink
        if isinstance(mark, FaceMark) and (mark.part, mark.face) == (plane.part.key, plane.face)
    ]
    return [
        plane.flat(face.at(*mark.coordinates[start:stop].T))
        for mark in marks
        for start, stop in runs(plane.facing(mark.coordinates) > 0)
    ]
