"""Carrying what the designer has made over to a new reading of the sketch."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.editing.carrying import REFLECTION, carried, rotation
from recon3d.editing.drawn_view import is_read
from recon3d.editing.following import carried_along
from recon3d.editing.main_sizes import main_part
from recon3d.editing.parts import standing_clear, with_parts
from recon3d.editing.retyping import has_lost_form, typed_again
from recon3d.editing.seam_rounding import with_seams_of
from recon3d.editing.seats import nearest_seat, seat_frame, seat_of
from recon3d.editing.successors import are_alike, matched_faces, matched_parts, matched_rims
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part, Seat
from recon3d.solids.rounding import Rounding

_FURTHEST_SEAT = 0.25  # of its new host's size: a part that would have to go further has lost what it sat on
_LOST = "has no place on the new solid, and was left out"


def carried_over(old: Model, new: Model) -> Model:
    """Return the new reading with all that was done to the old one's parts, and every part that was added by hand.

    What has no place on the new parts is left out, and named in the model's warnings.
    """
    own = [part for part in old.parts if not part.from_sketch]
    if not is_read(old):  # the two have nothing to do with each other yet, so they stand side by side
        step = space.shift(standing_clear(old.bounds, new))
        old = replace(old, parts=tuple(part.mapped(step) for part in old.parts))
    elif own or any(map(_has_measured_work, old.parts)):
        # That work is in millimetres, so the sketch must keep its scale.
        new = new.resized(width=float(new.size[0]) * new.camera.scale / old.camera.scale)
    same_front = old.front == new.front
    if is_read(old) and not same_front:
        old = _facing_as(old, new)
    matches = matched_parts(old, new)
    new = typed_again(old, new, matches)
    matches = {key: new.part(part.key) for key, part in matches.items()}
    read = {part.key: part for part in new.parts}
    for key, part in matches.items():
        read[part.key] = _with_changes(part, old.part(key), reshape=same_front)
    taken = {old.part(key).name for key in matches} | {part.name for part in own}
    for key in sorted(read.keys() - {part.key for part in matches.values()}):
        if read[key].name in taken:  # the name has gone with an old part
            names = (f"Part {number}" for number in count(1))
            used = taken | {part.name for part in read.values()}
            read[key] = replace(read[key], name=next(name for name in names if name not in used))
    try:
        return _completed(old, new, read, matches)
    except InkformError:  # a radius may be too large for a new part, or all the new parts may be hidden
        plain = {part.key: replace(read[part.key], roundings=part.roundings, hidden=False) for part in new.parts}
        return _completed(old, new, plain, matches)


def lasting_keys(old: Model, new: Model) -> dict[int, int]:
    """Return the key after `carried_over` of each old part whose faces stay as they are, so that ink can stay on it."""
    if is_read(old) and old.front != new.front:  # a face's name then stands for another face of the drawing
        return {}
    matches = matched_parts(old, new)
    return {key: part.key for key, part in matches.items() if are_alike(old.part(key), part)} | _own_keys(old, new)


def lost_work(model: Model) -> list[str]:
    """Return those of a model's warnings that name something which `carried_over` had to leave out."""
    return [warning for warning in model.warnings if warning.endswith(_LOST)]


def _facing_as(old: Model, new: Model) -> Model:
    """Turn a model and its camera into the axes of a reading with the other front, so that it looks as it did.

    A pair that was added by hand would land on the new mirror plane after a quarter turn, so it becomes two parts.
    """
    angle = round((new.camera.turn - old.camera.turn) / (np.pi / 2)) * np.pi / 2
    before, after = (main_part(model).form.anchor * [1, 1, 0] for model in (old, new))
    turn = space.compose(space.shift(after - before), rotation(space.Z, angle, before))
    keys, parts = count(max(part.key for part in old.parts) + 1), []
    for part in old.parts:
        split = part.paired and not part.from_sketch and abs(np.sin(angle)) > 0.5
        parts.append(replace(carried(part, turn), paired=part.paired and not split))
        if split:
            twin = replace(carried(part, space.compose(turn, REFLECTION)), paired=False, figure=None)
            parts.append(replace(twin, key=next(keys), name=f"{part.name} mirrored", seat=seat_of(twin, parts[:-1])))
    x, y, z = space.apply(turn, np.array(old.camera.target)).tolist()
    return replace(old, parts=tuple(parts), camera=replace(old.camera, target=(x, y, z), turn=old.camera.turn + angle))


def _own_keys(old: Model, new: Model) -> dict[int, int]:
    """A part that was added by hand keeps its key, unless the new reading has so many parts that it needs that one."""
    own, taken = [part.key for part in old.parts if not part.from_sketch], {part.key for part in new.parts}
    free = count(max([*own, *taken]) + 1)
    return {key: next(free) if key in taken else key for key in own}


def _own_roundings(part: Part) -> dict[str, Rounding]:
    return {name: each for name, each in part.roundings.items() if not each.from_sketch}


