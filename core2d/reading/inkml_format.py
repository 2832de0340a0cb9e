"""InkML (W3C, 2011). Paper units are the raw units of the first trace's X channel."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import isfinite, nan
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
from PIL import ImageColor

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.reading.collecting import Collector, pen_of
from core2d.reading.inkml_values import Decoder, canvas_matrix
from core2d.reading.layers import Groups, named
from core2d.reading.limits import MAX_ELEMENTS, MAX_NESTING, MAX_POINTS, MAX_STROKES, check_counts, check_elements
from core2d.shapes import affine
from core2d.strokes.stroke import Pen, Sketch

_PATH = re.compile(r"[1-9][0-9]{0,8}(?::[1-9][0-9]{0,8})*")
_MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "himetric": 0.01}
_REFERENCES = ("contextRef", "canvasRef", "canvasTransformRef", "inkSourceRef", "traceFormatRef", "brushRef")
_BRUSH_PROPERTIES = ("width", "height", "color", "transparency")
_UNMAPPED = "ignored a canvas transform that is not an affine map of X and Y"
_NAMING_ANNOTATIONS = ("layer", "name", "label", "title", "truth", "description", None)
"""The types of annotation that can name a trace group, the best first."""
_MAX_CHANNELS = 64
_MAX_LETTERS = 40 * MAX_POINTS
_WHOLE = range(MAX_POINTS)
_VIEWS = 3  # of each element, on average; more come only from views that multiply one another


@dataclass(frozen=True, eq=False)
class _Context:
    """How the traces that follow are to be read."""

    channels: tuple[Element, ...] = (Element("channel", name="X"), Element("channel", name="Y"))
    resolutions: Element | None = None
    brush: dict[str | None, Element] | None = None
    """Its properties by name."""
    canvas: tuple[Element, ...] = ()
    """The channels of the canvas, which are not those that traces are written in."""
    transform: Element | None = None
    """From the traces' channels to the canvas."""


class _Piece(NamedTuple):
    """Some of the points of a trace."""

    trace: Element
    context: _Context
    points: range


_Selection = _Piece | list["_Selection"]


