"""Finding the sheet in a photograph: an even area, lighter than the desk, that straight edges bound.

Thin lines are taken out of a small copy, and the area in its middle is grown over ever steeper changes of colour, so
that uneven light and soft shadows do not stop it. Each outline that has at most four straight sides is a candidate.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from PIL import Image
from scipy import ndimage

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms, perpendicular, unit

# Lengths are in pixels of the small copy.
_SIDE = 400
_THIN = 7  # what is narrower is a line
_BARRIERS = (0.12, 0.06, 0.03, 0.015, 0.008)  # changes of the logarithm of a colour, from one pixel to the next
_LEAST_AREA = 0.12  # of the picture
_SOLIDITY = 0.9  # of the area's convex hull; a thumb or a pencil may lie on the edge
_ROUNDED = 7.0  # how far a corner may be cut, or a side bowed
_SHORTEST_SIDE = 40.0
_BORDER = 3.0
_REACH = 9.0  # to each side of an edge, where its two colours are looked at
_ACROSS = np.linspace(-_REACH, _REACH, 73)
_ALONG = np.linspace(0.08, 0.92, 48)
_LIGHTER = 0.96  # the desk gives back at most so much of the paper's light
_OUTLINED = 0.8  # a line along an edge is darker than so much of the desk
_SHADOW = 0.4  # no shadow on paper is darker, or changes the share of a primary colour by more than the next
_SHADOW_TINT = 0.05
_SQUARE_ON = np.sin(np.radians(0.4))


@dataclass(frozen=True, eq=False)
class Paper:
    """The edges of a sheet that show. Coordinates are in longer sides of the picture, from its top left."""

    edges: FloatArray
    """(n, 2, 2) two points on each, going clockwise round the sheet."""
    picture: FloatArray
    """(2,) the picture's width and height."""

    @property
    def is_whole(self) -> bool:
        """Whether all four edges show."""
        return len(self.edges) == 4

    @property
    def directions(self) -> FloatArray:
        """(n, 2) of the edges."""
        return unit(self.edges[:, 1] - self.edges[:, 0])

    @property
    def is_square_on(self) -> bool:
        """Whether its edges run along the picture's, as in a scan."""
        return bool(np.abs(self.directions).min(axis=1).max() < _SQUARE_ON)

    @property
    def corners(self) -> FloatArray:
        """(4, 2) of a whole sheet, clockwise from the left end of the edge that is nearest to being its top."""
        starts, ways = self.edges[:, 0], self.directions
        earlier_starts, earlier_ways = np.roll(starts, 1, axis=0), np.roll(ways, 1, axis=0)
        corners = starts + ways * (cross(earlier_starts - starts, earlier_ways) / cross(ways, earlier_ways))[:, None]
        return np.roll(corners, -int(np.argmax(ways[:, 0] - np.roll(ways[:, 0], 2))), axis=0)


def find_paper(image: Image.Image) -> Paper | None:
    """Return the sheet in an RGB picture, or None if the picture is all paper or no sheet can be told."""
    scale = max(image.size) / _SIDE
    size = round(image.width / scale), round(image.height / scale)
    if scale < 1 or min(size) < 2 * _SHORTEST_SIDE:
        return None
    colours = np.asarray(image.resize(size, Image.Resampling.BOX), dtype=np.float32)
    plain = ndimage.grey_opening(ndimage.grey_closing(colours, size=(_THIN, _THIN, 1)), size=(_THIN, _THIN, 1))
    logarithm = np.log(plain + 20)  # the offset keeps the noise of dark areas down
    steepness = ndimage.gaussian_gradient_magnitude(logarithm, 1.0, axes=(0, 1)).max(axis=2)
    pixels, found = np.asarray(image), list[FloatArray]()
    for barrier in _BARRIERS:
        sides = _straight_sides(_middle_area(steepness < barrier))
        if len(sides) > len(found):
            edges = [_sharpened(side, pixels, scale) for side in sides]
            if _bound_paper(edges, pixels, scale):
                found = edges
    return Paper(np.array(found) / _SIDE, np.divide(image.size, max(image.size))) if found else None


