"""Sorting every stroke into ink of a line, ink on a face, and loose ink. None is left out."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import arc_lengths, fractions, geometry, norms, runs, turning
from recon3d.solids.casting import MISSED, Hits, cast
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.edge_ink import EdgeInk, is_traced, reaching_corners
from render.binding.line_ink import LineInk, is_on_twin
from render.binding.line_matching import UNBOUND, lines_of, matched, roles_of
from render.binding.loose import floating, hidden_edge_strokes, is_in_the_air, nearest_lines, ruled_over_curves
from render.binding.mark_positions import placed
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark
from render.binding.nearest_points import Skin
from render.binding.other_views import bind_views
from render.binding.sampling import Ink
from render.binding.section_ink import carried_on, lay_sections, on_parts
from render.binding.seen_lines import Guides
from render.binding.tracks import Track, onto_solid

_HOOK = 0.04  # of the drawing's size: what a stroke does for this long beyond its line is still that line's ink
_OVER_LOOP = 0.015  # of the drawing's size: how far a line within a loop may run over it
_CLIFF = 0.05  # of the model's size: between two points further apart, a stroke has gone over an outline
_DOUBLING_BACK = 1.0  # radians
FACES_PER_PART = 1000
"""A part's key times this, plus the number of its face, labels any face of a model."""


def bind(drawing: Drawing, model: Model) -> list[Mark]:
    """All of a drawing's ink, as marks on the model that was made from it."""
    if model.other_views:
        return bind_views(drawing, model, _bind_one)
    return _bind_one(drawing, model)


def _bind_one(drawing: Drawing, model: Model) -> list[Mark]:
    """Bind ink that was all drawn from the model's own camera."""
    camera, sketch = model.camera, drawing.sketch
    if not sketch.strokes:
        return []
    # Ink is kept on the sharp forms, and goes round whatever roundings and hollows they have when it is shown.
    sharp = replace(model, parts=tuple(part.unfinished() for part in model.parts))
    ink = Ink.of(sketch, sketch.size or float(model.size.max()) * camera.scale)
    tracks = [
        Track.of(part.key, edge, camera)
        for part in filter(is_traced, model.parts)
        if isinstance(part.form, Hexahedron)
        for edge in part.form.edges
    ]
    traced = [track for track in tracks if track.edge.trace is not None]
    on_edges = EdgeInk.of(traced, drawing, ink)
    no_lines = [stroke.role in ("detail", "construction") or not stroke.is_line for stroke in sketch.strokes]
    aside = np.array(no_lines)[ink.strokes]
    free = (on_edges.edges == UNBOUND) & ~aside
    boxes = {track.part for track in tracks}
    guides = matched(Guides.of(sharp, boxes), ink, sharp, free)

    shifted = onto_solid(ink.paper, traced, guides, ink.size)
    hits = cast(shifted, sharp.mesh, camera)
    # The traced edges are numbered first, and then the guides' lines.
    lines = lines_of(guides, ink, sharp, free, hits.hit)
    lines = np.where(free, np.where(lines == UNBOUND, UNBOUND, lines + len(traced)), on_edges.edges)
    lines[aside] = UNBOUND
    on_box, roles = on_parts(hits, ink.strokes, boxes), roles_of(model, len(sketch.strokes))
    skin, unbound = Skin(sharp.mesh, float(sharp.size.max())), (lines == UNBOUND) & ~(aside | on_box)
    sections = lay_sections(hits, shifted, ink, unbound, skin, camera, roles["hidden"] | roles["section"])
    through = hidden_edge_strokes(shifted, ink.headings, ink.bounds, tracks, ink.size)
    through &= ~_within_details(ink, lines, face_labels(hits), through)
    through |= roles["hidden"] | (
        ruled_over_curves(ink, hits, skin.size) & ~on_box[ink.bounds[:-1]] & ~roles["section"]
    )
    through[[section.stroke for section in sections]] = False
    faces = face_labels(hits)
    _settle(lines, faces, ink, through)
    on_lines = LineInk.of(guides, sharp, ink, lines - len(traced))
    nearness, neighbours = nearest_lines(ink.paper, ink.headings, tracks, guides, camera)
    labels = np.where(lines == UNBOUND, faces, MISSED - 1 - lines)
    cuts = on_lines.leaps | (cliffs(hits, sharp) & (labels >= 0))

    marks: list[Mark] = []
    places = []
    for index, (start, stop) in enumerate(pairwise(ink.bounds.tolist())):
        for first, last in stretches(ink.paper[start:stop], labels[start:stop], cuts[start:stop]):
            line, face = int(lines[start + first]), int(faces[start + first])
            # Each run reaches on to the next one's first point, so that the stroke shows no gap.
            rows = np.arange(start + first, min(start + last + 1, stop))
            rows = rows[ink.needed[rows] | (rows == rows[0]) | (rows >= start + last - 1)]
            own = rows - ((rows == start + last) & (cuts[rows] | (labels[rows] != labels[rows[0]])))
            common: dict[str, Any] = {
                "pen": ink.pen(index),
                "pressures": ink.pressures[rows],
                "origin": "sketch",
                "stroke": index,
            }
            if line >= len(traced):
                marks.append(on_lines.mark(line - len(traced), own, **common))
            elif line != UNBOUND:
                along, across, track = on_edges.along[line, rows], on_edges.across[line, rows], traced[line]
                marks.append(EdgeMark(**common, part=track.part, edge=track.edge.name, along=along, across=across))
            elif face != MISSED:
                marks.append(face_mark(hits, own, sharp, **common))
            else:
                part = int(np.bincount(neighbours[rows]).argmax())
                marks.append(LooseMark(**common, part=part, points=floating(ink.paper[rows], nearness[rows], camera)))
            places.append(ink.paper[rows])
    marks = reaching_corners(marks)
    ribbons = placed(marks, model)
    shifts = np.split(np.concatenate(places) - ribbons.on_paper(camera), np.cumsum(ribbons.counts)[:-1])
    marks = [replace(mark, shifts=shift) for mark, shift in zip(marks, shifts, strict=True)]
    for section, onwards in carried_on(sections, hits.points[labels >= 0], skin, sharp):
        marks += _copied(section.stroke, onwards, ink, sharp)
    return marks


