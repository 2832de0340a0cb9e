"""Changes to the list of parts. After each, what sits on a face goes along with it, and the model is on the floor."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, resample
from recon3d.editing.following import settled_parts
from recon3d.editing.main_sizes import is_centred, main_size
from recon3d.editing.seats import seat_of
from recon3d.solids import space
from recon3d.solids.model import Model, checked_side
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding

_CLEAR = 0.1  # of the main part's size: the gap to a part that is stood in front of a model
_UNASSEMBLED = ContextVar("unassembled", default=False)
_LEAST_RADIUS = 1e-4  # of the spread of a part's vertices
_STRETCH_TRIES = 4
_LEAST_FACTOR = 1e-3  # by which a model can be stretched


@contextmanager
def unassembled() -> Iterator[None]:
    """Within this, an edit changes only its own part, and no booleans are run. The result is fit only for a preview."""
    token = _UNASSEMBLED.set(True)
    try:
        yield
    finally:
        _UNASSEMBLED.reset(token)


def with_parts(model: Model, parts: Sequence[Part], *, placed: Collection[int] = ()) -> Model:
    """Return the model with another list of parts, or raise `InkformError` if they make no solid.

    Each part goes along with the changes of the earlier ones, unless its key is among those that are `placed`.
    """
    if _UNASSEMBLED.get():
        return replace(model, parts=tuple(parts))
    changed = _on_floor(replace(model, parts=settled_parts(model.parts, parts, placed)), main_size(model))
    checked_side(float(changed.size.max()))
    return changed


def _on_floor(model: Model, size: float) -> Model:
    """Move a model of about that size up or down until it stands on the floor. Its camera goes along."""
    solids = [part for part in model.parts if part.operation != "subtract"]
    lowest = min((part.sharp.vertices[:, 2].min() for part in solids), default=0.0)
    if abs(lowest) <= 1e-9 * size:
        return model
    x, y, z = model.camera.target
    lifted = tuple(part.mapped(space.shift(-lowest * space.Z)) for part in model.parts)
    return replace(model, parts=lifted, camera=replace(model.camera, target=(x, y, z - float(lowest))))


def add_part(model: Model, part: Part, stem: str) -> Model:
    """Add a part at the end of the list, with a new key and a name such as "Hole 2" for the stem "Hole"."""
    part = replace(part, key=max(each.key for each in model.parts) + 1, name=free_name(model, stem))
    return with_parts(model, [*model.parts, part if part.seat else replace(part, seat=seat_of(part, model.parts))])


def standing_clear(box: FloatArray, model: Model) -> FloatArray:
    """Return the step that stands what is within a box (2, 3) on the floor, a little way in front of a model."""
    return np.array([0.0, model.bounds[0, 1] - _CLEAR * main_size(model) - box[1, 1], -box[0, 2]])


def free_name(model: Model, stem: str) -> str:
    """Return the first name, such as "Hole 2" for the stem "Hole", that no part has."""
    names = {part.name for part in model.parts}
    return next(name for number in count(1) if (name := f"{stem} {number}") not in names)


def change_part(model: Model, key: int, **changes: Any) -> Model:
    """Change any fields of one part. What sits on it goes along."""
    first = model.parts[0]
    if key == first.key and "operation" in changes:
        raise InkformError(f"“{first.name}” is the first part, with nothing to join or cut", "choose another part")
    if key == first.key and changes.get("paired") and is_centred(first):
        raise InkformError(f"“{first.name}” is on the mirror plane, so it is there once", "choose another part")
    return with_parts(
        model, [replace(part, **changes) if part.key == key else part for part in model.parts], placed=[key]
    )


def delete_part(model: Model, key: int) -> Model:
    """Delete a part with its features. Parts of their own that sat on it stay, and sit on what is nearest."""
    gone, kept = {key}, list[Part]()
    for part in model.parts:
        orphan = part.seat is not None and part.seat.part in gone
        if part.key == key or (orphan and part.operation != "add"):
            gone.add(part.key)
        elif kept or part.operation != "subtract":  # a cut with nothing before it has nothing left to cut
            kept.append(replace(part, seat=seat_of(part, kept)) if orphan else part)
    if not kept:
        raise InkformError(f"“{model.part(key).name}” is all that there is of the solid", "add another part first")
    if key == model.parts[0].key:
        kept[0], model = replace(kept[0], operation="add"), replace(model, corners=None)
    return with_parts(model, kept)


def round_edges(model: Model, key: int, names: Collection[str] | None, rounding: Rounding | None) -> Model:
    """Round the named rims of a part or, without names, all that show. Without a rounding they become sharp.

    A rim's mirror twin is always treated as it is.
    """
    part = model.part(key)
    if names is None:
        names = _exposed(part, model) if rounding else list(part.rims)
    twins = {curve.twin for name, curve in part.form.curves.items() if name in names and curve.twin}
    chosen = {*names, *twins}
    if not chosen:
        raise InkformError(f"“{part.name}” has no sharp edge", "choose another part")
    if rounding and not rounding.radius > _LEAST_RADIUS * part.sharp.vertices.std():
        raise InkformError("the radius is too small to make", "give a larger one, or 0 for a sharp edge")
    wanted = {name: rounding if name in chosen else part.roundings.get(name) for name in part.rims}
    return change_part(model, key, roundings={name: each for name, each in wanted.items() if each})


def _exposed(part: Part, model: Model) -> list[str]:
    """Return the names of a part's rims, except those that are sunk into the parts before it."""
    if part.operation == "subtract" or not part.rims:
        return list(part.rims)
    hosts = [each for each in model.parts[: model.parts.index(part)] if each.operation != "subtract"]
    probes = np.array([resample(rim.points, 5)[1:-1] for rim in part.rims.values()])  # (rims, 3, 3), without the ends
    inside = np.array([host.solid(None).winding_number(probes.reshape(-1, 3)) for host in hosts], dtype=bool)
    in_any_host = np.asarray(inside.reshape(len(hosts), *probes.shape[:2]).any(axis=0))
    return [name for name, sunk in zip(part.rims, in_any_host, strict=True) if not sunk.all()]


