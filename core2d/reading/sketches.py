"""Any file of strokes, or a picture of them, as a sketch. Its content tells its format, whatever its name."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path

from core2d.errors import InkformError
from core2d.file_access import read_file
from core2d.reading.contents import Contents
from core2d.reading.decoding import decoded, unpacked
from core2d.reading.limits import SMALLER
from core2d.reading.signatures import READ_KINDS, ends_of, foreign_format, is_pdf, picture_format
from core2d.strokes.markers import with_markers
from core2d.strokes.stroke import Sketch

_FIRST_LETTER = re.compile(r"[^\s\ufeff]")


def read_sketch(path: str | PathLike[str]) -> Sketch:
    """Read stroke JSON, SVG, PDF, InkML or Xournal++, or trace a picture. Raises `InkformError` if it has no ink."""
    return read_contents(Path(path)).sketch


def read_contents(path: Path) -> Contents:
    """Read a file's ink, and what that was drawn over."""
    try:
        contents = _contents(read_file(path))
        return replace(contents, sketch=with_markers(contents.sketch))
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, path) from error
    except MemoryError:
        pass  # leaving the handler frees what the reader held
    raise InkformError("there is not enough memory to read the file", SMALLER, path)


def _contents(content: bytes) -> Contents:
    # Each format's libraries are imported only for a file of that format.
    content = unpacked(content)
    if picture_format(content):
        from core2d.reading.image_format import image_sketch

        return Contents(image_sketch(content))
    if is_pdf(content):
        from core2d.reading.pdf_format import pdf_contents

        return pdf_contents(content)
    foreign = foreign_format(ends_of(content))
    text = decoded(content)
    del content
    first = _FIRST_LETTER.search(text)
    if first is None:
        raise InkformError("the file is empty", "save the sketch again")
    text = text[first.start() :]
    if foreign and "<svg" not in text[:1000]:  # draw.io keeps its own format inside the SVG that it exports
        raise foreign
    if text[0] in "{[":
        from core2d.reading.json_format import json_sketch

        return Contents(json_sketch(text))
    if text[0] != "<":
        raise InkformError("the file is not a sketch in any format that Inkform reads", READ_KINDS)
    from core2d.reading.xml_tree import parse_xml

    root = parse_xml(text)
    del text, first
    if root.tag == "svg":
        from core2d.reading.svg_format import svg_contents

        return svg_contents(root)
    if root.tag == "xournal":
        from core2d.reading.xopp_format import xopp_contents

        return xopp_contents(root)
    if next(root.iter("ink"), None) is not None:
        from core2d.reading.inkml_format import inkml_sketch

        return Contents(inkml_sketch(root))
    raise foreign or InkformError("the file is XML, but not a drawing", READ_KINDS)
