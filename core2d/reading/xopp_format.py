"""Xournal++ notebooks, and those of the older Xournal. Paper units are its points."""

from xml.etree.ElementTree import Element

import numpy as np
from PIL import ImageColor

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.reading.collecting import Collector, pen_of
from core2d.reading.layers import Groups, named
from core2d.reading.limits import check_counts
from core2d.reading.numbers import count_numbers
from core2d.strokes.stroke import Sketch


def xopp_sketch(root: Element) -> Sketch:
    """Of the first page that has ink."""
    pages, collector = [page for page in root.iter("page") if next(page.iter("stroke"), None) is not None], Collector()
    if len(pages) > 1:
        collector.warnings.append(f"read the first page with ink, and left {counted(len(pages) - 1, 'more page')}")
    strokes = list(pages[0].iter("stroke")) if pages else []
    check_counts(len(strokes))
    check_counts(points=count_numbers(" ".join(stroke.text or "" for stroke in strokes)) // 2)
    check_counts(points=count_numbers(" ".join(stroke.get("width", "") for stroke in strokes)))
    groups = _groups(pages[0]) if pages else {}
    for stroke in strokes:
        values, widths = _numbers(stroke.text or ""), _numbers(stroke.get("width", "").strip() or "1")
        rows = np.pad(values[: len(values) // 2 * 2].reshape(-1, 2), ((0, 0), (0, 2)), constant_values=np.nan)
        # After the pen's own width comes that of each step.
        steps = widths[1 : len(rows) + 1]
        if len(steps) and 0 < steps.max() < np.inf:
            rows[: len(steps), 3] = steps / steps.max()
        *colour, alpha = _colour(stroke.get("color", "black"))
        pen = pen_of(float(steps.max() if len(steps) else widths[0]), colour, alpha / 255)
        collector.add(rows, pen, None if stroke.get("tool", "pen") == "pen" else "detail", groups.get(stroke, ()))
    sides = _numbers(f"{pages[0].get('width', '')} {pages[0].get('height', '')}").tolist() if pages else []
    return collector.sketch((sides[0], sides[1]) if len(sides) == 2 else None)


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


def _colour(name: str) -> tuple[int, ...]:
    try:
        return (*ImageColor.getrgb(name), 255)[:4]
    except ValueError:
        return 0, 0, 0, 255
