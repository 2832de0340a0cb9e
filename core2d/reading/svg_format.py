"""SVG. Paper units are those of the page's width, with centimetres and inches as millimetres."""

from xml.etree.ElementTree import Element

import numpy as np

from core2d.errors import InkformError, counted
from core2d.reading.contents import Contents
from core2d.reading.limits import MAX_COORDINATE
from core2d.reading.painting.shapes import Painting
from core2d.reading.painting.visible_ink import contents_of
from core2d.reading.svg import values
from core2d.reading.svg.computed_styles import INITIAL
from core2d.reading.svg.walking import Place, Walker

_PER_PIXEL = {"mm": 25.4 / 96, "cm": 25.4 / 96, "in": 25.4 / 96, "pt": 72 / 96}
_UNSIZED = (1000.0, 1000.0)  # what percentages are of on a page that has no size
_MOST_FAULTS_NAMED = 4


def svg_contents(root: Element) -> Contents:
    """Read the ink that a browser would show."""
    walker = Walker(root)
    view, scale = walker.view_box(root), _PER_PIXEL.get(root.get("width", "").strip()[-2:], 1.0)
    size = _page_size(root, view)
    style = walker.styles.of(root, INITIAL)
    background = style["background-color"]
    painting = Painting(size and (scale * size[0], scale * size[1]), expected=walker.shapes)
    painting.paper = background.colour if background and background.opacity > 0.5 else None
    fitting = values.fitting(view, (0.0, 0.0, *size), root.get("preserveAspectRatio", "")) if view and size else None
    matrix = scale * (values.IDENTITY if fitting is None else fitting)
    place = Place(painting.add, matrix, view[2:] if view else size or _UNSIZED, INITIAL)
    with np.errstate(all="ignore"):  # points that overflow are counted and skipped
        try:
            walker.children(root, walker.entered(root, style, place))
        except (ValueError, ArithmeticError):
            walker.faults["<svg> element"] += 1
    passed_over = _passed_over(walker)
    if passed_over and not painting.shapes:
        remedy = "embed its pictures, or export it again as plain SVG or as PNG"
        raise InkformError(f"the SVG has no lines ({'; '.join(passed_over)})", remedy)
    painting.collector.warnings += passed_over
    return contents_of(painting)


def _page_size(root: Element, view: tuple[float, float, float, float] | None) -> tuple[float, float] | None:
    """Return the page's width and height in pixels. One that is not given follows from the view box."""
    width, height = (_side(root.get(name, "")) for name in ("width", "height"))
    if view and not (width and height):
        factor = width / view[2] or height / view[3] or 1.0
        width, height = factor * view[2], factor * view[3]
    return (width, height) if all(0 < side <= MAX_COORDINATE for side in (width, height)) else None


def _side(text: str) -> float:
    """Return 0 for a side that depends on the window, as `auto` and percentages do."""
    try:
        return max(values.length(text, 0.0), 0.0)
    except ValueError:
        return 0.0


def _passed_over(walker: Walker) -> list[str]:
    faults = ", ".join(counted(count, what) for what, count in walker.faults.most_common(_MOST_FAULTS_NAMED))
    remarks = {
        f"skipped what cannot be read: {faults}": faults,
        f"left out {counted(walker.texts, 'text')}": walker.texts,
        f"left out {counted(walker.links, 'link')} to what is not in the file": walker.links,
    }
    return [remark for remark, found in remarks.items() if found]
