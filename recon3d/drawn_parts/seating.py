"""How far away a drawn part is. It slides along the line of sight to where it touches the solid and its ink shows.

A part that meets the solid on the paper meets it in space. Only one that is clear of it stands on the floor.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.blanks.blank import Blank
from recon3d.blanks.swept import Swept
from recon3d.drawn_parts.stage import Stage
from recon3d.fit.contact import LENGTHS, tips
from recon3d.scoring.cage import inside
from recon3d.scoring.depth import NO_FACE, front_faces, picture_of
from recon3d.scoring.score import Scene
from recon3d.selection.depth_placement import twin_offsets
from recon3d.solids import space

# The charges are in the unit of the score.
_LEFT_OUT = 0.7  # so much more is charged for ink outside the parts, since all of it was drawn for them
_GROWTH = 0.9  # for each length by which an end goes on out of sight
_STICKING_OUT = 0.25  # for an end that is wholly outside the solid, and in proportion for one that is partly so
_LEANING = 0.12  # for touching the solid with no end buried in it
_ENCLOSING = 0.06  # for touching it by taking in some of it, as a foot takes in the end of a stem
_STANDING_CLEAR = 0.15  # for standing on the floor instead, if it is clear of the solid on the paper
_STANDING = 0.45  # for doing so although it meets the solid on the paper, and for a loose end of a handle
_FLOATING = 0.7  # for touching nothing
_SUNK = ((0.55, 0.9), (0.0, 1.5))  # by the share of a part that is within the solid, since it was drawn to be seen
_OFF_PLANE = 0.2  # for a single part beside the mirror plane
_AS_WELL = 0.01  # a place that is charged so little more is as good
_STEP, _MOST_STEPS, _TRIED = 0.02, 90, 14  # of the search along x
_AROUND = 0.025 * np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)])  # a pen that stops so short meant to touch
_PROBES = 80  # vertices by which it is told whether a part touches the solid
_FROM_ABOVE = 0.1  # the sine of the angle from which the floor is seen well enough to stand something on it
_FURTHEST = 3  # of the model's size: a part does not stand further aside than this


class Placed(NamedTuple):
    """A blank in its place, with its ends buried."""

    blank: Blank
    charge: float
    """For the way in which it touches the solid, or fails to."""


class _End(NamedTuple):
    """How one end of a blank is best buried, for each of n places of the blank."""

    charges: FloatArray
    changes: FloatArray
    """(n, numbers) of the blank's values."""
    meets_solid: bool
    """Whether it is on the solid on the paper."""


def merit(scene: Scene) -> float:
    """Score the further parts of a scene by their ink and their prices. The solid holds them together."""
    left_out = _LEFT_OUT * float(scene.outside.sum())
    return scene.ink_score - left_out - sum(scene.price(index) for index in range(len(scene.blanks)))