def inkml_sketch(root: Element) -> Sketch:
    """From every <ink> in a document, since OneNote wraps it in one of its own."""
    texts = [trace.text or "" for trace in root.iter("trace")]
    check_counts(len(texts), sum(max(text.count(",") + 1, len(text) * MAX_POINTS // _MAX_LETTERS) for text in texts))
    reader, collector, unit = _Reader(root), Collector(), None
    groups = reader.groups(root)
    for trace, context, rows in _strokes(reader.selection(root, _Context()), collector.warnings):
        steps, pen = _steps(context), _pen(context.brush) if context.brush else None
        if steps:
            unit = unit or steps[0]
            with np.errstate(over="ignore"):
                rows[:, :2] *= np.divide(steps, unit)
        # Without a resolution a brush's width means nothing on the paper, and the least will do.
        pen = pen and replace(pen, width=pen.width / unit if unit else 0.0)
        collector.add(rows, pen, "detail" if pen and pen.opacity < 0.75 else None, groups.get(trace, ()))
    return collector.sketch()


def _strokes(selection: _Selection, warnings: list[str]) -> Iterator[tuple[Element, _Context, FloatArray]]:
    """Yield the rows of each stroke, with its first trace. Points that are shown twice count once."""
    shown: dict[Element, list[_Piece]] = {}
    for piece in _flattened(selection):
        shown.setdefault(piece.trace, []).append(piece)
    strokes: list[tuple[Element, _Context, list[FloatArray]]] = []
    unfinished: dict[str | None, tuple[list[FloatArray], Decoder]] = {}
    for number, (trace, pieces) in enumerate(shown.items(), start=1):
        context, continuation = pieces[0].context, trace.get("continuation")
        prior = trace.get("priorRef", "").removeprefix("#") if continuation in ("middle", "end") else ""
        parts, decoder = unfinished.pop(prior, ([], Decoder(0)))
        decoder = decoder if decoder.count == len(context.channels) else Decoder(len(context.channels))
        rows = _rows(trace.text or "", context, decoder, number, warnings)
        for index, (start, stop) in enumerate(_merged([piece.points for piece in pieces])):
            if index or start or not parts:
                strokes.append((trace, context, parts := []))
            parts.append(rows[start:stop])
        if continuation in ("begin", "middle"):
            unfinished[trace.get("id")] = parts, decoder
    return ((trace, context, np.concatenate(parts)) for trace, context, parts in strokes)


def _flattened(selection: _Selection) -> Iterator[_Piece]:
    if not isinstance(selection, _Piece):
        for each in selection:
            yield from _flattened(each)
    elif selection.points and selection.trace.get("type") != "penUp":
        yield selection


def _merged(ranges: list[range]) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for each in sorted(ranges, key=lambda each: each.start):
        if merged and each.start < merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], each.stop)
        else:
            merged.append((each.start, each.stop))
    return merged


def _between(selection: _Selection, first: list[int], last: list[int]) -> _Selection:
    """Return a view's range. Each end is a path through groups to a point, counted from 1, and is itself included."""
    if not (first or last):
        return selection
    start, stop = first[0] - 1 if first else 0, last[0] if last else None
    if isinstance(selection, _Piece):
        return selection._replace(points=selection.points[start:stop])
    kept = selection[start:stop]
    if kept and stop is not None and stop <= len(selection):  # the end first, since cutting the start renumbers
        kept[-1] = _between(kept[-1], [], last[1:])
    if kept:
        kept[0] = _between(kept[0], first[1:], [])
    return kept


def _path(text: str) -> list[int]:
    return [int(each) for each in text.split(":")] if _PATH.fullmatch(text.strip()) else []


class _Reader:
    """Follows the references from traces to their contexts and brushes."""

    def __init__(self, root: Element) -> None:
        self._named = {name: element for element in root.iter() if (name := element.get("id"))}
        self._settings: dict[Element, dict[str, Any]] = {}
        self._entered: set[Element] = set()
        self._visits, self._most_visits = 0, _VIEWS * sum(1 for _ in root.iter()) + MAX_STROKES

    def selection(self, element: Element, context: _Context) -> _Selection:
        """Return the traces that an element shows, nested as its groups are."""
        self._visits += 1
        check_elements(self._visits * MAX_ELEMENTS // self._most_visits)
        if element in self._entered or len(self._entered) > MAX_NESTING:
            return []
        for target in self._targets(element, "contextRef", "brushRef"):
            context = self._changed(context, target)
        if element.tag == "trace":
            return _Piece(element, context, _WHOLE)
        self._entered.add(element)
        viewed = [self.selection(each, context) for each in self._targets(element, "traceDataRef")]
        inner: list[_Selection] = []
        for child in element:
            if child.tag in ("context", "traceFormat", "brush"):
                context = self._changed(context, child)
            elif child.tag in ("definitions", "annotation", "annotationXML"):
                self._visits += 1
            else:
                inner.append(self.selection(child, context))
        self._entered.remove(element)
        whole = viewed[0] if viewed and not inner else viewed + inner
        return _between(whole, _path(element.get("from", "")), _path(element.get("to", "")))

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
        return replace(context, **self._set_by(element, 0))

    def _set_by(self, element: Element, depth: int) -> dict[str, Any]:
        if element not in self._settings:
            settings = self._settings[element] = {}  # already here, so that a loop of references ends
            for each in (*self._targets(element, *_REFERENCES), *element) if depth < MAX_NESTING else ():
                settings |= self._set_by(each, depth + 1)
            if element.tag == "traceFormat":
                settings["channels"] = tuple(element.iter("channel"))[:_MAX_CHANNELS]
            elif element.tag == "canvas":
                settings["canvas"] = settings.pop("channels", ())
            elif element.tag == "canvasTransform" and len(element):
                settings["transform"] = element
            elif element.tag == "channelProperties":
                settings["resolutions"] = element
            elif element.tag == "brush" and len(element):
                own = {each.get("name"): each for each in element if each.get("name") in _BRUSH_PROPERTIES}
                settings["brush"] = {**settings.get("brush", {}), **own}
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


def _steps(context: _Context) -> tuple[float, float] | None:
    """Return the millimetres to a unit of X and of Y, if they are known. A resolution of 0 says that they are not."""
    on_canvas = bool(context.transform is not None and context.canvas)
    units = {each.get("name"): each.get("units", "") for each in (context.canvas if on_canvas else context.channels)}
    resolutions = {} if on_canvas or context.resolutions is None else _resolutions(context.resolutions)
    x, y = (resolutions.get(name, _MILLIMETRES.get(units.get(name, ""))) for name in "XY")
    return (x, y) if x and y else None


@lru_cache(maxsize=1)
def _resolutions(properties: Element) -> dict[str | None, float]:
    """Return the millimetres to a unit of each channel that has a resolution, or 0."""
    return {
        each.get("channel"): _MILLIMETRES.get(each.get("units", "").removeprefix("1/"), 1.0) / _number(each)
        if _number(each) > 1e-9
        else 0.0
        for each in properties
        if each.get("name") == "resolution"
    }


def _pen(known: dict[str | None, Element]) -> Pen:
    sides = [known[name] for name in ("width", "height") if _number(known.get(name)) > 0]
    width = max((_number(each) * _MILLIMETRES.get(each.get("units", ""), 1.0) for each in sides), default=0.0)
    try:
        colour = ImageColor.getrgb(known["color"].get("value", ""))[:3]
    except (KeyError, ValueError):
        colour = (0, 0, 0)
    clear = _number(known.get("transparency"))
    return pen_of(width, colour, 1 - clear / 255 if clear > 0 else 1.0)


def _rows(text: str, context: _Context, decoder: Decoder, number: int, warnings: list[str]) -> FloatArray:
    """Return (n, 4) x and y on the canvas, seconds and pressure."""
    try:
        values = decoder.values(text)
    except ValueError as error:
        raise InkformError(f"trace {number} has a value that is not a number", "save the ink again") from error
    channels = {channel.get("name"): (index, channel) for index, channel in enumerate(context.channels)}
    rows = np.full((len(values), 4), nan)
    for column, name in enumerate("XYTF"):
        if name in channels:
            index, channel = channels[name]
            rows[:, column] = values[:, index] * (-1 if channel.get("orientation") == "-ve" else 1)
            if name == "T" and channel.get("units") == "ms":
                rows[:, column] /= 1000
            elif name == "F" and _number(channel, "max") > 1:
                rows[:, column] /= _number(channel, "max")
    if context.transform is not None:
        sources, targets = (tuple(each.get("name", "") for each in own) for own in (context.channels, context.canvas))
        matrix = canvas_matrix(context.transform, sources, targets or ("X", "Y"))
        if matrix is not None:
            with np.errstate(all="ignore"):  # points that overflow are counted and skipped
                rows[:, :2] = affine.apply(matrix, rows[:, :2])
        elif _UNMAPPED not in warnings:
            warnings.append(_UNMAPPED)
    return rows
