"""The B-spline weights and the superellipse that swept and lofted blanks share."""

from functools import cache

import numpy as np
import scipy

from core2d.arrays import FloatArray


@cache
def spline_weights(controls: int, samples: int, derivative: int = 0) -> FloatArray:
    """(samples, controls) of a uniform clamped B-spline, at even steps of its parameter."""
    degree = min(3, controls - 1)
    knots = np.concatenate([np.zeros(degree), np.linspace(0.0, 1.0, controls - degree + 1), np.ones(degree)])
    spline = scipy.interpolate.BSpline(knots, np.eye(controls), degree)
    return np.asarray(spline(np.linspace(0.0, 1.0, samples), derivative), dtype=float)


def superellipse(angles: FloatArray, squareness: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Find the x and y of a unit superellipse in the direction of each angle. The arguments broadcast."""
    cos, sin = np.cos(angles), np.sin(angles)
    radii = (np.abs(cos) ** squareness + np.abs(sin) ** squareness) ** (-1 / squareness)
    return cos * radii, sin * radii
