"""The crown of a prism: a spline surface of heights over its outline, by which both its ends are raised.

Lengths are in the prism's frame. `box` is always the lowest and the highest corner (2, 2) of the outline.
"""

import numpy as np

from core2d.arrays import FloatArray
from recon3d.solids.edge import CONTROL_POINTS, basis
from recon3d.solids.triangles import grid_points

_MARGIN = 0.04  # of the outline's box
_PROBES = 8  # steps across a crown, over which its curvature is measured
_MOST_STEPS = 20  # across the outline


def domain(box: FloatArray) -> FloatArray:
    """Return the corners (2, 2) of the rectangle that a crown spans: the outline's box with a margin."""
    middle = box.mean(axis=0)
    return np.asarray(middle + (1 + _MARGIN) * (box - middle))


def weights(box: FloatArray, points: FloatArray) -> FloatArray:
    """Return the weight (n, CONTROL_POINTS ** 2) that each control height has at points (n, 2)."""
    low, high = domain(box)
    u, v = ((points - low) / (high - low)).clip(0.0, 1.0).T
    products = basis(u)[:, :, None] * basis(v)[:, None]
    return np.asarray(products.reshape(len(points), CONTROL_POINTS**2))


def heights(crown: FloatArray, box: FloatArray, points: FloatArray) -> FloatArray:
    """Return a crown's heights (n, 1) at points (n, 2)."""
    return weights(box, points) @ crown.reshape(-1, 1)


def longest_step(crown: FloatArray, box: FloatArray, sag: float) -> float:
    """Return how long a side of a triangle may be, if it is to stray from the crown by no more than `sag`."""
    low, high = box
    shares = np.linspace(0.0, 1.0, _PROBES + 1)
    grid = heights(crown, box, low + grid_points(shares, shares) * (high - low)).reshape(len(shares), -1)
    spacing = (high - low) / _PROBES
    curvature = max(np.abs(np.diff(grid, 2, axis)).max() / spacing[axis] ** 2 for axis in (0, 1))
    size = float((high - low).max())
    step = np.sqrt(8 * sag / max(curvature, 1e-9 / size))  # a chord of length l sags by curvature * l ** 2 / 8
    return float(np.clip(step, size / _MOST_STEPS, size))
