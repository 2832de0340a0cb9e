"""Ink for what the designer did not draw, copied from what they did, so that no side looks machine-made."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.polyline import arc_lengths
from recon3d.solids.edge import Edge
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from render.binding.marks import EdgeMark, FaceMark, Mark

_WELL_INKED = 0.7  # of an edge's length
_BINS = 20


def well_inked(marks: Sequence[Mark]) -> dict[Edge, list[EdgeMark]]:
    """The edges with ink along most of their length, or failing that the best one, and their marks."""
    by_edge: dict[Edge, list[EdgeMark]] = {}
    for mark in marks:
        if isinstance(mark, EdgeMark):
            by_edge.setdefault(mark.edge, []).append(mark)
    covered = {
        edge: np.count_nonzero(np.histogram(np.concatenate([mark.along for mark in own]), _BINS, (0, 1))[0]) / _BINS
        for edge, own in by_edge.items()
    }
    enough = min(_WELL_INKED, max(covered.values(), default=0.0))
    return {edge: own for edge, own in by_edge.items() if covered[edge] >= enough}


def borrow(marks: Sequence[Mark], part: Hexahedron) -> list[Mark]:
    """Marks for the bare edges, and each side's details and hatching on the other side."""
    donors = well_inked(marks)
    copies: list[Mark] = []
    for edge in part.edges:
        if donors and edge not in donors:
            twin = part.edge(mirror_name(edge.name))
            donor = twin if twin in donors else min(donors, key=lambda other: abs(_length(other) - _length(edge)))
            # Turned end for end, a copy is not recognised beside its original.
            copies += [replace(mark, paper=None, edge=edge, along=1 - mark.along) for mark in donors[donor]]
    faces = {face.name: face for face in part.faces}
    for mark in marks:
        if isinstance(mark, FaceMark) and mirror_name(mark.face.name) != mark.face.name:
            copies.append(replace(mark, paper=None, face=faces[mirror_name(mark.face.name)]))
    return copies


def _length(edge: Edge) -> float:
    return float(arc_lengths(edge.control)[-1])
