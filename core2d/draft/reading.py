"""The classes that a line of a draft may have, likeliest first."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.points import distance
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Kind, identify, is_straight
from core2d.identification.fitting import fit_circle, fit_ellipse
from core2d.identification.quarters import count_quarters
from core2d.polyline import turning
from core2d.shapes.primitives import Circle, Ellipse

_OPEN = {Kind.CIRCLE: Kind.CIRCULAR_ARC, Kind.ELLIPSE: Kind.ELLIPTIC_ARC, Kind.CLOSED_CURVE: Kind.OPEN_CURVE}
_LOOP_REACH = 2.4  # radii: the loop's own and those of a shape through it
_WIDEST = 0.04
_GAP = 5.5  # slacks of the length: a loop that lacks no more was meant to be closed


def slackened(spline: FuzzySpline, slack: float) -> FuzzySpline:
    """With a radius of at least a share of its extent, and not so wide that a shape could stray from its ink."""
    control = spline.control.copy()
    control[:, 2] = np.clip(control[:, 2], slack * spline.extent, (_WIDEST + slack) * spline.extent)
    return replace(spline, control=control)


def is_line(spline: FuzzySpline, slack: float) -> bool:
    """Whether a line is the first of `ranked_kinds`, which is found out much more quickly."""
    return is_straight(slackened(spline, slack))


def ranked_kinds(spline: FuzzySpline, slack: float) -> list[Kind]:
    """All the open classes, and the closed ones too if it turns most of the way round."""
    loose = slackened(spline, slack)
    grades, path = identify(loose).grades, loose.evenly(49)
    # An overshoot passes the start, so the nearest approach counts, not the end.
    gap = float(distance(path[:7, None], path[-13:]).min())
    winding = abs(float(turning(path[::2, :2], 1).sum()))
    shut = (
        gap < max(path[0, 2] + path[-1, 2], _GAP * slack * spline.length * (winding > 4.0))
        and spline.straightness < 0.3
    )
    if shut:  # a loop is judged against its best circle and ellipse, since three of its points make a poor one
        circle, ellipse = (_possibility(fit(path[:, :2]), path) for fit in (fit_circle, fit_ellipse))
        grades = dict.fromkeys(Kind, 0.0) | {Kind.CIRCLE: circle, Kind.ELLIPSE: min(1 - circle, ellipse)}
        grades[Kind.CLOSED_CURVE] = 1 - max(circle, ellipse)
    scores = {Kind.LINE: grades[Kind.LINE] + 2e-3}
    for simplicity, (whole, part) in zip((1.5e-3, 1e-3, 0.0), _OPEN.items(), strict=True):
        best = max(grades[whole], grades[part])
        first, second = (whole, part) if shut else (part, whole)
        scores |= {first: best + simplicity, second: best / 2}
    roundish = shut or winding > np.pi
    return [kind for kind in sorted(scores, key=lambda kind: -scores[kind]) if roundish or kind not in _OPEN]


def _possibility(shape: Circle | Ellipse, path: FloatArray) -> float:
    """Leaving aside the few worst points, where the pen lands and lifts."""
    gaps = distance(path[:, None], shape.at(np.linspace(0.0, 1.0, 256))).min(axis=1)
    return float(np.clip(np.quantile(1 - gaps / (_LOOP_REACH * path[:, 2]), 0.06), 0.0, 1.0))


def quarters_of(spline: FuzzySpline, kind: Kind, slack: float) -> int | None:
    """For an arc that is about a quarter, a half or three quarters."""
    if kind not in (Kind.CIRCULAR_ARC, Kind.ELLIPTIC_ARC):
        return None
    return count_quarters(slackened(spline, slack), circular=kind is Kind.CIRCULAR_ARC)
