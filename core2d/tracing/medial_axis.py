"""The centre lines of a stroke that was saved as a filled outline: the medial axis, from a Delaunay triangulation."""

from collections.abc import Sequence

import numpy as np
import scipy
import shapely
from shapely.geometry.base import BaseGeometry

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, cross, norms, perpendicular, resample
from core2d.tracing.skeleton import smoothed, strokes_of

_SLENDER = 3.0  # the least length of a stroke, in widths
_WIDEST = 0.2  # of its extent
_OPEN = 0.2  # of its length: the ends of an outline are closer
_SAMPLES = (40, 40_000)
_MAX_POINTS = 200_000


def centre_lines(rings: Sequence[FloatArray]) -> list[FloatArray]:
    """Rows (x, y, radius) for each. There are none if the rings fill an area that is too broad to be a stroke."""
    points = np.concatenate(rings)
    origin, extent = points.min(axis=0), float(np.ptp(points, axis=0).max())
    closed = [ring for ring in rings if len(ring) > 3 and norms(ring[0] - ring[-1]) < _OPEN * arc_lengths(ring)[-1]]
    if not closed or len(points) > _MAX_POINTS:
        return []
    try:
        area = _filled([(ring - origin) / extent for ring in closed])
        width = 2 * area.area / area.length if area.area else 0.0
        if not 0 < width < min(_WIDEST, area.length / 2 / (_SLENDER + 3)):
            return []
        lines = _medial_lines(area, width)
    except (shapely.errors.GEOSException, scipy.spatial.QhullError):
        return []
    return [smoothed(line, max(width, 0.004)) * extent + (*origin, 0.0) for line in lines]


def _filled(rings: list[FloatArray]) -> BaseGeometry:
    """A ring that lies within those before it is a hole, unless it is a dab of ink on them."""
    areas = [shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False) for ring in rings]
    ways = [cross(ring, np.roll(ring, -1, axis=0)).sum() > 0 for ring in rings]
    largest = int(np.argmax(shapely.area(areas)))
    inner = [index != largest and areas[largest].contains(each) for index, each in enumerate(areas)]
    holes = [
        way != ways[largest] or (within and areas[index].area > areas[largest].area / 20)
        for index, (way, within) in enumerate(zip(ways, inner, strict=True))
    ]
    solid = shapely.union_all([each for each, hole in zip(areas, holes, strict=True) if not hole])
    cut = shapely.union_all([each for each, hole in zip(areas, holes, strict=True) if hole and solid.covers(each)])
    apart = [each for each, hole in zip(areas, holes, strict=True) if hole and not solid.covers(each)]
    return shapely.union_all([solid.difference(cut), *apart])


def _medial_lines(area: BaseGeometry, width: float) -> list[FloatArray]:
    step = area.length / float(np.clip(2 * area.length / width, *_SAMPLES))
    borders = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]
    points = np.concatenate([resample(ring, int(arc_lengths(ring)[-1] / step) + 4)[:-1] for ring in borders])
    # Points in rows are slow to triangulate, and rounding errors would decide it anyway.
    mesh = scipy.spatial.Delaunay(points + np.random.default_rng(0).normal(0.0, 1e-3 * step, points.shape))
    a, b, c = mesh.points[mesh.simplices.T]
    twice = 2 * cross(b - a, c - a)[:, None]
    spokes = perpendicular(norms(b - a)[:, None] ** 2 * (c - a) - norms(c - a)[:, None] ** 2 * (b - a))
    centres = a - spokes / np.where(twice == 0, 1e-300, twice)
    shapely.prepare(area)
    inside = shapely.contains_xy(area, centres) & shapely.contains_xy(area, (a + b + c) / 3)
    first, side = np.nonzero(inside[:, None] & inside[mesh.neighbors] & (mesh.neighbors > np.arange(len(a))[:, None]))
    links = (np.cumsum(inside) - 1)[np.column_stack([first, mesh.neighbors[first, side]])]
    lines = strokes_of(np.column_stack([centres, norms(centres - a)])[inside], links)
    return [line for line in lines if arc_lengths(line[:, :2])[-1] > width]
