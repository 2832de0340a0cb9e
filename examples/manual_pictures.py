"""The manual's pictures and the tutorial's document. Run `python -m examples.manual_pictures` to make them again."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from app.document.file_format import document_bytes
from core2d import Sketch, find_lines, read_sketch
from core2d.file_access import write_files
from examples import kettle_tutorial, speaker_tutorial
from examples.radio_sketch import sketchbook
from examples.stroke_files import PRODUCTS
from harness.designer import Designer
from harness.rough_figures import ring, rough
from harness.studio import oval
from harness.virtual_screen import use_virtual_screen
from recon3d import reconstruct
from render import image_files, picture, turntable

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
    front = designer.document.solid.model.parts[0].face("front")
    designer.stroke(designer.sees(front.at(*oval(0.5, 0.26, 0.06, 0.05).T)))
    designer.do("tool_pen", "colour_Red")
    lever = designer.sees(front.at(np.array(0.7), np.array(0.73)))
    designer.stroke(lever + np.array([(260, -120), (180, -100), (120, -50), (85, -25)]))
    designer.stroke(lever + np.array([(96, -50), (85, -25), (112, -26)]))
    image = designer.screenshot()
    designer.close()
    return image_files.png(image)


def draft() -> bytes:
    """The window, with a panel drawn roughly and its relations showing."""
    designer, random = Designer((1200, 780)), np.random.default_rng(4)
    designer.do("mode_draft")
    for side in ring((180, 180), (720, 180), (720, 540), (180, 540)):
        stroke = rough(random, *np.array(side, dtype=float))
        designer.replay(replace(stroke, points=designer.desk.navigator.frame.to_paper(stroke.points)))
    for x, radius in ((330, 92), (331, 42), (572, 90)):
        designer.stroke(oval(x, 330, radius, radius * 0.96), 1.0)
    along = np.linspace(0.0, 1.0, 60)
    designer.stroke(np.column_stack([240 + 420 * along, 480 + 22 * np.sin(9.4 * along)]), 3.0)
    designer.do("tool_adjust")
    image = designer.screenshot()
    designer.close()
    return image_files.png(image)


def walk_through(folder: Path) -> dict[Path, bytes]:
    """Take a picture after each step of the two tutorials, and save the documents that they end in."""
    files: dict[Path, bytes] = {}
    for stem, example, steps in (
        ("kettle", "finished_kettle", kettle_tutorial.steps),
        ("tutorial", "tutorial", speaker_tutorial.steps),
    ):
        designer = Designer()
        files |= {folder / f"{stem}-{step}.png": _smaller(designer.screenshot()) for step in steps(designer)}
        designer.do(*["style_marker"] * (example == "tutorial"))
        files[Path(__file__).with_name(f"{example}.inkform")] = document_bytes(designer.document)
        designer.close()
    return files


def correct() -> bytes:
    """The window in Correct, with the kettle's spout chosen."""
    designer = Designer((1200, 780))
    designer.open("example:kettle")
    designer.do("mode_correct")
    spout = next(part for part in designer.desk.model.parts if part.name == "Spout")
    designer.desk.chosen.take_part(spout)
    image = designer.screenshot()
    designer.close()
    return image_files.png(image)


def _smaller(image: Image.Image) -> bytes:
    smaller = image.resize((image.width * 3 // 4, image.height * 3 // 4), Image.Resampling.LANCZOS)
    return image_files.png(smaller)


if __name__ == "__main__":
    use_virtual_screen()
    images = Path(__file__).parents[1] / "docs" / "images"
    lines = find_lines(read_sketch(Path(__file__).with_name("kettle.json")))
    story = [panel("speaker", "pencil"), panel("speaker", "shaded"), panel("speaker", "marker", 68)]
    write_files(
        {
            **walk_through(images),
            images / "turning.webp": image_files.webp(turntable(reconstruct(lines)[0], lines, size=(400, 400))),
            images / "speaker.png": strip(story),
            images / "correct.png": correct(),
            images / "editor.png": editor(),
            images / "sketchbook.png": image_files.png(sketchbook()),
            images / "draft.png": draft(),
            images / "examples.png": strip([panel(name, "marker") for name in PRODUCTS]),
        }
    )
