"""The content of every kind of file that a document can be written as."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from PIL import Image

from app.document.document import Document
from app.document.file_format import SUFFIX, document_bytes
from app.formats import MESHES
from core2d.errors import InkformError
from core2d.export.stroke_json import draft_json
from core2d.export.svg import draft_svg
from core2d.progress import stage
from recon3d.export.mesh_files import mesh_file
from render import image_files
from render.orbit import Pose
from render.pictures import still, turning
from render.styles import STYLES, Style


@dataclass(frozen=True)
class Shot:
    """How pictures are taken."""

    pose: Pose = field(default_factory=Pose)
    size: tuple[int, int] | None = None
    style: Style = STYLES["marker"]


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


def contents(document: Document, paths: Sequence[Path], shot: Shot) -> dict[Path, bytes]:
    """For each path, by its suffix."""
    scene = document.scene

    @cache
    def frames() -> list[Image.Image]:
        assert scene
        with stage(0.0, 0.7):
            return turning(scene, shot.pose, shot.size, shot.style)

    @cache
    def content(suffix: str) -> bytes:
        if suffix == SUFFIX:
            return document_bytes(document)
        if scene is None:
            raise InkformError("there is no solid yet", "make the solid first")
        if suffix in MESHES:
            return mesh_file(scene.model, suffix)
        if suffix == ".png":
            return image_files.png(still(scene, shot.pose, shot.size, shot.style))
        return {".gif": image_files.gif, ".webp": image_files.webp}[suffix](frames())

    made = {}
    for done, path in enumerate(paths):
        with stage(done / len(paths), (done + 1) / len(paths)):
            made[path] = content(path.suffix.lower())
    return made
