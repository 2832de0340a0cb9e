"""Sorting every stroke into ink of an edge, ink on a face, and loose ink. None is left out."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import arc_lengths, cross, runs, tangents, turning
from recon3d.solids.casting import MISSED, cast, cast_on_model
from recon3d.solids.model import Model
from recon3d.solids.part import BODY
from render.binding.loose import floating, hidden_edge_strokes, is_scaffolding, nearness_of_edges
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark
from render.binding.placing import placed
from render.binding.tracks import ALIGNED, Track, onto_solid
from render.nib import SPACING, essential, sampled, usual_pen

# Lengths are fractions of the drawing's size.
_MAX_POINTS = 300_000
_EDGE_WIDTH = (0.007, 0.022)
_NEAR_EDGE = 2.2  # a run of edge ink is mostly within the edge's width, and all within so many widths
_LOOSENESS = 0.016  # in turned views, ink is drawn in to at most this far from its edge
_SHORTEST_RUN = 0.06
_HOOK = 0.04  # what a stroke does for this long beyond its edge is still that edge's ink
_MOSTLY_DRAWN = 0.6  # of an edge
_UNBOUND = -1
FACES_PER_PART = 1000
"""A part's key times this, plus the number of its face, labels any face of a model."""


def bind(drawing: Drawing, model: Model) -> list[Mark]:
    """All of a drawing's ink, as marks on the model that was made from it."""
    part, camera, sketch = model.body, model.camera, drawing.sketch
    if not sketch.strokes:
        return []
    size = sketch.size or part.size * camera.scale
    usual = usual_pen(size)
    step = max(SPACING * usual.width, sum(arc_lengths(stroke.points)[-1] for stroke in sketch.strokes) / _MAX_POINTS)
    samples = [sampled(stroke, (stroke.pen or usual).width, step) for stroke in sketch.strokes]
    bounds = np.cumsum([0, *map(len, samples)])
    paper, pressures = np.concatenate(samples)[:, :2], np.concatenate(samples)[:, 2]
    strokes = np.repeat(np.arange(len(samples)), np.diff(bounds))
    headings = np.concatenate([tangents(rows[:, :2], 4) for rows in samples])

    tracks = [Track.of(edge, camera) for edge in part.edges]
    drawn = [track for track in tracks if track.edge.trace is not None]
    measures = np.array([_beside(track, drawing, size, paper, headings, strokes) for track in drawn])
    along, across, gaps, slants = measures.swapaxes(0, 1)
    nearest_edge, gap = gaps.argmin(axis=0), gaps.min(axis=0)
    slant = slants[nearest_edge, np.arange(len(paper))]
    across = _LOOSENESS * size * np.tanh(across / (_LOOSENESS * size))

    shifted = onto_solid(paper, drawn, size)
    hits = cast(shifted, part.mesh, camera)
    faces, coordinates = hits.faces, hits.coordinates
    if len(model.parts) > 1:  # the others were fitted to the ink as it is
        hits = cast_on_model(paper, model, camera)
        other = hits.hit & (hits.parts != BODY)
        faces[other], coordinates[other] = (FACES_PER_PART * hits.parts + hits.faces)[other], hits.coordinates[other]
    through = hidden_edge_strokes(shifted, headings, bounds, tracks, size)
    nearness = nearness_of_edges(paper, headings, tracks, camera)
    needed = essential(np.concatenate(samples), np.isin(np.arange(len(paper)), [bounds, bounds - 1]), usual.width)

    marks: list[Mark] = []
    places = []
    for index, (start, stop) in enumerate(pairwise(bounds.tolist())):
        edges = _settled(nearest_edge[start:stop], gap[start:stop], slant[start:stop], step / size)
        on_faces = faces[start:stop].copy()
        role, pen = sketch.strokes[index].role, sketch.strokes[index].pen or usual
        if role in ("detail", "construction") or _is_closed_detail(paper[start:stop], edges, on_faces):
            edges[:] = _UNBOUND
        in_the_air = through[index] or is_scaffolding(paper[start:stop], on_faces[edges == _UNBOUND], size)
        if role == "construction" or (in_the_air and role != "detail"):
            on_faces[:] = MISSED
        for first, last in stretches(paper[start:stop], np.where(edges == _UNBOUND, on_faces, MISSED - 1 - edges)):
            edge, face = edges[first], on_faces[first]
            # Each run reaches on to the next one's first point, so that the stroke shows no gap.
            rows = np.arange(start + first, min(start + last + 1, stop))
            rows = rows[needed[rows] | (rows == rows[0]) | (rows >= start + last - 1)]
            common: dict[str, Any] = {"pen": pen, "pressures": pressures[rows], "origin": "sketch", "stroke": index}
            if edge != _UNBOUND:
                name = drawn[edge].edge.name
                marks.append(EdgeMark(**common, edge=name, along=along[edge, rows], across=across[edge, rows]))
            elif face != MISSED:
                own_rows = np.where(faces[rows] == face, rows, rows - 1)
                key, number = divmod(int(face), FACES_PER_PART)
                marks.append(
                    FaceMark(
                        **common,
                        part=key,
                        face=model.part(key).form.faces[number].name,
                        coordinates=coordinates[own_rows],
                    )
                )
            else:
                marks.append(LooseMark(**common, points=floating(paper[rows], nearness[rows], camera)))
            places.append(paper[rows])
    marks = _reaching_corners(marks)
    ribbons = placed(marks, model)
    shifts = np.split(np.concatenate(places) - ribbons.on_paper(camera), np.cumsum(ribbons.counts)[:-1])
    return [replace(mark, shifts=shift) for mark, shift in zip(marks, shifts, strict=True)]


