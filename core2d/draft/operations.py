"""The commands that overtracing cannot stand in for (Ito 2022, 6.3), and second thoughts about a shape."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from core2d.arrays import FloatArray
from core2d.constraints.relating import holding
from core2d.constraints.relation import Relation
from core2d.constraints.system import measured
from core2d.draft.draft import Draft, Joint
from core2d.draft.manner import Manner
from core2d.draft.node_picking import whole_objects
from core2d.draft.shape_classes import node_of, ranked_kinds
from core2d.draft.stroke_update import add_nodes, raw_node
from core2d.identification.classes import Kind
from core2d.shapes import affine
from core2d.shapes.curve import Curve
from core2d.shapes.primitives import Polyline

_RECENT = 48
_UPRIGHT = ("horizontal", "vertical")


def transform(draft: Draft, keys: Sequence[int], matrix: FloatArray) -> Draft:
    """Move, turn, scale or mirror some nodes. What is joined to them follows, and relations that break are let go."""
    growth = affine.magnification(matrix)
    joints = {
        key: Joint(affine.apply(matrix, draft.joints[key].point), growth * draft.joints[key].radius)
        for key in draft.joints_of(keys)
    }
    nodes = {key: draft.nodes[key].mapped(matrix) for key in keys}
    for key in draft.ending_in(joints):
        if key not in nodes:
            node = draft.nodes[key]
            ends = np.array([joints.get(each, draft.joints[each]).point for each in node.ends or ()])
            nodes[key] = node.reshaped(node.shape.with_ends(ends)) if (ends[0] != ends[1]).any() else node
            if nodes[key] is node:
                return draft  # it would shrink to a point
    moved, touched = draft.changed(nodes, joints), {*nodes, *joints}
    affected = [each for each in draft.relations if touched.intersection(each.nodes + each.joints)]
    holds = dict(zip(affected, holding(moved, affected), strict=True))
    broken = [each for each in affected if not holds[each]]
    # Lines that were horizontal or vertical stay square to one another, and sizes are measured afresh.
    turned = [each for each in broken if each.kind in _UPRIGHT]
    heirs = [Relation(_UPRIGHT[1 - _UPRIGHT.index(each.kind)], each.nodes) for each in turned]
    if not all(holding(moved, heirs)):
        heirs = [
            Relation("parallel" if each.kind == turned[0].kind else "perpendicular", turned[0].nodes + each.nodes)
            for each in turned[1:]
        ]
    heirs += [measured(moved, each) for each in broken if each.kind not in _UPRIGHT]
    kept = [each for each in draft.relations if holds.get(each, True)]
    return replace(
        moved, relations=(*kept, *(each for each, good in zip(heirs, holding(moved, heirs), strict=True) if good))
    )


def duplicate(draft: Draft, keys: Sequence[int], matrix: FloatArray) -> tuple[Draft, list[int]]:
    """Copy some nodes with the relations among them, and map the copies. Also returns their keys."""
    new = {key: draft.next_key + number for number, key in enumerate([*draft.joints_of(keys), *keys])}
    nodes = {
        new[key]: replace(node, ends=node.ends and (new[node.ends[0]], new[node.ends[1]]))
        for key in keys
        for node in [draft.nodes[key]]
    }
    relations = tuple(
        replace(each, nodes=tuple(new[key] for key in each.nodes), joints=tuple(new[key] for key in each.joints))
        for each in draft.relations
        if new.keys() >= {*each.nodes, *each.joints}
    )
    copied = draft.changed(nodes, {new[key]: draft.joints[key] for key in draft.joints_of(keys)})
    return transform(replace(copied, relations=draft.relations + relations), list(nodes), matrix), list(nodes)


def latest(draft: Draft) -> list[int]:
    """The nodes that the last stroke with any had a hand in."""
    recent = list(islice(reversed(draft.nodes), _RECENT))[::-1]
    last = max((max(draft.nodes[key].strokes) for key in recent), default=None)
    return [key for key in recent if last in draft.nodes[key].strokes]


def other_reading(draft: Draft, keys: Sequence[int], manner: Manner) -> Draft:
    """Give each node the class that comes after its own, round and round."""
    for key in keys:
        node = draft.nodes[key]
        if isinstance(node.shape, Polyline):
            continue
        kinds = ranked_kinds(node.fuzzy, manner.slack)
        kind = kinds[(kinds.index(node.kind) + 1) % len(kinds) if node.kind in kinds else 0]
        other = replace(node_of(node.fuzzy, node.strokes, manner, kind), placement=node.placement)
        if node.ends and not other.shape.closed:
            other = replace(other, ends=node.ends, shape=other.shape.with_ends(node.shape.ends))
            relations = tuple(each for each in draft.relations if key not in each.nodes)
            draft = replace(draft.changed({key: other}, {}), relations=relations)
        else:
            draft = add_nodes(draft.without([key]), [other], replace(manner, beautify=False))[0]
    return draft


def as_drawn(draft: Draft, keys: Sequence[int]) -> Draft:
    """Put the raw strokes back in place of some nodes, and of the others that those strokes alone made."""
    makers = {stroke: draft.nodes[key] for key in keys for stroke in draft.nodes[key].strokes}
    whole = set(whole_objects(draft, list(keys)))
    gone = [
        key for key, node in draft.nodes.items() if key in keys or (key in whole and makers.keys() >= {*node.strokes})
    ]
    if all(isinstance(draft.nodes[key].shape, Polyline) for key in gone):
        return draft
    raw = (raw_node(draft.strokes[stroke], stroke, node.radius) for stroke, node in makers.items())
    placed = (
        each if node.placement is None else each.mapped(node.placement)
        for each, node in zip(raw, makers.values(), strict=True)
    )
    return draft.without(gone).changed(dict(enumerate(placed, start=draft.next_key)), {})


def with_curve(draft: Draft, key: int, curve: Curve) -> Draft:
    """A node that has been refined, whose ends have stayed."""
    kind = Kind.CLOSED_CURVE if curve.closed else Kind.OPEN_CURVE
    return draft.changed({key: replace(draft.nodes[key].reshaped(curve), kind=kind, quarters=None)}, {})
