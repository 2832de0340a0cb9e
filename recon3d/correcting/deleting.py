"""Leaving deleted parts out of a finished model: cuts, which no search sees, and the parts of flat views."""

from collections.abc import Sequence

from recon3d.correcting.corrections import DeletedPart
from recon3d.editing.drawn_view import is_flat
from recon3d.editing.parts import delete_part
from recon3d.editing.successors import paper_box
from recon3d.solids.model import Model


def without_deleted(model: Model, deleted: Sequence[DeletedPart]) -> Model:
    """Take out every further part that stands where one of its kind was deleted."""
    wanted = [each for each in deleted if each.cut or is_flat(model)]
    boxes = {part.key: paper_box(part, model) for part in model.parts[1:]} if wanted else {}
    for key, box in reversed(boxes.items()):  # the last first, since a part takes its features with it
        is_cut = model.part(key).operation == "subtract"
        if any(each.cut == is_cut and each.is_at(box) for each in wanted):
            model = delete_part(model, key)
    return model
