"""The few exact shapes that a rough one may stand for.

One order of precedence keeps snapping and relations from fighting: an end that is joined stays joined; then come
the relations; the grid takes what they leave free; and the rest stays where the ink went.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.beautification.assignments import Assignment, Equations, assignments
from core2d.beautification.relation_proposals import alike_in_size, company, proposals
from core2d.constraints.equations import NEVER_TURN, RULES, TURN_TOGETHER
from core2d.constraints.relation import Relation
from core2d.constraints.system import System, letter
from core2d.draft.draft import Draft
from core2d.polyline import norms
from core2d.shapes.primitives import Arc
from core2d.snapping.grid import Grid

MAX_CANDIDATES = 5
_WEIGHTS = {
    **dict.fromkeys(("horizontal", "vertical", "vanishing", "on_line", "smooth", "smooth_arcs"), 4.5),
    **dict.fromkeys(("parallel", "perpendicular", "on_circle", "tangent", "touching", "equal_radius"), 3.6),
    **dict.fromkeys(("congruent", "mirrored", "centred"), 6.0),
    **dict.fromkeys(("align_x", "align_y", "centres_x", "centres_y"), 2.2),
    **dict.fromkeys(("spacing", "concentric", "sweep"), 8.0),
}
_SERIES = 2.0  # a gap that repeats the one beside it is more surely meant than one that repeats any other
_PRECEDENCE = {kind: number for number, kind in enumerate(RULES)}
_REACH = 4.0  # spreads
_MAX_RELATIONS = 22
_DISTINCT = 0.4  # spreads
_RESIZED = 1.35  # no relation makes a line or a circle larger or smaller by more than this ratio
_ROUNDS = 8


def candidates(
    draft: Draft,
    key: int,
    free: Sequence[int],
    spread: float,
    *,
    later: Sequence[int] = (),
    grid: Grid | None = None,
    further: Sequence[Relation] = (),
    kinds: frozenset[str] = frozenset(_WEIGHTS),
    count: int = MAX_CANDIDATES,
) -> list[Draft]:
    """The draft with a new segment, arc or circle made exact in several ways, likeliest first.

    Only the node and its `free` joints move, by about `spread`. `later` nodes are still rough, and are not looked
    at. `further` relations are considered along with those of these `kinds`.
    """
    if letter(draft.nodes[key].shape) == "?":
        return [draft]
    proposed = [
        each for each in proposals(draft, key, company(draft, key, later), free, _REACH * spread) if each.kind in kinds
    ]
    system = System(draft, [*proposed, *further], [key])
    columns = _variables(system, key, free)
    relations, equations = _fitting(system, key, columns, spread, len(proposed) + len(further))
    found: list[FloatArray] = []
    drafts: list[Draft] = []
    for assignment in assignments(equations, len(columns))[: 3 * count]:
        if len(drafts) < count and all(
            np.abs(assignment.change - other).max(initial=0.0) > _DISTINCT for other in found
        ):
            chosen = [relations[index] for index in assignment.chosen if not equations[index].required]
            if exact := _exact(draft, key, free, chosen, assignment, spread, grid):
                found.append(assignment.change)
                drafts.append(exact)
    return drafts or [draft]


def _variables(system: System, key: int, free: Sequence[int]) -> list[int]:
    own = system.places[key] if letter(system.draft.nodes[key].shape) == "c" else []
    return [*(index for joint in free for index in system.places[joint]), *own]


def _dense(
    system: System, x: FloatArray, columns: list[int]
) -> tuple[FloatArray, FloatArray, np.typing.NDArray[np.intp]]:
    residuals, owners, (entries, places) = system.linearised(x)
    slopes = np.zeros((len(residuals), len(x)))
    np.add.at(slopes, places, entries)
    return residuals, slopes[:, columns], owners


def _fitting(
    system: System, key: int, columns: list[int], spread: float, proposed: int
) -> tuple[list[Relation], list[Equations]]:
    """The relations that the stroke nearly has, each different from the others, as linear equations."""
    residuals, slopes, owners = _dense(system, system.start, columns)
    lengths = norms(slopes)
    settled = lengths < 1e-6  # between things that cannot move, a relation holds already or never will
    scale = np.where(settled, 1e-10 * system.size / spread, lengths)
    rows, values = slopes / scale[:, None] * ~settled[:, None], -residuals / scale / spread
    misses = np.zeros(len(system.relations))
    np.maximum.at(misses, owners, np.abs(values))
    near = np.flatnonzero(misses < _REACH).tolist()
    seen, chosen = set(), []
    for number in sorted(near, key=lambda number: (number < proposed, _PRECEDENCE[system.relations[number].kind])):
        relation, own = system.relations[number], owners == number
        table = np.column_stack([rows[own], values[own] * ~settled[own]])
        signature = (np.round(table.T @ table, 5) + 0.0).tobytes()
        turns = relation.kind in NEVER_TURN | TURN_TOGETHER
        if (
            (number < proposed or relation.nodes == (key,))
            and signature not in seen
            and (turns or not settled[own].all())
        ):
            seen.add(signature)
            weight = _WEIGHTS[relation.kind] * (number < proposed)
            weight *= _SERIES if relation.kind == "spacing" and relation.nodes[2] in relation.nodes[:2] else 1.0
            chosen.append(
                (
                    relation,
                    Equations(table[:, :-1], table[:, -1], weight, number >= proposed),
                    weight - misses[number] ** 2 / 2,
                )
            )
    least = sorted((promise for _, _, promise in chosen), reverse=True)[:_MAX_RELATIONS][-1:]
    kept = [(relation, each) for relation, each, promise in chosen if each.required or promise >= least[0]]
    return [relation for relation, _ in kept], [each for _, each in kept]


def _exact(
    draft: Draft,
    key: int,
    free: Sequence[int],
    chosen: list[Relation],
    assignment: Assignment,
    spread: float,
    grid: Grid | None,
) -> Draft | None:
    """With the grid taking what is left free, and Newton's method what is not linear."""
    system = System(draft, chosen, [key])
    columns, x = _variables(system, key, free), system.start.copy()
    x[columns] += spread * assignment.change
    freedom, loose, levels = assignment.freedom, list(columns), {}
    for first in range(0, len(columns), 2) if grid else ():
        assert grid
        point = np.append(x[columns[first : first + 2]], 0.0)[:2]
        snapped, level = grid.snap(np.append(point, spread))
        for index, value in zip(range(first, len(columns)), snapped, strict=False):
            if freedom[index, index] > 0.2:
                way = freedom[index] / freedom[index, index]
                x[columns] += way * (value - x[columns[index]])
                x[columns[index]], freedom, levels[first // 2] = value, freedom - np.outer(way, freedom[index]), level
                loose.remove(columns[index])
    for _ in range(_ROUNDS):
        if system.misfits(x).max(initial=0.0) <= 1e-13 * max(system.size, np.abs(x).max()):
            if system.collapsed(x) or np.abs(x - system.start).max() > 2 * _REACH * spread:
                return None
            exact, rough = system.draft_at(x), draft.nodes[key].shape
            # A flat arc's radius says little about its size.
            if not (isinstance(rough, Arc) or alike_in_size(rough, exact.nodes[key].shape, _RESIZED)):
                return None
            node = replace(
                exact.nodes[key], spline=draft.nodes[key].spline, placement=None, level=levels.get(len(free))
            )
            joints = {
                joint: replace(exact.joints[joint], level=levels.get(number)) for number, joint in enumerate(free)
            }
            return replace(exact.changed({key: node}, joints), relations=(*draft.relations, *chosen))
        residuals, slopes, _ = _dense(system, x, loose)
        x[loose] -= np.linalg.lstsq(slopes, residuals, rcond=1e-7)[0]
    return None
