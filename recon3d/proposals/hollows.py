"""Hollows in revolutions: a second ring inside the end that faces the eye, with clean paper between the two."""

from collections.abc import Iterator

import numpy as np
import scipy

from recon3d.blanks.extruded import PLANES
from recon3d.blanks.turned import Turned
from recon3d.scoring.score import Scene

_ANGLES = np.arange(36) * 2 * np.pi / 36
_WALLS = (0.012, 0.025)  # the thinnest that can be told from a line drawn twice, as a length and a share of the radius
_INKED = 0.72  # the least share of the spokes that must cross the inner ring
_SAME_RING = 0.13  # how far its radius may vary, as a share
_THIN_WALLED = 0.72  # a mouth wider than this share of the end is a vessel's, and a narrower one a bore's


def propose_hollows(scene: Scene, blank: Turned) -> Iterator[Turned]:
    """Open a solid revolution where spokes from the middle of its end cross one firm ring before they reach its rim."""
    if blank.hollow or blank.profile.twins:
        return
    dashes, (height, radius) = scene.sheet.dashes, blank.knots[-1]
    firm = dashes.firmness > 0.5
    laid = scene.view.on_plane(dashes.points[firm], blank.axis, blank.values[blank.axis] + height)
    flat = (laid - blank.values[:3])[:, PLANES[blank.axis]] / radius
    radii, angles = np.hypot(*flat.T), np.arctan2(flat[:, 1], flat[:, 0])
    near = radii < 1.25
    spokes = np.round(angles[near] * len(_ANGLES) / (2 * np.pi)).astype(np.intp) % len(_ANGLES)
    inner, outer = np.full(len(_ANGLES), np.inf), np.zeros(len(_ANGLES))
    np.minimum.at(inner, spokes, radii[near])
    np.maximum.at(outer, spokes, radii[near])
    inner = scipy.ndimage.minimum_filter1d(inner, 3, mode="wrap")
    outer = scipy.ndimage.maximum_filter1d(outer, 3, mode="wrap")
    if np.isfinite(inner).mean() < _INKED:
        return
    share, rim = float(np.median(inner)), min(float(np.median(outer)), 1.1)
    steady = np.abs(inner - share) < _SAME_RING * share + 0.03
    wall = (rim - share) * radius
    if share > 0.15 and steady.mean() > _INKED and wall > _WALLS[0] + _WALLS[1] * radius:
        hollowed = blank.hollowed("vessel" if share / rim > _THIN_WALLED else "bore", wall)
        hollowed = hollowed.with_values(np.append(hollowed.values[:-1], rim * radius))
        if hollowed.sound:
            yield hollowed
