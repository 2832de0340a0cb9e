"""Rounding and combining exact solids. Each step is checked, and what fails is left out and named."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer, BRepFilletAPI_MakeFillet
from OCP.BRepGProp import BRepGProp
from OCP.collections import List_TopoDS_Shape
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from core2d.errors import InkformError
from core2d.polyline import norms, resample
from core2d.progress import advance
from recon3d.export.step.forms import exact_solid, mirror_image
from recon3d.solids.part import Part

_FUZZINESSES = (0.0, 1e-6, 1e-4)  # of the size: booleans that fail on nearly touching faces are tried again
_ON_RIM = 0.004  # of the size


def combined(parts: Sequence[Part], size: float, remark: Callable[[str], None]) -> Any:
    """As `assembled`, but exact."""
    whole = None
    for done, part in enumerate(parts):
        advance(done / len(parts))
        solid = _attempt(exact_solid, part.form)
        if solid is not None and part.fillets:
            solid = _rounded(solid, part, size, remark)
        if solid is not None and part.paired:
            solid = _boolean(BRepAlgoAPI_Fuse, solid, mirror_image(solid), size)
        if solid is not None and whole is not None:
            solid = _boolean(BRepAlgoAPI_Cut if part.operation == "subtract" else BRepAlgoAPI_Fuse, whole, solid, size)
        if solid is None:
            remark(f"“{part.name}” could not be made exact, and is left out of the STEP file")
        elif whole is not None or part.operation != "subtract":
            whole = solid
    if whole is None:
        raise InkformError("no part could be made exact for STEP", "export a mesh instead")
    return whole


def volume(solid: Any) -> float:
    """In cubic millimetres."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties, 1e-5)
    return float(properties.Mass())


def _attempt(make: Callable[..., Any], *arguments: object) -> Any | None:
    """None unless it is a valid solid."""
    try:
        solid = make(*arguments)
        return solid if BRepCheck_Analyzer(solid).IsValid() and volume(solid) > 0 else None
    except Exception:  # OpenCASCADE's errors share no narrower base class
        return None


def _boolean(kind: Any, first: Any, second: Any, size: float) -> Any | None:
    def run(fuzziness: float) -> Any:
        operation, lists = kind(), (List_TopoDS_Shape(), List_TopoDS_Shape())
        for shapes, shape in zip(lists, (first, second), strict=True):
            shapes.Append(shape)
        operation.SetArguments(lists[0])
        operation.SetTools(lists[1])
        operation.SetFuzzyValue(fuzziness * size)
        operation.SetNonDestructive(True)
        operation.Build()
        return operation.Shape()

    return next((solid for each in _FUZZINESSES if (solid := _attempt(run, each)) is not None), None)


def _rounded(solid: Any, part: Part, size: float, remark: Callable[[str], None]) -> Any:
    def cut(sharp: Any, chamfer: bool) -> Any:
        maker = (BRepFilletAPI_MakeChamfer if chamfer else BRepFilletAPI_MakeFillet)(sharp)
        for fillet in (each for each in part.fillets if each.rounding.chamfer == chamfer):
            rim = resample(fillet.rim.points, 1000)
            for edge in _edges(sharp):
                curve = BRepAdaptor_Curve(edge)
                along = np.linspace(curve.FirstParameter(), curve.LastParameter(), 5)[1:-1]
                points = np.array([curve.Value(each).Coord() for each in along.tolist()])
                if norms(points[:, None] - rim).min(axis=1).max() < _ON_RIM * size and not maker.Contour(edge):
                    maker.Add(fillet.setback if chamfer else fillet.rounding.radius, edge)
        return maker.Shape()

    for chamfer in sorted({fillet.rounding.chamfer for fillet in part.fillets}):
        if (changed := _attempt(cut, solid, chamfer)) is None:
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
