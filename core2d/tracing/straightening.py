"""A sheet that was photographed at a slant, as seen from straight above.

Its four corners fix all but its proportions. Those follow from the focal length (Zhang and He 2007, "Whiteboard
scanning and image enhancement"), which comes from the camera's record, from the corners, or is that of a phone.
"""

import numpy as np
from PIL import Image

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross, norms
from core2d.tracing.paper_edges import Paper

# Focal lengths are in millimetres, as on 35 mm film.
_FILM_DIAGONAL = 43.27
_USUAL_LENS = 26.0  # most phones' main cameras have from 24 to 28
_LIKELY_LENSES = (23.0, 35.0)
_POSSIBLE_LENSES = (15.0, 120.0)
_CONVERGING = 0.04  # of the distance: both pairs of edges must recede by so much for the corners to tell the lens
_PAPER_SHAPES = (2**0.5, 11 / 8.5, 17 / 11, 12 / 9)  # the A sizes, Letter, Tabloid and sketch pads
_SAME_SHAPE = 0.005
_DOUBTFUL_SHAPE = 0.03
_MARGIN = 0.012  # of the longer side, in which the sheet's own edge and its shadow lie
_SLANTED = np.sin(np.radians(3))


def straightened(
    image: Image.Image, paper: Paper, lens: float | None, side: int
) -> tuple[Image.Image, BoolArray, float]:
    """Return a whole sheet within `side` pixels, where on it ink may be, and its share of the picture's length."""
    corners, aspect = paper.corners, _aspect(paper, lens)[0]
    top, right, bottom, left = norms(np.roll(corners, -1, axis=0) - corners)
    height = max(left, right, top / aspect, bottom / aspect)
    shape = np.array([aspect * height, height])
    fine = np.maximum(np.rint(shape * max(image.size) * min(1.0, 1.5 / shape.max())), 1).astype(int)
    matrix = np.diag([max(image.size), max(image.size), 1.0]) @ _from_square(corners) @ np.diag([*(1 / fine), 1.0])
    numbers = (matrix / matrix[2, 2]).ravel()[:8].tolist()
    size = int(fine[0]), int(fine[1])
    sheet = image.transform(size, Image.Transform.PERSPECTIVE, numbers, Image.Resampling.BICUBIC)
    shown = Image.new("L", image.size, 255).transform(size, Image.Transform.PERSPECTIVE, numbers)
    for each in (sheet, shown):
        each.thumbnail((side, side), Image.Resampling.BOX)
    within, margin = np.asarray(shown) == 255, max(round(_MARGIN * max(sheet.size)), 1)
    within[:margin] = within[-margin:] = within[:, :margin] = within[:, -margin:] = False
    return sheet, within, float(shape.max())


def paper_mask(paper: Paper, size: tuple[int, int]) -> BoolArray:
    """Return the pixels of a picture that are on its sheet, and clear of the edges."""
    x, y = ((np.arange(count) + 0.5) / max(size) for count in size)
    within = np.ones(size[::-1], dtype=bool)
    for (left, top), (across, down) in zip(paper.edges[:, 0], paper.directions, strict=True):
        within &= across * (y[:, None] - top) - down * (x - left) > _MARGIN / 2
    return within


def remarks_on(paper: Paper, lens: float | None) -> list[str]:
    """Return what the designer should know of how a sheet was taken from its photograph."""
    if paper.is_square_on:
        return []
    if paper.is_whole:
        doubt = _aspect(paper, lens)[1]
        unsure = f", whose proportions may be {doubt:.0%} out; photograph it from straight above"
        return ["cropped and straightened the sheet" + unsure * (doubt > _DOUBTFUL_SHAPE)]
    ways = paper.directions
    askew = np.minimum(np.abs(ways @ ways.T), np.abs(cross(ways[:, None], ways))).max()
    slanted = "the sheet is seen at a slant and was not straightened; photograph it with all four edges showing"
    return [slanted if askew > _SLANTED else "left out what lies beside the sheet"]


def _from_square(corners: FloatArray) -> FloatArray:
    """Return the homography (3, 3) that takes the unit square to four corners, clockwise from its origin."""
    first, second, third, fourth = np.column_stack([corners, np.ones(4)])
    across, down, back = np.linalg.solve(np.column_stack([second, fourth, -first]), third)
    columns = [across * second - back * first, down * fourth - back * first, back * first]
    return np.asarray(np.column_stack(columns) / back)


def _aspect(paper: Paper, lens: float | None) -> tuple[float, float]:
    """Return a sheet's width over its height, and by what share that may be wrong."""
    # About the picture's middle, and in millimetres of film, the first two columns are the sheet's sides in space,
    # but for the focal length by which their depths are divided.
    on_film = (paper.corners - paper.picture / 2) * _FILM_DIAGONAL / norms(paper.picture)
    across, down = _from_square(on_film).T[:2]

    def aspect_with(focal: float) -> float:
        return float(norms(across * (1, 1, focal)) / norms(down * (1, 1, focal)))

    if lens is None and min(abs(across[2]), abs(down[2])) > _CONVERGING:
        square = -float(across[:2] @ down[:2]) / (across[2] * down[2])  # at which the sides meet at right angles
        lens = square**0.5 if _POSSIBLE_LENSES[0] ** 2 < square < _POSSIBLE_LENSES[1] ** 2 else None
    if lens is not None:
        return aspect_with(lens), 0.0
    usual, (low, high) = aspect_with(_USUAL_LENS), sorted(map(aspect_with, _LIKELY_LENSES))
    shapes = [each for shape in _PAPER_SHAPES for each in (shape, 1 / shape)]
    fitting = [shape for shape in shapes if low * (1 - _SAME_SHAPE) < shape < high * (1 + _SAME_SHAPE)]
    aspect = min(fitting, key=lambda shape: abs(shape - usual), default=usual)
    return aspect, max(high / aspect - 1, 1 - low / aspect)
