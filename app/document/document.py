"""What a .inkform file holds. `stored_types` says how each of these is written."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.camera.camera import Camera
from recon3d.correcting.corrections import Corrections, DeletedPart, StatedPart
from recon3d.solids.model import Model, Shows, Side
from render.binding.marks import FaceMark, Mark
from render.orbit import Pose
from render.scene import Scene


@dataclass(frozen=True, eq=False)
class Steering:
    """What the designer has said about how to read the sketch. None leaves a matter to be judged."""

    corners: FloatArray | None = None
    """(7, 2) on the paper."""
    front: Side | None = None
    lens: float | Literal["parallel"] | None = None
    reading: int | None = None
    """Which of the likely layouts to take next, the likeliest being 0. None keeps the one that the solid has."""
    shows: Shows | None = None
    """Whether the sheet holds a perspective, several flat views, or one of them."""
    parts: tuple[StatedPart, ...] = ()
    deleted: tuple[DeletedPart, ...] = ()
    vanishing: FloatArray | None = None
    """(3, 3) the vanishing points of the camera that the designer has set, as in `Corrections`."""

    @property
    def corrections(self) -> Corrections:
        """What has been said about the parts and the camera."""
        return Corrections(self.parts, self.deleted, self.vanishing)


@dataclass(frozen=True)
class Sizing:
    """The sizes that were typed, which outlast a new reading of the sketch."""

    axis: int
    side: float
    """Millimetres along that axis."""
    stretch: tuple[float, float, float] = (1.0, 1.0, 1.0)
    """How the proportions differ from the sketch's."""


@dataclass(frozen=True, eq=False)
class Solid:
    """What the sketch was read as."""

    model: Model
    marks: tuple[Mark, ...]
    """The sketch's ink on it."""
    reading: int = 0
    """Which layout it has, the likeliest being 0."""
    readings: int | None = None
    """How many there are, once others have been looked for."""
    round_turn: float | None = None
    """The camera's turn, in radians, when the body was last read as round. The added parts go back to it."""


@dataclass(frozen=True, eq=False)
class Addition:
    """A stroke that was drawn on the solid or beside it."""

    stroke: Stroke
    """As drawn, on the paper of that view."""
    pose: Pose
    mirrored: bool
    marks: tuple[FaceMark, ...]
    beside: tuple[Stroke, ...]
    """What missed the solid, and shows only in that view."""
    for_part: bool = False
    """Whether it waits to be made into a further part."""


@dataclass(frozen=True)
class SavedView:
    """A view to come back to."""

    name: str
    pose: Pose
    centre: tuple[float, float]
    span: float
    """Paper units across the window's shorter side."""


@dataclass(frozen=True, eq=False)
class Underlay:
    """A picture under the sketch."""

    image: str
    """A JPEG file, in base64."""
    centre: tuple[float, float]
    width: float
    """In paper units."""


@dataclass(frozen=True, eq=False)
class SolidUnderlay:
    """Another design's solid, which shows faintly under the sketch. It is a copy, and outlasts that design."""

    model: Model
    pose: Pose


@dataclass(frozen=True)
class Look:
    """How the solid is shown, wherever it goes. Colours and materials belong to its parts."""

    style: str = "marker"
    ink: bool | None = None
    """Whether the designer's strokes show. None is as usual for the style."""


@dataclass(frozen=True)
class Sheet:
    """The guides that a sheet of flat views was started with. The front is right of the side, and the top below it."""

    shows: Literal["side", "views"]
    corner: tuple[float, float]
    """The bottom right of the side view's pane on the paper, where the three panes meet."""
    room: tuple[float, float, float]
    """The paper units that the panes have for the product's width, depth and height."""


@dataclass(frozen=True, eq=False)
class Mirror:
    """How new strokes on the sheet are mirrored."""

    kind: Literal["flat", "perspective"] | None
    """None while it is off."""
    line: FloatArray
    """(2, 2) two points of the flat mirror on the paper."""
    box: tuple[float, float, float]
    """Half the width, half the depth and the height of the box on the grid, which stands in for the solid."""


@dataclass(frozen=True, eq=False)
class EllipseGuide:
    """A template on the sheet, which the pen follows."""

    centre: FloatArray
    radius: float
    """Half the major axis."""
    openness: float
    """The ratio of the minor axis to the major."""
    vanishing: FloatArray
    """(3,) the homogeneous paper point that the minor axis runs to."""


@dataclass(frozen=True, eq=False)
class Document:
    """Every operation returns a new one that shares what did not change, which makes undo cheap."""

    sketch: Sketch = field(default_factory=lambda: Sketch(()))
    steering: Steering = field(default_factory=Steering)
    sizing: Sizing | None = None
    solid: Solid | None = None
    outdated: bool = False
    """Whether the sketch or the steering has changed since the solid was made."""
    additions: tuple[Addition, ...] = ()
    views: tuple[SavedView, ...] = ()
    draft: Draft = field(default_factory=Draft)
    underlay: Underlay | None = None
    solid_underlay: SolidUnderlay | None = None
    one_product: bool = False
    """Whether the designer has said that all the drawings on the sheet belong together."""
    look: Look = field(default_factory=Look)
    sheet: Sheet | None = None
    grid: Camera | None = None
    """The view of the perspective grid that the sheet was given."""
    mirror: Mirror | None = None
    ellipse: EllipseGuide | None = None

    @property
    def corrections(self) -> Corrections:
        """The steering's, without the strokes that are not read. A part that has no others rests."""
        said, strokes = self.steering.corrections, self.sketch.strokes
        own = (tuple(index for index in each.strokes if strokes[index].is_line) for each in said.parts)
        parts = zip(said.parts, own, strict=True)
        return replace(
            said,
            parts=tuple(each if left == each.strokes else replace(each, strokes=left) for each, left in parts if left),
        )

    @property
    def scene(self) -> Scene | None:
        """The solid with all its ink."""
        return _scene(self.solid, self.sketch, self.additions) if self.solid else None


@lru_cache(maxsize=4)  # not kept on the document, or every step of the undo history would hold its tables
def _scene(solid: Solid, sketch: Sketch, additions: tuple[Addition, ...]) -> Scene:
    added = tuple(mark for addition in additions for mark in addition.marks)
    notes = tuple((addition.pose, piece) for addition in additions for piece in addition.beside)
    return Scene(solid.model, sketch, _as_layered(solid.marks, sketch) + added, notes)


def _as_layered(marks: tuple[Mark, ...], sketch: Sketch) -> tuple[Mark, ...]:
    """Return the marks of the layers that show, each as faint as its layer is."""
    opacities = {each.name: 0.0 if each.hidden else each.opacity for each in sketch.layers}
    if all(opacity == 1 for opacity in opacities.values()):
        return marks
    shares = (1.0 if each.stroke is None else opacities.get(sketch.strokes[each.stroke].layer, 1.0) for each in marks)
    return tuple(
        mark if share == 1 else replace(mark, pen=replace(mark.pen, opacity=share * mark.pen.opacity))
        for mark, share in zip(marks, shares, strict=True)
        if share
    )
