"""Any file of strokes, or a picture of them, as a sketch. Its content tells its format, whatever its name."""

import re
from os import PathLike
from pathlib import Path

from core2d.errors import InkformError
from core2d.files import read_file
from core2d.reading.decoding import decoded, unpacked
from core2d.strokes.stroke import Sketch

_KINDS = "save it as stroke JSON, SVG, InkML, Xournal++, PNG or JPEG"
_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|RIFF....WEBP", re.DOTALL)
_FIRST_LETTER = re.compile(r"\S")


def read_sketch(path: str | PathLike[str]) -> Sketch:
    """Read stroke JSON, SVG, InkML or Xournal++, or trace a scan. Raises `InkformError` if it holds no usable ink."""
    file = Path(path)
    try:
        return _sketch(read_file(file))
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, file) from error


def _sketch(content: bytes) -> Sketch:
    # Each format's libraries are imported only for a file of that format.
    if _IMAGE.match(content):
        from core2d.reading.image_format import image_sketch

        return image_sketch(content)
    text = decoded(unpacked(content))
    del content
    first = _FIRST_LETTER.search(text)
    if first is None:
        raise InkformError("the file is empty", "save the sketch again")
    if first[0] in "{[":
        from core2d.reading.json_format import json_sketch

        return json_sketch(text)
    if first[0] != "<":
        raise InkformError("the file is not a sketch in any format that Inkform reads", _KINDS)
    from core2d.reading.xml_tree import parse_xml

    root = parse_xml(text[first.start() :])
    del text
    if root.tag == "svg":
        from core2d.reading.svg_format import svg_sketch

        return svg_sketch(root)
    if root.tag == "xournal":
        from core2d.reading.xopp_format import xopp_sketch

        return xopp_sketch(root)
    if next(root.iter("ink"), None) is not None:
        from core2d.reading.inkml_format import inkml_sketch

        return inkml_sketch(root)
    raise InkformError("the file is XML, but not a drawing", _KINDS)
