"""Taking parts along when the parts that they sit on, or join, are changed."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.editing.carrying import carried
from recon3d.editing.crowning import crowned
from recon3d.editing.joints import joints, may_touch, spanning, touched, touches
from recon3d.editing.linings import relined
from recon3d.editing.main_sizes import is_centred
from recon3d.editing.seats import nearest_seat, seat_frame, seat_of
from recon3d.solids import space
from recon3d.solids.part import Part, Seat
from recon3d.solids.prism import Prism
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville

_TOUCHING = 1.5  # of a tube's radius: an end that is this near to a part is on it


def settled_parts(old: Sequence[Part], new: Sequence[Part], placed: Collection[int]) -> tuple[Part, ...]:
    """Return a changed list of parts, after each that is not `placed` has followed the changes of those before it."""
    before = {part.key: part for part in old}
    settled: dict[int, Part] = {}
    for part in new:
        held = None if part.key in placed else _held_by_joints(part, before, settled)
        settled[part.key] = held or _on_its_seat(part, before, settled, is_placed=part.key in placed)
    return tuple(settled.values())


def _on_its_seat(part: Part, before: dict[int, Part], settled: dict[int, Part], *, is_placed: bool) -> Part:
    """Return a part that has followed its seat and, if it is a feature, has the crown of the face there."""
    seat, was = part.seat, before.get(part.key)
    if seat is None or seat.part not in before or seat.part not in settled:
        return part
    old_host, new_host = before[seat.part], settled[seat.part]
    if new_host.form is old_host.form:
        return part if was and part.form is was.form else crowned(part, new_host)
    if was is None or is_placed:
        return part
    part = following(part, seat, old_host, new_host)
    has_crown = isinstance(part.form, Prism) and part.form.crown is not None
    return crowned(part, new_host) if has_crown else part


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
    if len(near) == 1 and near[0].key == seat_key and (part.paired or not near[0].paired):
        return None  # there is nothing near it but its seat
    hosts = touched(was, near)
    if not hosts:
        return None
    spans_a_pair = hosts[0].paired and not part.paired and is_centred(part)
    if len(hosts) == 1 and not spans_a_pair:
        old, new = hosts[0], settled[hosts[0].key]
        if old.key == seat_key or not (seat := seat_of(part, hosts)):
            return None
        part = replace(part, seat=seat)
        return part if new.form is old.form else following(part, seat, old, new)
    return _spanning_hosts(part, was, hosts, settled)


def _spanning_hosts(part: Part, was: Part, hosts: list[Part], settled: dict[int, Part]) -> Part | None:
    """Stretch a part so that each of its joints goes along with its host, or return None if it would lose one."""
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
            steps.append((after - before) * (space.ONTO_MIRROR_PLANE if is_centred(part) else 1.0))
    if not steps:
        return None
    first, last = np.linalg.solve(tube.frame[:, :3], np.array([steps[0], steps[-1]]).T).T
    if np.allclose(first, last, rtol=0, atol=1e-9 * tube.size):
        return tube.mapped(space.shift(steps[0])) if steps[0].any() else tube
    held = replace(tube, spine=tube.spine + first + np.outer(greville(len(tube.spine)), last - first))
    return held if held.is_valid else None


def carried_along(part: Part, old: FloatArray, new: FloatArray) -> Part:
    """Move a part as its seat has moved, from one `seat_frame` to another."""
    # A feature tilts with its face. A part of its own stays upright.
    motion = space.shift(new[:, 3] - old[:, 3]) if part.operation == "add" else space.compose(new, space.inverse(old))
    return part if np.allclose(motion, np.eye(3, 4), rtol=0, atol=1e-12) else carried(part, motion)
