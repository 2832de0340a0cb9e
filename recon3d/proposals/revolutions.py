"""Revolutions: ellipses whose centres line up along an axis, and contours that mirror each other about it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, resample, unit
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.proposals.axes import Axis, likely_axes
from recon3d.proposals.clues import Clues
from recon3d.proposals.side_search import best_side, ring_gains, side_gains

_HEIGHTS, _RADII = 46, 40  # the most steps of the grid that a side is sought in
_LEAST_RISE, _LEAST_WIDENING = 0.012, 0.005  # and its least steps; like the other lengths, on the unit sheet
_LEAST_RADIUS, _WIDEST = 0.006, 0.7
_SPARE_FACTOR, _SPARE_LENGTH = 1.1, 0.01  # the grid is this much wider than the ink
_NARROWEST, _LONGEST = 0.015, 4  # of a grid that is worth searching
_LEAST_DASHES = 4
_GRAZING = 1e-3  # a ray is taken to come at least so steeply onto the plane through the axis
_STRAIGHTNESS = 0.7  # in steps of the radius
_CURVE_SLACK = 1.4  # a curve between knots may stray so many times as far as that
_MOST_KNOTS = 8  # for one curve, not counting the one that it is given to spare
_SHORTEST_SPAN, _MOST_BANDS = 0.025, 5  # as a length on the sheet, and the most steps of height that it may come to
_CORNER_CHARGES = (0.1, 0.3, 9.0)  # a side is sought with many corners, with few, and with none
_INKED_RING = 0.7  # the gain of a half ring that is mostly inked, for each length of its radius
_LEAST_RING, _MOST_RINGS = 0.08, 12
_SAME_RING = 0.02  # on the sheet
_WITHIN_A_FACE = 0.3  # a ring that rises by less than this share of its narrowing lies in the face of the one before
_ON_THE_PLANE = 1e-3  # a knot so near to the mirror plane has no twin
_STRAIGHT = Profile((True, True), closed=False)


class _Grid(NamedTuple):
    """The heights and radii that are tried about an axis, and what their rings and bands gain."""

    heights: FloatArray
    """Along the axis, from its origin towards the eye."""
    radii: FloatArray
    rings: FloatArray
    """(heights, radii, sectors + 1) from `ring_gains`."""
    sides: FloatArray
    """(heights, radii, slopes) from `side_gains`."""

    @property
    def near_halves(self) -> FloatArray:
        """(heights, radii) the gain of the half of each ring that is nearer to the eye."""
        return self.rings[..., self.rings.shape[2] // 2]


def propose_revolutions(clues: Clues) -> Iterator[Turned]:
    """Find the likeliest axes, and about each the best side and the best plain cylinder."""
    return _revolutions(clues, [line for line in likely_axes(clues) if not line.lean])


def propose_leaning_revolutions(clues: Clues) -> Iterator[Turned]:
    """Find the best sides and cylinders about the likeliest axes that lean within the mirror plane."""
    return _revolutions(clues, [line for line in likely_axes(clues) if line.lean])


def _revolutions(clues: Clues, lines: list[Axis]) -> Iterator[Turned]:
    for line in lines:
        for blank in _about(clues, line):
            if blank.sound:
                yield from centred(blank, clues.view.eye)


def cylinder_in(bounds: FloatArray, axis: int, eye: FloatArray) -> Turned:
    """Make the cylinder that fills a block (2, 3) on the mirror plane. Its last end faces the eye."""
    half = np.ptp(bounds, axis=0) / 2
    height, radius = np.copysign(half[axis], eye[axis]), np.delete(half, axis).mean()
    knots = np.array([[-height, radius], [height, radius]])
    return Turned.of(bounds.mean(axis=0), axis, replace(_STRAIGHT, twins=None if axis else (1, 0)), knots)


def _about(clues: Clues, line: Axis) -> Iterator[Turned]:
    """Yield the revolutions about one axis: the best sides, the one through the drawn rings, and the best cylinder."""
    view = clues.view
    sight = view.eye - line.origin
    way = 1.0 if sight @ line.direction > 0 else -1.0
    along = way * line.direction  # the axis, towards the eye
    near = unit(sight - (sight @ along) * along)  # from the axis towards the eye
    side = np.cross(along, near)
    eye_height, eye_distance = sight @ along, sight @ near

    # The ink is laid onto the plane through the axis that faces the eye, to see how far the search must reach.
    rays = view.rays(clues.points)
    laid = sight - rays * (eye_distance / np.minimum(rays @ near, -_GRAZING))[:, None]
    offsets = laid @ side
    widest = min(-offsets.min(), offsets.max(), _WIDEST) * _SPARE_FACTOR + _SPARE_LENGTH
    levels = (laid @ along)[np.abs(offsets) < widest]
    if widest < _NARROWEST or len(levels) < _LEAST_DASHES or np.ptp(levels) > _LONGEST:
        return
    rise = max(np.ptp(levels) / _HEIGHTS, _LEAST_RISE)
    widening = max(widest / _RADII, _LEAST_WIDENING)
    heights = np.arange(levels.min() - rise, levels.max() + 2 * rise, rise)
    radii = np.arange(_LEAST_RADIUS, widest, widening)
    in_space = np.column_stack([[line.origin, along, near, side], [1, 0, 0, 0]])  # a point and three vectors
    frame = np.ascontiguousarray((in_space @ view.matrix.T)[:, [0, 1, 3]])
    rings = ring_gains(clues.gain, frame, heights, radii)
    sides = side_gains(clues.gain, frame, np.array([eye_height, eye_distance]), heights, radii)
    grid = _Grid(heights, radii, rings, sides)

    lean = float(widening / rise * eye_height / eye_distance)
    shortest = int(np.clip(np.ceil(_SHORTEST_SPAN / rise / (unit(sight) @ near)), 1, _MOST_BANDS))
    for corner_charge in _CORNER_CHARGES:
        total, path = best_side(rings, sides, radii, lean, shortest, corner_charge)
        if total <= 0 or len(path) < 2:
            break
        rows, columns, corners = path[::-1].T
        points = np.column_stack([way * heights[rows], radii[columns]])
        yield Turned.of(line.origin, line.axis, *_profile(points, corners, _STRAIGHTNESS * widening), line.lean)
        if corners.sum() == 2:  # only its ends are corners, so a higher charge would change nothing
            break

    drawn = _drawn_rings(grid, float(unit(sight) @ along))
    if len(drawn) > 2:
        profile = Profile((True,) * len(drawn), closed=False)
        yield Turned.of(line.origin, line.axis, profile, drawn * [way, 1.0], line.lean)
    if (ends := _best_cylinder(grid)) is not None:
        yield Turned.of(line.origin, line.axis, _STRAIGHT, ends * [way, 1.0], line.lean)


def _best_cylinder(grid: _Grid) -> FloatArray | None:
    """Find the (height, radius) of both ends of the plain cylinder that gains most, if any gains.

    For each radius, the best far ring so far is kept, and tried with each near ring. Only half of a far ring shows.
    """
    upright_bands = grid.sides[..., grid.sides.shape[2] // 2]
    shaft = np.cumsum(upright_bands, axis=0)
    as_far_end = grid.near_halves - shaft
    as_near_end = shaft + grid.rings[..., -1]
    totals = as_near_end[1:] + np.maximum.accumulate(as_far_end, axis=0)[:-1]
    row, level = np.unravel_index(totals.argmax(), totals.shape)
    if not totals[row, level] > 0:
        return None
    near_row = row + 1
    far_row = as_far_end[:near_row, level].argmax()
    return np.column_stack([grid.heights[[far_row, near_row]], np.full(2, grid.radii[level])])


def _drawn_rings(grid: _Grid, sine: float) -> FloatArray:
    """List the (height, radius) of the rings whose near halves are inked, in the order in which they show.

    Joined by straight spans, they make the side of a part whose steps and chamfers are all drawn. `sine` is that of
    the angle by which the eye is raised over the rings' planes.
    """
    cosine = np.sqrt(1 - sine**2)
    fronts = grid.heights[:, None] * cosine - grid.radii * sine  # where each ring's nearest point shows along the axis
    inked = np.where(grid.near_halves > _INKED_RING * grid.radii * (1 + sine), grid.near_halves, 0.0)
    found: list[tuple[float, float, float]] = []
    while inked.max() > _LEAST_RING and len(found) < _MOST_RINGS:
        row, level = np.unravel_index(inked.argmax(), inked.shape)
        found.append((fronts[row, level], grid.heights[row], grid.radii[level]))
        inked[np.abs(fronts - fronts[row, level]) < _SAME_RING] = 0.0
    knots = np.reshape(sorted(found), (-1, 3))[:, 1:]
    knots[:, 0] = np.maximum.accumulate(knots[:, 0])
    # Rings within the last face are no creases of the side, though one may be the mouth of a hollow.
    while len(knots) > 1:
        rise, widening = knots[-1] - knots[-2]
        if not rise < _WITHIN_A_FACE * -widening:
            break
        knots = knots[:-1]
    return knots


def _profile(points: FloatArray, corners: IntArray, tolerance: float) -> tuple[Profile, FloatArray]:
    """Make each run of the searched side between two corners a straight span, or a curve with a few knots."""
    knots, flags = [points[:1]], [True]
    for start, end in pairwise(np.flatnonzero(corners).tolist()):
        if norms(points[end] - points[start]) > 0:
            run = points[start : end + 1]
            count = min(len(shapely.LineString(run).simplify(_CURVE_SLACK * tolerance).coords), _MOST_KNOTS)
            if count > 3:  # a curve that bends more than once gets a knot to spare
                count += 1
            knots.append(resample(run, count)[1:])
            flags += [*[False] * (len(knots[-1]) - 1), True]
    return Profile(tuple(flags), closed=False), np.concatenate(knots)


def centred(blank: Turned, eye: FloatArray) -> Iterator[Turned]:
    """Make a revolution its own mirror image, and slide it along the line of sight onto the mirror plane."""
    return (each.slid(eye, 0.0) for each in symmetric(blank))


def symmetric(blank: Turned) -> Iterator[Turned]:
    """Put a revolution's origin in its middle. If it is about x, its far half becomes the mirror image of its near."""
    knots = blank.knots
    middle = (knots[0, 0] + knots[-1, 0]) / 2
    blank = blank.with_values(np.append(blank.values[:3] + middle * blank.axes[2], blank.values[3:]))
    knots, profile = knots - [middle, 0.0], blank.profile
    if blank.axis == 0:
        if knots[0, 0] > knots[-1, 0]:
            knots, profile = knots[::-1], replace(profile, corners=profile.corners[::-1])
        near = knots[:, 0] > _ON_THE_PLANE
        flags = tuple(np.array(profile.corners)[near].tolist())
        knots = np.vstack([knots[near][::-1] * [-1.0, 1.0], knots[near]])
        profile = Profile(flags[::-1] + flags, closed=False, twins=tuple(range(len(knots)))[::-1])
    if len(knots) and (moved := blank.with_side(profile, knots)).sound:
        yield moved
