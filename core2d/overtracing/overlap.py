"""Whether one fuzzy spline retraces another, in either direction (Ito 2022, 5.3 and appendix B).

Two curves overlap if a monotone path of possible pairs crosses their possibility matrix from border to border.
The thesis finds it by recursion; this is the dynamic programme over the few cells that are possible at all.
"""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.polyline import arc_lengths, runs, unit
from core2d.settings import Settings

_SHARED_RADII = 2.5  # a shorter common stretch is two ends touching
_MAX_CELLS = 8000  # more than this are possible only where both curves are a blot

_Cell = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Overlap:
    """Two curves running the same way, and which of their beads match."""

    base: FuzzySpline
    overtrace: FuzzySpline
    pairs: IntArray
    """(n, 2) indices into the two curves' beads, neither ever decreasing."""
    grade: float
    """The least possibility among the pairs."""


def find_overlap(base: FuzzySpline, overtrace: FuzzySpline, settings: Settings) -> Overlap | None:
    """The better of the two directions' overlaps, or None where the curves only cross, touch or fork."""
    matrix = possibility(base.beads[:, None], overtrace.beads)
    possible = matrix > settings.overlap_grade
    ends_on_the_other = sum(border.any() for border in (*possible[[0, -1]], *possible.T[[0, -1]]))
    if ends_on_the_other < 2 or np.count_nonzero(possible) > _MAX_CELLS:
        return None
    # A pair counts only where the curves run the same way, which also tells the two directions apart.
    agreement = _tangents(base.beads) @ _tangents(overtrace.beads).T
    found = []
    for sign in (1, -1):
        cells = np.where(possible & (sign * agreement > -0.3), matrix, 0.0)[:, ::sign]
        for grade, pairs in _crossing_paths(cells):
            if _runs_along(base.beads[pairs[:, 0]], overtrace.beads[::sign][pairs[:, 1]], settings):
                found.append((grade, len(pairs), sign, pairs))
                break
    if not found:
        return None
    grade, _, sign, pairs = max(found, key=lambda entry: entry[:2])
    return Overlap(base, overtrace if sign > 0 else overtrace.reversed(), pairs, grade)


def _tangents(beads: FloatArray) -> FloatArray:
    return unit(np.gradient(beads[:, :2], axis=0))


def _crossing_paths(matrix: FloatArray) -> list[tuple[float, IntArray]]:
    """The best path to each stretch of the far borders, longest first, with its least value."""
    rows, columns = np.nonzero(matrix)
    last_row, last_column = matrix.shape[0] - 1, matrix.shape[1] - 1
    # For each cell reached: the least value on the way, minus the way's total shortfall, and the cell before.
    best: dict[_Cell, tuple[float, float, _Cell | None]] = {}
    for i, j, value in zip(rows.tolist(), columns.tolist(), matrix[rows, columns].tolist(), strict=True):
        ways = [(*best[cell][:2], cell) for cell in ((i - 1, j - 1), (i - 1, j), (i, j - 1)) if cell in best]
        if i == 0 or j == 0:
            best[i, j] = (value, value - 1, None)
        elif ways:
            grade, closeness, before = max(ways)
            best[i, j] = (min(grade, value), closeness + value - 1, before)

    # Along the far borders, in order, each run of reached cells is one way of crossing.
    border = [(i, last_column) for i in range(last_row)] + [(last_row, j) for j in range(last_column, -1, -1)]
    paths = []
    for start, stop in runs(np.array([cell in best for cell in border])):
        end = max(border[start:stop], key=lambda cell: (best[cell][0], matrix[cell]))
        path = [end]
        while (previous := best[path[-1]][2]) is not None:
            path.append(previous)
        paths.append((best[end][0], np.array(path[::-1])))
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
