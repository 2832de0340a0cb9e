"""Each kind of form as an exact solid."""

from functools import partial
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_GTransform,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_Sewing,
    BRepBuilderAPI_Transform,
)
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.collections import Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_GTrsf, gp_Pnt, gp_Trsf, gp_Vec
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TopoDS import TopoDS

from core2d.arrays import FloatArray
from core2d.shapes.primitives import Segment
from recon3d.export.step.curves import knot_arrays, line_edge, point, shape_edge, spline_edge, wire
from recon3d.solids import space
from recon3d.solids.coons import Face
from recon3d.solids.edge import CONTROL_POINTS, GREVILLE, KNOTS, basis
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Form
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution

_FLAT = 1e-8  # millimetres; OpenCASCADE takes points within 1e-7 as one


def exact_solid(form: Form) -> Any:
    """With planes, cylinders, cones and the like wherever the form has them."""
    if isinstance(form, Hexahedron):
        return _hexahedron(form)
    return _prism(form) if isinstance(form, Prism) else _revolution(form)


def mirror_image(solid: Any) -> Any:
    """In x = 0."""
    mirror = gp_Trsf()
    mirror.SetMirror(gp_Ax2(gp_Pnt(), gp_Dir(1, 0, 0)))
    return BRepBuilderAPI_Transform(solid, mirror, True).Shape()


def _hexahedron(body: Hexahedron) -> Any:
    sewing = BRepBuilderAPI_Sewing(1e-7 * body.size)
    for face in body.faces:
        sewing.Add(_coons_face(face))
    sewing.Perform()
    return ShapeFix_Solid().SolidFromShell(TopoDS.Shell(sewing.SewedShape()))


def _coons_face(face: Face) -> Any:
    """Its edges share one knot vector, so the patch is exactly the B-spline surface through these points."""
    weights = np.linalg.inv(basis(GREVILLE))
    net = np.einsum("ia,jb,abk->ijk", weights, weights, face.at(GREVILLE[:, None], GREVILLE[None]))
    spread = net.reshape(-1, 3) - net.mean(axis=(0, 1))
    if np.abs(spread @ np.linalg.svd(spread, full_matrices=False)[2][2]).max() < _FLAT:
        edges = (face.edges[index] for index in (0, 3, 1, 2))
        border = [
            line_edge(each.control[[0, -1]]) if each.straight else spline_edge(each.control, KNOTS) for each in edges
        ]
        return BRepBuilderAPI_MakeFace(wire(border), True).Face()
    poles = Array2_gp_Pnt(1, CONTROL_POINTS, 1, CONTROL_POINTS)
    for row, column in np.ndindex(CONTROL_POINTS, CONTROL_POINTS):
        poles.SetValue(row + 1, column + 1, point(net[row, column]))
    knots, repeats = knot_arrays(KNOTS)
    return BRepBuilderAPI_MakeFace(Geom_BSplineSurface(poles, knots, knots, repeats, repeats, 3, 3), 1e-7).Face()


def _prism(prism: Prism) -> Any:
    def placed(level: float, flat: FloatArray) -> FloatArray:
        return prism.placed(flat, np.full(len(flat), level))

    start, end = (wire([shape_edge(shape, partial(placed, level)) for shape in prism.outline]) for level in (0.0, 1.0))
    if not prism.taper:
        step = placed(1.0, np.zeros((1, 2)))[0] - placed(0.0, np.zeros((1, 2)))[0]
        return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(start, True).Face(), gp_Vec(*step.tolist())).Shape()
    loft = BRepOffsetAPI_ThruSections(True, True)
    loft.CheckCompatibility(False)
    loft.AddWire(start)
    loft.AddWire(end)
    return loft.Shape()


def _revolution(turned: Revolution) -> Any:
    """One that was stretched is no longer round, and becomes rational B-splines."""
    growths = np.linalg.svd(turned.frame[:, :3], compute_uv=False)
    stretched = np.ptp(growths) > 1e-9 * growths[0]
    frame = np.eye(3, 4) if stretched else turned.frame

    def placed(flat: FloatArray) -> FloatArray:
        return space.apply(frame, np.insert(flat, 1, 0.0, axis=1))

    axis = Segment(np.array([turned.profile[-1].ends[1], turned.profile[0].ends[0]]))
    section = BRepBuilderAPI_MakeFace(
        wire([shape_edge(shape, placed) for shape in (*turned.profile, axis)]), True
    ).Face()
    solid = BRepPrimAPI_MakeRevol(section, gp_Ax1(point(frame[:, 3]), gp_Dir(*frame[:, 2].tolist()))).Shape()
    if not stretched:
        return solid
    stretch = gp_GTrsf()
    for row, column in np.ndindex(3, 4):
        stretch.SetValue(row + 1, column + 1, float(turned.frame[row, column]))
    return BRepBuilderAPI_GTransform(solid, stretch, True).Shape()
