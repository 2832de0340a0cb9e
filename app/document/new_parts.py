"""The strokes of a further part, which wait in their view until the part is accepted."""

from dataclasses import replace

from app.document.document import Addition, Document
from app.document.modelling import with_model
from core2d.errors import InkformError
from core2d.strokes.stroke import Stroke
from recon3d.makes import Candidate
from recon3d.solids.model import Model
from render.orbit import Pose, orbit


def draw_for_part(document: Document, stroke: Stroke, pose: Pose) -> Document:
    """Add a stroke that shows in its view, as a note does, until the part is accepted."""
    return replace(
        document, additions=(*document.additions, Addition(stroke, pose, False, (), (stroke,), for_part=True))
    )


def waiting_strokes(document: Document) -> list[Addition]:
    """List the strokes for a part that were drawn in the same view as the last of them."""
    waiting = [each for each in document.additions if each.for_part]
    return [each for each in waiting if each.pose == waiting[-1].pose]


def read_part(document: Document, *, paired: bool) -> list[Candidate]:
    """List what the `waiting_strokes` may show, likeliest first. This takes a second or two."""
    from recon3d.drawn_parts.part_candidates import candidates  # its compiled loops are slow to load

    waiting = waiting_strokes(document)
    if not waiting or not document.solid:
        raise InkformError("nothing has been drawn for a part", "draw it with the Add Part pen first")
    model = document.solid.model
    camera = orbit(model.camera, waiting[0].pose).camera
    return candidates(model, [each.stroke for each in waiting], camera, paired=paired)


def start_again(document: Document) -> Document:
    """Take away all the strokes that wait for a part."""
    others = tuple(each for each in document.additions if not each.for_part)
    return document if others == document.additions else replace(document, additions=others)


def accept_part(document: Document, model: Model) -> Document:
    """Take the model of one of the candidates. Its new part keeps the strokes, which then wait no longer."""
    waiting = waiting_strokes(document)
    others = tuple(each for each in document.additions if each not in waiting)
    if document.steering.front not in (None, model.front):  # a round body has been turned to suit its new part
        document = replace(document, steering=replace(document.steering, front=model.front))
    return with_model(replace(document, additions=others), model)
