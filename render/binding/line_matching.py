"""Which of a model's lines each stretch of a stroke draws, if any.

A stroke takes the cheapest way through the lines near it (Viterbi 1967). It pays for distance and slant, and for
changing lines, so it stays with one of two close lines and is not taken in by a line that it only brushes.
Only some evenly spaced points of each stroke, its probes, are judged. The rest go with the nearest probe.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross
from render.binding.ink_samples import Ink
from render.binding.registration import registered
from render.binding.seen_lines import Guides
from render.binding.stroke_roles import StrokeRoles

UNBOUND = -1
"""The line of a point that draws none."""

# Lengths are fractions of the drawing's size.
_SPACING = 0.009  # between the probes of a stroke
_REACH = 0.04  # a line that is further from a probe is not considered
_LEAST_HIDDEN = 0.08  # a shorter stroke that fits only a hidden line does so by chance
_GAP, _SLANT = 0.011, 0.4  # a distance, and the sine of an angle, that each cost 1
# The other costs are in that measure, for each probe.
_WORST = 8.0  # for being on a line that is out of reach; no line costs more
_ON_SURFACE = 1.4  # for being on no line
_ASTRAY = 6.0  # the same, for firm ink beside the solid or ink that was read as a line: it has nowhere better to go
_SECTION = 0.5  # the same, for ink that was read as a section
_FAINT_AND_FIRM = (0.5, 1.0)  # firmnesses
_OUT_OF_SIGHT = (0.3, 1.5)  # more on a hidden crease, for ink of those two firmnesses
_HIDDEN_RELIEF = 0.75  # of the cost of distance: hidden creases are placed by eye, and so may be twice as far off
_STRANGER = 0.6  # more on a line of another part than those that the stroke was read for
_CHANGE, _LEAVE = 2.5, 6.0  # once, for going on to another line, and for going between a line and none
_UNREAD = 0.5  # the weight, when the lines are sought, of a stroke that was not read as one although others were


def matched(guides: Guides, ink: Ink, roles: StrokeRoles, free: BoolArray) -> Guides:
    """Move the guides to where they were drawn. `free` flags the points of the ink that may be drawing them."""
    weights = ink.firmness**3 * np.where(roles.line, 1.0, _UNREAD if roles.line.any() else 1.0)
    weights[(roles.section | roles.hidden) & ~roles.line] = 0.0
    probes = _probes(ink)
    probes = probes[free[probes]]
    return registered(guides, ink.paper[probes], ink.headings[probes], weights[ink.strokes[probes]], ink.size)


def lines_of(guides: Guides, ink: Ink, roles: StrokeRoles, free: BoolArray, on_solid: BoolArray) -> IntArray:
    """Return the number of the line that each point of the ink draws, or `UNBOUND`.

    Only `free` points get a line. `on_solid` flags those that have a face behind them to lie on instead.
    """
    labels, probes = np.full(len(ink.paper), UNBOUND), _probes(ink)
    if not len(guides.lines):
        return labels
    candidates = _candidates(guides, ink, probes, free, roles.hidden)
    unbound_costs = _costs_of_no_line(ink, roles, probes, on_solid)
    for stroke, (start, stop) in enumerate(pairwise(np.searchsorted(probes, ink.bounds).tolist())):
        own = candidates.for_probes(start, stop)
        if not len(own.lines):
            continue
        # The tables have a row for each probe, and a column for each line near the stroke and a last one for none.
        lines, columns = np.unique(own.lines, return_inverse=True)
        shape = stop - start, len(lines) + 1
        costs, is_visible = np.full(shape, _WORST), np.zeros(shape, dtype=bool)
        costs[own.probes, columns], costs[:, -1] = own.costs, unbound_costs[start:stop]
        is_visible[own.probes, columns] = own.visible
        if stroke in roles.parts:
            is_stranger = ~np.isin(guides.parts[lines], roles.parts[stroke]).any(axis=1)
            costs[:, :-1] += _STRANGER * is_stranger

        chosen = _cheapest_columns(costs)
        length_on_lines = (chosen < len(lines)).sum() * _SPACING
        if is_visible[np.arange(len(chosen)), chosen].any() or length_on_lines > _LEAST_HIDDEN:
            rows = ink.rows(stroke)
            nearest_probes = np.rint(np.interp(rows, probes[start:stop], np.arange(len(chosen)))).astype(np.intp)
            labels[rows] = np.append(lines, UNBOUND)[chosen[nearest_probes]]
    return np.where(free, labels, UNBOUND)


class _Candidates(NamedTuple):
    """An entry for each line that is near each probe, sorted by probe."""

    probes: IntArray
    """The probe's place among the probes."""
    lines: IntArray
    costs: FloatArray
    visible: BoolArray
    """Whether the line is in sight there."""

    def for_probes(self, start: int, stop: int) -> "_Candidates":
        """Return the entries of a range of probes, which are then counted from its start."""
        own = slice(*np.searchsorted(self.probes, [start, stop]).tolist())
        return _Candidates(self.probes[own] - start, self.lines[own], self.costs[own], self.visible[own])


