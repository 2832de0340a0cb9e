"""Revolutions: ellipses whose centres line up along an axis, and contours that mirror each other about it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, resample, unit
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.proposals.axes import Axis, likely_axes
from recon3d.proposals.clues import Clues
from recon3d.proposals.side_search import best_side, ring_gains, side_gains

_HEIGHTS, _RADII = 46, 40
_STRAIGHTNESS = 0.7  # in steps of the radius
_SHORTEST_SPAN = 0.025  # on the sheet
_CORNER_CHARGES = (0.1, 0.3, 9.0)  # a side is sought with many corners, with few, and with none
_INKED_RING = 0.7  # the gain of a half ring that is mostly inked, for each length of its radius
_LEAST_RING, _MOST_RINGS = 0.08, 12
_SAME_RING = 0.02  # on the sheet
_STRAIGHT = Profile((True, True), closed=False)


def propose_revolutions(clues: Clues) -> Iterator[Turned]:
    """Find the likeliest axes, and about each the best side and the best plain cylinder."""
    return _revolutions(clues, [line for line in likely_axes(clues) if not line.lean])


def propose_leaning_revolutions(clues: Clues) -> Iterator[Turned]:
    """Do the same for axes that lean within the mirror plane."""
    return _revolutions(clues, [line for line in likely_axes(clues) if line.lean])


def _revolutions(clues: Clues, lines: list[Axis]) -> Iterator[Turned]:
    for line in lines:
        for blank in _about(clues, line):
            if blank.sound:
                yield from centred(blank, clues.view.eye)


def cylinder_in(bounds: FloatArray, axis: int, eye: FloatArray) -> Turned:
    """Make the cylinder that fills a block (2, 3) on the mirror plane. Its last end faces the eye."""
    half = np.ptp(bounds, axis=0) / 2
    knots = np.column_stack(
        [np.array([-1.0, 1.0]) * np.copysign(half[axis], eye[axis]), np.full(2, np.delete(half, axis).mean())]
    )
    return Turned.of(bounds.mean(axis=0), axis, replace(_STRAIGHT, twins=None if axis else (1, 0)), knots)


def _about(clues: Clues, line: Axis) -> Iterator[Turned]:
    view, (axis, lean_of_axis, origin) = clues.view, line
    sight = view.eye - origin
    way = 1.0 if sight @ line.direction > 0 else -1.0
    along = way * line.direction
    near = unit(sight - (sight @ along) * along)
    side = np.cross(along, near)
    frame = np.ascontiguousarray(
        (np.column_stack([[origin, along, near, side], [1, 0, 0, 0]]) @ view.matrix.T)[:, [0, 1, 3]]
    )
    # The ink is laid onto the plane through the axis that faces the eye, to see how far the search must reach.
    rays = clues.points @ view.inverse[:3, :2].T - view.eye
    laid = sight - rays * ((sight @ near) / np.minimum(rays @ near, -1e-3))[:, None]
    offsets = laid @ side
    widest = min(-offsets.min(), offsets.max(), 0.7) * 1.1 + 0.01
    levels = (laid @ along)[np.abs(offsets) < widest]
    if widest < 0.015 or len(levels) < 4 or np.ptp(levels) > 4:
        return
    rise, widening = max(np.ptp(levels) / _HEIGHTS, 0.012), max(widest / _RADII, 0.005)
    heights, radii = np.arange(levels.min() - rise, levels.max() + 2 * rise, rise), np.arange(0.006, widest, widening)
    rings = ring_gains(clues.gain, frame, heights, radii)
    sides = side_gains(clues.gain, frame, np.array([sight @ along, sight @ near]), heights, radii)
    lean = float(widening / rise * (sight @ along) / (sight @ near))
    shortest = int(np.clip(np.ceil(_SHORTEST_SPAN / rise / (unit(sight) @ near)), 1, 5))
    for corner_charge in _CORNER_CHARGES:
        total, path = best_side(rings, sides, radii, lean, shortest, corner_charge)
        if total <= 0 or len(path) < 2:
            break
        points = np.column_stack([way * heights[path[::-1, 0]], radii[path[::-1, 1]]])
        yield Turned.of(origin, axis, *_profile(points, path[::-1, 2], _STRAIGHTNESS * widening), lean_of_axis)
        if path[:, 2].sum() == 2:
            break

    if len(drawn := _drawn_rings(rings, heights, radii, float(unit(sight) @ along))) > 2:
        yield Turned.of(origin, axis, Profile((True,) * len(drawn), closed=False), drawn * [way, 1.0], lean_of_axis)

    # The best plain cylinder: each radius's best far ring so far, and then the best near ring to go with it.
    shaft = np.cumsum(sides[..., sides.shape[2] // 2], axis=0)
    starts = rings[..., rings.shape[2] // 2] - shaft
    totals = (shaft + rings[..., -1])[1:] + np.maximum.accumulate(starts, axis=0)[:-1]
    last, level = np.unravel_index(totals.argmax(), totals.shape)
    if totals[last, level] > 0:
        ends = way * heights[[starts[: last + 1, level].argmax(), last + 1]]
        yield Turned.of(origin, axis, _STRAIGHT, np.column_stack([ends, np.full(2, radii[level])]), lean_of_axis)


def _drawn_rings(rings: FloatArray, heights: FloatArray, radii: FloatArray, sine: float) -> FloatArray:
    """List the (height, radius) of the rings whose near halves are inked, in the order in which they show.

    Joined by straight spans, they make the side of a part whose steps and chamfers are all drawn. `sine` is that of
    the angle by which the eye is raised over the rings' planes.
    """
    halves = rings[..., rings.shape[2] // 2]
    cosine, found = np.sqrt(1 - sine**2), list[tuple[float, float, float]]()
    fronts = heights[:, None] * cosine - radii * sine
    inked = np.where(halves > _INKED_RING * radii * (1 + sine), halves, 0.0)
    while inked.max() > _LEAST_RING and len(found) < _MOST_RINGS:
        row, level = np.unravel_index(inked.argmax(), inked.shape)
        found.append((fronts[row, level], heights[row], radii[level]))
        inked[np.abs(fronts - fronts[row, level]) < _SAME_RING] = 0.0
    knots = np.reshape(sorted(found), (-1, 3))[:, 1:]
    knots[:, 0] = np.maximum.accumulate(knots[:, 0])
    # Rings within the last face are no creases of the side, though one may be the mouth of a hollow.
    while len(knots) > 1 and knots[-1, 0] - knots[-2, 0] < 0.3 * (knots[-2, 1] - knots[-1, 1]):
        knots = knots[:-1]
    return knots


def _profile(points: FloatArray, corners: IntArray, tolerance: float) -> tuple[Profile, FloatArray]:
    """Make each run of the searched side between two corners a straight span, or a curve with a few knots."""
    knots, flags = [points[:1]], [True]
    for start, end in pairwise(np.flatnonzero(corners).tolist()):
        if norms(points[end] - points[start]) > 0:
            run = points[start : end + 1]
            count = min(len(shapely.LineString(run).simplify(1.4 * tolerance).coords), 8)
            knots.append(resample(run, count + (count > 3))[1:])
            flags += [*[False] * (len(knots[-1]) - 1), True]
    return Profile(tuple(flags), closed=False), np.concatenate(knots)


def centred(blank: Turned, eye: FloatArray) -> Iterator[Turned]:
    """Slide it onto the mirror plane, once it is its own mirror image."""
    return (each.slid(eye, 0.0) for each in symmetric(blank))


def symmetric(blank: Turned) -> Iterator[Turned]:
    """Put its origin in its middle. If it is about x, its far half becomes the mirror image of its near."""
    knots = blank.knots
    middle = (knots[0, 0] + knots[-1, 0]) / 2
    blank = blank.with_values(np.append(blank.values[:3] + middle * blank.axes[2], blank.values[3:]))
    knots, profile = knots - [middle, 0.0], blank.profile
    if blank.axis == 0:
        if knots[0, 0] > knots[-1, 0]:
            knots, profile = knots[::-1], replace(profile, corners=profile.corners[::-1])
        near = knots[:, 0] > 1e-3
        flags = tuple(np.array(profile.corners)[near].tolist())
        knots = np.vstack([knots[near][::-1] * [-1.0, 1.0], knots[near]])
        profile = Profile(flags[::-1] + flags, closed=False, twins=tuple(range(len(knots)))[::-1])
    if len(knots) and (moved := blank.with_side(profile, knots)).sound:
        yield moved
