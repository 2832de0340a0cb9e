"""What the viewport shows, worked out from the desk. What has not changed stays the same object."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import chain
from typing import Generic, TypeVar

from app.editor.canvas.aids import room_layers
from app.editor.canvas.draft_layers import grid_layers, halo_layer, shape_layer
from app.editor.canvas.part_tints import chosen_halo, tinted_ink, tinted_scene
from app.editor.canvas.vanishing_fans import fan_layers
from app.editor.choices import Mode
from app.editor.desk import Desk
from app.editor.live_lines import Found
from core2d.draft.draft import Node
from core2d.strokes.stroke import Sketch, Stroke
from recon3d.solids.model import Model
from render.flat import Layer, ink_layer, line_layer
from render.frame import Frame
from render.lineup import Lineup
from render.nib import usual_pen
from render.orbit import View, orbit
from render.scene import Scene
from render.sheet_ink import coats
from render.styles import STYLES, Style

SHEET = STYLES["marker"]
"""Ink on the sheet looks as it will on the solid."""
_UNDER_CORRECTIONS = replace(SHEET, ink=None, tones=((0.84, 0.87, 0.9), (0.97, 0.975, 0.975)), streaks=0.0, shadow=0.0)
_FAINT = replace(
    SHEET, ink=(0.66, 0.73, 0.8), tones=((0.88, 0.91, 0.94), (0.975, 0.98, 0.975)), streaks=0.0, shadow=0.0
)
_SELECTED = (0.1, 0.5, 1.0)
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
    over: tuple[Layer, ...] = ()
    """Layers that also lie over the stroke in hand."""
    wash: tuple[Layer, ...] = ()
    """Layers that tint the paper and leave dark ink as it is. They can change without the ink being drawn again."""
    lineup: Lineup | None = None
    """Designs side by side, in the place of a solid."""

    @property
    def pen_style(self) -> Style:
        """That of the stroke which is being drawn."""
        return self.style if self.style.ink and self.style is not _FAINT else SHEET

    def adds_to(self, other: "Picture") -> bool:
        """Whether it is another picture with, at most, more layers on top, and whatever wash and layers over."""
        return replace(self, layers=self.layers[: len(other.layers)], over=other.over, wash=other.wash) == other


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
        self._shapes = _Growing[Node]()
        self._ink: dict[tuple[str | None, bool, float], _Growing[Stroke]] = {}
        self._inked: tuple[Sketch, tuple[Stroke, ...], list[tuple[Layer, ...]]] | None = None

    def picture(self) -> Picture:
        """As things are now."""
        picture, under = self._own_picture(), self._desk.document.solid_underlay
        if under and self._desk.is_in(Mode.SKETCH):
            view = orbit(under.model.camera, under.pose, steady=True)
            return replace(picture, style=_FAINT, solid=(_bare_scene(under.model), view))
        return picture

    def _own_picture(self) -> Picture:
        desk, choices, frame = self._desk, self._desk.choices, self._desk.navigator.frame
        sketch, view = desk.document.sketch, desk.view
        if choices.mode is Mode.SKETCH:
            return self._sheet(frame)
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

    def _sheet(self, frame: Frame) -> Picture:
        """Split the ink above the coat that the pen adds to, so that a new stroke never has the rest drawn again."""
        desk, choices, lassoed = self._desk, self._desk.choices, self._desk.lassoed
        grid, found = desk.document.grid, desk.lines.found
        wash = [
            *(room_layers(grid) if grid and not desk.sheet else ()),
            *(_fans(found, frame) if choices.guides else ()),
        ]
        if lassoed.indices and not lassoed.lifted:
            wash.append(_halo(lassoed.strokes))
        elif choices.lines and not lassoed.indices:
            wash.append(found.layer)
        inked = self._coats(desk.document.sketch, lassoed.strokes if lassoed.lifted else ())
        split = 2 * desk.layer_place + (1 if choices.tool == "marker" else 2)
        return Picture(frame, layers=tuple(chain(*inked[:split])), over=tuple(chain(*inked[split:])), wash=tuple(wash))

    def _ink_layers(self, sketch: Sketch) -> tuple[Layer, ...]:
        return tuple(chain(*self._coats(sketch, ())))

    def _coats(self, sketch: Sketch, lifted: tuple[Stroke, ...]) -> list[tuple[Layer, ...]]:
        """Return the vertices of each of a sketch's coats, without some strokes that are being dragged."""

        def layer(strokes: tuple[Stroke, ...], opacity: float) -> Layer:
            usual = usual_pen(sketch.size if any(each.pen is None for each in strokes) else 0.0)
            return ink_layer(strokes, usual, opacity)

        if self._inked is None or self._inked[:2] != (sketch, lifted):
            before, self._ink, left_out, layers = self._ink, {}, set(lifted), []
            for coat in coats(sketch):
                key = coat.layer.name, coat.tone, coat.layer.opacity
                growing = self._ink[key] = before.get(key) or _Growing()
                strokes = tuple(each for each in coat.strokes if each not in left_out) if lifted else coat.strokes
                layers.append(growing.of(strokes, partial(layer, opacity=coat.layer.opacity)) if strokes else ())
            self._inked = sketch, lifted, layers
        return self._inked[2]


@lru_cache(maxsize=1)
def _halo(strokes: tuple[Stroke, ...]) -> Layer:
    return line_layer([stroke.points for stroke in strokes], _SELECTED, 8.0, 0.3)


@lru_cache(maxsize=1)
def _bare_scene(model: Model) -> Scene:
    return Scene(model, Sketch(()), ())


@lru_cache(maxsize=2)
def _fans(found: Found, frame: Frame) -> tuple[Layer, ...]:
    return fan_layers(found.vanishing, found.ends[0], frame) if len(found.ends) else ()
