"""The STEP file, with the names and colours of its solids."""

import re
from collections.abc import Callable
from io import BytesIO

from OCP.Message import Message
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from core2d.errors import InkformError
from core2d.progress import stage
from recon3d.export.bodies import distinct_names
from recon3d.export.step.exact_assembly import combined
from recon3d.solids.assembly import assembled, groups, named_solids
from recon3d.solids.model import Model

_ALIKE = 0.01  # of the mesh's volume
# OpenCASCADE would write a name as raw UTF-8, so it is given this and a number, and the name is put in afterwards.
_STAND_IN = "inkform-name-"


def step_file(model: Model, *, parts: bool, remark: Callable[[str], None]) -> bytes:
    """Return a STEP file of one solid, or of named parts. `remark` is told of whatever differs from the model."""
    Message.DefaultMessenger_s().ChangePrinters().Clear()  # or it reports its statistics on the terminal
    members = [[part for part in model.parts if not part.hidden]]
    if parts:
        left = {part.key for part, _ in named_solids(model.parts)}
        members = [group for group in groups(model.parts) if group[0].key in left]
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    shapes, colours = (
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()),
        XCAFDoc_DocumentTool.ColorTool_s(document.Main()),
    )
    names = distinct_names([each[0].name for each in members])
    for done, (name, group) in enumerate(zip(names, members, strict=True)):
        with stage(done / len(members), (done + 1) / len(members)):
            solid = combined(group, float(model.size.max()), remark)
        if abs(excess := solid.volume / assembled(group).volume - 1) > _ALIKE:
            remark(f"the volume of “{name}” in the STEP file differs from the model's by {abs(excess):.1%}")
        label = shapes.AddShape(solid.shape, False)
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"{_STAND_IN}{done}"))
        if colour := group[0].colour:
            colours.SetColor(label, Quantity_Color(*colour, Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
    writer, file = STEPCAFControl_Writer(), BytesIO()
    if not writer.Transfer(document):
        raise InkformError("OpenCASCADE could not write this solid", "export a mesh instead")
    writer.WriteStream(file)
    return re.sub(_STAND_IN.encode() + rb"(\d+)", lambda match: _escaped(names[int(match[1])]), file.getvalue())


def _escaped(name: str) -> bytes:
    """A name as it stands in a string of ISO 10303-21: in ASCII, with any other letter as its code."""

    def codes(match: re.Match[str]) -> str:
        width, encoding = (2, "utf-16-be") if match[1] else (4, "utf-32-be")
        return f"\\X{width}\\{match[0].encode(encoding).hex().upper()}\\X0\\"

    doubled = name.replace("\\", "\\\\").replace("'", "''")
    return re.sub("([\x7f-\uffff]+)|[\U00010000-\U0010ffff]+", codes, doubled).encode("ascii")
