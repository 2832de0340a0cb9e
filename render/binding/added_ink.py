"""Strokes drawn on a solid that already exists, from any view."""

from dataclasses import replace

import numpy as np

from core2d.polyline import runs
from core2d.strokes.stroke import Pen, Stroke
from recon3d.camera.camera import Camera
from recon3d.solids.casting import MISSED, cast_on_model
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.model import Model
from render.binding.face_ink import cliffs, face_labels, face_mark, stretches
from render.binding.marks import FaceMark, RunFields
from render.nib import SPACING, essential, sampled

_MOSTLY = 0.5  # a stroke with less of it over the solid only points at it
_BROADEST = 0.005  # of the model's size: a broader pen is sampled as one of this width, to follow the surface


def stick(stroke: Stroke, pen: Pen, model: Model, camera: Camera) -> tuple[list[FaceMark], list[Stroke]]:
    """Cast a stroke onto a solid. Returns the ink that lands on faces, and the pieces that lie beside the solid."""
    samples = sampled(stroke, pen.width, SPACING * min(pen.width, _BROADEST * model.size.max() * camera.scale))
    paper, pressures = samples[:, :2], samples[:, 2]
    hits = cast_on_model(paper, model, camera)
    faces = face_labels(hits)
    if (faces != MISSED).mean() < _MOSTLY:
        return [], [replace(stroke, pen=pen)]
    marks, cuts = [], cliffs(hits, model) & hits.hit
    for start, stop in stretches(paper, faces, cuts):
        if faces[start] != MISSED:
            goes_on = stop < len(paper) and faces[stop] == faces[start] and not cuts[stop]
            rows = np.arange(start, stop + 1 if goes_on else stop)
            rows = rows[essential(samples[rows], pen.width)]
            fields = RunFields(pen=pen, pressures=pressures[rows], origin="added", stroke=None)
            marks.append(face_mark(hits, rows, model, fields))
    # Each piece beside the solid reaches one point onto it, so that the stroke shows no gap.
    beside = [slice(max(start - 1, 0), stop + 1) for start, stop in runs(faces == MISSED)]
    return marks, [Stroke(paper[piece], None, pressures[piece], pen) for piece in beside]


def mirrored(mark: FaceMark, model: Model) -> FaceMark:
    """Return the same ink on the other side of the mirror plane. A box has a face of its own for it there."""
    part = model.part(mark.part)
    if part.paired or not isinstance(part.form, Hexahedron):
        return replace(mark, twin=not mark.twin)
    if mirror_name(mark.face) != mark.face:
        return replace(mark, face=mirror_name(mark.face))
    u, v = mark.coordinates.T  # on a face that crosses the mirror plane, u runs across it
    return replace(mark, coordinates=np.column_stack([1 - u, v]))
