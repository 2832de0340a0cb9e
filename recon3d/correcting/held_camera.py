"""The camera that has the vanishing points which the designer has set."""

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.viewpoint import HIGHEST, LOWEST, SPREAD, TURN, USUAL, Viewpoint, matrices
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Side

_HABIT = 1e-3  # the weight of the usual camera, which settles what parallel lines leave open


def held_view(vanishing: FloatArray, evidence: Evidence, front: Side | None) -> Viewpoint:
    """Find the camera onto the unit sheet, with all its numbers held. The other `front` swaps width and depth."""
    view = _nearest(vanishing, evidence)
    if front not in (None, "left" if view.values[TURN] < np.pi / 2 else "right"):
        view = _nearest(vanishing[[1, 0, 2]], evidence)
    return view


def _nearest(vanishing: FloatArray, evidence: Evidence) -> Viewpoint:
    """Fit the camera whose vanishing points are nearest to some homogeneous ones (3, 3) on the paper."""
    weights = vanishing[:, 2:]
    wanted = unit(np.hstack([(vanishing[:, :2] - weights * evidence.origin) / evidence.scale, weights]))

    def misfit(values: FloatArray) -> FloatArray:
        found = unit(matrices(values)[[0, 1, 3], :3].T)  # where the projection takes each axis: x, y and weight
        return np.concatenate([np.cross(found, wanted).ravel(), _HABIT * ((values - USUAL) / SPREAD)[TURN + 1 :]])

    starts = (USUAL + quarter * np.eye(6)[TURN] for quarter in (0.0, np.pi / 2))
    fits = [scipy.optimize.least_squares(misfit, start, bounds=(LOWEST, HIGHEST)) for start in starts]
    return Viewpoint(min(fits, key=lambda fit: fit.cost).x, frozenset(range(6)), front_given=True)
