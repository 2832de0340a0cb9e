"""Moving, turning, scaling and repeating a part, together with what sits on it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, unit
from recon3d.editing.carrying import REFLECTION, carried, keeps_pairs, rotation
from recon3d.editing.dimensions import check_unlinked
from recon3d.editing.joints import touched, touches
from recon3d.editing.main_sizes import is_centred
from recon3d.editing.parts import with_parts
from recon3d.editing.seats import next_seat, seat_frame
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model, checked_side
from recon3d.solids.part import Part
from recon3d.solids.revolution import Revolution

MOST_REPEATS = 48
"""Of a part in a row or a ring, itself included."""
_MOST_PARTS = 200  # every edit repeats the booleans of all the parts after its own
_GAP = 0.15  # of a part's size, between it and a copy beside it
_SAME_PLACE = 1e-3  # of a part's size
_ON_AXIS = 0.05  # of a part's size: a ring of copies this near to its axis would be one lump
_DIRECTIONS = 40  # in which two placings of a part are compared


class Source(NamedTuple):
    """The part that a new one is a copy of."""

    key: int
    twin: bool | None = None
    """Which one of a pair, if the copy is only one of them."""


@dataclass(frozen=True, eq=False)
class Arranged:
    """A changed model, and what its ink needs to know in order to follow."""

    model: Model
    motions: dict[int, FloatArray] = field(default_factory=dict)
    """By key, the map (3, 4) of each part that has moved."""
    sources: dict[int, Source] = field(default_factory=dict)
    """By the key of each new part."""


def family(model: Model, key: int, *, attached: bool = True) -> list[Part]:
    """Return a part, its features and cuts and, if `attached`, the parts of their own that sit on any of those."""
    members = {key: model.part(key)}
    for index, part in enumerate(model.parts):
        if part.seat and part.seat.part in members:
            others = [other for other in model.parts[:index] if other.key not in members]
            if part.operation != "add" or (attached and not _stands_elsewhere(part, members[part.seat.part], others)):
                members[part.key] = part
    return list(members.values())


def _stands_elsewhere(part: Part, host: Part, others: Sequence[Part]) -> bool:
    """Tell whether a part is clear of the one that it has its seat on, and is held by some other."""
    return bool(touched(part, others)) and not touches(part, host)


def host_of(model: Model, part: Part) -> Part | None:
    """Return the part that a part sits on, if any."""
    return model.part(part.seat.part) if part.seat else None


def foothold(model: Model, part: Part) -> FloatArray:
    """Return the point (3,) that stays when a part is scaled: where it sits on another, or else under its middle."""
    host, point = host_of(model, part), part.form.anchor.copy()
    if host and part.seat and part.operation != "subtract" and not part.form.is_feature:
        point = np.clip(seat_frame(host, part.seat)[:, 3], *part.form.bounds)
    elif host is None:
        point[2] = part.form.bounds[0, 2]
    return point * space.ONTO_MIRROR_PLANE if is_centred(part) else point


def transformed(model: Model, key: int, matrix: FloatArray, *, attached: bool = True) -> Arranged:
    """Apply a similarity (3, 4) to a part's `family`. Raises `InkformError` if that leaves no solid."""
    root, members = model.part(key), family(model, key, attached=attached)
    if not np.allclose(matrix[:, :3], np.eye(3)):
        check_unlinked(root)
        checked_side(root.form.size * float(norms(matrix[:, 0])))
    keys, names = count(max(part.key for part in model.parts) + 1), {part.name for part in model.parts}
    changed: dict[int, list[Part]] = {}
    sources: dict[int, Source] = {}
    twins: dict[int, int] = {}
    for part in members:
        moved = _noted(carried(part, matrix), part)
        changed[part.key] = [moved]
        if part.paired and not root.paired and not keeps_pairs(matrix):  # both of a pair stay on what they sit on
            twin = _copy(part, space.compose(matrix, REFLECTION), next(keys), names, twins)
            changed[part.key] = [replace(each, paired=False) for each in (moved, twin)]
            sources[twin.key] = Source(part.key, twin=True)

    # The moved part, and any that it has left behind, look for a new seat among the parts before them.
    parts: list[Part] = []
    for part in model.parts:
        left_behind = part.seat is not None and part.seat.part in changed and part.key not in changed
        for each in changed.get(part.key, [part]):
            hosts = [other for other in parts if not (left_behind and other.key in changed)]
            parts.append(replace(each, seat=next_seat(each, hosts)) if left_behind or each.key == key else each)
    result = with_parts(model, parts, placed=[part.key for part in parts])
    return Arranged(result, dict.fromkeys(changed, matrix), sources)


def repeated(model: Model, key: int, matrices: Sequence[FloatArray], *, attached: bool = True) -> Arranged:
    """Add a copy of a part's `family` for each of some similarities (3, 4)."""
    root, members = model.part(key), family(model, key, attached=attached)
    keys, names = count(max(part.key for part in model.parts) + 1), {part.name for part in model.parts}
    parts, sources = list(model.parts), dict[int, Source]()
    originals = {part.key for part in members}
    others = [part for part in model.parts if part.key not in originals]  # a copy does not follow its original
    for matrix in matrices:
        if _stays(root, matrix):
            raise InkformError(f"a copy of “{root.name}” would be in the very same place", "move the part first")
        # The key of each part's copy, for what sits on the part itself and for what sits on its twin.
        hosts: dict[int, int] = {}
        twin_hosts: dict[int, int] = {}
        for part in members:
            # A pair stays one where its copy is symmetric too. Otherwise each of the two is copied for itself.
            split = part.paired and not root.paired and not keeps_pairs(matrix)
            for twin in (False, True) if split else (False,):
                motion = space.compose(matrix, REFLECTION) if twin else matrix
                copy = _copy(part, motion, next(keys), names, twin_hosts if twin else hosts)
                twin_hosts.setdefault(part.key, copy.key)
                copy = replace(copy, paired=part.paired and not split)
                parts.append(replace(copy, seat=next_seat(copy, others)) if part is root else copy)
                sources[copy.key] = Source(part.key, twin if split else None)
        if len(parts) > _MOST_PARTS:
            raise InkformError(f"that would make more than {_MOST_PARTS} parts", "make fewer copies")
    return Arranged(with_parts(model, parts, placed=sources), sources=sources)


