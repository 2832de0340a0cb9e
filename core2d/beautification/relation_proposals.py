"""The relations that a new shape might have with those near it or drawn just before (Igarashi et al. 1998, 4.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.constraints.equations import RULES
from core2d.constraints.relation import Relation
from core2d.constraints.system import letter
from core2d.draft.draft import Draft
from core2d.polyline import cross, geometry, norms, unit
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Arc, Circle

_NEAREST, _LATEST = 10, 4
_ABOUT_PARALLEL = 0.2  # sine
_SAME_SIZE = ("congruent", "mirrored", "equal_radius")
_ALIKE = 1.2  # a greater ratio of sizes was meant, however small the shapes are beside the hand's spread
_BETWEEN = {
    "ss": ("parallel", "perpendicular", "congruent", "mirrored"),
    "sc": ("tangent",),
    "cc": ("concentric", "touching", "equal_radius", "centres_x", "centres_y"),
}


def company(draft: Draft, key: int, later: Sequence[int]) -> list[int]:
    """The few lines and circles that count, nearest first. The paper's users complained of too many candidates."""
    node = draft.nodes[key]
    around = [
        each
        for each in draft.near(node.path, float(norms(np.ptp(node.path, axis=0))))
        if each != key and each not in later
    ]
    boxes, own = np.array([draft.nodes[each].box for each in around]).reshape(-1, 4), np.array(node.box)
    gaps = norms(np.maximum(np.maximum(boxes[:, :2] - own[2:], own[:2] - boxes[:, 2:]), 0)) + 0.1 * norms(boxes - own)
    latest = [
        each for each, _ in zip((each for each in reversed(draft.nodes) if each < key), range(_LATEST), strict=False)
    ]
    chosen = dict.fromkeys([*(around[index] for index in np.argsort(gaps, kind="stable")[:_NEAREST]), *latest])
    return [each for each in chosen if letter(draft.nodes[each].shape) != "?"]


def proposals(draft: Draft, key: int, others: Sequence[int], free: Sequence[int], reach: float) -> list[Relation]:
    """Far more than will fit; the solver measures them. `free` are those of the node's joints that may move."""
    own, ends = letter(draft.nodes[key].shape), draft.joints_of([key])
    found = [Relation("horizontal", (key,)), Relation("vertical", (key,))] * (own == "s")
    if isinstance(shape := draft.nodes[key].shape, Arc):
        found += [Relation(kind, (), tuple(ends)) for kind in ("align_x", "align_y")]
        found += [Relation("sweep", (key,), tuple(ends), (shape.sweep,))] * bool(draft.nodes[key].quarters)
    for other in others:
        (first, a), (second, b) = sorted(
            [(letter(draft.nodes[other].shape), other), (own, key)], key=lambda each: each[0] == "c"
        )
        shared = [joint for joint in draft.joints_of([other]) if joint in ends] if second == "c" else []
        found += [Relation("smooth" if first == "s" else "smooth_arcs", (a, b), (joint,)) for joint in shared]
        for kind in _BETWEEN[first + second]:
            if kind in _SAME_SIZE and not alike_in_size(draft.nodes[a].shape, draft.nodes[b].shape, _ALIKE):
                continue
            if kind not in ("tangent", "touching") or (not shared and _pass_close(draft, a, b, reach)):
                found += [Relation(kind, (a, b), (), values) for values in RULES[kind].options]
        for joint in free:
            if _gap(draft.nodes[other].path, draft.joints[joint].point[None]) < reach:
                found.append(
                    Relation("on_line" if letter(draft.nodes[other].shape) == "s" else "on_circle", (other,), (joint,))
                )
    for known in (joint for joint in draft.joints_of(others) if joint not in ends):
        found += [Relation("centred", (key,), (known,))] * (own == "c")
        for joint in free:
            apart = np.abs(draft.joints[known].point - draft.joints[joint].point)
            found += [
                Relation(kind, (), (known, joint))
                for kind, gap in zip(("align_x", "align_y"), apart, strict=True)
                if gap < reach
            ]
    return found + (list(_spacings(draft, key, others, reach)) if own == "s" else [])


def alike_in_size(a: Shape, b: Shape, ratio: float) -> bool:
    """Whether the radii of two circles or arcs, or else the lengths of two segments, are within a ratio."""
    sizes = [each.radius if isinstance(each, Arc | Circle) else norms(each.ends[1] - each.ends[0]) for each in (a, b)]
    return bool(max(sizes) < ratio * min(sizes))


def _spacings(draft: Draft, key: int, others: Sequence[int], reach: float) -> Iterator[Relation]:
    """The gap to a parallel neighbour may repeat the gap between any two parallel neighbours."""
    keys = [other for other in others if letter(draft.nodes[other].shape) == "s"]
    lines, ends = (
        np.array([draft.nodes[other].shape.ends for other in keys]).reshape(-1, 2, 2),
        draft.nodes[key].shape.ends,
    )
    ways = unit(lines[:, 1] - lines[:, 0])
    gaps = np.abs(cross(ways[:, None], lines.mean(axis=1) - lines[:, :1]))
    gaps[(np.abs(cross(ways[:, None], ways)) > 1e-9) | (gaps < reach / 2)] = np.inf
    own = np.abs(cross(ways, ends.mean(axis=0) - lines[:, 0]))
    own[np.abs(cross(ways, unit(ends[1] - ends[0]))) > _ABOUT_PARALLEL] = np.inf
    sides = cross(ends[1] - ends[0], lines.mean(axis=1) - ends[0]) > 0
    for beside in {int(np.where(sides == side, own, np.inf).argmin()) for side in sides}:
        for first, second in enumerate(gaps.argmin(axis=1).tolist()):
            if np.isfinite(own[beside]) and abs(gaps[first, second] - own[beside]) < min(reach, own[beside] / 3):
                relation = Relation("spacing", (keys[first], keys[second], keys[beside], key))
                yield from (replace(relation, values=values) for values in RULES["spacing"].options)


def _pass_close(draft: Draft, a: int, b: int, reach: float) -> bool:
    return _gap(draft.nodes[a].path, draft.nodes[b].path) < reach


def _gap(a: FloatArray, b: FloatArray) -> float:
    return float(geometry(a).distance(geometry(b)))
