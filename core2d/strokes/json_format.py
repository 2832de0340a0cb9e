"""Stroke JSON, in the shape of the OpenSketch data set."""

import json
import re
from dataclasses import replace
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.files import read_file
from core2d.strokes.stroke import Sketch, Stroke

MAX_STROKES = 20_000
MAX_POINTS = 2_000_000
MAX_NESTING = 200
MAX_COORDINATE = 1e12

_SHAPE = 'save it as stroke JSON: {"strokes": [{"points": [{"x": 1, "y": 2}, ...]}, ...]}'
_SMALLER = "split or simplify the drawing"
_STRING = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+(?:"|\\?\Z)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def read_sketch(path: str | PathLike[str]) -> Sketch:
    """Read a stroke JSON file. Raises `InkformError` if it holds no usable ink."""
    file = Path(path)
    content = read_file(file)
    try:
        return _sketch(_parse(content))
    except InkformError as error:
        raise InkformError(error.cause, error.remedy, file) from error


def sketch_json(sketch: Sketch) -> str:
    """The text of a stroke JSON file, one stroke to a line."""
    rows = []
    for stroke in sketch.strokes:
        channels = {
            "x": stroke.points[:, 0],
            "y": stroke.points[:, 1],
            "t": stroke.times,
            "p": stroke.pressures,
        }
        given = {key: values.tolist() for key, values in channels.items() if values is not None}
        points = [dict(zip(given, row, strict=True)) for row in zip(*given.values(), strict=True)]
        rows.append(json.dumps({"points": points}, separators=(",", ":")))
    canvas = ""
    if sketch.canvas:
        canvas = f'"canvas":{json.dumps(dict(zip(("width", "height"), sketch.canvas, strict=True)))},'
    return "{" + canvas + '"strokes":[\n' + ",\n".join(rows) + "\n]}\n"


def _parse(content: bytes) -> object:
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        # Only numbers and ASCII keys are read, so the code page of any other text does not matter.
        text = content.decode("latin-1")
    if not text.strip():
        raise InkformError("the file is empty", "save the sketch again")
    if not text.lstrip().startswith(("{", "[")):
        raise InkformError("the file is not JSON", _SHAPE)
    _check_extent(text)
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut short or damaged at line {error.lineno}, column {error.colno}"
        raise InkformError(cause, "save or copy the sketch again") from error


def _check_extent(text: str) -> None:
    """Refuse what is too large or too deep before the parser builds it in memory."""
    if text.count('"x"') > MAX_POINTS:
        raise InkformError(f"the sketch has over {MAX_POINTS:,} points", _SMALLER)
    brackets = _STRING.sub("", text).encode("ascii", "ignore").translate(None, _NOT_BRACKETS)
    if len(brackets) > 4 * (MAX_POINTS + MAX_STROKES):
        raise InkformError(f"the file holds more than a sketch of {MAX_POINTS:,} points would", _SMALLER)
    opening = np.isin(np.frombuffer(brackets, np.uint8), list(b"[{"))
    if np.cumsum(2 * opening.astype(np.int8) - 1, dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise InkformError(f"the JSON is nested over {MAX_NESTING} levels deep", _SHAPE)


def _sketch(document: object) -> Sketch:
    if not isinstance(document, dict) or not isinstance(document.get("strokes"), list):
        raise InkformError('the file has no list of "strokes"', _SHAPE)
    if len(document["strokes"]) > MAX_STROKES:
        raise InkformError(f"the sketch has over {MAX_STROKES:,} strokes", _SMALLER)
    strokes, empty, lost = [], 0, 0
    for number, entry in enumerate(document["strokes"], start=1):
        if isinstance(entry, dict) and entry.get("is_removed") in (True, "true", "True", "TRUE", "1"):
            continue
        points = entry.get("points") if isinstance(entry, dict) else None
        if not isinstance(points, list) or not all(isinstance(point, dict) for point in points):
            raise InkformError(f'stroke {number} has no list of "points" with "x" and "y"', _SHAPE)
        rows = _numbers([[point.get(key) for key in "xytp"] for point in points], number)
        rows = rows[(np.abs(rows[:, :2]) <= MAX_COORDINATE).all(axis=1)]
        lost += len(points) - len(rows)
        if len(rows):
            strokes.append(Stroke(rows[:, :2], _channel(rows[:, 2]), _channel(rows[:, 3])))
        else:
            empty += 1
    if not strokes:
        cause = "no point has a usable x and y" if lost else "the sketch has no strokes"
        raise InkformError(cause, "draw the product and save the sketch again")
    warnings = []
    if lost:
        warnings.append(f"skipped {counted(lost, 'point')} whose x or y is missing, NaN or out of range")
    if empty:
        warnings.append(f"skipped {counted(empty, 'stroke')} without usable points")
    return Sketch(_with_unit_pressure(strokes), _canvas(document.get("canvas")), tuple(warnings))


def _numbers(rows: list[list[Any]], stroke: int) -> FloatArray:
    """Null becomes NaN, and text such as "1.5" its number."""
    try:
        return np.fromiter(chain.from_iterable(rows), dtype=float).reshape(-1, 4)
    except (TypeError, ValueError) as error:
        cause = f"stroke {stroke} has an x, y, t or p that is not a number"
        raise InkformError(cause, "write each as a plain number, such as 12.5") from error


def _channel(values: FloatArray) -> FloatArray | None:
    """Time or pressure with its gaps filled in; None where it was not recorded."""
    known = np.flatnonzero(np.abs(values) < 1e18)
    return np.interp(np.arange(len(values)), known, values[known]) if len(known) else None


def _with_unit_pressure(strokes: list[Stroke]) -> tuple[Stroke, ...]:
    """A mouse records no pressure as zero throughout, and some tablets record raw levels."""
    peaks = [0.0 if stroke.pressures is None else float(stroke.pressures.max()) for stroke in strokes]
    full = max(peaks) if np.median(peaks) > 1 else 1.0
    return tuple(
        replace(stroke, pressures=None)
        if stroke.pressures is None or peak <= 0
        else replace(stroke, pressures=np.clip(stroke.pressures / full, 0.0, 1.0))
        for stroke, peak in zip(strokes, peaks, strict=True)
    )


def _canvas(canvas: Any) -> tuple[float, float] | None:
    try:
        width, height = float(canvas["width"]), float(canvas["height"])
    except (TypeError, KeyError, ValueError):
        return None
    return (width, height) if 0 < width <= MAX_COORDINATE and 0 < height <= MAX_COORDINATE else None
