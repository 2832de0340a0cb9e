"""B-splines with evenly spaced knots, whose parameter runs from 0 to 1."""

import numpy as np
import scipy

from core2d.arrays import FloatArray


def clamped_knots(count: int) -> FloatArray:
    """Return the knots of the clamped spline with so many control values. It is cubic if there are enough of them."""
    degree = min(3, count - 1)
    return np.concatenate([np.zeros(degree), np.linspace(0.0, 1.0, count - degree + 1), np.ones(degree)])


def uniform_spline(control: FloatArray, *, closed: bool = False) -> "scipy.interpolate.BSpline":
    """Return the clamped or periodic spline of control values (n, k). A periodic one starts near the first."""
    count = len(control)
    if not closed:
        return scipy.interpolate.BSpline(clamped_knots(count), control, min(3, count - 1))
    wrapped = control[np.arange(-1, count + 2) % count]
    return scipy.interpolate.BSpline(np.arange(-3.0, count + 4) / count, wrapped, 3, extrapolate="periodic")


def greville(count: int, *, closed: bool = False) -> FloatArray:
    """Return the Greville abscissae: the parameter at which each control value of `uniform_spline` acts most."""
    if closed:
        return np.arange(count) / count
    degree = min(3, count - 1)
    return np.convolve(clamped_knots(count)[1:-1], np.ones(degree) / degree, mode="valid")


def control_weights(count: int, along: FloatArray, *, closed: bool = False) -> FloatArray:
    """Return the weight (..., count) that each control value of `uniform_spline` has at some parameters."""
    return np.asarray(uniform_spline(np.eye(count), closed=closed)(along))
