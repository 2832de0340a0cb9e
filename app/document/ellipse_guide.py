"""The ellipse guide. As with any circle in perspective, its minor axis runs to the vanishing point of its normal."""

from dataclasses import replace

import numpy as np

from app.document.document import EllipseGuide
from core2d.arrays import FloatArray
from core2d.polyline import cross, norms, perpendicular, subdivision, unit
from core2d.strokes.editing import taken_at
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera

OPENNESS = (0.06, 1.0)
"""The least and the greatest ratio of the minor axis to the major."""
_USUAL_OPENNESS = 0.42  # a template of 25 degrees
_UPRIGHT = np.array([0.0, 1.0, 0.0])
_CAPTURE = np.cos(np.radians(25))  # without a camera, an axis further than this from every vanishing point is free
_STEP = np.radians(3)  # the most between two points of ink on the guide
_OUTLINE = np.linspace(0.0, 2 * np.pi, 361)
_OTHER_SIDE = 0.6  # what a radian round the guide from the pen's last place costs, in its major radius


def dragged_out(centre: FloatArray, end: FloatArray, camera: Camera | None, found: FloatArray) -> EllipseGuide:
    """Make the guide for a drag from its centre along its major axis.

    It takes the vanishing point that lies most squarely to the drag: one of a camera's, or else of those found (n, 3).
    """
    points = camera.vanishing_points if camera else np.vstack([found, _UPRIGHT])
    across = perpendicular(unit(end - centre))
    fits = np.abs(unit(points[:, :2] - points[:, 2:] * centre) @ across)
    point = points[fits.argmax()] if camera or fits.max() > _CAPTURE else np.append(across, 0.0)
    return moved(EllipseGuide(centre, float(norms(end - centre)), _USUAL_OPENNESS, point), centre, camera, opened=True)


def moved(guide: EllipseGuide, centre: FloatArray, camera: Camera | None, *, opened: bool = False) -> EllipseGuide:
    """Put a guide elsewhere. With a camera it opens or closes as a circle would, and is `opened` just as far."""
    there = replace(guide, centre=centre)
    if camera is None:
        return there
    openness = _true_openness(there, camera)
    if not opened:
        openness += guide.openness - _true_openness(guide, camera)
    return replace(there, openness=float(np.clip(openness, *OPENNESS)))


def half_axes(guide: EllipseGuide) -> FloatArray:
    """Return the steps (2, 2) from the centre to an end of the major axis, and of the minor one."""
    way = guide.vanishing[:2] - guide.vanishing[2] * guide.centre
    minor = unit(way) if way.any() else _UPRIGHT[:2]
    return np.array([guide.radius * perpendicular(minor), guide.radius * guide.openness * minor])


def points_at(guide: EllipseGuide, angles: FloatArray = _OUTLINE) -> FloatArray:
    """Return the points (n, 2) at some angles round a guide, or else its whole outline."""
    return np.asarray(guide.centre + np.column_stack([np.cos(angles), np.sin(angles)]) @ half_axes(guide))


def next_angle(guide: EllipseGuide, point: FloatArray, before: float | None) -> float:
    """Find the angle round a guide at which a pen is. It goes on from the last, and does not leap across a thin one."""
    angles = _OUTLINE if before is None else before + (_OUTLINE - np.pi) / 2
    costs = norms(points_at(guide, angles) - point)
    if before is not None:
        costs += _OTHER_SIDE * guide.radius * guide.openness * (angles - before) ** 2
    return float(angles[costs.argmin()])


def guided(stroke: Stroke, guide: EllipseGuide, angles: FloatArray) -> Stroke:
    """Lay a stroke on a guide, each point at its angle. It remembers where it was drawn."""
    places = np.append(np.add(*subdivision(np.ceil(np.abs(np.diff(angles)) / _STEP))), len(angles) - 1)
    dense = taken_at(stroke, places)
    points = points_at(guide, np.interp(places, np.arange(len(angles)), angles))
    return replace(dense, points=points, freehand=dense.points)


def _true_openness(guide: EllipseGuide, camera: Camera) -> float:
    """Measure how open a small circle at the guide's centre looks, if it faces the guide's vanishing point."""
    if camera.convergence:
        normal = unit(np.linalg.solve(camera.projection[:, :3], guide.vanishing).astype(float))
    else:  # in a parallel view only the model's own axes can be told from their directions
        normal = np.eye(3)[np.abs(cross(unit(camera.vanishing_points[:, :2]), unit(guide.vanishing[:2]))).argmin()]
    return abs(float(camera.sight(camera.unproject(guide.centre, np.zeros(()))) @ normal))
