"""The joints for a chain of new lines: those that are there already, or new ones (Ito 2022, 5.3.3.3)."""

from collections.abc import Container, Mapping, Sequence
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft, Joint, Node
from core2d.draft.manner import Manner
from core2d.identification.classes import Kind
from core2d.polyline import cross, norms, unit

_VAGUENESS = 2.2  # slacks of a line's length: how fuzzy its ends are at least
_SHARE = 0.22  # of the shortest line at a joint: how fuzzy it is at most, so that a thin figure keeps its corners
_CHORD_SHARE = 0.1  # likewise of a curve's chord: it is turned and scaled with that, and its far side moves most
_FURTHEST = 0.025  # likewise of the drawing's size, however quick and long the line, so that no end jumps
# On a small sheet that is less than a hand can aim for, so a step of the grid is always allowed.
_WIDEST_GAP = 0.2  # of a figure's extent: a wider opening was meant
_CLOSING = 1.9  # a stroke's own ends are taken to meet from this much further apart


def join(draft: Draft, nodes: Sequence[Node], manner: Manner) -> tuple[list[tuple[int, int]], dict[int, Joint]]:
    """The two joints of each open node, and the new ones among them, which are not snapped yet."""
    ends = np.array([_fuzzy_ends(node, manner.slack) for node in nodes]).reshape(-1, 3)
    owners = list(range(len(ends)))
    for (index, before), (_, after) in pairwise(enumerate(nodes)):
        if norms(before.fuzzy.beads[-1, :2] - after.fuzzy.beads[0, :2]) < 1e-6 * before.radius:
            ends[2 * index + 1] = ends[2 * index + 2] = _corner(before, after, ends[2 * index + 1 : 2 * index + 3])
            owners[2 * index + 2] = 2 * index + 1
    if len(nodes) > 1 and (corner := _closing_corner(nodes, ends)) is not None:
        ends[0] = ends[-1] = corner
        owners[-1] = 0
    ends[:, 2] = np.minimum(ends[:, 2], max(_FURTHEST * manner.size, manner.grid.spacing if manner.grid else 0.0))
    if len(nodes) > 2:  # the long sides of a thin figure must not take each other's ends
        ends[[0, -1], 2] = np.minimum(ends[[0, -1], 2], 2 * ends[:, 2].min())

    known = {key: draft.joints[key] for key in draft.joints_of(draft.near(ends[:, :2], 2 * float(ends[:, 2].max())))}
    keys: dict[int, int] = {}
    fresh: dict[int, Joint] = {}
    for index, owner in enumerate(owners):
        if owner not in keys:
            # The two ends of one line are never the same joint.
            taken = {keys.get(owners[other ^ 1]) for other, each in enumerate(owners) if each == owner}
            grades = {
                key: 1
                - float(norms(joint.point - ends[index, :2])) / (min(joint.radius, 2 * ends[index, 2]) + ends[index, 2])
                for key, joint in (known | fresh).items()
                if key not in taken
            }
            best = max(grades, key=grades.__getitem__, default=None)
            if best is None or grades[best] <= 0:
                best = draft.next_key + len(fresh)
                fresh[best] = Joint(ends[index, :2], float(ends[index, 2]))
            keys[owner] = best
    return [(keys[owners[index]], keys[owners[index + 1]]) for index in range(0, len(owners), 2)], fresh


def meet(draft: Draft, nodes: Mapping[int, Node], fresh: Container[int]) -> dict[int, Joint]:
    """Where a new line joins the loose end of an old one that over- or undershoots, that end goes to their crossing."""
    moved = {}
    for node in nodes.values():
        for key in (key for key in node.ends or () if key not in fresh):
            joint, others = draft.joints[key], draft.ending_in([key])
            bound = any(key in each.joints or others[0] in each.nodes for each in draft.relations)
            if len(others) == 1 and not bound and node.kind is draft.nodes[others[0]].kind is Kind.LINE:
                crossing = _crossing(draft.nodes[others[0]].shape.ends, node.fuzzy.chord)
                if crossing is not None and node.radius < norms(crossing - joint.point) < 2 * joint.radius:
                    moved[key] = Joint(crossing, joint.radius)
    return moved


def _crossing(a: FloatArray, b: FloatArray) -> FloatArray | None:
    first, second = unit(a[1] - a[0]), unit(b[1] - b[0])
    sine = float(cross(first, second))
    return a[0] + first * cross(b[0] - a[0], second) / sine if abs(sine) > 0.3 else None


def _fuzzy_ends(node: Node, slack: float) -> FloatArray:
    spline = node.fuzzy
    ends = spline.beads[[0, -1], :3]
    chord = max(float(norms(ends[1, :2] - ends[0, :2])), 0.01 * spline.extent)
    most = _SHARE * spline.extent if node.kind is Kind.LINE else _CHORD_SHARE * chord
    ends[:, 2] = np.minimum(np.maximum(ends[:, 2], _VAGUENESS * slack * spline.extent), most)
    return ends


def _closing_corner(nodes: Sequence[Node], ends: FloatArray) -> FloatArray | None:
    """Where the ends of a chain meet, or None if it stays open."""
    gap = float(norms(ends[0, :2] - ends[-1, :2]))
    extent = float(norms(np.ptp(np.concatenate([node.path for node in nodes]), axis=0)))
    if gap > min(_CLOSING * (ends[0, 2] + ends[-1, 2]), _WIDEST_GAP * extent):
        return None
    if nodes[0].kind is nodes[-1].kind is Kind.LINE and _crossing(nodes[0].shape.ends, nodes[-1].shape.ends) is None:
        # Two long sides that end side by side are a narrow U, and no triangle.
        beside = abs(cross(unit(nodes[0].shape.ends[1] - nodes[0].shape.ends[0]), ends[0, :2] - ends[-1, :2]))
        if beside > min(node.fuzzy.extent for node in nodes) / 2:
            return None
    return _corner(nodes[-1], nodes[0], ends[[-1, 0]], _CLOSING, gap)


def _corner(before: Node, after: Node, ends: FloatArray, reach: float = 1.0, gap: float = 0.0) -> FloatArray:
    """Two straight lines meet where they would cross, since a hand rounds corners, or misses them."""
    corner = np.append(np.average(ends[:, :2], axis=0, weights=ends[::-1, 2] ** 2), ends[:, 2].min())
    if before.kind is after.kind is Kind.LINE:
        crossing = _crossing(before.fuzzy.chord, after.fuzzy.chord)
        if crossing is not None and norms(crossing - corner[:2]) < max(1.5 * reach * corner[2], gap):
            corner[:2] = crossing
    return corner
