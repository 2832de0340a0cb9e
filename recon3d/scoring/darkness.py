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

# Lengths are on the unit sheet.
_FIRM_PRESSURE = 0.8  # the quantile of a drawing's pressures that counts as firm
_LIGHTEST, _HEAVIEST = 0.1, 1.1  # the bounds of a stroke's pressure, as shares of that
_PRESSURE_POWER = 1.5
_MEETING, _DANGLING = 0.025, 0.06  # a stroke's end meets a line within the first, and is in bare paper from the second
_CROSSING = 0.3  # the sine of the least angle at which it meets one
_NEIGHBOURS = 64  # so many dashes near each end are looked at
_SCAFFOLD_DARKNESS = 0.45
_BESIDE = np.array([0.025, 0.045, 0.065])  # where a band of hatching is looked for beside a stroke
_CROWDED = (0.2, 0.5)  # the ink of that band, as a share of the stroke's own, from which it may be hatching, and is
_HATCHING_DARKNESS = 0.2
_SHADE_DARKNESS = 0.04
_BY_ROLE = {"edge": 3.0, "construction": 0.05, "detail": 0.02, None: np.nan}


def darkness(ink: Ink, roles: Sequence[Role | None], *, boxy: bool = True) -> FloatArray:
    """Rate each dash of some ink on the unit sheet, with 1 for a firm line. `roles` are those of the sketch's strokes.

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
    """Rate each dash by its stroke's mean pressure, since every stroke fades at its ends, where the corners are."""
    pressures = _stroke_means(ink.pressures, strokes)
    known = pressures > 0
    if not known.any():
        return np.ones(len(pressures))
    firm = np.quantile(pressures[known], _FIRM_PRESSURE)
    return np.where(known, np.clip(pressures / firm, _LIGHTEST, _HEAVIEST), 1.0) ** _PRESSURE_POWER


def _commitment(ink: Ink, strokes: IntArray) -> FloatArray:
    """Rate each dash below 1 if its stroke ends in bare paper, as scaffolding does. An edge ends at another line."""
    ways = np.column_stack([_stroke_means(axis, strokes) for axis in ink.tangents.T])
    order = np.lexsort((np.vecdot(ink.points, ways), strokes))  # stroke after stroke, each from end to end
    stops = np.cumsum(np.bincount(strokes))
    ends = order[np.column_stack([np.append(0, stops[:-1]), stops - 1])]  # (strokes, 2)
    gaps, near = scipy.spatial.KDTree(ink.points).query(
        ink.points[ends], k=list(range(1, _NEIGHBOURS + 1)), distance_upper_bound=_DANGLING
    )
    near = np.minimum(near, len(strokes) - 1)  # a missing neighbour has an index past the end, and an infinite gap
    crossing = np.abs(cross(ink.tangents[ends][:, :, None], ink.tangents[near])) > _CROSSING
    # A crossing line may lie just beyond the last of the neighbours that were looked at.
    reach = np.minimum(np.where(crossing, gaps, np.inf).min(axis=2), np.asarray(gaps)[..., -1])
    return np.asarray(np.interp(reach, (_MEETING, _DANGLING), (1.0, _SCAFFOLD_DARKNESS)).mean(axis=1)[strokes])


def _crowding(ink: Ink, strokes: IntArray, firmness: FloatArray) -> FloatArray:
    """Rate each dash from 0 to 1 by how much parallel ink lies in a wide band beside its stroke, as in hatching."""
    field, angles = density(ink, firmness), headings(ink.tangents)
    beside = ink.points + np.multiply.outer([_BESIDE, -_BESIDE], perpendicular(ink.tangents))
    band = field.take(cells(beside[..., 0], beside[..., 1], angles)).min(axis=1).max(axis=0)
    own = field.take(cells(ink.points[:, 0], ink.points[:, 1], angles))
    return _stroke_means(np.minimum(band / (own + 1e-9), 1.0), strokes)
