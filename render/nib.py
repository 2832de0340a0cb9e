"""The points at which a stroke is drawn, on the sheet and on the solid alike."""

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, interpolate, norms
from core2d.strokes.stroke import Pen, Stroke

_USUAL_WIDTH = 0.0048  # of the drawing's size
_USUAL_PRESSURE = 0.62
# Lengths are in widths of the pen.
SPACING = 0.625
_LANDING = 8.3
_SMOOTHING = 0.12
_TOLERANCE = 0.05
_HALVINGS = 4
_MAX_SAMPLES = 20_000


def usual_pen(size: float) -> Pen:
    """For strokes that name no pen, in a drawing of this size."""
    return Pen(_USUAL_WIDTH * (size or 1000.0))


def sampled(stroke: Stroke, width: float, step: float) -> FloatArray:
    """Rows (x, y, pressure) at most about `step` apart."""
    along = arc_lengths(stroke.points)
    at = np.linspace(0.0, along[-1], min(int(np.ceil(along[-1] / step)), _MAX_SAMPLES) + 1)
    points = interpolate(at, along, stroke.points)
    # This takes out the steps of a mouse's whole pixels, and leaves corners sharp.
    pull = (points[:-2] + points[2:]) / 2 - points[1:-1]
    points[1:-1] += pull * np.minimum(0.6, _SMOOTHING * width / np.maximum(norms(pull), 1e-9 * width))[:, None]
    if stroke.pressures is None:  # a pen lands and lifts, recorded or not
        ease = np.minimum(np.minimum(at, at[::-1]) / (_LANDING * width), 1.0)
        return np.column_stack([points, _USUAL_PRESSURE * (0.6 + 0.4 * np.sqrt(ease))])
    return np.column_stack([points, np.interp(at, along, stroke.pressures)])


def essential(rows: FloatArray, fixed: BoolArray, width: float) -> BoolArray:
    """Which `sampled` rows a ribbon cannot do without. `fixed` ones stay; they include each stroke's ends."""
    values = rows * [1.0, 1.0, 2 * width]
    kept = np.arange(len(rows))
    for _ in range(_HALVINGS):
        before, middle, after = kept[:-2:2], kept[1:-1:2], kept[2::2]
        share = ((middle - before) / (after - before))[:, None]
        error = norms(values[before] + share * (values[after] - values[before]) - values[middle])
        spare = (error < _TOLERANCE * width) & ~fixed[middle] & (after - before <= 2**_HALVINGS)
        kept = np.delete(kept, 1 + 2 * np.flatnonzero(spare))
    needed = np.zeros(len(rows), dtype=bool)
    needed[kept] = True
    return needed


def thickness(pressures: FloatArray) -> FloatArray:
    """Of the pen's full width, as in ribbon.glsl."""
    return 0.3 + 0.7 * pressures


def darkness(pressures: FloatArray) -> FloatArray:
    """Of the pen's full opacity, likewise."""
    share = np.clip(pressures / 0.85, 0.0, 1.0)
    return np.asarray(0.2 + 0.8 * share * share * (3 - 2 * share))
