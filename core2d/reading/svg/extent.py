"""Measuring an SVG tree, with all that <use> repeats, so that too much is refused before any of it is built."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from core2d.reading.limits import MAX_POINTS, check_counts, check_elements, check_nesting
from core2d.reading.numbers import count_numbers
from core2d.reading.svg.geometry import SHAPES

_SHOWN_ELSEWHERE = frozenset({"defs", "symbol", "clipPath", "mask", "pattern", "marker"})
_STEPS = re.compile(r"[hvHV][^A-Za-z]*")
_SHORT = 60  # letters of a path that are not worth counting beforehand


class _Extent(NamedTuple):
    elements: int
    shapes: int
    numbers: int
    depth: int


def checked_extent(root: Element, named: dict[str, Element]) -> tuple[int, int]:
    """Return how many shapes a tree has, and about how many points. Raises `InkformError` if it is beyond a limit."""
    extent = _extent(root, named, {}, 1)
    check_elements(extent.elements)
    check_counts(points=extent.numbers // 2)
    return extent.shapes, extent.numbers // 2 + extent.elements


def _numbers(path: str) -> int:
    """Count two for each point. A level or upright step has only one written, and a closing step none."""
    if len(path) < _SHORT:
        return 0
    count, closings = count_numbers(path), path.count("z") + path.count("Z")
    if MAX_POINTS < count <= 2 * MAX_POINTS:
        count += count_numbers(" ".join(_STEPS.findall(path)))
    return count + 2 * closings


def _extent(element: Element, named: dict[str, Element], known: dict[Element, _Extent], depth: int) -> _Extent:
    check_nesting(depth)  # which also ends a <use> that contains itself
    if element not in known:
        target = named.get(element.get("href", "")[1:]) if element.tag == "use" else None
        elements, numbers, below = 1, _numbers(element.get("d") or element.get("points", "")), 0
        shapes = int(element.tag in SHAPES)
        for child in element if target is None else (*element, target):
            inner = _extent(child, named, known, depth + 1)
            elements, numbers, below = elements + inner.elements, numbers + inner.numbers, max(below, inner.depth)
            shapes += inner.shapes * (child.tag not in _SHOWN_ELSEWHERE or child is target)
        known[element] = _Extent(elements, shapes, numbers, below + 1)
    check_nesting(depth + known[element].depth - 1)
    return known[element]
