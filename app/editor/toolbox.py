"""The tools of each mode, in their labelled groups.

One row here gives a tool its command, its key, its menu entry and its button. A row can also be the name of a
command, whose button then shows while that command can be used.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.tools.adjusting import Adjust
from app.editor.tools.aiming import Aim
from app.editor.tools.choosing_ink import ChooseInk, MergeParts, SplitPart
from app.editor.tools.corner_tools import PlaceCorners
from app.editor.tools.draft_pens import DraftEraser, DraftPen
from app.editor.tools.dragging_tools import Bend, Push
from app.editor.tools.erasers import SpotEraser, StrokeEraser
from app.editor.tools.guiding import PlaceEllipse, PlaceGuides
from app.editor.tools.hollow_tool import HollowOut
from app.editor.tools.lasso import Lasso
from app.editor.tools.moving import Hand, TurnOrPick
from app.editor.tools.part_pen import PartPen
from app.editor.tools.pens import InkPen
from app.editor.tools.placing_parts import MovePart, ScalePart, TurnPart
from app.editor.tools.repeating import RepeatInRing, RepeatInRow
from app.editor.tools.round_tool import Round
from app.editor.tools.rubbing import MarkAs
from app.editor.tools.selecting import Select
from app.editor.tools.shaping_pens import Reshape, ShapePen
from app.editor.tools.thickening import Thicken
from app.editor.tools.tool import Tool
from core2d.strokes.stroke import Role
from recon3d.solids.part import Part


@dataclass(frozen=True)
class ToolRow:
    """A tool. Its command is `tool_` and its name, and its icon has its name."""

    name: str
    text: str
    key: str
    make: Callable[[Desk], Tool]
    tip: str
    fits: Callable[[Part], object] = lambda part: True
    """Whether its button shows while that part is selected. Its key works all the same."""
    models: bool = False
    """Whether it changes the solid itself, so that choosing it turns the panel to the parts."""


def _pen(name: str, text: str, key: str, tip: str) -> ToolRow:
    return ToolRow(name, text, key, partial(InkPen, nib=name), tip)


def _mark(name: str, text: str, role: Role | None, tip: str) -> ToolRow:
    return ToolRow(name, text, "", partial(MarkAs, role=role), tip)


def _has_own_outline(part: Part) -> bool:
    return part.figure is None


_model = partial(ToolRow, models=True)
_PEN = _pen("pen", "Pen", "P", "For edges and details. Press harder for a darker line.")
_ERASER = ToolRow("eraser", "Eraser", "E", StrokeEraser, "Takes away whole strokes, as the pen's eraser end does.")
_PAN = ToolRow("hand", "Pan", "H", Hand, "Drag to slide the view. The middle button does this with any tool.")
_PENS = (
    _PEN,
    _pen("fine", "Fine Pen", "F", "For small details and hatching."),
    _pen("marker", "Marker", "M", "A broad, light stroke for shading. It is never taken for an edge."),
    _pen("construction", "Construction", "C", "Light lines that help with the perspective and stay off the solid."),
    _ERASER,
)

TOOLBOX: dict[Mode, dict[str, tuple[ToolRow | str, ...]]] = {
    Mode.SKETCH: {
        "Draw": (*_PENS, ToolRow("spot_eraser", "Spot Eraser", "Shift+E", SpotEraser, "Takes away part of a stroke.")),
        "Change": (
            ToolRow("lasso", "Lasso", "Shift+S", Lasso, "Move, scale, turn, copy, recolour or delete strokes."),
        ),
        "Guides": (
            ToolRow("ellipse", "Ellipse", "Shift+O", PlaceEllipse, "A template whose axis runs to a vanishing point."),
            ToolRow("place_guides", "Place Guides", "", PlaceGuides, "Move and turn the grid and the mirror."),
        ),
        "View": (_PAN,),
    },
    Mode.CORRECT: {
        "Parts": (
            ToolRow("choose", "Choose", "", ChooseInk, "Tap a part, brush or lasso strokes, or drag a box's corner."),
            ToolRow("split", "Split", "", SplitPart, "Draw across a part where it should be two."),
            ToolRow("merge", "Merge", "", MergeParts, "Draw from one part into another to make them one."),
        ),
        "Perspective": (
            ToolRow("aim", "Set Camera", "", Aim, "Drag the mirror plane, the horizon or a vanishing point."),
            ToolRow("place", "Place Corners", "", PlaceCorners, "Tap the seven corners of a box-like product."),
        ),
        "Mark strokes as": (
            _mark("mark_edge", "Edge", "edge", "These strokes are edges or outlines of the product."),
            _mark("mark_detail", "Detail", "detail", "These strokes lie on a face."),
            _mark("mark_construction", "Construction", "construction", "These strokes are not part of the product."),
            _mark("unmark", "Unmarked", None, "Leave these strokes to be judged."),
        ),
        "View": (_PAN,),
    },
    Mode.SOLID: {
        "View": (
            ToolRow("turn", "Turn View", "T", TurnOrPick, "Drag to see other sides, or tap a part to select it."),
            _PAN,
        ),
        "Draw": _PENS,
        "Add": (
            _model("part", "Add Part", "I", PartPen, "Draw a further part."),
            _model("shape", "Shape Pen", "S", ShapePen, "Exact lines, circles and curves in the plane of a face."),
            _model("push", "Push or Pull", "Q", Push, "Make a closed outline a recess, a boss or a hole."),
        ),
        "Shape": (
            _model("reshape", "Reshape", "O", Reshape, "Draw an outline, a spine or a section anew.", _has_own_outline),
            _model("bend", "Bend", "D", Bend, "Drag an edge, or a handle of a part."),
            _model(
                "thickness",
                "Thickness",
                "Z",
                Thicken,
                "Drag a part thicker or thinner. Its outline stays.",
                lambda part: not part.form.is_feature,
            ),
            _model("round", "Round Edge", "U", Round, "Round an edge, or the seam between two parts."),
            _model(
                "hollow",
                "Hollow Out",
                "",
                HollowOut,
                "Leave only a wall, open at the faces that you tap.",
                lambda part: part.operation != "subtract",
            ),
        ),
        "Arrange": (
            _model("move", "Move", "Y", MovePart, "Slide a part, or drag it along an axis."),
            _model("spin", "Turn", "R", TurnPart, "Turn a part about one of three axes.", _has_own_outline),
            _model("scale", "Scale", "N", ScalePart, "Make a part larger or smaller.", _has_own_outline),
            _model("row", "Repeat in Row", "", RepeatInRow, "Copies of a part at even steps."),
            _model("ring", "Repeat in Ring", "", RepeatInRing, "Copies of a part round what it sits on."),
        ),
        "Selected part": ("duplicate_part", "paired", "mirror_back", "delete_part"),
    },
    Mode.DRAFT: {
        "Draw": (replace(_PEN, make=DraftPen), replace(_ERASER, make=DraftEraser)),
        "Change": (
            ToolRow("select", "Select", "V", Select, "Move, turn, scale, copy or delete whole objects."),
            ToolRow("adjust", "Adjust", "A", Adjust, "Drag points, lines and curves while their relations hold."),
        ),
        "View": (_PAN,),
    },
}

TOOLS = {
    mode: {row.name: row for rows in groups.values() for row in rows if isinstance(row, ToolRow)}
    for mode, groups in TOOLBOX.items()
}
"""Each mode's tools by name."""
EVERY_TOOL = {name: row for tools in reversed(TOOLS.values()) for name, row in tools.items()}
"""Where modes have different tools of one name, this has the first mode's."""


def make_tool(name: str, desk: Desk) -> Tool:
    """Return the present mode's tool of that name or else another's, since the other buttons work in every mode."""
    return (EVERY_TOOL | TOOLS[desk.choices.mode])[name].make(desk)
