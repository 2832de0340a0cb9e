"""The second tutorial, carried out in the real window: a speaker from a blank sheet to a file.

`python -m examples.manual_pictures` saves its pictures and its document, and a test replays it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QDoubleSpinBox

from app.editor.panels.solid import SolidPanel
from core2d.arrays import FloatArray
from harness.designer import Designer
from harness.hand import Hand
from harness.studio import Studio, body, viewpoint
from recon3d.editing.details import Plane
from recon3d.solids import space
from recon3d.solids.part import BODY

_TURN = np.linspace(0.4, 0.55 + 2 * np.pi, 90)
_RING = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def steps(designer: Designer) -> Iterator[str]:
    """Yields the name of each step once it is done."""
    part = body(150, 165, 240, lean=20)
    studio = Studio(part, viewpoint(part, "three-point", 34, 20), Hand(np.random.default_rng(3)))
    studio.edges(2)
    middle = np.divide(designer.desk.navigator.frame.size, 2)
    for stroke in studio.hand.strokes:
        designer.replay(
            replace(stroke, points=designer.desk.navigator.frame.to_paper(middle + 0.74 * (stroke.points - (500, 450))))
        )
    yield "box"

    designer.do("make")
    panel = designer.window.panel
    assert isinstance(panel, SolidPanel)
    _type(designer, panel.look.sides[2], 240)
    designer.do("tool_round")
    _type(designer, panel.parts.radius, 12)
    designer.do("round_all")
    yield "rounded"

    for height, radius in ((40, 50), (-62, 26)):
        designer.do("tool_shape")
        designer.stroke(_on(designer, "front", radius * _RING + (2.0, height)), 1.1)
        designer.do("tool_push")
        designer.tap(_on(designer, "front", np.array([[0.0, height]]))[0])
        _type(designer, panel.parts.extent, -0.42 * radius)
        _type(designer, panel.parts.taper, 68)
        designer.desk.colour_part(designer.desk.model.parts[-1].key, (0.2, 0.21, 0.24))
    yield "cones"

    designer.do("tool_turn")
    designer.stroke(np.array([(80.0, 80), (80, 110)]))
    designer.do("tool_part")
    for lift in (0.0, 20.0):
        designer.stroke(_on(designer, "top", 21 * _RING + (1.0, 22), lift), 0.8)
    designer.do("make_part", "tool_round")
    _type(designer, panel.parts.radius, 3)
    designer.do("round_all")
    designer.desk.colour_part(designer.desk.model.parts[-1].key, (0.9, 0.45, 0.1))
    yield "knob"

    designer.do("view_bottom", "mirror")
    for along in (-50, 50):
        designer.do("tool_shape")
        designer.stroke(_on(designer, "bottom", 13 * _RING + (47.0, along)), 0.8)
        designer.do("tool_push")
        designer.tap(_on(designer, "bottom", np.array([[47.0, along]]))[0])
        _type(designer, panel.parts.extent, 10)
    designer.desk.colour_part(BODY, (0.93, 0.9, 0.82))
    designer.do("home", "tool_turn")
    designer.stroke(np.array([(80.0, 80), (90, 20)]))
    designer.desk.pick(None)
    yield "feet"

    panel.tabs.setCurrentIndex(0)
    designer.do("style_gloss", "home")
    yield "gloss"


def _on(designer: Designer, face: str, points: FloatArray, lift: float = 0.0) -> FloatArray:
    """Where millimetres from the middle of a face of the body are on the screen."""
    frame = Plane(designer.desk.model.parts[0], face).frame
    return designer.sees(space.apply(frame, np.pad(points, ((0, 0), (0, 1)), constant_values=lift)))


def _type(designer: Designer, box: QDoubleSpinBox, value: float) -> None:
    box.setValue(value)
    designer.wait()
