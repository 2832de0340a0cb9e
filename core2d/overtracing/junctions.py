"""Where feature lines meet. The thesis joins lines end to end only; a box needs three at a corner, and T and X."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.overtracing.feature_line import FeatureLine
from core2d.polyline import unit


@dataclass(frozen=True)
class Junction:
    """A connector node of the FSC graph. Lines are indices into the drawing's."""

    point: tuple[float, float]
    ending: tuple[int, ...]
    """Lines that end here, a little short or a little over."""
    passing: tuple[int, ...]
    """Lines that run on through: one makes a T with an ending line, two make an X."""


def crossings(paths: Sequence[FloatArray], reaches: FloatArray) -> tuple[FloatArray, IntArray, FloatArray]:
    """Where polylines cross, once each is continued straight on at both ends by its reach.

    Returns the points (n, 2), the two paths (n, 2), and how far along each the point lies (n, 2), which is
    negative before the path's start and more than its length past the end.
    """
    longer = np.array([shapely.LineString(_continued(*entry)) for entry in zip(paths, reaches, strict=True)])
    first, second = shapely.STRtree(longer).query(longer)
    first, second = first[first < second], second[first < second]
    points, pair = shapely.get_coordinates(shapely.intersection(longer[first], longer[second]), return_index=True)
    pairs = np.column_stack([first[pair], second[pair]])
    along = shapely.line_locate_point(longer[pairs], np.asarray(shapely.points(points))[:, None])
    return points, pairs, along - reaches[pairs]


def find_junctions(lines: Sequence[FeatureLine]) -> tuple[Junction, ...]:
    """Every place where two or more lines cross or meet within their fuzziness."""
    if len(lines) < 2:
        return ()
    beads = [line.spline.beads for line in lines]
    lengths = np.array([line.spline.length for line in lines])
    reaches = np.array([2 * rows[[0, -1], 2].max() for rows in beads])
    points, pairs, along = crossings([rows[:, :2] for rows in beads], reaches)
    ending = np.minimum(along, lengths[pairs] - along) < reaches[pairs]

    # Lines that continue one another meet without crossing.
    ends = np.concatenate([rows[[0, -1], :2] for rows in beads])
    near = scipy.spatial.KDTree(ends).query_pairs(reaches.max(), output_type="ndarray")
    gaps = np.linalg.norm(ends[near[:, 0]] - ends[near[:, 1]], axis=1)
    near = near[(gaps < reaches[near // 2].mean(axis=1)) & (near[:, 0] // 2 != near[:, 1] // 2)]
    points = np.concatenate([points, ends[near].mean(axis=1)])
    pairs, ending = np.concatenate([pairs, near // 2]), np.concatenate([ending, np.ones(near.shape, bool)])

    junctions, free, tree = [], np.ones(len(points), dtype=bool), scipy.spatial.KDTree(points)
    for seed in np.argsort(-ending.sum(axis=1), kind="stable"):
        if free[seed]:
            members = [m for m in tree.query_ball_point(points[seed], 1.5 * reaches[pairs[seed]].mean()) if free[m]]
            free[members] = False
            ends_here = np.unique(pairs[members][ending[members]])
            x, y = points[members].mean(axis=0).tolist()
            passing = np.setdiff1d(pairs[members], ends_here)
            junctions.append(Junction((x, y), tuple(ends_here.tolist()), tuple(passing.tolist())))
    return tuple(junctions)


def _continued(path: FloatArray, reach: float) -> FloatArray:
    # The direction comes from a stretch of the path, since pens hook at the very end.
    inner = max(1, len(path) // 5)
    before = path[0] + reach * unit(path[0] - path[inner])
    after = path[-1] + reach * unit(path[-1] - path[-1 - inner])
    return np.vstack([before, path, after])
