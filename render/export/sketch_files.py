"""A sketch as it shows on its sheet, without a solid, as a picture or a vector drawing."""

from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
from PIL import Image

from core2d.errors import InkformError
from core2d.export.text import hex_colour, one_line
from core2d.progress import advance
from core2d.strokes.stroke import Pen, Sketch, Stroke
from render.export.page import Line, Page, page_pdf
from render.flat import ink_layer
from render.frame import Frame
from render.nib import SPACING, darkness, essential, sampled, thickness, usual_pen
from render.sheet_ink import coats
from render.styles import STYLES

_STYLE = replace(STYLES["marker"], paper=(1.0, 1.0, 1.0))
_MARGIN = 0.06  # of the ink's longer side
_PICTURE_SIDE, _PAGE_SIDE = 2400, 1120  # pixels along the longer side; the page's is about that of A4
_INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"


def sketch_picture(sketch: Sketch) -> Image.Image:
    """Draw the layers that show on white paper, as the editor does."""
    from render.gl.offscreen import render_layers  # the vector files must not depend on OpenGL

    frame, usual = _frame(sketch, _PICTURE_SIDE), _usual_pen(sketch)
    return render_layers([ink_layer(each.strokes, usual, each.layer.opacity) for each in coats(sketch)], frame, _STYLE)


def sketch_pdf(sketch: Sketch, title: str) -> bytes:
    """Write one page, with each stroke as a line of its mean weight."""
    frame = _frame(sketch, _PAGE_SIDE)
    lines = [line for own in _lines(sketch, frame).values() for line in own]
    return page_pdf(Page(title, frame.size, "px", {"ink": lines}))


def sketch_svg(sketch: Sketch, title: str) -> bytes:
    """Write each stroke as a path of its mean weight, in a group that is named after its layer."""
    frame = _frame(sketch, _PAGE_SIDE)
    width, height = map(str, frame.size)
    spaces = {"xmlns": "http://www.w3.org/2000/svg", "xmlns:inkscape": _INKSCAPE}
    root = Element("svg", {**spaces, "width": width, "height": height, "viewBox": f"0 0 {width} {height}"})
    SubElement(root, "title").text = one_line(title)
    for number, (name, lines) in enumerate(_lines(sketch, frame).items(), start=1):
        label = {"inkscape:label": one_line(name), "data-name": one_line(name)} if name else {}
        look = {"fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round"}
        group = SubElement(root, "g", {"id": f"layer{number}", "inkscape:groupmode": "layer", **label, **look})
        for line in lines:
            path = "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line.points.tolist())
            weight = {"stroke-width": f"{line.width:.3g}", "stroke-opacity": f"{line.opacity:.2f}"}
            SubElement(group, "path", {"d": path, "stroke": hex_colour(line.colour), **weight})
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _usual_pen(sketch: Sketch) -> Pen:
    return usual_pen(sketch.size if any(each.pen is None for each in sketch.strokes) else 0.0)


def _frame(sketch: Sketch, side: int) -> Frame:
    """Frame all the ink that shows, in so many pixels along its longer side."""
    usual, outwards = _usual_pen(sketch), np.array([[-0.5], [0.5]])
    boxes = [each.bounds + (each.pen or usual).width * outwards for each in sketch.strokes if not each.hidden]
    if not boxes:
        raise InkformError("no ink shows on the sheet", "draw something, or show a layer")
    corners = np.concatenate(boxes)
    spans = np.ptp(corners, axis=0) + 2 * _MARGIN * np.ptp(corners, axis=0).max()
    width, height = np.rint(side * spans / spans.max()).astype(int).tolist()
    return Frame.around(corners, (width, height), _MARGIN)


def _lines(sketch: Sketch, frame: Frame) -> dict[str | None, list[Line]]:
    """Return the lines of each layer that has any to show, by its name and from the bottom up."""
    lines: dict[str | None, list[Line]] = {}
    usual, every = _usual_pen(sketch), coats(sketch)
    for done, coat in enumerate(every):
        advance(done / len(every))
        for stroke in coat.strokes:
            lines.setdefault(coat.layer.name, []).append(_line(stroke, stroke.pen or usual, coat.layer.opacity, frame))
    return lines


def _line(stroke: Stroke, pen: Pen, opacity: float, frame: Frame) -> Line:
    assert _STYLE.ink
    rows = sampled(stroke, pen.width, SPACING * min(pen.width, 4 / frame.zoom))
    points = frame.to_screen(rows[essential(rows, np.zeros(len(rows), dtype=bool), 4 / frame.zoom), :2])
    return Line(
        points if len(points) > 1 else np.repeat(points, 2, axis=0),
        pen.width * frame.zoom * float(thickness(rows[:, 2]).mean()),
        pen.colour or _STYLE.ink,
        pen.opacity * opacity * float(darkness(rows[:, 2]).mean()),
    )
