"""Xournal++ notebooks, and those of the older Xournal. Paper units are its points."""

from xml.etree.ElementTree import Element

import numpy as np
from PIL import ImageColor

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.reading.contents import Contents
from core2d.reading.layers import Groups, named
from core2d.reading.limits import MAX_COORDINATE, check_counts
from core2d.reading.numbers import count_numbers
from core2d.reading.painting.shapes import WHITE, Painting, Setting, Shape, Tint
from core2d.reading.painting.visible_ink import contents_of
from core2d.strokes.stroke import Role


def xopp_contents(root: Element) -> Contents:
    """Read the first page that has ink. White-out hides what lies under it."""
    pages, painting = [page for page in root.iter("page") if next(page.iter("stroke"), None) is not None], Painting()
    if not pages:
        return contents_of(painting)
    if len(pages) > 1:
        more = counted(len(pages) - 1, "more page")
        painting.collector.warnings.append(f"read the first page with ink, and left {more}")
    page, strokes = pages[0], list(pages[0].iter("stroke"))
    check_counts(len(strokes))
    check_counts(points=count_numbers(" ".join(stroke.text or "" for stroke in strokes)) // 2)
    check_counts(points=count_numbers(" ".join(stroke.get("width", "") for stroke in strokes)))
    sides = _numbers(f"{page.get('width', '')} {page.get('height', '')}").tolist()
    if len(sides) == 2 and all(0 < side <= MAX_COORDINATE for side in sides):
        painting.page = sides[0], sides[1]
    background = page.find("background[@color]")
    painting.paper = WHITE if background is None else _tint(background.get("color", ""), "white").colour
    groups = _groups(page)
    for stroke in strokes:
        painting.add(_shape(stroke, groups.get(stroke, ())))
    return contents_of(painting)


def _shape(stroke: Element, groups: Groups) -> Shape:
    values, widths = _numbers(stroke.text or ""), _numbers(stroke.get("width", "").strip() or "1")
    rows, steps = values[: len(values) // 2 * 2].reshape(-1, 2), widths[1 : len(values) // 2 + 1]
    width = float(steps.max() if len(steps) else widths[0])  # after the pen's own width comes that of each step
    if not 0 < width <= MAX_COORDINATE:
        width = 0.0
    elif len(steps):
        rows = np.column_stack([rows, np.pad(steps.clip(0) / width, (0, len(rows) - len(steps)), "edge")])
    tool, tint = stroke.get("tool", "pen"), _tint(stroke.get("color", ""), "black")
    setting = Setting(groups, hides=tool != "highlighter")
    role: Role | None = None if tool == "pen" else "detail"
    return Shape([rows], None, tint, width, setting, role=role, whites_out=tool == "eraser")


def _groups(page: Element) -> dict[Element, Groups]:
    """Return each stroke's layer. Where there are several, one without a name is numbered as Xournal++ shows it."""
    layers, groups = page.findall("layer"), dict[Element, Groups]()
    for number, layer in enumerate(layers, start=1):
        name = named((), layer.get("name")) or named((), f"Layer {number}" if len(layers) > 1 else None)
        groups |= dict.fromkeys(layer.iter("stroke"), name)
    return groups


def _numbers(text: str) -> FloatArray:
    try:  # some versions wrote the decimal comma of their language
        return np.array(text.replace(",", ".").split(), dtype=float)
    except ValueError as error:
        raise InkformError("a stroke has something that is not a number", "save the notebook again") from error


def _tint(name: str, otherwise: str) -> Tint:
    try:
        red, green, blue, alpha = (*ImageColor.getrgb(name), 255)[:4]
    except ValueError:
        return _tint(otherwise, otherwise)
    return Tint((red, green, blue), alpha / 255)
