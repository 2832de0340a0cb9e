"""A STEP file, as OpenCASCADE reads it."""

from collections import Counter
from pathlib import Path

from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from recon3d.export.step.exact_booleans import volume


def read_step(path: Path) -> tuple[bool, float, Counter[str]]:
    """Whether it is a valid solid, its volume, and how many faces it has of each kind."""
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    shape, kinds = reader.OneShape(), Counter[str]()
    faces = TopExp_Explorer(shape, TopAbs_FACE)
    while faces.More():
        kinds[BRepAdaptor_Surface(TopoDS.Face(faces.Current())).GetType().name.removeprefix("GeomAbs_")] += 1
        faces.Next()
    return (
        bool(TopExp_Explorer(shape, TopAbs_SOLID).More() and BRepCheck_Analyzer(shape).IsValid()),
        volume(shape),
        kinds,
    )
