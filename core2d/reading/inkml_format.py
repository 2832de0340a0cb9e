"""InkML (W3C, 2011). Paper units are the raw units of the first trace's X channel."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import isfinite, nan
from xml.etree.ElementTree import Element

import numpy as np
from PIL import ImageColor

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.reading.collecting import Collector, pen_of
from core2d.reading.layers import Groups, named
from core2d.reading.limits import MAX_NESTING, MAX_POINTS, check_counts
from core2d.strokes.stroke import Pen, Sketch

_VALUE = re.compile(r"""([!'"]?)\s*+([-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?|-?#[0-9A-Fa-f]{1,15}|\S)""")
_MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "himetric": 0.01}
_WORDS = {"T": 1.0, "F": 0.0, "?": nan}
_NAMING_ANNOTATIONS = ("layer", "name", "label", "title", "truth", "description", None)
"""The types of annotation that can name a trace group, the best first."""
_MAX_CHANNELS = 64
_MAX_LETTERS = 40 * MAX_POINTS


@dataclass(frozen=True)
class _Context:
    """How the traces that follow are to be read."""

    channels: tuple[Element, ...] = (Element("channel", name="X"), Element("channel", name="Y"))
    steps: tuple[float, float] | None = None
    """Millimetres to a raw unit of X and of Y."""
    pen: Pen | None = None
    """Its width is in millimetres."""


def inkml_sketch(root: Element) -> Sketch:
    """From every <ink> in a document, since OneNote wraps it in one of its own."""
    texts = [trace.text or "" for trace in root.iter("trace")]
    check_counts(len(texts), sum(max(text.count(",") + 1, len(text) * MAX_POINTS // _MAX_LETTERS) for text in texts))
    reader, collector, unit = _Reader(root), Collector(), None
    groups = reader.groups(root)
    for number, (trace, context) in enumerate(reader.traces(root, _Context()), start=1):
        rows, pen = _rows(trace.text or "", context, number), context.pen
        if context.steps:
            unit = unit or context.steps[0]
            with np.errstate(over="ignore"):
                rows[:, :2] *= np.divide(context.steps, unit)
        # Without a resolution a brush's width means nothing on the paper, and the least will do.
        pen = pen and replace(pen, width=pen.width / unit if unit else 0.0)
        collector.add(rows, pen, "detail" if pen and pen.opacity < 0.75 else None, groups.get(trace, ()))
    return collector.sketch()


class _Reader:
    """Follows the references from traces to their contexts and brushes."""

    def __init__(self, root: Element) -> None:
        self._named = {name: element for element in root.iter() if (name := element.get("id"))}
        self._settings: dict[Element, dict[str, object]] = {}
        self._seen: set[Element] = set()

    def traces(self, group: Element, context: _Context, depth: int = 0) -> Iterator[tuple[Element, _Context]]:
        """Those that leave ink, each once."""
        if group in self._seen or depth > MAX_NESTING:
            return
        self._seen.add(group)
        for target in self._targets(group, "contextRef", "brushRef"):
            context = self._changed(context, target)
        if group.tag == "trace" and group.get("type") != "penUp":
            yield group, context
        for child in (*self._targets(group, "traceDataRef"), *group):
            if child.tag in ("context", "traceFormat", "brush"):
                context = self._changed(context, child)
            elif child.tag not in ("definitions", "annotationXML"):
                yield from self.traces(child, context, depth + 1)

    def groups(self, root: Element) -> dict[Element, Groups]:
        """Return the trace groups of each trace: those that hold it, or else those that hold a view of it."""
        found: dict[Element, Groups] = {}
        numbers = {group: number for number, group in enumerate(root.iter("traceGroup"), start=1)}

        def visit(element: Element, groups: Groups) -> None:
            if element in numbers:
                groups = named(groups, _group_name(element, numbers[element]))
            for each in (element, *self._targets(element, "traceDataRef")):
                if each.tag == "trace" and not found.get(each):
                    found[each] = groups
            for child in element:
                visit(child, groups)

        visit(root, ())
        return found

    def _targets(self, element: Element, *names: str) -> list[Element]:
        """Only what is in this file."""
        keys = (element.get(name, "").removeprefix("#") for name in names)
        return [self._named[key] for key in keys if key in self._named]

    def _changed(self, context: _Context, element: Element) -> _Context:
        return replace(context, **self._set_by(element, 0))  # type: ignore[arg-type]

    def _set_by(self, element: Element, depth: int) -> dict[str, object]:
        if element not in self._settings:
            settings = self._settings[element] = {}  # already here, so that a loop of references ends
            references = self._targets(element, "contextRef", "inkSourceRef", "traceFormatRef", "brushRef")
            for each in (*references, *element) if depth < MAX_NESTING else ():
                settings |= self._set_by(each, depth + 1)
            if element.tag == "traceFormat":
                settings["channels"] = tuple(element.iter("channel"))[:_MAX_CHANNELS]
            elif element.tag == "channelProperties":
                settings["steps"] = _steps(element)
            elif element.tag == "brush" and len(element):
                settings["pen"] = _pen(element)
        return self._settings[element]


def _group_name(group: Element, number: int) -> str | None:
    """A group that only handwriting recognition has made, as in OneNote's files, says nothing about parts."""
    notes = {each.get("type"): (each.text or "").strip() for each in group.findall("annotation")}
    given = next(filter(None, map(notes.get, _NAMING_ANNOTATIONS)), group.get("id"))
    return given or (f"Group {number}" if group.find("annotationXML") is None else None)


def _number(element: Element | None, key: str = "value") -> float:
    try:
        value = nan if element is None else float(element.get(key, ""))
    except ValueError:
        return nan
    return value if isfinite(value) else nan


def _steps(properties: Element) -> tuple[float, float] | None:
    """A resolution of 0 says that it is unknown."""
    x, y = (
        next(
            (
                _MILLIMETRES.get(each.get("units", "").removeprefix("1/"), 1.0) / _number(each)
                for each in properties
                if (each.get("channel"), each.get("name")) == (name, "resolution") and _number(each) > 1e-9
            ),
            None,
        )
        for name in "XY"
    )
    return (x, y) if x and y else None


def _pen(brush: Element) -> Pen:
    known = {each.get("name"): each for each in brush}
    sides = [known[name] for name in ("width", "height") if _number(known.get(name)) > 0]
    width = max((_number(each) * _MILLIMETRES.get(each.get("units", ""), 1.0) for each in sides), default=0.0)
    try:
        colour = ImageColor.getrgb(known["color"].get("value", ""))[:3]
    except (KeyError, ValueError):
        colour = (0, 0, 0)
    clear = _number(known.get("transparency"))
    return pen_of(width, colour, 1 - clear / 255 if clear > 0 else 1.0)


def _rows(text: str, context: _Context, number: int) -> FloatArray:
    """(n, 4) x, y, seconds and pressure."""
    channels = {channel.get("name"): (index, channel) for index, channel in enumerate(context.channels)}
    try:
        values = _values(text, len(context.channels))
    except ValueError as error:
        raise InkformError(f"trace {number} has a value that is not a number", "save the ink again") from error
    rows = np.full((len(values), 4), nan)
    for column, name in enumerate("XYTF"):
        if name in channels:
            index, channel = channels[name]
            rows[:, column] = values[:, index] * (-1 if channel.get("orientation") == "-ve" else 1)
            if name == "T" and channel.get("units") == "ms":
                rows[:, column] /= 1000
            elif name == "F" and _number(channel, "max") > 1:
                rows[:, column] /= _number(channel, "max")
    return rows


def _values(text: str, count: int) -> FloatArray:
    """A prefix holds for its channel until the next: ! for a value, ' for a difference, " for a second one."""
    orders, places, speeds, pulls, rows = ["!"] * count, [nan] * count, [0.0] * count, [0.0] * count, []
    for point in filter(str.strip, text.split(",")):
        row = [nan] * count
        for index, match in zip(range(count), _VALUE.finditer(point), strict=False):
            order = orders[index] = match[1] or orders[index]
            word = match[2]
            if word == "*":  # as before
                value = {"!": places, "'": speeds, '"': pulls}[order][index]
            else:
                value = (
                    _WORDS[word] if word in _WORDS else int(word.replace("#", ""), 16) if "#" in word else float(word)
                )
            if word != "?":
                speed = value - places[index] if order == "!" else value if order == "'" else speeds[index] + value
                row[index] = places[index] = value if order == "!" else places[index] + speed
                pulls[index], speeds[index] = (speed - speeds[index], speed) if isfinite(speed) else (0.0, 0.0)
        rows += row
    return np.array(rows).reshape(-1, count) if count else np.zeros((0, 0))
