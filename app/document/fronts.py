"""Keeping the front that a designer has been working with, where the drawing would allow another.

A box could face either way, and a round body could face any way at all.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import atan2, pi, radians, remainder, sin, tau

import numpy as np

from app.document.document import Document
from app.document.perspective_grid import perspective_model
from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import unit
from recon3d.camera.camera import Camera
from recon3d.editing.carrying import rotation
from recon3d.editing.drawn_view import is_flat
from recon3d.editing.main_sizes import main_part
from recon3d.solids import space
from recon3d.solids.model import UNSURE, Model, Side
from recon3d.solids.revolution import Revolution
from render.orbit import orbit

_SAME_VIEW = radians(15)  # in turn and in rise
_AS_LIKELY = 0.95  # of the confidence of the likeliest reading
_UPRIGHT = 0.99  # the least cosine between a round body's axis and the vertical

Readings = Callable[[Side | None], tuple[Model, ...]]
"""Reads a document's sketch with a given front, or with none, and returns the likely models."""


def with_familiar_front(document: Document, readings: Readings) -> tuple[Model, ...]:
    """Return the `readings` for the `front_to_read`."""
    readings = cache(readings)
    return readings(front_to_read(document, readings))


def front_to_read(document: Document, readings: Readings) -> Side | None:
    """Return the front that was set or, with none, the familiar one if that fits as well as the likeliest.

    None leaves the front to the reading, which then agrees with the familiar one or is clearly better.
    """
    familiar = _familiar_view(document)
    if document.steering.front or familiar is None:
        return document.steering.front
    front: Side = "left" if familiar.turn > 0 else "right"
    with suppress(InkformError):  # the drawing shows no solid, or none with that front
        best = readings(None)[0]
        swapped = best.camera.turn + (pi / 2 if front == "left" else -pi / 2)
        is_same_view = max(abs(swapped - familiar.turn), abs(best.camera.rise - familiar.rise)) < _SAME_VIEW
        if not is_flat(best) and best.front != front and is_same_view:
            other = readings(front)[0]
            if not is_flat(other) and other.confidence >= _AS_LIKELY * best.confidence:
                return front
    return None


def with_familiar_turn(document: Document, model: Model) -> Model:
    """Turn a new reading of a round body about its axis, so that the parts which were added to it show as they did.

    The drawing of a round body does not say which way it faces, so a reading takes a usual turn. Adding a spout or a
    handle then turns the model until that part lies in the mirror plane. The picture of the body stays the same.
    The last reading need not have been round: the designer may be paging back from one that took it for a box.
    """
    old = _with_added_parts(document)
    if old is None or not _is_round(model):
        return model
    was, body = main_part(old).form, main_part(model).form
    kept = document.solid.round_turn if document.solid else None
    familiar = old if kept is None else replace(old, camera=replace(old.camera, turn=kept))
    turn = remainder(familiar.camera.turn + _swing_for_front(familiar, document.steering.front), tau)
    axis = body.bounds.mean(axis=0) * [0.0, 1.0, 0.0]
    x, y, z = space.apply(rotation(space.Z, turn - model.camera.turn, axis), np.array(model.camera.target)).tolist()
    parts, camera = model.parts, replace(model.camera, target=(x, y, z), turn=turn)
    if isinstance(was, Revolution) and isinstance(body, Revolution) and _is_upright(was):
        # Seats and ink are kept in face coordinates, so those must start from the same side of the body as before.
        is_same_front = replace(model, camera=camera).front == old.front
        swing = 0.0 if is_same_front else round((turn - old.camera.turn) / (pi / 2)) * pi / 2
        stretch = document.sizing.stretch if document.sizing else (1.0, 1.0, 1.0)
        spin = rotation(space.Z, _azimuth(was.frame[:, 0] / stretch) + swing - _azimuth(body.frame[:, 0]), axis)
        parts = tuple(part.mapped(spin) for part in parts)
    return replace(model, parts=parts, camera=camera)


def round_turn_to_keep(document: Document, model: Model) -> float | None:
    """Return the `Solid.round_turn` for a new reading. One that is not round has a turn of its own, from the ink."""
    old = _with_added_parts(document)
    if old is None or document.solid is None or is_flat(model) or _is_round(model):
        return None
    if document.solid.round_turn is not None:
        return document.solid.round_turn
    was = main_part(old).form
    return old.camera.turn if isinstance(was, Revolution) and _is_upright(was) else None


def _with_added_parts(document: Document) -> Model | None:
    """Return the solid that was read from a perspective, if the designer has added parts to it."""
    model = perspective_model(document)
    return model if model and not all(part.from_sketch for part in model.parts) else None


def _is_round(model: Model) -> bool:
    """Tell whether a reading is of a perspective that leaves the turn open."""
    if is_flat(model) or not isinstance(main_part(model).form, Revolution):
        return False
    from recon3d.drawn_parts.stages import is_round  # its compiled loops are slow to load

    return is_round(model)


def _is_upright(body: Revolution) -> bool:
    return bool(abs(unit(body.frame[:, 2])[2]) > _UPRIGHT)


def _azimuth(direction: FloatArray) -> float:
    """Return the radians from the x axis to a direction (3,), as seen from above."""
    return atan2(direction[1], direction[0])


def _swing_for_front(model: Model, front: Side | None) -> float:
    """Return the quarter turn of the camera, in radians, that gives a model another front, or 0 if it has that one."""
    if front in (None, model.front):
        return 0.0
    gives_left = sin(model.camera.turn + pi / 2) > 0
    return pi / 2 if gives_left == (front == "left") else -pi / 2


def _familiar_view(document: Document) -> Camera | None:
    """Return the view of the last solid unless that was a guess, or else of the underlay, or of the mirror's grid."""
    if (model := perspective_model(document)) and model.confidence >= UNSURE:
        return model.camera
    if under := document.solid_underlay:
        camera = orbit(under.model.camera, under.pose, steady=True).camera
        # From behind, the product's back takes the place of its front, and width and depth stay as they are.
        return replace(camera, turn=remainder(camera.turn, pi))
    return document.grid if document.mirror and document.mirror.kind != "flat" else None
