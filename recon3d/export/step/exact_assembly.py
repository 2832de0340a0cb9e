"""Rounding and combining exact solids. Each step is checked, and what fails is left out and named."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer, BRepFilletAPI_MakeFillet
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import norms, resample
from core2d.progress import advance
from recon3d.export.step.exact_booleans import Exact, attempt, boolean, transformed
from recon3d.export.step.exact_forms import exact_solid
from recon3d.solids import space
from recon3d.solids.part import Part

_ON_RIM = 0.004  # of the size
_OWN_TWIN = 2e-5  # of the size: the mean thickness of what a mirror image must add to be a solid of its own


def combined(parts: Sequence[Part], size: float, remark: Callable[[str], None]) -> Exact:
    """Combine parts as `assembled` does, but exactly. `remark` is told of each part that has to be left out."""
    whole = None
    for done, part in enumerate(parts):
        advance(done / len(parts))
        solid = exact_solid(part.form)
        if solid and part.fillets:
            solid = _rounded(solid, part, size, remark)
        if solid and part.paired:
            solid = _paired(solid, size)
        if solid and whole:
            solid = boolean("cut" if part.operation == "subtract" else "fuse", whole, solid)
        if solid is None:
            remark(f"“{part.name}” could not be made exact, and is left out of the STEP file")
        elif whole or part.operation != "subtract":
            whole = solid
    if whole is None:
        raise InkformError("no part could be made exact for STEP", "export a mesh instead")
    return whole


def _paired(solid: Exact, size: float) -> Exact | None:
    """A solid together with its mirror image. One that is its own mirror image is left as it is."""
    twin = Exact(transformed(solid.shape, space.scaling(space.MIRROR)), solid.volume, solid.meshed.mirror((1, 0, 0)))
    beyond = (twin.meshed - solid.meshed).volume()
    return solid if beyond < _OWN_TWIN * size * solid.meshed.surface_area() else boolean("fuse", solid, twin)


def _rounded(solid: Exact, part: Part, size: float, remark: Callable[[str], None]) -> Exact:
    """Round and chamfer a part's exact solid. What OpenCASCADE cannot do stays sharp, and `remark` is told."""

    def cut(sharp: Any, chamfer: bool) -> Any:
        maker = (BRepFilletAPI_MakeChamfer if chamfer else BRepFilletAPI_MakeFillet)(sharp)
        for fillet in (each for each in part.fillets if each.rounding.chamfer == chamfer):
            rim = resample(fillet.rim.points, 1000)
            for edge in _edges(sharp):
                if _runs_along(edge, rim, _ON_RIM * size) and not maker.Contour(edge):
                    maker.Add(fillet.setback if chamfer else fillet.rounding.radius, edge)
        return maker.Shape()

    meshed = replace(part, paired=False).solid(None)
    for chamfer in sorted({fillet.rounding.chamfer for fillet in part.fillets}):
        if (changed := attempt(meshed, cut, solid.shape, chamfer)) is None:
            what = "chamfers" if chamfer else "rounded edges"
            remark(f"the {what} of “{part.name}” could not be made exact, and are sharp in the STEP file")
        else:
            solid = changed
    return solid


def _edges(solid: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(solid, TopAbs_EDGE)
    while explorer.More():
        if not BRep_Tool.Degenerated_s(edge := TopoDS.Edge(explorer.Current())):
            yield edge
        explorer.Next()


def _runs_along(edge: Any, rim: FloatArray, reach: float) -> bool:
    """Tell whether three inner points of an edge are all within reach of a rim's points (n, 3)."""
    curve = BRepAdaptor_Curve(edge)
    along = np.linspace(curve.FirstParameter(), curve.LastParameter(), 5)[1:-1]
    points = np.array([curve.Value(each).Coord() for each in along.tolist()])
    return bool(norms(points[:, None] - rim).min(axis=1).max() < reach)
