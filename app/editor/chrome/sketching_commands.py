"""The commands of the sheet: selected strokes, layers, pens and guides."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QWidget

from app.document import ellipse_guide, ink, layering, stroke_edits
from app.document.document import Document, Mirror
from app.document.mirroring import USUAL_BOX, mirror_stage
from app.document.perspective_grid import GRIDS, GridKind, grid_kind, new_grid
from app.editor.choices import COLOURS, INKING, NIB_PIXELS, Mode
from app.editor.chrome.commands import Command
from app.editor.desk import Desk
from app.editor.toolbox import TOOLS
from app.editor.tools.lasso import selection_box
from app.editor.tools.pens import add_drawn
from core2d.shapes import affine
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from render.orbit import orbit

_COPY_STEP = 24.0  # pixels
_NIB_STEP = 1.25
_FIRM, _STEADY_SECONDS = 0.7, 3.0  # the pressure and the time for an ellipse that no hand drew
_GRID_TIPS: dict[GridKind, str] = {
    "one": "A grid whose front faces you squarely.",
    "two": "A grid seen from a corner, with upright verticals.",
    "three": "A grid seen from above, whose verticals converge too.",
}


def selection_commands(desk: Desk) -> dict[str, Command]:
    """Return those on the lasso's strokes, by name. Most share their names, texts and keys with the draft's."""

    def selected() -> tuple[int, ...]:
        return desk.lassoed.indices

    def about_middle(label: str, on_screen: list[list[int]]) -> None:
        frame = desk.navigator.frame
        linear = np.linalg.solve(frame.matrix, np.array(on_screen) @ frame.matrix)
        matrix = affine.about(frame.to_paper(selection_box(desk).mean(axis=0)), linear)
        desk.session.commit(label, stroke_edits.transform(desk.document, selected(), matrix))

    def duplicate() -> None:
        count, step = len(desk.document.sketch.strokes), np.full(2, _COPY_STEP / desk.navigator.frame.zoom)
        desk.session.commit("Duplicate Strokes", stroke_edits.duplicate(desk.document, selected(), affine.shift(step)))
        desk.select_strokes(range(count, len(desk.document.sketch.strokes)))

    def select_all() -> None:
        desk.choose(tool="lasso")
        desk.select_strokes(range(len(desk.document.sketch.strokes)))

    def delete() -> None:
        desk.session.commit("Delete Strokes", ink.erase_strokes(desk.document, selected()))

    def to_layer() -> None:
        desk.edits.change(
            "Move to Layer", lambda document: layering.move_to_layer(document, selected(), desk.layer_place)
        )

    return {
        "select_all": Command("", select_all, enabled=lambda: desk.is_in(Mode.SKETCH) and desk.document.sketch.strokes),
        "duplicate": Command("", duplicate, enabled=selected),
        "flip_across": Command("", partial(about_middle, "Flip Strokes", [[-1, 0], [0, 1]]), enabled=selected),
        "flip_down": Command("", partial(about_middle, "Flip Strokes", [[1, 0], [0, -1]]), enabled=selected),
        "rotate": Command("", partial(about_middle, "Turn Strokes", [[0, -1], [1, 0]]), enabled=selected),
        "delete": Command("", delete, enabled=selected),
        "to_layer": Command("&To Layer", to_layer, "Put the selected strokes on the chosen layer.", enabled=selected),
    }


def layer_commands(desk: Desk) -> dict[str, Command]:
    """Return those on the chosen layer, by name."""
    sketching = partial(desk.is_in, Mode.SKETCH)

    def add() -> None:
        place = desk.layer_place + 1
        desk.edits.change("New Layer", lambda document: layering.add_layer(document, place))
        desk.choose(layer=place)

    def delete() -> None:
        desk.edits.change("Delete Layer", lambda document: layering.delete_layer(document, desk.layer_place))

    def move(step: int) -> None:
        place = desk.layer_place
        desk.edits.change("Move Layer", lambda document: layering.move_layer(document, place, place + step))
        desk.choose(layer=place + step)

    def can_move(step: int) -> bool:
        return sketching() and desk.layer_place + step in range(len(desk.document.sketch.stack))

    return {
        "new_layer": Command("&New Layer", add, "Name it after the part that it is for.", ["Ctrl+L"], "add", sketching),
        "raise_layer": Command("&Raise Layer", partial(move, 1), "", [], "up", partial(can_move, 1)),
        "lower_layer": Command("&Lower Layer", partial(move, -1), "", [], "down", partial(can_move, -1)),
        "delete_layer": Command(
            "&Delete Layer", delete, "With its strokes.", [], "delete", lambda: can_move(1) or can_move(-1)
        ),
    }


def pen_commands(desk: Desk, window: QWidget) -> dict[str, Command]:
    """Return those that choose the pen's colour and size, by name. A colour also goes to what is selected."""

    def has_pens() -> bool:
        return "marker" in TOOLS[desk.choices.mode]

    def use(name: str) -> None:
        desk.choose(colour=name)
        if desk.lassoed.indices:
            recoloured = stroke_edits.recolour(desk.document, desk.lassoed.indices, desk.choices.pen_colour)
            desk.session.commit("Recolour Strokes", recoloured)
        elif desk.is_in(Mode.SOLID) and desk.part and desk.choices.tool not in INKING:
            desk.colour_part(desk.part.key, desk.choices.pen_colour)

    def ask() -> None:
        chosen = QColorDialog.getColor(QColor.fromRgbF(*(desk.choices.pen_colour or (0, 0, 0))), window, "Pen Colour")
        if chosen.isValid():
            use(chosen.name())

    def resize(factor: float) -> None:
        if name := desk.choices.nib_name:
            nib = desk.choices.nibs[name]
            pixels = float(np.clip(factor * nib.pixels, *NIB_PIXELS))
            desk.choose(nibs={**desk.choices.nibs, name: replace(nib, pixels=pixels)})

    def is_used(name: str) -> bool:
        return desk.choices.colour == name

    def has_nib() -> str | None:
        return desk.choices.nib_name

    return {
        **{
            f"colour_{name}": Command(name, partial(use, name), enabled=has_pens, checked=partial(is_used, name))
            for name in COLOURS
        },
        "any_colour": Command(
            "&Any Colour…", ask, enabled=has_pens, checked=lambda: desk.choices.colour not in COLOURS
        ),
        "finer": Command("&Finer Pen", partial(resize, 1 / _NIB_STEP), "", [","], enabled=has_nib),
        "broader": Command("&Broader Pen", partial(resize, _NIB_STEP), "", ["."], enabled=has_nib),
    }


