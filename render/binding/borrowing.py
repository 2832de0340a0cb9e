"""Ink for what the designer did not draw, copied from what they did, so that no side looks machine-made."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.polyline import arc_lengths
from core2d.strokes.stroke import Pen
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.part import BODY
from render.binding.marks import EdgeMark, FaceMark, Mark

_WELL_INKED = 0.7  # of an edge's length
_BINS = 20


def well_inked(marks: Sequence[Mark]) -> dict[str, list[EdgeMark]]:
    """The edges with ink along most of their length, and their marks."""
    by_edge: dict[str, list[EdgeMark]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            by_edge.setdefault(mark.edge, []).append(mark)
    stations = (np.arange(_BINS)[:, None] + 0.5) / _BINS
    inked = {}
    for edge, own in by_edge.items():
        low, high = np.array([(mark.along.min(), mark.along.max()) for mark in own]).T
        if ((stations > low - 0.5 / _BINS) & (stations < high + 0.5 / _BINS)).any(axis=1).mean() >= _WELL_INKED:
            inked[edge] = own
    return inked


def plain_stroke(pen: Pen) -> EdgeMark:
    """What is copied where no edge was drawn at all."""
    along = np.linspace(-0.015, 1.02, 24)
    pressures = 0.45 + 0.4 * np.sin(np.linspace(0.0, np.pi, len(along)))
    across = 0.25 * pen.width * np.sin(5 * along)
    return EdgeMark(pen=pen, pressures=pressures, origin="borrowed", edge="", along=along, across=across)


def borrow(marks: Sequence[Mark], part: Hexahedron, usual: Pen) -> list[Mark]:
    """Marks for the bare edges, and the details and hatching of each side of the sketch on the other side."""
    donors = well_inked(marks)
    lengths = {edge.name: float(arc_lengths(edge.control)[-1]) for edge in part.edges}
    copies: list[Mark] = []
    for name, length in lengths.items():
        if name not in donors:
            alike = min(donors, key=lambda other: abs(lengths[other] - length), default=name)
            hand = donors.get(mirror_name(name)) or donors.get(alike) or [plain_stroke(usual)]
            # Turned end for end, a copy is not recognised beside its original.
            copies += [replace(mark, origin="borrowed", shifts=None, edge=name, along=1 - mark.along) for mark in hand]
    for mark in marks:
        if (
            isinstance(mark, FaceMark)
            and mark.origin == "sketch"
            and mark.part == BODY
            and mirror_name(mark.face) != mark.face
        ):
            copies.append(replace(mark, origin="borrowed", shifts=None, face=mirror_name(mark.face)))
    return copies
