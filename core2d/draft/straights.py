"""Reading a smooth stroke as straight sides with round corners, such as a rounded rectangle, a slot or a bracket.

Along such a stroke the heading is level on each side and climbs steadily through each corner. So the graph of the
heading is cut into levels and ramps, lines are fitted to the levels and fillets between them, and the result is
kept only if the sides are really straight and it fits clearly better than one conic does.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.draft.fillets import direction, fitted_fillet
from core2d.identification.conic import MAX_WEIGHT
from core2d.identification.fitting import fit_arc, fit_ellipse
from core2d.identification.free_curves import conics_through
from core2d.polyline import arc_lengths, cross, fractions, norms, resample, turning
from core2d.shapes.primitives import Arc, EllipticArc

# Lengths are shares of the extent of the stretch that is read.
_SPACING, _SAMPLE_RANGE = 0.016, (24, 240)
_MAX_PIECES = 33
_PIECE_COST = 0.0008  # squared radians times length: how much misfit one more level or ramp must explain
_LEAST_TURN = np.radians(32)  # a gentler ramp is the waver of one side
_LEAST_END_TURN = np.radians(60)  # likewise, for an arc with which the stroke begins or ends
_SHORTEST_SIDE = 0.045
# How much of the length must be straight. Lobes pass for round corners, unless they turn by other than right angles.
_STRAIGHT_IF_SQUARE, _STRAIGHT_OTHERWISE = 0.25, 0.66
_ABOUT_SQUARE = np.radians(16)
_MAX_BOW, _MAX_MEAN_BOW = np.radians(28), np.radians(13)  # how far one side may turn, and all with their corners
_BOW_OF_CORNER = 0.2  # of the curvature of the gentler corner beside it: how much a side may have
_BETTER = 0.55  # of a conic's misfit
_CONIC_ENOUGH = 0.005  # a conic that fits so well leaves nothing to explain
_STEP_SIDE = 1.8  # times as long as its corners: the least side between two that turn opposite ways

Span = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Rounded:
    """Sides with the fillets between them, in the order in which they were drawn."""

    sides: list[FloatArray]
    """Each (2, 2), from the end of one fillet to the start of the next."""
    fillets: list[Arc]
    """Each follows the side with its number. A closed figure has as many as sides, and an open one has one less."""
    span: tuple[float, float]
    """The shares of the length at which the first side begins and the last one ends. Beyond them are arcs."""


def rounded_figure(path: FloatArray, tolerance: float, *, closed: bool) -> Rounded | None:
    """Read a path (n, 2) without corners, whose last point is its first if it is closed. None for a mere curve.

    The `tolerance` bounds the root mean square misfit, as a share of the path's extent.
    """
    extent, length = float(norms(np.ptp(path, axis=0))), float(arc_lengths(path)[-1])
    points = resample(path, int(np.clip(length / (_SPACING * extent), *_SAMPLE_RANGE)))
    conic_misfit = _conic_misfit(points, closed=closed)
    if conic_misfit < _CONIC_ENOUGH * extent:
        return None
    if closed:
        points = _begun_on_a_side(points)
    steps = np.diff(points, axis=0)
    headings, step = np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])), length / extent / len(steps)
    spans = _sides(headings, _levels(headings, step, closed=closed), step)
    if len(spans) < 1 + 2 * closed or spans == [(0, len(steps))]:
        return None
    if closed:  # the first and the last level are one side
        (_, first_stop), *middle, (last_start, _) = spans
        whole_turn = np.rint((headings[last_start:].mean() - headings[:first_stop].mean()) / (2 * np.pi)) * 2 * np.pi
        points, headings = np.vstack([points[:-1], points]), np.append(headings, headings + whole_turn)
        spans = [*middle, (last_start, first_stop + len(steps))]
        spans.append((spans[0][0] + len(steps), spans[0][1] + len(steps)))
    fitted = _fitted(points, headings, spans, closed=closed)
    if fitted is None:
        return None
    figure, misfit = fitted
    straight = sum(float(norms(side[1] - side[0])) for side in figure.sides)
    least = _STRAIGHT_IF_SQUARE if all(map(_is_square, figure.fillets)) else _STRAIGHT_OTHERWISE
    fits = misfit < min(tolerance * extent, _BETTER * conic_misfit) and straight > least * length
    return figure if fits else None


def _conic_misfit(points: FloatArray, *, closed: bool) -> float:
    """Measure the root mean square distance from the best ellipse or arc of one."""
    conics = [fit_ellipse(points).at(fractions(97))]
    if not closed:
        (ends,), (weight,) = conics_through(points[None])
        conics.append(EllipticArc(ends, float(np.clip(weight, -MAX_WEIGHT, MAX_WEIGHT))).at(fractions(65)))
    places = shapely.points(points[::2])
    return min(float(np.sqrt(np.mean(shapely.distance(places, shapely.LineString(each)) ** 2))) for each in conics)


def _begun_on_a_side(loop: FloatArray) -> FloatArray:
    """Return the same loop from its straightest place."""
    count = len(loop) - 1
    bends = np.abs(turning(np.tile(loop[:-1], (3, 1)), 3))
    nearby = np.convolve(bends, np.hanning(count // 6 + 3), mode="same")[count : 2 * count]
    return loop[(np.arange(count + 1) + nearby.argmin()) % count]


def _levels(headings: FloatArray, step: float, *, closed: bool) -> list[Span]:
    """Cut the headings into levels and ramps in turn, by dynamic programming, and return the levels."""
    count, places = len(headings), np.arange(len(headings), dtype=float)

    def sums(values: FloatArray) -> FloatArray:
        """The sum over each stretch, by its start and its stop."""
        running = np.append(0.0, values.cumsum())
        return np.asarray(running - running[:, None])

    sizes = np.arange(count + 1.0) - np.arange(count + 1.0)[:, None]
    usable, sizes = sizes >= 2, np.maximum(sizes, 2)
    total = sums(headings)
    level = sums(headings**2) - total**2 / sizes
    ramp = level - (sums(places * headings) - sums(places) * total / sizes) ** 2 / (sizes * (sizes**2 - 1) / 12)
    costs = np.where(usable, step * np.array([level, ramp]) + _PIECE_COST, np.inf)
    # For each stop, the least cost with a level last and with a ramp last, and where that last piece starts.
    best, starts = np.full((2, count + 1), np.inf), np.zeros((2, count + 1), dtype=int)
    best[:, 0] = (np.inf if closed else 0.0, 0.0)
    for _ in range(_MAX_PIECES):
        before = best.copy()
        for kind in (0, 1):
            options = best[1 - kind, :, None] + costs[kind]
            starts[kind] = options.argmin(axis=0)
            best[kind, 1:] = options[starts[kind], np.arange(count + 1)][1:]
        if (best == before).all():
            break
    levels, stop, kind = [], count, 0 if closed else int(best[:, count].argmin())
    while stop > 0:
        start = int(starts[kind, stop])
        levels += [(start, stop)] if kind == 0 else []
        stop, kind = start, 1 - kind
    return levels[::-1]


def _sides(headings: FloatArray, levels: list[Span], step: float) -> list[Span]:
    """Join the levels that are one wavering side, and leave out those too short to be a side."""
    sides: list[Span] = []
    for start, stop in levels:
        if sides and abs(headings[start:stop].mean() - headings[slice(*sides[-1])].mean()) < _LEAST_TURN:
            sides[-1] = (sides[-1][0], stop)
        elif (stop - start) * step > _SHORTEST_SIDE:
            sides.append((start, stop))
    if sides and np.ptp(headings[: sides[0][0] + 1]) < _LEAST_END_TURN:
        sides[0] = (0, sides[0][1])
    if sides and np.ptp(headings[sides[-1][1] - 1 :]) < _LEAST_END_TURN:
        sides[-1] = (sides[-1][0], len(headings))
    return sides


def _fitted(
    points: FloatArray, headings: FloatArray, spans: list[Span], *, closed: bool
) -> tuple[Rounded, float] | None:
    """Fit lines to some spans and fillets between them, and measure the misfit. A loop's first span comes twice."""
    lines = [_line_through(points[start : stop + 1]) for start, stop in spans]
    middles = [(start + stop) // 2 for start, stop in spans]
    levels = [float(headings[start:stop].mean()) for start, stop in spans]
    fillets, misses = [], []
    for index, (first, second) in enumerate(pairwise(lines)):
        turn = levels[index + 1] - levels[index]
        found = fitted_fillet(first, second, float(np.sign(turn)), points[middles[index] : middles[index + 1] + 1])
        if found is None or abs(found[0].sweep - turn) > np.pi / 2:
            return None
        fillets.append(found[0])
        misses.append(found[1])
    corners: list[Arc | None] = [*fillets[-1:], *fillets]
    if not closed:
        ends = [points[: spans[0][0] + 1], points[spans[-1][1] :]]
        head, tail = (fit_arc(end) if len(end) > 2 else None for end in ends)
        corners = [head, *fillets, tail]
        misses += [
            norms(end - arc.oval.centre) - arc.radius for end, arc in zip(ends, (head, tail), strict=True) if arc
        ]
        for index, stretch in ((0, slice(spans[0][0], middles[0])), (-1, slice(middles[-1], spans[-1][1] + 1))):
            misses.append(np.abs(cross(direction(lines[index]), points[stretch] - lines[index][0])))
    sides, bows = [], []
    for line, (start, stop), (before, after) in zip(lines, spans, pairwise(corners), strict=False):
        side = np.array([before.ends[1] if before else points[start], after.ends[0] if after else points[stop]])
        length, bow = float((side[1] - side[0]) @ direction(line)), _bow(points[start : stop + 1])
        beside = [arc for arc in (before, after) if arc]
        if length <= 0 or abs(bow) > _MAX_BOW or _is_inflection(length, beside):
            return None
        if any(bow * np.sign(arc.sweep) / length > _BOW_OF_CORNER / arc.radius for arc in beside):
            return None
        sides.append(side)
        bows.append(bow * np.sign(sum(arc.sweep for arc in beside) or headings[-1] - headings[0]))
    if abs(np.mean(bows)) > _MAX_MEAN_BOW:
        return None
    span = (0.0, 1.0) if closed else (spans[0][0] / len(headings), spans[-1][1] / len(headings))
    return Rounded(sides, fillets, span), float(np.sqrt(np.mean(np.concatenate(misses) ** 2)))


def _is_inflection(length: float, corners: list[Arc]) -> bool:
    """Tell whether a side between corners that turn opposite ways is just the flank of a wave.

    A steep wave is as well fitted by lines and arcs as a step is. But a step turns by right angles, and a wave that
    turns so little has flanks hardly longer than its crests.
    """
    if len(corners) < 2 or corners[0].sweep * corners[1].sweep > 0:
        return False
    right_angles = all(abs(abs(arc.sweep) - np.pi / 2) < _ABOUT_SQUARE for arc in corners)
    return not right_angles or length < _STEP_SIDE * max(abs(arc.sweep) * arc.radius for arc in corners)


def _is_square(arc: Arc) -> bool:
    """Tell whether it turns by about a right angle, or right back."""
    return bool(min(abs(abs(arc.sweep) - turn) for turn in (np.pi / 2, np.pi)) < _ABOUT_SQUARE)


def _line_through(points: FloatArray) -> FloatArray:
    """Fit a line by least squares, and return the feet of the first and the last point on it."""
    middle = points.mean(axis=0)
    way = np.linalg.svd(points - middle, full_matrices=False)[2][0]
    return np.asarray(middle + np.outer((points[[0, -1]] - middle) @ way, way))


def _bow(points: FloatArray) -> float:
    """Measure the signed angle by which the parabola through some nearly straight points turns."""
    chord, along = points[-1] - points[0], fractions(len(points)) - 0.5
    bulge = along**2 - np.mean(along**2)
    return float(2 * (cross(chord, points - points[0]) @ bulge) / (bulge @ bulge) / (chord @ chord))