def placed(stage: Stage, scene: Scene, blank: Blank, *, paired: bool = False) -> Placed:
    """Find the best place for a further blank that was shaped on the mirror plane.

    A side view shows no depth, so one that is to be `paired` goes as far out there as it can be seated.
    """

    def value(each: Placed) -> float:
        return merit(scene.with_blanks(*scene.blanks, each.blank)) - each.charge

    # It is tried at even steps of x, from behind the solid to well in front of it, but not right up to the eye.
    half_width, solid_xs = float(blank.bounds[1, 0]), scene.cage.vertices[:, 0]
    low, high = solid_xs.min() - half_width, min(solid_xs.max() + 3 * half_width, 0.8 * scene.view.eye[0])
    step = max((high - low) / _MOST_STEPS, _STEP)
    touching = [
        each
        for each in _seated(stage, scene, blank, np.arange(low, high, step))
        if each.charge < _FLOATING + _OFF_PLANE
    ]
    touching.sort(key=lambda each: each.blank.values[0])
    if paired and touching and scene.sheet.flat and stage.is_on_mirror_plane:
        least = min(each.charge for each in touching)
        return [each for each in touching if each.charge < least + _AS_WELL][-1]
    # The cheapest are tried, and an even spread of the others, since ink that a cheap place hides may tell against it.
    stride = len(touching) // _TRIED + 1
    tried = [*sorted(touching, key=lambda each: each.charge)[: _TRIED // 2], *touching[::stride]]
    found = [*_seated(stage, scene, blank, np.zeros(1)), *_on_floor(stage, scene, blank)]
    if tried:  # the best of them is refined between its neighbours
        near = max(tried, key=value).blank.values[0]
        spread = step * stride * np.linspace(-1.0, 1.0, 9)
        found += _seated(stage, scene, blank, near + spread)
    if stage.is_on_mirror_plane:
        offsets = np.arange(-max(-low, high), max(-low, high), _STEP / 3)
        offsets = np.array(list(twin_offsets(stage.clues(scene), blank, offsets)))
        pairs = _seated(stage, scene, blank, offsets)
        found += [Placed(replace(each.blank, paired=True), each.charge - _OFF_PLANE) for each in pairs]
    if paired and stage.is_on_mirror_plane:  # the twin that was asked for may explain some of the ink
        found = [_as_pair(each) for each in found]
    return max(found, key=value)


def buried_again(stage: Stage, before: Blank, after: Blank) -> Blank:
    """Put back into the solid each end of a tube that a fit has drawn out, as it does where no seam was drawn."""
    if not isinstance(after, Swept):
        return after
    values = after.values
    for (_, was), (growth, points) in zip(tips(before), tips(after), strict=True):
        buried = stage.within_solid(points).mean(axis=1)
        if stage.within_solid(was[:1]).mean() > 0.5:
            values = values + LENGTHS[buried.argmax()] * growth
    return grown if (grown := after.with_values(values)).sound else before


def _as_pair(place: Placed) -> Placed:
    blank = place.blank
    if blank.paired or not blank.is_aside:
        return place
    return Placed(replace(blank, paired=True), place.charge - _OFF_PLANE)


def _seated(stage: Stage, scene: Scene, blank: Blank, offsets: FloatArray) -> list[Placed]:
    """Slide a blank to each of some places along x, and let its ends go on into the solid there."""
    eye = scene.view.eye
    factors = (1 - offsets / eye[0])[:, None, None]  # by which its distance from the eye grows

    def within(points: FloatArray) -> FloatArray:
        """(offsets, ...) the share of each group of points (..., n, 3) that is within the solid or an earlier part."""
        slid = (eye + (points.reshape(-1, 3) - eye) * factors).reshape(len(offsets), *points.shape)
        flags = stage.within_solid(slid)
        for earlier in scene.blanks:
            near = ((slid > earlier.bounds[0]) & (slid < earlier.bounds[1])).all(axis=-1)
            flags[near] |= inside(earlier.cage, slid[near])
        return np.asarray(flags.mean(axis=-1))

    vertices = blank.own_cage.vertices
    sunk = within(vertices[:: len(vertices) // _PROBES + 1])
    changes, charges = np.zeros((len(offsets), len(blank.values))), np.where(sunk > 0, _LEANING, _FLOATING)
    charges = np.where(_takes_in(blank, scene, factors), np.minimum(charges, _ENCLOSING), charges)
    ends = []
    for growth, points in tips(blank):
        buried = within(points)
        costs = np.where(buried > 0, _GROWTH * LENGTHS + _STICKING_OUT * (1 - buried), _FLOATING)
        ends.append(_End(costs.min(axis=1), LENGTHS[costs.argmin(axis=1), None] * growth, _meets(scene, points[0])))
    if isinstance(blank, Swept) and all(end.meets_solid for end in ends):  # a handle, which is held at both ends
        charges = np.minimum(sum(np.minimum(end.charges, _STANDING) for end in ends), charges + _STANDING)
        for end in ends:
            changes += np.where(end.charges[:, None] < _STANDING, end.changes, 0.0)
    else:  # the cheapest end alone holds it
        for end in ends:
            changes = np.where((end.charges < charges)[:, None], end.changes, changes)
            charges = np.minimum(end.charges, charges)
    charges = charges + np.interp(sunk, *_SUNK) + _OFF_PLANE * (offsets != 0)
    found = []
    for offset, change, charge in zip(offsets.tolist(), changes, charges.tolist(), strict=True):
        grown = blank.with_values(blank.values + change)
        found.append(Placed(_alone_at(grown if grown.sound else blank, eye, offset), charge))
    return found


def _takes_in(blank: Blank, scene: Scene, factors: FloatArray) -> BoolArray:
    """Tell, for each factor (n, 1, 1) by which a blank slides from the eye, whether some of the solid is within it."""
    eye, corners = scene.view.eye, scene.cage.vertices
    corners = corners[front_faces(picture_of(blank.cage, scene.view), scene.view.project(corners)[:, :2]) != NO_FACE]
    unslid = eye + (corners[:: len(corners) // _PROBES + 1] - eye) / factors
    flags = ((unslid > blank.bounds[0]) & (unslid < blank.bounds[1])).all(axis=-1)
    flags[flags] = inside(blank.cage, unslid[flags])
    return np.asarray(flags.any(axis=1))


def _alone_at(blank: Blank, eye: FloatArray, offset: float) -> Blank:
    return replace(blank.slid(eye, offset), paired=False)


def meets(scene: Scene, places: FloatArray) -> bool:
    """Tell whether any of some places (n, 2) on the sheet is on the solid or an earlier part, or just beside it."""
    return bool((front_faces(scene.picture, places[:, None] + _AROUND) != NO_FACE).any())


def _meets(scene: Scene, points: FloatArray) -> bool:
    return meets(scene, scene.view.project(points)[:, :2])


def _on_floor(stage: Stage, scene: Scene, blank: Blank) -> Iterator[Placed]:
    """Yield the blank slid until its lowest point is on the floor, if the floor is seen from above."""
    eye = scene.view.eye
    eye_level = float(space.apply(stage.to_model, eye)[2])
    lowest = float(space.apply(stage.to_model, blank.own_cage.vertices)[:, 2].min())
    slope = float(stage.to_model[2, :3] @ eye / np.linalg.norm(eye) / stage.length)
    if slope > _FROM_ABOVE and eye_level > max(lowest, 0.0):
        offset = float(eye[0] * (1 - eye_level / (eye_level - lowest)))
        if abs(offset) * stage.length < _FURTHEST * stage.model.size.max():
            charge = _STANDING if _meets(scene, blank.own_cage.vertices) else _STANDING_CLEAR
            yield Placed(_alone_at(blank, eye, offset), charge)
