"""The outlines of parts in a flat view: the cells that its lines enclose, alone and with their neighbours.

The cells are the basins of the distance from the ink. Two are one cell if little of the ridge between them is inked,
so a gap in a line does no harm, however narrow the cells beside it are.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import scipy
import shapely
from shapely.geometry.base import BaseGeometry

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms
from recon3d.scoring.score import Sheet

_CELL, _HALF = 0.005, 0.6  # of the grid, on the unit sheet
_FIRM = 0.09  # a line that stops short of a corner is taken for overshoot and is faint, but it still walls a cell in
_NARROWEST = 0.006  # half the width of a cell that is more than a line drawn twice
_ON_INK, _INKED = 0.008, 0.6  # a ridge is a line if it is so near to ink along this share of it
_WIDEST_GAP = 0.14  # and if no more than this length of it is bare
_SMALLEST = 6e-4  # the least area of a region
_MOST_CELLS, _MOST_UNIONS = 16, 14
_TOLERANCE = 0.007  # by which an outline is simplified
_CORNER = 0.07  # what a corner of a union must be worth, in lengths of its outline
_ROUND = 0.85  # the least ratio of the axes of an ellipse that was meant as a circle


class Regions(NamedTuple):
    """The outlines that one view offers."""

    single: list[shapely.Polygon]
    """Its cells and its circles."""
    joined: list[shapely.Polygon]
    """Its whole outline, and those unions of cells that have few corners."""


@lru_cache(maxsize=4)
def regions_of(sheet: Sheet) -> Regions:
    """Find the regions of a view. None is much like another."""
    labels = _cells(sheet)
    counts = np.bincount(labels.ravel())
    largest = [label for label in np.argsort(-counts)[: _MOST_CELLS + 1].tolist() if label]
    cells = [_polygon(labels == label) for label in largest if counts[label] * _CELL**2 > _SMALLEST]
    single = _distinct(cells + _circles(sheet), [])
    return Regions(single, _distinct([_polygon(labels > 0), *_unions(cells)[:_MOST_UNIONS]], single))


def _unions(cells: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """Return the unions of two and of three neighbouring cells, those with long outlines and few corners first."""
    pairs = {
        (first, second)
        for first, second in combinations(range(len(cells)), 2)
        if cells[first].buffer(2 * _CELL).intersection(cells[second]).area > 4 * _CELL**2
    }
    trios = {tuple(sorted({*a, *b})) for a, b in combinations(pairs, 2) if len({*a, *b}) == 3}
    unions = [_united([cells[index] for index in group]) for group in sorted([*pairs, *trios])]
    return sorted(unions, key=lambda union: _CORNER * _corners(union) - union.length)


def _distinct(regions: list[shapely.Polygon], known: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """Return the regions that are large enough, and unlike both the `known` ones and those before them."""
    kept: list[shapely.Polygon] = []
    for region in regions:
        if region.area > _SMALLEST and (shapely.hausdorff_distance(region, known + kept) > 2 * _TOLERANCE).all():
            kept.append(region)
    return kept


def _cells(sheet: Sheet) -> IntArray:
    """Number the cells on a grid. The paper round the view is 0."""
    from skimage.segmentation import watershed

    dashes, side = sheet.dashes, int(2 * _HALF / _CELL)
    firm = dashes.firmness > _FIRM
    steps = (dashes.tangents * dashes.lengths[:, None])[firm]
    points = np.concatenate([dashes.points[firm] + share * steps for share in (-0.4, -0.15, 0.15, 0.4)])
    bare = np.ones((side, side), dtype=bool)
    columns, rows = np.clip((points + _HALF) / _CELL, 2, side - 3).astype(np.intp).T
    bare[rows, columns] = False
    distances = _CELL * np.asarray(scipy.ndimage.distance_transform_edt(bare))
    peaks = (distances >= scipy.ndimage.maximum_filter(distances, 7) - _CELL / 4) & (distances > _NARROWEST)
    peaks[[0, -1]] = peaks[:, [0, -1]] = True  # the border is one basin
    basins = watershed(-distances, scipy.ndimage.label(peaks, np.ones((3, 3)))[0])  # type: ignore[no-untyped-call]
    return _merged(basins, distances < _ON_INK)


def _merged(basins: IntArray, inked: BoolArray) -> IntArray:
    """Join basins across the barest ridge, again and again, until all the ridges that are left are lines."""
    count = int(basins.max()) + 1
    lengths, inks = np.zeros((2, count, count))  # for every two basins, their ridge's cells and the inked ones of those
    for grid, ink in ((basins, inked), (basins.T, inked.T)):
        ridge = grid[1:] != grid[:-1]
        np.add.at(lengths, (grid[1:][ridge], grid[:-1][ridge]), 1.0)
        np.add.at(inks, (grid[1:][ridge], grid[:-1][ridge]), ink[1:][ridge])
    lengths, inks, owners = lengths + lengths.T, inks + inks.T, np.arange(count)
    while True:
        shares = np.where(lengths > 0, inks / np.maximum(lengths, 1.0), np.inf)
        shares[(lengths - inks) * _CELL > _WIDEST_GAP] = 0.0
        first, second = np.unravel_index(shares.argmin(), shares.shape)
        if shares[first, second] > _INKED:
            return np.asarray(np.where(owners == owners[basins[0, 0]], 0, owners)[basins])
        owners[owners == second] = first
        for table in (lengths, inks):
            table[first] += table[second]
            table[:, first] += table[:, second]
            table[second] = table[:, second] = table[first, first] = 0.0


def _polygon(grid: BoolArray) -> shapely.Polygon:
    """Outline the largest patch of a grid, without its holes."""
    # Along each row, the changes alternate between the start and the end of a run of cells.
    rows, columns = np.nonzero(np.diff(grid, axis=1, prepend=False, append=False))
    boxes = shapely.box(columns[::2], rows[::2], columns[1::2], rows[::2] + 1)
    return _united([shapely.transform(shapely.union_all(boxes), lambda points: points * _CELL - _HALF)])


def _united(regions: Sequence[BaseGeometry]) -> shapely.Polygon:
    """Return the largest piece of the union of some regions, across narrow gaps and without holes."""
    whole = shapely.union_all(shapely.buffer(shapely.simplify(regions, _CELL), _CELL, join_style="mitre"))
    pieces = shapely.get_parts(whole.buffer(-_CELL, join_style="mitre"))
    if not len(pieces):
        return shapely.Polygon()
    return shapely.Polygon(max(pieces, key=shapely.area).exterior.simplify(_TOLERANCE).coords)


def _corners(region: shapely.Polygon) -> float:
    """Measure how much an outline turns, with no corner counting more than a radian and inward ones four times."""
    points = shapely.get_coordinates(shapely.orient_polygons(region))
    steps = np.diff(points, axis=0)
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    turns = (np.roll(headings, -1) - headings + np.pi) % (2 * np.pi) - np.pi
    return float(np.minimum(np.abs(turns), 1.0) @ np.where(turns < 0, 4.0, 1.0))


def _circles(sheet: Sheet) -> list[shapely.Polygon]:
    """A circle is worth proposing even where other lines cross it, or hide some of it."""
    radii: FloatArray = norms(sheet.ellipses.axes)
    return [
        shapely.Point(centre).buffer(pair.mean(), quad_segs=5)
        for centre, pair in zip(sheet.ellipses.centres, radii, strict=True)
        if pair.min() > _ROUND * pair.max() and pair.max() < _HALF
    ]
