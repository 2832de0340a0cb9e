"""A part's outline as a polygon, and polylines as chains of lines, arcs and smooth curves."""

from itertools import pairwise
from typing import Literal

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, cross, geometry, norms, resample, unit
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Arc, Circle, Segment
from recon3d.solids import space
from recon3d.solids.booleans import to_manifold
from recon3d.solids.part import Form

# These are shares of an outline's size.
_NOISE = 2e-4  # by which a mesh's outline may zigzag along a straight side
_TOLERANCE = 1.5e-3  # by which a chain may stray from it
_SPECK = 0.02  # the side of a hole that is only a gap between facets
_LONG_SIDE = 0.12  # a straight piece this long is a side of its own, if the facets next to it are far shorter
_FAR_SHORTER = 4.0  # times
_CORNER = np.radians(24)  # twice what the facets of a mesh turn by
_SAMPLES, _MOST_JOINTS = 240, 40
_ALONG = np.linspace(0.0, 1.0, _SAMPLES)


def silhouette(form: Form, frame: FloatArray) -> shapely.Polygon:
    """Return what a form covers when it is seen along a frame's x, in that frame's y and z."""
    to_picture = space.inverse(frame)[[1, 2, 0]]
    section = to_manifold(form.mesh).transform(to_picture).project()
    rings = sorted((shapely.Polygon(ring) for ring in section.to_polygons()), key=lambda ring: -ring.area)
    outer = shapely.Polygon(rings[0].exterior)
    holes = [ring.exterior for ring in rings[1:] if ring.area > (_SPECK * form.size) ** 2 and outer.contains(ring)]
    whole = shapely.Polygon(outer.exterior, holes).simplify(_NOISE * form.size).buffer(0)
    return largest_piece(whole)


def largest_piece(area: shapely.Geometry) -> shapely.Polygon:
    """Return the largest polygon within the result of a boolean operation, or an empty one."""
    pieces = (each for each in shapely.get_parts(area) if isinstance(each, shapely.Polygon))
    return max(pieces, key=lambda each: each.area, default=shapely.Polygon())


def overlap(a: shapely.Geometry, b: shapely.Geometry) -> float:
    """Return the area that two regions share over the area that they cover, from 0 to 1."""
    return float(shapely.area(shapely.intersection(a, b)) / shapely.area(shapely.union(a, b)))


def extent(area: shapely.Geometry) -> float:
    """Return the longer side of the box around a region."""
    return float(np.ptp(shapely.bounds(area).reshape(2, 2), axis=0).max())


def long_axes(area: shapely.Polygon) -> list[FloatArray]:
    """Return the directions (2,) that a region may be built along: upright, level, and its own principal ones."""
    border = resample(shapely.get_coordinates(area.exterior), _SAMPLES)[:-1]
    principal = np.linalg.svd(border - border.mean(axis=0), full_matrices=False)[2]
    return [np.array([0.0, 1.0]), np.array([1.0, 0.0]), *principal]


def circle_of(ring: FloatArray, tolerance: float = _TOLERANCE) -> Circle | None:
    """Return the circle that a closed polyline is, within a share of its size, or None if it is no circle."""
    centre = shapely.get_coordinates(shapely.Polygon(ring).centroid)
    radii = norms(resample(ring, _SAMPLES) - centre)
    radius = float(radii.mean())
    return Circle(centre, radius) if np.abs(radii - radius).max() < 2 * tolerance * radius else None


def closed_chain(ring: FloatArray) -> tuple[Shape, ...]:
    """Return the shapes along a polyline (n, 2) whose last point is its first."""
    if circle := circle_of(ring):
        return (circle,)
    joints = np.flatnonzero(_is_joint(np.vstack([ring[-2], ring]), float(np.ptp(ring, axis=0).max())))
    if len(joints) < 2:
        start = int(joints[0]) if len(joints) else 0
        loop = np.vstack([ring[start:-1], ring[: start + 1]])
        curve = _smooth(loop, _TOLERANCE * float(np.ptp(ring, axis=0).max()), periodic=not len(joints))
        return _halved(curve) if len(joints) else (Curve(curve.pieces, closed=True),)
    return open_chain(np.vstack([ring[joints[0] : -1], ring[: joints[0] + 1]]))


def open_chain(path: FloatArray) -> tuple[Shape, ...]:
    """Return the shapes along a polyline (n, 2), with a joint at each corner and at the ends of each straight side."""
    size = float(np.ptp(path, axis=0).max())
    path = path[np.append(True, norms(np.diff(path, axis=0)) > 0)]
    joints = [0, *(1 + np.flatnonzero(_is_joint(path, size))).tolist(), len(path) - 1]
    return tuple(_simplest(path[start : stop + 1], _TOLERANCE * size) for start, stop in pairwise(joints))


def _is_joint(path: FloatArray, size: float) -> BoolArray:
    """Tell, for each point of a polyline but its ends, whether one shape ends there."""
    steps = np.diff(path, axis=0)
    turns = np.abs(np.arctan2(cross(steps[:-1], steps[1:]), np.vecdot(steps[:-1], steps[1:])))
    shorter, longer = np.sort([norms(steps[:-1]), norms(steps[1:])], axis=0)
    return np.asarray((turns > _CORNER) | ((longer > _LONG_SIDE * size) & (longer > _FAR_SHORTER * shorter)))


def _halved(curve: Curve) -> tuple[Shape, ...]:
    """Part a loop with one corner in two, since an open shape cannot end where it starts."""
    half = len(curve.pieces) // 2
    return Curve(curve.pieces[:half]), Curve(curve.pieces[half:])


def _simplest(path: FloatArray, tolerance: float) -> Shape:
    """Return the line, or else the arc, or else the curve that follows a polyline without corners."""
    ends, points = path[[0, -1]], resample(path, _SAMPLES)
    if shapely.hausdorff_distance(geometry(path), geometry(ends)) < tolerance:
        return Segment(ends)
    to_middle, from_middle = unit(np.diff(resample(path, 3), axis=0))
    arc = Arc(ends, 2 * float(np.arctan2(cross(to_middle, from_middle), to_middle @ from_middle)) or tolerance)
    if np.abs(norms(points - arc.oval.centre) - arc.radius).max() < tolerance:
        return arc
    return _smooth(path, tolerance, periodic=False)


def _smooth(path: FloatArray, tolerance: float, *, periodic: bool) -> Curve:
    """Return the cubic spline through as few points of a polyline as keep it within a tolerance."""
    points, along = resample(path, _SAMPLES), _ALONG * arc_lengths(path)[-1]
    points[[0, -1]] = path[[0, -1]]
    joints = [0, _SAMPLES // 3, 2 * _SAMPLES // 3, _SAMPLES - 1]
    ends: Literal["periodic", "not-a-knot"] = "periodic" if periodic else "not-a-knot"
    while True:
        spline = scipy.interpolate.CubicSpline(along[joints], points[joints], bc_type=ends)
        gaps = norms(np.asarray(spline(along)) - points)
        if gaps.max() < tolerance or len(joints) == _MOST_JOINTS:
            break
        joints = sorted([*joints, int(gaps.argmax())])
    through, slopes, thirds = points[joints], spline(along[joints], 1), np.diff(along[joints])[:, None] / 3
    controls = [through[:-1], through[:-1] + thirds * slopes[:-1], through[1:] - thirds * slopes[1:], through[1:]]
    return Curve.of(np.stack(controls, axis=1))
