"""Parts as bare lines, which follow a drag at once because they need neither booleans nor ink."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from app.editor.canvas.sketcher import ACCENT, Sketcher
from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.editing.carrying import REFLECTION
from recon3d.solids import space
from recon3d.solids.model import Model
from recon3d.solids.part import Form, Part

_COARSER = 5.0  # times a form's usual tolerance
_CREASE = np.cos(np.radians(20))
_MOST_SEGMENTS = 2500  # with more, they are drawn without smoothing, which is several times quicker


@dataclass(frozen=True, eq=False)
class Ghost:
    """A part after a map (3, 4)."""

    part: Part
    motion: FloatArray = field(default_factory=lambda: np.eye(3, 4))
    lines: FloatArray | None = None
    """Segments (n, 2, 3) that are shown in place of the part's own lines."""
    rigid: bool = False
    """Whether the map applies to a pair's twin too. Otherwise the twin stays the mirror image of the mapped part."""


@dataclass(frozen=True, eq=False)
class _Wire:
    """The edges of a mesh at which it is not flat, a row for each."""

    ends: FloatArray
    normals: FloatArray
    """(n, 2, 3) of the triangles on its two sides."""
    sharp: BoolArray


def ghosts_between(before: Model, after: Model) -> list[Ghost]:
    """Return the ghosts of the parts that are new in a model, or have another form or other roundings."""
    old, ghosts = {part.key: part for part in before.parts}, []
    for part in after.parts:
        was = old.get(part.key)
        if was is None or was.form is not part.form:
            ghosts.append(Ghost(part))
        elif rims := [name for name, each in part.roundings.items() if each != was.roundings.get(name)]:
            for name in rims:
                rim = part.rims[name]
                ghosts.append(Ghost(part, lines=run_outs(rim.points, rim.normals, part.roundings[name].radius)))
    return ghosts


def paint_ghosts(sketcher: Sketcher, ghosts: Sequence[Ghost], camera: Camera) -> None:
    """Draw the creases that face the eye and the contours. A cut shows all its creases."""
    segments = [np.zeros((0, 2, 3))]
    for ghost in ghosts:
        twin = space.compose(*((ghost.motion, REFLECTION) if ghost.rigid else (REFLECTION, ghost.motion)))
        for motion in (ghost.motion, twin)[: 1 + ghost.part.paired]:
            ends = _lines(ghost.part, motion, camera) if ghost.lines is None else ghost.lines
            segments.append(space.apply(motion, ends))
    paper = camera.project(np.concatenate(segments))
    if len(paper) > _MOST_SEGMENTS:
        sketcher.hairlines(paper, ACCENT, 1.0)
    else:
        sketcher.segments(paper, ACCENT, 1.8, 1.0)


def _lines(part: Part, motion: FloatArray, camera: Camera) -> FloatArray:
    wire, eye = _wire(part.form), space.inverse(motion) @ camera.eye
    facing = np.vecdot(wire.normals, (eye - camera.convergence * wire.ends[:, 0])[:, None]) > 0
    in_sight = facing.any(axis=1) | (part.operation == "subtract")
    return np.asarray(wire.ends[(facing[:, 0] != facing[:, 1]) | (wire.sharp & in_sight)])


def run_outs(points: FloatArray, normals: FloatArray, radius: float) -> FloatArray:
    """Return the segments (m, 2, 3) along which the rounding of an edge (n, 3) leaves its two faces (2, n, 3).

    The radius is negative for an inside edge.
    """
    segments, cosines = [], np.vecdot(*normals)[:, None]
    for own, other in (normals, normals[::-1]):
        path = points - radius * (other - cosines * own) / np.maximum(1 + cosines, 0.1)
        segments.append(np.stack([path[:-1], path[1:]], axis=1))
    return np.concatenate(segments)


@lru_cache(maxsize=64)
def _wire(form: Form) -> _Wire:
    mesh = form.tessellated(_COARSER * form.usual_tolerance)
    starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
    sides = np.argsort(np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)).reshape(-1, 2)
    normals, faces = unit(mesh.areas)[sides // 3], mesh.faces[sides // 3]
    bent = norms(normals[:, 0] - normals[:, 1]) > 1e-6
    sharp = (np.vecdot(normals[:, 0], normals[:, 1]) < _CREASE) & (faces[:, 0] != faces[:, 1])
    return _Wire(mesh.vertices[starts[sides[bent]]], normals[bent], sharp[bent])
