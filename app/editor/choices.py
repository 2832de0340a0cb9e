"""What the designer has chosen to work with. None of it is part of the document, or undone."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from app.document.layering import CONSTRUCTION_INK
from core2d.refinement.similarity import Join
from core2d.strokes.stroke import Colour, Pen, Role


class Mode(Enum):
    """What the viewport shows."""

    SKETCH = "Sketch"
    CORRECT = "Correct"
    SOLID = "Solid"
    DRAFT = "Draft"


@dataclass(frozen=True)
class Nib:
    """A kind of pen. It is as wide on the screen at any zoom, so zooming in gives finer lines."""

    pixels: float
    opacity: float = 1.0
    colour: Colour | None = None
    """Used in place of the usual ink."""
    role: Role | None = None
    marker: bool = False

    def pen(self, colour: Colour | None, zoom: float) -> Pen:
        """For a stroke that is about to be drawn."""
        own = self.colour if self.role == "construction" else colour or self.colour
        return Pen(self.pixels / zoom, own, self.opacity, self.marker)


NIBS = {
    "pen": Nib(3.4),
    "fine": Nib(1.8),
    "marker": Nib(30.0, 0.3, (0.42, 0.46, 0.52), "detail", marker=True),
    "construction": Nib(1.9, 0.8, CONSTRUCTION_INK, "construction"),
}
NIB_PIXELS = (1.0, 120.0)
"""The least and the greatest size that can be chosen."""
_SPOT_ERASER = Nib(18.0)
COLOURS: dict[str, Colour | None] = {
    "Ink": None,
    "Blue": (0.11, 0.35, 0.75),
    "Red": (0.82, 0.17, 0.15),
    "Orange": (0.95, 0.55, 0.08),
    "Green": (0.1, 0.55, 0.33),
    "White": (1.0, 1.0, 1.0),
}
AXIS_NAMES = ("Width", "Depth", "Height")
INKING = (*NIBS, "eraser", "shape", "part")
"""The tools whose work shows only as ink."""
FIRST_TOOLS = {Mode.SKETCH: "pen", Mode.CORRECT: "choose", Mode.SOLID: "turn", Mode.DRAFT: "pen"}
"""The tool that each mode starts with. `app.editor.toolbox` has them all."""


@dataclass(frozen=True)
class Choices:
    """One value, so that any change of it is one signal."""

    mode: Mode = Mode.SKETCH
    tool: str = "pen"
    colour: str = "Ink"
    """One of the `COLOURS`, or any other as "#rrggbb"."""
    nibs: Mapping[str, Nib] = field(default_factory=lambda: {**NIBS, "spot_eraser": _SPOT_ERASER})
    """By tool, with the sizes and opacities that were chosen."""
    layer: int | None = None
    """The place in the stack of the layer to draw on. None is the top."""
    hold: bool = True
    """Whether holding the pen still at the end of a stroke snaps it to its shape."""
    live: bool = False
    """Whether a small view of the solid follows the sketch."""
    radius: float | None = None
    """None suits the solid's size."""
    chamfer: bool = False
    wall: float | None = None
    """Millimetres, for the next part that is hollowed out. None suits the part's size."""
    attached: bool = True
    """Whether the parts that sit on a part are moved, turned, scaled and copied with it. Its features always are."""
    axis: int = 2
    """That which a part is turned about."""
    count: int = 4
    """Of the parts in the next row or ring."""
    row_axis: int | None = None
    spacing: float | None = None
    """Millimetres along the next row's axis. None, for either, suits the selected part."""
    thickness: float = 20.0
    """Millimetres, for the next figure that is extruded."""
    diameter: float = 10.0
    """Millimetres, for the next figure that is swept."""
    lines: bool = True
    guides: bool = False
    snap: bool = False
    projections: bool = True
    """Whether lines lead from each of three views into the others."""
    mirror: bool = False
    proportional: bool = True
    tidiness: float = 0.5
    grid: bool = True
    beautify: bool = True
    halo: bool = False
    join: Join = "angle"
    hint: bool = True
    """Whether to show how to draw a product."""

    @property
    def pen_colour(self) -> Colour | None:
        """The chosen colour. None is the usual ink."""
        if self.colour in COLOURS:
            return COLOURS[self.colour]
        red, green, blue = (value / 255 for value in bytes.fromhex(self.colour[1:]))
        return red, green, blue

    @property
    def nib_name(self) -> str | None:
        """Which of the `nibs` the tool in hand has, if any."""
        name = "pen" if self.tool == "ellipse" else self.tool
        return name if name in self.nibs and self.mode is not Mode.DRAFT else None
