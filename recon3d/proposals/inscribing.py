"""Prisms inscribed in a block, as designers draw them: the block gives the bounds, and a profile is traced on its face.

A dynamic programme finds the profile as a height over a base line. This needs no junctions and no inked edges along
the prism, so it finds curved outlines among construction lines.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.compiled import compiled
from recon3d.proposals.clues import Clues
from recon3d.proposals.prisms import prisms_from
from recon3d.scoring.gain import Gain, gain_along

_CELL, _MOST_CELLS = 0.014, 44
_MARGIN = 0.03  # how far the profile may stand out of the block
_HEADROOM = 0.2  # and by what share of its height it may rise above it
_SMALLEST = 0.15  # a block with no longer side than this has no profile worth tracing
_WAYS = ((0, 1, 2), (1, 0, 2), (1, 2, 0), (2, 1, 0))
"""The axis of the prism, that of the base line, and that of the height. A height along x is a half-width."""
_STEPS = np.array([(0, 1), *((1, rise) for rise in (4, 3, 2, 1, 0, -1, -2, -3, -4)), (0, -1)])
_BEND, _CORNER = 0.012, 0.04  # the charge for a turn: for each radian squared, and at most
_AREA = 0.3  # what the profile gains by each unit of its area
_MOST_BARE = 0.3  # the far rim may be hidden by the prism itself, so it loses at most this for each length


def inscribed_prisms(clues: Clues, bounds: FloatArray) -> Iterator[Extruded]:
    """Trace the best profile on each face of a block (2, 3) that stands on the mirror plane."""
    view, reach = clues.view, bounds[1] + _MARGIN + np.array([0.0, 0.0, _HEADROOM]) * np.ptp(bounds, axis=0)
    for axis, along, up in _WAYS if np.ptp(bounds, axis=0).max() > _SMALLEST else ():
        near, far = bounds[::-1, axis] if view.eye[axis] > bounds[:, axis].mean() else bounds[:, axis]
        places = _cells(bounds[0, along] - _MARGIN, reach[along])
        heights = _cells(0.0 if up == 0 else bounds[0, up], reach[up])
        grid = np.empty((2, len(places), len(heights), 3))
        grid[..., along], grid[..., up] = places[:, None], heights
        grid[0, ..., axis], grid[1, ..., axis] = near, far
        sides = (1.0, -1.0) if up == 0 else (1.0,)
        gains = np.zeros((len(places), len(heights), len(_STEPS)))
        for side in sides:
            image = np.ascontiguousarray(view.project(grid * [side, 1.0, 1.0])[..., :2])
            towards = np.stack(
                np.broadcast_arrays(view.eye[along] - places[:, None], side * view.eye[up] - heights), -1
            )
            gains += _step_gains(clues.gain, image, towards * [heights[1] - heights[0], places[1] - places[0]], up != 0)
        cell = np.array([places[1] - places[0], heights[1] - heights[0]])
        gains += (_AREA * len(sides) * cell[0] * (heights - heights[0]))[:, None] * _STEPS[:, 0]
        angles = np.arctan2(_STEPS[:, 1] * cell[1], _STEPS[:, 0] * cell[0])
        path = _best_path(gains, len(sides) * np.minimum(_BEND * (angles[:, None] - angles) ** 2, _CORNER))
        if len(path) < 4:
            continue
        line = shapely.LineString(grid[0, path[:, 0], path[:, 1]][:, PLANES[axis]]).simplify(0.8 * cell.max())
        outline = np.insert(shapely.get_coordinates(line), axis, near, axis=1)
        outline = np.concatenate([outline, outline[-2:0:-1] * [-1.0, 1.0, 1.0]]) if up == 0 else outline
        if len(outline) > 2:
            yield from (prism.slid(view.eye, 0.0) for prism in prisms_from(outline, axis, far - near, 1.0))


def _cells(low: float, high: float) -> FloatArray:
    return np.linspace(low, high, int(np.clip((high - low) / _CELL, 4, _MOST_CELLS)))


@compiled
def _step_gains(gain: Gain, image: FloatArray, towards: FloatArray, based: bool) -> FloatArray:
    """(places, heights, steps) the gain of the step that arrives at each node of a grid's near and far `image`.

    `towards` is the way to the eye, by which the far rim shows or not. The base line counts if it is `based`.
    """
    near, far = image[0], image[1]
    gains = np.full((near.shape[0], near.shape[1], len(_STEPS)), -np.inf)
    for place in range(near.shape[0]):
        before = max(place - 1, 0)
        base = gain_along(gain, near[before, 0, 0], near[before, 0, 1], near[place, 0, 0], near[place, 0, 1]) * based
        for height in range(near.shape[1]):
            for step in range(len(_STEPS)):
                run, rise = _STEPS[step]
                if place < run or not 0 <= height - rise < near.shape[1] or height == rise == 0:
                    continue
                a, b = near[place - run, height - rise], near[place, height]
                total = gain_along(gain, a[0], a[1], b[0], b[1]) + base * run
                if run * towards[place, height, 1] > rise * towards[place, height, 0]:
                    a, b = far[place - run, height - rise], far[place, height]
                    length = np.hypot(b[0] - a[0], b[1] - a[1])
                    total += max(gain_along(gain, a[0], a[1], b[0], b[1]), -_MOST_BARE * length)
                gains[place, height, step] = total
    return gains


@compiled
def _best_path(gains: FloatArray, turns: FloatArray) -> IntArray:
    """Find the nodes of the best path from the base line back to it, last first. `turns` are charged between steps."""
    places, heights, steps = gains.shape
    totals, sources = np.full(gains.shape, -np.inf), np.full(gains.shape, -1)
    best, place, height, step = 0.0, 0, 0, -1
    for column in range(places):
        for turn in range(steps):
            # The two upright steps come last, since they go on from the others within the column.
            new = turn + 1 if turn < steps - 2 else 0 if turn == steps - 2 else turn
            run, rise = _STEPS[new]
            for count in range(heights):
                row = count if rise >= 0 else heights - 1 - count
                if gains[column, row, new] == -np.inf:
                    continue
                total, source = 0.0 if row == rise else -np.inf, -1
                for old in range(steps if row != rise else 0):
                    longer = totals[column - run, row - rise, old] - turns[old, new]
                    if longer > total and abs(old - new) < steps - 1:
                        total, source = longer, old
                totals[column, row, new], sources[column, row, new] = total + gains[column, row, new], source
                if row == 0 and totals[column, row, new] > best:
                    best, place, step = totals[column, row, new], column, new
    path, count = np.empty((places * heights, 2), np.intp), 1
    path[0, 0], path[0, 1] = place, height
    while step >= 0:
        place, height, step = place - _STEPS[step, 0], height - _STEPS[step, 1], sources[place, height, step]
        path[count, 0], path[count, 1] = place, height
        count += 1
    return path[:count]
