"""The soft shadow that a model casts on the floor."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model

PIXELS = 96
_FINER = 3  # outlines are drawn this much finer, or they would crawl as the lamp goes round
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more
# The shadow of the lowest slice is sharp and dark; that of the whole is wide and faint.
_SLICES = ((0.02, 0.012, 0.45), (0.45, 0.025, 0.3), (1.0, 0.04, 0.35))  # height, blur, darkness
_MARGIN = 0.11
_THROUGH_GLASS = 0.45


class _Slice(NamedTuple):
    """What is below one level."""

    level: float
    triangles: IntArray
    """Those that pass through the level."""
    cuts: FloatArray
    """(n, 2, 3) the side that each of them gets there."""


@dataclass(frozen=True, eq=False)
class Shadow:
    """A mesh's edges, of which only those between a lit and an unlit triangle bound the shadow."""

    mesh: Mesh
    sides: IntArray
    """(2, n) for each edge, the two corners from which it starts in the triangles beside it."""
    slices: tuple[_Slice, ...]
    size: float
    density: float = 1.0
    """Less than 1 if the main part lets light through."""

    @classmethod
    def of(cls, model: Model) -> "Shadow":
        """Work out all that does not depend on the lamp."""
        size, mesh, slices = float(model.size.max()), model.mesh, []
        starts, stops = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
        sides = np.argsort(np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)).reshape(-1, 2)
        for height, _, _ in _SLICES:
            level = float(model.bounds[0, 2] + height * model.size[2] + 1e-6 * size)
            above = mesh.vertices[:, 2] > level
            rising, falling = (np.flatnonzero(above[b] & ~above[a]) for a, b in ((starts, stops), (stops, starts)))
            ends = [
                _at_level(mesh.vertices[low[own]], mesh.vertices[high[own]], level)
                for own, low, high in ((rising, starts, stops), (falling, stops, starts))
            ]
            slices.append(_Slice(level, rising // 3, np.stack(ends, axis=1)))
        return cls(
            mesh, sides.T.copy(), tuple(slices), size, _THROUGH_GLASS if model.parts[0].material == "glass" else 1.0
        )

    def cast(self, light: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans."""
        slant = -_SLANT * light[:2] / light[2]
        on_floor = [lines[..., :2] + lines[..., 2:] * slant for lines in self._outlines(np.append(-slant, 1.0))]
        whole = on_floor[-1].reshape(-1, 2) if len(on_floor[-1]) else np.zeros((1, 2))
        corners = np.array([whole.min(axis=0), whole.max(axis=0)]) + _MARGIN * self.size * np.array([[-1], [1]])
        pixel = np.ptp(corners, axis=0) / PIXELS
        apart = np.arange(PIXELS)[:, None] - np.arange(PIXELS)
        darkness = np.zeros((PIXELS, PIXELS))
        for lines, (_, blur, weight) in zip(on_floor, _SLICES, strict=True):
            # Far out, the bell is cut off: numbers near the smallest that there are are very slow to multiply.
            spreads = (np.minimum(np.arange(PIXELS) * step / (blur * self.size), 8.0) for step in pixel)
            across, down = (np.exp(-0.5 * spread**2) for spread in spreads)
            across, down = (bell[np.abs(apart)] / (2 * bell.sum() - 1) for bell in (across, down))
            darkness += weight * down @ _covered((lines - corners[0]) / pixel) @ across
        return darkness, corners

    def _outlines(self, to_lamp: FloatArray) -> Iterator[FloatArray]:
        """For each slice, yield the segments (n, 2, 3) round its unlit side, clockwise as seen from the lamp."""
        unlit, corners = self.mesh.areas @ to_lamp < 0, self.mesh.triangles.ravel()
        left, right = unlit[self.sides // 3]
        sides = np.concatenate([self.sides[:, left & ~right], self.sides[::-1, right & ~left]], axis=1)
        edges = self.mesh.vertices[corners[sides.T]]
        for level, triangles, cuts in self.slices:
            below = edges[edges[..., 2].min(axis=1) <= level]
            rows, ends = np.nonzero(below[..., 2] > level)
            below[rows, ends] = _at_level(below[rows, 1 - ends], below[rows, ends], level)
            yield np.concatenate([below, cuts[unlit[triangles]]])


def _at_level(low: FloatArray, high: FloatArray, level: float) -> FloatArray:
    """Return where segments from points (n, 3) below a level to points above it pass through it."""
    return np.asarray(low + (level - low[:, 2:]) / (high - low)[:, 2:] * (high - low))


def _covered(lines: FloatArray) -> FloatArray:
    """Return the share of each pixel that lies within clockwise loops of segments (n, 2, 2).

    Along a row of samples, each segment enters or leaves one of the loops.
    """
    side = _FINER * PIXELS
    stops, starts = _FINER * lines.swapaxes(0, 1) - 0.5
    first, last = (np.ceil(each[:, 1]).astype(np.intp) for each in (starts, stops))
    counts = np.abs(last - first)
    edges = np.repeat(np.arange(len(counts)), counts)
    rows = np.arange(len(edges)) + (np.minimum(first, last) - np.cumsum(counts) + counts)[edges]
    (x, y), (run, rise) = starts[edges].T, (stops - starts)[edges].T
    columns = np.ceil(x + (rows - y) * run / rise).astype(np.intp)
    crossings = np.bincount(rows * side + columns, -np.sign(rise), side * side).reshape(side, side)
    inside = (crossings.cumsum(axis=1) > 0).astype(np.uint8)
    by_rows = sum(inside[offset::_FINER] for offset in range(_FINER))
    return np.asarray(np.add.reduceat(by_rows, np.arange(0, side, _FINER), axis=1) / _FINER**2)