def face_labels(hits: Hits) -> IntArray:
    """For each hit, a number for its part and face, or `MISSED`."""
    return np.where(hits.hit, FACES_PER_PART * hits.parts + hits.faces, MISSED)


def face_mark(hits: Hits, rows: IntArray, model: Model, **common: Any) -> FaceMark:
    """For some hits that are all on one face. `common` has the fields that every mark has."""
    part, coordinates = model.part(int(hits.parts[rows[0]])), hits.coordinates[rows]
    face = part.form.faces[hits.faces[rows[0]]]
    twin = part.paired and is_on_twin(face.at(*coordinates.T), hits.points[rows])
    return FaceMark(**common, part=part.key, twin=twin, face=face.name, coordinates=coordinates)


def cliffs(hits: Hits, model: Model) -> BoolArray:
    """Whether each hit is far from the one before, as it is where a form lies before another stretch of itself."""
    return np.append(False, norms(np.diff(hits.points, axis=0)) > _CLIFF * model.size.max())


def stretches(points: FloatArray, labels: IntArray, cuts: BoolArray) -> Iterator[tuple[int, int]]:
    """Runs of one label, cut before the flagged points, and where the pen doubles back, which would twist a ribbon."""
    breaks = (np.diff(labels) != 0) | cuts[1:] | (np.abs(turning(points, 1))[1:] > _DOUBLING_BACK)
    return pairwise([0, *(np.flatnonzero(breaks) + 1).tolist(), len(points)])


def _copied(stroke: int, hits: Hits, ink: Ink, model: Model) -> Iterator[FaceMark]:
    """Borrowed marks along some places on the solid, pressed as one of the sketch's strokes was."""
    pressures = ink.pressures[ink.strokes == stroke]
    pressures = np.interp(fractions(len(hits.faces)), fractions(len(pressures)), pressures)
    for rows in np.split(np.arange(len(pressures)), 1 + np.flatnonzero(np.diff(face_labels(hits)))):
        yield face_mark(
            hits, rows, model, pen=ink.pen(stroke), pressures=pressures[rows], origin="borrowed", stroke=stroke
        )


def _settle(lines: IntArray, faces: IntArray, ink: Ink, through: BoolArray) -> None:
    """Change the labels of points by what their whole stroke is. `through` flags those that draw a hidden edge."""
    for index, (start, stop) in enumerate(pairwise(ink.bounds.tolist())):
        role, paper = ink.sketch.strokes[index].role, ink.paper[start:stop]
        on_lines, on_faces = lines[start:stop], faces[start:stop]
        for first, last in runs(on_lines == UNBOUND):
            if (last - first) * ink.step < _HOOK * ink.size and last - first < len(paper):
                on_lines[first:last] = on_lines[first - 1 if first else last]
        if _is_closed_detail(paper, on_lines, on_faces):
            on_lines[:] = UNBOUND
        in_the_air = through[index] or is_in_the_air(paper, on_faces[on_lines == UNBOUND], ink.size)
        if role == "construction" or (in_the_air and role != "detail"):
            on_faces[:] = MISSED


def _within_details(ink: Ink, lines: IntArray, faces: IntArray, asked: BoolArray) -> BoolArray:
    """Of the strokes that are `asked` about, flag those that stay within a loop on a face, as a grille's lines do."""
    strokes, within = [slice(*ends) for ends in pairwise(ink.bounds.tolist())], np.zeros(len(asked), dtype=bool)
    for rows in strokes if asked.any() else ():
        if _is_closed_detail(ink.paper[rows], lines[rows], faces[rows]):
            area = geometry(ink.paper[rows]).convex_hull.buffer(_OVER_LOOP * ink.size)
            for index in np.flatnonzero(asked).tolist():
                within[index] |= area.contains(geometry(ink.paper[strokes[index]]))
    return within


def _is_closed_detail(points: FloatArray, lines: IntArray, faces: IntArray) -> bool:
    """Whether a stroke is a loop on a face, which stays whole even where it passes close to a line."""
    closed = np.hypot(*(points[-1] - points[0])) < 0.25 * arc_lengths(points)[-1]
    return bool(closed and (lines != UNBOUND).mean() < 0.5 and (faces != MISSED).mean() > 0.9)