def _reaching_corners(marks: list[Mark]) -> list[Mark]:
    """Stretch the ink of each edge that stops a little short, since gaps grow where a turn lengthens the edge."""
    spans: dict[str, tuple[float, float]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            low, high = spans.get(mark.edge, (1.0, 0.0))
            spans[mark.edge] = max(min(low, mark.along.min()), 0.0), min(max(high, mark.along.max()), 1.0)
    stretched = list(marks)
    for index, mark in enumerate(marks):
        if isinstance(mark, EdgeMark):
            low, high = spans[mark.edge]
            if high - low > _MOSTLY_DRAWN:
                stretched[index] = replace(mark, along=(mark.along - low) / (high - low))
    return stretched


def _beside(
    track: Track, drawing: Drawing, size: float, paper: FloatArray, headings: FloatArray, strokes: IntArray
) -> FloatArray:
    """(4, n) for every point: along the edge, across it, the gap in widths of the edge's ink, and the slant."""
    own = np.isin(strokes, [stroke for line in track.edge.lines for stroke in drawing.lines[line].strokes])
    along, across, direction = track.measure(paper[own])
    slant = np.abs(cross(direction, headings[own]))
    beyond = np.maximum(np.abs(along - 0.5) - 0.5, 0.0)
    gaps = np.where(slant < ALIGNED, np.abs(across) / size + 0.05 * beyond, np.inf)
    # A tidy hand's edge is narrow, which leaves the details beside it on their face.
    close = gaps[gaps < _EDGE_WIDTH[1]]
    width = np.clip(4 * np.median(close), *_EDGE_WIDTH) if len(close) else _EDGE_WIDTH[0]
    measures = np.zeros((4, len(paper)))
    measures[2] = np.inf
    measures[:, own] = along, across, gaps / width, slant
    return measures


def _settled(edges: IntArray, gaps: FloatArray, slants: FloatArray, step: float) -> IntArray:
    """Drop the runs that only brush an edge, and give hooks and short lapses to the edge next to them."""
    settled = np.full(len(edges), _UNBOUND)
    near = gaps < _NEAR_EDGE
    for edge in np.unique(edges[near]):
        for start, stop in runs(near & (edges == edge)):
            long = stop - start >= min(_SHORTEST_RUN / step, 0.7 * len(edges))
            if long and np.median(gaps[start:stop]) < 1 and np.median(slants[start:stop]) < ALIGNED / 2:
                settled[start:stop] = edge
    for start, stop in runs(settled == _UNBOUND):
        if (stop - start) * step < _HOOK and stop - start < len(edges):
            settled[start:stop] = settled[start - 1 if start else stop]
    return settled


def _is_closed_detail(points: FloatArray, edges: IntArray, faces: IntArray) -> bool:
    """Whether a stroke is a loop on a face, which stays whole even where it passes close to an edge."""
    closed = np.hypot(*(points[-1] - points[0])) < 0.25 * arc_lengths(points)[-1]
    return bool(closed and (edges != _UNBOUND).mean() < 0.5 and (faces != MISSED).mean() > 0.9)


def stretches(points: FloatArray, labels: IntArray) -> Iterator[tuple[int, int]]:
    """Runs of one label, cut also where the pen doubles back, which would twist a ribbon."""
    cuts = (np.diff(labels) != 0) | (np.abs(turning(points, 1))[1:] > 1.0)
    return pairwise([0, *(np.flatnonzero(cuts) + 1).tolist(), len(points)])
