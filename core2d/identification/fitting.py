"""The exact shape of a class that lies nearest to a fuzzy spline."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Kind
from core2d.identification.conic import MAX_WEIGHT
from core2d.identification.free_curves import conics_through, shape_freely
from core2d.identification.quarters import quarter_conics
from core2d.polyline import cross, norms, perpendicular, unit
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Arc, Circle, Ellipse, EllipticArc, Segment

_SAMPLES = 65
_SWEEPS = (1e-3, 2 * np.pi - 0.05)


def fit(spline: FuzzySpline, kind: Kind, quarters: int | None = None) -> Shape:
    """An open shape runs from the spline's start to its end."""
    if kind in (Kind.OPEN_CURVE, Kind.CLOSED_CURVE):
        return shape_freely(spline, closed=kind is Kind.CLOSED_CURVE)
    path = spline.evenly(_SAMPLES)
    points = path[:, :2]
    if kind is Kind.LINE:
        return Segment(points[[0, -1]])
    if kind is Kind.CIRCLE:
        return fit_circle(points)
    if kind is Kind.ELLIPSE:
        return fit_ellipse(points)
    if kind is Kind.CIRCULAR_ARC:
        arc = fit_arc(points)
        return Arc(arc.points, float(np.sign(arc.sweep)) * quarters * np.pi / 2) if quarters else arc
    if quarters:
        conic = quarter_conics(spline, circular=False)[quarters]
        return EllipticArc(conic.points[:, :2], conic.weight)
    (fuzzy,), (weight,) = conics_through(path[None])
    return EllipticArc(fuzzy[:, :2], float(np.clip(weight, -MAX_WEIGHT, MAX_WEIGHT)))


def fit_circle(points: FloatArray) -> Circle:
    """By least squares, in the equation that is linear in its centre."""
    middle = points.mean(axis=0)
    local = points - middle
    centre = middle + np.linalg.lstsq(2 * local, (local**2).sum(axis=1) - (local**2).sum(axis=1).mean())[0]
    return Circle(centre[None], float(norms(points - centre).mean()))


def fit_ellipse(points: FloatArray) -> Ellipse:
    """To points all round it. Where their conic is no ellipse, it is the one with their spread."""
    middle = points.mean(axis=0)
    _, spreads, axes = np.linalg.svd(points - middle, full_matrices=False)
    axes *= np.maximum(spreads, 1e-3 * spreads[0])[:, None] * np.sqrt(2 / len(points))
    # In these coordinates the points lie near the unit circle, which keeps the fit from favouring thin ellipses.
    x, y = np.linalg.solve(axes.T, (points - middle).T)
    a, b, d, e, f = np.linalg.lstsq(np.column_stack([x * x - y * y, 2 * x * y, x, y, np.ones(len(x))]), -x * x - y * y)[
        0
    ]
    form = np.array([[1 + a, b], [b, 1 - a]])
    if a * a + b * b < 0.5:
        centre = -np.linalg.solve(form, [d / 2, e / 2])
        values, vectors = np.linalg.eigh(form / (centre @ form @ centre - f))
        if values.min() > 0.2:
            middle, axes = middle + centre @ axes, (vectors / np.sqrt(values)).T @ axes
    principal = Ellipse(middle + np.vstack([np.zeros(2), axes])).oval.principal()
    return Ellipse(middle + np.vstack([np.zeros(2), principal.axes]))


def fit_arc(points: FloatArray) -> Arc:
    """The centre lies on the chord's bisector, and its place there is a linear least-squares problem."""
    middle, half = (points[0] + points[-1]) / 2, (points[-1] - points[0]) / 2
    local = points - middle
    heights = local @ perpendicular(unit(half))
    offset = heights @ ((local**2).sum(axis=1) - half @ half) / max(2 * heights @ heights, np.finfo(float).tiny)
    side = 1.0 if cross(half, local).sum() < 0 else -1.0
    return Arc(points[[0, -1]], side * float(np.clip(2 * np.arctan2(norms(half), side * offset), *_SWEEPS)))
