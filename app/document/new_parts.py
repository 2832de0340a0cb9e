"""The strokes of a further part, which wait in their view until the part is accepted."""

from dataclasses import replace

from app.document.document import Addition, Document
from app.document.modelling import with_model
from core2d.errors import InkformError
from core2d.strokes.stroke import Stroke
from recon3d.drawn_parts.candidates import candidates
from render.orbit import Pose, orbit


def draw_for_part(document: Document, stroke: Stroke, pose: Pose) -> Document:
    """It shows in its view, as a note does, until `make_part`."""
    return replace(
        document, additions=(*document.additions, Addition(stroke, pose, False, (), (stroke,), for_part=True))
    )


def waiting_strokes(document: Document) -> list[Addition]:
    """Those for a part, from the view of the last of them."""
    waiting = [each for each in document.additions if each.for_part]
    return [each for each in waiting if each.pose == waiting[-1].pose]


def make_part(document: Document, *, paired: bool) -> Document:
    """From the `waiting_strokes`, which the part then keeps."""
    waiting = waiting_strokes(document)
    if not waiting or not document.solid:
        raise InkformError("nothing has been drawn for a part", "draw it with the Add Part pen first")
    model = document.solid.model
    model = candidates(
        model, [each.stroke for each in waiting], orbit(model.camera, waiting[0].pose).camera, paired=paired
    )[0].model
    return with_model(
        replace(document, additions=tuple(each for each in document.additions if each not in waiting)), model
    )
