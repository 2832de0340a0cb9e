"""Letting a recess or a boss follow the curved face that it is on, so that it is as deep or as high all over."""

from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.solids.casting import drop
from recon3d.solids.edge import CONTROL_POINTS
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism

_GRID = np.linspace(0.0, 1.0, 13)
_FLAT = 0.15  # of a feature's depth: a face that strays less from a plane is taken for one
_MISFIT = 0.3  # of how far it strays: with more left over, there is a step or a crease within the outline
_FAIRNESS = 0.03  # the weight of the control net's second differences, where a height's misfit has 1


def crowned(part: Part, host: Part) -> Part:
    """Return a feature with the crown of the part that it sits on, or with none where that is flat enough.

    Any other part stays as it is. A tapered feature is a cone of its own, and has no crown.
    """
    form = part.form
    if not (isinstance(form, Prism) and form.is_feature):
        return part
    crown = None if form.taper or host.operation == "subtract" else _crown(form, host)
    return part if crown is None and form.crown is None else replace(part, form=replace(form, crown=crown))


def _crown(form: Prism, host: Part) -> FloatArray | None:
    """Fit a crown to the host's surface over a feature's outline. Returns None if that is flat or no spline fits."""
    low, high = np.reshape(form.region.bounds, (2, 2))
    grid = low + np.stack(np.meshgrid(_GRID, _GRID), axis=-1).reshape(-1, 2) * (high - low)
    border = shapely.get_coordinates(form.region.segmentize(float(norms(high - low)) / len(_GRID)))
    places = np.vstack([grid[shapely.contains_xy(form.region, grid)], border])
    hits = drop(places, host.sharp, form.frame)
    if not hits.hit.all():
        return None
    heights = np.linalg.solve(form.frame[:, :3], (hits.points - form.frame[:, 3]).T)[2]
    if np.ptp(heights) < _FLAT * abs(form.depth):
        return None
    weights, identity = form.crown_weights(places), np.eye(CONTROL_POINTS)
    bends = np.diff(identity, 2, axis=0)
    fairness = _FAIRNESS * np.vstack([np.kron(bends, identity), np.kron(identity, bends)])
    crown = np.linalg.solve(weights.T @ weights + fairness.T @ fairness, weights.T @ heights)
    if np.abs(weights @ crown - heights).max() > _MISFIT * min(np.ptp(heights), abs(form.depth)):
        return None
    return np.asarray(crown.reshape(CONTROL_POINTS, CONTROL_POINTS), dtype=float)