def _middle_area(even: BoolArray) -> BoolArray:
    """Return the connected part that has most of the middle of the picture, without holes."""
    labels, (height, width) = ndimage.label(even)[0], even.shape
    counts = np.bincount(labels[height // 4 : -height // 4, width // 4 : -width // 4].ravel(), minlength=2)
    return np.asarray(ndimage.binary_fill_holes(labels == 1 + np.argmax(counts[1:])))


def _straight_sides(area: BoolArray) -> list[FloatArray]:
    """Return the sides (2, 2) of an area that are not the picture's border, if they could be those of a sheet."""
    if not _LEAST_AREA < area.mean() < 0.995:
        return []
    y, x = np.nonzero(area & ~ndimage.binary_erosion(area))
    hull = shapely.MultiPoint(np.column_stack([x, y]) + 0.5).convex_hull
    if area.sum() < _SOLIDITY * hull.area:
        return []
    ring = shapely.get_coordinates(shapely.orient_polygons(hull.simplify(_ROUNDED / 2)))
    far = np.array(area.shape[::-1]) - _BORDER
    sides: list[FloatArray] = []
    for side in np.stack([ring[:-1], ring[1:]], axis=1):
        on_border = (side < _BORDER).all(axis=0).any() or (side > far).all(axis=0).any()
        if not on_border and norms(side[1] - side[0]) > _SHORTEST_SIDE:
            sides.append(side)
    sides = _without_bends(sides)
    # A sheet with a corner outside the picture still has four sides, but no more.
    if len(sides) == 4:
        ways = unit(np.array([side[1] - side[0] for side in sides]))
        return sides if (cross(ways, np.roll(ways, -1, axis=0)) > 0.6).all() else []
    reaches_border = area[[0, -1]].any() or area[:, [0, -1]].any()
    return sides if len(sides) < 4 and reaches_border else []


def _without_bends(sides: list[FloatArray]) -> list[FloatArray]:
    """Join sides that go on from one another, as the edge of paper that does not lie flat does."""
    for index, (before, after) in enumerate(zip(sides, [*sides[1:], *sides[:1]], strict=True)):
        way = unit(after[1] - before[0])
        strays = np.abs(cross(np.array([before[1], after[0]]) - before[0], way)).max()
        if before is not after and strays < _ROUNDED and way @ unit(before[1] - before[0]) > 0.9:
            joined = [*sides[:index], np.array([before[0], after[1]]), *sides[index + 1 :]]
            return _without_bends([side for side in joined if side is not after])
    return sides


def _across(side: FloatArray, pixels: np.ndarray, scale: float) -> tuple[FloatArray, FloatArray]:
    """Return points (along, across, 2) on lines across a side, from the desk to the paper, and their colours."""
    inward = perpendicular(unit(side[1] - side[0]))
    points = (side[0] + _ALONG[:, None] * (side[1] - side[0]))[:, None] + _ACROSS[:, None] * inward
    x, y = (scale * points).clip(0, np.subtract(pixels.shape[1::-1], 1)).astype(np.intp).transpose(2, 0, 1)
    return points, pixels[y, x].astype(float)


def _sharpened(side: FloatArray, pixels: np.ndarray, scale: float) -> FloatArray:
    """Move a side to where the picture grows lighter most steeply."""
    points, colours = _across(side, pixels, scale)
    rises = ndimage.gaussian_filter1d(colours.mean(axis=2), 3.0, axis=1, order=1)
    offsets = _ACROSS[rises.argmax(axis=1)]
    first, second = np.triu_indices(len(_ALONG), len(_ALONG) // 3)
    slope = np.median((offsets[second] - offsets[first]) / (_ALONG[second] - _ALONG[first]))
    start = np.median(offsets - slope * _ALONG)
    return np.asarray(side + np.array([[start], [start + slope]]) * unit(points[0, -1] - points[0, 0]))


def _bound_paper(edges: list[FloatArray], pixels: np.ndarray, scale: float) -> bool:
    """Tell a sheet's edges from those of a shadow, or of a light face that was drawn on toned paper."""
    outlined = 0
    for edge in edges:
        colours = _across(edge, pixels, scale)[1] + 1
        profile = np.median(colours, axis=0)
        desk, paper = np.median(profile[_ACROSS < -2], axis=0), np.median(profile[_ACROSS > 2], axis=0)
        if desk.mean() > _LIGHTER * paper.mean():
            return False
        outlined += profile[np.abs(_ACROSS) < 3].mean(axis=1).min() < _OUTLINED * desk.mean()
        tinted = np.abs(desk / desk.sum() - paper / paper.sum()).max() > _SHADOW_TINT
        if len(edges) < 4 and not tinted and desk.mean() > _SHADOW * paper.mean():
            return False
    return outlined < len(edges)
