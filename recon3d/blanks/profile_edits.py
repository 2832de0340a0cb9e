"""Small changes to how a profile is put together. A fit only moves knots, so it cannot make these itself."""

from collections.abc import Iterator

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, resample, unit
from recon3d.blanks.profile import Profile

_CHAMFER = 0.2  # a straight span shorter than this may be a rounded corner
_BULGE = 0.38  # of the way from a chamfer's middle to the corner that it cuts off: about a quarter circle's
_ROUNDING = 0.06  # the radius with which a corner is first tried
_GENTLE = np.cos(np.radians(65))

Edit = dict[int, list[tuple[FloatArray, bool]]]
"""For some knots, the knots that take their place, each with whether it is a corner."""


def edits(profile: Profile, knots: FloatArray) -> Iterator[tuple[Profile, FloatArray]]:
    """Yield the profile with a corner dropped or smoothed, a curve made straight, or a chamfer rounded or squared."""
    seen = set()
    for edit in _edits(profile, knots):
        edited = _applied(profile, knots, edit)
        if edit and edited and (key := (edited[0], edited[1].round(6).tobytes())) not in seen:
            seen.add(key)
            yield edited


def _edits(profile: Profile, knots: FloatArray) -> Iterator[Edit]:
    count = len(knots)
    arriving, leaving = unit(knots - np.roll(knots, 1, axis=0)), unit(np.roll(knots, -1, axis=0) - knots)
    gentle = np.vecdot(arriving, leaving) > _GENTLE
    for knot in np.flatnonzero(profile.corners).tolist():
        yield {knot: []}
        if gentle[knot]:
            yield {knot: [(knots[knot], False)]}
    yield {
        knot: [(knots[knot], False)] for knot in range(not profile.closed, count - (not profile.closed)) if gentle[knot]
    }
    lengths = norms(np.roll(knots, -1, axis=0) - knots)
    room, rounded = np.minimum(lengths, np.roll(lengths, 1)), {}
    for knot in range(count) if profile.closed else ():
        if all(profile.corners[(knot + step) % count] for step in (-1, 0, 1)) and room[knot] > 0.1 and not gentle[knot]:
            back, on = -arriving[knot] * min(_ROUNDING, room[knot] / 4), leaving[knot] * min(_ROUNDING, room[knot] / 4)
            middle = knots[knot] + (1 - _BULGE) * (back + on) / 2
            rounded[knot] = [(knots[knot] + back, True), (middle, False), (knots[knot] + on, True)]
            yield {knot: rounded[knot]}
    yield rounded
    for span in profile.spans:
        first, last = span[0], span[-1]
        middle, length = (knots[first] + knots[last]) / 2, float(norms(knots[last] - knots[first]))
        if len(span) > 3 and first != last:
            fewer = resample(knots[span], len(span) - 1)[1:-1]
            yield {knot: [] for knot in span[2:-1]} | {span[1]: [(point, False) for point in fewer]}
        if len(span) > 2:
            yield {knot: [] for knot in span[1:-1]}
        elif length > _CHAMFER:
            yield {first: [(knots[first], True), (middle, False)]}
        else:
            yield {first: [(middle, True)], last: []}
        if length < _CHAMFER and abs(np.linalg.det([arriving[first], leaving[last]])) > 0.2:
            ways = np.linalg.solve(np.column_stack([arriving[first], leaving[last]]), knots[last] - knots[first])
            corner = knots[first] + ways[0] * arriving[first]
            if 0 < ways.min() < ways.max() < 2 * length:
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
    if len(rows) < (3 if profile.closed else 2) or not (profile.closed or (rows[0][1] and rows[-1][1])):
        return None
    points, corners = np.array([point for point, _ in rows]), tuple(corner for _, corner in rows)
    if twins:
        gaps = norms(points[:, None] * [-1, 1] - points)
        twins = tuple(gaps.argmin(axis=1).tolist())
        if gaps.min(axis=1).max() > 1e-6 or corners != tuple(corners[twin] for twin in twins):
            return None
    return Profile(corners, profile.closed, twins), points
