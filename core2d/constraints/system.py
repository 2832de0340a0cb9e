"""Some relations of a draft as equations over one vector of coordinates and radii."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import tau

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.constraints.equations import RULES, arguments
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft, Joint
from core2d.graphs import neighbours, reached
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Arc, Circle, Segment

_STEP = 1e-6  # of the figure's size
_COLLAPSED = 0.01  # of what a length was


def letter(shape: Shape) -> str:
    """What a shape is to a `Rule`."""
    return "s" if isinstance(shape, Segment) else "c" if isinstance(shape, Arc | Circle) else "?"


class System:
    """Joined shapes share the variables of their joint, so they stay joined exactly."""

    def __init__(self, draft: Draft, relations: Sequence[Relation], nodes: Iterable[int] = ()) -> None:
        self.draft, self.places = draft, dict[int, list[int]]()
        """`places` has the variables of each joint (x, y), segment (both joints') and circle (x, y, radius)."""
        self._values: list[float] = []
        self.nodes = list(dict.fromkeys([*nodes, *(key for relation in relations for key in relation.nodes)]))
        own = [
            Relation("on_circle", (key,), (joint,))
            for key in self.nodes
            if isinstance(draft.nodes[key].shape, Arc)
            for joint in draft.nodes[key].ends or ()
        ]
        self.relations = [*relations, *own]
        """Those that were given, and then those that keep each arc's ends on its circle."""
        for key in self.nodes:
            self._place(key)
        by_kind = defaultdict(list)
        for number, relation in enumerate(self.relations):
            by_kind[relation.kind].append(number)
        self._groups = [
            (
                RULES[kind],
                np.array(
                    [[index for key in each.nodes + each.joints for index in self._place(key)] for each in members]
                ),
                np.array([each.values for each in members]).T[..., None],
                np.array(numbers),
            )
            for kind, numbers in by_kind.items()
            for members in [[self.relations[number] for number in numbers]]
        ]
        self.start = np.array(self._values)
        self._segments = np.array(
            [self.places[key] for key in self.nodes if letter(draft.nodes[key].shape) == "s"], dtype=int
        ).reshape(-1, 4)
        self._radii = np.array(
            [self.places[key][2] for key in self.nodes if letter(draft.nodes[key].shape) == "c"], dtype=int
        )
        self._sizes = self._lengths(self.start)
        self.size = float(self._sizes.max(initial=0.0)) or float(np.abs(self.start).max(initial=0.0)) or 1.0

    def linearised(self, x: FloatArray) -> tuple[FloatArray, IntArray, tuple[FloatArray, tuple[IntArray, IntArray]]]:
        """The equations' values, the relation of each, and their derivatives as a sparse matrix's entries."""
        step, count = _STEP * self.size, 0
        parts: list[tuple[FloatArray, ...]] = [(np.zeros(0),) * 5]
        for rule, indices, values, numbers in self._groups:
            width = indices.shape[1]
            nudges = step * np.vstack([np.zeros(width), np.eye(width), -np.eye(width)])
            found = np.array(rule.equations(*arguments(rule.takes, x[indices][:, None] + nudges), *values))
            slopes = (found[..., 1 : width + 1] - found[..., width + 1 :]) / (2 * step)
            rows = count + np.arange(found[..., 0].size)
            owners, columns = np.tile(numbers, len(found)), np.tile(indices.ravel(), len(found))
            parts.append((found[..., 0].ravel(), owners, slopes.ravel(), rows.repeat(width).astype(float), columns))
            count += len(rows)
        residuals, relation, entries, row, column = (np.concatenate(each) for each in zip(*parts, strict=True))
        return residuals, relation.astype(np.intp), (entries, (row.astype(np.intp), column.astype(np.intp)))

    def misfits(self, x: FloatArray) -> FloatArray:
        """For each relation, how far it is from holding."""
        worst = np.zeros(len(self.relations))
        for rule, indices, values, numbers in self._groups:
            worst[numbers] = np.abs(rule.equations(*arguments(rule.takes, x[indices][:, None]), *values)).max(axis=0)[
                :, 0
            ]
        return worst

    def collapsed(self, x: FloatArray) -> bool:
        """Whether a line or a circle has shrunk to nothing, which would satisfy almost any relation."""
        return bool((self._lengths(x) < _COLLAPSED * self._sizes).any())

    def draft_at(self, x: FloatArray) -> Draft:
        """With the shapes moved. Those that no equation speaks of follow their joints."""
        draft, moved = self.draft, np.abs(x - self.start) > 0
        keys = [key for key, place in self.places.items() if moved[place].any()]
        joints = {key: Joint(x[self.places[key]], draft.joints[key].radius) for key in keys if key in draft.joints}
        nodes = {}
        for key in dict.fromkeys([*(key for key in keys if key in draft.nodes), *draft.ending_in(joints)]):
            node = draft.nodes[key]
            shape = node.shape
            if isinstance(shape, Circle):
                shape = Circle(x[self.places[key][:2]][None], float(x[self.places[key][2]]))
            elif node.ends:
                ends = np.array([joints.get(each, draft.joints[each]).point for each in node.ends])
                shape = Segment(ends) if isinstance(shape, Segment) else shape.with_ends(ends)
                if isinstance(shape, Arc) and key in self.places:
                    first, last = (ends - x[self.places[key][:2]]) @ [1, 1j]
                    sweep = float(np.angle(last / first)) % np.copysign(tau, shape.sweep)
                    node = node if abs(sweep - shape.sweep) < 1e-9 else replace(node, quarters=None)
                    shape = Arc(ends, sweep or shape.sweep)
            nodes[key] = node.reshaped(shape)
        return draft.changed(nodes, joints)

    def _lengths(self, x: FloatArray) -> FloatArray:
        return np.concatenate([norms(x[self._segments[:, 2:]] - x[self._segments[:, :2]]), x[self._radii]])

    def _place(self, key: int) -> list[int]:
        if key not in self.places:
            node = self.draft.nodes.get(key)
            ends = [index for joint in (node.ends if node else None) or () for index in self._place(joint)]
            if node is None:
                own = self.draft.joints[key].point.tolist()
            else:
                own = (
                    [*node.shape.oval.centre.tolist(), node.shape.radius]
                    if isinstance(node.shape, Arc | Circle)
                    else []
                )
            self.places[key] = list(range(len(self._values), len(self._values) + len(own))) or ends
            self._values += own
        return self.places[key]


def linked(draft: Draft, keys: Iterable[int]) -> tuple[list[int], list[Relation]]:
    """The nodes and the relations that a change to some nodes or joints can reach."""
    groups = [(key, *node.ends) for key, node in draft.nodes.items() if node.ends]
    found = set(reached(keys, neighbours([*groups, *(each.nodes + each.joints for each in draft.relations)])))
    return [key for key in draft.nodes if key in found], [
        each for each in draft.relations if (each.nodes + each.joints)[0] in found
    ]


def measured(draft: Draft, relation: Relation) -> Relation:
    """With the values that come nearest to how things are."""
    rule = RULES[relation.kind]
    options = [replace(relation, values=values) for values in rule.options]
    if rule.measure:
        system = System(draft, [], [*relation.nodes, *draft.ending_in(relation.joints)])
        variables = system.start[[index for key in relation.nodes + relation.joints for index in system.places[key]]]
        return replace(relation, values=tuple(map(float, rule.measure(*arguments(rule.takes, variables)))))
    if len(options) == 1:
        return relation
    system = System(draft, options)
    return options[int(system.misfits(system.start)[: len(options)].argmin())]
