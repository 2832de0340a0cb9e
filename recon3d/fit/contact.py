"""Parts that touch on the paper touch in space: an end that stops short of another part goes on into it."""

from collections.abc import Iterator, Sequence

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.blanks.blank import Blank
from recon3d.scoring.cage import Cage, inside
from recon3d.scoring.standing import GAP_CHARGE, WIDEST_GAP, gaps_between

LENGTHS = np.array([0.0, 0.01, 0.02, 0.035, 0.05, 0.07, 0.095, 0.125, 0.16, 0.2, 0.25, 0.3])
"""The lengths by which an end is tried going on, on the unit sheet."""
_TIP_POINTS = 6
_AT_THE_TIP = 0.8  # the vertices of an end move at least this share as fast as the fastest
_DRAWN_IN = 0.25  # the share of the way to their middle by which its points are moved
_LEAST_BURIED = 0.5  # the share of those points that must come to lie within other parts
_AS_GOOD = 0.95  # a shorter length will do if it buries this share of what the best does
_OVERLAP = 0.004  # how far a closed gap is overshot, so that the parts do join


def gap_equations(blanks: Sequence[Blank]) -> tuple[FloatArray, FloatArray]:
    """Give the narrow gaps between parts, and rows of their slopes by all the blanks' numbers, weighted for a fit."""
    columns = np.cumsum([0, *(len(blank.values) for blank in blanks)]).tolist()
    rows, gaps = [np.zeros((0, columns[-1]))], []
    for first, second, steps in gaps_between(blanks):
        if not norms(steps) < WIDEST_GAP:
            continue
        for axis in np.flatnonzero(steps).tolist():
            row = np.zeros((1, columns[-1]))
            way = np.sign(steps[axis])
            for index, outwards in ((first, way), (second, -way)):
                vertex = _vertex_at_gap(blanks[index], axis, outwards)
                row[0, columns[index] : columns[index + 1]] = -outwards * blanks[index].motions[vertex, axis]
            gap = abs(steps[axis]) + _OVERLAP
            weight = np.sqrt(2 * GAP_CHARGE / gap)  # so that the square grows in proportion to the gap, as its charge
            rows.append(weight * row)
            gaps.append(weight * gap)
    return np.concatenate(rows), np.array(gaps)


def _vertex_at_gap(blank: Blank, axis: int, outwards: float) -> int:
    """Find the vertex of a blank's cage that lies furthest along an axis, in the direction of a sign."""
    places = blank.cage.vertices[:, axis]
    if axis == 0 and blank.paired and outwards < 0:  # the inner side of the one at positive x
        return int(np.where(places > 0, places, np.inf).argmin())
    return int((outwards * places).argmax())


def tips(blank: Blank) -> Iterator[tuple[FloatArray, FloatArray]]:
    """For each end that can go on, yield its growth, and some points (lengths, n, 3) of it at each of the `LENGTHS`."""
    vertices = blank.own_cage.vertices
    for growth in blank.growths:
        motions = blank.motions[: len(vertices)] @ growth
        speeds = np.abs(motions).sum(axis=1)
        tip = np.flatnonzero(speeds > _AT_THE_TIP * speeds.max())
        tip = tip[:: max(len(tip) // _TIP_POINTS, 1)]
        # The points are drawn in a little, since a part is often flush with the side of the one that it meets.
        points = (1 - _DRAWN_IN) * vertices[tip] + _DRAWN_IN * vertices[tip].mean(axis=0)
        yield growth, points + LENGTHS[:, None, None] * motions[tip]


def reaching(blank: Blank, others: Cage) -> list[FloatArray]:
    """List the least change of a blank's numbers that buries each end in other parts, for the ends that have one."""
    low, high = others.vertices.min(axis=0), others.vertices.max(axis=0)
    changes = []
    for growth, points in tips(blank):
        within = ((points > low) & (points < high)).all(axis=-1)
        within[within] = inside(others, points[within])
        buried = within.mean(axis=1)
        length = LENGTHS[(buried >= _AS_GOOD * buried.max()).argmax()]
        if buried.max() >= _LEAST_BURIED and length > 0:
            changes.append(length * growth)
    return changes
