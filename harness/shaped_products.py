"""The example products that are no boxes. `python -m examples.stroke_files` writes their stroke files again."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from harness.generator import Generated, Manner, camera_for, face_line, generate, numbered
from harness.line_drawing import Line
from harness.studio import oval
from harness.workshop import curved, extruded, lofted, polygon, rectangle, straight, swept, turned
from recon3d.solids.part import Form, Part

MANNER = Manner(sections=True, hatching=True, layers=True, looseness=1.6)
"""How the example files are drawn."""


@dataclass(frozen=True, eq=False)
class Product:
    """Parts, the degrees by which they are seen from the side and from above, and marks on their faces."""

    parts: tuple[Part, ...]
    turn: float
    rise: float
    details: tuple[Line, ...] = ()

    def drawn(self, manner: Manner = MANNER, seed: int = 0) -> Generated:
        """A generated sketch of it."""
        return generate(self.parts, camera_for(self.parts, self.turn, self.rise), manner, seed, self.details)


def _line(part: Part, face: str, start: tuple[float, float], end: tuple[float, float]) -> Line:
    return face_line(part, face, np.linspace(start, end, 60))


def kettle() -> Product:
    """A stove kettle with a domed lid, a swan-neck spout and a handle over the top."""
    side = curved((88, 0), (96, 30), (84, 84), (54, 122))
    body = turned(straight((0, 0), (88, 0)) + side + straight((54, 122), (0, 122)))
    lid = curved((44, 122), (30, 130), (8, 134)) + curved((8, 134), (7, 141), (13, 152))
    lid = straight((0, 120), (44, 120), (44, 122)) + lid + straight((13, 152), (0, 152))
    spout = swept((0, -70, 42, 25), (0, -112, 48, 21), (0, -122, 96, 13), (0, -150, 122, 9))
    arch = [(-58, 100, 7, 4), (-76, 160, 7, 4), (-46, 218, 13, 8), (50, 218, 13, 8), (84, 160, 7, 4), (62, 96, 7, 4)]
    handle = swept(*[(0, *row) for row in arch], squareness=2.6)
    forms: dict[str, Form] = {"Body": body, "Lid": turned(lid), "Spout": spout, "Handle": handle}
    parts = numbered([Part(form, name=name) for name, form in forms.items()])
    return Product(parts, 58, 22, (_line(parts[0], "side_1", (0, 0.13), (1, 0.13)),))


def hair_dryer() -> Product:
    """A barrel with a hollow nozzle, on a grip that leans back."""
    nozzle = straight((0, -80), (21, -80), (21, -112), (25, -112))
    shell = curved((25, -112), (31, -55), (43, 15), (39, 62)) + curved((39, 62), (24, 73), (0, 77))
    barrel = turned(nozzle + shell, "y", (0, 0, 168))
    rows = [(18, 150, 17, 23), (22, 105, 15, 18), (30, 55, 18, 23), (48, 5, 13, 16)]
    grip = swept(*[(0, *row) for row in rows], squareness=2.4)
    parts = numbered([Part(barrel, name="Barrel"), Part(grip, name="Grip")])
    rings = [_line(parts[0], "side_3", (0, v), (1, v)) for v in (0.12, 0.86)]
    vents = [_line(parts[0], "side_3", (u, 0.89), (u, 0.98)) for u in np.linspace(0.02, 0.98, 25).tolist()]
    switch = face_line(parts[1], "skin", oval(0.33, 0.42, 0.045, 0.09, 4))
    return Product(parts, 56, 18, (*rings, *vents, switch))


def mouse() -> Product:
    """A shell with a flat underside and a wheel between its buttons."""
    stations = [(-58, 0, 0), (-58, 22, 14), (-34, 31, 25), (0, 28, 37), (32, 37, 43), (58, 25, 26), (58, 0, 0)]
    shell = lofted(*[(y, width, 0, height, 0) for y, width, height in stations], squareness=(2.5, 2.0))
    tyre = straight((0, -3.5), (10, -3.5)) + curved((10, -3.5), (11.5, 0), (10, 3.5)) + straight((10, 3.5), (0, 3.5))
    parts = numbered([Part(shell, name="Shell"), Part(turned(tyre, "x", (0, -28, 20)), name="Wheel")])
    seams = [((0.2, 0.5), (0.8, 0.5)), *(((u, 0.04), (u, 0.5)) for u in (0.2, 0.8))]
    return Product(parts, 52, 28, tuple(_line(parts[0], "top", *ends) for ends in seams))


def chair() -> Product:
    """A dining chair with a hand hole in its back, and back legs that run up to carry it."""
    seat = extruded(polygon((-220, -215), (220, -215), (195, 205), (-195, 205), radius=45), "z", 425, 458)
    front_leg = swept((188, -182, 0, 13), (172, -165, 435, 21))
    back_leg = swept((165, 250, 3, 13), (160, 150, 330, 22), (160, 160, 540, 21), (160, 238, 815, 13))
    lean = np.array([(1.0, 0, 0, 0), (0, 1, 0.22, 0), (0, 0, 1, 0)])
    back = extruded(rectangle(-205, 640, 205, 840, 50), "y", 22, 46, rectangle(-60, 770, 60, 806, 17)).mapped(lean)
    parts = [
        Part(seat, name="Seat"),
        Part(front_leg, name="Front legs", paired=True),
        Part(back_leg, name="Back legs", paired=True),
        Part(back, name="Back"),
    ]
    return Product(numbered(parts), 34, 21)


SHAPED_PRODUCTS: dict[str, Callable[[], Product]] = {each.__name__: each for each in (kettle, hair_dryer, mouse, chair)}
