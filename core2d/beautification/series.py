"""Spacing a row of parallel lines afresh, when one more shows that its first gap was a poor guess.

Every later gap repeats the first, so its error adds up until a stroke no longer reaches its place in the row.
"""

from dataclasses import replace

import numpy as np

from core2d.beautification.assignments import FURTHEST
from core2d.constraints.relating import unrelate
from core2d.constraints.relation import Relation
from core2d.constraints.solving import diagonal, solve
from core2d.constraints.system import System, letter, linked, measured
from core2d.draft.draft import Draft
from core2d.graphs import neighbours, reached
from core2d.polyline import cross, perpendicular, unit

_LEAST = 3  # lines in a row
_FITS = 1.5  # spreads between any stroke and its place in the new row


def respaced(draft: Draft, key: int, spread: float) -> Draft | None:
    """With a new line as the next of a row, if all their ink is evenly spaced. Nothing but the row moves."""
    row = _row_before(draft, key)
    if len(row) < _LEAST:
        return None
    row.append(key)
    lines = np.array([draft.nodes[each].shape.ends for each in row])
    way, steps = unit(lines[0, 1] - lines[0, 0]), np.arange(len(row))
    now = cross(way, lines.mean(axis=1))
    if np.ptp(np.diff(now)) < 1e-6 * spread:  # even already
        return None
    inked = np.array([cross(way, draft.strokes[draft.nodes[each].strokes[-1]].points).mean() for each in row])
    even = np.polyval(np.polyfit(steps, inked, 1), steps)
    if np.abs(even - inked).max() > _FITS * spread:
        return None
    draft = unrelate(draft, [each for each in draft.relations if each.kind == "spacing" and key in each.nodes])
    relation = measured(draft, Relation("spacing", (row[-3], row[-2], row[-2], key)))
    nodes, others = linked(draft, row)
    system = System(draft, [*others, relation], nodes)
    x, eases = system.start.copy(), np.zeros(len(system.start))
    for each, shift in zip(row, even - now, strict=True):
        x[system.places[each]] += shift * np.tile(perpendicular(way), 2)
        eases[system.places[each]] = 1.0
    solved = solve(system, x, diagonal(eases))
    if solved is None or np.abs(solved - system.start).max() > FURTHEST * spread:
        return None
    return replace(system.draft_at(solved), relations=(*draft.relations, relation))


def _row_before(draft: Draft, key: int) -> list[int]:
    """Of the latest lines to be spaced together, those that are parallel to it, the furthest first."""
    spacings = [each.nodes for each in draft.relations if each.kind == "spacing" and key not in each.nodes]
    if not spacings or letter(draft.nodes[key].shape) != "s":
        return []
    start, end = draft.nodes[key].shape.ends
    offsets = {
        each: cross(unit(end - start), draft.nodes[each].shape.ends - start)
        for each in reached(spacings[-1][-1:], neighbours(spacings))
        if draft.nodes[each].strokes
    }
    row = [each for each, pair in offsets.items() if np.ptp(pair) < 1e-9 * np.abs(pair).max()]
    return sorted(row, key=lambda each: -abs(offsets[each][0]))
