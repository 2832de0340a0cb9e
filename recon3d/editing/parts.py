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
from recon3d.editing.carrying import carried
from recon3d.editing.crowning import crowned
from recon3d.editing.joints import joints, may_touch, spanning, touched, touches
from recon3d.editing.linings import relined
from recon3d.editing.main_sizes import is_centred, main_size
from recon3d.solids import space
from recon3d.solids.model import Model, checked_side
from recon3d.solids.part import Part, Seat
from recon3d.solids.prism import Prism
from recon3d.solids.rounding import Rounding
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville

_CLEAR = 0.1  # of the main part's size
_TOUCHING = 1.5  # of a tube's radius: an end that is this near to a part is on it
_GRID = np.linspace(-1.0, 1.0, 13)
_SEARCH_REACHES = (
    1 / 2,
    1 / 12,
    1 / 72,
)  # in a face's coordinates: each grid spans two cells of the last
_UNASSEMBLED = ContextVar("unassembled", default=False)


@contextmanager
def unassembled() -> Iterator[None]:
    """Within this, an edit changes only its own part, and no booleans are run. The result is fit only for a preview."""
    token = _UNASSEMBLED.set(True)
    try:
        yield
    finally:
        _UNASSEMBLED.reset(token)


def with_parts(model: Model, parts: Sequence[Part], *, placed: Collection[int] = ()) -> Model:
    """Raises `InkformError` if they make no solid. Those that are `placed` already stay where they are."""
    if _UNASSEMBLED.get():
        return replace(model, parts=tuple(parts))
    before, settled = {part.key: part for part in model.parts}, dict[int, Part]()
    for part in parts:
        if part.key not in placed and (held := _held_by_joints(part, before, settled)):
            part = held
        elif (seat := part.seat) and seat.part in before and seat.part in settled:
            old, new, was = before[seat.part], settled[seat.part], before.get(part.key)
            if new.form is old.form:
                part = part if was and part.form is was.form else crowned(part, new)
            elif was and part.key not in placed:
                part = following(part, seat, old, new)
                part = crowned(part, new) if isinstance(part.form, Prism) and part.form.crown is not None else part
        settled[part.key] = part
    changed = replace(model, parts=tuple(settled.values()))
    floor = min(
        (part.sharp.vertices[:, 2].min() for part in changed.parts if part.operation != "subtract"), default=0.0
    )
    if abs(floor) > 1e-9 * main_size(model):
        x, y, z = model.camera.target
        lifted = tuple(part.mapped(space.shift(-floor * space.Z)) for part in changed.parts)
        changed = replace(changed, parts=lifted, camera=replace(model.camera, target=(x, y, z - float(floor))))
    checked_side(float(changed.size.max()))
    return changed


def _held_by_joints(part: Part, before: dict[int, Part], settled: dict[int, Part]) -> Part | None:
    """Return a part that stays on all the earlier ones that it touched, or None if it is just to follow its seat."""
    was = before.get(part.key)
    if not was or was.form is not part.form or part.operation == "subtract" or part.form.is_feature or part.figure:
        return None
    earlier = [before[key] for key in settled if key in before]
    changed = [host for host in earlier if settled[host.key].form is not host.form]
    seat_key = part.seat.part if part.seat else None
    if not any(host.key == seat_key or may_touch(was, host) for host in changed):
        return None
    near = [host for host in earlier if host.operation != "subtract" and may_touch(was, host)]
    if [(host.key, host.paired and not part.paired) for host in near] == [(seat_key, False)]:
        return None
    hosts = touched(was, near)
    if not hosts:
        return None
    if len(hosts) == 1 and (part.paired or not (hosts[0].paired and is_centred(part))):
        old, new = hosts[0], settled[hosts[0].key]
        if old.key == seat_key or not (seat := seat_of(part, hosts)):
            return None
        part = replace(part, seat=seat)
        return part if new.form is old.form else following(part, seat, old, new)
    points, steps = [], []
    for host in hosts:
        for point, side in joints(was, host):
            points.append(point)
            steps.append(side * _step_at(side * point, host, settled[host.key]))
    held = spanning(part, np.array(points), np.array(steps)) if points else None
    return held if held and all(touches(held, settled[host.key]) for host in hosts) else None


def _step_at(point: FloatArray, old: Part, new: Part) -> FloatArray:
    """Return how far (3,) a change of a part has moved the place on it that is nearest to a point."""
    seat = None if new.form is old.form else nearest_seat(point, [old])
    if seat is None or seat.face not in {face.name for face in new.form.faces}:
        return np.asarray(new.form.anchor - old.form.anchor)
    return np.asarray(seat_frame(new, seat)[:, 3] - seat_frame(old, seat)[:, 3])


