"""The FSC graph of a flat drawing, with the exact shape of each node (Ito 2022, 5.3.1).

The thesis's graphs are paths. Here any number of nodes may end in one joint, as the edges of a box do.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast

import numpy as np

from core2d.arrays import FloatArray
from core2d.constraints.relation import Relation
from core2d.draft.node_index import Boxes
from core2d.fuzzy.spline import FuzzySpline
from core2d.graphs import neighbours, reached
from core2d.identification.classes import Kind
from core2d.polyline import resample
from core2d.shapes import affine
from core2d.shapes.curve import Shape
from core2d.strokes.stroke import Stroke

SECONDS_PER_RADIUS = 0.02  # the pace of a spline that is made from a shape


@dataclass(frozen=True, eq=False)
class Joint:
    """A connector node: where open shapes end, exactly."""

    point: FloatArray
    radius: float
    level: int | None = None
    """Of the grid that it was snapped to."""


@dataclass(frozen=True, eq=False)
class Node:
    """A drawing node."""

    shape: Shape
    kind: Kind
    strokes: tuple[int, ...]
    radius: float
    """Its usual fuzziness."""
    ends: tuple[int, int] | None = None
    """The keys of its joints. Closed shapes and raw ink have none."""
    quarters: int | None = None
    spline: FuzzySpline | None = None
    """What its strokes blended into; None once the shape has been changed in another way."""
    level: int | None = None
    """Of the grid that a closed shape was snapped to."""
    placement: FloatArray | None = None
    """The affine map from where its strokes were drawn to where it is now, if it has been moved."""

    @cached_property
    def path(self) -> FloatArray:
        """(n, 2) along the shape, well within its fuzziness."""
        return self.shape.path(self.radius / 200)

    @cached_property
    def middle(self) -> FloatArray:
        """A point halfway along."""
        return np.asarray(resample(self.path, 3)[1])

    @cached_property
    def box(self) -> tuple[float, ...]:
        """Left, top, right and bottom, fuzziness included."""
        reach = max(self.radius, 0.0 if self.spline is None else 2 * float(self.spline.beads[:, 2].max()))
        return (*(self.path.min(axis=0) - reach).tolist(), *(self.path.max(axis=0) + reach).tolist())

    @cached_property
    def fuzzy(self) -> FuzzySpline:
        """What a further stroke is blended with."""
        return self.spline or FuzzySpline.along(self.path, self.radius, SECONDS_PER_RADIUS)

    def mapped(self, matrix: FloatArray) -> "Node":
        """Moved, turned, scaled or mirrored, with its fuzziness."""
        growth, spline = affine.magnification(matrix), self.spline
        if spline is not None:
            control = np.column_stack([affine.apply(matrix, spline.control[:, :2]), growth * spline.control[:, 2]])
            spline = replace(spline, control=control)
        placement = matrix if self.placement is None else affine.compose(matrix, self.placement)
        shape = self.shape.mapped(matrix)
        return replace(self, shape=shape, radius=growth * self.radius, spline=spline, level=None, placement=placement)

    def reshaped(self, shape: Shape) -> "Node":
        """With a shape that its strokes no longer stand for."""
        first, last = shape.ends - self.shape.ends
        step = affine.shift((first + last) / 2)
        placement = step if self.placement is None else affine.compose(step, self.placement)
        return replace(self, shape=shape, spline=None, level=None, placement=placement)


@dataclass(frozen=True, eq=False)
class Draft:
    """It never changes; every operation returns a new one. Keys of nodes and joints are never used twice."""

    strokes: tuple[Stroke, ...] = ()
    """All that were drawn, as they were drawn."""
    nodes: dict[int, Node] = field(default_factory=dict)
    """Oldest first."""
    joints: dict[int, Joint] = field(default_factory=dict)
    relations: tuple[Relation, ...] = ()
    next_key: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.nodes, Boxes):
            object.__setattr__(self, "nodes", Boxes(self.nodes))

    @property
    def _boxes(self) -> Boxes[Node]:
        return cast(Boxes[Node], self.nodes)

    def near(self, points: FloatArray, reach: float) -> list[int]:
        """The nodes whose boxes come within `reach` of the box around some points, oldest first."""
        return self._boxes.near(points.min(axis=0) - reach, points.max(axis=0) + reach)

    def joints_of(self, keys: Iterable[int]) -> list[int]:
        """Those in which some nodes end, each once."""
        return list(dict.fromkeys(joint for key in keys for joint in self.nodes[key].ends or ()))

    def ending_in(self, joints: Collection[int]) -> list[int]:
        """The nodes that end in any of some joints, and lie there already."""
        around = self.near(np.array([self.joints[key].point for key in joints]), 0.0) if joints else []
        return [key for key in around if (ends := self.nodes[key].ends) and (ends[0] in joints or ends[1] in joints)]

    def changed(self, nodes: Mapping[int, Node], joints: Mapping[int, Joint]) -> "Draft":
        """With these nodes and joints added, or in place of those with their keys."""
        next_key = max([self.next_key - 1, *nodes, *joints]) + 1
        return replace(
            self,
            nodes=self._boxes.changed(nodes),
            joints=self.joints | dict(joints) if joints else self.joints,
            next_key=next_key,
        )

    def without(self, keys: Collection[int]) -> "Draft":
        """Less some nodes, the joints in which only they ended, and the relations of both."""
        if not keys:
            return self
        ends = set(self.joints_of(keys))
        ends -= set(self.joints_of(key for key in self.ending_in(ends) if key not in keys))
        joints, gone = dict(self.joints), {*keys, *ends}
        for key in ends:
            del joints[key]
        relations = tuple(each for each in self.relations if gone.isdisjoint(each.nodes + each.joints))
        return replace(self, nodes=self._boxes.changed({}, keys), joints=joints, relations=relations)

    @cached_property
    def objects(self) -> list[list[int]]:
        """The groups of nodes that are joined to one another. A chain or a ring is in its order."""
        near = neighbours((key, joint) for key, node in self.nodes.items() for joint in node.ends or ())
        loose = [near[joint][0] for joint in self.joints if len(near[joint]) == 2]
        objects, seen = [], set[int]()
        for first in (*loose, *self.nodes):
            if first not in seen:
                objects.append([key for key in reached([first], near) if key in self.nodes])
                seen.update(objects[-1])
        return sorted(objects, key=min)

    @cached_property
    def connections(self) -> Mapping[int, list[int]]:
        """For `reached`: each open node with its two joints."""
        return neighbours((key, *node.ends) for key, node in self.nodes.items() if node.ends)
