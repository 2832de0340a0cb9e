"""Laying a freehand stroke along a straight line, as if against a ruler."""

from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, norms, unit
from core2d.strokes.stroke import Stroke

_BOW = 0.045  # of its length: a stroke that bows more was meant as a curve
_AIM = np.sin(np.radians(7))


def ruled(stroke: Stroke, start: FloatArray, end: FloatArray) -> Stroke:
    """The same stroke, with its pace and pressure, from `start` to `end`. It remembers where it was drawn."""
    drawn = stroke.points if stroke.freehand is None else stroke.freehand
    chord = drawn[-1] - drawn[0]
    shares = np.clip((drawn - drawn[0]) @ chord / (chord @ chord), 0.0, 1.0)
    return replace(stroke, points=start + np.outer(shares, end - start), freehand=drawn)


def snapped_to_guides(stroke: Stroke, vanishing: FloatArray, junctions: FloatArray, reach: float) -> Stroke:
    """Ruled towards the vanishing point (n, 3) that it about runs to, through a junction (m, 2) near either end."""
    ends = stroke.points[[0, -1]]
    length, heading = float(norms(ends[1] - ends[0])), unit(ends[1] - ends[0])
    if (
        length < 2 * reach
        or np.abs(cross(heading, stroke.points - ends[0])).max() > _BOW * length
        or not len(vanishing)
    ):
        return stroke
    gaps = norms(junctions[:, None] - ends).min(axis=1)
    pivot = junctions[gaps.argmin()] if len(gaps) and gaps.min() < reach else ends.mean(axis=0)
    ways = unit(vanishing[:, :2] - vanishing[:, 2:] * pivot)
    misses = np.where(norms(ways) > 0.5, np.abs(cross(ways, heading)), np.inf)
    if misses.min() > _AIM:
        return stroke
    way = ways[misses.argmin()]
    start, end = pivot + np.outer((ends - pivot) @ way, way)
    return ruled(stroke, start, end)