def following(part: Part, seat: Seat, old: Part, new: Part) -> Part:
    """Take a part along with the one that it sits on. A hollow that was read from the sketch keeps its share of it."""
    if part.operation == "subtract" and (lining := relined(part.form, old.form, new.form)):
        return replace(part, form=lining)
    if part.from_sketch and part.operation == "subtract":
        factors = np.ptp(new.form.bounds, axis=0) / np.ptp(old.form.bounds, axis=0)
        return part.mapped(np.column_stack([np.diag(factors), new.form.bounds[0] - factors * old.form.bounds[0]]))
    if part.operation != "subtract" and not part.figure and (tube := _held_by_ends(part, old, new)):
        return replace(part, form=tube)
    before, after = seat_frame(old, seat), seat_frame(new, seat)
    if (part.from_sketch and not part.paired) or (part.operation == "add" and is_centred(part)):
        after[0, 3] = before[0, 3]  # it stays on the mirror plane
    return carried_along(part, before, after)


def _held_by_ends(part: Part, old: Part, new: Part) -> Sweep | None:
    """Return a handle, a spout or a leg with each end that is on a changed part still on it, or None for any other."""
    tube = part.form
    if not isinstance(tube, Sweep) or tube.closed:
        return None
    ends, steps = space.apply(tube.frame, tube.spine[[0, -1]]), []
    reaches = _TOUCHING * tube.sizes[[0, -1]].max(axis=1) * norms(tube.frame[:, 0])
    for end, reach, inside in zip(ends, reaches, old.form.contains(ends, 0.0), strict=True):
        seat = nearest_seat(end, [old])
        assert seat
        before, after = (seat_frame(host, seat)[:, 3] for host in (old, new))
        if inside or norms(before - end) < reach:
            steps.append((after - before) * [not is_centred(part), 1, 1])
    if not steps:
        return None
    first, last = np.linalg.solve(tube.frame[:, :3], np.array([steps[0], steps[-1]]).T).T
    if np.allclose(first, last, rtol=0, atol=1e-9 * tube.size):
        return tube.mapped(space.shift(steps[0])) if steps[0].any() else tube
    held = replace(tube, spine=tube.spine + first + np.outer(greville(len(tube.spine)), last - first))
    return held if held.is_valid else None


def seat_frame(host: Part, seat: Seat) -> FloatArray:
    """Return the frame of the plane that touches a part's face at a seat."""
    return space.frame_on(host.face(seat.face), seat.u, seat.v)


def carried_along(part: Part, old: FloatArray, new: FloatArray) -> Part:
    """Move a part as its seat has moved, from one `seat_frame` to another."""
    # A feature tilts with its face. A part of its own stays upright.
    motion = space.shift(new[:, 3] - old[:, 3]) if part.operation == "add" else space.compose(new, space.inverse(old))
    return part if np.allclose(motion, np.eye(3, 4), rtol=0, atol=1e-12) else carried(part, motion)


def add_part(model: Model, part: Part, stem: str) -> Model:
    """At the end of the list, with a new key and a name such as "Hole 2"."""
    part = replace(part, key=max(each.key for each in model.parts) + 1, name=free_name(model, stem))
    return with_parts(model, [*model.parts, part if part.seat else replace(part, seat=seat_of(part, model.parts))])


def standing_clear(box: FloatArray, model: Model) -> FloatArray:
    """Return the step that stands what is within a box (2, 3) on the floor, a little way in front of a model."""
    return np.array([0.0, model.bounds[0, 1] - _CLEAR * main_size(model) - box[1, 1], -box[0, 2]])


def free_name(model: Model, stem: str) -> str:
    """The first, such as "Hole 2", that no part has."""
    names = {part.name for part in model.parts}
    return next(name for number in count(1) if (name := f"{stem} {number}") not in names)


def change_part(model: Model, key: int, **changes: Any) -> Model:
    """Any of a `Part`'s fields."""
    first = model.parts[0]
    if key == first.key and "operation" in changes:
        raise InkformError(f"“{first.name}” is the first part, with nothing to join or cut", "choose another part")
    if key == first.key and changes.get("paired") and is_centred(first):
        raise InkformError(f"“{first.name}” is on the mirror plane, so it is there once", "choose another part")
    return with_parts(
        model, [replace(part, **changes) if part.key == key else part for part in model.parts], placed=[key]
    )


