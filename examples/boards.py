"""The manual's pictures of designs side by side and of a board. `python -m examples.boards` makes them again."""

from dataclasses import replace
from pathlib import Path

import pypdfium2

from app.document import solids
from app.document.document import Document, Look
from app.document.folio import Content, Design, Folio
from app.document.joint_outputs import joint_content
from app.document.modelling import with_model
from app.document.opening import open_document
from app.document.outputs import Options
from app.examples import example_path
from core2d.file_access import write_files
from core2d.strokes.stroke import Colour
from harness.designer import Designer
from harness.virtual_screen import use_virtual_screen
from recon3d.editing.parts import change_part
from recon3d.solids.materials import Material
from render import image_files

_RED, _BLUE, _ORANGE = (0.8, 0.17, 0.12), (0.13, 0.42, 0.62), (0.95, 0.55, 0.1)
Paint = tuple[Colour | None, Material | None]


def painted(name: str, height: float, *paints: Paint) -> Document:
    """Build an example at a height, and paint its parts in turn."""
    document = open_document(example_path(name))
    document = solids.set_size(solids.with_solid(document, solids.read(document)), 2, height)
    assert document.solid
    model = document.solid.model
    for part, (colour, material) in zip(model.parts, paints, strict=False):
        model = change_part(model, part.key, colour=colour, material=material)
    return with_model(document, model)


def product_range() -> Folio:
    """Make five designs."""
    rubber: Paint = None, "rubber"
    glass = painted("kettle", 190, (None, "glass"), (_ORANGE, "matte"), (None, "metal"), (_ORANGE, "matte"))
    documents = {
        "Enamel kettle": painted("kettle", 230, (_RED, "gloss"), rubber, (None, "metal"), rubber),
        "Glass kettle": replace(glass, look=Look("matte", ink=True)),
        "Toaster": painted("toaster", 175, (None, "metal")),
        "Hair dryer": painted("hair_dryer", 220, (_BLUE, "gloss"), rubber),
        "Speaker": painted("speaker", 245),
    }
    return Folio(tuple(Design(name, Content(document)) for name, document in documents.items()))


def comparing(folio: Folio) -> bytes:
    """Take a picture of the window while it compares some designs."""
    designer = Designer((1280, 620))
    designer.desk.begin(folio, "range", None)
    designer.do("compare")
    designer.until(lambda: not designer.window.thumbnailer.missing)
    image = designer.screenshot()
    designer.close()
    return image_files.png(image)


def board(folio: Folio) -> bytes:
    """Take a picture of the first design's page."""
    content = joint_content(folio, Path("range.pdf"), Options(board=True, title="Home range, first review"), print)
    return image_files.png(pypdfium2.PdfDocument(content)[1].render(1.2).to_pil())


if __name__ == "__main__":
    use_virtual_screen()
    images, designs = Path(__file__).parents[1] / "docs" / "images", product_range()
    write_files({images / "comparing.png": comparing(designs), images / "board.png": board(designs)})
