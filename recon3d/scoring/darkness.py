"""How much each stroke is meant as a line of the product, rather than as scaffolding or shade.

Drawing order is not used. Files often lose it, and the strokes themselves say the same more reliably.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.overtracing.line_dashes import Ink
from core2d.polyline import cross, perpendicular
from core2d.strokes.stroke import Role
from recon3d.scoring.field import cells, density, headings
from recon3d.scoring.hatching import hatching

_PRESSURE_POWER = 1.5
_DANGLING = (0.025, 0.06)
_SCAFFOLD_DARKNESS = 0.45
_BESIDE = np.array([0.025, 0.045, 0.065])
_HATCHING_DARKNESS = 0.2
_CROWDED = (0.2, 0.5)
_SHADE_DARKNESS = 0.04
_BY_ROLE = {"edge": 3.0, "construction": 0.05, "detail": 0.02, None: np.nan}


def darkness(ink: Ink, roles: Sequence[Role | None], *, boxy: bool = True) -> FloatArray:
    """For each dash on the unit sheet: 1 for a firm line. `roles` are those of the sketch's strokes.

    Every edge of a box ends at a corner, and has few lines beside it. The rims, contours and legs of other products
    do not, so unless `boxy` is set, only plain hatching is faint.
    """
    _, strokes = np.unique(ink.strokes, return_inverse=True)
    firmness = _firmness(ink, strokes)
    if boxy:
        judged = firmness * np.interp(_crowding(ink, strokes, firmness), _CROWDED, (1.0, _HATCHING_DARKNESS))
        judged *= _commitment(ink, strokes)
    else:
        judged = firmness * np.where(hatching(ink, strokes)[strokes], _SHADE_DARKNESS, 1.0)
    said = np.array([_BY_ROLE[role] for role in roles])[ink.strokes]
    # A drawing that is all in the construction pen has nothing else to be fainter than.
    return judged if (said < 1).all() else np.where(np.isnan(said), judged, said)


def _stroke_means(values: FloatArray, strokes: IntArray) -> FloatArray:
    return np.asarray((np.bincount(strokes, values) / np.bincount(strokes))[strokes])


def _firmness(ink: Ink, strokes: IntArray) -> FloatArray:
    """From each stroke's mean pressure, since every stroke fades at its ends, which is where corners are."""
    pressures = _stroke_means(ink.pressures, strokes)
    known = pressures > 0
    if not known.any():
        return np.ones(len(pressures))
    firm = np.quantile(pressures[known], 0.8)
    return np.where(known, np.clip(pressures / firm, 0.1, 1.1), 1.0) ** _PRESSURE_POWER


def _commitment(ink: Ink, strokes: IntArray) -> FloatArray:
    """Less than 1 for scaffolding, whose strokes end in bare paper; an edge ends at another line."""
    progress = np.vecdot(ink.points, np.column_stack([_stroke_means(axis, strokes) for axis in ink.tangents.T]))
    order, last = np.lexsort((progress, strokes)), np.cumsum(np.bincount(strokes))
    ends = order[np.column_stack([np.append(0, last[:-1]), last - 1])]
    gaps, near = scipy.spatial.KDTree(ink.points).query(
        ink.points[ends], k=list(range(1, 65)), distance_upper_bound=_DANGLING[1]
    )
    near = np.minimum(near, len(strokes) - 1)
    crossing = np.abs(cross(ink.tangents[ends][:, :, None], ink.tangents[near])) > 0.3
    reach = np.minimum(np.where(crossing, gaps, np.inf).min(axis=2), np.asarray(gaps)[..., -1])
    return np.asarray(np.interp(reach, _DANGLING, (1.0, _SCAFFOLD_DARKNESS)).mean(axis=1)[strokes])


def _crowding(ink: Ink, strokes: IntArray, firmness: FloatArray) -> FloatArray:
    """Near 1 for hatching: strokes with a wide band of as much parallel ink on one side."""
    field, angles = density(ink, firmness), headings(ink.tangents)
    beside = ink.points + np.multiply.outer([_BESIDE, -_BESIDE], perpendicular(ink.tangents))
    band = field.take(cells(beside[..., 0], beside[..., 1], angles)).min(axis=1).max(axis=0)
    own = field.take(cells(ink.points[:, 0], ink.points[:, 1], angles))
    return _stroke_means(np.minimum(band / (own + 1e-9), 1.0), strokes)
