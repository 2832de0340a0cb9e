"""Each kind of form as an exact solid."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBuilderAPI import BRepBuilderAPI_GTransform, BRepBuilderAPI_MakeFace
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp_Ax1, gp_Dir, gp_GTrsf, gp_Vec
from OCP.ShapeFix import ShapeFix_Face

from core2d.arrays import FloatArray
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from recon3d.export.step.curves import line_edge, point, shape_edge, spline_edge, wire
from recon3d.export.step.exact_booleans import Exact, attempt, boolean, without
from recon3d.export.step.exact_skins import (
    SAME_POINT,
    exact_loft,
    exact_sweep,
    flat_face,
    is_planar,
    sewn_solid,
    spline_surface,
)
from recon3d.solids import space
from recon3d.solids.booleans import to_manifold
from recon3d.solids.coons import Face
from recon3d.solids.edge import GREVILLE, KNOTS, basis
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Form
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution

_PAST_THE_ENDS = (-0.01, 1.01)  # shares of a tapered prism's depth, between which its holes are cut


def exact_solid(form: Form) -> Exact | None:
    """The form with planes, cylinders, cones and the like wherever it has them, or None if it cannot be built."""
    return attempt(to_manifold(form.mesh), _BUILDERS[form.kind], form)


def _hexahedron(body: Hexahedron) -> Any:
    return sewn_solid([_coons_face(face) for face in body.faces], body.size)


def _coons_face(face: Face) -> Any:
    """Return a Coons patch as a plane or a B-spline. Its edges share one knot vector, so the spline is exact."""
    weights = np.linalg.inv(basis(GREVILLE))
    net = np.einsum("ia,jb,abk->ijk", weights, weights, face.at(GREVILLE[:, None], GREVILLE[None]))
    if is_planar(net):
        low, high, first, last = face.edges
        edges = (low, last, high, first)  # in order round the face
        border = [
            line_edge(each.control[[0, -1]]) if each.straight else spline_edge(each.control, KNOTS) for each in edges
        ]
        return flat_face(border)
    return BRepBuilderAPI_MakeFace(spline_surface(net, KNOTS, KNOTS), SAME_POINT).Face()


def _prism(prism: Prism) -> Any:
    if prism.trim:
        whole, trim = exact_solid(replace(prism, trim=None)), exact_solid(prism.trim)
        common = whole and trim and boolean("common", whole, trim)
        return common and common.shape
    if prism.crown is not None:
        return _crowned(prism, prism.crown)
    if prism.taper:
        holes = [_tapered(prism, hole, _PAST_THE_ENDS) for hole in prism.holes]
        return without(_tapered(prism, prism.outline, (0.0, 1.0)), holes)
    section = BRepBuilderAPI_MakeFace(_loop(prism, prism.outline, 0.0), True)
    for hole in prism.holes:
        section.Add(_loop(prism, hole, 0.0))
    oriented = ShapeFix_Face(section.Face())
    oriented.FixOrientation()  # a hole must run the other way round from the outline
    start, end = prism.placed(np.zeros((2, 2)), np.array([0.0, 1.0]))
    return BRepPrimAPI_MakePrism(oriented.Face(), gp_Vec(*(end - start).tolist())).Shape()


def _crowned(prism: Prism, crown: FloatArray) -> Any:
    """What a longer prism with flat ends has in common with the slab between its two curved ones."""
    low, high = prism.crown_box
    back = -np.sign(prism.depth) * prism.lead  # the z at which it starts
    flat = low + np.stack(np.meshgrid(GREVILLE, GREVILLE, indexing="ij"), axis=-1) * (high - low)
    net = space.apply(prism.frame, np.dstack([flat, crown + back]))
    start = BRepBuilderAPI_MakeFace(spline_surface(net, KNOTS, KNOTS), SAME_POINT).Face()
    slab = BRepPrimAPI_MakePrism(start, gp_Vec(*((prism.depth - back) * prism.frame[:, 2]).tolist())).Shape()
    reach = 2 * (float(np.abs(crown).max()) + abs(prism.depth) + prism.lead)
    return BRepAlgoAPI_Common(_prism(replace(prism, crown=None, depth=reach, lead=reach)), slab).Shape()


def _loop(prism: Prism, loop: tuple[Shape, ...], level: float) -> Any:
    """Return the wire of one of a prism's loops, a share `level` of the way from its start to its end."""
    return wire([shape_edge(shape, lambda flat: prism.placed(flat, np.full(len(flat), level))) for shape in loop])


def _tapered(prism: Prism, loop: tuple[Shape, ...], levels: tuple[float, float]) -> Any:
    """Return the ruled solid through one of a prism's loops at two levels."""
    loft = BRepOffsetAPI_ThruSections(True, True)
    loft.CheckCompatibility(False)
    for level in levels:
        loft.AddWire(_loop(prism, loop, level))
    return loft.Shape()


def _revolution(turned: Revolution) -> Any:
    """Return a revolution's solid. One that was stretched is no longer round, and becomes rational B-splines."""
    growths = np.linalg.svd(turned.frame[:, :3], compute_uv=False)
    stretched = np.ptp(growths) > 1e-9 * growths[0]
    frame = np.eye(3, 4) if stretched else turned.frame

    def placed(flat: FloatArray) -> FloatArray:
        return space.apply(frame, np.insert(flat, 1, 0.0, axis=1))

    axis = Segment(np.array([turned.profile[-1].ends[1], turned.profile[0].ends[0]]))
    section = flat_face([shape_edge(shape, placed) for shape in (*turned.profile, *([] if turned.is_ring else [axis]))])
    solid = BRepPrimAPI_MakeRevol(section, gp_Ax1(point(frame[:, 3]), gp_Dir(*frame[:, 2].tolist()))).Shape()
    if not stretched:
        return solid
    stretch = gp_GTrsf()
    for row, column in np.ndindex(3, 4):
        stretch.SetValue(row + 1, column + 1, float(turned.frame[row, column]))
    return BRepBuilderAPI_GTransform(solid, stretch, True).Shape()


_BUILDERS: dict[str, Callable[[Any], Any]] = {
    "hexahedron": _hexahedron,
    "prism": _prism,
    "revolution": _revolution,
    "sweep": exact_sweep,
    "loft": exact_loft,
}
