"""Which of a model's lines each stretch of a stroke draws, if any.

A stroke takes the cheapest way through the lines near it (Viterbi 1967). It pays for distance and slant, and for
changing lines, so it stays with one of two close lines and is not taken in by a line that it only brushes.
"""

from itertools import pairwise

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross
from recon3d.solids.model import Model
from render.binding.registration import registered
from render.binding.sampling import Ink
from render.binding.seen_lines import Guides

UNBOUND = -1
# Lengths are fractions of the drawing's size.
_SPACING = 0.009  # between the points of a stroke that are judged
_REACH = 0.04
_GAP, _SLANT = 0.011, 0.4  # a distance, and the sine of an angle, that each cost 1
# The other costs are in that measure, for each point that is judged.
_WORST = 8.0
_ON_SURFACE = 1.4  # for being on no line
_ASTRAY = 6.0  # the same, for firm ink beside the solid or ink that was read as a line: it has nowhere better to go
_SECTION = 0.5  # the same, for ink that was read as a section
_OUT_OF_SIGHT = (0.3, 1.5)  # more on a hidden crease, for the faintest ink and the firmest
_STRANGER = 0.6  # more on a line of another part than those that the stroke was read for
_CHANGE, _LEAVE = 2.5, 6.0  # once, for going on to another line, and for going between a line and none
_LEAST_HIDDEN = 0.08  # a shorter stroke that fits only a hidden line does so by chance
_UNREAD = 0.5  # the weight, when the lines are sought, of a stroke that was not read as one although others were


def matched(guides: Guides, ink: Ink, model: Model, free: BoolArray) -> Guides:
    """The guides, moved to where they were drawn. `free` says which points of the ink may be drawing them."""
    roles = roles_of(model, len(ink.firmness))
    read = roles["crease"] | roles["silhouette"]
    weights = ink.firmness**3 * np.where(read, 1.0, _UNREAD if read.any() else 1.0)
    weights[(roles["section"] | roles["hidden"]) & ~read] = 0.0
    rows = _judged(ink)
    rows = rows[free[rows]]
    return registered(guides, ink.paper[rows], ink.headings[rows], weights[ink.strokes[rows]], ink.size)


def lines_of(guides: Guides, ink: Ink, model: Model, free: BoolArray, on_solid: BoolArray) -> IntArray:
    """For each point of the ink, the number of its line or `UNBOUND`."""
    labels, rows = np.full(len(ink.paper), UNBOUND), _judged(ink)
    if not len(guides.lines):
        return labels
    roles, strokes = roles_of(model, len(ink.firmness)), ink.strokes[rows]
    points, lines, costs, visible = _candidates(guides, ink, rows, free, roles["hidden"])
    read = roles["crease"] | roles["silhouette"]
    alone = np.where(on_solid[rows], _ON_SURFACE, np.maximum(_ASTRAY * ink.firmness[strokes] ** 2, _ON_SURFACE))
    alone = np.where(read[strokes], _ASTRAY, np.where(roles["section"][strokes], _SECTION, alone))
    readers = _readers(model)
    for stroke, (start, stop) in enumerate(pairwise(np.searchsorted(rows, ink.bounds).tolist())):
        own = slice(*np.searchsorted(points, [start, stop]).tolist())
        near, columns = np.unique(lines[own], return_inverse=True)
        if not len(near):
            continue
        table, seen = np.full((stop - start, len(near) + 1), _WORST), np.zeros((stop - start, len(near) + 1), bool)
        table[points[own] - start, columns], table[:, -1] = costs[own], alone[start:stop]
        seen[points[own] - start, columns] = visible[own]
        if stroke in readers:
            table[:, :-1] += _STRANGER * ~np.isin(guides.parts[near], readers[stroke]).any(axis=1)
        way = _cheapest(table)
        if seen[np.arange(len(way)), way].any() or (way < len(near)).sum() * _SPACING > _LEAST_HIDDEN:
            every = np.arange(*ink.bounds[stroke : stroke + 2])
            nearest = np.rint(np.interp(every, rows[start:stop], np.arange(len(way)))).astype(np.intp)
            labels[every] = np.append(near, UNBOUND)[way[nearest]]
    return np.where(free, labels, UNBOUND)


def _judged(ink: Ink) -> IntArray:
    """Some rows of each stroke, about `_SPACING` apart."""
    stride = max(round(_SPACING * ink.size / ink.step), 1)
    return np.flatnonzero((np.arange(len(ink.paper)) - ink.bounds[ink.strokes]) % stride == 0)


def roles_of(model: Model, count: int) -> dict[str, BoolArray]:
    """By role, whether each of so many strokes was read as playing it for some part."""
    seen = [each for part in model.parts for each in part.observations]
    return {
        role: np.isin(np.arange(count), [stroke for each in seen if each.role == role for stroke in each.strokes])
        for role in ("crease", "silhouette", "section", "hidden")
    }


def _readers(model: Model) -> dict[int, list[int]]:
    """By stroke, the keys of the parts that it was read for."""
    readers: dict[int, list[int]] = {}
    for part in model.parts:
        for stroke in part.observed_strokes:
            readers.setdefault(stroke, []).append(part.key)
    return readers


def _candidates(
    guides: Guides, ink: Ink, rows: IntArray, free: BoolArray, read_as_hidden: BoolArray
) -> tuple[IntArray, IntArray, FloatArray, BoolArray]:
    """For each line near each of the rows, sorted by row: its place among them, the line, the cost, and if it shows."""
    usable = np.flatnonzero(guides.visible | guides.is_crease(guides.lines))  # nobody draws a hidden silhouette
    near = scipy.spatial.KDTree(ink.paper[rows]).sparse_distance_matrix(
        scipy.spatial.KDTree(guides.drawn[usable]), _REACH * ink.size, output_type="ndarray"
    )
    near = near[free[rows[near["i"]]]]
    points, stations = near["i"], usable[near["j"]]
    strokes, visible = ink.strokes[rows[points]], guides.visible[stations]
    slants = cross(guides.headings[stations], ink.headings[rows[points]])
    costs = (near["v"] / (_GAP * ink.size)) ** 2 + (slants / _SLANT) ** 2
    # Hidden edges are placed by eye, and so may be twice as far off.
    unseen = np.where(read_as_hidden[strokes], 0.0, np.interp(ink.firmness[strokes], (0.5, 1.0), _OUT_OF_SIGHT))
    costs = np.where(visible, costs, costs - 0.75 * (near["v"] / (_GAP * ink.size)) ** 2 + unseen)
    order = np.argsort(costs, kind="stable")
    best = order[np.unique((points * len(guides.parts) + guides.lines[stations])[order], return_index=True)[1]]
    return points[best], guides.lines[stations[best]], np.minimum(costs[best], _WORST), visible[best]


def _cheapest(costs: FloatArray) -> IntArray:
    """The column for each row of a table, whose last column stands for no line."""
    count = costs.shape[1]
    changes = np.full((count, count), _CHANGE)
    changes[-1] = changes[:, -1] = _LEAVE
    np.fill_diagonal(changes, 0.0)
    totals = costs.copy()
    for row in range(1, len(costs)):
        totals[row] += (totals[row - 1] + changes).min(axis=1)
    way = [int(totals[-1].argmin())]
    for before in totals[-2::-1]:
        way.append(int((before + changes[way[-1]]).argmin()))
    return np.array(way[::-1])
