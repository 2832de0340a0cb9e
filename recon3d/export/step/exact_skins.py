"""Sweeps and lofts as solids with B-spline skins."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.collections import Array2_double, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TopoDS import TopoDS
from scipy.interpolate import make_interp_spline

from core2d.arrays import FloatArray
from recon3d.export.step.curves import knot_arrays, line_edge, point, wire
from recon3d.solids import space
from recon3d.solids.loft import BELT, DEPTH, HEIGHT, POSITION, WIDTH, Loft
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import clamped_knots

SAME_POINT = 1e-7
"""Millimetres. OpenCASCADE takes points that are this close as one."""
_ROUND_STEPS = 24
_EASED_STEPS = 16  # more, for a section that gives way inside a bend
_LAP = 6  # samples past each end of a loop, by which the spline through them closes smoothly
_QUARTERS = np.arange(4)[:, None] / 4
# The control points and weights of the rational cubic that is exactly the upper half of the unit circle.
_SEMICIRCLE, _SEMICIRCLE_WEIGHTS = np.array([(-1.0, 0), (-1, 2), (1, 2), (1, 0)]), np.array([1, 1 / 3, 1 / 3, 1])
_HALVES = (0.0, 0.5, 1.0)  # OpenCASCADE's booleans are surer of two open faces than of one that closes on itself


def spline_surface(net: FloatArray, u_knots: FloatArray, v_knots: FloatArray, weights: FloatArray | None = None) -> Any:
    """The B-spline surface of a net (m, n, 3), rational if its rows have weights. The knots give its degrees."""
    rows, columns, _ = net.shape
    poles, shares = Array2_gp_Pnt(1, rows, 1, columns), Array2_double(1, rows, 1, columns)
    for row, column in np.ndindex(rows, columns):
        poles.SetValue(row + 1, column + 1, point(net[row, column]))
        shares.SetValue(row + 1, column + 1, 1.0 if weights is None else float(weights[row]))
    (us, u_repeats), (vs, v_repeats) = knot_arrays(u_knots), knot_arrays(v_knots)
    degrees = len(u_knots) - rows - 1, len(v_knots) - columns - 1
    return Geom_BSplineSurface(poles, shares, us, vs, u_repeats, v_repeats, *degrees)


def is_planar(net: FloatArray) -> bool:
    """Whether points (..., 3) lie in one plane."""
    spread = net.reshape(-1, 3) - net.reshape(-1, 3).mean(axis=0)
    normal = np.linalg.svd(spread, full_matrices=False).Vh[-1]
    return bool(np.abs(spread @ normal).max() < SAME_POINT / 10)


def flat_face(edges: Sequence[Any]) -> Any:
    """The piece of a plane within edges that follow one another."""
    return BRepBuilderAPI_MakeFace(wire(edges), True).Face()


def sewn_solid(faces: Sequence[Any], size: float) -> Any:
    """The solid that some faces enclose."""
    sewing = BRepBuilderAPI_Sewing(1e-7 * size)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(sewing.SewedShape()))


def exact_sweep(sweep: Sweep) -> Any:
    """Return a sweep's solid. Its skin is a spline through its sections, in a right and a left half.

    Elliptic sections are exact. A closed sweep is cut in two along its length as well.
    """
    around, along = sweep.stations(sweep.usual_tolerance)
    # A cubic needs far fewer points than chords do.
    along = _evened(along, min(len(along) - 1, max(len(along) // 2, _ROUND_STEPS)))
    if sweep.closed:
        along = _lapped(along)
    around = _lapped(_evened(around, _steps_round(sweep.squareness) + (_EASED_STEPS if sweep.is_eased else 0)))
    elliptic = sweep.squareness == 2 and not sweep.is_eased
    grid = sweep.faces[0].at(_QUARTERS if elliptic else around[:, None] % 1, along % 1 if sweep.closed else along)
    lengthwise = make_interp_spline(along, grid.swapaxes(0, 1), min(3, len(along) - 1))
    lines = np.asarray(lengthwise.c, float).swapaxes(0, 1)  # the control points of each line along the skin

    pieces = []
    for half, v_range in product((0, 1), pairwise(_HALVES if sweep.closed else (0.0, 1.0))):
        if elliptic:
            bottom, right, top, left = lines
            net = _half_ellipses(top, left, bottom) if half else _half_ellipses(bottom, right, top)
            piece = spline_surface(net, clamped_knots(4), lengthwise.t, _SEMICIRCLE_WEIGHTS)
            piece.Segment(0.0, 1.0, *v_range)
        else:
            skin = make_interp_spline(around, lines, 3)
            piece = spline_surface(np.asarray(skin.c, float), skin.t, lengthwise.t)
            piece.Segment(_HALVES[half], _HALVES[half + 1], *v_range)
        pieces.append(piece)
    caps = [] if sweep.closed else [flat_face([_edge(piece.VIso(v)) for piece in pieces]) for v in (0.0, 1.0)]
    return sewn_solid([*map(_whole_face, pieces), *caps], sweep.size)


def _half_ellipses(start: FloatArray, side: FloatArray, end: FloatArray) -> FloatArray:
    """Return the net (4, n, 3) of the rational half ellipses from some points (n, 3), through others, to others."""
    centres = (start + end) / 2
    return np.asarray(centres + np.tensordot(_SEMICIRCLE, [(end - start) / 2, side - centres], 1))


def exact_loft(loft: Loft) -> Any:
    """Return a loft's solid. Along its length each half is exactly the spline of its stations, or else a plane."""
    nets, halves = {}, {}
    for column in (HEIGHT, DEPTH):
        section, knots, weights = _half_section(loft, column)
        x, z = section.T[..., None]
        stations = loft.control.T
        local = np.broadcast_arrays(x * stations[WIDTH], stations[POSITION], stations[BELT] + z * stations[column])
        nets[column] = space.apply(loft.frame, np.stack(local, axis=-1))
        halves[column] = spline_surface(nets[column], knots, clamped_knots(len(loft.control)), weights)

    def end_edges(column: int, end: int) -> list[Any]:
        """Return a half's edge at the start (0) or the end (1). At a pole there is none."""
        station = -1 if end else 0
        if not loft.control[station, WIDTH]:
            return []
        return [line_edge(nets[column][:, station]) if loft.is_flat(column) else _edge(halves[column].VIso(float(end)))]

    faces = [flat_face(edges) for end in (0, 1) if (edges := end_edges(HEIGHT, end) + end_edges(DEPTH, end))]
    for column, half in halves.items():
        if is_planar(nets[column]):
            left, right = _edge(half.UIso(0.0)), _edge(half.UIso(1.0))
            faces.append(flat_face([left, *end_edges(column, 1), right, *end_edges(column, 0)]))
        else:
            faces.append(_whole_face(half))
    return sewn_solid(faces, loft.size)


