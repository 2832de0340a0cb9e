"""Niches: rectangles on a face, side by side if need be, each with an inner corner that runs in from its rim."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.dashes import SPACING, Dashes

# Lengths are on the unit sheet.
_BIN = 0.006
_NEAR, _ALIGNED = 0.016, 0.25  # how far ink may be from a line on the sheet, and the sine of the angle between them
_SMALLEST = 0.09  # the least side of a niche
_INKED = 0.8  # the share of a line that must have ink
_FAINT = 0.2
_WALL = 0.02  # the least that is left between a niche and the border of its face
_OWN_CORNER = 0.032  # a line that starts nearer than this to a corner of the face may be a hidden edge
_MOST_LINES = 12
_LEAST_PEAK = 1.5  # the dashes in a bin, after blurring, that make a line
_PADDING = 3  # empty bins at each end, so that the blur has room
_WIDEST_FACE = 4  # ink that spreads further than this lies on a face that is seen edge on
_DEPTHS = np.arange(0.026, 0.9, 0.008)
_SHORTEST_CORNER = 0.05
_OVERSHOOT = 0.03  # an inner corner that ends so near to the rim may go on behind it
_LEAST_FLOOR = 10  # how many of the `_DEPTHS` along the edges of a floor must be in sight
_ALONG = np.linspace(0.08, 0.92, 12)[:, None]

_Levels = tuple[float, ...]
"""A point of a face, by its coordinates along the two axes that the face spans."""


@dataclass(frozen=True, eq=False)
class _Face:
    """A face that is square to an axis, as one camera sees it."""

    view: Viewpoint
    corners: FloatArray
    axis: int
    level: float
    """Its place along that axis."""
    towards_eye: FloatArray
    """(3,) the sign of the way to the eye along each axis."""

    @property
    def across(self) -> list[int]:
        """The two axes that it spans."""
        return [other for other in range(3) if other != self.axis]

    @property
    def inwards(self) -> FloatArray:
        """(3,) the direction into the solid."""
        return np.asarray(-self.towards_eye[self.axis] * np.eye(3)[self.axis])

    def rim(self, start: _Levels, end: _Levels) -> FloatArray:
        """Make the rectangle (4, 3) between two opposite corners. It begins at `start`."""
        corners = [start, (end[0], start[1]), end, (start[0], end[1])]
        return np.insert(corners, self.axis, self.level, axis=1)

    def clear_of_border(self, point: FloatArray, margin: float) -> BoolArray:
        """Tell for each of its two axes whether a point (3,) lies within the face by a margin."""
        low, high = self.corners.min(axis=0) + margin, self.corners.max(axis=0) - margin
        return np.asarray((point >= low) & (point <= high))[self.across]

    def shows_through(self, rim: FloatArray, points: FloatArray) -> BoolArray:
        """Find which points (..., 3) behind the face can be seen through a rim."""
        on_face = self.view.on_plane(self.view.project(points)[..., :2], self.axis, self.level)
        between = (on_face - rim[0]) * (on_face - rim[2]) < 0
        return np.asarray(between[..., self.across].all(axis=-1))

    def floor_edges(self) -> list[FloatArray]:
        """List the two directions in which a floor's edges leave the far corner."""
        return [self.towards_eye[axis] * np.eye(3)[axis] for axis in self.across]


def niches(
    laid: FloatArray, corners: FloatArray, view: Viewpoint, dashes: Dashes, on_face: BoolArray
) -> Iterator[tuple[FloatArray, float | None]]:
    """Yield each rim (4, 3) in the face with some `corners`, and its depth if that shows.

    `laid` are the dashes `on_face`, laid onto its plane.
    """
    ink, all_ink = _Ink(view, dashes, on_face), _Ink(view, dashes, dashes.firmness > _FAINT)
    axis = int(np.ptp(corners, axis=0).argmin())
    face = _Face(view, corners, axis, float(np.median(laid[:, axis])), np.sign(view.eye - laid.mean(axis=0)))
    levels = _side_levels(face, laid, ink)
    taken: list[FloatArray] = []
    for start in product(*(each[::-1] for each in levels)):
        corner = face.rim(start, start)[0]
        length = _inked_length(ink, corner, face.inwards)
        if length < _SHORTEST_CORNER or not face.clear_of_border(corner, _WALL / 2).any():
            continue
        rim = _smallest_rim(face, ink, start, levels, taken)
        if rim is None:
            continue
        # A hidden edge starts at a corner of the face, but only a real wall doubles the face's two near edges.
        if norms(corners - corner).min() < _OWN_CORNER and not face.clear_of_border(rim[2], _WALL).all():
            continue
        depth = _depth(face, ink, rim, length)
        if _is_empty_recess(face, all_ink, rim, length, depth):
            taken.append(rim)
            walled = np.clip(rim, corners.min(axis=0) + _WALL, corners.max(axis=0) - _WALL)
            walled[:, axis] = face.level
            if np.ptp(walled[:, face.across], axis=0).min() > _SMALLEST - 2 * _WALL:
                yield walled, depth


def _side_levels(face: _Face, laid: FloatArray, ink: "_Ink") -> list[FloatArray]:
    """Find, for each of the face's axes, the places of the lines that cross it, sorted towards the eye."""
    levels = []
    for own, other in (face.across, face.across[::-1]):
        places = np.sort(_peaks(laid[ink.runs_along(other), own]))
        levels.append(places if face.towards_eye[own] > 0 else places[::-1])
    return levels


