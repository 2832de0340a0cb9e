"""Stroke JSON, in the shape of the OpenSketch data set."""

import json
import re
from itertools import chain
from typing import Any

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.reading.collecting import Collector
from core2d.reading.layers import named
from core2d.reading.limits import MAX_POINTS, MAX_STROKES, SMALLER, check_counts, check_nesting
from core2d.strokes.stroke import Sketch

_SHAPE = 'save it as stroke JSON: {"strokes": [{"points": [{"x": 1, "y": 2}, ...]}, ...]}'
_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_MAX_VALUES = 8 * MAX_POINTS


def json_sketch(text: str) -> Sketch:
    """From the text of a file."""
    _check_extent(text)
    try:
        document = json.loads(text, parse_int=float, object_hook=_compact)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut short or damaged at line {error.lineno}, column {error.colno}"
        raise InkformError(cause, "save or copy the sketch again") from error
    if not isinstance(document, dict) or not isinstance(document.get("strokes"), list):
        raise InkformError('the file has no list of "strokes"', _SHAPE)
    check_counts(strokes=len(document["strokes"]))
    collector = Collector()
    for number, entry in enumerate(document["strokes"], start=1):
        if isinstance(entry, dict) and entry.get("is_removed") in (True, "true", "True", "TRUE", "1"):
            continue
        points = entry.get("points") if isinstance(entry, dict) else None
        if not isinstance(points, list) or not all(isinstance(point, dict | tuple) for point in points):
            raise InkformError(f'stroke {number} has no list of "points" with "x" and "y"', _SHAPE)
        rows = _numbers([point if isinstance(point, tuple) else _row(point) for point in points], number)
        collector.add(rows, groups=named((), _layer(entry.get("layer"))))
    return collector.sketch(_canvas(document.get("canvas")))


def _layer(value: object) -> str | None:
    """A layer may be named or numbered. Any other value is ignored, as an unknown key is."""
    return value if isinstance(value, str) else f"{value:.15g}" if isinstance(value, float) else None


def _row(point: dict[str, Any]) -> tuple[Any, ...]:
    return point.get("x"), point.get("y"), point.get("t"), point.get("p")


def _compact(entry: dict[str, Any]) -> object:
    """A point becomes a row at once: two million dictionaries would take most of a gigabyte."""
    return _row(entry) if "x" in entry and entry.keys().isdisjoint(("points", "strokes", "width")) else entry


def _check_extent(text: str) -> None:
    """Refuse what is too large or too deep before the parser builds it in memory."""
    check_counts(text.count('"points"'), text.count('"x"'))
    crowded = InkformError(f"the file holds more than a sketch of {MAX_POINTS:,} points would", SMALLER)
    if text.count("\\") > MAX_POINTS or text.count(",") > _MAX_VALUES:
        raise crowded
    plain = _ESCAPE.sub(b"", text.encode("ascii", "ignore")).translate(None, _NOT_STRUCTURE)
    marks = np.frombuffer(plain.replace(b'""', b""), np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    if len(brackets) > 4 * (MAX_POINTS + MAX_STROKES):
        raise crowded
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    check_nesting(int(np.cumsum(2 * opening.astype(np.int8) - 1, dtype=np.int32).max(initial=0)))


def _numbers(rows: list[tuple[Any, ...]], stroke: int) -> FloatArray:
    """Null becomes NaN, and text such as "1.5" its number."""
    try:
        return np.fromiter(chain.from_iterable(rows), dtype=float).reshape(-1, 4)
    except (TypeError, ValueError) as error:
        cause = f"stroke {stroke} has an x, y, t or p that is not a number"
        raise InkformError(cause, "write each as a plain number, such as 12.5") from error


def _canvas(canvas: Any) -> tuple[float, float] | None:
    try:
        return float(canvas["width"]), float(canvas["height"])
    except (TypeError, KeyError, ValueError):
        return None
