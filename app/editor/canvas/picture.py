"""What the viewport shows, worked out from the desk. What has not changed stays the same object."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Generic, TypeVar

from app.editor.canvas.draft_layers import grid_layers, halo_layer, shape_layer
from app.editor.canvas.guides import fan_layers
from app.editor.canvas.part_tints import chosen_halo, tinted_ink, tinted_scene
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.live_lines import Found
from core2d.draft.draft import Node
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.solids.model import Model
from render.flat import Layer, ink_layer
from render.frame import Frame
from render.lineup import Lineup
from render.nib import usual_pen
from render.orbit import View, orbit
from render.scene import Scene
from render.styles import STYLES, Style

SHEET = STYLES["marker"]
"""Ink on the sheet looks as it will on the solid."""
_UNDER_CORRECTIONS = replace(SHEET, ink=None, tones=((0.84, 0.87, 0.9), (0.97, 0.975, 0.975)), streaks=0.0, shadow=0.0)
_FAINT = replace(
    SHEET, ink=(0.66, 0.73, 0.8), tones=((0.88, 0.91, 0.94), (0.975, 0.98, 0.975)), streaks=0.0, shadow=0.0
)
_MAX_LAYERS = 48
_T = TypeVar("_T")


@dataclass(frozen=True)
class Picture:
    """A solid, if any, and flat layers over it."""

    frame: Frame
    style: Style = SHEET
    solid: tuple[Scene, View] | None = None
    layers: tuple[Layer, ...] = ()
    smooth: bool = False
    lineup: Lineup | None = None
    """Designs side by side, in the place of a solid."""

    @property
    def pen_style(self) -> Style:
        """That of the stroke which is being drawn."""
        return self.style if self.style.ink and self.style is not _FAINT else SHEET

    def adds_to(self, other: "Picture") -> bool:
        """Whether it is another picture with, at most, more layers on top."""
        return replace(self, layers=self.layers[: len(other.layers)]) == other


class _Growing(Generic[_T]):
    """What is added to a sheet becomes a further layer, which can be drawn without drawing the rest again."""

    def __init__(self) -> None:
        self._items: tuple[_T, ...] = ()
        self._layers: tuple[Layer, ...] = ()

    def of(self, items: tuple[_T, ...], make: Callable[[tuple[_T, ...]], Layer]) -> tuple[Layer, ...]:
        done = len(self._items)
        if items != self._items:
            if items[:done] != self._items or len(self._layers) > _MAX_LAYERS:
                self._layers, done = (), 0
            self._items, self._layers = items, (*self._layers, make(items[done:]))
        return self._layers


class Composer:
    """Makes the pictures of one viewport."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._ink, self._shapes = _Growing[Stroke](), _Growing[Node]()

    def picture(self) -> Picture:
        """As things are now."""
        picture, under = self._own_picture(), self._desk.document.solid_underlay
        if under and self._desk.is_in(Mode.SKETCH):
            view = orbit(under.model.camera, under.pose, steady=True)
            return replace(picture, style=_FAINT, solid=(_bare_scene(under.model), view))
        return picture

    def _own_picture(self) -> Picture:
        desk, choices, frame = self._desk, self._desk.choices, self._desk.navigator.frame
        sketch, found, view = desk.document.sketch, desk.lines.found, desk.view
        if choices.mode is Mode.SKETCH:
            guides = _fans(found, frame) if choices.guides else ()
            return Picture(frame, layers=(*guides, *[found.layer] * choices.lines, *self._ink_layers(sketch)))
        if choices.mode is Mode.DRAFT:
            nodes, grid = tuple(desk.document.draft.nodes.values()), desk.manner.grid
            paper = (*(grid_layers(grid, frame) if grid else ()), *([halo_layer(nodes)] if choices.halo else []))
            return Picture(frame, layers=(*paper, *self._shapes.of(nodes, shape_layer)))
        if choices.mode is Mode.CORRECT:
            read, chosen = desk.document.solid, desk.chosen.ink
            halos = (*tinted_ink(read, sketch), *([chosen_halo(chosen, sketch)] if chosen else []))
            under = (tinted_scene(read, sketch), view) if read and view else None
            return Picture(frame, _UNDER_CORRECTIONS, under, (*halos, *self._ink_layers(sketch)))
        shown = desk.shown or (desk.new_part.shown if desk.previews_part else None)
        scene = (shown or desk.document).scene
        if shown and scene:  # its camera differs if the solid has been stood on the floor again
            view = orbit(scene.model.camera, desk.navigator.pose)
        solid = (scene, view) if scene and view else None
        style = desk.style
        return Picture(frame, style, solid, smooth=style.tones is not None and not desk.navigator.moving)

    def _ink_layers(self, sketch: Sketch) -> tuple[Layer, ...]:
        def layer(strokes: tuple[Stroke, ...]) -> Layer:
            return ink_layer(strokes, usual_pen(sketch.size if any(each.pen is None for each in strokes) else 0.0))

        return self._ink.of(sketch.strokes, layer)


@lru_cache(maxsize=1)
def _bare_scene(model: Model) -> Scene:
    return Scene(model, Sketch(()), ())


@lru_cache(maxsize=2)
def _fans(found: Found, frame: Frame) -> tuple[Layer, ...]:
    return fan_layers(found.vanishing, found.ends[0], frame) if len(found.ends) else ()
