"""The regions of the sheet that ink encloses, once small gaps are closed and loose ends are trimmed off."""

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray

_CELL = 0.008
_GAPS = (0.022, 0.05, 0.1)  # half the widest gap that is closed, at each try
_FULL = 0.6  # of the convex hull: a region smaller than this may have leaked
_ON_THE_BORDER, _INKED = 0.03, 0.9  # how near ink must be to a closed outline, and along what share of it
_LEAST_AREA = 0.015
_WHISKER = 0.016  # half the width below which a region is only a line
_STAIRS = 0.9  # in cells: steps this small are smoothed out of a region's border
_MITRE = 1.5  # how far a grown corner may stand out, as a multiple of the growth


def hull_area(points: FloatArray) -> float:
    """Measure the area of the convex hull of some points (n, 2)."""
    return float(shapely.area(shapely.convex_hull(shapely.multipoints(points))))


def outline_of(points: FloatArray) -> shapely.Polygon:
    """Find the largest region within the lines through some points (n, 2). It is empty if they enclose none."""
    hull = hull_area(points)
    region = shapely.Polygon()
    for gap in _GAPS:
        region = max(enclosed_regions(points, gap), key=shapely.area, default=shapely.Polygon())
        if region.area >= _FULL * hull:
            break
    return region


def is_closed(points: FloatArray) -> bool:
    """Tell whether the lines through some points (n, 2) go nearly all the way round some region."""
    tree = scipy.spatial.KDTree(points)
    least = min(_LEAST_AREA, hull_area(points) / 4)
    for region in (each for gap in _GAPS for each in enclosed_regions(points, gap) if each.area > least):
        border = shapely.get_coordinates(region.exterior.segmentize(_CELL))
        if np.mean(np.asarray(tree.query(border)[0]) < _ON_THE_BORDER) > _INKED:
            return True
    return False


def enclosed_regions(points: FloatArray, gap: float = _GAPS[0]) -> list[shapely.Polygon]:
    """Find the regions that a disc whose radius is `gap` cannot reach from outside, going between points (n, 2)."""
    points = points[np.abs(points).max(axis=1, initial=0.0) < 1]
    if len(points) < 3:
        return []
    clear, corner = _clear_of(points, gap)
    labels, _ = scipy.ndimage.label(clear)
    enclosed = labels != labels[0, 0]  # the first corner is always outside
    core = scipy.ndimage.distance_transform_edt(enclosed) > (gap + _WHISKER) / _CELL + 0.5
    return _polygons(core, corner, _WHISKER)


def _clear_of(points: FloatArray, gap: float) -> tuple[BoolArray, FloatArray]:
    """Make a grid that is true further than a gap from all points, and give its first corner on the sheet."""
    margin = int(gap / _CELL) + 2
    corner = points.min(axis=0) - margin * _CELL
    cells = ((points - corner) / _CELL).astype(np.intp)
    bare = np.ones(cells.max(axis=0)[::-1] + margin + 1, dtype=bool)
    bare[cells[:, 1], cells[:, 0]] = False
    return scipy.ndimage.distance_transform_edt(bare) > gap / _CELL, corner


def _polygons(grid: BoolArray, corner: FloatArray, growth: float) -> list[shapely.Polygon]:
    """Outline the true patches of a grid, and grow them by a length."""
    # Each row's runs of cells become boxes, which are far fewer to unite than the cells are.
    rows, columns = np.nonzero(np.diff(grid, axis=1))
    runs = shapely.box(columns[::2] + 1, rows[::2], columns[1::2] + 1, rows[::2] + 1)
    regions = []
    for piece in shapely.get_parts(shapely.union_all(runs)):
        filled = shapely.Polygon(piece.exterior).simplify(_STAIRS)
        smooth = filled.buffer(growth / _CELL, join_style="mitre", mitre_limit=_MITRE)
        regions.append(shapely.Polygon(corner + _CELL * shapely.get_coordinates(shapely.get_exterior_ring(smooth))))
    return regions
