"""The soft shadow that a model casts on the floor."""

from dataclasses import dataclass

import numpy as np
import shapely
from PIL import Image, ImageDraw

from core2d.arrays import FloatArray
from recon3d.solids.model import Model

PIXELS = 96
_FINER = 3  # outlines are drawn this much finer, or they would crawl as the lamp goes round
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more
# The shadow of the lowest slice is sharp and dark; that of the whole is wide and faint.
_SLICES = ((0.02, 0.012, 0.45), (0.45, 0.025, 0.3), (1.0, 0.04, 0.35))  # height, blur, darkness
_MARGIN = 0.11
_THROUGH_GLASS = 0.45
_TURNS, _RISES = np.meshgrid(np.linspace(0, 2 * np.pi, 48, endpoint=False), np.linspace(-0.5, 0.5, 7))
_OUTWARDS = np.array([np.cos(_TURNS), np.sin(_TURNS), _RISES]).reshape(3, -1).T.astype(np.float32)


@dataclass(frozen=True, eq=False)
class Shadow:
    """For each slice of the model, the outermost points of each part."""

    slices: tuple[list[FloatArray], ...]
    size: float
    density: float = 1.0
    """Less than 1 if the main part lets light through."""

    @classmethod
    def of(cls, model: Model) -> "Shadow":
        """Keeps the few points that can be on a shadow's outline."""
        size, slices = float(model.size.max()), []
        mesh = model.mesh
        owners = np.zeros(len(mesh.vertices), dtype=np.intp)
        owners[mesh.triangles] = (
            np.isin(mesh.parts, [part.key for part in model.parts if part.operation == "add"])[:, None]
            * mesh.parts[:, None]
        )
        parts = [mesh.vertices[owners == key].astype(np.float32) for key in np.unique(owners)]
        for height, _, _ in _SLICES:
            level = model.bounds[0, 2] + height * model.size[2] + 1e-6 * size
            below = [points[points[:, 2] <= level] for points in parts]
            slices.append([points[np.unique((_OUTWARDS @ points.T).argmax(axis=1))] for points in below if len(points)])
        return cls(tuple(slices), size, _THROUGH_GLASS if model.parts[0].material == "glass" else 1.0)

    def cast(self, light: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans."""
        slant = -_SLANT * light[:2] / light[2]
        on_floor = [[points[:, :2] + points[:, 2:] * slant for points in parts] for parts in self.slices]
        whole = np.concatenate(on_floor[-1])
        corners = np.array([whole.min(axis=0), whole.max(axis=0)]) + _MARGIN * self.size * np.array([[-1], [1]])
        pixel = np.ptp(corners, axis=0) / PIXELS
        apart = np.arange(PIXELS)[:, None] - np.arange(PIXELS)
        darkness = np.zeros((PIXELS, PIXELS))
        for parts, (_, blur, weight) in zip(on_floor, _SLICES, strict=True):
            image = Image.new("L", (_FINER * PIXELS,) * 2)
            for points in parts:
                outline = shapely.convex_hull(
                    shapely.LineString(np.repeat((points - corners[0]) / pixel * _FINER, 2, 0))
                )
                ImageDraw.Draw(image).polygon(np.repeat(shapely.get_coordinates(outline), 2, 0).ravel().tolist(), 255)
            # Far out, the bell is cut off: numbers near the smallest that there are are very slow to multiply.
            spreads = (np.minimum(np.arange(PIXELS) * step / (blur * self.size), 8.0) for step in pixel)
            across, down = (np.exp(-0.5 * spread**2) for spread in spreads)
            across, down = (bell[np.abs(apart)] / (2 * bell.sum() - 1) for bell in (across, down))
            darkness += weight / 255 * down @ np.asarray(image.reduce(_FINER)) @ across
        return darkness, corners
