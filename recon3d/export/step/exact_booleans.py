"""Booleans between exact solids, checked against the same booleans between their meshes.

Where faces are flush or tangent, OpenCASCADE may fail, or give a valid solid that lacks a piece. So each result must
have about the volume that the meshes give. One that has not is tried again with a fuzzy tolerance, and then with
the second solid grown and moved by a hair, which turns touching into crossing.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.collections import List_TopoDS_Shape
from OCP.gp import gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

from core2d.arrays import FloatArray

if TYPE_CHECKING:
    from manifold3d import Manifold

Kind = Literal["fuse", "cut", "common"]
_OPERATIONS = {"fuse": BRepAlgoAPI_Fuse, "cut": BRepAlgoAPI_Cut, "common": BRepAlgoAPI_Common}
# Each try's fuzziness, and the hair by which the second solid grows, as shares of the size.
_TRIES = ((0.0, 0.0), (1e-6, 0.0), (0.0, 1e-4), (1e-4, 0.0), (0.0, 6e-4), (1e-6, 2e-3))
_ASKEW = np.array([0.31, 0.23, 0.17])  # hairs by which it moves: along no axis, and less than it grows
# Of the smaller solid's volume: a result within the first is taken at once, and within the second if none is.
_CLOSE, _PASSABLE = 0.005, 0.03
_SKIN_SLACK = 3e-4  # of the size, times the area: meshes lie a little inside what is curved
_VOLUME_PRECISION = 1e-4
_CRUMB = 1e-4  # of the volume: a smaller piece of a mesh is left over from flush faces


@dataclass(frozen=True, eq=False)
class Exact:
    """A valid solid of OpenCASCADE's, its volume, and the mesh of the same solid."""

    shape: Any
    volume: float
    meshed: "Manifold"


def volume(shape: Any) -> float:
    """The volume of a solid in cubic millimetres."""
    properties = GProp_GProps()
    # By Gauss-Kronrod over each knot span: the plain rule is out by 0.1 % on a long spline.
    BRepGProp.VolumePropertiesGK_s(shape, properties, _VOLUME_PRECISION, False, True)
    return float(properties.Mass())


def attempt(meshed: "Manifold", make: Callable[..., Any], *arguments: object) -> Exact | None:
    """Make a solid, and return None unless it is a valid one."""
    try:
        shape = make(*arguments)
        content = volume(shape) if BRepCheck_Analyzer(shape).IsValid() else 0.0
    except Exception:  # OpenCASCADE's errors share no narrower base class
        return None
    return Exact(shape, content, meshed) if content > 0 else None


def transformed(shape: Any, matrix: FloatArray) -> Any:
    """A copy of a solid after a map (3, 4) that keeps angles."""
    change = gp_Trsf()
    change.SetValues(*matrix.ravel().tolist())
    return BRepBuilderAPI_Transform(shape, change, True).Shape()


def boolean(kind: Kind, first: Exact, second: Exact) -> Exact | None:
    """Join, subtract or intersect two solids. Returns None if no try agrees with their meshes."""
    a, b = first.meshed, second.meshed
    meshed = a + b if kind == "fuse" else a - b if kind == "cut" else a ^ b
    size = float(np.ptp(np.reshape(a.bounding_box(), (2, 3)), axis=0).max())
    # The meshes' volumes are corrected by how much each falls short of its exact solid.
    expected = meshed.volume() * first.volume / a.volume()
    if kind == "fuse":
        expected = first.volume + (meshed.volume() - a.volume()) * second.volume / b.volume()
    skin = _SKIN_SLACK * size * min(a.surface_area(), b.surface_area())
    pieces = sum(piece.volume() > _CRUMB * meshed.volume() for piece in meshed.decompose())
    passable = in_more_pieces = None
    for tool, fuzziness in _tools(second, size):
        if (result := attempt(meshed, _run, kind, first.shape, tool, fuzziness)) is None:
            continue
        error = (abs(result.volume - expected) - skin) / min(first.volume, second.volume)
        if error > _PASSABLE:
            continue
        if _count_solids(result.shape) > pieces:
            in_more_pieces = in_more_pieces or result
        elif error > _CLOSE:
            passable = passable or result
        else:
            return result
    return passable or in_more_pieces


def without(shape: Any, holes: list[Any]) -> Any:
    """Subtract solids that cross a solid's faces cleanly, which needs no second try."""
    for hole in holes:
        shape = _run("cut", shape, hole, 0.0)
    return shape


def _tools(second: Exact, size: float) -> Iterator[tuple[Any, float]]:
    """The second solid and the fuzziness for each try."""
    low, high = np.reshape(second.meshed.bounding_box(), (2, 3))
    for fuzziness, hair in _TRIES:
        reach = hair * min(size, float((high - low).max()))
        growth = 2 * reach / float((high - low).max())
        matrix = np.column_stack([(1 + growth) * np.eye(3), reach * _ASKEW - growth * (low + high) / 2])
        yield transformed(second.shape, matrix) if hair else second.shape, fuzziness * size


def _run(kind: Kind, first: Any, second: Any, fuzziness: float) -> Any:
    arguments, tools = List_TopoDS_Shape(), List_TopoDS_Shape()
    arguments.Append(first)
    tools.Append(second)
    operation = _OPERATIONS[kind]()
    operation.SetArguments(arguments)
    operation.SetTools(tools)
    operation.SetFuzzyValue(fuzziness)
    operation.SetNonDestructive(True)
    operation.Build()
    return operation.Shape()


def _count_solids(shape: Any) -> int:
    explorer, count = TopExp_Explorer(shape, TopAbs_SOLID), 0
    while explorer.More():
        count += 1
        explorer.Next()
    return count
