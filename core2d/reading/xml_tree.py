"""XML as a tree without namespaces. Nothing outside the file is ever read, and entities cannot multiply."""

import re
from functools import partial
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from core2d.errors import InkformError
from core2d.file_access import MAX_BYTES
from core2d.reading.limits import check_counts, check_elements, check_nesting
from core2d.reading.numbers import count_numbers

_ATTRIBUTES_PER_ELEMENT = 8
_HUGE_VALUE = re.compile(r"""=(?:"[^"]{4000000,}+|'[^']{4000000,}+)""")
_LINE_BREAK = re.compile(r"&#(?:9|10|13|x0?[9aAdD]);")
_SET_ASIDE = "\ue000set aside "


def parse_xml(text: str) -> Element:
    """Plain abbreviations, such as Illustrator declares, are the only entities allowed."""
    check_elements(max(text.count("<") - text.count("</"), text.count("=") // _ATTRIBUTES_PER_ELEMENT))
    huge: dict[str, str] = {}
    text = _HUGE_VALUE.sub(partial(_set_aside, huge), text)
    references = text.count("&")
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        check_nesting(depth)
        if huge:
            attributes = {name: huge.get(value, value) for name, value in attributes.items()}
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


def _set_aside(huge: dict[str, str], match: re.Match[str]) -> str:
    """Put a key in place of a very long attribute, since Expat's time grows with the square of its length."""
    value = match[0][2:]
    if "<" in value:  # the quote has ended a value, and not begun one
        return match[0]
    if not value.startswith("data:"):  # which is an embedded picture
        check_counts(points=count_numbers(value) // 2)
    key = f"{_SET_ASIDE}{len(huge)}"
    huge[key] = _LINE_BREAK.sub(" ", value)
    return match[0][:2] + key


def _local(name: str) -> str:
    return name.rpartition(":")[2] or "_"
