"""The README's pictures. Run `python -m examples.pictures` to make them again."""

from pathlib import Path

import numpy as np
from PIL import Image

from core2d import Sketch, find_lines, read_sketch
from core2d.files import write_files
from examples.designer import Designer
from examples.products import PRODUCTS
from examples.studio import oval
from examples.virtual_screen import use_virtual_screen
from recon3d import reconstruct
from render import image_files, picture

_PANEL = (500, 560)


def strip(panels: list[Image.Image]) -> bytes:
    """Pictures side by side."""
    image = Image.new("RGB", (_PANEL[0] * len(panels), _PANEL[1]))
    for index, panel in enumerate(panels):
        image.paste(panel.resize(_PANEL, Image.Resampling.LANCZOS), (index * _PANEL[0], 0))
    return image_files.png(image)


def panel(name: str, style: str, turn: float = 0.0) -> Image.Image:
    """An example without its sheet's margins, at twice the final size."""
    drawing = find_lines(Sketch(read_sketch(Path(__file__).with_name(f"{name}.json")).strokes))
    return picture(reconstruct(drawing)[0], drawing, turn=turn, style=style, size=(2 * _PANEL[0], 2 * _PANEL[1]))


def editor() -> bytes:
    """The window, with the toaster turned and drawn on."""
    designer = Designer((1200, 780))
    designer.open("example:toaster")
    designer.do("make")
    designer.stroke(np.array([(300, 300), (215, 296)]))
    designer.do("fit", "zoom_out", "tool_marker", "colour_Orange")
    assert designer.document.solid
    front = designer.document.solid.model.body.face("front")
    designer.stroke(designer.sees(front.at(*oval(0.5, 0.26, 0.06, 0.05).T)))
    designer.do("tool_pen", "colour_Red")
    lever = designer.sees(front.at(np.array(0.7), np.array(0.73)))
    designer.stroke(lever + np.array([(260, -120), (180, -100), (120, -50), (85, -25)]))
    designer.stroke(lever + np.array([(96, -50), (85, -25), (112, -26)]))
    image = designer.screenshot()
    designer.close()
    return image_files.png(image)


if __name__ == "__main__":
    use_virtual_screen()
    folder = Path(__file__).parents[1] / "docs" / "images"
    story = [panel("speaker", "pencil"), panel("speaker", "shaded"), panel("speaker", "marker", 68)]
    write_files(
        {
            folder / "speaker.png": strip(story),
            folder / "editor.png": editor(),
            folder / "examples.png": strip([panel(name, "marker") for name in PRODUCTS]),
        }
    )
