"""The perspective grid that a sheet can be given. It is a camera, which looks at a room on the model's axes."""

from dataclasses import replace
from math import radians
from typing import Literal

import numpy as np

from app.document.document import Document
from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from recon3d.editing.drawn_view import is_flat, is_read
from recon3d.solids.model import Model

GridKind = Literal["one", "two", "three"]
GRIDS: dict[GridKind, str] = {"one": "1-Point", "two": "2-Point", "three": "3-Point"}
"""The kinds of grid, by their number of vanishing points, and their names."""
CELL = 25.0
"""Millimetres, as for a product whose longest side is 200."""
_ROOM = (6, 6, 8)  # cells from the middle to the sides, likewise to the front and the back, and up
_VIEWS: dict[GridKind, tuple[float, float]] = {"one": (14.0, 18.0), "two": (48.0, 18.0), "three": (48.0, 29.0)}
"""Degrees of turn and rise."""
_EYE_DISTANCE = 640.0  # millimetres
_SPAN = 450.0  # millimetres of the room that fill the height of the window
_TARGET = (0.0, 0.0, 50.0)
_MOST_TURN = {"one": radians(35), "two": radians(80), "three": radians(80)}
_RISES = (radians(2), radians(50))


def new_grid(kind: GridKind, middle: tuple[float, float], span: float) -> Camera:
    """Make a grid around a point of the paper, so many paper units high."""
    turn, rise = map(radians, _VIEWS[kind])
    return _seen(Camera(_TARGET, turn, rise, 1 / _EYE_DISTANCE, span / _SPAN, middle), kind, turn, rise)


def grid_span(grid: Camera) -> float:
    """Return the paper units that a window must have from top to bottom, to show a grid as it was first laid."""
    return _SPAN * grid.scale


def grid_kind(grid: Camera) -> GridKind:
    """Tell how many vanishing points a grid has."""
    return "one" if grid.pan else "two" if grid.tilt else "three"


def turned(grid: Camera, turn: float, rise: float) -> Camera:
    """Look at a grid from so many radians further round and higher up."""
    kind = grid_kind(grid)
    turn = float(np.clip(grid.turn + turn, -_MOST_TURN[kind], _MOST_TURN[kind])) or radians(0.1)
    return _seen(grid, kind, turn, float(np.clip(grid.rise + rise, *_RISES)))


def room_lines(grid: Camera) -> tuple[list[FloatArray], list[FloatArray]]:
    """Return the lines on the paper of the floor and the two far walls: each axis's (n, 2, 2), and the main ones'."""
    wide, deep, high = _ROOM
    low, top = CELL * np.array([(-wide, -deep, 0), (wide, deep, high)])
    walls = {0: low[0] if grid.turn > 0 else top[0], 1: top[1], 2: 0.0}
    fine: list[list[FloatArray]] = [[], [], []]
    main: list[list[FloatArray]] = [[], [], []]
    for square, level in walls.items():
        for along in {0, 1, 2} - {square}:
            across = 3 - square - along
            for place in np.arange(low[across], top[across] + CELL / 2, CELL):
                ends = np.array([low, top])
                ends[:, square], ends[:, across] = level, place
                (main if place in (low[across], 0.0, top[across]) else fine)[along].append(grid.project(ends))
    return [np.array(each) for each in fine], [np.array(each) for each in main]


def perspective_model(document: Document) -> Model | None:
    """Return the document's solid if that was read from a perspective, and so lies under the sketch."""
    model = document.solid.model if document.solid else None
    return model if model and is_read(model) and not is_flat(model) else None


def known_camera(document: Document) -> Camera | None:
    """Return the view that the sheet is drawn in: the grid's or, without a grid, the solid's."""
    model = perspective_model(document)
    return document.grid or (model.camera if model else None)


def _seen(grid: Camera, kind: GridKind, turn: float, rise: float) -> Camera:
    return replace(
        grid, turn=turn, rise=rise, pan=turn if kind == "one" else 0.0, tilt=0.0 if kind == "three" else rise
    )