def beside(model: Model, key: int, *, attached: bool = True) -> FloatArray:
    """Return the step (3,) from a part to a place for its copy: clear of it, along the face that it sits on."""
    part, host = model.part(key), host_of(model, model.part(key))
    boxes = np.concatenate([each.form.bounds for each in family(model, key, attached=attached)])
    spans, axis, sign = np.ptp(boxes, axis=0), 0, 1.0
    if host and part.seat:
        across = np.abs(seat_frame(host, part.seat)[:, 2])
        room = np.ptp(host.form.bounds, axis=0) / spans
        axis = int(np.argmax(np.where(across < across.max(), room, 0.0)))
        sign = 1.0 if part.form.anchor[axis] <= host.form.anchor[axis] + _SAME_PLACE * host.form.size else -1.0
    return np.asarray(sign * (1 + _GAP) * spans[axis] * np.eye(3)[axis])


def row(step: FloatArray, total: int) -> list[FloatArray]:
    """Return the maps to the copies in a row of so many parts, each a step (3,) from the last."""
    return [space.shift(index * step) for index in range(1, _checked_total(total))]


def ring_axis(model: Model, key: int) -> tuple[FloatArray, FloatArray]:
    """Return a point and the direction of the line that a part is repeated round.

    That is the axis of a round part that it sits on; for a feature, the normal in the middle of its face; and
    otherwise the upright through the middle of what it sits on.
    """
    part = model.part(key)
    host = host_of(model, part) or part
    if isinstance(host.form, Revolution):
        origin, axis = host.form.frame[:, 3], unit(host.form.frame[:, 2])
        return origin + ((part.form.anchor - origin) @ axis) * axis, axis
    if part.seat and part.form.is_feature:
        frame = space.frame_on(host.face(part.seat.face))
        return frame[:, 3], frame[:, 2]
    return np.append(host.form.anchor[:2], part.form.anchor[2]), space.Z


def ring(model: Model, key: int, total: int) -> list[FloatArray]:
    """Return the maps to the copies in a ring of so many parts, evenly round the `ring_axis`."""
    (centre, axis), part = ring_axis(model, key), model.part(key)
    central = norms(np.cross(part.form.anchor - centre, axis)) < _ON_AXIS * part.form.size
    if central and (isinstance(part.form, Revolution) or part.seat is None):  # a bar across the axis makes a star
        raise InkformError(f"“{part.name}” is in the middle of the ring", "choose a part that is off to one side")
    return [rotation(axis, 2 * np.pi * index / total, centre) for index in range(1, _checked_total(total))]


def front_to_back(model: Model, key: int) -> FloatArray:
    """Return the reflection between the front and the back of what a part sits on, or in the part's own back."""
    part = model.part(key)
    host = host_of(model, part)
    return space.stretch(1, -1.0, host.form.anchor if host else part.form.bounds[1])


def _checked_total(total: int) -> int:
    if not 2 <= total <= MOST_REPEATS:
        raise InkformError(f"a part cannot be repeated {total} times", f"give a count from 2 to {MOST_REPEATS}")
    return total


def _stays(part: Part, matrix: FloatArray) -> bool:
    """Tell whether a part reaches as far in many directions after a map as before it."""
    points, directions = part.sharp.vertices, unit(np.random.default_rng(0).normal(size=(_DIRECTIONS, 3))).T
    before, after = ((each @ directions).max(axis=0) for each in (points, space.apply(matrix, points)))
    return bool(np.abs(after - before).max() < _SAME_PLACE * part.form.size)


def _noted(moved: Part, was: Part) -> Part:
    """Record that a part of the sketch is no longer where that has it. A box keeps the change in a new reading."""
    if not was.from_sketch:
        return moved
    if isinstance(was.form, Hexahedron):
        return replace(moved, sketched=was.sketched or was.form)
    return replace(moved, dragged=True)


def _copy(part: Part, matrix: FloatArray, key: int, names: set[str], hosts: dict[int, int]) -> Part:
    """Return a copy that owes nothing to the sketch or the draft. It is entered in `names`, and by key in `hosts`."""
    stem = re.sub(r" \d+$", "", part.name)
    name = next(name for number in count(2) if (name := f"{stem} {number}") not in names)
    seat = part.seat and replace(part.seat, part=hosts.get(part.seat.part, part.seat.part))
    names.add(name)
    hosts[part.key] = key
    moved = carried(part, matrix)
    roundings = {rim: replace(each, from_sketch=False) for rim, each in moved.roundings.items()}
    unread = replace(moved, from_sketch=False, sketched=None, observations=(), typed=(), dragged=False, figure=None)
    return replace(unread, key=key, name=name, seat=seat, roundings=roundings, strokes=())
