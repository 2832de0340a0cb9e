"""Changing a part of any form by a typed dimension."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, unit
from core2d.shapes.primitives import Circle
from recon3d.editing.own_axes import changed_in_own_axes, in_own_axes
from recon3d.editing.parts import change_part, free_name
from recon3d.solids import space
from recon3d.solids.form import Dimension
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model, checked_side
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep

DEPTH = "Depth"
"""The label of the dimension whose sign makes a feature a boss or a recess."""
THICKNESS = "Thickness"
"""The label, among those that were `typed`, of a part's size along the line of sight. No form has it as its own."""
DIAMETER = "Diameter"
_ALONG_AXES = ("Width", "Length", "Height")  # the labels of an outline's sides, by the axis that each runs along
_ROUND = 0.02  # a section whose width and height differ by less than this share has a diameter


def free_dimensions(part: Part) -> dict[str, Dimension]:
    """Return the dimensions that can be typed for a part. A figure of the draft fixes those of its outline."""
    form = part.form
    if part.figure:
        return {} if part.figure.use == "turn" else form.dimensions
    if isinstance(form, Prism) and not form.trim:
        return {label: Dimension(side) for label, (side, _) in _outline_sides(form).items()} | form.dimensions
    if isinstance(form, Sweep) and _is_round(form):
        return {DIAMETER: form.dimensions["Width"]} | form.dimensions
    return (in_own_axes(form) if isinstance(form, Hexahedron) else form).dimensions


def check_unlinked(part: Part) -> None:
    """Raise `InkformError` if a part's outline is not its own to change."""
    if part.figure:
        raise InkformError(f"“{part.name}” follows a figure of the draft", "edit the figure, or unlink the part")


def set_dimension(model: Model, key: int, label: str, value: float) -> Model:
    """Set one of a part's `free_dimensions`."""
    part = model.part(key)
    form, dimensions = part.form, free_dimensions(part)
    if label not in dimensions:
        check_unlinked(part)
    if isinstance(form, Hexahedron):
        form = changed_in_own_axes(form, lambda box: box.with_dimension(label, value))
    elif label in form.dimensions or label not in dimensions:
        form = form.with_dimension(label, value)
        if isinstance(form, Revolution) and isinstance(part.form, Revolution) and part.operation == "subtract":
            form = form.mapped(space.shift(_mouth(part.form, model, part.form) - _mouth(form, model, part.form)))
    elif isinstance(form, Prism):
        side, axes = _outline_sides(form)[label]
        factors = np.where(np.isin(np.arange(3), axes), checked_side(value) / side, 1.0)
        middle = np.append(np.reshape(form.region.bounds, (2, 2)).mean(axis=0), 0.0)
        stretch = np.column_stack([np.diag(factors), middle * (1 - factors)])
        form = replace(form, frame=space.compose(form.frame, stretch)).checked()
    else:
        form = form.with_dimension("Width", value).with_dimension("Height", value)
    return with_form(model, key, form, typed=label)


def _mouth(form: Revolution, model: Model, cut: Revolution) -> FloatArray:
    """Return the end of a form's axis that matches the open end of a round cut: the one less deep in the solid."""

    def ends(each: Revolution) -> FloatArray:
        _, low, _, high = each.region.bounds
        return space.apply(each.frame, np.outer([low, high], space.Z))

    axis = unit(cut.frame[:, 2])
    cut_low, cut_high = ends(cut) @ axis
    solid = model.mesh.vertices @ axis
    low_end, high_end = ends(form)
    return np.asarray(high_end if solid.max() - cut_high < cut_low - solid.min() else low_end)


def _outline_sides(form: Prism) -> dict[str, tuple[float, tuple[int, ...]]]:
    """Return by label the millimetres across a prism's outline, and the axes of its frame that each is along."""
    axes = form.frame[:, :2].T
    first, second = (np.ptp(np.reshape(form.region.bounds, (2, 2)), axis=0) * norms(axes)).tolist()
    if isinstance(shape := form.outline[0], Circle) and np.isclose(*norms(axes)):
        return {DIAMETER: (2 * shape.radius * float(norms(axes[0])), (0, 1))}
    one = int(np.abs(axes[0]).argmax())
    other = next(axis for axis in np.argsort(-np.abs(axes[1])).tolist() if axis != one)
    return {_ALONG_AXES[one]: (first, (0,)), _ALONG_AXES[other]: (second, (1,))}


def _is_round(form: Sweep) -> bool:
    width, height, squareness = (each.value for each in form.dimensions.values())
    return abs(width - height) < _ROUND * width and abs(squareness - 2) < _ROUND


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
    return _with_feature_form(model, part, form, name, notes)


def _with_feature_form(model: Model, part: Part, form: Form, stem: str | None, notes: dict[str, Any]) -> Model:
    """Give a feature a changed form and some further fields, with the operation and the name that suit its depth."""
    depth, before = form.dimensions[DEPTH].value, part.form.dimensions[DEPTH].value
    flipped = (depth > 0) != (before > 0)
    if not stem and depth != before:
        stem = "Boss" if depth > 0 else "Recess"
    given = re.fullmatch(r"(Hole|Boss|Recess) \d+", part.name)
    return change_part(
        model,
        part.key,
        form=form,
        operation=("join" if depth > 0 else "subtract") if flipped else part.operation,
        name=free_name(model, stem) if given and stem and given[1] != stem else part.name,
        **notes,
    )
