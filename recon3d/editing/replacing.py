"""Giving a part another form, whose faces and rims may have nothing in common with those of the last."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from recon3d.editing.following import carried_along, following
from recon3d.editing.parts import with_parts
from recon3d.editing.seats import nearest_seat, seat_frame
from recon3d.editing.successors import matched_faces, matched_rims
from recon3d.solids import space
from recon3d.solids.casting import drop
from recon3d.solids.model import Model
from recon3d.solids.part import Part, Seat


def with_new_faces(model: Model, part: Part) -> Model:
    """Put a part with another form in the place of the one with its key.

    Its roundings and drafts stay where it still has their rims and faces, and what sat on it finds a new seat.
    Raises `InkformError` if that makes no solid.
    """
    was = model.part(part.key)
    faces = matched_faces(was, part) if was.drafts else {}
    rims = matched_rims(was, part) if was.roundings else {}
    part = replace(
        part,
        drafts={faces[name]: draft for name, draft in was.drafts.items() if name in faces},
        roundings={rims[name]: each for name, each in was.roundings.items() if name in rims},
    )
    seated = {
        each.key: _reseated(each, each.seat, was, part)
        for each in model.parts
        if each.seat and each.seat.part == was.key
    }
    changed = {part.key: part} | seated
    return with_parts(model, [changed.get(each.key, each) for each in model.parts], placed=changed)


def _reseated(part: Part, seat: Seat, old: Part, new: Part) -> Part:
    """Move a part from a face of one form onto the other form, straight in or out where it can."""
    before = seat_frame(old, seat)
    moved = _seat_below(before, new) or nearest_seat(before[:, 3], [new])
    assert moved
    if part.from_sketch and part.operation == "subtract":
        part = following(part, seat, old, new)
    elif not part.from_sketch or part.paired:  # the sketch has fixed the place of any other
        part = carried_along(part, before, seat_frame(new, moved))
    return replace(part, seat=moved)


def _seat_below(frame: FloatArray, host: Part) -> Seat | None:
    """Return the seat where the axis that is nearest to a frame's normal meets a part, if it does."""
    axis = int(np.abs(frame[:, 2]).argmax())
    hits = drop(np.zeros((1, 2)), host.sharp, space.facing(frame[:, 3], np.sign(frame[axis, 2]) * np.eye(3)[axis]))
    if not hits.hit[0]:
        return None
    u, v = hits.coordinates[0].tolist()
    return Seat(host.key, host.form.faces[hits.faces[0]].name, u, v)