def _probes(ink: Ink) -> IntArray:
    """Pick rows of the ink that are about `_SPACING` apart, from the start of each stroke."""
    stride = max(round(_SPACING * ink.size / ink.step), 1)
    places_in_stroke = np.arange(len(ink.paper)) - ink.bounds[ink.strokes]
    return np.flatnonzero(places_in_stroke % stride == 0)


def _costs_of_no_line(ink: Ink, roles: StrokeRoles, probes: IntArray, on_solid: BoolArray) -> FloatArray:
    strokes = ink.strokes[probes]
    beside_solid = np.maximum(_ASTRAY * ink.firmness[strokes] ** 2, _ON_SURFACE)
    cases = [roles.line[strokes], roles.section[strokes], on_solid[probes]]
    return np.select(cases, [_ASTRAY, _SECTION, _ON_SURFACE], beside_solid)


def _candidates(guides: Guides, ink: Ink, probes: IntArray, free: BoolArray, read_as_hidden: BoolArray) -> _Candidates:
    """Pair each free probe with the lines near it, each at its cheapest station."""
    usable = np.flatnonzero(guides.can_be_drawn)
    probe_tree, station_tree = scipy.spatial.KDTree(ink.paper[probes]), scipy.spatial.KDTree(guides.drawn[usable])
    pairs = probe_tree.sparse_distance_matrix(station_tree, _REACH * ink.size, output_type="ndarray")
    pairs = pairs[free[probes[pairs["i"]]]]
    places, stations, distances = pairs["i"], usable[pairs["j"]], pairs["v"]
    rows, lines, visible = probes[places], guides.lines[stations], guides.visible[stations]

    for_distance = (distances / (_GAP * ink.size)) ** 2
    for_slant = (cross(guides.headings[stations], ink.headings[rows]) / _SLANT) ** 2
    costs, strokes = for_distance + for_slant, ink.strokes[rows]
    for_hiding = np.where(
        read_as_hidden[strokes], 0.0, np.interp(ink.firmness[strokes], _FAINT_AND_FIRM, _OUT_OF_SIGHT)
    )
    costs = np.where(visible, costs, costs - _HIDDEN_RELIEF * for_distance + for_hiding)

    # `np.unique` gives the first entry of each probe and line, which in this order is the cheapest.
    by_cost = np.argsort(costs, kind="stable")
    probe_and_line = places * len(guides.parts) + lines
    best = by_cost[np.unique(probe_and_line[by_cost], return_index=True)[1]]
    return _Candidates(places[best], lines[best], np.minimum(costs[best], _WORST), visible[best])


def _cheapest_columns(costs: FloatArray) -> IntArray:
    """Choose a column in each row of a table, so that the sum of their costs and of the changes is least.

    The last column stands for no line.
    """
    count = costs.shape[1]
    changes = np.full((count, count), _CHANGE)
    changes[-1] = changes[:, -1] = _LEAVE
    np.fill_diagonal(changes, 0.0)
    totals = costs.copy()  # the cost of the cheapest way down to each cell
    for row in range(1, len(costs)):
        totals[row] += (totals[row - 1] + changes).min(axis=1)
    backwards = [int(totals[-1].argmin())]
    for row in reversed(range(len(costs) - 1)):
        backwards.append(int((totals[row] + changes[backwards[-1]]).argmin()))
    return np.array(backwards[::-1])