def stretched(model: Model, axis: int, side: float) -> Model:
    """Set a model's width (0), depth (1) or height (2) alone. Features keep their sizes, so a hole stays round."""
    was = float(model.size[axis])
    factor = checked_side(side) / was
    # A feature that stands out does not stretch, so the factor is corrected by the secant method.
    for _ in range(_STRETCH_TRIES):
        result = _stretched_by(model, axis, factor)
        reached = float(result.size[axis])
        if abs(reached - side) < 1e-9 * side:
            break
        rate = (reached - was) / (factor - 1) if factor != 1 else was
        factor = max(factor + (side - reached) / max(rate, _LEAST_FACTOR * side), _LEAST_FACTOR)
    return result


def _stretched_by(model: Model, axis: int, factor: float) -> Model:
    matrix = space.scaling(1 + (factor - 1) * np.eye(3)[axis])
    # The eye backs away from a solid that grows, or it would end up inside.
    x, y, z = space.apply(matrix, np.array(model.camera.target)).tolist()
    growth = max(float(norms(space.apply(matrix, model.size)) / norms(model.size)), 1.0)
    camera = replace(model.camera, target=(x, y, z), convergence=model.camera.convergence / growth)
    parts = [part.mapped(matrix) if _stretches(part) else part for part in model.parts]
    return with_parts(replace(model, camera=camera), parts, placed=[part.key for part in parts if _stretches(part)])


def _stretches(part: Part) -> bool:
    """Tell whether a part stretches with the model, as a drawn hollow does, rather than go along with its seat."""
    return part.operation == "add" or part.seat is None or part.from_sketch
