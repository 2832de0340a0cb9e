"""The ink of a hexahedron whose edges were traced along the strokes when it was read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.polyline import cross, runs
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Part
from render.binding.line_matching import UNBOUND
from render.binding.marks import EdgeMark, Mark
from render.binding.sampling import Ink
from render.binding.tracks import ALIGNED, LOOSENESS, Track

# Lengths are fractions of the drawing's size.
_EDGE_WIDTH = (0.007, 0.022)
_NEAR_EDGE = 2.2  # a run of edge ink is mostly within the edge's width, and all within so many widths
_SHORTEST_RUN = 0.06
_MOSTLY_DRAWN = 0.6  # of an edge


def is_traced(part: Part) -> bool:
    """Whether its edges say where they were drawn. The traces of a pair or of a cut would not be all of its lines."""
    plain = not (part.paired or part.hidden) and part.operation != "subtract"
    return (
        plain
        and isinstance(part.form, Hexahedron)
        and any(edge.trace is not None and edge.lines for edge in part.form.edges)
    )


@dataclass(frozen=True, eq=False)
class EdgeInk:
    """Where the n points of the ink are about k traced edges."""

    edges: IntArray
    """(n,) which of them each point draws, or `UNBOUND`."""
    along: FloatArray
    """(k, n)"""
    across: FloatArray
    """(k, n)"""

    @classmethod
    def of(cls, tracks: Sequence[Track], drawing: Drawing, ink: Ink) -> "EdgeInk":
        """Every track must have a trace."""
        edges = np.full(len(ink.paper), UNBOUND)
        if not tracks:
            return cls(edges, *np.zeros((2, 0, len(edges))))
        along, across, gaps, slants = np.array([_beside(track, drawing, ink) for track in tracks]).swapaxes(0, 1)
        nearest, gap = gaps.argmin(axis=0), gaps.min(axis=0)
        slant = slants[nearest, np.arange(len(edges))]
        for rows in map(slice, ink.bounds[:-1], ink.bounds[1:]):
            edges[rows] = _settled(nearest[rows], gap[rows], slant[rows], ink.step / ink.size)
        return cls(edges, along, LOOSENESS * ink.size * np.tanh(across / (LOOSENESS * ink.size)))


def reaching_corners(marks: list[Mark]) -> list[Mark]:
    """Stretch the ink of each edge that stops a little short, since gaps grow where a turn lengthens the edge."""
    spans: dict[tuple[int, str], tuple[float, float]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            low, high = spans.get((mark.part, mark.edge), (1.0, 0.0))
            spans[mark.part, mark.edge] = max(min(low, mark.along.min()), 0.0), min(max(high, mark.along.max()), 1.0)
    stretched = list(marks)
    for index, mark in enumerate(marks):
        if isinstance(mark, EdgeMark):
            low, high = spans[mark.part, mark.edge]
            if high - low > _MOSTLY_DRAWN:
                stretched[index] = replace(mark, along=(mark.along - low) / (high - low))
    return stretched


def _beside(track: Track, drawing: Drawing, ink: Ink) -> FloatArray:
    """(4, n) for every point: along the edge, across it, the gap in widths of the edge's ink, and the slant."""
    own = np.isin(ink.strokes, [stroke for line in track.edge.lines for stroke in drawing.lines[line].strokes])
    along, across, direction = track.measure(ink.paper[own])
    slant = np.abs(cross(direction, ink.headings[own]))
    beyond = np.maximum(np.abs(along - 0.5) - 0.5, 0.0)
    gaps = np.where(slant < ALIGNED, np.abs(across) / ink.size + 0.05 * beyond, np.inf)
    # A tidy hand's edge is narrow, which leaves the details beside it on their face.
    close = gaps[gaps < _EDGE_WIDTH[1]]
    width = np.clip(4 * np.median(close), *_EDGE_WIDTH) if len(close) else _EDGE_WIDTH[0]
    measures = np.zeros((4, len(ink.paper)))
    measures[2] = np.inf
    measures[:, own] = along, across, gaps / width, slant
    return measures


def _settled(edges: IntArray, gaps: FloatArray, slants: FloatArray, step: float) -> IntArray:
    """The nearest edges of a stroke's points, without the runs that only brush an edge."""
    settled = np.full(len(edges), UNBOUND)
    near = gaps < _NEAR_EDGE
    for edge in np.unique(edges[near]):
        for start, stop in runs(near & (edges == edge)):
            long = stop - start >= min(_SHORTEST_RUN / step, 0.7 * len(edges))
            if long and np.median(gaps[start:stop]) < 1 and np.median(slants[start:stop]) < ALIGNED / 2:
                settled[start:stop] = edge
    return settled
