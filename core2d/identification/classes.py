"""The seven classes, by fuzzy inference: the simplest shape that is possible wins (Ito 2022, table 2.1)."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.points import possibility
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.hypotheses import PATH_POINTS, circular, elliptic, linear

MATCHED_POINTS = 15
_SHAPE_STEPS = 4  # points of the clean shape to each matched one


class Kind(Enum):
    """A class of curve; the values are the thesis's abbreviations."""

    LINE = "L"
    CIRCLE = "C"
    CIRCULAR_ARC = "CA"
    ELLIPSE = "E"
    ELLIPTIC_ARC = "EA"
    CLOSED_CURVE = "FC"
    OPEN_CURVE = "FO"


KIND_NAMES = {
    Kind.LINE: "line",
    Kind.CIRCLE: "circle",
    Kind.CIRCULAR_ARC: "arc",
    Kind.ELLIPSE: "ellipse",
    Kind.ELLIPTIC_ARC: "elliptic arc",
    Kind.CLOSED_CURVE: "smooth loop",
    Kind.OPEN_CURVE: "smooth curve",
}
"""What each class is called in messages to the designer."""


@dataclass(frozen=True, eq=False)
class Identification:
    """What a curve was meant as."""

    kind: Kind
    grades: Mapping[Kind, float]
    """Every class's grade, from 0 to 1."""
    shape: FloatArray
    """(n, 2) points on the exact line, circle or ellipse, or on the spline itself for a free curve."""


def is_straight(spline: FuzzySpline) -> bool:
    """Whether a line is more possible than not. It then outgrades every other class, so they need no test."""
    points = spline.evenly(MATCHED_POINTS)
    return bool(possibility(linear(points, MATCHED_POINTS), points).min() >= 0.5)


def identify(spline: FuzzySpline) -> Identification:
    """Grade the seven classes and choose the best."""
    count = (MATCHED_POINTS - 1) * _SHAPE_STEPS + 1
    path = spline.at(np.linspace(spline.start, spline.end, PATH_POINTS))
    matched = spline.evenly(MATCHED_POINTS)
    line, circle, ellipse = (hypothesis(path, count) for hypothesis in (linear, circular, elliptic))
    is_line, is_circle, is_ellipse = (
        float(possibility(shape[::_SHAPE_STEPS], matched).min()) for shape in (line, circle, ellipse)
    )
    closed = float(possibility(path[0], path[-1]))
    grades, shapes = {Kind.LINE: is_line}, {Kind.LINE: line}
    for whole, part, grade, shape in (
        (Kind.CIRCLE, Kind.CIRCULAR_ARC, min(1 - is_line, is_circle), circle),
        (Kind.ELLIPSE, Kind.ELLIPTIC_ARC, min(1 - is_line, 1 - is_circle, is_ellipse), ellipse),
        (Kind.CLOSED_CURVE, Kind.OPEN_CURVE, 1 - max(is_line, is_circle, is_ellipse), spline.beads),
    ):
        grades |= {whole: min(grade, closed), part: min(grade, 1 - closed)}
        shapes |= {whole: shape, part: shape}
    kind = max(grades, key=grades.__getitem__)
    return Identification(kind, grades, shapes[kind][:, :2])
