"""The tutorial, carried out in the real window: a kettle from a blank sheet to a file.

`python -m examples.manual_pictures` saves its pictures and its document, and a test replays it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.editor.panels.solid import SolidPanel
from core2d import Stroke
from harness.designer import Designer
from harness.generator import Manner, camera_for, drawn_part, generate
from harness.hand import CANVAS, Hand
from harness.shaped_products import kettle

_ON_SCREEN = 0.8  # the size of the generator's canvas in the viewport


def steps(designer: Designer) -> Iterator[str]:
    """Yield the name of each step once it is done."""
    desk, product, random = designer.desk, kettle(), np.random.default_rng(2)
    camera, frame = camera_for(product.parts, product.turn, product.rise), desk.navigator.frame

    def draw(strokes: Sequence[Stroke]) -> None:
        for stroke in strokes:
            pixels = np.divide(frame.size, 2) + _ON_SCREEN * (stroke.points - np.divide(CANVAS, 2))
            designer.replay(replace(stroke, points=frame.to_paper(pixels)))
        designer.wait()

    draw(generate(product.parts[:1], camera, Manner(), seed=2).sketch.strokes)
    yield "body"

    designer.do("make", "tool_part")
    for count, make in ((2, "revolution_z"), (3, "sweep"), (4, "sweep")):
        hand = Hand(random)
        drawn_part(product.parts[:count], camera, hand)
        draw(hand.strokes)
        designer.do(*["candidate"] * [str(each.make) for each in desk.new_part.candidates].index(make))
        if count == 3:
            yield "spout"
        designer.do("make_part")
    yield "parts"

    panel = designer.window.panel
    assert isinstance(panel, SolidPanel)
    panel.look.sides[2].setValue(230)
    designer.do("tool_round")
    for part, radius in zip(desk.model.parts[2:], (10, 5), strict=True):
        desk.pick(part.key)
        panel.parts.radius.setValue(radius)
        designer.do("round_seams")
    designer.do("tool_turn", "escape")
    designer.stroke(np.array([(80.0, 80), (120, 90)]))
    yield "seams"

    body, lid, spout, handle = (part.key for part in desk.model.parts)
    for key in (body, spout):
        desk.colour_part(key, (0.16, 0.5, 0.55))
    for key in (lid, handle):
        desk.colour_part(key, (0.16, 0.17, 0.19))
    panel.tabs.setCurrentIndex(0)
    designer.do("style_gloss")
    yield "gloss"
