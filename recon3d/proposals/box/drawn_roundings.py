"""An edge that was drawn rounded shows an arc at each end, from one of the edges that meet there to the other."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, interpolate, norms
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.field import headings
from recon3d.solids.edge import Edge
from recon3d.solids.hexahedron import Hexahedron, mirror_name
from recon3d.solids.rounding import Rounding

_RADII = np.geomspace(0.04, 0.2, 14)  # of the body's size; a smaller one cannot be told from a slip of the pen
_INKED = 0.68  # the least mean support of the arcs at an edge's two ends; each needs `_EACH_END` of that
_LONGEST = 0.45  # of an edge that it is set back along
_TURN = np.linspace(0.12, 0.88, 7)[:, None] * np.pi / 2  # the angles at which an arc is sampled
_LEAST_CUT = 0.011  # on the unit sheet: an arc nearer to the two edges than this is only their own ink
_EACH_END = 0.8
_FIRM, _NEAR_CORNER = 0.3, 0.2  # the darkness of ink that can be an arc's, and its greatest distance from the corner


class _Leg(NamedTuple):
    """One of the two other edges at the end of an edge that may be rounded."""

    trace: FloatArray
    """(n, 2) its ink on the unit sheet, from that corner on."""
    shares: FloatArray
    """For each radius, the share of this edge that the rounding would take."""

    @property
    def arc_ends(self) -> FloatArray:
        """(radii, 2) where each arc would leave it."""
        along = arc_lengths(self.trace)
        return interpolate(self.shares * along[-1], along, self.trace)


def drawn_roundings(evidence: Evidence, body: Hexahedron) -> dict[str, Rounding]:
    """Find the edges of a box that were drawn rounded, by name. A mirror pair is rounded alike."""
    found = {}
    radii = _RADII * body.size
    for edge in body.edges:
        ends = [_arcs(evidence, body, edge, end, radii) for end in (0, -1)]
        seen = [each for each in ends if each is not None]
        if edge.trace is not None and len(seen) == 2:
            support = np.mean(seen, axis=0) * (np.min(seen, axis=0) > _EACH_END * _INKED)
            if support.max() > _INKED:
                radius = float(f"{radii[support.argmax()]:.2g}")
                found[edge.name] = found[mirror_name(edge.name)] = Rounding(radius, from_sketch=True)
    return found


def _legs(evidence: Evidence, body: Hexahedron, edge: Edge, end: int, radii: FloatArray) -> Iterator[_Leg]:
    """Yield the other drawn edges at one end of an edge, which is 0 or -1."""
    for other in body.edges:
        if other is not edge and other.trace is not None:
            for corner, trace in ((other.control[0], other.trace), (other.control[-1], other.trace[::-1])):
                if np.array_equal(corner, edge.control[end]):
                    yield _Leg(evidence.to_unit(trace), radii / arc_lengths(other.control)[-1])


def _arcs(evidence: Evidence, body: Hexahedron, edge: Edge, end: int, radii: FloatArray) -> FloatArray | None:
    """Return the support of each radius at one end of an edge, or None unless both other edges there were drawn."""
    legs = list(_legs(evidence, body, edge, end, radii))
    if len(legs) != 2:
        return None
    first, second = legs
    corner = (first.trace[0] + second.trace[0]) / 2
    to_first, to_second = first.arc_ends[:, None] - corner, second.arc_ends[:, None] - corner
    arcs = corner + to_first * (1 - np.sin(_TURN)) + to_second * (1 - np.cos(_TURN))  # (radii, angles, 2)
    middles = (arcs[:, 1:] + arcs[:, :-1]) / 2
    support = np.minimum(evidence.support(middles[..., 0], middles[..., 1], headings(np.diff(arcs, axis=1))), 1.0)

    # Support is blurred, so at a blunt corner the edges themselves would lend an arc some. Its apex must have ink.
    apexes = arcs[:, len(_TURN) // 2]
    from_edges = shapely.distance(shapely.MultiLineString([first.trace, second.trace]), shapely.points(apexes))
    firm = evidence.ink.points[(evidence.darkness > _FIRM) & (norms(evidence.ink.points - corner) < _NEAR_CORNER)]
    from_ink = norms(apexes[:, None] - firm).min(axis=1, initial=np.inf)
    has_room = np.maximum(first.shares, second.shares) < _LONGEST
    fits = has_room & (from_edges > _LEAST_CUT) & (from_ink < from_edges / 2)
    # Its middle matters most: its ends run nearly along the two edges, which have ink anyway.
    return np.asarray((support.mean(axis=1) + support[:, 2:4].mean(axis=1)) / 2 * fits)