def guide_commands(desk: Desk) -> dict[str, Command]:
    """Return those of the grid, the mirror and the ellipse guide, by name. Choosing one again takes it away."""
    sketching = partial(desk.is_in, Mode.SKETCH)

    def in_perspective() -> bool:
        return sketching() and not desk.sheet

    def has_grid(kind: GridKind) -> bool:
        return desk.document.grid is not None and grid_kind(desk.document.grid) == kind

    def grid_in_view(kind: GridKind) -> Camera:
        desk.navigator.settle()
        frame = desk.navigator.frame
        return new_grid(kind, frame.centre, min(frame.size) / frame.zoom)

    def set_grid(kind: GridKind) -> None:
        document = replace(desk.document, grid=None if has_grid(kind) else grid_in_view(kind))
        if is_mirrored("perspective") and mirror_stage(document) is None:
            document = _with_mirror(desk, document, None)
        desk.session.commit("Perspective Grid", document)

    def is_mirrored(kind: Literal["flat", "perspective"]) -> bool:
        return desk.document.mirror is not None and desk.document.mirror.kind == kind

    def set_mirror(kind: Literal["flat", "perspective"]) -> None:
        document = _with_mirror(desk, desk.document, None if is_mirrored(kind) else kind)
        if kind == "perspective" and not is_mirrored(kind) and mirror_stage(document) is None:
            document = replace(document, grid=grid_in_view("two"))
        desk.session.commit("Mirror", document)

    def ink_ellipse() -> None:
        guide, choices = desk.document.ellipse, desk.choices
        if guide and desk.edits.may_draw():
            nib = choices.nibs[choices.tool if choices.tool in ("fine", "construction") else "pen"]
            points, pen = ellipse_guide.points_at(guide), nib.pen(choices.pen_colour, desk.navigator.frame.zoom)
            times = np.linspace(0.0, _STEADY_SECONDS, len(points))
            stroke = Stroke(points, times, np.full(len(points), _FIRM), pen, nib.role)
            desk.session.commit("Ink the Ellipse", add_drawn(desk.document, stroke, desk.layer_place))

    def has_ellipse() -> bool:
        return sketching() and desk.document.ellipse is not None

    def mirror(kind: Literal["flat", "perspective"], tip: str, key: str, enabled: Callable[[], bool]) -> Command:
        return Command(
            f"&{kind.title()}", partial(set_mirror, kind), tip, [key], None, enabled, partial(is_mirrored, kind)
        )

    return {
        **{
            f"grid_{kind}": Command(
                name, partial(set_grid, kind), _GRID_TIPS[kind], enabled=in_perspective, checked=partial(has_grid, kind)
            )
            for kind, name in GRIDS.items()
        },
        "mirror_flat": mirror("flat", "Repeat each stroke across a line.", "Shift+X", sketching),
        "mirror_perspective": mirror(
            "perspective", "Repeat each stroke across the product's mirror plane.", "Shift+P", in_perspective
        ),
        "ink_ellipse": Command("&Ink It All", ink_ellipse, "Draw the whole ellipse.", ["Shift+I"], enabled=has_ellipse),
        "no_ellipse": Command(
            "Put &Away",
            lambda: desk.session.commit("Put Away the Ellipse Guide", replace(desk.document, ellipse=None)),
            "Take the ellipse guide off the sheet.",
            enabled=has_ellipse,
        ),
    }


def _with_mirror(desk: Desk, document: Document, kind: Literal["flat", "perspective"] | None) -> Document:
    """Switch the mirror. Its line stays where it last was, and at first is upright amid the underlay or window."""
    middle = np.array(desk.navigator.frame.centre)
    if under := document.solid_underlay:
        seen = orbit(under.model.camera, under.pose, steady=True).camera.project(under.model.mesh.vertices)
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    elif document.underlay:
        middle = np.array(document.underlay.centre)
    mirror = document.mirror or Mirror(None, np.array([middle, middle - (0.0, 1.0)]), USUAL_BOX)
    return replace(document, mirror=replace(mirror, kind=kind))
