"""Whether an arc was meant as a quarter, a half or three quarters of its circle or ellipse (Ito 2022, 3.3)."""

from math import cos, pi, sqrt

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.points import distance, possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import MATCHED_POINTS
from core2d.identification.conic import Conic
from core2d.identification.free_curves import conics_through
from core2d.polyline import unit

_SAMPLES = 129
CORNER_WEIGHTS = {
    1: np.array([-sqrt(0.5), 1 + sqrt(2), -sqrt(0.5)]),
    2: np.array([0.0, 1.0, 0.0]),
    3: np.array([2 - sqrt(2), 2 * sqrt(2) - 2, 1 - sqrt(2)]),
}
"""Of start, far point and end: the point on the ellipse's parallelogram by which it is snapped (eq. 3.10-3.12)."""


def quarter_conics(spline: FuzzySpline, *, circular: bool) -> dict[int, Conic]:
    """The hypotheses for one, two and three quarters, each from the spline's start to its end."""
    path = spline.evenly(_SAMPLES)
    start, end = path[0], path[-1]
    middle = (start[:2] + end[:2]) / 2
    if circular:
        far = path[np.abs(distance(path, start) - distance(path, end)).argmin()]
    else:
        far = conics_through(path[None])[0][0, 1]  # on an exact arc this is the farthest point, and it is steadier
    across = unit((end[:2] - start[:2])[::-1] * (-1.0, 1.0))
    conics = {}
    for quarters in (1, 2, 3):
        weight = cos(quarters * pi / 4)
        height = distance(start, end) / 2 * sqrt((1 - weight) / (1 + weight)) * np.sign(across @ (far[:2] - middle))
        moved = np.append(middle + height * across, far[2]) if circular else far
        conics[quarters] = Conic(np.array([start, moved, end]), weight)
    return conics


def quarter_grades(spline: FuzzySpline, *, circular: bool) -> FloatArray:
    """(3,) how possible one, two and three quarters are."""
    matched, conics = spline.evenly(MATCHED_POINTS), quarter_conics(spline, circular=circular).values()
    return np.array([possibility(conic.at(conic.span(0.0, 0.0, MATCHED_POINTS)), matched).min() for conic in conics])


def count_quarters(spline: FuzzySpline, *, circular: bool) -> int | None:
    """None where a general arc, which is none of the three, has the best grade."""
    grades = quarter_grades(spline, circular=circular)
    return int(grades.argmax()) + 1 if grades.max() >= 0.5 else None
