"""Niches: rectangles on a face, side by side if need be, each with an inner corner that runs in from its rim."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms, unit
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.dashes import SPACING, Dashes

_BIN = 0.006
_NEAR, _ALIGNED = 0.016, 0.25  # how far ink may be from a line on the sheet, and the sine of the angle between them
_SMALLEST = 0.09  # the least side of a niche
_INKED = 0.8
_FAINT = 0.2
_WALL = 0.02  # the least that is left between a niche and the border of its face
_OWN_CORNER = 0.032  # a niche that starts nearer than this to a corner of its face is a hidden edge
_MOST_LINES = 12
_DEPTHS = np.arange(0.026, 0.9, 0.008)
_SHORTEST_CORNER = 0.05
_ALONG = np.linspace(0.08, 0.92, 12)[:, None]


def niches(
    laid: FloatArray, face: FloatArray, view: Viewpoint, dashes: Dashes, on_face: BoolArray
) -> Iterator[tuple[FloatArray, float | None]]:
    """Yield each rim (4, 3), and the depth if it shows. `laid` are the dashes `on_face`, laid onto its plane."""
    ink, all_ink = _Ink(view, dashes, on_face), _Ink(view, dashes, dashes.firmness > _FAINT)
    axis, limits = int(np.ptp(face, axis=0).argmin()), (face.min(axis=0) + _WALL, face.max(axis=0) - _WALL)
    across = [other for other in range(3) if other != axis]
    level = float(np.median(laid[:, axis]))
    inwards, ways = -np.sign(view.eye[axis] - level) * np.eye(3)[axis], np.sign(view.eye - laid.mean(axis=0))
    # The corner that shows is the one furthest from the eye, so the levels are sorted towards the eye.
    levels = [
        ways[own] * np.sort(ways[own] * _peaks(laid[ink.runs_along(other), own]))
        for own, other in (across, across[::-1])
    ]

    def rim(first: float, second: float, far_first: float, far_second: float) -> FloatArray:
        corners = [(first, second), (far_first, second), (far_first, far_second), (first, far_second)]
        return np.insert(corners, axis, level, axis=1)

    taken: list[FloatArray] = []
    for start in product(*(each[::-1] for each in levels)):
        corner = rim(*start, *start)[0]
        inked = ink.under(corner + _DEPTHS[:, None] * inwards, inwards)
        length = float(_DEPTHS[np.argmin(inked | np.roll(inked, -1))])
        # A corner of the face itself is where a hidden edge starts.
        beyond = ((corner < limits[0] - _WALL / 2) | (corner > limits[1] + _WALL / 2))[across].all()
        if length < _SHORTEST_CORNER or beyond or norms(face - corner).min() < _OWN_CORNER:
            continue
        ends = [
            each[ways[own] * (each - first) > _SMALLEST] for own, each, first in zip(across, levels, start, strict=True)
        ]
        for end in sorted(product(*ends), key=lambda each: float(np.abs(np.subtract(each, start)).prod())):
            corners = rim(*start, *end)
            if any(_overlap(corners[:, across], other[:, across]) for other in taken):
                continue
            sides = np.roll(corners, -1, axis=0) - corners
            if all(ink.under(a + _ALONG * side, side).mean() > _INKED for a, side in zip(corners, sides, strict=True)):
                # Where the corner goes out of sight behind the rim, its end says nothing of the depth.
                seen = view.on_plane(view.project(corner + (length + 0.03) * inwards)[:2], axis, level)
                shows = ((seen - corners[0]) * (seen - corners[2]))[across].max() < 0
                last = corner + length * inwards
                onward = [(last, ways[each] * np.eye(3)[each]) for each in across] if shows else [(corner, inwards)]
                room = length + shows * float(np.ptp(corners, axis=0).sum()) + _SMALLEST
                if all_ink.within(corners) < room and not any(
                    _leaves(all_ink, view, corners, *line) for line in onward
                ):
                    taken.append(corners.copy())
                    corners[:, across] = np.clip(corners, *limits)[:, across]
                    if np.ptp(corners[:, across], axis=0).min() > _SMALLEST - 2 * _WALL:
                        yield corners, length if shows else None
                break


def _leaves(ink: "_Ink", view: Viewpoint, rim: FloatArray, start: FloatArray, way: FloatArray) -> bool:
    """Tell whether a line within a niche is inked on beyond the rim, as only a hidden edge that is drawn through is."""
    points = start + _DEPTHS[:, None] * way
    gaps = shapely.distance(shapely.Polygon(view.project(rim)[:, :2]), shapely.points(view.project(points)[:, :2]))
    beyond = points[(gaps > 2 * _NEAR) & (gaps < 5 * _NEAR)]
    return len(beyond) > 0 and bool(ink.under(beyond, way).mean() > _INKED)


class _Ink:
    """The dashes on one face."""

    def __init__(self, view: Viewpoint, dashes: Dashes, chosen: BoolArray) -> None:
        self._view, self._points, self._tangents = view, dashes.points[chosen], dashes.tangents[chosen]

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
        vanishing = self._view.matrix[:, :3] @ way
        return np.abs(cross(unit(vanishing[:2] - vanishing[3] * self._points), self._tangents)) < _ALIGNED


def _peaks(places: FloatArray) -> FloatArray:
    """Find the places where enough dashes lie in line to make a side."""
    if not len(places) or np.ptp(places) > 4:
        return np.zeros(0)
    low = places.min() - 3 * _BIN
    counts = np.pad(np.bincount(((places - low) / _BIN).astype(np.intp)), (0, 3)).astype(float)
    counts = scipy.ndimage.gaussian_filter1d(counts, 1.0)
    peaks = np.flatnonzero((counts > np.roll(counts, 1)) & (counts >= np.roll(counts, -1)) & (counts > 1.5))
    return np.asarray(low + _BIN * (peaks[np.argsort(-counts[peaks])[:_MOST_LINES]] + 0.5))


def _overlap(first: FloatArray, second: FloatArray) -> bool:
    shared = np.minimum(first.max(axis=0), second.max(axis=0)) - np.maximum(first.min(axis=0), second.min(axis=0))
    return bool((shared > -_BIN).all())
