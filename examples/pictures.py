"""The README's pictures. Run `python -m examples.pictures` to make them again."""

from pathlib import Path

from PIL import Image

from core2d import Sketch, find_lines, read_sketch
from core2d.files import write_files
from examples.products import PRODUCTS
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


if __name__ == "__main__":
    folder = Path(__file__).parents[1] / "docs" / "images"
    story = [panel("speaker", "pencil"), panel("speaker", "shaded"), panel("speaker", "marker", 68)]
    write_files(
        {
            folder / "speaker.png": strip(story),
            folder / "examples.png": strip([panel(name, "marker") for name in PRODUCTS]),
        }
    )
