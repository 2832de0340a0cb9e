"""Beautifying a straight stroke of a perspective sketch, where a square grid and right angles mean nothing."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.beautification.exact_candidates import candidates
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft, Joint, Node
from core2d.identification.classes import Kind
from core2d.polyline import cross, norms, unit
from core2d.shapes.primitives import Segment
from core2d.strokes.stroke import Stroke

_BOW = 0.045  # of its length: a stroke that bows more was meant as a curve
_SPREAD = 0.025  # of its length
_KINDS = frozenset({"vertical", "on_line"})


def ruled_candidates(stroke: Stroke, lines: FloatArray, vanishing: FloatArray, reach: float) -> list[Draft]:
    """Among straight `lines` (n, 2, 2) and vanishing points (m, 3), likeliest first; none if it fits no guide.

    In each draft the stroke is the last node. An end within `reach` of a line's end stays on it.
    """
    ends = stroke.points[[0, -1]]
    length = float(norms(ends[1] - ends[0]))
    if length < 2 * reach or np.abs(cross(unit(ends[1] - ends[0]), stroke.points - ends[0])).max() > _BOW * length:
        return []
    corners = lines.reshape(-1, 2)
    gaps = norms(corners - ends[:, None])
    joined = gaps.min(axis=1, initial=np.inf) < reach
    ends[joined] = corners[gaps[joined].argmin(axis=1)] if joined.any() else ends[joined]
    if (ends[0] == ends[1]).all():
        return []
    near = lines[np.argsort(norms(lines.mean(axis=1) - ends.mean(axis=0)))[:30]]
    segments = [*near, ends]
    joints = {3 * n + end: Joint(point, reach) for n, each in enumerate(segments) for end, point in enumerate(each)}
    nodes = {
        3 * n + 2: Node(Segment(each), Kind.LINE, (), reach, (3 * n, 3 * n + 1)) for n, each in enumerate(segments)
    }
    key = max(nodes)
    further = [Relation("vanishing", (key,), (), tuple(point)) for point in vanishing.tolist()]
    free = [key - 2 + end for end in (0, 1) if not joined[end]]
    found = candidates(
        Draft().changed(nodes, joints), key, free, max(_SPREAD * length, reach / 4), further=further, kinds=_KINDS
    )
    return found if joined.any() or found[0].relations else []