def delete_part(model: Model, key: int) -> Model:
    """With its features. Parts of their own that sat on it stay, and sit on what is nearest."""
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
    """Some of a part's rims or, with None, all that show. Mirror edges go together. No rounding makes them sharp."""
    part = model.part(key)
    chosen = set(names if names is not None else _exposed(part, model) if rounding else part.rims)
    chosen |= {curve.twin for name, curve in part.form.curves.items() if name in chosen and curve.twin}
    if not chosen:
        raise InkformError(f"“{part.name}” has no sharp edge", "choose another part")
    if rounding and not rounding.radius > 1e-4 * part.sharp.vertices.std():
        raise InkformError("the radius is too small to make", "give a larger one, or 0 for a sharp edge")
    roundings = {name: each for name in part.rims if (each := rounding if name in chosen else part.roundings.get(name))}
    return change_part(model, key, roundings=roundings)


def _exposed(part: Part, model: Model) -> list[str]:
    """Its rims, but for those that are sunk into the parts before it."""
    if part.operation == "subtract" or not part.rims:
        return list(part.rims)
    hosts = [each for each in model.parts[: model.parts.index(part)] if each.operation != "subtract"]
    middles = np.array([resample(rim.points, 5)[1:-1] for rim in part.rims.values()])
    inside = np.array([host.solid(None).winding_number(middles.reshape(-1, 3)) for host in hosts], dtype=bool)
    sunk = inside.reshape(len(hosts), len(middles), 3).max(axis=0, initial=False).min(axis=1)
    return [name for name, hidden in zip(part.rims, sunk.tolist(), strict=True) if not hidden]


def stretched(model: Model, axis: int, side: float) -> Model:
    """With the width (0), depth (1) or height (2) alone changed. Features keep their sizes, so a hole stays round."""
    factor, result = checked_side(side) / float(model.size[axis]), model
    for _ in range(4):  # a feature that stands out does not stretch, so it may take a few tries
        matrix = space.scaling(1 + (factor - 1) * np.eye(3)[axis])
        own = [part.key for part in model.parts if _stretches(part)]
        # The eye backs away from a solid that grows, or it would end up inside.
        x, y, z = space.apply(matrix, np.array(model.camera.target)).tolist()
        growth = max(float(norms(space.apply(matrix, model.size)) / norms(model.size)), 1.0)
        start = replace(
            model, camera=replace(model.camera, target=(x, y, z), convergence=model.camera.convergence / growth)
        )
        result = with_parts(
            start, [part.mapped(matrix) if part.key in own else part for part in model.parts], placed=own
        )
        if abs(result.size[axis] - side) < 1e-9 * side:
            break
        rate = (result.size[axis] - model.size[axis]) / (factor - 1) if factor != 1 else model.size[axis]
        factor = max(factor + (side - float(result.size[axis])) / max(float(rate), 1e-3 * side), 1e-3)
    return result


def _stretches(part: Part) -> bool:
    """Tell whether a part stretches with the model, as a drawn hollow does, rather than go along with its seat."""
    return part.operation == "add" or part.seat is None or part.from_sketch


def seat_of(part: Part, others: Sequence[Part]) -> Seat | None:
    """The point of the others' faces that is nearest to a part's middle."""
    return nearest_seat(part.form.bounds.mean(axis=0), [other for other in others if other.operation != "subtract"])


def next_seat(part: Part, others: Sequence[Part]) -> Seat | None:
    """Return the seat of a part that has been moved or copied. It changes its host only for one that it touches."""
    if part.operation == "subtract" or part.form.is_feature:
        return seat_of(part, others)
    own = [other for other in others if part.seat and other.key == part.seat.part]
    return seat_of(part, touched(part, own) or touched(part, others) or own)


def nearest_seat(point: FloatArray, hosts: Sequence[Part]) -> Seat | None:
    """Return the point of some parts' faces that is nearest to a point in space, or None without any part."""
    seats = []
    for host in hosts:
        for face in host.form.faces:
            u, v = 0.5, 0.5
            for reach in _SEARCH_REACHES:
                us, vs = (np.clip(middle + reach * _GRID, 0.0, 1.0) for middle in (u, v))
                gaps = norms(face.at(us[:, None], vs) - point)
                row, column = np.unravel_index(gaps.argmin(), gaps.shape)
                u, v = float(us[row]), float(vs[column])
            seats.append((float(gaps.min()), Seat(host.key, face.name, u, v)))
    return min(seats, key=lambda entry: entry[0])[1] if seats else None