def _half_section(loft: Loft, column: int) -> tuple[FloatArray, FloatArray, FloatArray | None]:
    """The control points, knots and any weights of `Loft.half_section`."""
    squareness = loft.squareness[column - HEIGHT]
    if loft.is_flat(column):
        return loft.half_section(column, np.array([0.0, 1.0])), clamped_knots(2), None
    if squareness == 2:
        return _SEMICIRCLE * [1, 1 if column == HEIGHT else -1], clamped_knots(4), _SEMICIRCLE_WEIGHTS
    u, step = _evened(loft.across(column, loft.usual_tolerance), _steps_round(squareness) // 2), np.array([0.0, 1e-8])
    # With the true slopes at the belt, the two halves meet there without a crease.
    first, last = (np.diff(loft.half_section(column, each), axis=0)[0] / step[1] for each in (step, 1 - step[::-1]))
    slopes: Any = [(1, first)], [(1, last)]
    section = make_interp_spline(u, loft.half_section(column, u), 3, bc_type=slopes)
    return np.asarray(section.c, float), section.t, None


def _steps_round(squareness: float) -> int:
    """How many cubic pieces follow a whole superellipse to about 0.0001 of its size. They come in eights."""
    return _ROUND_STEPS + 8 * int(np.ceil(2.5 * np.sqrt(abs(squareness - 2))))


def _evened(stations: FloatArray, steps: int) -> FloatArray:
    """Parameters from 0 to 1, spaced halfway between evenly and as those of a mesh. Uneven ones make a spline wave."""
    return np.interp(np.linspace(0.0, 2.0, steps + 1), stations + np.linspace(0.0, 1.0, len(stations)), stations)


def _lapped(along: FloatArray) -> FloatArray:
    """Carry the parameters of a loop on past both its ends."""
    return np.concatenate([along[-_LAP - 1 : -1] - 1, along, along[1 : _LAP + 1] + 1])


def _edge(curve: Any) -> Any:
    return BRepBuilderAPI_MakeEdge(curve).Edge()


def _whole_face(surface: Any) -> Any:
    return BRepBuilderAPI_MakeFace(surface, SAME_POINT).Face()
