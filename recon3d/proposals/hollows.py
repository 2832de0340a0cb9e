"""Hollows in revolutions: a second ring inside the end that faces the eye, with clean paper between the two."""

from collections.abc import Iterator

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.scoring.score import Scene

_ANGLES = np.arange(36) * 2 * np.pi / 36
_WALLS = (0.008, 0.012)  # the thinnest that can be told from a line drawn twice, as a length and a share of the radius
_RIMS = 3
_INKED = 0.72  # the least share of the spokes that must cross the inner ring
_SAME_RING = (0.3, 0.06)  # how far its radius may vary, as a share, in a clean drawing and in a cluttered one
_EVEN_WALLS = np.arange(0.06, 0.28, 0.015)  # as shares of the radius
_EVENLY_INKED = 0.85
_OFF_CENTRE = 0.15
_THIN_WALLED = 0.72  # a mouth wider than this share of the end is a vessel's, and a narrower one a bore's


def propose_hollows(scene: Scene, blank: Turned) -> Iterator[Turned]:
    """Open a solid revolution where spokes from the middle of its end cross one firm ring before they reach its rim."""
    if blank.hollow or blank.profile.twins:
        return
    # The mouth of a vessel is easily taken for a lid, whose rim is then an earlier corner.
    corners = np.flatnonzero(blank.profile.corners)
    for last in corners[corners > 0][-_RIMS:].tolist():
        profile = Profile(blank.profile.corners[: last + 1], closed=False)
        yield from _opened(scene, blank.with_side(profile, blank.knots[: last + 1]))


def _opened(scene: Scene, blank: Turned) -> Iterator[Turned]:
    dashes, radius, ring = scene.sheet.dashes, blank.knots[-1, 1], blank.rings(blank.values[None])[0, -1]
    centre, spokes = ring.mean(axis=0), ring[[0, len(ring) // 4]] - ring.mean(axis=0)
    normal, eye = np.cross(*spokes), scene.view.eye
    rays = dashes.points[dashes.firmness > 0.5] @ scene.view.inverse[:3, :2].T - eye
    flat = (eye - centre + rays * ((centre - eye) @ normal / (rays @ normal))[:, None]) @ np.linalg.pinv(spokes)
    radii, angles = np.hypot(*flat.T), np.arctan2(flat[:, 1], flat[:, 0])
    near = radii < 1.25
    sectors = np.round(angles[near] * len(_ANGLES) / (2 * np.pi)).astype(np.intp) % len(_ANGLES)
    inner, outer = np.full(len(_ANGLES), np.inf), np.zeros(len(_ANGLES))
    np.minimum.at(inner, sectors, radii[near])
    np.maximum.at(outer, sectors, radii[near])
    if blank.axis == 2 and dashes.clutter:  # hidden lines may cross the mouth, so its inside need not be clean
        wall = _even_wall(sectors, radii[near]) * radius
        if wall > _WALLS[0] + _WALLS[1] * radius and blank.hollowed("vessel", wall).sound:
            yield blank.hollowed("vessel", wall)
    inner = scipy.ndimage.minimum_filter1d(inner, 3, mode="wrap")
    outer = scipy.ndimage.maximum_filter1d(outer, 3, mode="wrap")
    if np.isfinite(inner).mean() < _INKED:
        return
    share, rim = float(np.median(inner)), min(float(np.median(outer)), 1.1)
    rim = rim if share / rim > _THIN_WALLED else 1.0  # a ring outside a broad end is that of a chamfer
    # A ring by hand is often a little off the middle.
    waves = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
    offset = 2 * np.clip(inner - share, -_OFF_CENTRE, _OFF_CENTRE) @ waves / len(_ANGLES)
    steady = np.abs(inner - share - waves @ offset) < np.interp(dashes.clutter, (0, 1), _SAME_RING) * share + 0.03
    wall = (rim - share) * radius
    if share > 0.15 and steady.mean() > _INKED and wall > _WALLS[0] + _WALLS[1] * radius:
        hollowed = blank.hollowed("vessel" if share / rim > _THIN_WALLED else "bore", wall)
        hollowed = hollowed.with_values(np.append(hollowed.values[:-1], rim * radius))
        if hollowed.sound:
            yield hollowed


def _even_wall(sectors: IntArray, radii: FloatArray) -> float:
    """Find the gap that two rings near the rim keep all the way round, as a share of its radius; 0 if there is none."""
    near = np.abs(radii - 0.95) < 0.3
    sectors, radii = sectors[near], radii[near]
    outer, inner = np.nonzero((sectors[:, None] == sectors) & (np.abs(radii - 1) < 0.12)[:, None])
    gaps = radii[outer] - radii[inner]
    counts = [len(np.unique(sectors[outer[np.abs(gaps - wall) < 0.25 * wall]])) for wall in _EVEN_WALLS]
    return float(_EVEN_WALLS[np.argmax(counts)]) if max(counts) > _EVENLY_INKED * len(_ANGLES) else 0.0
