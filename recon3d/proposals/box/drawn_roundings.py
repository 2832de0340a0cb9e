"""An edge that was drawn rounded shows an arc at each end, from one of the edges that meet there to the other."""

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
_INKED = 0.68
_LONGEST = 0.45  # of an edge that it is set back along
_TURN = np.linspace(0.12, 0.88, 7)[:, None] * np.pi / 2
_LEAST_CUT = 0.011  # on the unit sheet: an arc nearer to the two edges than this is only their own ink


def drawn_roundings(evidence: Evidence, body: Hexahedron) -> dict[str, Rounding]:
    """By the name of the edge; a mirror pair is rounded alike."""
    found = {}
    radii = _RADII * body.size
    for edge in body.edges:
        ends = [_arcs(evidence, body, edge, end, radii) for end in (0, -1)]
        seen = [each for each in ends if each is not None]
        if edge.trace is not None and len(seen) == 2:
            support = np.mean(seen, axis=0) * (np.min(seen, axis=0) > 0.8 * _INKED)
            if support.max() > _INKED:
                radius = float(f"{radii[support.argmax()]:.2g}")
                found[edge.name] = found[mirror_name(edge.name)] = Rounding(radius, from_sketch=True)
    return found


def _arcs(evidence: Evidence, body: Hexahedron, edge: Edge, end: int, radii: FloatArray) -> FloatArray | None:
    """The support of each radius at one end of an edge; None unless both of the other edges there were drawn."""
    legs = []
    for other in body.edges:
        for way in (1, -1):
            if (
                other is not edge
                and other.trace is not None
                and np.array_equal(other.control[::way][0], edge.control[end])
            ):
                trace, shares = evidence.to_unit(other.trace[::way]), radii / arc_lengths(other.control)[-1]
                along = arc_lengths(trace)
                legs.append((trace, interpolate(shares * along[-1], along, trace), shares))
    if len(legs) != 2:
        return None
    corner = (legs[0][0][0] + legs[1][0][0]) / 2
    first, second = (leg[1][:, None] - corner for leg in legs)
    arcs = corner + first * (1 - np.sin(_TURN)) + second * (1 - np.cos(_TURN))
    middles = (arcs[:, 1:] + arcs[:, :-1]) / 2
    support = np.minimum(evidence.support(middles[..., 0], middles[..., 1], headings(np.diff(arcs, axis=1))), 1.0)
    clear = shapely.distance(
        shapely.MultiLineString([leg[0] for leg in legs]), shapely.points(arcs[:, len(_TURN) // 2])
    )
    # Support is blurred, so at a blunt corner the edges themselves would lend an arc some.
    firm = evidence.ink.points[(evidence.darkness > 0.3) & (norms(evidence.ink.points - corner) < 0.2)]
    fits = (
        (np.maximum(legs[0][2], legs[1][2]) < _LONGEST)
        & (clear > _LEAST_CUT)
        & (norms(arcs[:, len(_TURN) // 2, None] - firm).min(axis=1, initial=np.inf) < clear / 2)
    )
    # Its middle matters most: its ends run nearly along the two edges, which have ink anyway.
    return np.asarray((support.mean(axis=1) + support[:, 2:4].mean(axis=1)) / 2 * fits)
