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
_OVERLAP = 0.004


def gap_equations(blanks: Sequence[Blank]) -> tuple[FloatArray, FloatArray]:
    """Give the narrow gaps between parts, and rows of their slopes by all the blanks' numbers, weighted for a fit."""
    columns = np.cumsum([0, *(len(blank.values) for blank in blanks)]).tolist()
    rows, gaps = [np.zeros((0, columns[-1]))], []
    for first, second, steps in gaps_between(blanks):
        for axis in np.flatnonzero(steps).tolist() if norms(steps) < WIDEST_GAP else ():
            row, way, gap = np.zeros((1, columns[-1])), np.sign(steps[axis]), abs(steps[axis]) + _OVERLAP
            for index, outwards in ((first, way), (second, -way)):
                blank = blanks[index]
                vertex = int((outwards * blank.cage.vertices[:, axis]).argmax())
                if axis == 0 and blank.paired and outwards < 0:  # the inner side of the one at positive x
                    vertex = int(np.where(blank.cage.vertices[:, 0] > 0, blank.cage.vertices[:, 0], np.inf).argmin())
                row[0, columns[index] : columns[index + 1]] = -outwards * blank.motions[vertex, axis]
            weight = np.sqrt(2 * GAP_CHARGE / gap)
            rows.append(weight * row)
            gaps.append(weight * gap)
    return np.concatenate(rows), np.array(gaps)


def tips(blank: Blank) -> Iterator[tuple[FloatArray, FloatArray]]:
    """For each end that can go on, yield its growth, and some points (lengths, n, 3) of it at each of the `LENGTHS`."""
    vertices = blank.own_cage.vertices
    for growth in blank.growths:
        motions = blank.motions[: len(vertices)] @ growth
        speeds = np.abs(motions).sum(axis=1)
        tip = np.flatnonzero(speeds > 0.8 * speeds.max())
        tip = tip[:: max(len(tip) // _TIP_POINTS, 1)]
        # The points are drawn in a little, since a part is often flush with the side of the one that it meets.
        yield growth, 0.75 * vertices[tip] + 0.25 * vertices[tip].mean(axis=0) + LENGTHS[:, None, None] * motions[tip]


def reaching(blank: Blank, others: Cage) -> list[FloatArray]:
    """List the least change of a blank's numbers that buries each end in other parts, for the ends that have one."""
    changes, low, high = [], others.vertices.min(axis=0), others.vertices.max(axis=0)
    for growth, points in tips(blank):
        within = ((points > low) & (points < high)).all(axis=-1)
        within[within] = inside(others, points[within])
        buried = within.mean(axis=1)
        if buried.max() >= 0.5 and (first := int((buried >= 0.95 * buried.max()).argmax())):
            changes.append(LENGTHS[first] * growth)
    return changes
