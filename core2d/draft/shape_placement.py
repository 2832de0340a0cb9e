"""Putting an identified shape on its joints and on the grid (Ito 2022, 5.3.4).

A joint that is there already comes first, then the grid, and then where the ink went.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft, Joint, Node
from core2d.identification.quarters import CORNER_WEIGHTS
from core2d.polyline import cross, norms, unit
from core2d.shapes import affine
from core2d.shapes.primitives import Circle, Ellipse, EllipticArc
from core2d.snapping.grid import Grid

_CLOSED_FUZZINESS = 2.0  # radii; a centre is judged by eye, not drawn
# How fuzzy they are at most. The grid moves a point by less than half of that.
_CENTRE_SHARE = 0.2  # of the shorter half axis
_SIZE_SHARE = 0.12  # of a radius or a half axis


def place(draft: Draft, keys: Iterable[int], joints: Iterable[int], grid: Grid | None) -> Draft:
    """With some joints snapped, and some nodes put on their joints or, if they are closed, on the grid."""
    snapped = {}
    for key in joints if grid else ():
        assert grid
        joint = draft.joints[key]
        point, level = grid.snap(np.append(joint.point, joint.radius))
        snapped[key] = Joint(point, joint.radius, level)
    nodes = {}
    for key in keys:
        node = draft.nodes[key]
        ends = np.array([snapped.get(joint, draft.joints[joint]).point for joint in node.ends or ()])
        nodes[key] = _on_ends(node, ends, grid) if node.ends else _on_grid(node, grid)
    return draft.changed(nodes, snapped)


def _on_ends(node: Node, ends: FloatArray, grid: Grid | None) -> Node:
    """An open shape by a similarity or, if it is a quarter ellipse, by an affine map."""
    shape = node.shape.with_ends(ends)
    if grid and node.quarters and isinstance(shape, EllipticArc):
        weights = CORNER_WEIGHTS[node.quarters]
        corner = weights @ shape.points
        snapped, _ = grid.snap(np.append(corner, np.abs(weights).sum() * node.radius))
        far = shape.points[1] + (snapped - corner) / weights[1]
        if cross(ends[1] - ends[0], far - ends[0]) * cross(ends[1] - ends[0], shape.points[1] - ends[0]) > 0:
            shape = EllipticArc(np.array([ends[0], far, ends[1]]), shape.weight)
    return replace(node, shape=shape)


def _on_grid(node: Node, grid: Grid | None) -> Node:
    """A closed shape by its centre and its half axes. An ellipse that is about upright becomes so."""
    shape = node.shape
    if grid is None or not isinstance(shape, Circle | Ellipse):
        return node
    radius = min(_CLOSED_FUZZINESS * node.radius, _CENTRE_SHARE * float(norms(shape.oval.principal().axes).min()))
    centre, level = grid.snap(np.append(shape.points[0], radius))

    def length(value: float) -> float:
        return float(grid.snap(np.array([value, 0.0, min(radius, _SIZE_SHARE * value)]))[0][0])

    if isinstance(shape, Circle):
        return replace(node, shape=Circle(centre[None], length(shape.radius)), level=level)
    axes = shape.oval.principal().axes
    sides, upright = norms(axes), np.rint(unit(axes))
    if (
        abs(cross(unit(axes[0]), upright[0])) * (sides[0] - sides[1]) < min(node.radius, sides[1] / 4)
        and norms(upright[0]) == 1
    ):
        axes = upright * [[length(side)] for side in sides]
    return replace(node, shape=Ellipse(affine.apply(affine.shift(centre), np.vstack([np.zeros(2), axes]))), level=level)
