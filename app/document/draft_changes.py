"""Changes to the draft, and the parts that are made from its figures."""

from collections.abc import Collection
from dataclasses import replace

from app.document.document import Document, Solid
from app.document.modelling import with_model
from app.document.recasting import with_recast_ink
from core2d.draft.draft import Draft
from recon3d.editing.figure_links import add_figure, followed
from recon3d.solids.part import Use


def with_draft(document: Document, draft: Draft) -> Document:
    """Return a document with a changed draft, and with the parts that are made from it brought up to date."""
    if draft is document.draft:
        return document
    changed = replace(document, draft=draft)
    if not (document.solid and any(part.figure for part in document.solid.model.parts)):
        return changed
    model, refaced = followed(document.solid.model, document.draft, draft)
    return with_recast_ink(changed, model, refaced) if refaced else with_model(changed, model)


def make_from_figure(document: Document, selected: Collection[int], use: Use, size: float = 0.0) -> Document:
    """Extrude, turn or sweep a figure of the draft into a part, as `add_figure` does."""
    if document.solid:
        return with_model(document, add_figure(document.solid.model, document.draft, selected, use, size))
    solid = Solid(add_figure(None, document.draft, selected, use, size), ())
    return replace(document, solid=solid, outdated=_awaits_reading(document))


def _awaits_reading(document: Document) -> bool:
    """Tell whether the sketch has strokes that the draft has not. One that was cleaned into it is there already."""
    drafted = {stroke.points.tobytes() for stroke in document.draft.strokes}
    return any(stroke.points.tobytes() not in drafted for stroke in document.sketch.strokes)
