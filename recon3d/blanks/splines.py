"""The B-spline weights and the superellipse that swept and lofted blanks share."""

from functools import cache

import numpy as np

from core2d.arrays import FloatArray
from recon3d.solids.uniform_splines import uniform_spline


@cache
def spline_weights(controls: int, samples: int, derivative: int = 0) -> FloatArray:
    """Return the weights (samples, controls) of a uniform clamped B-spline, at even steps of its parameter."""
    spline = uniform_spline(np.eye(controls))
    return np.asarray(spline(np.linspace(0.0, 1.0, samples), derivative), dtype=float)


def superellipse(angles: FloatArray, squareness: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Find the x and y of a unit superellipse in the direction of each angle. The arguments broadcast."""
    cos, sin = np.cos(angles), np.sin(angles)
    radii = (np.abs(cos) ** squareness + np.abs(sin) ** squareness) ** (-1 / squareness)
    return cos * radii, sin * radii
