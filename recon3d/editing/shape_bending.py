"""Bending a line, an arc or a curve by moving each of its points."""

from collections.abc import Callable
from math import ceil

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.shapes.curve import Curve, Shape, bernstein

LEAST_SPANS = 5  # of the spline that bends one shape of a chain
_THIRDS = np.linspace(0.0, 1.0, 4)
_PROBES = np.linspace(0.0, 1.0, 97)


def bent_shape(shape: Shape, shift: Callable[[FloatArray], FloatArray], tolerance: float) -> Shape:
    """Move each point of a shape by the shift (n, 2) at its parameter. One that hardly bends keeps its kind."""
    shifts = shift(_PROBES)
    if not shifts.any():
        return shape
    if not shape.closed:
        plain = shape.with_ends(shape.ends + shifts[[0, -1]])
        if norms(plain.at(_PROBES) - shape.at(_PROBES) - shifts).max() < tolerance:
            return plain
    # Each span becomes the cubic through four of its moved points.
    spans = _span_count(shape)
    along = ((np.arange(spans)[:, None] + _THIRDS) / spans).ravel()
    points = (shape.at(along) + shift(along)).reshape(spans, 4, 2)
    cubics = np.asarray(np.linalg.solve(bernstein(_THIRDS), points), dtype=float)
    cubics[:, [0, -1]] = points[:, [0, -1]]
    return Curve.of(cubics, closed=shape.closed)


def _span_count(shape: Shape) -> int:
    """Return a number of equal spans whose ends include those of a curve's pieces."""
    pieces = len(shape.pieces) if isinstance(shape, Curve) else 1
    least = 2 * LEAST_SPANS if shape.closed else LEAST_SPANS
    return pieces * ceil(least / pieces)
