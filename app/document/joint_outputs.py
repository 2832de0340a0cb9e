"""The content of the files that hold several designs at once: a document, a web page and a board."""

from collections.abc import Callable, Sequence
from pathlib import Path

from app.document.file_format import SUFFIX
from app.document.folio import Design, Folio
from app.document.folio_format import folio_bytes
from app.document.outputs import Options, with_look
from app.formats import PAGES, holds_designs
from core2d.errors import InkformError
from core2d.progress import advance, stage
from render.export.board import board_pdf
from render.export.web_page import lineup_page
from render.lineup import Exhibit
from render.styles import style_named

_OPENING = 0.2  # of the time for a page or a board


def holds_several(path: Path, options: Options) -> bool:
    """Tell whether a file can hold several designs."""
    return holds_designs(path.suffix, board=options.board)


def joint_content(folio: Folio, path: Path, options: Options, remark: Callable[[str], None]) -> bytes:
    """Make a file of all the designs. Pictures are from the side that the pose shows of the one in hand."""
    suffix = path.suffix.lower()
    if suffix == SUFFIX:
        return folio_bytes(folio)
    with stage(0.0, _OPENING):
        shown = exhibits(folio.designs, options)
    if not shown:
        raise InkformError("there is no solid yet", "make the solid first")
    lead = next((each for each in shown if each.key is folio.design.key), shown[0])
    with stage(_OPENING, 1.0):
        title = options.title or path.stem
        if suffix in PAGES:
            return lineup_page(shown, lead.stance(options.pose), title)
        return board_pdf(shown, lead, options.pose, title, remark)


def exhibits(designs: Sequence[Design], options: Options | None = None) -> list[Exhibit]:
    """Make an exhibit of each design that has a solid, in its own look unless the options give another."""
    found = []
    for done, design in enumerate(designs):
        advance(done / len(designs))
        look = with_look(design.document, options or Options()).look
        if scene := design.document.scene:
            found.append(Exhibit(design.name, scene, style_named(look.style, look.ink), design.key))
    return found
