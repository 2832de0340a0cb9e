"""Rough strokes, and drafts made from them or made exactly."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from core2d.constraints.relating import relate
from core2d.constraints.relation import Relation
from core2d.constraints.system import System, measured
from core2d.draft.draft import Draft, Joint, Node
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.identification.classes import Kind
from core2d.shapes.primitives import Segment
from core2d.strokes.stroke import Stroke

PLAIN, BEAUTIFUL = Manner(grid=None), Manner(beautify=True)


def drawn(*strokes, manner=PLAIN, draft=None):
    draft = draft or Draft()
    for stroke in strokes:
        draft = draw(draft, stroke, manner)[0]
    return draft


def classes(draft):
    return [[draft.nodes[key].kind.value for key in keys] for keys in draft.objects]


def polygon(draft, corners, *, closed=True):
    """Exact segments, joined to any joint that is exactly there. Returns the draft, their keys and their joints."""
    joints = []
    for corner in np.asarray(corners, float):
        joints.append(next((k for k, joint in draft.joints.items() if (joint.point == corner).all()), draft.next_key))
        draft = draft.changed({}, {joints[-1]: Joint(corner, 5.0)})
    keys = []
    for ends in pairwise(joints + joints[:closed]):
        keys.append(draft.next_key)
        shape = Segment(np.array([draft.joints[end].point for end in ends]))
        draft = draft.changed({keys[-1]: Node(shape, Kind.LINE, (0,), 5.0, ends)}, {})
    return draft, keys, joints


def figure(*chains, draft=None):
    """A draft with some chains of exact shapes, each with a stroke of its own. Returns it, and each chain's keys."""
    draft, groups = draft or Draft(), []
    for chain in chains:
        stroke, joints, keys = (len(draft.strokes),), {}, []
        draft = replace(draft, strokes=(*draft.strokes, Stroke(np.concatenate([each.path(0.1) for each in chain]))))
        for shape in chain:
            ends = None
            if not shape.closed:
                for point in (point for point in shape.ends if tuple(point) not in joints):
                    joints[tuple(point)] = draft.next_key
                    draft = draft.changed({}, {draft.next_key: Joint(point, 2.0)})
                ends = tuple(joints[tuple(point)] for point in shape.ends)
            kind = Kind.CIRCLE if shape.closed else Kind.LINE if isinstance(shape, Segment) else Kind.OPEN_CURVE
            keys.append(draft.next_key)
            draft = draft.changed({keys[-1]: Node(shape, kind, stroke, 2.0, ends)}, {})
        groups.append(keys)
    return draft, *groups


def related(draft, kind, nodes=(), joints=()):
    return relate(draft, measured(draft, Relation(kind, tuple(nodes), tuple(joints))))


def rectangle(draft, left, top, right, bottom):
    draft, sides, corners = polygon(draft, [(left, top), (right, top), (right, bottom), (left, bottom)])
    for pair in pairwise(sides + sides[:1]):
        draft = related(draft, "perpendicular", pair)
    return draft, sides, corners


def assert_sound(draft):
    """The graph's invariants, and every relation."""
    assert set(draft.joints) == set(draft.joints_of(draft.nodes))
    assert max([-1, *draft.nodes, *draft.joints]) < draft.next_key
    assert sorted(key for keys in draft.objects for key in keys) == sorted(draft.nodes)
    for key, node in draft.nodes.items():
        assert np.isfinite(node.path).all()
        assert key in draft.near(node.path[:1], 0)
        if node.ends:
            assert node.ends[0] != node.ends[1]
            assert (node.shape.ends == [draft.joints[end].point for end in node.ends]).all()
    system = System(draft, draft.relations)
    assert system.misfits(system.start).max(initial=0) < 1e-9 * max(1, system.size / 1000)
