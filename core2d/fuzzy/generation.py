"""From a stroke to its fuzzy spline: the quicker the pen, the fuzzier the curve (Ito 2022, 3.2.1)."""

from functools import cache
from math import ceil

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.spline import MAX_SPANS, SAMPLES_PER_SPAN, FuzzySpline, uniform_basis
from core2d.fuzzy.stroke_clock import recorded_times, synthetic_timing
from core2d.polyline import arc_lengths, interpolate, norms
from core2d.settings import Settings
from core2d.strokes.stroke import Stroke

_ROUGHNESS_RADIUS = 3.0  # times the ink's scatter about the curve


def generate(stroke: Stroke, settings: Settings) -> FuzzySpline:
    """The fuzzy spline of a stroke that has some length."""
    recorded = recorded_times(stroke)
    if recorded is None:
        points, times = synthetic_timing(stroke.points, settings.size)
    else:
        points, times = stroke.points, recorded
    duration, length = float(times[-1]), float(arc_lengths(points)[-1])
    spans = span_count(duration, length, settings)
    span = duration / spans
    # Short knot spans need only a short extension: it is there to tame the first and the last of them.
    extra = max(1, round(settings.extension / settings.knot_span))
    basis = uniform_basis(spans + 2 * extra)
    grid = (basis.times - extra) * span
    samples = _extended(interpolate(grid, times, points), extra * SAMPLES_PER_SPAN)
    centres = basis.solver @ samples
    crisp = basis.design @ centres

    if recorded is None:
        roughness = np.sqrt(((crisp - samples) ** 2).sum(axis=1).mean())
        radii = np.full(len(grid), settings.untimed_radius * length + _ROUGHNESS_RADIUS * roughness)
    else:
        velocity = _derivative(crisp, span / SAMPLES_PER_SPAN)
        acceleration = _derivative(velocity, span / SAMPLES_PER_SPAN)
        radii = settings.velocity_fuzziness * norms(velocity) + settings.acceleration_fuzziness * norms(acceleration)
    low, high = (bound * settings.size for bound in settings.radius_range)
    high = min(
        high, settings.radius_per_length * length, settings.radius_per_extent * float(norms(np.ptp(points, axis=0)))
    )
    low = max(low, settings.radius_per_median * float(np.median(radii))) if settings.radius_per_median else low
    radii = np.clip(basis.solver @ np.minimum(radii, high), min(low, high), high)
    return basis.spline(np.column_stack([centres, radii]), grid[0], grid[-1]).between(0.0, duration)


def span_count(duration: float, length: float, settings: Settings) -> int:
    """How many knot spans a curve gets."""
    wanted = max(duration / settings.knot_span, length / (settings.knot_spacing * settings.size))
    return min(max(ceil(wanted - 1e-9), 2), MAX_SPANS)


def _extended(samples: FloatArray, margin: int) -> FloatArray:
    """Fill the first and last `margin` rows along a quadratic fitted to as many rows of the stroke."""
    count = min(margin + 1, len(samples) - 2 * margin)
    extended = samples.copy()
    for rows in (extended, extended[::-1]):
        rows[:margin] = _continuation(margin, count) @ rows[margin : margin + count]
    return extended


@cache
def _continuation(margin: int, count: int) -> FloatArray:
    return np.asarray(np.vander(np.arange(-margin, 0.0), 3) @ np.linalg.pinv(np.vander(np.arange(count), 3)))


def _derivative(rows: FloatArray, step: float) -> FloatArray:
    """Central differences. The first and last rows, which lie in the extension, repeat their neighbours."""
    inner = (rows[2:] - rows[:-2]) / (2 * step)
    return np.concatenate([inner[:1], inner, inner[-1:]])
