"""Pockets: a loop within a flat face, in which an inner corner or the rim of a floor shows. A bare loop is a mark."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms, resample, unit
from recon3d.camera.viewpoint import Viewpoint
from recon3d.proposals.enclosures import enclosed_regions
from recon3d.proposals.niches import niches
from recon3d.scoring.dashes import SPACING, Dashes

_FIRM = 0.5
_MARGIN = 0.008  # ink nearer than this to a face's border belongs to the border
_ON_THE_RIM = 0.017
_ON_THE_FLOOR = 1.5 * _MARGIN  # how near ink must be to the rim of a floor
_LEAST_AREA = 0.006
_INKED = 0.78  # the least share of a rim, or of a floor's rim, that must have ink
_LEAST_DASHES = 20
_SQUARE = 0.85  # the cosine of the widest angle between a face's normal and the axis that its pockets run along
_UPRIGHT = 0.995  # the same cosine for a face with niches
_ALIGNED = 0.3  # the sine of the angle by which ink may differ from a line of the pocket
_SHORTEST_CORNER, _SHORTEST_FLOOR = 0.028, 0.09
_MOST_CORNERS = 3  # more lines than this along the axis are hatching
_MOST_LINES = 5  # and so are more faint ones than this, whichever way they run
_EXPLAINED = 0.6  # the least share of the ink within the rim that the pocket must account for
_DEPTHS = np.arange(0.024, 0.4, 0.012)


class Pocket(NamedTuple):
    """A cut along an axis, into a face that the eye sees."""

    rim: FloatArray
    """(n, 3) on the face."""
    axis: int
    depth: float | None
    """None if its floor is out of sight."""
    wall: float
    """The least distance from its rim to the border of the face."""
    dashes: BoolArray
    """The ink of its rim and all within."""


def pockets_in(face: FloatArray, view: Viewpoint, dashes: Dashes, waiting: BoolArray) -> Iterator[Pocket]:
    """Find the pockets in a face with some corners (n, 3), among the dashes that are still `waiting` for a reason."""
    centre = face.mean(axis=0)
    normal = unit(np.cross(face - centre, np.roll(face, -1, axis=0) - centre).sum(axis=0))
    axis = int(np.abs(normal).argmax())
    image = shapely.Polygon(view.project(face)[:, :2])
    if abs(normal[axis]) < _SQUARE or not image.is_valid or image.area < 2 * _LEAST_AREA:
        return
    on_face = waiting & (dashes.firmness > _FIRM) & shapely.contains_xy(image.buffer(-_MARGIN), dashes.points)
    if on_face.sum() < _LEAST_DASHES:
        return
    border = shapely.LinearRing(np.delete(face, axis, axis=1))
    pockets = list(_looped(centre, normal, border, view, dashes, on_face))
    yield from pockets
    if pockets or abs(normal[axis]) < _UPRIGHT or dashes.clutter == 1:
        return
    # A thin wall's two edges are often blended into one line, so the border's own ink may be a niche's rim too.
    on_face = (dashes.firmness > _FIRM) & shapely.contains_xy(image.buffer(_ON_THE_RIM), dashes.points)
    laid = view.on_slanted_plane(dashes.points[on_face], centre, normal)
    for rim, depth in niches(laid, face, view, dashes, on_face):
        own = shapely.contains_xy(shapely.Polygon(view.project(rim)[:, :2]).buffer(_ON_THE_RIM), dashes.points)
        yield Pocket(rim, axis, depth, float(border.distance(shapely.LinearRing(np.delete(rim, axis, axis=1)))), own)


def _looped(
    centre: FloatArray,
    normal: FloatArray,
    border: shapely.LinearRing,
    view: Viewpoint,
    dashes: Dashes,
    on_face: BoolArray,
) -> Iterator[Pocket]:
    """Find the pockets of any shape whose rims stand clear of other ink."""
    axis = int(np.abs(normal).argmax())
    for region in enclosed_regions(dashes.points[on_face]):
        if region.area < _LEAST_AREA:
            continue
        loop = resample(shapely.get_coordinates(region.exterior), int(region.length / SPACING))
        gaps, nearest = map(np.asarray, scipy.spatial.KDTree(dashes.points[on_face]).query(loop))
        if np.mean(gaps < _ON_THE_RIM) < _INKED:
            continue
        on_ink = np.where((gaps < _ON_THE_RIM)[:, None], dashes.points[on_face][nearest], loop)
        rim = view.on_slanted_plane(on_ink, centre, normal)
        inwards = -np.sign(view.eye[axis] - centre[axis]) * np.eye(3)[axis]
        inner = region.buffer(-_ON_THE_RIM)
        within = on_face & shapely.contains_xy(inner, dashes.points)
        own = shapely.contains_xy(region.buffer(_ON_THE_RIM), dashes.points)
        faint_lines = sum(own[run].all() and not on_face[run].any() for run in dashes.runs)
        if faint_lines > _MOST_LINES:
            continue
        corners = _inner_corners(view, inwards, dashes, own) & within
        depth, floor = _floor(view, rim, inwards, inner, dashes, within)
        shows = depth is not None or dashes.lengths[corners].sum() > _SHORTEST_CORNER
        if shows and dashes.lengths[corners | floor].sum() > _EXPLAINED * dashes.lengths[within].sum():
            wall = border.distance(shapely.LinearRing(np.delete(rim, axis, axis=1)))
            yield Pocket(rim[:-1], axis, depth, float(wall), own)


def _inner_corners(view: Viewpoint, inwards: FloatArray, dashes: Dashes, own: BoolArray) -> BoolArray:
    """Find the lines that run along the axis and stay within the loop, unlike a hidden edge that passes behind it."""
    aligned = np.abs(cross(view.headings(inwards, dashes.points), dashes.tangents)) < _ALIGNED
    corners = np.zeros(len(own), dtype=bool)
    count = 0
    for run in dashes.runs:
        if own[run].all() and aligned[run].sum() > 1:
            corners[run] = aligned[run]
            if aligned[run].mean() > 0.5:
                count += 1
    return corners if count <= _MOST_CORNERS else np.zeros_like(corners)


def _floor(
    view: Viewpoint, rim: FloatArray, inwards: FloatArray, inner: shapely.Polygon, dashes: Dashes, within: BoolArray
) -> tuple[float | None, BoolArray]:
    """Find the depth at which a copy of the rim lies on ink wherever it shows, and which dashes those are."""
    floor = np.zeros(len(within), dtype=bool)
    rows = np.flatnonzero(within)
    if not len(rows):
        return None, floor
    best, most = None, _SHORTEST_FLOOR
    for depth in _DEPTHS:
        copy = view.project(rim + depth * inwards)[:, :2]
        shown = shapely.contains_xy(inner, copy)
        headings = unit(np.roll(copy, -2, axis=0) - np.roll(copy, 2, axis=0))[shown]
        gaps = norms(copy[shown, None] - dashes.points[rows])
        near = (gaps < _ON_THE_FLOOR) & (np.abs(cross(headings[:, None], dashes.tangents[rows])) < _ALIGNED)
        length = float(dashes.lengths[rows] @ near.any(axis=0))
        if length > most and near.any(axis=1).mean() > _INKED:
            best, most = float(depth), length
            floor[rows] = near.any(axis=0)
    return best, floor
