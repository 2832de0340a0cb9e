"""Making the solid, steering how the sketch is read, and sizing the result."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Literal

import numpy as np

from app.document.document import Document, Sizing, Solid, Steering
from app.document.fronts import front_to_read, round_turn_to_keep, with_familiar_front, with_familiar_turn
from app.document.ink import addition
from core2d.arrays import FloatArray
from core2d.drawing import Drawing, extended, find_lines
from core2d.progress import stage
from core2d.strokes.stroke import Sketch
from recon3d.correcting.deleting import without_deleted
from recon3d.editing.drawn_view import is_flat, is_read
from recon3d.editing.parts import stretched
from recon3d.editing.rereading import carried_over, lasting_keys
from recon3d.editing.retyping import switched_again
from recon3d.editing.successors import paper_box
from recon3d.perspective import Perspective
from recon3d.reconstruction import long_shots, perspective_for, reconstruct
from recon3d.solids.marker_colours import with_marker_colours
from recon3d.solids.model import SIZE_RANGE, Model, Shows, Side
from render.binding.binding import bind

SIDES = ("width", "depth", "height")
_SAME_LAYOUT = 0.03  # of the drawing's size
_SAME_VIEW = np.cos(np.radians(8))  # the cosine between two readings' lines of sight
_LATEST: deque[Drawing] = deque(maxlen=1)


def candidates(document: Document) -> tuple[Model, ...]:
    """The ways of reading the sketch as it is steered, likeliest first."""
    with stage(0.0, 0.5):
        drawing = drawing_of(document.sketch)
    with stage(0.5, 1.0):
        return with_familiar_front(document, partial(_readings, document, drawing))


def _readings(document: Document, drawing: Drawing, front: Side | None) -> tuple[Model, ...]:
    steering, lens = document.steering, _lens(document.steering)
    if not (document.corrections.imply_perspective and drawing.lines):
        models = reconstruct(drawing, front=front, corners=steering.corners, lens=lens, shows=steering.shows)
        if is_flat(models[0]) or all(each.cut for each in steering.deleted):
            return tuple(without_deleted(model, steering.deleted) for model in models)
    from recon3d.correcting.corrected_reading import corrected_model  # its compiled loops are slow to load

    return (corrected_model(perspective_for(drawing, front, steering.corners, lens, None), document.corrections),)


def perspective_in(document: Document) -> Perspective:
    """Return the sheet as a perspective, with the front, the corners and the lens that its `candidates` have."""
    steering, drawing = document.steering, drawing_of(document.sketch)
    front = front_to_read(document, partial(_readings, document, drawing))
    return perspective_for(drawing, front, steering.corners, _lens(steering), None)


def read(document: Document, models: Sequence[Model] | None = None, *, inked: bool = True) -> Solid:
    """Make the solid that the sketch shows, from its `candidates`. This is slow; `with_solid` is quick.

    One that is only wanted as a mesh need not be `inked`.
    """
    steering, before = document.steering, document.solid
    with stage(0.0, 0.7):
        models = models or candidates(document)
    layouts, reading, drawing = list(models[:1]), 0, drawing_of(document.sketch)
    chosen = before.model if before and before.reading and steering.reading is None else None
    searching = not is_settled(steering) and bool(steering.reading or chosen)
    if searching:
        with stage(0.7, 0.9):
            boxes = [] if is_flat_sheet(steering) else long_shots(drawing, steering.front, _lens(steering))
            for model in (*models, *boxes):
                if not any(_same_layout(model, other) for other in layouts):
                    layouts.append(model)
        # A choice among the layouts stands for as long as that layout is among them.
        again = next((index for index, each in enumerate(layouts) if chosen and _same_layout(each, chosen)), 0)
        reading = (steering.reading or again) % len(layouts)
    with stage(0.9, 1.0):
        model = with_familiar_turn(document, layouts[reading])
        round_turn = round_turn_to_keep(document, model)
        model = switched_again(before.model, model) if before else model
        model = with_marker_colours(model, document.sketch)  # corrections and long shots have none yet
        marks = bind(drawing, model) if inked else []
    return Solid(model, tuple(marks), reading, len(layouts) if searching else None, round_turn)


def with_solid(document: Document, solid: Solid) -> Document:
    """With a newly read solid, which takes over the sizes of the last one and what was drawn on it."""
    sizing, additions = document.sizing, document.additions
    if document.solid and not is_read(document.solid.model):  # the size was typed for the draft's parts
        sizing = None
    if sizing and document.solid and _is_turned(document.solid.model, solid.model):
        across, along, up = sizing.stretch
        sizing = Sizing((1, 0, 2)[sizing.axis], sizing.side, (along, across, up))
    model = solid.model
    for axis, factor in enumerate(sizing.stretch if sizing else ()):
        model = model if factor == 1 else stretched(model, axis, factor * float(model.size[axis]))
    if (under := document.solid_underlay) and not sizing:  # it is as large as it was drawn beside that solid
        sizing = Sizing(2, float(np.clip(model.size[2] * model.camera.scale / under.model.camera.scale, *SIZE_RANGE)))
    lasting = lasting_keys(document.solid.model, model) if document.solid else {}
    if document.solid:
        model = carried_over(document.solid.model, model)
    if sizing and any(
        part.figure for part in model.parts
    ):  # these are at their true size, and the sketch kept its scale
        sizing = replace(sizing, side=float(model.size[sizing.axis]))
    elif sizing:
        model = model.resized(**{SIDES[sizing.axis]: sizing.side})
    # Ink on a part whose faces have changed, as all do with another front, is cast again from the view it was drawn in.
    additions = tuple(
        replace(each, marks=tuple(replace(mark, part=lasting[mark.part]) for mark in each.marks))
        if all(mark.part in lasting for mark in each.marks)
        else addition(model, each.stroke, each.pose, each.mirrored)
        for each in additions
    )
    steering = replace(document.steering, reading=None)
    solid = replace(solid, model=model)
    return replace(document, steering=steering, sizing=sizing, solid=solid, outdated=False, additions=additions)


def steer(document: Document, steering: Steering) -> Document:
    """The solid follows once it is read again."""
    return replace(document, steering=steering, outdated=document.solid is not None)


def place_corners(document: Document, corners: FloatArray | None) -> Document:
    """Say where the seven corners are, or have them found again. Only a perspective shows seven corners."""
    steering = document.steering
    shows = "perspective" if corners is not None and is_flat_sheet(steering) else steering.shows
    return steer(document, replace(steering, corners=corners, reading=None, shows=shows, vanishing=None))


def set_lens(document: Document, lens: float | Literal["parallel"] | None) -> Document:
    """Give the lens in millimetres, or have it found. It takes the place of vanishing points that were set."""
    return steer(document, replace(document.steering, lens=lens, vanishing=None))


def set_shows(document: Document, shows: Shows | None) -> Document:
    """Say what the sheet shows, or have that found. Flat views have no use for what was said of a perspective."""
    steering = replace(document.steering, shows=shows, reading=0)
    flat = replace(steering, corners=None, lens=None, parts=(), vanishing=None)
    return steer(document, flat if is_flat_sheet(steering) else steering)


def is_settled(steering: Steering) -> bool:
    """Tell whether the designer has said so much that there are no other readings to choose from."""
    return steering.corners is not None or steering.corrections.imply_perspective


def is_flat_sheet(steering: Steering) -> bool:
    """Tell whether the designer has said that the sheet holds flat views."""
    return steering.shows not in (None, "perspective")


def set_front(document: Document, front: Side) -> Document:
    """Say which upright face on the paper is the front."""
    return steer(document, replace(document.steering, front=front))


def set_size(document: Document, axis: int, side: float, *, alone: bool = False) -> Document:
    """Give the solid's width (0), depth (1) or height (2) in millimetres. The others follow unless it is `alone`."""
    assert document.solid
    model, stretch = document.solid.model, list(document.sizing.stretch if document.sizing else (1.0, 1.0, 1.0))
    if alone:
        stretch[axis] *= side / float(model.size[axis])
    model = stretched(model, axis, side) if alone else model.resized(**{SIDES[axis]: side})
    sizing = Sizing(axis, side, (stretch[0], stretch[1], stretch[2]))
    return replace(document, sizing=sizing, solid=replace(document.solid, model=model))


