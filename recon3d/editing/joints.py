"""Where parts touch one another, and keeping a part that joins several others on all of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from core2d.arrays import FloatArray
from recon3d.editing.main_sizes import is_centred
from recon3d.solids import space
from recon3d.solids.model import Model
from recon3d.solids.part import Part, boxes_meet
from recon3d.solids.sweep import Sweep

if TYPE_CHECKING:
    from manifold3d import Manifold

_TOUCHING = 0.005  # of the smaller part's size: a narrower gap is contact
_SPREAD = 0.25  # of a part's size: joints that are closer together than this move it, but do not stretch it
_SLACK = 0.01  # of a part's size: joints that move apart by less do not stretch a block or a round part
_LEAST_FACTOR = 0.05  # a part is not squeezed to less than this share of its size
_WITNESSES = 200  # about so many vertices of a part are tried, to see whether any is inside another


def touches(part: Part, other: Part) -> bool:
    """Tell whether two parts, or their mirror images, overlap or all but meet. Cuts and hollows are left out."""
    return may_touch(part, other) and _touches(part, other)


def may_touch(part: Part, other: Part) -> bool:
    """Tell quickly whether the boxes around two parts meet."""
    return boxes_meet(part, other, _gap(part, other))


def touched(part: Part, others: Sequence[Part]) -> list[Part]:
    """Return those of some parts, other than cuts, that a part touches."""
    return [other for other in others if other.operation != "subtract" and touches(part, other)]


def joints(part: Part, host: Part) -> list[tuple[FloatArray, FloatArray]]:
    """Return the middle (3,) of each place where a part meets another.

    With each come the factors (3,) that take it to the other's own form: `space.MIRROR` on the twin of a pair.
    """
    own, found = _solid(replace(part, paired=False)), []
    for side in host.sides:
        other = _solid(replace(host, paired=False)).scale(tuple(side.tolist()))
        boxes = [np.reshape(piece.bounding_box(), (2, 3)) for piece in (own ^ other).decompose() if piece.num_tri()]
        if not boxes and own.min_gap(other, 2 * _gap(part, host)) < _gap(part, host):
            boxes = [np.clip(np.reshape(other.bounding_box(), (2, 3)), *part.form.bounds)]
        found += [(box.mean(axis=0), side) for box in boxes]
    return found


def spanning(part: Part, points: FloatArray, steps: FloatArray) -> Part | None:
    """Move and stretch a part so that its points (n, 3) take some steps (n, 3), or return None if it cannot.

    A tube keeps its section, and may tilt. Any other part stretches along the axes. A centred one stays centred.
    """
    form = part.form
    if np.abs(steps).max() < 1e-9 * form.size:
        return part
    if is_centred(part):
        points, steps = (np.vstack([each, each * space.MIRROR]) for each in (points, steps))
    middle, shift = points.mean(axis=0), steps.mean(axis=0)
    axes = np.linalg.svd(points - middle)[2] if isinstance(form, Sweep) else np.eye(3)
    # How the steps change from place to place, by a straight-line fit along each axis that the points spread on.
    gradient = np.zeros((3, 3))
    for axis in axes:
        along = (points - middle) @ axis
        if np.ptp(along) > _SPREAD * np.ptp(form.mesh.vertices @ axis) and np.ptp(along) > _SLACK * form.size:
            gradient += np.outer(along @ (steps - shift) / (along @ along), axis)
    if np.diag(gradient).min() < _LEAST_FACTOR - 1:
        return None
    if isinstance(form, Sweep):
        moves = shift + (space.apply(form.frame, form.spine) - middle) @ gradient.T
        tube = replace(form, spine=form.spine + np.linalg.solve(form.frame[:, :3], moves.T).T)
        return replace(part, form=tube) if tube.is_valid else None
    gains = np.where(np.ptp(steps, axis=0) > _SLACK * form.size, np.diag(gradient), 0.0)
    return part.mapped(np.column_stack([np.diag(1 + gains), shift - gains * middle]))


def parted(before: Model, after: Model, moved: int | None = None) -> list[str]:
    """Return a clause for each two parts that touched in one model, and no longer do in the next.

    A part that was `moved` on purpose may leave the earlier parts, which it sat on.
    """
    old = {part.key: part for part in before.parts}
    solids = [part for part in after.parts if part.key in old and part.operation != "subtract" and not part.hidden]
    return [
        f"“{second.name}” no longer touches “{first.name}”"
        for first, second in combinations(solids, 2)
        if second.key != moved
        and not (first.form is old[first.key].form and second.form is old[second.key].form)
        and touches(old[second.key], old[first.key])
        and not touches(second, first)
    ]


def _gap(part: Part, other: Part) -> float:
    return _TOUCHING * min(part.form.size, other.form.size)


def _solid(part: Part) -> "Manifold":
    return part.unfinished().solid(None)


@lru_cache(maxsize=64)  # every step of a drag asks again
def _touches(part: Part, other: Part) -> bool:
    gap, first, second = _gap(part, other), _solid(part), _solid(other)
    # Most parts that touch have a vertex inside the other, which is found far sooner than their distance.
    vertices = part.sharp.vertices
    if any(second.winding_number(np.ascontiguousarray(vertices[:: 1 + len(vertices) // _WITNESSES]))):
        return True
    return bool(first.min_gap(second, 2 * gap) < gap)
