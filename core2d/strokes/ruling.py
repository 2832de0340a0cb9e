"""Laying a freehand stroke along a straight line, as if against a ruler."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Stroke


def ruled(stroke: Stroke, start: FloatArray, end: FloatArray) -> Stroke:
    """The same stroke, with its pace and pressure, from `start` to `end`. It remembers where it was drawn."""
    drawn = stroke.points if stroke.freehand is None else stroke.freehand
    chord = drawn[-1] - drawn[0]
    shares = np.clip((drawn - drawn[0]) @ chord / (chord @ chord), 0.0, 1.0)
    return replace(stroke, points=start + np.outer(shares, end - start), freehand=drawn)
