"""XML as a tree without namespaces. Nothing outside the file is ever read, and entities cannot multiply."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from core2d.errors import InkformError
from core2d.files import MAX_BYTES
from core2d.reading.limits import MAX_STROKES, SMALLER, check_counts, check_nesting
from core2d.reading.numbers import count_numbers

MAX_ELEMENTS = 12 * MAX_STROKES
"""Programs wrap a stroke in several: OneNote in about ten."""
_MAX_ATTRIBUTES = 8 * MAX_ELEMENTS
_HUGE_VALUE = re.compile(r"""=(?:"[^"]{4000000,}+|'[^']{4000000,}+)""")


def parse_xml(text: str) -> Element:
    """Plain abbreviations, such as Illustrator declares, are the only entities allowed."""
    if text.count("<") - text.count("</") > MAX_ELEMENTS or text.count("=") > _MAX_ATTRIBUTES:
        raise InkformError(f"the file holds more than a sketch of {MAX_STROKES:,} strokes would", SMALLER)
    text = _HUGE_VALUE.sub(_checked, text)
    references = text.count("&")
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        check_nesting(depth)
        builder.start(_local(tag), {_local(name): value for name, value in attributes.items() if name[:5] != "xmlns"})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_local(tag))

    def declare(_: str, parameter: bool, value: str | None, *__: object) -> None:
        if value is None or parameter:
            raise InkformError("the file refers to another file through an XML entity", "save it without that")
        if "&" in value or "<" in value or len(text) + references * len(value) > MAX_BYTES:
            raise InkformError("the file's XML entities would expand without bound", "save it without entities")

    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = start, end, declare
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.specified_attributes = True  # a declared default would be copied onto every element
    try:
        parser.Parse(text, True)
    except (expat.ExpatError, UnicodeError) as error:
        cause = f"the XML is cut short or damaged at line {parser.ErrorLineNumber}"
        raise InkformError(cause, "save or copy the sketch again") from error
    return builder.close()


def _checked(value: re.Match[str]) -> str:
    """Expat's time grows with the square of an attribute's length, so too long a path is refused before it starts."""
    if value[0].startswith("data:", 2):  # an embedded picture
        return value[0][:2]
    check_counts(points=count_numbers(value[0]) // 2)
    return value[0]


def _local(name: str) -> str:
    return name.rpartition(":")[2] or "_"
