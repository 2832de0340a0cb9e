"""Lofts and sweeps that have a given outline. Both are made in their own axes, and seen along x."""

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, interpolate, norms, perpendicular, resample, unit
from recon3d.editing.outline_chains import extent
from recon3d.solids import space
from recon3d.solids.loft import BELT, DEPTH, HEIGHT, POSITION, WIDTH, Loft
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import control_weights, greville

_STATIONS = (6, 9, 13, 18, 26)  # the fewest are taken that follow the outline, since each has three handles
_SPINE_POINTS = (4, 6, 8, 12, 16, 24)
_SAMPLES = 300
_ALONG = np.linspace(0.0, 1.0, _SAMPLES)
_TOLERANCE = 4e-3  # of the outline's size, by which nearly all of a skin may stray from it
_NEARLY_ALL = 0.97
_JUST_INSIDE = 1e-3  # of the length: where an end is measured
_BLUNT = 0.3  # an end with this share of the largest height is flat, and a smaller one a round nose
_STANDING = 0.7  # the share of its length along which an underside must be level to stay flat
_BORDER_POINTS = 600
_INTO_CORNER = 0.45  # a medial axis whose radius falls faster than this along it is running into a corner


def loft_along(area: shapely.Polygon, direction: FloatArray) -> Loft:
    """Return the loft along a direction (2,) that fills an outline, with sections as wide as they are high."""
    axes = np.array([direction, perpendicular(direction)])
    level = shapely.transform(area, lambda points: points @ axes.T)
    start, _, stop, _ = level.bounds
    low, high = _spans(level, np.linspace(start, stop, _SAMPLES))
    heights, tolerance = high - low, _TOLERANCE * extent(area)
    poles = heights[[0, -1]] < _BLUNT * heights.max()
    flat_below, flat_above = ((np.abs(side - np.median(side)) < tolerance).mean() > _STANDING for side in (low, high))
    stands = bool(direction[0] == 1 and flat_below and not flat_above and np.median(low) - low.min() < tolerance)
    for count in _STATIONS:
        stations, gaps = _stations(level, count, poles, stands=stands)
        if np.quantile(gaps, _NEARLY_ALL) < tolerance:
            break
    frame = np.column_stack([space.X, np.append(0.0, axes[0]), np.append(0.0, axes[1]), np.zeros(3)])
    return Loft(frame, stations)


def sweep_along(area: shapely.Polygon) -> Sweep | None:
    """Return the sweep of round sections along the middle of a band or a ring, or None if it has no such line."""
    closed = len(area.interiors) == 1
    path = _between_rings(area) if closed else _medial_path(area)
    if path is None or len(area.interiors) > 1:
        return None
    lengths = arc_lengths(path[:, :2])
    rows = interpolate(_ALONG * lengths[-1], lengths, path)
    for count in _SPINE_POINTS:
        basis = control_weights(count, _ALONG, closed=closed)
        control = np.linalg.lstsq(basis, rows)[0]
        if np.quantile(norms(basis @ control - rows), _NEARLY_ALL) < _TOLERANCE * extent(area):
            break
    spine, sizes = np.column_stack([np.zeros(count), control[:, :2]]), np.maximum(control[:, [2, 2]], 0.0)
    return Sweep(np.eye(3, 4), spine, sizes, closed=closed)


