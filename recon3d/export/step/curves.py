"""Flat shapes, placed in space, as OpenCASCADE's exact edges."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeWire
from OCP.collections import Array1_double, Array1_gp_Pnt, Array1_int
from OCP.Geom import Geom_BSplineCurve, Geom_Circle, Geom_Ellipse
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

from core2d.arrays import FloatArray
from core2d.export.svg import is_flat
from core2d.polyline import norms
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Round, Segment

Placing = Callable[[FloatArray], FloatArray]
"""An affine map from points (n, 2) to points (n, 3)."""
_SPLINE_TOLERANCE = 1e-5  # millimetres


def point(xyz: FloatArray) -> Any:
    """Return a point (3,) as OpenCASCADE's."""
    return gp_Pnt(*xyz.tolist())


def filled(kind: Any, values: Sequence[Any]) -> Any:
    """Return one of OpenCASCADE's arrays, which count from 1, filled with some values."""
    array = kind(1, len(values))
    for index, value in enumerate(values, start=1):
        array.SetValue(index, value)
    return array


def knot_arrays(knots: FloatArray) -> tuple[Any, Any]:
    """The distinct knots, and how often each comes."""
    values, counts = np.unique(knots, return_counts=True)
    return filled(Array1_double, values.tolist()), filled(Array1_int, counts.tolist())


def spline_edge(control: FloatArray, knots: FloatArray) -> Any:
    """Return the edge along a cubic B-spline with control points (n, 3)."""
    curve = Geom_BSplineCurve(filled(Array1_gp_Pnt, [point(row) for row in control]), *knot_arrays(knots), 3)
    return BRepBuilderAPI_MakeEdge(curve).Edge()


def line_edge(ends: FloatArray) -> Any:
    """Return the straight edge between two points (2, 3)."""
    return BRepBuilderAPI_MakeEdge(*map(point, ends)).Edge()


def wire(edges: Sequence[Any]) -> Any:
    """Return the wire of edges that follow one another."""
    maker = BRepBuilderAPI_MakeWire()
    for edge in edges:
        maker.Add(edge)
    return maker.Wire()


def shape_edge(shape: Shape, place: Placing) -> Any:
    """Return a flat shape, placed in space, as a line, a circle, an ellipse or a spline."""
    if isinstance(shape, Segment):
        return line_edge(place(shape.ends))
    if isinstance(shape, Round) and not is_flat(shape):
        return _conic_edge(shape, place)
    cubics = shape.cubics(_SPLINE_TOLERANCE)
    # A chain of Bézier pieces is the B-spline whose inner knots each come three times.
    knots = np.concatenate([[0.0], np.repeat(np.arange(len(cubics) + 1.0), 3), [len(cubics)]])
    return spline_edge(place(np.vstack([cubics[0, :1], *cubics[:, 1:]])), knots)


def _conic_edge(shape: Round, place: Placing) -> Any:
    """Return the edge along a circle or an ellipse, or along an arc of one."""
    oval = shape.oval
    centre, *tips = place(oval.centre + np.vstack([np.zeros(2), oval.axes]))
    sign = float(np.sign(oval.sweep))
    u, v = tips[0] - centre, sign * (tips[1] - centre)
    # In space, u and v are conjugate half-diameters. OpenCASCADE wants the principal ones, which lie a `turn` on.
    circular = abs(u @ v) + abs(u @ u - v @ v) < 1e-9 * (u @ u)
    turn = 0.0 if circular else float(np.arctan2(2 * u @ v, u @ u - v @ v) / 2)
    major, minor = u * np.cos(turn) + v * np.sin(turn), v * np.cos(turn) - u * np.sin(turn)
    axes = gp_Ax2(point(centre), gp_Dir(*np.cross(u, v).tolist()), gp_Dir(*major.tolist()))
    radii = float(norms(major)), float(norms(minor))
    curve = Geom_Circle(axes, radii[0]) if circular else Geom_Ellipse(axes, *radii)
    start = sign * oval.start - turn
    return BRepBuilderAPI_MakeEdge(curve, start, start + abs(oval.sweep)).Edge()
