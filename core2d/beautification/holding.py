"""Holding the pen still at the end of a stroke, which snaps the stroke to the shape that it is identified as."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.identification.classes import KIND_NAMES, Kind
from core2d.identification.fitting import fit_ellipse
from core2d.polyline import cross, norms, resample
from core2d.shapes.primitives import Polyline
from core2d.strokes.editing import laid_along, taken_at
from core2d.strokes.stroke import Stroke

HOLD_SECONDS = 0.55
_TOLERANCE = 1e-4  # of the sheet's size, by which the ink may stray from the exact shape
_COMPARED = 32  # points, by which a path is compared with the stroke
_STRAY = 0.25  # of the stroke's extent: a shape that is further from it somewhere is not what was drawn
_FITTED = 96  # points, to which an ellipse is fitted
_ROUND = 0.92  # the least ratio of the axes of a loop that becomes a circle in a perspective


def resting_from(points: FloatArray, drift: float) -> int:
    """Find the first of a stroke's last points that all lie within some distance of its end."""
    away = np.flatnonzero(norms(points - points[-1]) > drift)
    return int(away[-1]) + 1 if len(away) else 0


def is_held(stroke: Stroke, drift: float) -> bool:
    """Tell whether the pen went somewhere and then rested, wandering by no more than some distance."""
    rest = resting_from(stroke.points, drift)
    return rest > 0 and stroke.times is not None and bool(stroke.times[-1] - stroke.times[rest] >= HOLD_SECONDS)


def snapped(stroke: Stroke, drift: float, size: float, *, flat: bool = False) -> tuple[Stroke, str] | None:
    """Return a held stroke on its exact shape, and the shape's name. A dot or a scribble has none.

    `size` is that of as much of the sheet as shows. Unless that holds `flat` views, a loop must be very nearly round
    to become a circle, since in perspective how open an ellipse is says how it lies.
    """
    rest = resting_from(stroke.points, drift)
    if not rest:
        return None
    moving = taken_at(stroke, np.arange(rest + 1.0))  # the rest itself says nothing of the shape
    moving = replace(moving, points=np.vstack([moving.points[:-1], stroke.points[-1]]))
    draft = draw(Draft(), moving, Manner(size, grid=None))[0]
    nodes = [draft.nodes[key] for key in sorted(draft.nodes)]
    if not nodes or any(isinstance(node.shape, Polyline) for node in nodes):
        return None
    paths = [node.shape.path(_TOLERANCE * size) for node in nodes]
    name = KIND_NAMES[nodes[0].kind] if len(nodes) == 1 else "figure"
    if name == KIND_NAMES[Kind.CIRCLE] and not flat:
        ellipse = fit_ellipse(resample(moving.points, _FITTED)).path(_TOLERANCE * size)
        radii = norms(ellipse - (ellipse.min(axis=0) + ellipse.max(axis=0)) / 2)
        if radii.min() < _ROUND * radii.max():
            paths, name = [ellipse], KIND_NAMES[Kind.ELLIPSE]
    if len(nodes) == 1 and nodes[0].shape.closed:
        path = _loop_as_drawn(paths[0], moving.points)
    else:
        path = _chained(paths, moving.points)
    gaps = norms(resample(path, _COMPARED) - resample(moving.points, _COMPARED))
    if len(nodes) > 1 and gaps.max() > _STRAY * norms(np.ptp(moving.points, axis=0)):
        return None
    return laid_along(moving, path), name


def _loop_as_drawn(loop: FloatArray, drawn: FloatArray) -> FloatArray:
    """Begin a closed path where the pen began, and go round it the same way."""
    middle = loop.mean(axis=0)
    own, pens = (cross(points[:-1] - middle, points[1:] - middle).sum() for points in (loop, drawn))
    ring = (loop if own * pens >= 0 else loop[::-1])[:-1]
    ring = np.roll(ring, -int(norms(ring - drawn[0]).argmin()), axis=0)
    return np.vstack([ring, ring[:1]])


def _chained(paths: list[FloatArray], drawn: FloatArray) -> FloatArray:
    """Join paths end to end, in whichever order and direction stays nearest to the way that the pen went."""

    def from_first(first: int, backwards: bool) -> FloatArray:
        left, chain = list(paths), paths[first][::-1] if backwards else paths[first]
        del left[first]
        while left:
            gaps = norms(np.array([path[[0, -1]] for path in left]) - chain[-1])
            index, end = divmod(int(gaps.argmin()), 2)
            path = left.pop(index)
            chain = np.vstack([chain, path[::-1] if end else path])
        return chain

    pen = resample(drawn, _COMPARED)
    chains = (from_first(first, backwards) for first in range(len(paths)) for backwards in (False, True))
    return min(chains, key=lambda chain: float(norms(resample(chain, _COMPARED) - pen).sum()))
