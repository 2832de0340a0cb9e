"""The properties that decide what an element paints, worked out from its declarations and its parent's."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from core2d.reading.painting.shapes import BLACK, Tint
from core2d.reading.svg import values
from core2d.reading.svg.cascade import Cascade, Declarations

Style = dict[str, Any]
"""Each property's value as `_PROPERTIES` reads it, and each variable's text. It is never changed once made."""

CURRENT = "currentcolor"
_URL = re.compile(r"""url\(\s*+["']?([^"')]*+)["']?\s*+\)\s*+(.*)""", re.DOTALL | re.IGNORECASE)
_VARIABLE = re.compile(r"var\(\s*+(--[^\s,()]++)\s*+(?:,((?:[^()]|\([^()]*+\))*+))?\)")
_LONGEST_VALUE = 10_000
_MAX_VARIABLES = 1000
_MAX_REMEMBERED = 4096


class Server(NamedTuple):
    """A gradient or a pattern to paint with, and the paint to use if there is none of that name."""

    name: str
    otherwise: "Tint | str | None"


def _reference(text: str) -> str | None:
    """Return the id that a `url()` names. One in another file gives a name that nothing has."""
    if text.lower() == "none":
        return None
    if not (match := _URL.match(text)):
        raise ValueError(text)
    return match[1].strip()[1:] if match[1].strip().startswith("#") else ""


def _colour(text: str) -> Tint | str | None:
    word = text.lower()
    return (
        None
        if word in ("none", "", "context-fill", "context-stroke")
        else CURRENT
        if word == CURRENT
        else values.colour(text)
    )


def _paint(text: str) -> Tint | Server | str | None:
    match = _URL.match(text)
    return Server(_reference(text) or "", _colour(match[2])) if match else _colour(text)


def _width(text: str) -> str:
    """Check a length, whose percentages can only be worked out later."""
    if values.length(text) < 0:
        raise ValueError(text)
    return text


def _background(text: str) -> Tint | None:
    return None if text.lower() == "none" else values.colour(text)


def _origin(text: str) -> str:
    values.origin(text, (1.0, 1.0))
    return text


class _Property(NamedTuple):
    read: Callable[[str], Any]
    initial: Any
    inherited: bool


_PROPERTIES = {
    "fill": _Property(_paint, Tint(BLACK), True),
    "stroke": _Property(_paint, None, True),
    "color": _Property(values.colour, Tint(BLACK), True),
    "fill-opacity": _Property(values.fraction, 1.0, True),
    "stroke-opacity": _Property(values.fraction, 1.0, True),
    "stroke-width": _Property(_width, "1", True),
    "fill-rule": _Property(str.lower, "nonzero", True),
    "clip-rule": _Property(str.lower, "nonzero", True),
    "visibility": _Property(str.lower, "visible", True),
    "display": _Property(str.lower, "inline", False),
    "opacity": _Property(values.fraction, 1.0, False),
    "overflow": _Property(str.lower, "hidden", False),
    "clip-path": _Property(_reference, None, False),
    "mask": _Property(_reference, None, False),
    "mask-type": _Property(str.lower, "luminance", False),
    "mix-blend-mode": _Property(str.lower, "normal", False),
    "vector-effect": _Property(str.lower, "none", False),
    "transform": _Property(values.transform, None, False),
    "transform-origin": _Property(_origin, None, False),
    "transform-box": _Property(str.lower, "view-box", False),
    "stop-color": _Property(_colour, Tint(BLACK), False),
    "stop-opacity": _Property(values.fraction, 1.0, False),
    "background-color": _Property(_background, None, False),
}
_SHORTHANDS = {"background": "background-color", "mask-image": "mask"}
INITIAL: Style = {name: each.initial for name, each in _PROPERTIES.items()}
_NOT_INHERITED: Style = {name: each.initial for name, each in _PROPERTIES.items() if not each.inherited}


class Styles:
    """Works out the styles of one file's elements. A value that cannot be read is passed over, as in a browser."""

    def __init__(self, root: Element, skipped: Callable[[str], None]) -> None:
        self._root, self._cascade, self._skipped = root, Cascade(root, skipped), skipped
        self._parents: dict[Element, Element] = {}
        self._known: dict[tuple[int, Declarations], tuple[Style, Style]] = {}

    def of(self, element: Element, parent: Style) -> Style:
        """Return the style of an element that is drawn within one of another style."""
        attributes = tuple(pair for pair in element.attrib.items() if pair[0] in _PROPERTIES)
        key = id(parent), attributes + self._cascade.declared(element)
        if key not in self._known:
            if len(self._known) > _MAX_REMEMBERED:
                self._known.clear()
            self._known[key] = self._computed(key[1], parent), parent  # holding the parent keeps its id from reuse
        return self._known[key][0]

    def in_place(self, element: Element) -> Style:
        """Return the style that an element has where it is written, as a mask, a clip or a gradient does."""
        if not self._parents:
            self._parents = {child: parent for parent in self._root.iter() for child in parent}
        line, style = [element], INITIAL
        while line[-1] in self._parents:
            line.append(self._parents[line[-1]])
        for each in reversed(line):
            style = self.of(each, style)
        return style

    def _computed(self, declarations: Declarations, parent: Style) -> Style:
        style = parent | _NOT_INHERITED
        for name, text in declarations:
            if name.startswith("--") and len(style) < _MAX_VARIABLES:
                style[name] = _substituted(text, style)
        for written, text in declarations:
            name = _SHORTHANDS.get(written, written)
            if name in _PROPERTIES:
                try:
                    style[name] = _value(name, _substituted(text, style).strip(), parent)
                except ValueError:
                    self._skipped(f"{written} value")
        return style


def _substituted(text: str, style: Style) -> str:
    """Put in the values of variables. One that has no value leaves the property unset."""
    if "var(" not in text or len(text) > _LONGEST_VALUE:
        return text
    return _VARIABLE.sub(lambda match: str(style.get(match[1], match[2] or "unset"))[:_LONGEST_VALUE], text)


def _value(name: str, text: str, parent: Style) -> Any:
    if len(text) > _LONGEST_VALUE:
        raise ValueError(name)
    known, word = _PROPERTIES[name], text.lower()
    if word == "inherit" or (name == "color" and word == CURRENT):
        return parent[name]
    if word in ("", "unset", "revert", "initial"):
        return parent[name] if known.inherited and word != "initial" else known.initial
    return known.read(text)
