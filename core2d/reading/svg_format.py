"""SVG, through svgelements. Paper units are those of the page's width, with centimetres and inches as millimetres."""

import re
from collections.abc import Iterator
from io import StringIO
from typing import Any
from xml.etree.ElementTree import Element, ParseError, tostring

import numpy as np
import svgelements

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.polyline import norms
from core2d.progress import advance
from core2d.reading.collecting import Collector, pen_of
from core2d.reading.layers import Groups, named
from core2d.reading.limits import MAX_COORDINATE
from core2d.reading.svg_tidying import tidied
from core2d.shapes import affine
from core2d.shapes.curve import bernstein
from core2d.strokes.stroke import Sketch
from core2d.tracing.outlines import centre_lines

_PER_PIXEL = {"mm": 25.4 / 96, "cm": 25.4 / 96, "in": 25.4 / 96, "pt": 72 / 96}
_MAX_STEPS, _RADIANS_PER_STEP = 24, 0.05
_BACKGROUND = 0.9  # of the page's width and height
_WHITE = 245
_ESCAPED_LETTER = re.compile(r"_x([0-9A-F]{2,4})_")
_REPEAT_NUMBER = re.compile(r"_\d+_$")
# svgelements reports a malformed value in any of these ways.
_MALFORMED = (ArithmeticError, AttributeError, LookupError, ParseError, RecursionError, TypeError, ValueError)


def svg_sketch(root: Element) -> Sketch:
    """A stroke for each piece of each shape that shows."""
    passed_over = sum(element.tag in ("text", "image") for element in root.iter())
    scale = _PER_PIXEL.get(root.get("width", "").strip()[-2:], 1.0)
    collector = Collector([f"left out {counted(passed_over, 'text or picture')}"] * bool(passed_over))
    try:
        with np.errstate(all="ignore"):
            page = svgelements.SVG.parse(StringIO(tostring(tidied(root), "unicode")), reify=False, on_error="raise")
            sized = "viewBox" in root.attrib or {"width", "height"} <= root.attrib.keys()
            canvas = (scale * float(page.width), scale * float(page.height)) if sized else None
            shapes = [(shape, groups) for shape, groups in _shapes(page, ()) if _shows(shape)]
            for done, (shape, groups) in enumerate(shapes):
                advance(done / len(shapes))
                _collect(collector, shape, groups, scale, canvas)
    except _MALFORMED as error:
        cause = "the SVG has a path, a length or a transform that cannot be read"
        raise InkformError(cause, "save it again as plain SVG") from error
    return collector.sketch(canvas)


def _shapes(element: Any, groups: Groups, *, reused: bool = False) -> Iterator[tuple[Any, Groups]]:
    """Yield every shape with the names of its groups. What <use> repeats is on the layer where it is used."""
    if isinstance(element, svgelements.Shape):
        yield element, groups
    elif isinstance(element, svgelements.Group | svgelements.Use):
        reused = reused or isinstance(element, svgelements.Use)
        if not (reused or isinstance(element, svgelements.SVG)):
            groups = named(groups, _group_name(element.values["attributes"]))
        for child in element:
            yield from _shapes(child, groups, reused=reused)


def _group_name(attributes: dict[str, str]) -> str:
    """Inkscape keeps a name in `label` and Illustrator in `data-name`. Otherwise the id stands for it."""
    # In an id, Illustrator writes a space as "_" and other signs like "_x26_", and ends a repeated name in "_1_".
    pieces = _ESCAPED_LETTER.split(attributes.get("id", ""))
    pieces[-1] = _REPEAT_NUMBER.sub("", pieces[-1])
    plain = "".join(chr(int(each, 16)) if index % 2 else each.replace("_", " ") for index, each in enumerate(pieces))
    return attributes.get("label") or attributes.get("data-name") or plain


def _shows(shape: Any) -> bool:
    return shape.values.get("visibility") not in ("hidden", "collapse") and _opacity(shape) > 0


def _opacity(shape: Any) -> float:
    number = re.match(r"\s*(\d*\.?\d+)(%?)", str(shape.values.get("opacity", "1")))
    return float(number[1]) / (100 if number[2] else 1) if number else 1.0


def _is_painted(colour: Any) -> bool:
    return colour is not None and colour.value is not None and colour.alpha > 0


def _collect(
    collector: Collector, shape: Any, groups: Groups, scale: float, canvas: tuple[float, float] | None
) -> None:
    t = shape.transform
    matrix = scale * np.array([[t.a, t.c, t.e], [t.b, t.d, t.f]], dtype=float)
    paths = [affine.apply(matrix, path) for path in _pieces(shape)]
    stroked = _is_painted(shape.stroke) and shape.stroke_width != 0
    paint = shape.stroke if stroked else shape.fill
    if not paths or not _is_painted(paint):
        return
    colour, opacity = (paint.red, paint.green, paint.blue), paint.opacity * _opacity(shape)
    points = np.concatenate(paths)
    if not stroked and (np.abs(points) <= MAX_COORDINATE).all():
        if lines := centre_lines(paths):
            for line in lines:
                width = 2 * float(np.quantile(line[:, 2], 0.9))
                pressures = np.clip((2 * line[:, 2] / width - 0.3) / 0.7, 0.1, 1.0)
                rows = np.column_stack([line[:, :2], np.full(len(line), np.nan), pressures])
                collector.add(rows, pen_of(width, colour, opacity), groups=groups)
            return
        # A white patch hides something, and one as large as the page is the paper.
        if min(colour) > _WHITE or (canvas and (np.ptp(points, axis=0) > np.multiply(_BACKGROUND, canvas)).all()):
            return
    width = float(shape.stroke_width) * affine.magnification(matrix) if stroked else 0.0
    for path in paths:
        collector.add(path, pen_of(width, colour, opacity), groups=groups)


def _pieces(shape: Any) -> Iterator[FloatArray]:
    """Each subpath as a polyline, before the shape's transform."""
    points: list[Any] = []
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svgelements.Move):
            if len(points) > 1:
                yield np.array(points, dtype=float)
            points = [(segment.end.x, segment.end.y)]
        elif isinstance(segment, svgelements.Linear):
            points.append((segment.end.x, segment.end.y))
        else:
            points += _flattened(segment)[1:].tolist()
    if len(points) > 1:
        yield np.array(points, dtype=float)


def _flattened(segment: Any) -> FloatArray:
    """In steps that each turn by little."""
    if isinstance(segment, svgelements.Arc):
        steps = int(np.clip(abs(segment.sweep) / _RADIANS_PER_STEP, 1, 4 * _MAX_STEPS))
        return np.asarray(segment.npoint(np.linspace(0.0, 1.0, steps + 1)), dtype=float)
    control = np.array([(point.x, point.y) for point in segment], dtype=float)
    if len(control) == 3:
        control = np.array([[3, 0, 0], [1, 2, 0], [0, 2, 1], [0, 0, 3]]) @ control / 3
    bend = 4 * norms(np.diff(control, 2, axis=0)).max() / (norms(np.diff(control, axis=0)).sum() or 1.0)
    steps = int(np.clip(np.nan_to_num(bend / _RADIANS_PER_STEP), 1, _MAX_STEPS))
    return np.asarray(bernstein(np.linspace(0.0, 1.0, steps + 1)) @ control)
