"""The content of every kind of file that a document can be written as."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from PIL import Image

from app.document.document import Document, Look
from app.document.file_format import SUFFIX, document_bytes
from app.formats import MESHES, PAGES, SOLIDS, STILLS, TURNTABLES
from core2d.errors import InkformError
from core2d.export.stroke_json import draft_json
from core2d.export.svg import draft_svg
from core2d.progress import stage
from recon3d.export.mesh_files import mesh_file
from render import image_files
from render.export.board import board_pdf
from render.export.drawings import sheet_page, view_page
from render.export.page import page_pdf, page_svg
from render.export.tubes import ink_tubes
from render.export.web_page import web_page
from render.lineup import Exhibit
from render.orbit import Pose
from render.pictures import still, turning
from render.scene import Scene
from render.styles import Style, style_named


@dataclass(frozen=True)
class Options:
    """Each kind of file takes those that concern it."""

    pose: Pose = field(default_factory=Pose)
    size: tuple[int, int] | None = None
    style: str | None = None
    """None is the style that the design was saved in."""
    ink: bool | None = None
    """None is as the design was saved if its style is, and else as usual for the style."""
    parts: bool = False
    tolerance: float | None = None
    """Millimetres by which a mesh may stray from the surface."""
    sheet: bool = False
    """Whether a vector picture has four views and the sizes."""
    board: bool = False
    """Whether a PDF is a board for review."""
    title: str | None = None
    """Of a board or a web page. None is the file's name."""


def draft_contents(document: Document, paths: Sequence[Path]) -> dict[Path, bytes]:
    """`contents`, of the draft."""
    return {path: _draft_content(document, path.suffix.lower()) for path in paths}


def _draft_content(document: Document, suffix: str) -> bytes:
    if suffix == SUFFIX:
        return document_bytes(document)
    if not document.draft.nodes:
        raise InkformError("the drawing has no shapes", "draw something first")
    if suffix == ".dxf":
        from core2d.export.dxf import draft_dxf  # ezdxf is slow to import

        return draft_dxf(document.draft)
    return {".svg": draft_svg, ".json": draft_json}[suffix](document.draft)


def contents(
    document: Document, paths: Sequence[Path], options: Options, remark: Callable[[str], None]
) -> dict[Path, bytes]:
    """For each path, by its suffix. `remark` is told of anything that a file lacks."""

    document = with_look(document, options)

    @cache
    def frames() -> list[Image.Image]:
        with stage(0.0, 0.7):
            return turning(_scene(document), options.pose, options.size, _style(document))

    made = {}
    for done, path in enumerate(paths):
        with stage(done / len(paths), (done + 1) / len(paths)):
            suffix = path.suffix.lower()
            if suffix == SUFFIX:
                made[path] = document_bytes(document)
            elif suffix in TURNTABLES:
                made[path] = {".gif": image_files.gif, ".webp": image_files.webp}[suffix](frames())
            elif suffix in SOLIDS:
                made[path] = _solid_content(document, suffix, options, remark)
            else:
                made[path] = _picture_content(document, suffix, options, options.title or path.stem, remark)
    return made


def with_look(document: Document, options: Options) -> Document:
    """Give a document the style and the ink that were asked for, if any were."""
    look = document.look if options.style in (None, document.look.style) else Look(options.style or "")
    look = look if options.ink is None else replace(look, ink=options.ink)
    return document if look == document.look else replace(document, look=look)


def _style(document: Document) -> Style:
    return style_named(document.look.style, document.look.ink)


def _scene(document: Document) -> Scene:
    if document.scene is None:
        raise InkformError("there is no solid yet", "make the solid first")
    return document.scene


def _solid_content(document: Document, suffix: str, options: Options, remark: Callable[[str], None]) -> bytes:
    scene, style = _scene(document), _style(document)
    if suffix in MESHES:
        ink = ink_tubes(scene) if suffix == ".glb" and style.ink else []
        return mesh_file(
            scene.model,
            suffix,
            parts=options.parts,
            tolerance=options.tolerance,
            ink=ink,
            material=style.material or "matte",
        )
    try:
        from recon3d.export.step.writing import step_file
    except ImportError as error:
        remedy = 'in Inkform\'s folder, run: python run.py cad (or, in your own environment: pip install ".[cad]")'
        raise InkformError("STEP needs the extra `cad`, which is not installed", remedy) from error
    return step_file(scene.model, parts=options.parts, remark=remark)


def _picture_content(
    document: Document, suffix: str, options: Options, title: str, remark: Callable[[str], None]
) -> bytes:
    scene = _scene(document)
    if suffix in STILLS:
        return image_files.png(still(scene, options.pose, options.size, _style(document)))
    if suffix in PAGES:
        return web_page(scene, options.pose, title, _style(document))
    if options.board and suffix == ".pdf":
        exhibit = Exhibit(title, scene, _style(document))
        return board_pdf([exhibit], exhibit, options.pose, title, remark)
    page = (
        sheet_page(scene, options.pose, title) if options.sheet else view_page(scene, options.pose, options.size, title)
    )
    return page_svg(page) if suffix == ".svg" else page_pdf(page, remark)
