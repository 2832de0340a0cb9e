"""Binding a sketch to its model: every stroke becomes marks on lines, on faces or in the air. None is left out.

`ink_labels` decides what each point of the ink draws. Here each run of points that draw one thing becomes a mark.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import fractions
from recon3d.solids.casting import MISSED, Hits
from recon3d.solids.model import Model
from render.binding.edge_ink import reaching_corners
from render.binding.face_ink import cliffs, face_labels, face_mark, stretches
from render.binding.ink_labels import InkLabels, label_ink
from render.binding.ink_samples import Ink
from render.binding.line_ink import LineInk
from render.binding.line_matching import UNBOUND
from render.binding.loose import floating, nearest_lines
from render.binding.mark_positions import placed
from render.binding.marks import FaceMark, LooseMark, Mark, RunFields
from render.binding.other_views import bind_views
from render.binding.section_ink import carried_on


def bind(drawing: Drawing, model: Model) -> list[Mark]:
    """Return all of a drawing's ink as marks on the model that was made from it."""
    if model.other_views:
        return bind_views(drawing, model, _bind_one_view)
    return _bind_one_view(drawing, model)


def _bind_one_view(drawing: Drawing, model: Model) -> list[Mark]:
    """Bind ink that was all drawn from the model's own camera."""
    sketch = drawing.sketch
    if not sketch.strokes:
        return []
    # Ink is kept on the sharp forms, and goes round whatever roundings and hollows they have when it is shown.
    sharp = replace(model, parts=tuple(part.unfinished() for part in model.parts))
    ink = Ink.of(sketch, sketch.size or float(model.size.max()) * model.camera.scale)
    labels = label_ink(ink, drawing, model, sharp)
    marks, drawn_at = _drawn_marks(ink, labels, sharp)
    marks = _with_shifts(reaching_corners(marks), drawn_at, model)
    for section, hits in carried_on(labels.sections, labels.hits.points[labels.on_faces], labels.skin, sharp):
        marks += _borrowed_marks(section.stroke, hits, ink, sharp)
    return marks


def _drawn_marks(ink: Ink, labels: InkLabels, model: Model) -> tuple[list[Mark], FloatArray]:
    """Make a mark of each run of the ink. Also return where all the marks' points were drawn on the paper (n, 2)."""
    camera, edge_count = model.camera, len(labels.edge_ink.tracks)
    line_ink = LineInk.of(labels.guides, model, ink, labels.lines - edge_count)
    nearness, nearest_parts = nearest_lines(ink.paper, ink.headings, labels.tracks, labels.guides, camera)
    carriers = labels.carriers
    cuts = line_ink.leaps | (cliffs(labels.hits, model) & labels.on_faces)

    marks: list[Mark] = []
    drawn_at = []
    for stroke, span in enumerate(ink.spans):
        for first, last in stretches(ink.paper[span], carriers[span], cuts[span]):
            start, stop = span.start + first, span.start + last
            rows = _rows_of_run(ink, start, stop, span.stop)
            # The point that reaches into the next run is anchored where this run ends, unless that can carry it too.
            is_beyond = (rows == stop) & (cuts[rows] | (carriers[rows] != carriers[start]))
            anchored = np.where(is_beyond, rows - 1, rows)
            fields = RunFields(pen=ink.pen(stroke), pressures=ink.pressures[rows], origin="sketch", stroke=stroke)
            line = int(labels.lines[start])
            if line >= edge_count:
                marks.append(line_ink.mark(line - edge_count, anchored, fields))
            elif line != UNBOUND:
                marks.append(labels.edge_ink.mark(line, rows, fields))
            elif labels.faces[start] != MISSED:
                marks.append(face_mark(labels.hits, anchored, model, fields))
            else:
                part = int(np.bincount(nearest_parts[rows]).argmax())
                marks.append(LooseMark(**fields, part=part, points=floating(ink.paper[rows], nearness[rows], camera)))
            drawn_at.append(ink.paper[rows])
    return marks, np.concatenate(drawn_at)


def _rows_of_run(ink: Ink, start: int, stop: int, end_of_stroke: int) -> IntArray:
    """Pick the rows that a mark keeps of a run: its two ends, and those between that a ribbon needs.

    The next run's first point is added, so that the stroke shows no gap.
    """
    rows = np.arange(start, min(stop + 1, end_of_stroke))
    return np.asarray(rows[ink.needed[rows] | (rows == start) | (rows >= stop - 1)])


def _with_shifts(marks: list[Mark], drawn_at: FloatArray, model: Model) -> list[Mark]:
    """Give each point the step on the paper from where the solid puts it to where it was drawn."""
    ribbons = placed(marks, model)
    shifts = ribbons.split(drawn_at - ribbons.on_paper(model.camera))
    return [replace(mark, shifts=own) for mark, own in zip(marks, shifts, strict=True)]


def _borrowed_marks(stroke: int, hits: Hits, ink: Ink, model: Model) -> Iterator[FaceMark]:
    """Make marks along some places on the solid, one for each face, pressed as one of the sketch's strokes was."""
    drawn = ink.pressures[ink.spans[stroke]]
    pressures = np.interp(fractions(len(hits.faces)), fractions(len(drawn)), drawn)
    changes_of_face = 1 + np.flatnonzero(np.diff(face_labels(hits)))
    for rows in np.split(np.arange(len(pressures)), changes_of_face):
        fields = RunFields(pen=ink.pen(stroke), pressures=pressures[rows], origin="borrowed", stroke=stroke)
        yield face_mark(hits, rows, model, fields)
