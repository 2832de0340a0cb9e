"""What the designer has chosen to work with. None of it is part of the document, or undone."""

from dataclasses import dataclass
from enum import Enum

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
    "marker": Nib(20.0, 0.3, (0.42, 0.46, 0.52), "detail", marker=True),
    "construction": Nib(1.9, 0.8, (0.33, 0.62, 0.86), "construction"),
}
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
