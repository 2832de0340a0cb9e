"""The soft shadow that a model casts on the floor.

The model is cut off at a few heights. What lies below each is flattened onto the floor along the light, filled in and
blurred. The shadow of the lowest slice is sharp and dark, and that of the whole is wide and faint.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.ranges import ranges
from recon3d.solids.model import Model
from render.smooth_curves import bell
from render.winding import signed_areas


class _Slice(NamedTuple):
    height: float
    """As a share of the model's."""
    blur: float
    """The standard deviation, as a share of the model's size."""
    darkness: float


PIXELS = 96
"""Along each side of a shadow."""
_SLICES = (_Slice(0.02, 0.012, 0.45), _Slice(0.45, 0.025, 0.3), _Slice(1.0, 0.04, 0.35))
_FINER = 3  # outlines are drawn this much finer, or they would crawl as the lamp goes round
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more
_MARGIN = 0.11  # of the model's size: the room round the shadow for its blur
_THROUGH_GLASS = 0.45  # the density of the shadow of glass
_ROUGHNESS = 0.015  # of the model's size, or upwards of its height: the side of a cell whose vertices become one


@dataclass(frozen=True, eq=False)
class Shadow:
    """What is needed to cast a model's shadow in any light."""

    slices: tuple[FloatArray, ...]
    """For each slice, the triangles of a rough copy of it, as (3 axes, 3 corners, n)."""
    size: float
    """The model's longest side."""
    density: float = 1.0
    """Less than 1 if the main part lets light through."""

    @classmethod
    def of(cls, model: Model) -> "Shadow":
        """Slice a model, with no more triangles than a blurred outline needs."""
        size, rough = float(model.size.max()), _rough(model)
        floor, height, slack = model.bounds[0, 2], model.size[2], 1e-6 * size
        slices = [_below(rough, floor + each.height * height + slack).T.copy() for each in _SLICES]
        return cls(tuple(slices), size, _THROUGH_GLASS if model.parts[0].material == "glass" else 1.0)

    def cast(self, light: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans.

        `light` is the direction towards the lamp.
        """
        slant = -_SLANT * light[:2] / light[2]
        on_floor = [triangles[:2] + triangles[2] * slant[:, None, None] for triangles in self.slices]
        whole = on_floor[-1].reshape(2, -1) if on_floor[-1].size else np.zeros((2, 1))
        low, high = whole.min(axis=1) - _MARGIN * self.size, whole.max(axis=1) + _MARGIN * self.size
        pixel = (high - low) / PIXELS
        darkness = np.zeros((PIXELS, PIXELS))
        for triangles, each in zip(on_floor, _SLICES, strict=True):
            covered = _covered((triangles - low[:, None, None]) / pixel[:, None, None])
            along_x, along_y = (_blurring_matrix(side, each.blur * self.size) for side in pixel)
            darkness += each.darkness * along_y @ covered @ along_x
        return darkness, np.array([low, high])


def _blurring_matrix(pixel: float, blur: float) -> FloatArray:
    """Return the matrix (PIXELS, PIXELS) that blurs along one axis. Both arguments are in millimetres."""
    numbers = np.arange(PIXELS)
    weights = bell(numbers * pixel / blur)  # by the number of pixels between two places
    total = 2 * weights.sum() - 1  # over both sides, with the middle counted once
    return np.asarray(weights[np.abs(numbers[:, None] - numbers)] / total)


def _rough(model: Model) -> FloatArray:
    """Return the triangles (n, 3, 3) that are left when the vertices in each cell of a grid are merged."""
    vertices, size = model.mesh.vertices, model.size.max()
    cells = ((vertices - model.bounds[0]) / (_ROUGHNESS * np.array([size, size, model.size[2]]))).astype(np.intp)
    cell_numbers = np.ravel_multi_index(tuple(cells.T), tuple(cells.max(axis=0) + 1))
    _, merged = np.unique(cell_numbers, return_inverse=True)
    middles = np.column_stack([np.bincount(merged, column) for column in vertices.T]) / np.bincount(merged)[:, None]
    corners = merged[model.mesh.triangles]
    has_three_corners = (corners != np.roll(corners, 1, axis=1)).all(axis=1)
    return np.asarray(middles[corners[has_three_corners]])


def _below(triangles: FloatArray, level: float) -> FloatArray:
    """Return what lies below a level of some triangles (n, 3, 3), as triangles that go round the same way."""
    is_under = triangles[..., 2] <= level
    counts = is_under.sum(axis=1)

    def cut_off(rows: FloatArray, lone_corner: int) -> tuple[FloatArray, ...]:
        """Return the corners from the lone one on, and where the level crosses the two sides that leave it."""
        a, b, c = np.roll(rows, -lone_corner, axis=1).swapaxes(0, 1)
        ab, ac = (a + (end - a) * (level - a[:, 2:]) / (end - a)[:, 2:] for end in (b, c))
        return a, b, c, ab, ac

    pieces = [triangles[counts == 3]]
    for corner in range(3):
        a, _, _, ab, ac = cut_off(triangles[(counts == 1) & is_under[:, corner]], corner)
        pieces.append(np.stack([a, ab, ac], axis=1))
        _, b, c, ab, ac = cut_off(triangles[(counts == 2) & ~is_under[:, corner]], corner)
        pieces += [np.stack([ab, b, c], axis=1), np.stack([ab, c, ac], axis=1)]
    return np.concatenate(pieces)


def _covered(triangles: FloatArray) -> FloatArray:
    """Return the share of each pixel that a slice's triangles (2 axes, 3 corners, n) cover, by scan conversion.

    Those that face the floor cover it all. Along a row of samples, each of their sides enters or leaves one of them,
    so a sample is covered if the running sum of those crossings is positive there.
    """
    side = _FINER * PIXELS
    x, y = _FINER * triangles - 0.5  # the samples are now at every whole x and y
    facing_down = np.flatnonzero(signed_areas(x, y) < 0)
    x, y = x.take(facing_down, axis=1), y.take(facing_down, axis=1)
    start_x, start_y, stop_x, stop_y = x.ravel(), y.ravel(), x[[1, 2, 0]].ravel(), y[[1, 2, 0]].ravel()
    start_rows, stop_rows = np.ceil(start_y).astype(np.intp), np.ceil(stop_y).astype(np.intp)
    slopes = (stop_x - start_x) / np.where(start_rows == stop_rows, 1.0, stop_y - start_y)

    edges, rows = ranges(np.minimum(start_rows, stop_rows), np.maximum(start_rows, stop_rows))
    columns = np.ceil(start_x[edges] + (rows - start_y[edges]) * slopes[edges]).astype(np.intp)
    crossings = np.bincount(rows * side + columns, np.sign(stop_rows - start_rows)[edges], side * side)
    # Each row leaves as many triangles as it enters, so one sum can run through all the rows.
    inside = (crossings.astype(np.int32).cumsum(dtype=np.int32) > 0).astype(np.uint8).reshape(side, side)
    samples = [inside[row::_FINER, column::_FINER] for row in range(_FINER) for column in range(_FINER)]
    return np.asarray(np.sum(samples, axis=0, dtype=np.uint8) / _FINER**2)
