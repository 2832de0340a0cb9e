"""A radio that is drawn in the real window with the grid, the mirror, the ellipse guide, layers and the marker."""

import numpy as np
from PIL import Image

from app.document import layering
from app.document.mirroring import USUAL_BOX
from core2d.arrays import FloatArray
from core2d.polyline import perpendicular, resample, unit
from harness.designer import Designer
from harness.hand import Hand
from harness.studio import oval

_WIDE, _DEEP, _HIGH = USUAL_BOX


def sketchbook() -> Image.Image:
    """Return the window once the radio is drawn, with the live view on."""
    designer, hand = Designer((1200, 780)), Hand(np.random.default_rng(2), 0.8)
    designer.desk.choose(hint=False, lines=False)
    designer.do("grid_two", "mirror_perspective", "zoom_in", "live")
    grid = designer.document.grid
    assert grid

    def seen(points: FloatArray) -> FloatArray:
        assert grid
        return designer.on_screen(grid.project(points))

    def line(*corners: tuple[float, float, float]) -> None:
        assert grid
        done = len(hand.strokes)
        hand.line(grid.project(np.array(corners)), 0.85, 2, 5)
        for stroke in hand.strokes[done:]:
            designer.replay(stroke)

    def layer(name: str) -> None:
        designer.desk.edits.change(
            "Rename", lambda document: layering.rename_layer(document, designer.desk.layer_place, name)
        )

    layer("Housing")
    side = [(_WIDE, -_DEEP, 0.0), (_WIDE, -_DEEP, _HIGH), (_WIDE, _DEEP, _HIGH), (_WIDE, _DEEP, 0.0)]
    for index in range(4):
        line(side[index - 1], side[index])
    for y, z in ((-_DEEP, 0.0), (-_DEEP, _HIGH), (_DEEP, _HIGH)):
        line((0.0, y, z), (_WIDE, y, z))

    designer.do("new_layer", "tool_fine")
    layer("Speakers")
    for radius in (27, 23, 9):
        ring = oval(38, 50, radius, radius)
        designer.stroke(seen(np.column_stack([ring[:, 0], np.full(len(ring), -_DEEP), ring[:, 1]])))
    designer.do("mirror_perspective", "new_layer", "lower_layer", "lower_layer", "tool_marker", "colour_Orange")
    layer("Tone")
    for z in np.linspace(8, _HIGH - 8, 9).tolist():
        designer.stroke(seen(np.array([(_WIDE, 6 - _DEEP, z), (_WIDE, _DEEP - 8, z)])))

    designer.desk.choose(layer=2)
    designer.do("new_layer", "colour_Ink", "tool_ellipse")
    layer("Dial")
    middle = seen(np.array([0.0, 10.0, _HIGH]))
    across = perpendicular(unit(seen(np.array([0.0, 10.0, 0.0])) - middle))
    designer.stroke(resample(np.array([middle, middle + 62 * across]), 8))
    designer.do("ink_ellipse")
    designer.until(lambda: not designer.desk.live_solid.is_pending)
    image = designer.screenshot()
    designer.do("live")
    designer.close()
    return image
