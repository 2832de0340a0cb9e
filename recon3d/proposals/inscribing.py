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

_CELL = 0.014  # the step of the grid; like the other lengths, on the unit sheet
_LEAST_CELLS, _MOST_CELLS = 4, 44
_STRAIGHTNESS = 0.8  # in cells: how far the outline may stray from the traced path
_MARGIN = 0.03  # how far the profile may stand out of the block
_HEADROOM = 0.2  # and by what share of its height it may rise above it
_SMALLEST = 0.15  # a block with no longer side than this has no profile worth tracing
_WAYS = ((0, 1, 2), (1, 0, 2), (1, 2, 0), (2, 1, 0))
"""The axis of the prism, that of the base line, and that of the height. A height along x is a half-width."""
_STEPS = np.array([(0, 1), *((1, rise) for rise in (4, 3, 2, 1, 0, -1, -2, -3, -4)), (0, -1)])
"""The (run, rise) of each step that a profile can take, in cells, from straight up round to straight down."""
_UP, _DOWN, _NO_STEP = 0, len(_STEPS) - 1, -1
_STEP_ORDER = np.array([*range(_UP + 1, _DOWN), _UP, _DOWN])
"""The two upright steps are worked out last, since they go on from the others within the same column."""
_LEAST_NODES = 4
_BEND, _CORNER = 0.012, 0.04  # the charge for a turn: for each radian squared, and at most
_AREA = 0.3  # what the profile gains by each unit of its area
_MOST_BARE = 0.3  # the far rim may be hidden by the prism itself, so it loses at most this for each length


def inscribed_prisms(clues: Clues, bounds: FloatArray) -> Iterator[Extruded]:
    """Trace the best profile on each face of a block (2, 3) that stands on the mirror plane."""
    sides = np.ptp(bounds, axis=0)
    if not sides.max() > _SMALLEST:
        return
    eye = clues.view.eye
    highest = bounds[1] + _MARGIN + np.array([0.0, 0.0, _HEADROOM]) * sides
    for axis, along, up in _WAYS:
        near, far = bounds[::-1, axis] if eye[axis] > bounds[:, axis].mean() else bounds[:, axis]
        places = _cells(bounds[0, along] - _MARGIN, highest[along])
        heights = _cells(0.0 if up == 0 else bounds[0, up], highest[up])
        grid = np.empty((2, len(places), len(heights), 3))  # the nodes on the near face and on the far one
        grid[..., along], grid[..., up] = places[:, None], heights
        grid[0, ..., axis], grid[1, ..., axis] = near, far
        cell = np.array([places[1] - places[0], heights[1] - heights[0]])
        path = _traced_path(clues, grid, cell, along, up)
        if len(path) < _LEAST_NODES:
            continue
        nodes = grid[0, path[:, 0], path[:, 1]]
        line = shapely.LineString(nodes[:, PLANES[axis]]).simplify(_STRAIGHTNESS * cell.max())
        outline = np.insert(shapely.get_coordinates(line), axis, near, axis=1)
        if up == 0:  # only one half was traced
            outline = np.concatenate([outline, outline[-2:0:-1] * [-1.0, 1.0, 1.0]])
        if len(outline) > 2:
            yield from (prism.slid(eye, 0.0) for prism in prisms_from(outline, axis, far - near, 1.0))


def _cells(low: float, high: float) -> FloatArray:
    return np.linspace(low, high, int(np.clip((high - low) / _CELL, _LEAST_CELLS, _MOST_CELLS)))


def _traced_path(clues: Clues, grid: FloatArray, cell: FloatArray, along: int, up: int) -> IntArray:
    """Find the (column, row) of each node of the best profile through a grid (2, columns, rows, 3).

    `cell` is the width and the height of a cell. A profile whose height is along x also gains by its mirror image.
    """
    eye = clues.view.eye
    places, heights = grid[0, :, 0, along], grid[0, 0, :, up]
    runs, rises = _STEPS.T
    mirrorings = (1.0, -1.0) if up == 0 else (1.0,)
    gains = np.zeros((len(places), len(heights), len(_STEPS)))
    for sign in mirrorings:
        image = np.ascontiguousarray(clues.view.project(grid * [sign, 1.0, 1.0])[..., :2])
        to_eye = np.stack(np.broadcast_arrays(eye[along] - places[:, None], sign * eye[up] - heights), -1)
        # Scaling each coordinate by the other side of a cell gives the same direction as counting in cells would.
        gains += _step_gains(clues.gain, image, to_eye * cell[::-1], up != 0)
    area_gains = _AREA * len(mirrorings) * cell[0] * (heights - heights[0])
    gains += area_gains[:, None] * runs
    angles = np.arctan2(rises * cell[1], runs * cell[0])
    turn_charges = np.minimum(_BEND * (angles[:, None] - angles) ** 2, _CORNER)
    return _best_path(gains, len(mirrorings) * turn_charges)


