"""Cutting a fuzzy spline where the pen paused (Ito 2022, 5.2.3.1) or turned a sharp corner."""

from dataclasses import dataclass
from itertools import pairwise
from math import cos

import numpy as np

from core2d.fuzzy.points import distance, necessity, possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.polyline import runs, turning
from core2d.settings import Settings

_WINDOW = 4
_MAX_WINDOWS = 20_000
_CORNER_STEPS = 4
_SCRIBBLE = 40
_RESTING_PACE = 0.12  # of the stroke's mean speed
_SUDDEN = 0.66  # a corner turns as much over half the reach as over all of it; an arc turns half as much
_REST_DRIFT = 0.02  # of the drawing's size: a "stay" that gets further than this is slow drawing


@dataclass(frozen=True)
class Fragment:
    """A stretch of time in which the pen moved or stayed. Neighbours overlap by part of a window."""

    moving: bool
    start: float
    end: float


def fragments(spline: FuzzySpline, settings: Settings) -> list[Fragment]:
    """Moves and stays, in turn."""
    count = int(np.ceil((spline.end - spline.start) / settings.stay * _WINDOW)) + 1
    times = np.linspace(spline.start, spline.end, min(max(count, _WINDOW), _MAX_WINDOWS))
    windows = spline.at(times)[np.arange(len(times) - _WINDOW + 1)[:, None] + np.arange(_WINDOW)]
    last, others = windows[:, -1:], windows[:, :-1]
    sure = necessity(last, others).min(axis=1) > settings.stay_necessity
    possible = possibility(last, others).min(axis=1) > settings.stay_possibility
    # Where the two measures disagree the state holds, and it starts as "stay".
    decided = np.maximum.accumulate(np.where(sure == possible, np.arange(len(sure)), -1))
    moving = (decided >= 0) & ~sure[decided]
    changes = [0, *((moving[1:] != moving[:-1]).nonzero()[0] + 1), len(moving)]
    return [Fragment(bool(moving[a]), times[a], times[b + _WINDOW - 2]) for a, b in pairwise(changes)]


def corners(spline: FuzzySpline, settings: Settings) -> list[float]:
    """The times at which the curve turns sharply."""
    wanted = settings.corner_reach * settings.size
    reach = min(wanted, spline.length / 8)
    # A corner makes a curve longer than its chord by at least this much.
    detour = reach / 2 * (1 - cos(settings.corner_angle))
    if reach <= wanted / 8 or (1 - spline.straightness) * spline.length < detour:
        return []
    count = min(round(_CORNER_STEPS * spline.length / reach), _MAX_WINDOWS) + 1
    times = spline.times_along(np.linspace(0.0, 1.0, count))
    points = spline.at(times)[:, :2]
    near, far = np.abs(turning(points, _CORNER_STEPS)), np.abs(turning(points, 2 * _CORNER_STEPS))
    sharp = (near > settings.corner_angle) & (near > _SUDDEN * far)
    # Near the ends the wider turn is cut short, so it cannot tell a corner from an arc, and more is asked.
    from_end = np.minimum(np.arange(count), np.arange(count)[::-1])
    sharp &= (from_end >= 2 * _CORNER_STEPS) | (near > 1.5 * settings.corner_angle)
    sharp &= from_end >= _CORNER_STEPS // 2
    taken = np.zeros(count, dtype=bool)
    for index in sorted(np.flatnonzero(sharp), key=lambda index: -near[index]):
        taken[index] = not taken[max(index - _CORNER_STEPS - 1, 0) : index + _CORNER_STEPS + 2].any()
    return sorted(set(times[taken].tolist()))


def pauses(spline: FuzzySpline, settings: Settings) -> list[float]:
    """The times at which the pen rested between two moves."""
    if settings.least_pause:
        return _rests(spline, settings.least_pause)
    found = []
    for part in fragments(spline, settings)[1:-1]:
        if not part.moving:
            first, last = spline.at(np.array([part.start, part.end]))
            if distance(first, last) < first[2] + last[2] + _REST_DRIFT * settings.size:
                found.append((part.start + part.end) / 2)
    return found


def _rests(spline: FuzzySpline, seconds: float) -> list[float]:
    """By the pen's own pace. A stroke that gathers speed briskly is so fuzzy that all of it would be one stay."""
    duration = spline.end - spline.start
    starts = np.linspace(spline.start, spline.end - seconds, int(np.clip(8 * duration / seconds, 0, _MAX_WINDOWS)))
    drifts = distance(spline.at(starts), spline.at(starts + seconds))
    resting = runs(drifts < _RESTING_PACE * seconds * spline.length / duration)
    return [float(starts[a] + starts[b - 1] + seconds) / 2 for a, b in resting if a > 0 and b < len(starts)]


def cuts(spline: FuzzySpline, settings: Settings, *, at_pauses: bool = True) -> list[float]:
    """The times of its corners and pauses. A stroke with very many is shading, and has none."""
    found = corners(spline, settings) + (pauses(spline, settings) if at_pauses else [])
    return found if len(found) < _SCRIBBLE else []


def split(spline: FuzzySpline, times: list[float]) -> list[FuzzySpline]:
    """The pieces between cuts at these times. Together they are the whole curve."""

    def is_line(start: float, end: float) -> bool:
        piece = spline.between(start, end)
        return piece.length > 2 * _radius(piece)

    # A cut that would leave a piece no longer than its own fuzziness is the same cut as its neighbour.
    kept = [spline.start]
    for cut in sorted(times):
        if is_line(kept[-1], cut):
            kept.append(cut)
    if len(kept) > 1 and not is_line(kept[-1], spline.end):
        kept.pop()
    return [spline.between(a, b) for a, b in pairwise([*kept, spline.end])] if len(kept) > 1 else [spline]


def _radius(piece: FuzzySpline) -> float:
    return float(piece.at(np.linspace(piece.start, piece.end, 3))[:, 2].mean())