def _has_measured_work(part: Part) -> bool:
    """Tell whether the designer has done anything to a part that has a size of its own."""
    reshaped = part.sketched or part.typed or part.switched
    return bool(reshaped or part.drafts or part.seams or part.hollow or _own_roundings(part))


def _with_changes(part: Part, was: Part, *, reshape: bool) -> Part:
    """Return a newly read part with what the designer did to the part that it replaces."""
    faces = matched_faces(was, part) if was.drafts or was.hollow else {}
    rims = matched_rims(was, part) if _own_roundings(was) else {}
    part = replace(
        part,
        name=was.name,
        colour=was.colour,
        material=was.material,
        hidden=was.hidden,
        strokes=was.strokes,
        drafts={faces[name]: draft for name, draft in was.drafts.items() if name in faces},
        roundings=part.roundings | {rims[name]: each for name, each in _own_roundings(was).items() if name in rims},
    )
    if was.hollow and set(was.hollow.openings) <= faces.keys():
        part = replace(part, hollow=replace(was.hollow, openings=tuple(faces[name] for name in was.hollow.openings)))
    read, before, after = part.form, was.sketched, was.form
    if reshape and isinstance(read, Hexahedron) and isinstance(before, Hexahedron) and isinstance(after, Hexahedron):
        form = _reshaped(read, before, after)
        return replace(part, form=form, sketched=read) if form.is_valid else part
    return part


def _completed(old: Model, new: Model, read: Mapping[int, Part], matches: Mapping[int, Part]) -> Model:
    """Return the model of the newly read parts and of the old model's own ones, each on its new seat."""
    successors = {key: read[part.key] for key, part in matches.items()}
    parts = list(read.values())
    for key, new_key in _own_keys(old, new).items():
        successors[key] = replace(_reseated(old.part(key), old, successors, parts), key=new_key)
        parts.append(successors[key])
    parts = with_seams_of(parts, old, {key: part.key for key, part in successors.items()})
    model = replace(new, warnings=(*new.warnings, *_losses(old, successors)))
    return with_parts(model, parts, placed=[part.key for part in parts])


def _losses(old: Model, successors: Mapping[int, Part]) -> list[str]:
    """Return a warning for each kind of work on each old part that its successor lacks, sorted by kind."""
    shaping, forms, looks, hollows = [], [], [], []
    for was in old.parts:
        part = successors.get(was.key)
        if was.from_sketch and _has_lost_work(was, part):
            shaping.append(f"what was rounded, drafted or reshaped on “{was.name}”")
        if was.from_sketch and has_lost_form(was, part):
            forms.append(f"the form or the size that you gave “{was.name}”")
        if (was.colour or was.material) and part is None:
            looks.append(f"the colour or the material that you gave “{was.name}”")
        if was.hollow and not (part and part.hollow):
            hollows.append(f"the hollow of “{was.name}”")
    return [f"{what} {_LOST}" for what in (*shaping, *forms, *looks, *hollows)]


def _has_lost_work(was: Part, part: Part | None) -> bool:
    def amounts(each: Part | None) -> tuple[int, int, int]:
        return (len(each.drafts), len(_own_roundings(each)), each.sketched is not None) if each else (0, 0, 0)

    return amounts(part) != amounts(was)


def _reseated(part: Part, old: Model, successors: Mapping[int, Part], others: Sequence[Part]) -> Part:
    """Move a part along with the face that it sat on or, if that face is gone, onto the nearest that there is."""
    if part.seat is None:
        return part
    was, host = old.part(part.seat.part), successors.get(part.seat.part)
    before, seat = seat_frame(was, part.seat), None
    if host and are_alike(was, host):
        seat = replace(part.seat, part=host.key)
    elif host:
        seat = _seat_near(before[:, 3] + host.form.bounds.mean(axis=0) - was.form.bounds.mean(axis=0), [host])
    seat = seat or _seat_near(before[:, 3], [each for each in others if each.operation != "subtract"])
    if seat is None:
        return replace(part, seat=None)
    after = seat_frame(next(each for each in others if each.key == seat.part), seat)
    return replace(carried_along(part, before, after), seat=seat)


def _seat_near(point: FloatArray, hosts: Sequence[Part]) -> Seat | None:
    seat = nearest_seat(point, hosts)
    if seat is None:
        return None
    host = next(each for each in hosts if each.key == seat.part)
    return seat if norms(seat_frame(host, seat)[:, 3] - point) < _FURTHEST_SEAT * host.form.size else None


def _reshaped(box: Hexahedron, before: Hexahedron, after: Hexahedron) -> Hexahedron:
    """Apply to a box the change that turned one shape into another."""
    edges = (
        replace(edge, control=edge.control + (after.edge(edge.name).control - before.edge(edge.name).control))
        for edge in box.edges
    )
    swells = {
        name: box.swells.get(name, 0.0) + swell - before.swells.get(name, 0.0) for name, swell in after.swells.items()
    }
    return Hexahedron(tuple(edges), box.swells | swells)
