"""How far the ink of a stated part reaches on the sheet in each direction, and how well a blank fills that."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.camera.viewpoint import Viewpoint

_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
_STRAYS = 0.04  # the share of the ink that may run on beyond the part in any one direction
_SLACK = 0.015  # on the unit sheet
_SHORT, _BEYOND = 14.0, 3.0  # the charges for each mean length; a part may well go on behind another


def extent_of_ink(points: FloatArray, weights: FloatArray) -> FloatArray:
    """Find how far weighted points (n, 2) reach in each direction, leaving out the few that overshoot."""
    return np.asarray(np.quantile(points @ _DIRECTIONS, 1 - _STRAYS, axis=0, weights=weights, method="inverted_cdf"))


def extent_of(vertices: FloatArray, view: Viewpoint) -> FloatArray:
    """Find how far the picture of some vertices (n, 3) reaches in each direction."""
    return np.asarray((view.project(vertices)[:, :2] @ _DIRECTIONS).max(axis=0))


def extent_charge(extents: Sequence[FloatArray], blanks: Sequence[Blank], view: Viewpoint) -> float:
    """Charge each extent for the misfit of the blank, or the pair, that fills it best."""
    if not (extents and blanks):
        return 0.0
    skins = [each for blank in blanks for each in np.split(blank.cage.vertices, 2 if blank.paired else 1)]
    skins += [blank.cage.vertices for blank in blanks if blank.paired]
    gaps = np.array(extents)[:, None] - np.array(
        [extent_of(skin, view) for skin in skins]
    )  # (extents, skins, directions)
    charges = _SHORT * np.maximum(gaps - _SLACK, 0.0) + _BEYOND * np.maximum(-gaps - 2 * _SLACK, 0.0)
    return float(charges.mean(axis=2).min(axis=1).sum())
