"""Strokes drawn on a solid that already exists, from any view."""

from dataclasses import replace

import numpy as np

from core2d.polyline import runs
from core2d.strokes.stroke import Pen, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.casting import MISSED, cast_on_model
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.model import Model
from render.binding.binding import cliffs, face_labels, face_mark, stretches
from render.binding.marks import FaceMark
from render.nib import SPACING, essential, sampled

_MOSTLY = 0.5  # a stroke with less of it over the solid only points at it


def stick(stroke: Stroke, pen: Pen, model: Model, camera: Camera) -> tuple[list[FaceMark], list[Stroke]]:
    """The ink that lands on faces, and the pieces that lie beside the solid."""
    rows = sampled(stroke, pen.width, SPACING * min(pen.width, 0.005 * model.size.max() * camera.scale))
    hits = cast_on_model(rows[:, :2], model, camera)
    faces = face_labels(hits)
    if (faces != MISSED).mean() < _MOSTLY:
        return [], [replace(stroke, pen=pen)]
    marks, cuts = [], cliffs(hits, model) & hits.hit
    for first, last in stretches(rows[:, :2], faces, cuts):
        if faces[first] != MISSED:
            chosen = np.arange(first, last + (last < len(rows) and faces[last] == faces[first] and not cuts[last]))
            chosen = chosen[essential(rows[chosen], np.zeros(len(chosen), dtype=bool), pen.width)]
            marks.append(face_mark(hits, chosen, model, pen=pen, pressures=rows[chosen, 2], origin="added"))
    beside = [rows[max(start - 1, 0) : stop + 1] for start, stop in runs(faces == MISSED)]
    return marks, [Stroke(piece[:, :2], None, piece[:, 2], pen) for piece in beside]


def mirrored(mark: FaceMark, model: Model) -> FaceMark:
    """The same ink on the other side of the mirror plane. A box has a face of its own for it there."""
    part = model.part(mark.part)
    if part.paired or not isinstance(part.form, Hexahedron):
        return replace(mark, twin=not mark.twin)
    if mirror_name(mark.face) != mark.face:
        return replace(mark, face=mirror_name(mark.face))
    return replace(mark, coordinates=mark.coordinates * [-1.0, 1.0] + [1.0, 0.0])
