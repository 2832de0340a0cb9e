"""Strokes that are moved, cut into pieces, or laid along a path. Each keeps its pace, its pressure and its pen."""

from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, geometry, interpolate, norms, runs, subdivision
from core2d.shapes import affine
from core2d.strokes.stroke import Stroke

_CUT_STEP = 0.1  # of the eraser's radius: how exactly a stroke is cut at its rim
_CRUMB = 0.4  # of that radius: a shorter piece would be left as a speck
_MAX_STEPS = 4000  # between two points of a stroke


def mapped(stroke: Stroke, matrix: FloatArray) -> Stroke:
    """Apply an affine map (2, 3). A line keeps its weight, but a marker grows with the area that it covers."""
    pen = stroke.pen
    if pen and pen.marker:
        pen = replace(pen, width=pen.width * affine.magnification(matrix))
    freehand = None if stroke.freehand is None else affine.apply(matrix, stroke.freehand)
    return replace(stroke, points=affine.apply(matrix, stroke.points), freehand=freehand, pen=pen)


def taken_at(stroke: Stroke, places: FloatArray) -> Stroke:
    """Return the stroke through some of its own places, given as point numbers with fractions."""
    numbers = np.arange(len(stroke.points), dtype=float)
    return replace(
        stroke,
        points=interpolate(places, numbers, stroke.points),
        times=None if stroke.times is None else np.interp(places, numbers, stroke.times),
        pressures=None if stroke.pressures is None else np.interp(places, numbers, stroke.pressures),
        freehand=None if stroke.freehand is None else interpolate(places, numbers, stroke.freehand),
    )


def rubbed_out(stroke: Stroke, path: FloatArray, radius: float) -> list[Stroke]:
    """Return the pieces that an eraser leaves when it is moved along a path (n, 2): the stroke itself, if it misses."""
    reach = radius + (stroke.pen.width / 2 if stroke.pen else 0.0)  # a piece's round end must not reach back in
    points, eraser = stroke.points, geometry(path)
    if len(points) == 1:
        return [] if eraser.distance(geometry(points)) <= reach else [stroke]
    steps = np.stack([points[:-1], points[1:]], axis=1)
    touched = shapely.distance(shapely.linestrings(steps), eraser) <= reach
    if not touched.any():
        return [stroke]
    counts = np.minimum(np.ceil(norms(steps[:, 1] - steps[:, 0]) / (_CUT_STEP * radius)), _MAX_STEPS)
    places = np.append(np.add(*subdivision(counts * touched)), len(steps))
    fine = interpolate(places, np.arange(len(points), dtype=float), points)
    spared = np.asarray(shapely.distance(shapely.points(fine), eraser) > reach)
    if spared.all():
        return [stroke]
    pieces = []
    for start, stop in runs(spared):
        if arc_lengths(fine[start:stop])[-1] > _CRUMB * radius:
            first, last = places[start], places[stop - 1]
            pieces.append(taken_at(stroke, np.unique([first, *np.arange(np.ceil(first), last), last])))
    return pieces


def laid_along(stroke: Stroke, path: FloatArray) -> Stroke:
    """Lay a stroke of some length evenly along a path (n, 2), through all its corners. It remembers where it was."""
    own, along = arc_lengths(stroke.points), arc_lengths(path)
    own, along = own / own[-1], along / along[-1]
    shares = np.union1d(own, along)
    dense = taken_at(stroke, np.interp(shares, own, np.arange(len(own), dtype=float)))
    drawn = dense.points if dense.freehand is None else dense.freehand
    return replace(dense, points=interpolate(shares, along, path), freehand=drawn)
