"""How a pen lays ink: the points at which a stroke is drawn, and its width and darkness there.

All of this is the same on the sheet and on the solid.
"""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, interpolate, norms
from core2d.strokes.stroke import Colour, Pen, Stroke
from render.smooth_curves import smoothstep

NO_COLOUR = (-1.0, -1.0, -1.0)
"""Stands in tables of numbers for "whichever colour the style has". Shaders know it by its negative red."""

_USUAL_WIDTH = 0.0048  # of the drawing's size
_USUAL_SIZE = 1000.0  # paper units, for a drawing that has no size yet
_USUAL_PRESSURE = 0.62  # of a stroke for which none was recorded
_LANDING_PRESSURE = 0.6  # the share of that with which such a stroke begins and ends
_MOST_PULL = 0.6  # of the way to the middle of its neighbours, by which smoothing moves a point
_MAX_SAMPLES = 20_000  # of one stroke
_HALVINGS = 4  # how often every other point of a stroke may be left out
# Lengths are in widths of the pen.
SPACING = 0.625
"""Between the points at which a stroke is sampled."""
_LANDING = 8.3  # over which a stroke without recorded pressure swells and fades
_SMOOTHING = 0.12  # the furthest that smoothing moves a point
_TOLERANCE = 0.05  # a point that is nearer to the line between its neighbours can be left out
_PRESSURE_WEIGHT = 2.0  # the distance that the whole range of pressure counts as, in that test


def usual_pen(size: float) -> Pen:
    """Return the pen for strokes that name none, in a drawing of some size in paper units."""
    return Pen(_USUAL_WIDTH * (size or _USUAL_SIZE))


def tint(pen: Pen) -> tuple[float, ...]:
    """Return a pen's red, green, blue and opacity as the shaders take them."""
    return (*(pen.colour or NO_COLOUR), pen.opacity)


def colour_and_opacity(tinted: Sequence[float], ink: Colour) -> tuple[Colour, float]:
    """Take a `tint` apart again. A pen without a colour gets that of the `ink`."""
    red, green, blue, opacity = tinted
    return ink if red < 0 else (red, green, blue), opacity


def sampled(stroke: Stroke, width: float, step: float) -> FloatArray:
    """Return rows (x, y, pressure) along a stroke, at most about `step` apart, for a pen of some width."""
    along = arc_lengths(stroke.points)
    gaps = min(int(np.ceil(along[-1] / step)), _MAX_SAMPLES)
    at = np.linspace(0.0, along[-1], gaps + 1)
    points = interpolate(at, along, stroke.points)

    # Limited smoothing takes out the steps of a mouse's whole pixels, and leaves corners sharp.
    to_middle = (points[:-2] + points[2:]) / 2 - points[1:-1]
    pulls = np.minimum(_MOST_PULL, _SMOOTHING * width / np.maximum(norms(to_middle), 1e-9 * width))
    points[1:-1] += to_middle * pulls[:, None]

    if stroke.pressures is not None:
        return np.column_stack([points, np.interp(at, along, stroke.pressures)])
    # A pen lands and lifts, whether that was recorded or not.
    from_nearer_end = np.minimum(at, at[::-1])
    landed = np.sqrt(np.minimum(from_nearer_end / (_LANDING * width), 1.0))
    return np.column_stack([points, _USUAL_PRESSURE * (_LANDING_PRESSURE + (1 - _LANDING_PRESSURE) * landed)])


def essential(rows: FloatArray, width: float, fixed: BoolArray | None = None) -> BoolArray:
    """Flag the `sampled` rows that a ribbon cannot do without, because their neighbours do not predict them.

    The first and the last row are always among them. If the rows are of several strokes, flag their ends as `fixed`.
    """
    values = rows * [1.0, 1.0, _PRESSURE_WEIGHT * width]
    kept = np.arange(len(rows))
    for _ in range(_HALVINGS):
        before, middle, after = kept[:-2:2], kept[1:-1:2], kept[2::2]
        share = ((middle - before) / (after - before))[:, None]
        error = norms(values[before] + share * (values[after] - values[before]) - values[middle])
        spare = (error < _TOLERANCE * width) & (after - before <= 2**_HALVINGS)
        if fixed is not None:
            spare &= ~fixed[middle]
        kept = np.delete(kept, 1 + 2 * np.flatnonzero(spare))  # the middles are at the odd places
    needed = np.zeros(len(rows), dtype=bool)
    needed[kept] = True
    return needed


def thickness(pressures: FloatArray) -> FloatArray:
    """Return the share of the pen's full width that it draws at each pressure. ribbon.glsl has the same curve."""
    return 0.3 + 0.7 * pressures


def darkness(pressures: FloatArray) -> FloatArray:
    """Return the share of the pen's full opacity that it lays at each pressure. ribbon.glsl has the same curve."""
    return 0.2 + 0.8 * smoothstep(np.clip(pressures / 0.85, 0.0, 1.0))