def _inked_length(ink: "_Ink", start: FloatArray, way: FloatArray) -> float:
    """Measure how far ink follows a line from its start. One bare sample does not end it."""
    inked = ink.under(start + _DEPTHS[:, None] * way, way)
    return float(_DEPTHS[np.argmin(inked | np.roll(inked, -1))])


def _smallest_rim(
    face: _Face, ink: "_Ink", start: _Levels, levels: list[FloatArray], taken: list[FloatArray]
) -> FloatArray | None:
    """Find the smallest free rectangle with ink on all sides. The inner corner that shows is its farthest, `start`."""
    ends = [
        places[face.towards_eye[axis] * (places - first) > _SMALLEST]
        for axis, places, first in zip(face.across, levels, start, strict=True)
    ]
    for end in sorted(product(*ends), key=lambda each: float(np.abs(np.subtract(each, start)).prod())):
        rim = face.rim(start, end)
        if any(_overlap(rim[:, face.across], other[:, face.across]) for other in taken):
            continue
        sides = np.roll(rim, -1, axis=0) - rim
        shares = (ink.under(corner + _ALONG * side, side).mean() for corner, side in zip(rim, sides, strict=True))
        if all(share > _INKED for share in shares):
            return rim
    return None


def _depth(face: _Face, ink: "_Ink", rim: FloatArray, length: float) -> float | None:
    """Find where the edges of a floor leave the inner corner, or else where that ends, if it does so in sight."""
    floors = []
    for depth in _DEPTHS[(_DEPTHS >= _SHORTEST_CORNER) & (length >= _DEPTHS)].tolist():
        inked = []
        for way in face.floor_edges():
            edge = rim[0] + depth * face.inwards + _DEPTHS[:, None] * way
            inked += ink.under(edge[face.shows_through(rim, edge)], way).tolist()
        if len(inked) >= _LEAST_FLOOR and np.mean(inked) > _INKED:
            floors.append(depth)
    if floors:
        return float(np.median(floors))
    return length if face.shows_through(rim, rim[0] + (length + _OVERSHOOT) * face.inwards) else None


def _is_empty_recess(face: _Face, ink: "_Ink", rim: FloatArray, length: float, depth: float | None) -> bool:
    """Tell whether a rim holds no more ink than its corner and floor take, and hides the rest of those lines."""
    if depth is None:
        lines, room = [(rim[0], face.inwards)], length
    else:
        lines = [(rim[0] + depth * face.inwards, way) for way in face.floor_edges()]
        room = length + float(np.ptp(rim, axis=0).sum())
    return ink.within(rim) < room + _SMALLEST and not any(_leaves(ink, face.view, rim, *line) for line in lines)


def _leaves(ink: "_Ink", view: Viewpoint, rim: FloatArray, start: FloatArray, way: FloatArray) -> bool:
    """Tell whether a line within a niche is inked on beyond the rim, as only a hidden edge that is drawn through is."""
    points = start + _DEPTHS[:, None] * way
    gaps = shapely.distance(shapely.Polygon(view.project(rim)[:, :2]), shapely.points(view.project(points)[:, :2]))
    beyond = points[(gaps > 2 * _NEAR) & (gaps < 5 * _NEAR)]
    return len(beyond) > 0 and bool(ink.under(beyond, way).mean() > _INKED)


class _Ink:
    """The dashes on one face."""

    def __init__(self, view: Viewpoint, dashes: Dashes, chosen: BoolArray) -> None:
        self._view = view
        self._points, self._tangents = dashes.points[chosen], dashes.tangents[chosen]

    def runs_along(self, axis: int) -> BoolArray:
        """Find those that run towards the vanishing point of an axis."""
        return self._aligned(np.eye(3)[axis])

    def under(self, points: FloatArray, way: FloatArray) -> BoolArray:
        """Find which points (n, 3) of a straight line have ink under them that runs its way."""
        gaps = norms(self._view.project(points)[:, None, :2] - self._points[self._aligned(way)])
        return np.asarray(gaps.min(axis=1, initial=np.inf) < _NEAR)

    def within(self, rim: FloatArray) -> float:
        """Measure the ink that lies well inside a polygon (n, 3)."""
        inner = shapely.Polygon(self._view.project(rim)[:, :2]).buffer(-1.5 * _NEAR)
        return SPACING * float(shapely.contains_xy(inner, self._points).sum())

    def _aligned(self, way: FloatArray) -> BoolArray:
        return np.abs(cross(self._view.headings(way, self._points), self._tangents)) < _ALIGNED


def _peaks(places: FloatArray) -> FloatArray:
    """Find the places where enough dashes lie in line to make a side."""
    if not len(places) or np.ptp(places) > _WIDEST_FACE:
        return np.zeros(0)
    low = places.min() - _PADDING * _BIN
    counts = np.pad(np.bincount(((places - low) / _BIN).astype(np.intp)), (0, _PADDING)).astype(float)
    counts = scipy.ndimage.gaussian_filter1d(counts, 1.0)
    peaks = np.flatnonzero((counts > np.roll(counts, 1)) & (counts >= np.roll(counts, -1)) & (counts > _LEAST_PEAK))
    return np.asarray(low + _BIN * (peaks[np.argsort(-counts[peaks])[:_MOST_LINES]] + 0.5))


def _overlap(first: FloatArray, second: FloatArray) -> bool:
    shared = np.minimum(first.max(axis=0), second.max(axis=0)) - np.maximum(first.min(axis=0), second.min(axis=0))
    return bool((shared > -_BIN).all())