@compiled
def _step_gains(gain: Gain, image: FloatArray, to_eye: FloatArray, has_base: bool) -> FloatArray:
    """Work out the gain (columns, rows, steps) of each step that arrives at each node. It is -inf if there is none.

    A step gains by the ink under it on the near face, by that of the base line below it if the profile `has_base`,
    and by that of its copy on the far face if the strip between the two faces the eye. `image` (2, columns, rows, 2)
    holds the nodes of both faces on the sheet, and `to_eye` (columns, rows, 2) the way to the eye within the grid.
    """
    near, far = image[0], image[1]
    columns, rows, _ = near.shape
    gains = np.full((columns, rows, len(_STEPS)), -np.inf)
    for column in range(columns):
        base_gain = 0.0
        if has_base:
            start, end = near[max(column - 1, 0), 0], near[column, 0]
            base_gain = gain_along(gain, start[0], start[1], end[0], end[1])
        for row in range(rows):
            for step in range(len(_STEPS)):
                run, rise = _STEPS[step]
                along_the_base = row == 0 and rise == 0
                if column < run or not 0 <= row - rise < rows or along_the_base:
                    continue
                start, end = near[column - run, row - rise], near[column, row]
                total = gain_along(gain, start[0], start[1], end[0], end[1]) + base_gain * run
                faces_the_eye = run * to_eye[column, row, 1] > rise * to_eye[column, row, 0]
                if faces_the_eye:
                    start, end = far[column - run, row - rise], far[column, row]
                    length = np.hypot(end[0] - start[0], end[1] - start[1])
                    total += max(gain_along(gain, start[0], start[1], end[0], end[1]), -_MOST_BARE * length)
                gains[column, row, step] = total
    return gains


@compiled
def _best_path(gains: FloatArray, turn_charges: FloatArray) -> IntArray:
    """Find the nodes (n, 2) of the best path from the base line back to it, last first.

    A state is a node and the step that arrives there. Its total is the most that any path gains up to it, less the
    `turn_charges` (steps, steps) between one step and the next.
    """
    columns, rows, steps = gains.shape
    totals = np.full(gains.shape, -np.inf)
    steps_before = np.full(gains.shape, _NO_STEP)
    best_total = 0.0
    best_column, best_step = 0, _NO_STEP
    for column in range(columns):
        for step in _STEP_ORDER:
            run, rise = _STEPS[step]
            for count in range(rows):
                row = count if rise >= 0 else rows - 1 - count  # the row that a step comes from is done first
                if gains[column, row, step] == -np.inf:
                    continue
                step_before = _NO_STEP
                if row - rise == 0:  # the path begins with this step
                    total = 0.0
                else:
                    total = -np.inf
                    for earlier in range(steps):
                        continued = totals[column - run, row - rise, earlier] - turn_charges[earlier, step]
                        turns_back = abs(earlier - step) == _DOWN - _UP
                        if continued > total and not turns_back:
                            total, step_before = continued, earlier
                totals[column, row, step] = total + gains[column, row, step]
                steps_before[column, row, step] = step_before
                if row == 0 and totals[column, row, step] > best_total:
                    best_total = totals[column, row, step]
                    best_column, best_step = column, step
    return _path_back(steps_before, best_column, best_step)


@compiled
def _path_back(steps_before: IntArray, column: int, step: int) -> IntArray:
    """List the nodes (n, 2) of the path that ends on the base line with a step, from there back to its beginning."""
    columns, rows, _ = steps_before.shape
    path = np.empty((columns * rows, 2), np.intp)
    row = 0
    path[0, 0], path[0, 1] = column, row
    count = 1
    while step != _NO_STEP:
        run, rise = _STEPS[step]
        step = steps_before[column, row, step]
        column, row = column - run, row - rise
        path[count, 0], path[count, 1] = column, row
        count += 1
    return path[:count]
