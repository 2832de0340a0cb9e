"""Strokes that go to and fro: hatching, which is ink to keep, and scribbles, which may be meant to erase."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, norms, perpendicular, resample, turning, unit
from core2d.strokes.stroke import Stroke

_PASSES = 5
_TURNING_BACK = np.radians(135)
_TANGLED = 25.0  # times its extent: a stroke this long is shading, however it turns
_HATCH_STEP = 0.045  # of a pass: hatching moves on by more than this with each
_HATCH_WIDTH = 0.75  # and so does a narrower step that covers this much


def is_shading(stroke: Stroke) -> bool:
    """Whether it is hatching or a scribble, and no outline of anything."""
    length, extent = float(arc_lengths(stroke.points)[-1]), float(norms(np.ptp(stroke.points, axis=0)))
    if length <= 2.5 * extent:
        return False
    return len(_reversals(stroke)) >= _PASSES - 1 or float(arc_lengths(_smooth(stroke))[-1]) > _TANGLED * extent


def is_scribble(stroke: Stroke) -> bool:
    """Whether it goes to and fro on one spot. Hatching moves steadily on."""
    turns = _reversals(stroke) if is_shading(stroke) else np.zeros((0, 2))
    if len(turns) < _PASSES:
        return False
    passes = np.diff(turns, axis=0) * (-1.0) ** np.arange(len(turns) - 1)[:, None]
    length, across = float(np.median(norms(passes))), turns @ perpendicular(unit(passes.sum(axis=0)))
    steps = (across[2:] - across[:-2]) / 2
    steady = max((steps > 0).mean(), (steps < 0).mean()) > 0.85
    return not (steady and (abs(steps.mean()) > _HATCH_STEP * length or np.ptp(across) > _HATCH_WIDTH * length))


def _smooth(stroke: Stroke) -> FloatArray:
    """Without the tremor of a pen that is held still."""
    step = float(norms(np.ptp(stroke.points, axis=0))) / 60
    kept = [stroke.points[0].tolist()]
    for x, y in stroke.points.tolist():
        if abs(x - kept[-1][0]) + abs(y - kept[-1][1]) > step:
            kept.append([x, y])
    return np.array([*kept, stroke.points[-1]])


def _reversals(stroke: Stroke) -> FloatArray:
    path = _smooth(stroke)
    count = 30 * float(arc_lengths(path)[-1] / norms(np.ptp(stroke.points, axis=0)))
    points = resample(path, int(np.clip(count, 16, 20_000)))
    bends = np.abs(turning(points, 4))
    peaks = (bends > _TURNING_BACK) & (bends > np.roll(bends, 1)) & (bends >= np.roll(bends, -1))
    found = np.flatnonzero(peaks)
    return np.asarray(points[found[np.append(True, np.diff(found) > 4)[: len(found)]]])
