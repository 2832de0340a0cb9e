"""Sweeps and lofts as solids with B-spline skins."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.collections import Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TopoDS import TopoDS
from scipy.interpolate import make_interp_spline

from core2d.arrays import FloatArray
from recon3d.export.step.curves import knot_arrays, line_edge, point, wire
from recon3d.solids import space
from recon3d.solids.loft import BELT, DEPTH, HEIGHT, POSITION, WIDTH, Loft
from recon3d.solids.skins import clamped_knots
from recon3d.solids.sweep import Sweep

SAME_POINT = 1e-7
"""Millimetres. OpenCASCADE takes points that are this close as one."""
_ROUND_STEPS = 24
_EASED_STEPS = 16  # more, for a section that gives way inside a bend
_LAP = 6  # samples past each end of a loop, by which the spline through them closes smoothly
_HALVES = (0.0, 0.5, 1.0)  # OpenCASCADE's booleans are surer of two open faces than of one that closes on itself


def spline_surface(net: FloatArray, u_knots: FloatArray, v_knots: FloatArray) -> Any:
    """The B-spline surface of a control net (m, n, 3). The numbers of knots give its degrees."""
    rows, columns, _ = net.shape
    poles = Array2_gp_Pnt(1, rows, 1, columns)
    for row, column in np.ndindex(rows, columns):
        poles.SetValue(row + 1, column + 1, point(net[row, column]))
    (us, u_repeats), (vs, v_repeats) = knot_arrays(u_knots), knot_arrays(v_knots)
    return Geom_BSplineSurface(poles, us, vs, u_repeats, v_repeats, len(u_knots) - rows - 1, len(v_knots) - columns - 1)


def is_planar(net: FloatArray) -> bool:
    """Whether points (..., 3) lie in one plane."""
    spread = net.reshape(-1, 3) - net.reshape(-1, 3).mean(axis=0)
    return bool(np.abs(spread @ np.linalg.svd(spread, full_matrices=False)[2][2]).max() < SAME_POINT / 10)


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
    """Its skin is the bicubic spline through a grid of its points, in a right and a left half."""
    around, along = sweep.stations(sweep.usual_tolerance)
    # A cubic needs far fewer points than chords do.
    along = _evened(along, min(len(along) - 1, max(len(along) // 2, _ROUND_STEPS)))
    around = _evened(around, _steps_round(sweep.squareness) + _EASED_STEPS * sweep.is_eased)
    around, along = _lapped(around), _lapped(along) if sweep.closed else along
    grid = sweep.faces[0].at(around[:, None] % 1, along % 1 if sweep.closed else along)
    lengthwise = make_interp_spline(along, grid.swapaxes(0, 1), min(3, len(along) - 1))
    skin = make_interp_spline(around, lengthwise.c.swapaxes(0, 1), 3)
    pieces = []
    for u_range in pairwise(_HALVES):
        for v_range in pairwise(_HALVES if sweep.closed else (0.0, 1.0)):
            pieces.append(spline_surface(np.asarray(skin.c, float), skin.t, lengthwise.t))
            pieces[-1].Segment(*u_range, *v_range)
    caps = [flat_face([_edge(piece.VIso(v)) for piece in pieces]) for v in (() if sweep.closed else (0.0, 1.0))]
    return sewn_solid([*map(_whole_face, pieces), *caps], sweep.size)


def exact_loft(loft: Loft) -> Any:
    """Along its length each half is exactly the spline of its stations. A flat underside on the floor is a plane."""
    nets = {column: _half_net(loft, column) for column in (HEIGHT, DEPTH)}
    halves = {column: spline_surface(*net, clamped_knots(len(loft.control))) for column, net in nets.items()}

    def end_edges(column: int, end: int) -> list[Any]:
        if not loft.control[-end, WIDTH]:
            return []
        straight = loft.is_flat(column)
        return [line_edge(nets[column][0][:, -end]) if straight else _edge(halves[column].VIso(float(end)))]

    faces = [flat_face(edges) for end in (0, 1) if (edges := end_edges(HEIGHT, end) + end_edges(DEPTH, end))]
    for column, half in halves.items():
        if is_planar(nets[column][0]):
            left, right = _edge(half.UIso(0.0)), _edge(half.UIso(1.0))
            faces.append(flat_face([left, *end_edges(column, 1), right, *end_edges(column, 0)]))
        else:
            faces.append(_whole_face(half))
    return sewn_solid(faces, loft.size)


def _half_net(loft: Loft, column: int) -> tuple[FloatArray, FloatArray]:
    """The control net of the top or the underside, and its knots across."""
    if loft.is_flat(column):
        section = make_interp_spline([0.0, 1.0], loft.half_section(column, np.array([0.0, 1.0])), 1)
    else:
        u = _evened(loft.across(column, loft.usual_tolerance), _steps_round(loft.squareness[column - HEIGHT]) // 2)
        step = np.array([0.0, 1e-8])
        # With the true slopes at the belt, the two halves meet there without a crease.
        first, last = (np.diff(loft.half_section(column, each), axis=0)[0] / step[1] for each in (step, 1 - step[::-1]))
        slopes: Any = [(1, first)], [(1, last)]
        section = make_interp_spline(u, loft.half_section(column, u), 3, bc_type=slopes)
    x, z = np.asarray(section.c, float).T[..., None]
    stations = loft.control.T
    local = np.broadcast_arrays(x * stations[WIDTH], stations[POSITION], stations[BELT] + z * stations[column])
    return space.apply(loft.frame, np.stack(local, axis=-1)), section.t


def _steps_round(squareness: float) -> int:
    """How many cubic pieces follow a whole superellipse to about 0.0001 of its size. They come in eights."""
    return _ROUND_STEPS + 8 * int(np.ceil(2.5 * np.sqrt(abs(squareness - 2))))


def _evened(stations: FloatArray, steps: int) -> FloatArray:
    """Parameters from 0 to 1, spaced halfway between evenly and as those of a mesh. Uneven ones make a spline wave."""
    return np.interp(np.linspace(0.0, 2.0, steps + 1), stations + np.linspace(0.0, 1.0, len(stations)), stations)


def _lapped(along: FloatArray) -> FloatArray:
    return np.concatenate([along[-_LAP - 1 : -1] - 1, along, along[1 : _LAP + 1] + 1])


def _edge(curve: Any) -> Any:
    return BRepBuilderAPI_MakeEdge(curve).Edge()


def _whole_face(surface: Any) -> Any:
    return BRepBuilderAPI_MakeFace(surface, SAME_POINT).Face()
