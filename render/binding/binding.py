"""Sorting every stroke into ink of an edge, ink on a face, and loose ink. None is left out."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import arc_lengths, cross, interpolate, runs, tangents, turning
from core2d.strokes.stroke import Sketch
from recon3d.camera.camera import Camera
from recon3d.solids.edge import Edge
from recon3d.solids.hexahedron import Hexahedron
from render.binding.casting import MISSED, cast
from render.binding.loose import floating, hidden_edge_strokes, is_scaffolding, nearness_of_edges
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark
from render.binding.tracks import ALIGNED, Track, onto_solid

# Lengths are fractions of the drawing's size.
_SPACING = 0.003
_MAX_POINTS = 300_000
_EDGE_WIDTH = (0.007, 0.022)
_NEAR_EDGE = 2.2  # a run of edge ink is mostly within the edge's width, and all within so many widths
_LOOSENESS = 0.016  # in turned views, ink is drawn in to at most this far from its edge
_SHORTEST_RUN = 0.06
_HOOK = 0.04  # what a stroke does for this long beyond its edge is still that edge's ink
_MOSTLY_DRAWN = 0.6  # of an edge
_USUAL_PRESSURE = 0.62
_UNBOUND = -1


def bind(drawing: Drawing, part: Hexahedron, camera: Camera) -> list[Mark]:
    """All of a drawing's ink, as marks on a part that was drawn through this camera."""
    size = drawing.sketch.size
    samples, step = _evenly_sampled(drawing.sketch)
    bounds = np.cumsum([0, *map(len, samples)])
    paper, pressures = np.concatenate(samples)[:, :2], np.concatenate(samples)[:, 2]
    strokes = np.repeat(np.arange(len(samples)), np.diff(bounds))
    headings = np.concatenate([tangents(rows[:, :2], 4) for rows in samples])

    tracks = [Track.of(edge, camera) for edge in part.edges]
    drawn = [track for track in tracks if track.edge.trace is not None]
    measures = np.array([_beside(track, drawing, paper, headings, strokes) for track in drawn])
    along, across, gaps, slants = measures.swapaxes(0, 1)
    nearest_edge, gap = gaps.argmin(axis=0), gaps.min(axis=0)
    slant = slants[nearest_edge, np.arange(len(paper))]
    across = _LOOSENESS * size * np.tanh(across / (_LOOSENESS * size))

    shifted = onto_solid(paper, drawn, size)
    faces, coordinates = cast(shifted, part.mesh, camera)
    through = hidden_edge_strokes(shifted, headings, bounds, tracks, size)
    nearness = nearness_of_edges(paper, headings, tracks, camera)

    marks: list[Mark] = []
    for index, (start, stop) in enumerate(pairwise(bounds.tolist())):
        edges = _settled(nearest_edge[start:stop], gap[start:stop], slant[start:stop], step / size)
        on_faces = faces[start:stop].copy()
        if _is_closed_detail(paper[start:stop], edges, on_faces):
            edges[:] = _UNBOUND
        if through[index] or is_scaffolding(paper[start:stop], on_faces[edges == _UNBOUND], size):
            on_faces[:] = MISSED
        for first, last in _stretches(paper[start:stop], np.where(edges == _UNBOUND, on_faces, -2 - edges)):
            edge, face = edges[first], on_faces[first]
            # Each run reaches on to the next one's first point, so that the stroke shows no gap.
            rows = np.arange(start + first, min(start + last + 1, stop))
            common = (index, pressures[rows], paper[rows])
            if edge != _UNBOUND:
                marks.append(EdgeMark(*common, drawn[edge].edge, along[edge, rows], across[edge, rows]))
            elif face != MISSED:
                own_rows = np.where(faces[rows] == face, rows, rows - 1)
                marks.append(FaceMark(*common, part.faces[face], coordinates[own_rows]))
            else:
                marks.append(LooseMark(*common, floating(paper[rows], nearness[rows], camera)))
    return _reaching_corners(marks)


def _reaching_corners(marks: list[Mark]) -> list[Mark]:
    """Stretch the ink of each edge that stops a little short, since gaps grow where a turn lengthens the edge."""
    spans: dict[Edge, tuple[float, float]] = {}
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


def _evenly_sampled(sketch: Sketch) -> tuple[list[FloatArray], float]:
    """Each stroke as rows (x, y, pressure), and the distance between them."""
    lengths = [arc_lengths(stroke.points) for stroke in sketch.strokes]
    step = max(_SPACING * sketch.size, sum(along[-1] for along in lengths) / _MAX_POINTS)
    samples = []
    for stroke, along in zip(sketch.strokes, lengths, strict=True):
        at = np.linspace(0.0, along[-1], int(np.ceil(along[-1] / step)) + 1)
        if stroke.pressures is None:  # a pen lands and lifts, recorded or not
            ease = np.minimum(np.minimum(at, at[::-1]) / (0.04 * sketch.size), 1.0)
            pressures = _USUAL_PRESSURE * (0.6 + 0.4 * np.sqrt(ease))
        else:
            pressures = np.interp(at, along, stroke.pressures)
        samples.append(np.column_stack([interpolate(at, along, stroke.points), pressures]))
    return samples, step


def _beside(track: Track, drawing: Drawing, paper: FloatArray, headings: FloatArray, strokes: IntArray) -> FloatArray:
    """(4, n) for every point: along the edge, across it, the gap in widths of the edge's ink, and the slant."""
    size = drawing.sketch.size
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


def _stretches(points: FloatArray, labels: IntArray) -> Iterator[tuple[int, int]]:
    """Runs of one label, cut also where the pen doubles back, which would twist a ribbon."""
    cuts = (np.diff(labels) != 0) | (np.abs(turning(points, 1))[1:] > 1.0)
    return pairwise([0, *(np.flatnonzero(cuts) + 1).tolist(), len(points)])
