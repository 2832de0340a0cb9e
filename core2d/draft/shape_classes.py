"""The classes that a line of a draft may have, likeliest first."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Node
from core2d.draft.manner import USUAL_SLACK, Manner
from core2d.fuzzy.points import distance
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Kind, identify, is_straight
from core2d.identification.fitting import fit, fit_circle, fit_ellipse
from core2d.identification.quarters import count_quarters
from core2d.polyline import cross, norms, turning, unit
from core2d.shapes.curve import Shape

_OPEN = {Kind.CIRCLE: Kind.CIRCULAR_ARC, Kind.ELLIPSE: Kind.ELLIPTIC_ARC, Kind.CLOSED_CURVE: Kind.OPEN_CURVE}
_LOOP_REACH = 2.4  # radii: the loop's own and those of a shape through it
_WIDEST, _LOOP_WIDEST = 0.04, 0.022  # of the extent, and the slack: how fuzzy a line and a loop are at most
_FREE_REACH = 0.01  # of its extent, and a third of the slack: how far a free curve may leave its ink
_SWING, _SWING_PER_SLACK = np.radians(18), 6.0  # how far a wavering hand turns back
_DENT = 0.008  # of the extent, and a quarter of the slack: a loop with a deeper dent is no ellipse
# How far the ends of a loop may miss each other. A circle is known from most of itself, and so is left more open.
_GAP_OF_EXTENT, _GAP_OF_WIDTH, _ROUND_GAP = 0.06, 0.18, 0.45
_NEARLY_ROUND = np.radians(220)
_ROUND = 0.6  # its width over its length


def slackened(spline: FuzzySpline, slack: float) -> FuzzySpline:
    """With a radius of at least a share of its extent, and not so wide that a shape could stray from its ink."""
    return _bounded(spline, slack, _WIDEST + slack)


def node_of(
    spline: FuzzySpline, strokes: Sequence[int], manner: Manner, kind: Kind | None = None, *, closable: bool = True
) -> Node:
    """With the exact shape of a class, or of the likeliest, lying where the ink does.

    A piece between two corners is not `closable`: it stays open however near its ends are.
    """
    kind = kind or next(each for each in ranked_kinds(spline, manner.slack) if closable or each not in _OPEN)
    quarters = quarters_of(spline, kind, manner.slack)
    radius = max(float(np.median(spline.beads[:, 2])), manner.slack * spline.extent)
    shape = fit(_bounded(spline, 0.0, _FREE_REACH + manner.slack / 3), kind, quarters)
    return Node(shape, kind, tuple(strokes), radius, quarters=quarters, spline=spline)


def is_line(spline: FuzzySpline, slack: float) -> bool:
    """Whether a line is the first of `ranked_kinds`, which is found out much more quickly."""
    return is_straight(slackened(spline, slack)) and not _waves(spline, slack)


def ranked_kinds(spline: FuzzySpline, slack: float) -> list[Kind]:
    """All the open classes, and the closed ones too if it turns most of the way round."""
    loose = slackened(spline, slack)
    grades, path = identify(loose).grades, loose.evenly(49)
    winding = abs(float(turning(path[::2, :2], 1).sum()))
    loop = _loop_grades(loose, slack) if winding > np.pi or spline.straightness < 0.1 else None
    grades = loop or grades
    if not loop and winding > _NEARLY_ROUND:  # here too, three of its points make a poor ellipse
        oval = _possibility(fit(spline, Kind.ELLIPTIC_ARC), _bounded(spline, slack / 2, slack + _FREE_REACH).evenly(49))
        oval = min(oval, 1 - grades[Kind.CIRCULAR_ARC], 1 - grades[Kind.CIRCLE])
        grades = {**grades, Kind.ELLIPTIC_ARC: max(grades[Kind.ELLIPTIC_ARC], oval)}
    if not loop and _waves(spline, slack):
        grades = {kind: 1.0 if kind is Kind.OPEN_CURVE else grade / 2 for kind, grade in grades.items()}
    scores = {Kind.LINE: grades[Kind.LINE] + 2e-3}
    for simplicity, (whole, part) in zip((1.5e-3, 1e-3, 0.0), _OPEN.items(), strict=True):
        best = max(grades[whole], grades[part])
        first, second = (whole, part) if loop else (part, whole)
        scores |= {first: best + simplicity, second: best / 2}
    roundish = loop or winding > np.pi
    return [kind for kind in sorted(scores, key=lambda kind: -scores[kind]) if roundish or kind not in _OPEN]


def _bounded(spline: FuzzySpline, least: float, most: float) -> FuzzySpline:
    """With its radius between two shares of its extent."""
    control = spline.control.copy()
    control[:, 2] = np.clip(control[:, 2], least * spline.extent, most * spline.extent)
    return replace(spline, control=control)


def _waves(spline: FuzzySpline, slack: float) -> bool:
    """Whether it clearly turns one way and then the other, which no line or conic does, however low the wave."""
    points = spline.evenly(41)[2:-2, :2]  # less the ends, where a pen may flick
    if np.ptp(cross(unit(points[-1] - points[0]), points)) < slack * spline.extent:
        return False
    turned = turning(points, 1).cumsum()
    left, right = (turned - np.minimum.accumulate(turned)).max(), (np.maximum.accumulate(turned) - turned).max()
    return bool(min(left, right) > _SWING + _SWING_PER_SLACK * slack)


def _loop_grades(spline: FuzzySpline, slack: float) -> dict[Kind, float] | None:
    """Grade a closed curve, or return None if its ends are too far apart for one.

    A loop is judged against its best circle and ellipse, since three of its points make a poor one.
    """
    path = _bounded(spline, 0.0, _LOOP_WIDEST + slack).evenly(97)
    points, third = path[:, :2], len(path) // 3
    # An overshoot passes the start, so each end is measured against the whole of the other end's third.
    miss = max(distance(path[0], path[-third:]).min(), distance(path[-1], path[:third]).min())
    oval = fit_ellipse(points)
    length, width = 2 * norms(oval.oval.axes)
    circle, ellipse = _possibility(fit_circle(points), path), _possibility(oval, path)
    if _dent(points) > (_DENT + slack / 4) * spline.extent:
        circle, ellipse = circle / 3, ellipse / 3
    is_round = ellipse > 0.5 and width > _ROUND * length
    allowed = max(_GAP_OF_EXTENT * spline.extent, (_ROUND_GAP if is_round else _GAP_OF_WIDTH) * width)
    if miss > allowed * (0.5 + slack / (2 * USUAL_SLACK)) or spline.straightness > 0.3:
        return None
    closed = {Kind.CIRCLE: circle, Kind.ELLIPSE: min(1 - circle, ellipse), Kind.CLOSED_CURVE: 1 - max(circle, ellipse)}
    return dict.fromkeys(Kind, 0.0) | closed


def _dent(points: FloatArray) -> float:
    """Measure how far a loop bends inwards, as the depth of a point behind the chord between two around it."""
    outwards = np.sign(cross(points[:-1] - points[0], points[1:] - points[0]).sum())
    deepest = 0.0
    for reach in (len(points) // 16, len(points) // 10, len(points) // 7):
        before, middle, after = points[: -2 * reach], points[reach:-reach], points[2 * reach :]
        deepest = max(deepest, float((outwards * cross(unit(after - before), middle - before)).max()))
    return deepest


def _possibility(shape: Shape, path: FloatArray) -> float:
    """Leaving aside the few worst points, where the pen lands and lifts."""
    gaps = distance(path[:, None], shape.at(np.linspace(0.0, 1.0, 256))).min(axis=1)
    return float(np.clip(np.quantile(1 - gaps / (_LOOP_REACH * path[:, 2]), 0.06), 0.0, 1.0))


def quarters_of(spline: FuzzySpline, kind: Kind, slack: float) -> int | None:
    """For an arc that is about a quarter, a half or three quarters."""
    if kind not in (Kind.CIRCULAR_ARC, Kind.ELLIPTIC_ARC):
        return None
    return count_quarters(slackened(spline, slack), circular=kind is Kind.CIRCULAR_ARC)
