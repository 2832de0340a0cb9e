"""The soft shadow that a model casts on the floor."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross
from recon3d.solids.model import Model

PIXELS = 96
_FINER = 3  # outlines are drawn this much finer, or they would crawl as the lamp goes round
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more
# The shadow of the lowest slice is sharp and dark; that of the whole is wide and faint.
_SLICES = ((0.02, 0.012, 0.45), (0.45, 0.025, 0.3), (1.0, 0.04, 0.35))  # height, blur, darkness
_MARGIN = 0.11
_THROUGH_GLASS = 0.45
_ROUGHNESS = 0.002  # of the model's size, by which the solid that casts the shadow may stray


@dataclass(frozen=True, eq=False)
class Shadow:
    """For each slice of the model, the triangles (n, 3, 3) of a rough copy of it."""

    slices: tuple[FloatArray, ...]
    size: float
    density: float = 1.0
    """Less than 1 if the main part lets light through."""

    @classmethod
    def of(cls, model: Model) -> "Shadow":
        """Keeps no more triangles than a blurred outline needs."""
        import manifold3d

        size, mesh, slices = float(model.size.max()), model.mesh, []
        plain = manifold3d.Mesh64(np.array(mesh.vertices, order="C"), np.array(mesh.triangles, np.uint64, order="C"))
        rough = manifold3d.Manifold(plain).simplify(_ROUGHNESS * size)
        for height, _, _ in _SLICES:
            level = model.bounds[0, 2] + height * model.size[2] + 1e-6 * size
            below = rough.trim_by_plane((0.0, 0.0, -1.0), -level).to_mesh64()
            slices.append(np.asarray(below.vert_properties)[np.asarray(below.tri_verts, dtype=np.intp), :3])
        return cls(tuple(slices), size, _THROUGH_GLASS if model.parts[0].material == "glass" else 1.0)

    def cast(self, light: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans."""
        slant = -_SLANT * light[:2] / light[2]
        on_floor = [triangles[..., :2] + triangles[..., 2:] * slant for triangles in self.slices]
        whole = on_floor[-1].reshape(-1, 2) if len(on_floor[-1]) else np.zeros((1, 2))
        corners = np.array([whole.min(axis=0), whole.max(axis=0)]) + _MARGIN * self.size * np.array([[-1], [1]])
        pixel = np.ptp(corners, axis=0) / PIXELS
        apart = np.arange(PIXELS)[:, None] - np.arange(PIXELS)
        darkness = np.zeros((PIXELS, PIXELS))
        for triangles, (_, blur, weight) in zip(on_floor, _SLICES, strict=True):
            # Far out, the bell is cut off: numbers near the smallest that there are are very slow to multiply.
            spreads = (np.minimum(np.arange(PIXELS) * step / (blur * self.size), 8.0) for step in pixel)
            across, down = (np.exp(-0.5 * spread**2) for spread in spreads)
            across, down = (bell[np.abs(apart)] / (2 * bell.sum() - 1) for bell in (across, down))
            darkness += weight * down @ _covered((triangles - corners[0]) / pixel) @ across
        return darkness, corners


def _covered(triangles: FloatArray) -> FloatArray:
    """Return the share of each pixel that a closed solid's triangles (n, 3, 2) cover.

    Those that face one way cover it all. Along a row of samples, each of their sides enters or leaves one of them.
    """
    side = _FINER * PIXELS
    facing = _FINER * triangles[cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) > 0] - 0.5
    starts, stops = facing.reshape(-1, 2), facing[:, [1, 2, 0]].reshape(-1, 2)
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
