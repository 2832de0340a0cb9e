"""SVG's paths and basic shapes as polylines.

The libraries that parse paths make an object of every point, and two million of those do not fit in memory.
"""

import cmath
import re
from collections.abc import Callable, Iterator
from itertools import islice
from math import pi, radians, sqrt
from xml.etree.ElementTree import Element

from core2d.reading.painting.outline import Outline
from core2d.reading.svg.values import NUMBER, length

SHAPES = frozenset({"path", "circle", "ellipse", "line", "polyline", "polygon", "rect"})

_COMMAND = re.compile(r"[\s,]*+([MmLlHhVvCcSsQqTtAaZz])([-+0-9.eE\s,]*+)")
_ANY, _FLAG = rf"[\s,]*+({NUMBER.pattern})", r"[\s,]*+([01])"  # flags may be written without anything between them
_ARGUMENTS = {
    **{letter: re.compile(_ANY * count) for letter, count in zip("mlhvcsqt", (2, 2, 1, 1, 6, 4, 4, 2), strict=True)},
    "a": re.compile(3 * _ANY + 2 * _FLAG + 2 * _ANY),
}


def draw(element: Element, viewport: tuple[float, float], outline: Outline) -> None:
    """Draw a shape in its own units. A `ValueError` leaves what came before the fault, as renderers do."""
    if element.tag == "path":
        _path(element.get("d", ""), outline)
    elif element.tag in ("polyline", "polygon"):
        if points := element.get("points", "").strip():
            _path(f"M{points}{'Z' * (element.tag == 'polygon')}", outline)
    else:
        width, height = viewport
        wholes = {
            "x": width,
            "y": height,
            "width": width,
            "height": height,
            "r": sqrt((width * width + height * height) / 2),
        }

        def measure(name: str, otherwise: str = "") -> float:
            given = (text for key in (name, otherwise) if (text := element.get(key, "auto")) != "auto")
            return length(next(given, "0"), wholes.get(name) or wholes["x" if "x" in name else "y"])

        _basic_shape(element.tag, measure, outline)


def _basic_shape(tag: str, measure: Callable[..., float], outline: Outline) -> None:
    if tag == "line":
        outline.move(measure("x1"), measure("y1"))
        outline.line(measure("x2"), measure("y2"))
    elif tag == "rect":
        x, y, width, height = map(measure, ("x", "y", "width", "height"))
        rx, ry = min(measure("rx", "ry"), width / 2), min(measure("ry", "rx"), height / 2)
        if min(width, height) > 0:
            _rectangle(
                outline, complex(x, y), complex(x + width, y + height), *((rx, ry) if min(rx, ry) > 0 else (0, 0))
            )
    else:
        centre = complex(measure("cx"), measure("cy"))
        rx, ry = (measure("r"),) * 2 if tag == "circle" else (measure("rx", "ry"), measure("ry", "rx"))
        if min(rx, ry) > 0:
            outline.move(centre.real + rx, centre.imag)
            outline.arc(centre, rx, 1j * ry, 0.0, 2 * pi)


def _rectangle(outline: Outline, low: complex, high: complex, rx: float, ry: float) -> None:
    left, top, right, bottom = low.real + rx, low.imag + ry, high.real - rx, high.imag - ry
    outline.move(left, low.imag)
    sides = ((right, low.imag), (high.real, bottom), (left, high.imag), (low.real, top))
    centres = (complex(right, top), complex(right, bottom), complex(left, bottom), complex(left, top))
    for quarter, (end, centre) in enumerate(zip(sides, centres, strict=True)):
        outline.line(*end)
        if rx:
            outline.arc(centre, rx, 1j * ry, (quarter - 1) * pi / 2, pi / 2)


def _segments(data: str) -> Iterator[tuple[str, list[float]]]:
    """Yield each segment's letter and numbers, also where the letter is not written again."""
    at = 0
    while command := _COMMAND.match(data, at):
        letter, (start, at) = command[1], command.span(2)
        if letter in "Zz":
            yield letter, []
        else:
            while numbers := _ARGUMENTS[letter.lower()].match(data, start, at):
                yield letter, list(map(float, numbers.groups()))
                letter, start = "L" if letter == "M" else "l" if letter == "m" else letter, numbers.end()
        if start < at and data[start:at].strip(", \t\r\n"):
            raise ValueError(letter)
    if any(not letter.isspace() for letter in islice(data, at, None)) and data != "none":
        raise ValueError(at)


def _path(data: str, outline: Outline) -> None:
    previous, control = "", 0j
    for letter, numbers in _segments(data):
        kind, x, y = letter.upper(), outline.x, outline.y
        dx, dy = (0.0, 0.0) if letter == kind else (x, y)
        if kind == "L":
            outline.line(numbers[0] + dx, numbers[1] + dy)
        elif kind == "M":
            outline.move(numbers[0] + dx, numbers[1] + dy)
        elif kind == "H":
            outline.line(numbers[0] + dx, y)
        elif kind == "V":
            outline.line(x, numbers[0] + dy)
        elif kind == "Z":
            outline.close()
        elif kind == "A":
            _arc(outline, numbers[:5], complex(numbers[5] + dx, numbers[6] + dy))
        else:
            here = complex(x, y)
            points = [complex(a + dx, b + dy) for a, b in zip(numbers[::2], numbers[1::2], strict=True)]
            if kind in "ST":  # the first control point mirrors the last of a curve of the same degree
                points.insert(
                    0, 2 * here - control if previous in (("C", "S") if kind == "S" else ("Q", "T")) else here
                )
            control, end = points[-2:]
            first, second = points[:2] if kind in "CS" else ((here + 2 * control) / 3, (end + 2 * control) / 3)
            outline.cubic(first.real, first.imag, second.real, second.imag, end.real, end.imag)
        previous = kind


def _arc(outline: Outline, numbers: list[float], end: complex) -> None:
    """Draw an elliptic arc that is given by its ends. It is worked out where the ellipse is the unit circle."""
    rx, ry, degrees, large, clockwise = abs(numbers[0]), abs(numbers[1]), *numbers[2:]
    start = complex(outline.x, outline.y)
    if start == end:
        return
    if not (rx and ry):
        outline.line(end.real, end.imag)
        return
    turn = cmath.rect(1.0, radians(degrees))
    half = (start - end) / 2 / turn
    half = complex(half.real / rx, half.imag / ry)
    growth = max(abs(half), 1.0)  # radii that cannot reach are enlarged
    half, major, minor = half / growth, growth * rx * turn, growth * ry * turn * 1j
    offset = 1j * half * sqrt(max(1 / abs(half) ** 2 - 1, 0.0)) * (1 if large == clockwise else -1)
    first = cmath.phase(half - offset)
    sweep = (cmath.phase(-half - offset) - first) % (2 * pi) - (0 if clockwise else 2 * pi)
    outline.arc((start + end) / 2 + major * offset.real + minor * offset.imag, major, minor, first, sweep)
    outline.x, outline.y = end.real, end.imag
