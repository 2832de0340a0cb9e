"""The soft shadow that a model casts on the floor."""

import numpy as np
import shapely
from scipy.ndimage import gaussian_filter

from core2d.arrays import FloatArray
from recon3d.solids.model import Model

PIXELS = 160
_SLANT = 0.32  # of the lamp's true slant: a designer's shadow is short, to ground the product and no more


def floor_shadow(model: Model, light: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The shadow's darkness (PIXELS, PIXELS), rows along y, and the floor's corners (2, 2) that it spans."""
    size, slant = model.size.max(), -_SLANT * light[:2] / light[2]
    reach = 0.22 * size + np.hypot(*slant) * model.size[2]
    corners = model.bounds[:, :2] + [[-reach], [reach]]
    x, y = np.meshgrid(*(low + (high - low) * (np.arange(PIXELS) + 0.5) / PIXELS for low, high in corners.T))
    pixel = (np.ptp(corners, axis=0) / PIXELS)[::-1]
    darkness = np.zeros((PIXELS, PIXELS))
    # The shadow of the lowest slice is sharp and dark; that of the whole is wide and faint.
    for height, blur, weight in ((0.02, 0.012, 0.45), (0.45, 0.025, 0.3), (1.0, 0.04, 0.35)):
        covered = np.zeros((PIXELS, PIXELS), dtype=bool)
        for part in model.parts:
            points = part.mesh.vertices
            low = points[:, 2] <= height * model.size[2] + 1e-9 * size
            outline = shapely.convex_hull(
                shapely.linestrings(np.repeat(points[low, :2] + points[low, 2:] * slant, 2, 0))
            )
            shapely.prepare(outline)
            covered |= shapely.contains_xy(outline, x, y)
        darkness += weight * gaussian_filter(covered.astype(float), blur * size / pixel, mode="constant")
    return darkness, corners
