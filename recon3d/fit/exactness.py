"""Making near things exact once the fit is done: coaxial, flush, on the floor, and touching."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy
import trimesh

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.blanks.turned import Turned
from recon3d.solids import space
from recon3d.solids.part import Part

_COAXIAL = 0.2  # of the larger radius
_FLUSH, _ON_THE_FLOOR = 0.012, 0.035  # on the unit sheet
_MOST_STRETCH = 0.25  # of a part's own size
_OVERLAP = 0.004  # of the product's size: how far a loose part is pushed into the others
_WIDEST_GAP = 0.2  # likewise: a part that is further off than this is plainly a thing of its own
_PUSHES = (1, 2, 4)  # the overlaps that are tried in turn
_SAMPLES = 3000
_NEAREST_SAMPLES = 12  # the mean of a few cancels the sideways scatter of the samples


def coaxial(blanks: Sequence[Blank]) -> list[Blank]:
    """Move each revolution onto the axis of a larger one that it is nearly coaxial with. The largest come first."""
    done: list[Blank] = []
    for blank in blanks:
        for other in done:
            if isinstance(blank, Turned) and isinstance(other, Turned) and np.array_equal(blank.axes, other.axes):
                across, values = PLANES[blank.axis], blank.values.copy()
                near = norms((values[:3] - other.values[:3])[across]) < _COAXIAL * other.knots[:, 1].max()
                if near and (blank.paired == other.paired or blank.axis == 0):
                    values[across] = other.values[across]
                    blank = blank.with_values(values)
                    break
        done.append(blank)
    return done


def flush_parts(blanks: Sequence[Blank]) -> list[Part]:
    """Make the parts, each stretched a little so that its ends are level with those of larger parts, or the floor."""
    parts: list[Part] = []
    boxes: list[FloatArray] = []
    floor = min(blank.bounds[0, 2] for blank in blanks)
    for blank in blanks:
        form = blank.form()
        own = form.bounds
        box = own.copy()
        for axis in _flat_axes(blank):
            for end in (0, 1):
                levels = [other[end, axis] for other in boxes if abs(other[end, axis] - own[end, axis]) < _FLUSH]
                box[end, axis] = levels[0] if levels else own[end, axis]
        sides = np.ptp(own, axis=0)
        stands = own[0, 2] < floor + _ON_THE_FLOOR
        if stands and _flat_axes(blank):
            if boxes and blank.paired:  # legs and wheels go to the floor; any other part that stands sets it
                box[0, 2] = floor
            else:
                floor = box[0, 2]
            if isinstance(blank, Turned) and blank.axis != 2:  # a wheel is moved, so that it stays round
                box[1, 2] = box[0, 2] + sides[2]
        if (np.abs(box - own) > _MOST_STRETCH * sides).any():
            box = own
        factors = np.ptp(box, axis=0) / sides
        if not np.array_equal(box, own):
            form = form.mapped(np.column_stack([np.diag(factors), box[0] - factors * own[0]]))
        parts.append(Part(form, paired=blank.paired, from_sketch=True))
        boxes.append(box)
    return parts


def _flat_axes(blank: Blank) -> list[int]:
    """List the axes along which a part may end in a flat face."""
    if isinstance(blank, Turned):
        return [] if blank.leaning else [blank.axis]
    return [0, 1, 2] if isinstance(blank, Extruded) else []


def touching(parts: Sequence[Part], size: float) -> list[Part]:
    """Push each loose part the shortest way into those that hang together with the first, the nearest one first."""
    parts = list(parts)
    joined, waiting = [0], list(range(1, len(parts)))
    while waiting:
        overlapping = [
            index for index in waiting if any(_overlap(parts[index], parts[other], size) for other in joined)
        ]
        if not overlapping:
            steps = {index: _way_to(parts[index], [parts[other] for other in joined]) for index in waiting}
            index = min(steps, key=lambda each: float(norms(steps[each])))
            parts[index] = _pushed_in(parts[index], steps[index], [parts[other] for other in joined], size)
            overlapping = [index]
        joined += overlapping
        waiting = [index for index in waiting if index not in overlapping]
    return parts


def _pushed_in(part: Part, step: FloatArray, others: Sequence[Part], size: float) -> Part:
    """Move a part by the step (3,) to some others, and just into them. It stays if they are far or it misses them."""
    gap = float(norms(step))
    if 0 < gap < _WIDEST_GAP * size:
        for push in _PUSHES:
            moved = part.mapped(space.shift(step * (1 + push * _OVERLAP * size / gap)))
            if any(_overlap(moved, other, size) for other in others):
                return moved
    return part


def _overlap(first: Part, second: Part, size: float) -> bool:
    return bool((first.solid(None) ^ second.solid(None)).volume() > (_OVERLAP * size) ** 3 / 8)


def _way_to(part: Part, others: Sequence[Part]) -> FloatArray:
    """Find the shortest step (3,) from a part's surface to another's. A part on the mirror plane stays on it."""
    own = _surface(replace(part, paired=False))
    theirs = np.concatenate([_surface(other) for other in others])
    gaps, nearest = scipy.spatial.KDTree(theirs).query(own)
    close = np.argsort(gaps)[:_NEAREST_SAMPLES]
    step: FloatArray = (theirs[np.asarray(nearest)[close]] - own[close]).mean(axis=0)
    if not part.paired:
        step[0] = 0.0
    return step


def _surface(part: Part) -> FloatArray:
    mesh = trimesh.Trimesh(part.mesh.vertices, part.mesh.triangles, process=False)
    return np.asarray(trimesh.sample.sample_surface(mesh, _SAMPLES, seed=0)[0])
