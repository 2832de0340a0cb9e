"""The ink of a hexahedron whose edges were traced along the strokes when it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import cross, runs
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.ink_samples import Ink
from render.binding.line_matching import UNBOUND
from render.binding.marks import EdgeMark, Mark, RunFields
from render.binding.tracks import ALIGNED, LOOSENESS, Track
from render.smooth_curves import softly_limited

# Lengths are fractions of the drawing's size.
_NARROWEST, _WIDEST = 0.007, 0.022  # how far to either side of an edge its ink may be taken to reach
_SHORTEST_RUN = 0.06  # a shorter run of a long stroke only brushes its edge
_OVERSHOOT_GAP = 0.05  # ink that is a whole edge's length beyond an end counts as so far to the side
_WIDTH_PER_MEDIAN = 4  # an edge's width is so many times the median gap of the ink close to it
_NEAR_EDGE = 2.2  # a run of edge ink is mostly within the edge's width, and all within so many widths
_MOST_OF_STROKE = 0.7  # a run that is so much of its stroke is long enough
_MOSTLY_DRAWN = 0.6  # of an edge


def box_tracks(model: Model) -> list[Track]:
    """Return a track for every edge of each box whose edges say where they were drawn.

    Pairs and cuts are left out, since their traces would not be all of their lines.
    """
    tracks = []
    for part in model.parts:
        is_plain = not (part.paired or part.hidden) and part.operation != "subtract"
        edges = part.form.edges if is_plain and isinstance(part.form, Hexahedron) else ()
        if any(edge.trace is not None and edge.lines for edge in edges):
            tracks += [Track.of(part.key, edge, model.camera) for edge in edges]
    return tracks


@dataclass(frozen=True, eq=False)
class EdgeInk:
    """Where the n points of the ink are about k traced edges."""

    tracks: Sequence[Track]
    edges: IntArray
    """(n,) which of the tracks each point draws, or `UNBOUND`."""
    along: FloatArray
    """(k, n) each edge's parameter at each point."""
    across: FloatArray
    """(k, n) paper units from each edge to each point, drawn in to at most `LOOSENESS`."""

    @classmethod
    def of(cls, tracks: Sequence[Track], drawing: Drawing, ink: Ink) -> "EdgeInk":
        """Measure the ink against some tracks, which must all have a trace."""
        count = len(ink.paper)
        edges = np.full(count, UNBOUND)
        if not tracks:
            return cls(tracks, edges, np.zeros((0, count)), np.zeros((0, count)))
        along, across, gaps, slants = np.stack([_measured(track, drawing, ink) for track in tracks], axis=1)
        nearest, least_gaps = gaps.argmin(axis=0), gaps.min(axis=0)
        nearest_slants = slants[nearest, np.arange(count)]
        for span in ink.spans:
            edges[span] = _without_brushes(nearest[span], least_gaps[span], nearest_slants[span], ink.step / ink.size)
        return cls(tracks, edges, along, softly_limited(across, LOOSENESS * ink.size))

    def mark(self, edge: int, rows: IntArray, fields: RunFields) -> EdgeMark:
        """Make the mark for some rows of the ink that are all on one edge."""
        track, along, across = self.tracks[edge], self.along[edge, rows], self.across[edge, rows]
        return EdgeMark(**fields, part=track.part, edge=track.edge.name, along=along, across=across)


def reaching_corners(marks: list[Mark]) -> list[Mark]:
    """Stretch the ink of each edge that stops a little short, since gaps grow where a turn lengthens the edge."""
    inked: dict[tuple[int, str], tuple[float, float]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            low, high = inked.get((mark.part, mark.edge), (1.0, 0.0))
            inked[mark.part, mark.edge] = max(min(low, mark.along.min()), 0.0), min(max(high, mark.along.max()), 1.0)
    stretched = list(marks)
    for index, mark in enumerate(marks):
        if isinstance(mark, EdgeMark):
            low, high = inked[mark.part, mark.edge]
            if high - low > _MOSTLY_DRAWN:
                stretched[index] = replace(mark, along=(mark.along - low) / (high - low))
    return stretched


class _Measures(NamedTuple):
    """Where each point of the ink is about one edge."""

    along: FloatArray
    across: FloatArray
    gaps: FloatArray
    """In widths of the edge's ink. Infinite for ink that runs another way, or that the edge was not traced along."""
    slants: FloatArray
    """The sine of the angle between the ink and the edge."""


def _measured(track: Track, drawing: Drawing, ink: Ink) -> _Measures:
    traced_strokes = [stroke for line in track.edge.lines for stroke in drawing.lines[line].strokes]
    own = np.isin(ink.strokes, traced_strokes)
    along, across, directions = track.measure(ink.paper[own])
    slants = np.abs(cross(directions, ink.headings[own]))
    overshoot = np.maximum(np.abs(along - 0.5) - 0.5, 0.0)
    gaps = np.where(slants < ALIGNED, np.abs(across) / ink.size + _OVERSHOOT_GAP * overshoot, np.inf)
    # A tidy hand's edge is narrow, which leaves the details beside it on their face.
    close = gaps[gaps < _WIDEST]
    width = np.clip(_WIDTH_PER_MEDIAN * np.median(close), _NARROWEST, _WIDEST) if len(close) else _NARROWEST

    def for_all_ink(values: FloatArray, elsewhere: float = 0.0) -> FloatArray:
        filled = np.full(len(ink.paper), elsewhere)
        filled[own] = values
        return filled

    return _Measures(for_all_ink(along), for_all_ink(across), for_all_ink(gaps / width, np.inf), for_all_ink(slants))


def _without_brushes(edges: IntArray, gaps: FloatArray, slants: FloatArray, step: float) -> IntArray:
    """Return the nearest edges of a stroke's points, with `UNBOUND` for the runs that only brush an edge.

    `step` is the distance between points, as a fraction of the drawing's size.
    """
    kept = np.full(len(edges), UNBOUND)
    near = gaps < _NEAR_EDGE
    for edge in np.unique(edges[near]):
        for start, stop in runs(near & (edges == edge)):
            is_long = stop - start >= min(_SHORTEST_RUN / step, _MOST_OF_STROKE * len(edges))
            if is_long and np.median(gaps[start:stop]) < 1 and np.median(slants[start:stop]) < ALIGNED / 2:
                kept[start:stop] = edge
    return kept
