"""Whether one fuzzy spline retraces another, in either direction (Ito 2022, 5.3 and appendix B).

Two curves overlap if a monotone path of possible pairs crosses their possibility matrix from border to border.
The thesis finds it by recursion; this is the dynamic programme over the few cells that are possible at all.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.polyline import arc_lengths, geometry, runs
from core2d.settings import Settings

_SHARED_RADII = 2.5  # a shorter common stretch is two ends touching
_MAX_CELLS = 8000  # more than this are possible only where both curves are a blot

_NO_WAY = (0.0, 0.0, -1)


@dataclass(frozen=True, eq=False)
class Overlap:
    """The `beads` of two curves, running the same way, and which of them match."""

    base: FloatArray
    overtrace: FloatArray
    pairs: IntArray
    """(n, 2) indices into the two curves' beads, neither ever decreasing."""
    grade: float
    """The least possibility among the pairs."""


def find_overlap(base: FuzzySpline, overtrace: FuzzySpline, settings: Settings) -> Overlap | None:
    """The better of the two directions' overlaps, or None where the curves only cross, touch or fork."""
    matrix = possibility(base.beads[:, None], overtrace.beads)
    possible = matrix > settings.overlap_grade
    if not (_spans_borders(possible) or _spans_borders(possible[:, ::-1])) or np.count_nonzero(possible) > _MAX_CELLS:
        return None
    # A pair counts only where the curves run the same way, which also tells the two directions apart.
    agreement = base.headings @ overtrace.headings.T
    found, (of_size, of_extent) = [], settings.overlap_gap
    widest = (
        np.inf if of_size == np.inf else min(of_size * settings.size, of_extent * min(base.extent, overtrace.extent))
    )
    for sign in (1, -1):
        usable = (possible & (sign * agreement > -0.3))[:, ::sign]
        if not _spans_borders(usable):
            continue
        for grade, pairs in _crossing_paths(matrix[:, ::sign], usable):
            a, b = base.beads[pairs[:, 0]], overtrace.beads[::sign][pairs[:, 1]]
            if _runs_along(a, b, settings) and (widest == np.inf or _usual_gap(a, b) < widest):
                found.append((grade, len(pairs), sign, pairs))
                break
    if not found:
        return None
    grade, _, sign, pairs = max(found, key=lambda entry: entry[:2])
    return Overlap(base.beads, overtrace.beads[::sign] * [1, 1, 1, sign], pairs, grade)


def _usual_gap(a: FloatArray, b: FloatArray) -> float:
    """The median distance of some beads from the line through others."""
    return float(np.median(shapely.distance(shapely.points(a[:, :2]), geometry(b[:, :2]))))


def _spans_borders(cells: BoolArray) -> bool:
    return bool((cells[0].any() or cells[:, 0].any()) and (cells[-1].any() or cells[:, -1].any()))


def _crossing_paths(matrix: FloatArray, usable: BoolArray) -> list[tuple[float, IntArray]]:
    """The best path to each stretch of the far borders, longest first, with its least value."""
    height, width = matrix.shape
    # For each cell reached: the least value on the way, minus the way's total shortfall, and the cell itself.
    best: dict[int, tuple[float, float, int]] = {}
    before: dict[int, int] = {}
    reached = best.get
    for cell, value in zip(np.flatnonzero(usable).tolist(), matrix[usable].tolist(), strict=True):
        if cell < width or cell % width == 0:
            best[cell] = (value, value - 1, cell)
            continue
        way = max(reached(cell - width - 1, _NO_WAY), reached(cell - width, _NO_WAY), reached(cell - 1, _NO_WAY))
        if way is not _NO_WAY:
            best[cell], before[cell] = (min(way[0], value), way[1] + value - 1, cell), way[2]

    # Along the far borders, in order, each run of reached cells is one way of crossing.
    last = height * width - 1
    border = [*range(width - 1, last, width), *range(last, last - width, -1)]
    paths = []
    for start, stop in runs(np.array([cell in best for cell in border])):
        path = [max(border[start:stop], key=lambda cell: (best[cell][0], matrix[divmod(cell, width)]))]
        while path[-1] in before:
            path.append(before[path[-1]])
        paths.append((best[path[0]][0], np.array(np.divmod(path[::-1], width)).T))
    return sorted(paths, key=lambda entry: -len(entry[1]))


def _runs_along(a: FloatArray, b: FloatArray, settings: Settings) -> bool:
    """Whether matched beads share enough length and direction to be one line (Mitani 2000, 3.4.2)."""
    if len(a) < 3:
        return False
    lengths = [arc_lengths(beads[:, :2])[-1] for beads in (a, b)]
    radius = np.minimum(a[:, 2], b[:, 2]).mean()
    if min(lengths) < _SHARED_RADII * radius or min(lengths) < 0.5 * max(lengths):
        return False
    step = max(1, len(a) // 4)
    along_a, along_b = (beads[step:, :2] - beads[:-step, :2] for beads in (a, b))
    scale = np.hypot(*along_a.T) @ np.hypot(*along_b.T)
    return bool((along_a * along_b).sum() > np.cos(settings.overlap_angle) * scale)