def _spans(area: shapely.Polygon, positions: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the lowest and the highest point of a region on each of some upright lines."""
    start, low, stop, high = area.bounds
    margin = _JUST_INSIDE * (stop - start)
    xs = np.clip(positions, start + margin, stop - margin)
    lines = shapely.linestrings(np.column_stack([xs, xs]), np.broadcast_to([low, high], (len(xs), 2)))
    boxes = shapely.bounds(shapely.intersection(area, lines))
    return boxes[:, 1], boxes[:, 3]


def _stations(area: shapely.Polygon, count: int, poles: BoolArray, *, stands: bool) -> tuple[FloatArray, FloatArray]:
    """Return so many stations for a region that lies along x, and how far their skin strays from it along the way."""
    start, floor, stop, _ = area.bounds
    # Two stations in the plane of a pole make its nose round.
    first_pole, last_pole = map(int, poles)
    shares = np.pad(greville(count - first_pole - last_pole), (first_pole, last_pole), mode="edge")
    stations, basis = np.zeros((count, 5)), control_weights(count, _ALONG)
    stations[:, POSITION] = start + (stop - start) * shares
    positions = basis @ stations[:, POSITION]
    low, high = _spans(area, positions)
    free = slice(first_pole, count - last_pole)  # a pole's height stays zero
    above = high - floor if stands else (high - low) / 2
    stations[free, HEIGHT] = np.maximum(np.linalg.lstsq(basis[:, free], above)[0], 0.0)
    stations[:, BELT] = floor if stands else np.linalg.lstsq(basis, (high + low) / 2)[0]
    stations[:, DEPTH] = 0.0 if stands else stations[:, HEIGHT]
    stations[:, WIDTH] = (stations[:, HEIGHT] + stations[:, DEPTH]) / 2
    fitted = basis @ stations
    sides = np.append(fitted[:, BELT] + fitted[:, HEIGHT], fitted[:, BELT] - fitted[:, DEPTH])
    return stations, np.asarray(shapely.distance(area.exterior, shapely.points(np.tile(positions, 2), sides)))


def _between_rings(area: shapely.Polygon) -> FloatArray:
    """Return rows (x, y, radius) round the middle of a region with one hole."""
    inner = shapely.points(resample(shapely.get_coordinates(area.interiors[0]), _SAMPLES))
    ends = shapely.get_coordinates(shapely.shortest_line(inner, area.exterior)).reshape(-1, 2, 2)
    return np.column_stack([ends.mean(axis=1), norms(ends[:, 1] - ends[:, 0]) / 2])


def _medial_path(area: shapely.Polygon) -> FloatArray | None:
    """Return rows (x, y, radius) along the longest line of a region's medial axis, carried on to both ends.

    The medial axis is the part of the Voronoi diagram of the border that lies within the region.
    """
    border = resample(shapely.get_coordinates(area.exterior), _BORDER_POINTS)[:-1]
    diagram = scipy.spatial.Voronoi(border, qhull_options="Qbb Qc Qz")
    points, links = diagram.vertices, np.array(diagram.ridge_vertices)
    inside = np.asarray(shapely.contains_xy(area, *points.T))
    first, second = links[(links >= 0).all(axis=1) & inside[links].all(axis=1)].T
    if not len(first):
        return None
    radii = np.asarray(shapely.distance(area.exterior, shapely.points(points)))
    lengths = norms(points[first] - points[second]) + np.finfo(float).eps * extent(area)
    graph = scipy.sparse.csr_array((lengths, (first, second)), shape=(len(points), len(points)))
    order = _longest_path(graph, start=int(first[radii[first].argmax()]))
    along = arc_lengths(points[order])
    if not along[-1] > _TOLERANCE * extent(area):
        return None
    rows = interpolate(_ALONG * along[-1], along, np.column_stack([points, radii])[order])
    steady = np.flatnonzero(np.abs(np.gradient(rows[:, 2], along[-1] / _SAMPLES)) < _INTO_CORNER)
    if len(steady) < _SAMPLES // 4:
        return None
    rows = rows[steady[0] + 1 : steady[-1]]
    return np.vstack([_on_border(area, rows[::-1]), rows, _on_border(area, rows)])


def _longest_path(tree: "scipy.sparse.csr_array[np.float64]", start: int) -> list[int]:
    """Return the nodes along the longest path of the tree that one node belongs to."""
    end = start
    for _ in range(2):  # the node furthest from any other is an end of the longest path
        (distances,), (previous,) = scipy.sparse.csgraph.dijkstra(tree, False, [end], return_predecessors=True)
        end = int(np.where(np.isfinite(distances), distances, -1.0).argmax())
    path = [end]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return path


def _on_border(area: shapely.Polygon, rows: FloatArray) -> FloatArray:
    """Return the row at which a path of rows (x, y, radius) leaves a region, if it goes straight on from its end."""
    end = rows[-1, :2]
    direction = unit(end - rows[-1 - len(rows) // 30, :2])
    ray = shapely.LineString([end, end + extent(area) * direction])
    crossings = shapely.get_coordinates(ray.intersection(area.exterior))
    return np.append(crossings[norms(crossings - end).argmin()], rows[-1, 2])
