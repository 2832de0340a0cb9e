"""The soft shadow that a model casts on the floor."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from recon3d.solids.model import Model

PIXELS = 96
_FINER = 3  # outlines are drawn this much finer, or they would crawl as the lamp goes round
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more
# The shadow of the lowest slice is sharp and dark; that of the whole is wide and faint.
_SLICES = ((0.02, 0.012, 0.45), (0.45, 0.025, 0.3), (1.0, 0.04, 0.35))  # height, blur, darkness
_MARGIN = 0.11
_THROUGH_GLASS = 0.45
_ROUGHNESS = 0.015  # of the model's size, or upwards of its height: the side of a cell whose vertices become one


@dataclass(frozen=True, eq=False)
class Shadow:
    """For each slice of the model, the triangles of a rough copy of it, as (3 axes, 3 corners, n)."""

    slices: tuple[FloatArray, ...]
    size: float
    density: float = 1.0
    """Less than 1 if the main part lets light through."""

    @classmethod
    def of(cls, model: Model) -> "Shadow":
        """Keeps no more triangles than a blurred outline needs."""
        size, rough = float(model.size.max()), _rough(model)
        levels = (model.bounds[0, 2] + height * model.size[2] + 1e-6 * size for height, _, _ in _SLICES)
        slices = [_below(rough, level).T.copy() for level in levels]
        return cls(tuple(slices), size, _THROUGH_GLASS if model.parts[0].material == "glass" else 1.0)

    def cast(self, light: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans."""
        slant = -_SLANT * light[:2] / light[2]
        on_floor = [triangles[:2] + triangles[2] * slant[:, None, None] for triangles in self.slices]
        whole = on_floor[-1].reshape(2, -1) if on_floor[-1].size else np.zeros((2, 1))
        corners = np.array([whole.min(axis=1), whole.max(axis=1)]) + _MARGIN * self.size * np.array([[-1], [1]])
        pixel = np.ptp(corners, axis=0) / PIXELS
        apart = np.arange(PIXELS)[:, None] - np.arange(PIXELS)
        darkness = np.zeros((PIXELS, PIXELS))
        for triangles, (_, blur, weight) in zip(on_floor, _SLICES, strict=True):
            # Far out, the bell is cut off: numbers near the smallest that there are are very slow to multiply.
            spreads = (np.minimum(np.arange(PIXELS) * step / (blur * self.size), 8.0) for step in pixel)
            across, down = (np.exp(-0.5 * spread**2) for spread in spreads)
            across, down = (bell[np.abs(apart)] / (2 * bell.sum() - 1) for bell in (across, down))
            covered = _covered((triangles - corners[0, :, None, None]) / pixel[:, None, None])
            darkness += weight * down @ covered @ across
        return darkness, corners


def _rough(model: Model) -> FloatArray:
    """Return the triangles (n, 3, 3) that are left when the vertices in each cell of a grid are merged."""
    vertices, sides = model.mesh.vertices, _ROUGHNESS * np.append(np.full(2, model.size.max()), model.size[2])
    cells = ((vertices - model.bounds[0]) / sides).astype(np.intp)
    _, owners = np.unique(np.ravel_multi_index(tuple(cells.T), tuple(cells.max(axis=0) + 1)), return_inverse=True)
    middles = np.column_stack([np.bincount(owners, column) for column in vertices.T]) / np.bincount(owners)[:, None]
    corners = owners[model.mesh.triangles]
    return np.asarray(middles[corners[(corners != np.roll(corners, 1, axis=1)).all(axis=1)]])


def _below(triangles: FloatArray, level: float) -> FloatArray:
    """Return what lies below a level of some triangles (n, 3, 3), as triangles that go round the same way."""
    under = triangles[..., 2] <= level
    counts = under.sum(axis=1)
    pieces = [triangles[counts == 3]]
    for first in range(3):
        for count in (1, 2):  # the first corner is alone on its side of the level
            rows = (counts == count) & (under[:, first] == (count == 1))
            a, b, c = np.roll(triangles[rows], -first, axis=1).swapaxes(0, 1)
            ab, ac = (a + (end - a) * (level - a[:, 2:]) / (end - a)[:, 2:] for end in (b, c))
            pieces += [np.stack(each, axis=1) for each in ([(a, ab, ac)] if count == 1 else [(ab, b, c), (ab, c, ac)])]
    return np.concatenate(pieces)


def _covered(triangles: FloatArray) -> FloatArray:
    """Return the share of each pixel that a slice's triangles (2 axes, 3 corners, n) cover.

    Those that face the floor cover it all. Along a row of samples, each of their sides enters or leaves one of them.
    """
    side = _FINER * PIXELS
    x, y = _FINER * triangles - 0.5
    facing = np.flatnonzero((x[1] - x[0]) * (y[2] - y[0]) < (y[1] - y[0]) * (x[2] - x[0]))
    x, y = x.take(facing, axis=1), y.take(facing, axis=1)
    x, next_x, y, next_y = (each.ravel() for each in (x, x[[1, 2, 0]], y, y[[1, 2, 0]]))
    first, last = np.ceil(y).astype(np.intp), np.ceil(next_y).astype(np.intp)
    counts, slopes = np.abs(last - first), (next_x - x) / np.where(first == last, 1.0, next_y - y)
    edges = np.repeat(np.arange(len(counts)), counts)
    rows = np.arange(len(edges)) + (np.minimum(first, last) - np.cumsum(counts) + counts)[edges]
    columns = np.ceil(x[edges] + (rows - y[edges]) * slopes[edges]).astype(np.intp)
    crossings = np.bincount(rows * side + columns, np.sign(last - first)[edges], side * side)
    inside = (crossings.astype(np.int32).cumsum(dtype=np.int32) > 0).astype(np.uint8).reshape(side, side)
    samples = [inside[row::_FINER, column::_FINER] for row in range(_FINER) for column in range(_FINER)]
    return np.asarray(np.sum(samples, axis=0, dtype=np.uint8) / _FINER**2)
