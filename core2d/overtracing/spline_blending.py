"""Making one fuzzy spline of two that overlap (Ito 2022, 5.2.2 and appendix C)."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.generation import span_count
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline, uniform_basis
from core2d.overtracing.overlap import Overlap, find_overlap
from core2d.polyline import arc_lengths, interpolate, runs
from core2d.settings import Settings

_EASE = 4  # beads over which the blend gives way to a curve that goes on alone
_MAX_LAPS = 12


def blend(overlap: Overlap, rate: float, settings: Settings) -> FuzzySpline:
    """Move the base towards the overtrace by `rate` where they match, and keep what goes on beyond."""
    a, b = overlap.base, overlap.overtrace
    (first_a, first_b), (last_a, last_b) = overlap.pairs[[0, -1]]
    matched_a, matched_b = a[overlap.pairs[:, 0]], b[overlap.pairs[:, 1]]
    head = a[: first_a + 1] if first_a >= first_b else b[: first_b + 1]
    tail = a[last_a:] if len(a) - last_a >= len(b) - last_b else b[last_b:]

    middle = matched_a + rate * (matched_b - matched_a)
    # Without easing there would be a step where one of the two curves ends.
    ease = np.clip(1 - np.arange(len(middle)) / min(_EASE, len(middle) / 2), 0.0, 1.0)[:, None]
    if len(head) > 2:
        middle[:, :3] += ease * (head[-1, :3] - middle[0, :3])
    if len(tail) > 2:
        middle[:, :3] += ease[::-1] * (tail[0, :3] - middle[-1, :3])
    head = head + _delay(middle[0, 3] - head[-1, 3])
    tail = tail + _delay(middle[-1, 3] - tail[0, 3])
    return _refit(np.concatenate([head[:-1], middle, tail[1:]]), settings)


def wind(spline: FuzzySpline, settings: Settings) -> FuzzySpline:
    """Blend the later laps of a loop into its first, so that an ellipse drawn round and round is one."""
    if spline.straightness > 0.5:
        return spline
    beads, tangents = spline.beads, spline.headings
    home = possibility(beads, beads[0])
    returns = runs((home > settings.overlap_grade) & (tangents @ tangents[0] > 0.5))[1 : _MAX_LAPS + 1]
    laps = [float(beads[start + home[start:stop].argmax(), 3]) for start, stop in returns]
    if not laps:
        return spline
    loop = spline.between(spline.start, laps[0])
    for count, (start, end) in enumerate(zip(laps, [*laps[1:], spline.end], strict=True), start=2):
        lap = spline.between(start, end)
        if lap.length < 4 * beads[-1, 2]:
            continue
        overlap = find_overlap(loop, lap, settings)
        if overlap is None:
            return spline
        loop = blend(overlap, 1 / count, settings)
    return loop


def _delay(seconds: float) -> FloatArray:
    return np.array([0.0, 0.0, 0.0, seconds])


def _refit(beads: FloatArray, settings: Settings) -> FuzzySpline:
    times = beads[:, 3] - beads[0, 3]
    duration = float(times[-1])
    basis = uniform_basis(span_count(duration, arc_lengths(beads[:, :2])[-1], settings))
    control = basis.solver @ interpolate(basis.times / basis.times[-1] * duration, times, beads[:, :3])
    control[:, 2] = np.clip(control[:, 2], beads[:, 2].min(), beads[:, 2].max())
    return basis.spline(control, 0.0, duration)