def drawing_of(sketch: Sketch) -> Drawing:
    """Find a sketch's lines. The last result is kept, to be steered, or extended by a few more strokes."""
    drawing = None
    for last in tuple(_LATEST):
        drawing = last if last.sketch is sketch else extended(last, sketch)
    _LATEST.append(drawing := drawing or find_lines(sketch))
    return drawing


def _lens(steering: Steering) -> float | None:
    return inf if steering.lens == "parallel" else steering.lens


def _is_turned(old: Model, new: Model) -> bool:
    """Tell whether width and depth have changed places. In a side view the other front only faces the other way."""
    return old.front != new.front and not (is_flat(old) or is_flat(new))


def _same_layout(a: Model, b: Model) -> bool:
    """Tell whether two readings show the designer the same thing: one box, or the same parts seen the same way."""
    if a.corners is not None and b.corners is not None:
        return bool(np.abs(a.corners - b.corners).max() <= _SAME_LAYOUT * np.ptp(a.corners, axis=0).max())
    kinds = [[(part.kind, part.operation, part.paired) for part in model.parts] for model in (a, b)]
    if kinds[0] != kinds[1] or a.camera.towards @ b.camera.towards < _SAME_VIEW:
        return False
    first, second = (np.concatenate([paper_box(part, model) for part in model.parts]) for model in (a, b))
    return bool(np.abs(first - second).max() <= _SAME_LAYOUT * np.ptp(first, axis=0).max())
