"""From a skeleton to strokes: spurs go, and at a crossing each branch goes on into the one that continues it."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.graphs import chains, neighbours, reached
from core2d.polyline import arc_lengths, interpolate, norms, unit

# Lengths are in radii of the ink at the junction.
_SPUR, _BRIDGE = 2.2, 3.0
_BENT, _HEADING = 1.5, 9.0  # a branch is bent this near a junction, and its heading is taken from there to here
_CONTINUES = np.cos(np.radians(38))


@dataclass(frozen=True, eq=False)
class _Branch:
    ends: tuple[int, int]
    rows: FloatArray

    @property
    def length(self) -> float:
        return float(arc_lengths(self.rows[:, :2])[-1])


def strokes_of(nodes: FloatArray, links: IntArray) -> list[FloatArray]:
    """`nodes` are rows (x, y, radius, ...) and `links` (m, 2) join them. Each stroke is such rows."""
    branches = [_Branch((chain[0], chain[-1]), nodes[chain]) for chain in chains(links.tolist())]
    for _ in range(2):
        degrees = _degrees(branches, len(nodes))
        branches = _without_spurs(branches, degrees, nodes)
        branches = _joined(branches, _pairs_at(branches, _degrees(branches, len(nodes)) == 2))
    degrees = _degrees(branches, len(nodes))
    # Two lines that cross at a slant thin to two forks with a bridge between them.
    bridges = [
        each
        for each in branches
        if degrees[list(each.ends)].min() > 2 and each.length < _BRIDGE * nodes[list(each.ends), 2].max()
    ]
    near, crossing = neighbours(each.ends for each in bridges), dict[int, int]()
    for node in near:
        crossing |= {} if node in crossing else dict.fromkeys(reached([node], near), node)
    gone = set(bridges)
    branches = [each for each in branches if each not in gone]
    meeting = defaultdict(list)
    for index, branch in enumerate(branches):
        for end in (0, 1):
            meeting[crossing.get(branch.ends[end], branch.ends[end])].append((index, end))
    partners: dict[tuple[int, int], tuple[int, int]] = {}
    for ends in (ends for ends in meeting.values() if 1 < len(ends) < 24):
        headings = {(index, end): _heading(branches[index].rows[:: 1 - 2 * end]) for index, end in ends}
        for straightness, a, b in sorted((float(headings[a] @ headings[b]), a, b) for a, b in combinations(ends, 2)):
            if -straightness > _CONTINUES and a not in partners and b not in partners:
                partners[a], partners[b] = b, a
    return [each.rows for each in _joined(branches, partners, trim=True)]


def _degrees(branches: list[_Branch], count: int) -> IntArray:
    return np.bincount(np.array([each.ends for each in branches], dtype=np.intp).ravel(), minlength=count)


def _without_spurs(branches: list[_Branch], degrees: IntArray, nodes: FloatArray) -> list[_Branch]:
    """A corner or a blunt end of the ink sprouts a branch no longer than the ink is wide."""
    kept = []
    for branch in branches:
        root, tip = sorted(branch.ends, key=lambda end: -degrees[end])
        loose = (degrees[tip] == 1 and degrees[root] > 2) or (tip == root and degrees[root] > 2)
        if not (loose and branch.length < _SPUR * nodes[root, 2] * (1 + (tip == root))):
            kept.append(branch)
    return kept or branches[:1]


def _pairs_at(branches: list[_Branch], chosen: BoolArray) -> dict[tuple[int, int], tuple[int, int]]:
    meeting = defaultdict(list)
    for index, branch in enumerate(branches):
        for end in (end for end in (0, 1) if chosen[branch.ends[end]]):
            meeting[branch.ends[end]].append((index, end))
    return {a: b for ends in meeting.values() for a, b in (ends, ends[::-1])}


def _heading(rows: FloatArray) -> FloatArray:
    """Away from the first row."""
    along = arc_lengths(rows[:, :2])
    near, far = interpolate(
        np.minimum(np.multiply((_BENT, _HEADING), rows[0, 2]), (along[-1] / 3, along[-1])), along, rows
    )
    return unit((far - near)[:2])


def _joined(
    branches: list[_Branch], partners: dict[tuple[int, int], tuple[int, int]], *, trim: bool = False
) -> list[_Branch]:
    """Each end is (branch, 0 or 1). With `trim`, a stroke goes straight across where the skeleton was bent."""
    ends = [(index, end) for index in range(len(branches)) for end in (0, 1)]
    used, joined = set(), []
    for first in sorted(ends, key=partners.__contains__):
        at, pieces, last = first, [], first
        while at[0] not in used:
            used.add(at[0])
            rows, last = branches[at[0]].rows[:: 1 - 2 * at[1]], (at[0], 1 - at[1])
            clear = np.ones(len(rows), dtype=bool)
            for own, row in ((at, rows[0]), (last, rows[-1])):
                if trim and own in partners and own not in (first, partners.get(first)):
                    clear &= norms(rows[:, :2] - row[:2]) > _BENT * row[2]
            pieces.append(rows[clear] if clear.any() else rows[[len(rows) // 2]])
            at = partners.get(last, at)
        if pieces:
            joined.append(
                _Branch((branches[first[0]].ends[first[1]], branches[last[0]].ends[last[1]]), np.concatenate(pieces))
            )
    return joined


def smoothed(rows: FloatArray, reach: float) -> FloatArray:
    """At even steps, averaged over about `reach` to each side. The ends stay."""
    along = arc_lengths(rows[:, :2])
    count = int(np.clip(along[-1] / reach, 1, 2000)) + 1
    even = interpolate(np.linspace(0.0, along[-1], 4 * count - 3), along, rows)
    for _ in range(12):
        even[1:-1] = (even[:-2] + even[2:] + 2 * even[1:-1]) / 4
    return even[::4]
