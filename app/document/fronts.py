"""Keeping the front that a designer has been working with, where the drawing would allow either face to be it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import pi, radians, remainder

from app.document.document import Document
from app.document.perspective_grid import perspective_model
from core2d.errors import InkformError
from recon3d.camera.camera import Camera
from recon3d.editing.drawn_view import is_flat
from recon3d.solids.model import UNSURE, Model, Side
from render.orbit import orbit

_SAME_VIEW = radians(15)  # in turn and in rise
_AS_LIKELY = 0.95  # of the confidence of the likeliest reading


def with_familiar_front(document: Document, readings: Callable[[Side | None], tuple[Model, ...]]) -> tuple[Model, ...]:
    """Return the `readings` for the front that was set or, with none, for the familiar one if that fits as well."""
    models, familiar = readings(document.steering.front), _familiar_view(document)
    best = models[0]
    if document.steering.front or familiar is None or is_flat(best):
        return models
    front: Side = "left" if familiar.turn > 0 else "right"
    swapped = best.camera.turn + (pi / 2 if front == "left" else -pi / 2)
    if best.front != front and max(abs(swapped - familiar.turn), abs(best.camera.rise - familiar.rise)) < _SAME_VIEW:
        with suppress(InkformError):  # the drawing shows no solid with that front
            others = readings(front)
            if not is_flat(others[0]) and others[0].confidence >= _AS_LIKELY * best.confidence:
                return others
    return models


def _familiar_view(document: Document) -> Camera | None:
    """Return the view of the last solid unless that was a guess, or else of the underlay, or of the mirror's grid."""
    if (model := perspective_model(document)) and model.confidence >= UNSURE:
        return model.camera
    if under := document.solid_underlay:
        camera = orbit(under.model.camera, under.pose, steady=True).camera
        # From behind, the product's back takes the place of its front, and width and depth stay as they are.
        return replace(camera, turn=remainder(camera.turn, pi))
    return document.grid if document.mirror and document.mirror.kind != "flat" else None
