"""A free curve as the fewest conics that its fuzziness allows, with smooth bridges between (Ito 2022, 2.3).

The thesis bounds each cut by greedy passes, because it grades one stretch at a time. Here all stretches are
graded as one array, so the dynamic programme can simply consider them all.
"""

from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.fuzzy.points import distance
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import MATCHED_POINTS
from core2d.identification.conic import MAX_WEIGHT
from core2d.polyline import arc_lengths, cross, fractions, norms, perpendicular, resample, tangents, turning, unit
from core2d.shapes.curve import Cubic, Curve, bernstein
from core2d.shapes.primitives import EllipticArc

_SEARCH_POINTS = (9, 50)
_SEARCH_SPACING = 3.0  # radii
_PRUNING = 2.0  # radii
_DENSE = 2048
_SAMPLES = 2 * MATCHED_POINTS - 1
_POSSIBLE = 0.5
_SLIP = 0.35
_BEND = np.radians(25)
_INSIDE = 0.95
_FULLEST = -0.75  # the weight of three quarters of an ellipse; a fuller conic is fuzzy enough to fit anything
_TINY = 1e-150

Pieces = list[EllipticArc | Cubic]


def conics_through(paths: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For fuzzy paths (n, m, 3): the start, far point and end (n, 3, 3), and the weight, of each one's conic."""
    rows, middle = np.arange(len(paths)), (paths[:, :1, :2] + paths[:, -1:, :2]) / 2
    spokes, half = paths[..., :2] - middle, paths[:, -1:, :2] - middle
    # The far point halves the area seen from the chord's middle. A trace of length does so on a straight path.
    areas = np.abs(cross(spokes[:, :-1], spokes[:, 1:])) + 1e-6 * np.vecdot(half, half) + _TINY
    swept = areas.cumsum(axis=1)
    step = (swept >= swept[:, -1:] / 2).argmax(axis=1)
    share = ((swept[rows, step] - swept[:, -1] / 2) / areas[rows, step])[:, None]
    far = paths[rows, step] * share + paths[rows, step + 1] * (1 - share)
    inwards, local = middle - far[:, None, :2], paths[..., :2] - far[:, None, :2]
    area = cross(inwards, half)
    area = np.where(np.abs(area) > 1e-9 * np.vecdot(half, half) + _TINY, area, np.inf)
    t, u = np.clip(cross(local, half) / area, -1e3, 1e3), np.clip(cross(inwards, local) / area, -1e3, 1e3)
    factor = t**2 - u**2
    weights = np.vecdot(factor, u**2 + t**2 - 2 * t) / np.maximum(np.vecdot(factor, factor), _TINY)
    return np.stack([paths[:, 0], far, paths[:, -1]], axis=1), weights


def shape_freely(spline: FuzzySpline, *, closed: bool) -> Curve:
    """Its tangent is continuous, across the seam too if it is closed."""
    path = spline.evenly(_DENSE)
    if closed:
        path = _closed_up(path)
    cuts, conics = _fewest_conics(path)
    # Around each cut the conics give way to a bridge, the further the vaguer the stroke is there.
    reaches = _PRUNING * path[cuts, 2] * (closed | (np.arange(len(cuts)) % (len(cuts) - 1) > 0))
    kept = []
    for conic, ends, reach in zip(conics, pairwise(cuts), pairwise(reaches), strict=True):
        if conic and (trimmed := _trimmed(conic, reach)):
            stretch = path[ends[0] : ends[1] + 1]
            first, last = (int(distance(stretch, end).argmin()) + ends[0] for end in trimmed.ends)
            kept.append((trimmed, first, last))
    return Curve(tuple(_bridged(kept, path, closed)), closed)


def _closed_up(path: FloatArray) -> FloatArray:
    """Without what overshoots the start, and with the gap that is left shared out along the curve."""
    tail = len(path) * 3 // 4
    path = path[: tail + 1 + int(distance(path[tail:], path[0]).argmin())]
    gap = path[0, :2] - path[-1, :2]
    if norms(gap) > 2 * path[-1, 2]:
        return _evenly(np.vstack([path, path[0]]))
    return _evenly(path + np.outer(fractions(len(path)) ** 8, [*gap, 0.0]))


def _evenly(path: FloatArray) -> FloatArray:
    along = arc_lengths(path[:, :2])
    return np.column_stack([np.interp(fractions(_DENSE) * along[-1], along, column) for column in path.T])


def _fewest_conics(path: FloatArray) -> tuple[IntArray, list[EllipticArc | None]]:
    """Among the ways of cutting into fewest pieces, the one whose worst is best. None is a piece that no conic fits."""
    stops = _search_points(path)
    first, last = np.triu_indices(len(stops), 1)
    stretches = path[
        np.rint(stops[first, None] + (stops[last] - stops[first])[:, None] * fractions(_SAMPLES)).astype(int)
    ]
    points, weights = conics_through(stretches)
    weights = np.clip(weights, _FULLEST, MAX_WEIGHT)
    own = _grades(points, weights, stretches)
    # On a shallow stretch one point of a waver is a poor far point, and the mean bulge is a better one.
    parabolas, flat = _parabolas(stretches), np.full(len(weights), MAX_WEIGHT)
    other = _grades(parabolas, flat, stretches)
    points[other > own], weights[other > own] = parabolas[other > own], MAX_WEIGHT
    grades, numbers = np.zeros((len(stops),) * 2), np.zeros((len(stops),) * 2, dtype=int)
    grades[first, last], numbers[first, last] = np.maximum(own, other), np.arange(len(first))
    while True:
        chosen = _best_cuts(grades)
        conics = {
            pair: EllipticArc(points[numbers[pair], :, :2], float(weights[numbers[pair]]))
            for pair in pairwise(chosen)
            if grades[pair] >= _POSSIBLE
        }
        # The grades were from a few points each, which can miss the tip of a hairpin.
        astray = [pair for pair, conic in conics.items() if _strays(conic, path[stops[pair[0]] : stops[pair[1]] + 1])]
        if not astray:
            return stops[chosen], [conics.get(pair) for pair in pairwise(chosen)]
        grades[tuple(np.transpose(astray))] = 0.0


def _search_points(path: FloatArray) -> IntArray:
    """Closer together where the stroke is surer, and on its sharpest turns."""
    reach = np.append(0.0, (distance(path[1:], path[:-1]) / path[1:, 2]).cumsum())
    count = int(np.clip(reach[-1] / _SEARCH_SPACING, *_SEARCH_POINTS))
    stops = np.unique(np.rint(np.interp(fractions(count) * reach[-1], reach, np.arange(len(path)))).astype(int))
    bends = np.abs(turning(path[:, :2], len(path) // (4 * count)))
    for index, (low, high) in enumerate(pairwise((stops[:-1] + stops[1:] + 1) // 2), start=1):
        if bends[low:high].max(initial=0.0) > _BEND:
            stops[index] = low + bends[low:high].argmax()
    return stops


def _best_cuts(grades: FloatArray) -> list[int]:
    best: list[tuple[int, float, list[int]]] = [(0, -1.0, [0])]
    for stop, column in enumerate(grades.T.tolist()[1:], start=1):
        starts = [at for at in range(stop) if column[at] >= _POSSIBLE or at == stop - 1]
        count, worst, at = min((best[at][0] + 1, max(best[at][1], -column[at]), at) for at in starts)
        best.append((count, worst, [*best[at][2], stop]))
    return best[-1][2]


def _parabolas(paths: FloatArray) -> FloatArray:
    shares = fractions(paths.shape[1])
    bulge, ends = 4 * shares * (1 - shares), paths[:, [0, -1]]
    normals = perpendicular(unit(ends[:, 1, :2] - ends[:, 0, :2]))
    heights = np.vecdot(paths[..., :2] - ends[:, :1, :2], normals[:, None]) @ bulge / (bulge @ bulge)
    points = np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1)
    points[:, 1, :2] += heights[:, None] * normals
    return points


def _strays(conic: EllipticArc, path: FloatArray) -> bool:
    line = shapely.LineString(conic.path(path[:, 2].min() / 50))
    return bool((shapely.distance(shapely.points(path[:, :2]), line) > _INSIDE * path[:, 2]).any())


def _grades(points: FloatArray, weights: FloatArray, matched: FloatArray) -> FloatArray:
    """How possible each conic is, between points at equal fractions of length."""
    half = np.arccos(weights)[:, None]
    angles = half * (2 * fractions(_SAMPLES) - 1)
    far, side = (np.cos(angles) - np.cos(half)) / (1 - np.cos(half)), np.sin(angles) / np.sin(half)
    centres = np.stack([(1 - far - side) / 2, far, (1 - far + side) / 2], axis=2) @ points[..., :2]
    along = np.zeros(angles.shape)
    along[:, 1:] = distance(centres[:, 1:], centres[:, :-1]).cumsum(axis=1)
    # One interpolation serves all rows once each has been moved past the one before.
    offsets = 2.0 * np.arange(len(points))[:, None]
    known, wanted = (along / np.maximum(along[:, -1:], _TINY) + offsets).ravel(), fractions(_SAMPLES) + offsets
    even = np.stack([np.interp(wanted, known, centres[..., axis].ravel()) for axis in (0, 1)], axis=2)
    # A waver lengthens the stroke, so that its points run a little ahead or behind. That is no distance from it.
    offsets, ahead = even - matched[..., :2], unit(np.gradient(even, axis=1))
    gaps = np.hypot(cross(ahead, offsets), _SLIP * np.vecdot(ahead, offsets))
    return np.asarray(1 - (gaps / (2 * matched[..., 2])).max(axis=1))


def _trimmed(conic: EllipticArc, reaches: tuple[float, float]) -> EllipticArc | None:
    along = fractions(257)
    points = conic.at(along)
    first = int((norms(points - points[0]) >= reaches[0]).argmax())
    last = len(along) - 1 - int((norms(points - points[-1]) >= reaches[1])[::-1].argmax())
    if last - first < 8 or norms(points - points[0]).max() < max(reaches):
        return None
    trimmed = conic.between(along[first], along[last])
    assert isinstance(trimmed, EllipticArc)
    return trimmed


def _bridged(kept: list[tuple[EllipticArc, int, int]], path: FloatArray, closed: bool) -> Pieces:
    if not kept:
        seam = unit(path[2, :2] - path[-3, :2]) if closed else None
        return [*_bridge(path, path[[0, -1], :2], seam, seam)]
    pieces: Pieces = []
    (first, start, _), (last, _, stop) = kept[0], kept[-1]
    if not closed and start > 0:
        pieces += _bridge(path[: start + 1], np.array([path[0, :2], first.ends[0]]), None, _headings(first)[0])
    for (conic, _, end), (following, begin, _) in pairwise([*kept, *([(first, start + len(path) - 1, 0)] * closed)]):
        stretch = path[np.arange(end, max(begin, end + 1) + 1) % (len(path) - closed)]
        ends = np.array([conic.ends[1], following.ends[0]])
        pieces += [conic, *_bridge(stretch, ends, _headings(conic)[1], _headings(following)[0])]
    if not closed:
        pieces.append(last)
        if stop < len(path) - 1:
            pieces += _bridge(path[stop:], np.array([last.ends[1], path[-1, :2]]), _headings(last)[1], None)
    return pieces


def _headings(conic: EllipticArc) -> FloatArray:
    oval = conic.oval
    angles = np.array([[oval.start], [oval.start + oval.sweep]])
    return unit(np.cos(angles) * oval.axes[1] - np.sin(angles) * oval.axes[0])


def _bridge(path: FloatArray, ends: FloatArray, leaving: FloatArray | None, arriving: FloatArray | None) -> list[Cubic]:
    """Between two points and headings, following a fuzzy path with weights 1 / radius. It is halved until it can."""
    own = tangents(path[:, :2], 2)
    leaving, arriving = own[0] if leaving is None else leaving, own[-1] if arriving is None else arriving
    basis, length = bernstein(fractions(len(path))), max(arc_lengths(path[:, :2])[-1], float(norms(ends[1] - ends[0])))
    weights = 1 / np.sqrt(path[:, 2:])
    design = np.stack(
        [(basis[:, 1:2] * leaving * weights).ravel(), (-basis[:, 2:3] * arriving * weights).ravel()], axis=1
    )
    rest = (path[:, :2] - basis @ ends[[0, 0, 1, 1]]) * weights
    out, back = np.clip(np.linalg.lstsq(design, rest.ravel())[0], 0.1 * length, 0.9 * length)
    cubic = Cubic(np.array([ends[0], ends[0] + out * leaving, ends[1] - back * arriving, ends[1]]))
    misses = distance(resample(cubic.at(fractions(33)), len(path)), path) / path[:, 2]
    if len(path) < 8 or misses.max() <= max(1.0, 1.05 * misses[[0, -1]].max()):
        return [cubic]
    middle = len(path) // 2
    joint = path[middle, :2]
    first = _bridge(path[: middle + 1], np.array([ends[0], joint]), leaving, own[middle])
    return first + _bridge(path[middle:], np.array([joint, ends[1]]), own[middle], arriving)
