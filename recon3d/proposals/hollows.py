"""Hollows in revolutions: a second ring inside the end that faces the eye, with clean paper between the two."""

from collections.abc import Iterator

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.scoring.score import Scene

_ANGLES = np.arange(36) * 2 * np.pi / 36  # of the spokes, each in the middle of its sector
_RIMS = 3  # so many of the last corners are tried as the rim
_FIRM = 0.5
_THINNEST_WALL, _THINNEST_SHARE = 0.008, 0.012  # a length and a share of the radius: a line drawn twice is as wide
_INKED = 0.72  # the least share of the spokes that must cross the inner ring
_EVENLY_INKED = 0.85  # likewise, for two rings among other lines
_SAME_RING = (0.3, 0.06)  # how far its radius may vary, as a share, in a clean drawing and in a cluttered one
_SAME_WALL = 0.25  # the share by which the gap between two rings may vary
_THIN_WALLED = 0.72  # a mouth wider than this share of the end is a vessel's, and a narrower one a bore's
# The rest are shares of the end's radius.
_FURTHEST_INK, _WIDEST_RIM, _NARROWEST_MOUTH = 1.25, 1.1, 0.15
_OFF_CENTRE = 0.15
_WOBBLE = 0.03  # how far even a small ring's radius may vary
_EVEN_WALLS = np.arange(0.06, 0.28, 0.015)
_BAND_MIDDLE, _BAND_REACH = 0.95, 0.3  # where both rings of an even wall are sought
_ON_THE_RIM = 0.12  # and how near to the rim the outer one must be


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
    """Yield the ways in which the ink opens a revolution's last end."""
    radius = blank.knots[-1, 1]
    thinnest = _THINNEST_WALL + _THINNEST_SHARE * radius
    clutter = scene.sheet.dashes.clutter
    sectors, radii = _ink_on_end(scene, blank)
    if blank.axis == 2 and clutter:  # hidden lines may cross the mouth, so its inside need not be clean
        wall = _even_wall(sectors, radii) * radius
        if wall > thinnest and (vessel := blank.hollowed("vessel", wall)).sound:
            yield vessel

    # These are the first and the last ink along each spoke, or along one next to it.
    inner, outer = np.full(len(_ANGLES), np.inf), np.zeros(len(_ANGLES))
    np.minimum.at(inner, sectors, radii)
    np.maximum.at(outer, sectors, radii)
    inner = scipy.ndimage.minimum_filter1d(inner, 3, mode="wrap")
    outer = scipy.ndimage.maximum_filter1d(outer, 3, mode="wrap")
    if np.isfinite(inner).mean() < _INKED:
        return
    mouth = float(np.median(inner))
    rim = min(float(np.median(outer)), _WIDEST_RIM)
    rim = rim if mouth / rim > _THIN_WALLED else 1.0  # a ring outside a broad end is that of a chamfer
    wall = (rim - mouth) * radius
    if mouth > _NARROWEST_MOUTH and _is_one_ring(inner, mouth, clutter) and wall > thinnest:
        hollowed = blank.hollowed("vessel" if mouth / rim > _THIN_WALLED else "bore", wall)
        hollowed = hollowed.with_values(np.append(hollowed.values[:-1], rim * radius))
        if hollowed.sound:
            yield hollowed


def _ink_on_end(scene: Scene, blank: Turned) -> tuple[IntArray, FloatArray]:
    """Lay the firm ink onto a revolution's last end. Returns each near dash's sector, and its share of the radius."""
    dashes, eye = scene.sheet.dashes, scene.view.eye
    ring = blank.rings(blank.values[None])[0, -1]
    centre = ring.mean(axis=0)
    spokes = ring[[0, len(ring) // 4]] - centre  # two at a right angle
    normal = np.cross(*spokes)
    rays = scene.view.rays(dashes.points[dashes.firmness > _FIRM])
    from_centre = eye - centre + rays * ((centre - eye) @ normal / (rays @ normal))[:, None]
    x, y = (from_centre @ np.linalg.pinv(spokes)).T
    radii, angles = np.hypot(x, y), np.arctan2(y, x)
    near = radii < _FURTHEST_INK
    sectors = np.round(angles[near] * len(_ANGLES) / (2 * np.pi)).astype(np.intp) % len(_ANGLES)
    return sectors, radii[near]


def _is_one_ring(radii: FloatArray, median: float, clutter: float) -> bool:
    """Tell whether the radii along the spokes are mostly those of one ring, which may be a little off the middle."""
    directions = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
    offset = 2 * np.clip(radii - median, -_OFF_CENTRE, _OFF_CENTRE) @ directions / len(_ANGLES)
    tolerance = np.interp(clutter, (0, 1), _SAME_RING) * median + _WOBBLE
    return bool((np.abs(radii - median - directions @ offset) < tolerance).mean() > _INKED)


def _even_wall(sectors: IntArray, radii: FloatArray) -> float:
    """Find the gap that two rings near the rim keep all the way round, as a share of its radius; 0 if there is none."""
    near = np.abs(radii - _BAND_MIDDLE) < _BAND_REACH
    sectors, radii = sectors[near], radii[near]
    on_rim = np.abs(radii - 1) < _ON_THE_RIM
    outer, inner = np.nonzero((sectors[:, None] == sectors) & on_rim[:, None])
    gaps = radii[outer] - radii[inner]
    counts = [len(np.unique(sectors[outer[np.abs(gaps - wall) < _SAME_WALL * wall]])) for wall in _EVEN_WALLS]
    return float(_EVEN_WALLS[np.argmax(counts)]) if max(counts) > _EVENLY_INKED * len(_ANGLES) else 0.0
