"""The separate drawings on a sheet: firm ink that hangs together, with bare paper all round it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms

_SHEET_CELLS, _ISLAND_CELLS = 600, 120  # along the longer side of the grid that the ink is drawn on
_TOUCHING, _CLOSING = 1, 4  # cells by which lines are thickened, on the sheet and within an island
_GAP = 0.05  # of the larger one's size: two pieces that are nearer are one drawing
_LEAST_PIECE = 0.12  # of a drawing's size: a smaller piece, such as a letter, does not extend it
_MOST_PIECES = 200
_LEAST_BODY = 0.18  # of its convex hull, which the outline of even a spindly product encloses
_LEAST_REACH = 0.4  # of its width and its height, which one piece spans in a product but not in a paragraph
_FLATTEST = 0.16  # the least height of a product over its width; a line of handwriting has less
_SAME_HEADING, _HATCHED = np.cos(np.radians(2 * 12)), 0.6  # a patch with so much ink in one direction is shading
_COVERED = 0.9  # of such a patch, which is near some of its ink
_INNER_INK = 0.08  # the least share of a perspective's ink that lies within its outline


@dataclass(frozen=True, eq=False)
class Island:
    """One drawing, which may be a product, a view of one, a detail, a note or a shadow."""

    paths: tuple[FloatArray, ...]
    strokes: tuple[int, ...]
    """For each path, its stroke's index in the sketch."""
    pieces: tuple[FloatArray, ...]
    """The bounds (2, 2) of each set of its paths that touch."""

    @cached_property
    def hull(self) -> BaseGeometry:
        """Its convex hull."""
        return shapely.convex_hull(shapely.LineString(np.repeat(np.concatenate(self.paths), 2, axis=0)))

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 2) the top left and the bottom right."""
        return np.reshape(self.hull.bounds, (2, 2))

    @cached_property
    def size(self) -> float:
        """The longer side."""
        return float(np.ptp(self.bounds, axis=0).max())

    @cached_property
    def is_outlined(self) -> bool:
        """Whether it goes round a body, as writing, arrows and patches of hatching do not."""
        width, height = sides = np.ptp(self.bounds, axis=0)
        spanned = any((np.ptp(piece, axis=0) >= _LEAST_REACH * sides).all() for piece in self.pieces)
        if not spanned or height < _FLATTEST * width or self._is_hatching:
            return False
        return self._share_of_hull > _LEAST_BODY

    @property
    def has_inner_lines(self) -> bool:
        """Whether there is more to it than an outline."""
        inside = scipy.ndimage.binary_erosion(self._body, iterations=2)
        return bool((self._ink & inside).sum() > _INNER_INK * self._ink.sum())

    @cached_property
    def _ink(self) -> BoolArray:
        """Its lines, drawn on a grid."""
        return _drawn([_in_cells(path, self.bounds, _ISLAND_CELLS) for path in self.paths], _ISLAND_CELLS)

    @cached_property
    def _body(self) -> BoolArray:
        """The cells of that grid which its lines enclose, across small gaps."""
        filled = scipy.ndimage.binary_fill_holes(scipy.ndimage.binary_dilation(self._ink, iterations=_CLOSING))
        return np.asarray(scipy.ndimage.binary_erosion(filled, iterations=_CLOSING + 1))

    @property
    def _share_of_hull(self) -> float:
        """The area of its `_body`, as a share of its convex hull."""
        return float(self._body.sum() * (self.size / _ISLAND_CELLS) ** 2 / max(self.hull.area, 1e-9 * self.size**2))

    @property
    def _is_hatching(self) -> bool:
        """Whether parallel lines cover it. Those of a chair's legs leave most of its hull bare."""
        lines = shapely.simplify(
            [shapely.LineString(np.repeat(path, 2, axis=0)) for path in self.paths], self.size / _ISLAND_CELLS
        )
        steps = np.concatenate([np.diff(shapely.get_coordinates(line), axis=0) for line in lines])
        # Angles are doubled, so that a line counts the same whichever way it was drawn.
        lengths, doubled = norms(steps), 2 * np.arctan2(steps[:, 1], steps[:, 0])
        main = np.angle(np.sum(lengths * np.exp(1j * doubled)))
        parallel = lengths[np.cos(doubled - main) > _SAME_HEADING].sum()
        covered = self._body & scipy.ndimage.binary_dilation(self._ink, iterations=_CLOSING)
        dense = covered.sum() > _COVERED * self._body.sum() and self._share_of_hull > _COVERED / 2
        return bool(dense and parallel > _HATCHED * lengths.sum())


def find_islands(paths: Sequence[FloatArray], strokes: Sequence[int]) -> list[Island]:
    """Group the paths of some strokes, and return the islands, largest first."""
    points = np.concatenate(paths)
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    cells = [_in_cells(path, bounds, _SHEET_CELLS) for path in paths]
    thick = scipy.ndimage.binary_dilation(_drawn(cells, _SHEET_CELLS), np.ones((3, 3), bool), _TOUCHING)
    labels = np.asarray(scipy.ndimage.label(thick)[0])
    owners = np.array([labels[path[0, 1], path[0, 0]] for path in cells])
    pieces = []
    for label in np.unique(owners).tolist():
        rows = np.flatnonzero(owners == label).tolist()
        own = np.concatenate([paths[row] for row in rows])
        box = np.array([own.min(axis=0), own.max(axis=0)])
        pieces.append(Island(tuple(paths[row] for row in rows), tuple(strokes[row] for row in rows), (box,)))
    return _merged(sorted(pieces, key=lambda piece: -np.ptp(piece.pieces[0], axis=0).max())[:_MOST_PIECES])


def _merged(pieces: list[Island]) -> list[Island]:
    """Let each island, from the largest on, take in the pieces that lie within it or close by, until none is left."""
    islands: list[Island] = []
    while pieces:
        island, others = pieces[0], [*pieces[1:], *islands]
        while near := [other for other in others if _belong_together(island, other)]:
            others = [other for other in others if other not in near]
            island = Island(
                tuple(path for each in (island, *near) for path in each.paths),
                tuple(stroke for each in (island, *near) for stroke in each.strokes),
                tuple(piece for each in (island, *near) for piece in each.pieces),
            )
        pieces = [other for other in others if other not in islands]
        islands = [*(other for other in others if other in islands), island]
    return sorted(islands, key=lambda each: -each.size)


def _belong_together(first: Island, second: Island) -> bool:
    smaller, larger = sorted((first.size, second.size))
    return smaller >= _LEAST_PIECE * larger and first.hull.distance(second.hull) < _GAP * larger


def _in_cells(path: FloatArray, bounds: FloatArray, count: int) -> IntArray:
    """Put a path on a grid with so many cells across some bounds, and a margin in which its lines can be thickened."""
    cell = float(np.ptp(bounds, axis=0).max()) / count
    return np.asarray(np.rint((path - bounds[0]) / cell).astype(np.intp) + 2 * _CLOSING)


def _drawn(paths: Sequence[IntArray], count: int) -> BoolArray:
    image = Image.new("1", (count + 4 * _CLOSING + 1,) * 2)
    for path in paths:
        ImageDraw.Draw(image).line(np.vstack([path, path[-1:]]).ravel().tolist(), 1)
    return np.asarray(image, dtype=bool)
