"""Small changes to how a profile is put together. A fit only moves knots, so it cannot make these itself."""

from collections.abc import Iterator

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms, resample, unit
from recon3d.blanks.profile import Profile

_CHAMFER = 0.2  # a straight span shorter than this may be a rounded corner
_BULGE = 0.38  # of the way from a chamfer's middle to the corner that it cuts off: about a quarter circle's
_ROUNDING = 0.06  # the radius with which a corner is first tried
_GENTLE = np.cos(np.radians(65))  # a corner that turns by less may be part of a curve
_ROOM = 0.1  # the length that both sides of a corner need for it to be rounded
_ANGLED = 0.2  # the sine of the angle between two sides, above which they meet in a corner

Edit = dict[int, list[tuple[FloatArray, bool]]]
"""For some knots, the knots that take their place, each with whether it is a corner."""


def edits(profile: Profile, knots: FloatArray) -> Iterator[tuple[Profile, FloatArray]]:
    """Yield the profile with a corner dropped or smoothed, a curve made straight, or a chamfer rounded or squared."""
    seen = set()
    for edit in _edits(profile, knots):
        if not edit or (edited := _applied(profile, knots, edit)) is None:
            continue
        new_profile, new_knots = edited
        key = new_profile, new_knots.round(6).tobytes()
        if key not in seen:
            seen.add(key)
            yield edited


def _edits(profile: Profile, knots: FloatArray) -> Iterator[Edit]:
    arriving, leaving = unit(knots - np.roll(knots, 1, axis=0)), unit(np.roll(knots, -1, axis=0) - knots)
    gentle = np.vecdot(arriving, leaving) > _GENTLE
    yield from _without_corners(profile, knots, gentle)
    if profile.closed:
        yield from _with_rounded_corners(profile, knots, ~gentle, arriving, leaving)
    for span in profile.spans:
        yield from _with_other_span(span, knots)
        yield from _with_cut_corner_restored(span, knots, arriving[span[0]], leaving[span[-1]])


def _without_corners(profile: Profile, knots: FloatArray, gentle: BoolArray) -> Iterator[Edit]:
    """Drop each corner, smooth each gentle one, and then smooth all the gentle ones at once."""
    for knot in np.flatnonzero(profile.corners).tolist():
        yield {knot: []}
        if gentle[knot]:
            yield {knot: [(knots[knot], False)]}
    inner = range(len(knots)) if profile.closed else range(1, len(knots) - 1)
    yield {knot: [(knots[knot], False)] for knot in inner if gentle[knot]}


def _with_rounded_corners(
    profile: Profile, knots: FloatArray, sharp: BoolArray, arriving: FloatArray, leaving: FloatArray
) -> Iterator[Edit]:
    """Round each sharp corner between two long straight sides, and then all of them at once."""
    lengths = norms(np.roll(knots, -1, axis=0) - knots)
    room = np.minimum(lengths, np.roll(lengths, 1))
    rounded: Edit = {}
    for knot, point in enumerate(knots):
        between_straights = all(profile.corners[(knot + step) % len(knots)] for step in (-1, 0, 1))
        if between_straights and room[knot] > _ROOM and sharp[knot]:
            setback = min(_ROUNDING, room[knot] / 4)
            back, on = -arriving[knot] * setback, leaving[knot] * setback
            middle = point + (1 - _BULGE) * (back + on) / 2
            rounded[knot] = [(point + back, True), (middle, False), (point + on, True)]
            yield {knot: rounded[knot]}
    yield rounded


def _with_other_span(span: list[int], knots: FloatArray) -> Iterator[Edit]:
    """Give a curve a knot less or make it straight, let a long straight span bend, or shrink a short one to a point."""
    first, last = span[0], span[-1]
    middle = (knots[first] + knots[last]) / 2
    if len(span) > 3 and first != last:
        fewer = resample(knots[span], len(span) - 1)[1:-1]
        yield {knot: [] for knot in span[2:-1]} | {span[1]: [(point, False) for point in fewer]}
    if len(span) > 2:
        yield {knot: [] for knot in span[1:-1]}
    elif norms(knots[last] - knots[first]) > _CHAMFER:
        yield {first: [(knots[first], True), (middle, False)]}
    else:
        yield {first: [(middle, True)], last: []}


def _with_cut_corner_restored(
    span: list[int], knots: FloatArray, arriving: FloatArray, leaving: FloatArray
) -> Iterator[Edit]:
    """Replace a short span by the corner in which its two neighbours would meet, or round it if it is a chamfer."""
    first, last = span[0], span[-1]
    length = float(norms(knots[last] - knots[first]))
    if length >= _CHAMFER or abs(np.linalg.det([arriving, leaving])) <= _ANGLED:
        return
    to_corner, from_corner = np.linalg.solve(np.column_stack([arriving, leaving]), knots[last] - knots[first])
    if 0 < min(to_corner, from_corner) < max(to_corner, from_corner) < 2 * length:
        corner, middle = knots[first] + to_corner * arriving, (knots[first] + knots[last]) / 2
        yield {knot: [] for knot in span} | {first: [(corner, True)]}
        if len(span) == 2:
            yield {first: [(knots[first], True), (middle + _BULGE * (corner - middle), False)]}


def _applied(profile: Profile, knots: FloatArray, edit: Edit) -> tuple[Profile, FloatArray] | None:
    """Make an edit, on both sides of a symmetric profile; None if that leaves no proper profile."""
    count, twins = len(knots), profile.twins
    if twins:
        mirrored = {twins[knot]: [(point * [-1, 1], corner) for point, corner in edit[knot][::-1]] for knot in edit}
        edit = mirrored | edit
    rows = [row for knot in range(count) for row in edit.get(knot, [(knots[knot], profile.corners[knot])])]
    corners = tuple(corner for _, corner in rows)
    if len(rows) < (3 if profile.closed else 2) or not (profile.closed or (corners[0] and corners[-1])):
        return None
    points = np.array([point for point, _ in rows])
    if twins:
        gaps = norms(points[:, None] * [-1, 1] - points)
        twins = tuple(gaps.argmin(axis=1).tolist())
        if gaps.min(axis=1).max() > 1e-6 or corners != tuple(corners[twin] for twin in twins):
            return None
    return Profile(corners, profile.closed, twins), points
