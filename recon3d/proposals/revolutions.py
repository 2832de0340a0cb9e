"""Revolutions: ellipses whose centres line up along an axis, and contours that mirror each other about it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, perpendicular, resample, unit
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.proposals.clues import Clues
from recon3d.proposals.side_search import best_side, ring_gains, side_gains
from recon3d.scoring.gain import gains_at

_AXIS_STEP = 0.009
_VOTERS = 260
_AXES = 6
_SAME_AXIS = 0.03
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
    found = sorted((each for axis in range(3) for each in _axes(clues, axis)), key=lambda each: -each[0])
    for _, axis, origin in found[:_AXES]:
        for blank in _about(clues, axis, origin):
            if blank.sound:
                yield from _centred(blank, clues.view.eye)


def _axes(clues: Clues, axis: int) -> Iterator[tuple[float, int, FloatArray]]:
    """Yield the lines about which the ink is most symmetric, each as its vote, the axis and a point in space.

    The centres of ellipses that could be circles about that axis vote too.
    """
    view, every = clues.view, max(len(clues.points) // _VOTERS, 1)
    points, headings = clues.points[::every], clues.dashes.tangents[clues.firm][::every]
    weights, vanishing = every * clues.prizes.visible[clues.firm][::every], view.matrix[:, axis]
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    sideways = perpendicular(unit(vanishing[:2] - vanishing[3] * middle))
    offsets = (points - middle) @ sideways
    through = middle + np.arange(offsets.min(), offsets.max() + _AXIS_STEP, _AXIS_STEP)[:, None] * sideways
    normals = perpendicular(unit(vanishing[:2] - vanishing[3] * through))[:, None]
    across, slants = np.vecdot(points - through[:, None], normals), np.vecdot(headings, normals)
    twins, turned = points - 2 * across[..., None] * normals, headings - 2 * slants[..., None] * normals
    mirrored = gains_at(clues.gain, twins.reshape(-1, 2), turned.reshape(-1, 2)).reshape(across.shape)
    # A line beside the axis, or straight across it, is its own mirror image.
    telling = np.minimum(np.abs(across) / 0.015, 1.0) ** 2 * (1.15 - slants**4)
    votes = (np.maximum(mirrored, 0.0) * telling) @ weights

    ellipses = clues.scene.sheet.ellipses
    fresh = np.array([clues.firm[run].mean() for run in ellipses.runs])
    fitting = 1 / (1 + (ellipses.misses(view.matrix)[axis] / 2) ** 2)
    on_axis = np.exp(-((np.vecdot(ellipses.centres - through[:, None], normals) / 0.015) ** 2))
    votes += 3 * on_axis @ (ellipses.weights * fitting * fresh)
    for _ in range(_AXES // 2):
        best = int(votes.argmax())
        if votes[best] <= 0:
            return
        yield float(votes[best]), axis, view.inverse[:3, :2] @ through[best]
        votes[norms(through - through[best]) < _SAME_AXIS] = 0.0


def _about(clues: Clues, axis: int, origin: FloatArray) -> Iterator[Turned]:
    view = clues.view
    sight = view.eye - origin
    along = np.eye(3)[axis] * (1.0 if sight[axis] > 0 else -1.0)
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
    lean = widening / rise * (sight @ along) / (sight @ near)
    shortest = int(np.clip(np.ceil(_SHORTEST_SPAN / rise / (unit(sight) @ near)), 1, 5))
    for corner_charge in _CORNER_CHARGES:
        total, path = best_side(rings, sides, radii, lean, shortest, corner_charge)
        if total <= 0 or len(path) < 2:
            break
        points = np.column_stack([along[axis] * heights[path[::-1, 0]], radii[path[::-1, 1]]])
        yield Turned.of(origin, axis, *_profile(points, path[::-1, 2], _STRAIGHTNESS * widening))
        if path[:, 2].sum() == 2:
            break

    if len(drawn := _drawn_rings(rings, heights, radii, unit(sight) @ along)) > 2:
        yield Turned.of(origin, axis, Profile((True,) * len(drawn), closed=False), drawn * [along[axis], 1.0])

    # The best plain cylinder: each radius's best far ring so far, and then the best near ring to go with it.
    shaft = np.cumsum(sides[..., sides.shape[2] // 2], axis=0)
    starts = rings[..., rings.shape[2] // 2] - shaft
    totals = (shaft + rings[..., -1])[1:] + np.maximum.accumulate(starts, axis=0)[:-1]
    last, level = np.unravel_index(totals.argmax(), totals.shape)
    if totals[last, level] > 0:
        ends = along[axis] * heights[[starts[: last + 1, level].argmax(), last + 1]]
        yield Turned.of(origin, axis, _STRAIGHT, np.column_stack([ends, np.full(2, radii[level])]))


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


def _centred(blank: Turned, eye: FloatArray) -> Iterator[Turned]:
    """Put it on the mirror plane. One about x is made symmetric: its far half becomes the mirror image of its near."""
    knots, origin = blank.knots, blank.values[:3].copy()
    middle = (knots[0, 0] + knots[-1, 0]) / 2
    origin[blank.axis] += middle
    knots, profile = knots - [middle, 0.0], blank.profile
    if blank.axis == 0:
        near = knots[:, 0] > 1e-3
        flags = tuple(np.array(profile.corners)[near].tolist())
        knots = np.vstack([knots[near][::-1] * [-1.0, 1.0], knots[near]])
        profile = Profile(flags[::-1] + flags, closed=False, twins=tuple(range(len(knots)))[::-1])
    if len(knots) and (centred := Turned.of(origin, blank.axis, profile, knots)).sound:
        yield centred.slid(eye, 0.0)
