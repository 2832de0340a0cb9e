"""The points by which a part is dragged into another shape, placed where they can be reached from a view."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, norms, perpendicular, unit
from core2d.shapes.curve import Shape
from recon3d.camera.camera import Camera
from recon3d.editing.carrying import rotation
from recon3d.editing.dimensions import check_unlinked, with_form
from recon3d.editing.main_sizes import is_centred
from recon3d.editing.own_axes import changed_in_own_axes, own_frame
from recon3d.editing.shape_bending import bent_shape
from recon3d.solids import chains, space
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville, uniform_spline

_PROBE = 1e-3  # of a form's size: the step with which a handle's freedom is tried
_END_ON = 0.2  # a way of moving that shows shorter than this share of its length is left alone
_LONG = 0.15  # of a chain's size: a shorter shape has no handle in its middle
_TWINS = 0.01  # of a form's size: handles that mirror each other this closely move together
_PULL = 0.5  # of a spine's length: how far to either side a dragged handle takes it along
_MIDDLE = np.array([0.49, 0.5, 0.51])  # parameters of a shape's middle, and to either side for its direction


@dataclass(frozen=True, eq=False)
class Handle:
    """A point (3,) of a form, and what a step (3,) of it makes of the form. That may raise `InkformError`."""

    point: FloatArray
    dragged: Callable[[FloatArray], Form]
    freedom: FloatArray | None = None
    """(3, 3) the motion for a step along each axis, if that is known without trying."""


def handles_of(part: Part, camera: Camera) -> dict[str, Handle]:
    """Return a part's handles by name. A figure of the draft leaves only an extrusion's depth."""
    form = part.form
    if isinstance(form, Hexahedron):
        handles = {name: Handle(point, partial(_box_dragged, form, name)) for name, point in form.handles.items()}
    elif isinstance(form, Revolution):
        handles = _profile_handles(form, camera)
    else:
        handles = {name: Handle(point, partial(form.dragged, name)) for name, point in form.handles.items()}
    if isinstance(form, Sweep):
        for index in range(len(form.spine)):
            handles[f"spine_{index}"] = Handle(form.handles[f"spine_{index}"], partial(_spine_dragged, form, index))
    if isinstance(form, Prism):
        handles = _outline_handles(form, handles, centred=is_centred(part))
    return {name: handle for name, handle in handles.items() if not part.figure or name == "depth"}


def handle_drag(model: Model, key: int, name: str, camera: Camera) -> Callable[[FloatArray], Model]:
    """Return what a step (2,) on the paper makes of the model, when a part is held by one of its handles.

    A handle may be free to move only along a line or in a plane. Of the moves that it can make, it takes the
    shortest that brings it nearest to the pointer.
    """
    part = model.part(key)
    handles = handles_of(part, camera)
    if name not in handles:
        check_unlinked(part)
        raise InkformError(f"“{part.name}” has no handle called {name!r}", "choose one of its handles")
    handle, probe = handles[name], _PROBE * part.form.size
    moves = _tried_moves(handle, name, probe) if handle.freedom is None else probe * handle.freedom
    # (2, 3) how far the handle goes on the paper for a step of a millimetre along each axis.
    gains = (camera.project(handle.point + moves) - camera.project(handle.point)).T / probe
    longest = float(np.linalg.norm(gains, 2))
    if longest < _END_ON * camera.scale:
        raise InkformError("from here that handle does not show how it moves", "turn the solid a little")
    to_space = np.linalg.pinv(gains, rcond=_END_ON * camera.scale / longest)
    return lambda step: with_form(model, key, handle.dragged(to_space @ step), dragged=True)


def _tried_moves(handle: Handle, name: str, probe: float) -> FloatArray:
    """Return how (3, 3) a handle moves when it is dragged a little way along each axis. A refused drag is no move."""
    moves = np.zeros((3, 3))
    for axis, step in enumerate(probe * np.eye(3)):
        with suppress(InkformError):
            moves[axis] = handle.dragged(step).handles.get(name, handle.point) - handle.point
    return moves


def _box_dragged(box: Hexahedron, name: str, step: FloatArray) -> Hexahedron:
    return changed_in_own_axes(box, lambda own: own.dragged(name, step @ own_frame(box)[:, :3]))


def _spine_dragged(tube: Sweep, index: int, step: FloatArray) -> Sweep:
    """Move one handle of a spine, and its neighbours less and less, so that it stays fair. Other ends stay put."""
    count, path = len(tube.spine), tube.path
    along = greville(count, closed=tube.closed)
    places = np.interp(along, path.table, arc_lengths(path.at(path.table))) / path.length
    apart = places - places[index]
    if tube.closed:
        shares = ((apart + 0.5) % 1 - 0.5) / (_PULL / 2)  # either half of a loop bends as an open spine does
    else:
        room = np.where(apart < 0, places[index], 1 - places[index])
        shares = apart / np.clip(room, 1e-9, _PULL)
    # The pull falls off as a squared cosine, and is scaled so that the handle itself goes the whole step.
    weights = np.where(np.abs(shares) < 1 - 1e-9, np.cos(np.pi / 2 * shares) ** 2, 0.0)
    weights /= uniform_spline(weights[:, None], closed=tube.closed)(along[index])[0]
    local = space.local_step(tube.frame, step)
    if not tube.spine[:, 0].any():  # a flat spine stays flat
        local[0] = 0.0
    return replace(tube, spine=tube.spine + np.outer(weights, local)).checked()


def _profile_handles(form: Revolution, camera: Camera) -> dict[str, Handle]:
    """Return handles on the profile, which is first turned about the axis until it faces the eye."""
    x, y, _ = space.local_step(form.frame, camera.sight(form.frame[:, 3]))
    turns = (rotation(space.Z, np.arctan2(y, x) + quarter, np.zeros(3)) for quarter in (np.pi / 2, -np.pi / 2))
    frames = [space.compose(form.frame, turn) for turn in turns]
    # Of the two sides of the outline, the handles go on the right one or, for an axis that lies level, the upper.
    frame = max(frames, key=lambda each: float(camera.axes[0] @ each[:, 0] - 0.5 * camera.axes[1] @ each[:, 0]))
    outwards, _, along, origin = frame.T
    facing, plane = replace(form, frame=frame), np.column_stack([outwards, along, origin])

    def dragged(name: str, step: FloatArray) -> Revolution:
        return replace(form, profile=facing.dragged(name, step).profile)

    def with_profile(profile: tuple[Shape, ...]) -> Revolution:
        return replace(form, profile=profile).checked()

    handles = {}
    for name, point in facing.handles.items():
        on_axis = abs(space.local_step(frame, point - origin)[0]) < 1e-9 * form.size
        axes = unit(np.array([along] if on_axis else [outwards, along]))
        handles[name] = Handle(point, partial(dragged, name), axes.T @ axes)
    sides = [index for index, face in enumerate(form.faces) if face.name.startswith("side")]
    return handles | _bow_handles(form.profile, sides, plane, with_profile)


def _outline_handles(form: Prism, joints: dict[str, Handle], *, centred: bool) -> dict[str, Handle]:
    """Return a prism's handles with those that bow its sides. On the mirror plane, each takes its twin along."""

    def bows(prism: Prism) -> dict[str, Handle]:
        origin, *ends = prism.placed(np.array([(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)]), np.ones(3))
        plane = np.column_stack([*(ends - origin), origin])
        sides = range(len(prism.outline))
        return _bow_handles(prism.outline, sides, plane, lambda outline: replace(prism, outline=outline).checked())

    def both(name: str, twin: str, step: FloatArray) -> Form:
        if name == twin:
            return handles[name].dragged(step * space.ONTO_MIRROR_PLANE)
        once = handles[name].dragged(step)
        assert isinstance(once, Prism)
        if twin in joints:
            return once.dragged(twin, step * space.MIRROR)
        return bows(once).get(twin, handles[twin]).dragged(step * space.MIRROR)

    handles = joints | bows(form)
    if not centred:
        return handles
    paired = dict(handles)
    for name, handle in handles.items():
        gaps = {other: norms(each.point - handle.point * space.MIRROR) for other, each in handles.items()}
        twin = min(gaps, key=gaps.__getitem__)
        if name != "depth" and gaps[twin] < _TWINS * form.size and (name in joints) == (twin in joints):
            paired[name] = replace(handle, dragged=partial(both, name, twin))
    return paired


def _bow_handles(
    chain: Sequence[Shape], indices: Sequence[int], plane: FloatArray, rebuilt: Callable[[tuple[Shape, ...]], Form]
) -> dict[str, Handle]:
    """Return a handle in the middle of each long shape of a chain, which lies in a plane (3, 3) of x, y and origin."""

    def bowed(index: int, normal: FloatArray, step: FloatArray) -> Form:
        direction = plane[:, :2] @ normal
        rise = normal * (step @ direction) / (direction @ direction)
        shape = bent_shape(chain[index], lambda along: np.outer(4 * along * (1 - along), rise), 0.0)
        return rebuilt((*chain[:index], shape, *chain[index + 1 :]))

    handles, size = {}, chains.extent(chain)
    for index in (index for index in indices if norms(np.diff(chain[index].ends, axis=0))[0] > _LONG * size):
        before, middle, after = chain[index].at(_MIDDLE)
        normal = perpendicular(unit(after - before))
        direction = unit(plane[:, :2] @ normal)
        handles[f"bow_{index}"] = Handle(
            plane @ np.append(middle, 1.0), partial(bowed, index, normal), np.outer(direction, direction)
        )
    return handles
