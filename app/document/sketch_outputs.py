"""The content of the files that a sketch is exported as, which need no solid."""

from dataclasses import replace
from pathlib import Path

from core2d.errors import InkformError
from core2d.export.stroke_json import sketch_json
from core2d.strokes.stroke import Sketch
from render import image_files
from render.export.sketch_files import sketch_pdf, sketch_picture, sketch_svg

SKETCH_FORMATS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing", ".json": "Stroke JSON"}


def sketch_content(sketch: Sketch, path: Path) -> bytes:
    """Return the layers that show, in the format of a path's suffix."""
    match path.suffix.lower():
        case ".png":
            return image_files.png(sketch_picture(sketch))
        case ".svg":
            return sketch_svg(sketch, path.stem)
        case ".pdf":
            return sketch_pdf(sketch, path.stem)
        case ".json":  # it has no pens, so marker tone would come back as lines
            if lines := tuple(stroke for stroke in sketch.strokes if stroke.is_line):
                return sketch_json(replace(sketch, strokes=lines)).encode()
            raise InkformError("no lines show on the sheet", "draw something, or show a layer")
    raise InkformError("a sketch cannot be written in that format", f"use {', '.join(SKETCH_FORMATS)}", path)
