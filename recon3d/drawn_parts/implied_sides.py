"""The sides of a round part that was drawn as its ellipses alone. They run straight from each to the next."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.identification.fitting import fit_ellipse
from core2d.polyline import arc_lengths, norms, resample
from core2d.strokes.stroke import Stroke

_GAP = 0.2  # of its length: the most by which a loop's ends may miss each other
_MISFIT = 0.035  # of its size: the most by which nine tenths of an ellipse may stray
_SHORTEST = 0.15  # of an ellipse's size: a shorter side is only the gap between two passes
_AROUND = np.linspace(0.0, 1.0, 200)


def implied_sides(strokes: Sequence[Stroke]) -> Iterator[Stroke]:
    """Yield the common tangents of neighbouring ellipses, if nothing but ellipses was drawn."""
    rings = [_as_ellipse(stroke) for stroke in strokes]
    ellipses = [ring for ring in rings if ring is not None]
    if len(ellipses) < max(len(strokes), 2):
        return
    centres = np.array([ring.mean(axis=0) for ring in ellipses])
    axis = np.linalg.svd(centres - centres.mean(axis=0)).Vh[0]  # the line along which they are strung
    for first, second in pairwise(ellipses[index] for index in np.argsort(centres @ axis)):
        points = np.concatenate([first, second])
        for ends in scipy.spatial.ConvexHull(points).simplices:
            bridges = (ends < len(first)).sum() == 1  # this side of the hull has one end on each ellipse
            if bridges and norms(np.diff(points[ends], axis=0))[0] > _SHORTEST * np.ptp(first, axis=0).max():
                yield Stroke(resample(points[ends], 12))


def _as_ellipse(stroke: Stroke) -> FloatArray | None:
    """Return points round the ellipse that a stroke draws, or None if it draws none."""
    points = resample(stroke.points, 64)
    if norms(points[0] - points[-1]) >= _GAP * arc_lengths(points)[-1]:
        return None
    ring = fit_ellipse(points).at(_AROUND)
    gaps = norms(points[:, None] - ring).min(axis=1)
    return ring if np.quantile(gaps, 0.9) < _MISFIT * np.ptp(points, axis=0).max() else None
