"""Changing a part of any form by a typed dimension or by one of its handles."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from recon3d.camera.camera import Camera
from recon3d.editing.parts import change_part, free_name
from recon3d.solids.form import Dimension
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Form, Part

DEPTH = "Depth"
"""The label of the dimension whose sign makes a feature a boss or a recess."""
THICKNESS = "Thickness"
"""The label, among those that were `typed`, of a part's size along the line of sight. No form has it as its own."""
_PROBE = 1e-3  # of a form's size: the step with which a handle's freedom is tried
_END_ON = 0.2  # a way of moving that shows shorter than this share of its length is left alone


def free_dimensions(part: Part) -> dict[str, Dimension]:
    """Return the dimensions that can be typed for a part. A turned figure of the draft fixes all of its part's."""
    return {} if part.figure and part.figure.use == "turn" else part.form.dimensions


def free_handles(part: Part) -> dict[str, FloatArray]:
    """Return the handles by which a part can be dragged. A figure of the draft leaves only an extrusion's depth."""
    return {name: point for name, point in part.form.handles.items() if not part.figure or name == "depth"}


def check_unlinked(part: Part) -> None:
    """Raise `InkformError` if a part's outline is not its own to change."""
    if part.figure:
        raise InkformError(f"“{part.name}” follows a figure of the draft", "edit the figure, or unlink the part")


def set_dimension(model: Model, key: int, label: str, value: float) -> Model:
    """Set one of the `dimensions` of a part's form."""
    if label not in free_dimensions(model.part(key)):
        check_unlinked(model.part(key))
    return with_form(model, key, model.part(key).form.with_dimension(label, value), typed=label)


def handle_drag(model: Model, key: int, handle: str, camera: Camera) -> Callable[[FloatArray], Model]:
    """Return what a step (2,) on the paper makes of the model, when a part is held by one of its handles.

    A handle may be free to move only along a line or in a plane. Of the moves that it can make, it takes the
    shortest that brings it nearest to the pointer.
    """
    if handle not in free_handles(model.part(key)):
        check_unlinked(model.part(key))
    form = model.part(key).form
    start, probe = form.handles[handle], _PROBE * form.size
    moves = np.zeros((3, 3))
    for axis in range(3):
        with suppress(InkformError):
            moves[axis] = form.dragged(handle, probe * np.eye(3)[axis]).handles.get(handle, start) - start
    gains = (camera.project(start + moves) - camera.project(start)).T / probe
    longest = float(np.linalg.norm(gains, 2))
    if longest < _END_ON * camera.scale:
        raise InkformError("from here that handle does not show how it moves", "turn the solid a little")
    to_space = np.linalg.pinv(gains, rcond=_END_ON * camera.scale / longest)
    return lambda step: with_form(model, key, form.dragged(handle, to_space @ step), dragged=True)


def with_form(
    model: Model, key: int, form: Form, name: str | None = None, *, typed: str | None = None, dragged: bool = False
) -> Model:
    """Give a part a changed form with the same faces. What sits on those, or is drawn on them, goes along.

    A feature turns from a recess into a boss with the sign of its depth. If it still has the name that it was made
    with, it is renamed after what it now is, or after `name`. A part of the sketch remembers which dimension
    was `typed`, or that a handle was `dragged`, for the next reading.
    """
    part = model.part(key)
    if [face.name for face in form.faces] != [face.name for face in part.form.faces]:
        raise InkformError(f"that would give “{part.name}” other faces", "change it by a little more or less")
    notes: dict[str, Any] = {}
    if part.from_sketch and not isinstance(form, Hexahedron):
        labels = tuple(label for label in part.typed if label != typed) + ((typed,) if typed else ())
        notes = {"typed": labels, "dragged": part.dragged or dragged}
    if not (form.is_feature and DEPTH in form.dimensions):
        # Only a box's difference from its reading can be applied to a later reading, so only a box remembers it.
        read = part.form if part.from_sketch and isinstance(part.form, Hexahedron) else None
        return change_part(model, key, form=form, sketched=part.sketched or read, **notes)
    depth, before = form.dimensions[DEPTH].value, part.form.dimensions[DEPTH].value
    flipped = (depth > 0) != (before > 0)
    stem = name or (None if depth == before else "Boss" if depth > 0 else "Recess")
    given = re.fullmatch(r"(Hole|Boss|Recess) \d+", part.name)
    return change_part(
        model,
        key,
        form=form,
        operation=("join" if depth > 0 else "subtract") if flipped else part.operation,
        name=free_name(model, stem) if given and stem and given[1] != stem else part.name,
        **notes,
    )
