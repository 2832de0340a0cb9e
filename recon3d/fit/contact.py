"""Parts that touch on the paper touch in space: an end that stops short of another part goes on into it."""

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.scoring.cage import Cage, inside

_LENGTHS = np.array([0.0, 0.01, 0.02, 0.035, 0.05, 0.07, 0.095, 0.125, 0.16, 0.2, 0.25, 0.3])
_TIP_POINTS = 6


def reaching(blank: Blank, others: Cage) -> list[np.ndarray]:
    """List the least change of a blank's numbers that buries each end in other parts, for the ends that have one."""
    changes, vertices = [], blank.own_cage.vertices
    low, high = others.vertices.min(axis=0), others.vertices.max(axis=0)
    for growth in blank.growths:
        motions = blank.motions[: len(vertices)] @ growth
        speeds = np.abs(motions).sum(axis=1)
        tip = np.flatnonzero(speeds > 0.8 * speeds.max())
        tip = tip[:: max(len(tip) // _TIP_POINTS, 1)]
        # The points are drawn in a little, since a part is often flush with the side of the one that it meets.
        points = 0.75 * vertices[tip] + 0.25 * vertices[tip].mean(axis=0) + _LENGTHS[:, None, None] * motions[tip]
        within = ((points > low) & (points < high)).all(axis=-1)
        within[within] = inside(others, points[within])
        buried = within.mean(axis=1)
        if buried.max() >= 0.5 and (first := int((buried >= 0.95 * buried.max()).argmax())):
            changes.append(_LENGTHS[first] * growth)
    return changes
