"""Preparing an SVG tree for svgelements: leaving out what is no ink, and bounding what <use> makes of the rest."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from core2d.errors import InkformError
from core2d.reading.limits import MAX_POINTS, SMALLER, check_counts, check_nesting
from core2d.reading.numbers import count_numbers
from core2d.reading.xml_tree import MAX_ELEMENTS

_SHAPES = {"path", "circle", "ellipse", "line", "polyline", "polygon", "rect"}
_GROUPS = {"svg", "g", "a", "switch", "use", "defs", "symbol"}
_STEPS = re.compile(r"[hvHV][^A-Za-z]*")
_MAX_RULE, _MAX_STYLES = 2000, 100_000
_MAX_STYLING = 50_000_000  # letters of style and transform, which svgelements reads again for every element


@dataclass(frozen=True)
class _Extent:
    elements: int
    shapes: int
    numbers: int
    styling: int
    depth: int


def tidied(root: Element) -> Element:
    """The same tree, changed. Its style sheets come first, since svgelements applies only those that it has met."""
    rules = [
        f"{rule}}}"
        for sheet in root.iter("style")
        for rule in (sheet.text or "")[:_MAX_STYLES].replace("!important", "").split("}")
        if rule.count("{") == 1 and len(rule) < _MAX_RULE and rule.partition("{")[2].strip()
    ]
    _prune(root)
    named = {name: element for element in root.iter() if (name := element.get("id"))}
    extent = _extent(root, named, {}, 1)
    check_counts(extent.shapes, extent.numbers // 2)
    if extent.elements > MAX_ELEMENTS or extent.styling > _MAX_STYLING:
        raise InkformError(f"the file expands to more than a sketch of {MAX_POINTS:,} points would", SMALLER)
    sheet = Element("style")
    sheet.text = "\n".join(rules)[:_MAX_STYLES].rpartition("}")[0] + "}"
    root.insert(0, sheet)
    return root


def _prune(element: Element) -> None:
    """Text, images, scripts, masks and markers go. A symbol shows only where it is used."""
    element[:] = [child for child in element if child.tag in _SHAPES | _GROUPS]
    for index, child in enumerate(element):
        _prune(child)
        if child.tag in ("a", "switch"):
            child.tag = "g"
        elif child.tag == "use" and not child.get("href", "").startswith("#"):
            child.attrib.pop("href", None)
        elif child.tag == "symbol":
            child.tag, element[index] = "g", Element("defs")
            element[index].append(child)


def _numbers(path: str) -> int:
    """Two for each point. A level or upright step has only one written, and a closing step none."""
    count, closings = count_numbers(path), path.count("z") + path.count("Z")
    if MAX_POINTS < count <= 2 * MAX_POINTS:
        count += count_numbers(" ".join(_STEPS.findall(path)))
    return count + 2 * closings


def _extent(element: Element, named: dict[str, Element], known: dict[Element, _Extent], depth: int) -> _Extent:
    check_nesting(depth)  # which also ends a <use> that contains itself
    if element not in known:
        target = named.get(element.get("href", "")[1:]) if element.tag == "use" else None
        inner = [_extent(child, named, known, depth + 1) for child in (*element, target) if child is not None]
        elements, path = 1 + sum(each.elements for each in inner), element.get("d", "") + element.get("points", "")
        known[element] = _Extent(
            elements,
            sum(each.shapes for each in inner) + (element.tag in _SHAPES) * max(path.count("M") + path.count("m"), 1),
            sum(each.numbers for each in inner) + _numbers(path),
            sum(each.styling for each in inner)
            + len(element.get("style", ""))
            + elements * len(element.get("transform", "")),
            1 + max((each.depth for each in inner), default=0),
        )
    check_nesting(depth + known[element].depth - 1)
    return known[element]
