"""Where a stroke on a draft is cut: at its corners and its pauses, and never in a smooth bend.

A hand slows in every bend, and a tight one turns as far as a corner does. What tells them apart is the width: how
far one must look to either side to see most of the turn. A corner is narrow, both beside the whole stroke and beside
its own legs. The more nearly the pen stopped there, the wider it may be.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.trace import Trace
from core2d.polyline import cross, norms, perpendicular, tangents, turning, unit

# Lengths are shares of the stroke's extent.
_NARROW_REACH, _WIDE_REACH = 0.025, 0.15
_NARROW_TREMORS = 14.0  # the narrow reach is at least this long, or the steps of pixels would be corners
_LEAST_BEND = np.radians(24)  # within the narrow reach; a gentler one is not looked at
_MOST = 0.65  # of a bend's whole turn: what must be seen within its width
_WIDEST_CORNER = 0.022
_BLUR_TREMORS = 2.0  # of a width: what a shaky line adds to any corner
_WIDEST_OF_LEG = 0.17
_BEND_PACE = 0.5  # of the speed along its legs: how fast a hand goes through a tight but smooth bend
_PACE_RANGE = (0.55, 1.5)  # how far the pace may count for or against a corner
_IN_COMPANY = 1.9  # how much blunter a corner may be in a stroke with other corners, or with no other bend
_SAME_CUT = 0.04  # a pause this near a corner or an end belongs to it
_MAX_CUTS = 40  # a stroke with more is shading
_HOOK_RANGE = (0.03, 0.14)
_HOOK_TREMORS = 40.0  # a flick is as long on a small figure as on a large one, and the tremor tells the scale
_TURNING_BACK = np.radians(125)
_SEAM_REACH, _SEAM_ANGLE = 0.03, np.radians(38)
_SEAM_GAP, _SEAM_OFFSET = 0.11, 0.06  # how far a loop's end may fall short of its start, and pass beside it
_OVERSHOOT = 0.3  # of the length


@dataclass(frozen=True)
class _Bend:
    index: int
    angle: float
    bluntness: float
    """Below 1 it is a corner."""


def corners(trace: Trace, least_angle: float) -> list[int]:
    """Find the rows at which a trace turns sharply, by at least an angle, and at which a flick at its ends does."""
    reach = trace.steps(max(_NARROW_REACH, _NARROW_TREMORS * trace.tremor / trace.extent))
    peaks = _peaks(trace, reach)
    least_angle += 2 * trace.tremor / (reach * trace.step)
    while True:  # a bend that is too slight to count does not end its neighbours' legs either
        legs = pairwise(np.diff([0, *peaks, len(trace) - 1]).tolist())
        bends = [_bend(trace, at, *both, reach) for at, both in zip(peaks, legs, strict=True)]
        peaks = [bend.index for bend in bends if bend.angle > least_angle]
        if len(peaks) == len(bends):
            break
    margin, points = _flick(trace) // 2, trace.points
    inner = [bend for bend in bends if margin < bend.index < len(trace) - 1 - margin]
    is_caret = len(inner) == 1 and norms(points[-1] - points[0]) > trace.extent / 4
    limit = _IN_COMPANY if is_caret or 3 * sum(bend.bluntness < 1 for bend in inner) >= len(inner) else 1.0
    landing = [bend.index for bend in bends if bend.index <= margin]
    lifting = [bend.index for bend in bends if bend.index > margin and bend not in inner]
    return [*landing[-1:], *(bend.index for bend in inner if bend.bluntness < limit), *lifting[:1]]


def with_pauses(trace: Trace, cuts: Sequence[int], seconds: Sequence[float]) -> list[int]:
    """Add the rows of the pauses at these times to some cuts. If that makes very many, there are none."""
    found = [0, *cuts, len(trace) - 1]
    for row in np.searchsorted(trace.times, seconds).tolist():
        if min(abs(row - each) for each in found) > trace.steps(_SAME_CUT):
            found.append(row)
    return sorted(found)[1:-1] if len(found) < _MAX_CUTS else []


def without_hooks(trace: Trace, cuts: Sequence[int]) -> list[int]:
    """Return the bounds of the pieces between some cuts, less the flicks that a pen makes as it lands and lifts.

    A short last piece that takes the stroke back to its other end is no flick, but the side of a thin figure.
    """
    bounds, points = [0, *cuts, len(trace) - 1], trace.points
    for end, inner, next_inner, other in ((0, 1, 2, -1), (-1, -2, -3, 0)):
        if len(bounds) > 2:
            tip, corner, onward, far = points[[bounds[end], bounds[inner], bounds[next_inner], bounds[other]]]
            length, shortest = abs(bounds[end] - bounds[inner]), np.diff(bounds[1:-1]).min(initial=len(trace))
            if _angle(corner - tip, onward - corner) > _TURNING_BACK:
                is_hook = length < max(_flick(trace), trace.steps(_HOOK_RANGE[1] / 2))
            else:
                closes = _offset(tip, far, onward - corner) < _offset(corner, far, onward - corner) / 2
                is_hook = length < _flick(trace) and not (closes and length > shortest / 2)
            if is_hook:
                del bounds[end]
    return bounds


def looped(trace: Trace, widest_angle: float = _SEAM_ANGLE) -> Trace | None:
    """Close a trace whose end runs into its start within an angle, so that its last row is its first. Else None.

    What overshoots is left out, a gap is bridged, and a miss to one side is shared out along the whole loop.
    """
    points, count = trace.points, len(trace)
    if count < trace.steps(1.5):  # too short to go there and back
        return None
    headings, tail = tangents(points, trace.steps(_SEAM_REACH)), count - int(_OVERSHOOT * count)
    gaps = np.where(headings[tail:] @ headings[0] > np.cos(widest_angle), norms(points[tail:] - points[0]), np.inf)
    last = tail + int(gaps.argmin())
    way, gap = unit(headings[0] + headings[last]), points[0] - points[last]
    strays = norms(points[-1] - points[count - 1 - last]) > _SEAM_GAP * trace.extent
    widest = min(_SEAM_OFFSET * trace.extent, float(np.ptp(points @ perpendicular(way))) / 2)
    if gaps.min() > _SEAM_GAP * trace.extent or abs(cross(way, gap)) > widest or strays:
        return None
    rows = trace.rows[: last + 1].copy()
    if headings[0] @ headings[last] > np.cos(_SEAM_ANGLE):
        rows[:, :2] += np.outer(np.linspace(-0.5, 0.5, last + 1), cross(way, gap) * perpendicular(way))
    if (rows[0, :2] - rows[-1, :2]) @ way < trace.step:
        rows = rows[:-2]
    seconds = (rows[-1, 3] - rows[0, 3]) / last * norms(rows[0, :2] - rows[-1, :2]) / trace.step
    return trace.along(np.vstack([rows, [*rows[0, :3], rows[-1, 3] + seconds]]))


def begun_at(loop: Trace, row: int) -> Trace:
    """Return the same loop, from another of its rows round to that row again."""
    later = loop.rows[1 : row + 1] + np.array([0.0, 0.0, 0.0, loop.times[-1] - loop.times[0]])
    return replace(loop, rows=np.vstack([loop.rows[row:], later]))


def _flick(trace: Trace) -> int:
    """Count the rows of the longest flick that this pen may make."""
    return trace.steps(float(np.clip(_HOOK_TREMORS * trace.tremor / trace.extent, *_HOOK_RANGE)))


def _peaks(trace: Trace, reach: int) -> list[int]:
    """Find the tightest row of each bend. Two are one bend unless the stroke straightens between them."""
    turns = turning(trace.points, reach)
    turns[:2] = turns[-2:] = 0.0
    sizes = np.abs(turns)
    tops = np.flatnonzero((sizes > _LEAST_BEND) & (sizes >= np.roll(sizes, 1)) & (sizes > np.roll(sizes, -1)))
    peaks: list[int] = []
    for top in tops.tolist():
        if peaks:
            lesser = min(sizes[top], sizes[peaks[-1]])
            valley = (np.sign(turns[top]) * turns[peaks[-1] : top]).min()
            if top - peaks[-1] < reach or valley > 0.6 * lesser:
                peaks[-1] = max(peaks[-1], top, key=lambda row: sizes[row])
                continue
        peaks.append(top)
    return peaks


def _bend(trace: Trace, at: int, before: int, after: int, narrow: int) -> _Bend:
    """Measure the bend at a row, whose legs are so many rows long."""
    points, times, leg = trace.points, trace.times, min(before, after)
    reaches = np.arange(1, min(max(leg, narrow), trace.steps(_WIDE_REACH)) + 1)
    behind, ahead = np.maximum(at - reaches, 0), np.minimum(at + reaches, len(trace) - 1)
    turns = _angle(points[at] - points[behind], points[ahead] - points[at])
    angle = float(turns[max(len(turns) // 2, narrow - 1) :].max())  # over a shorter reach it may be a tremor
    width = reaches[turns < _MOST * angle].max(initial=0) + 0.5
    width = max(width - _BLUR_TREMORS * trace.tremor / trace.step, 0.5)
    bluntness = max(width * trace.step / (_WIDEST_CORNER * trace.extent), width / (_WIDEST_OF_LEG * leg))
    if trace.timed:
        near, far = min(3, leg), min(max(before, after), trace.steps(_WIDE_REACH))
        first, last = max(at - far, 0), min(at + far, len(trace) - 1)
        pace = 2 * near / (times[at + near] - times[at - near]) * (times[last] - times[first]) / (last - first)
        bluntness *= float(np.clip(pace / _BEND_PACE, *_PACE_RANGE))
    return _Bend(at, angle, bluntness)


def _angle(a: FloatArray, b: FloatArray) -> FloatArray:
    return np.asarray(np.abs(np.arctan2(cross(a, b), np.vecdot(a, b))))


def _offset(point: FloatArray, other: FloatArray, way: FloatArray) -> float:
    """Measure how far apart two points are across a direction."""
    return abs(float(cross(unit(way), point - other)))
