"""A sketch as it shows on its sheet, without a solid, as a picture or a vector drawing."""

from dataclasses import replace

import numpy as np
from PIL import Image

from core2d.errors import InkformError
from core2d.export.text import one_line
from core2d.progress import advance
from core2d.strokes.stroke import Pen, Sketch, Stroke
from render.export.page import Line, Page, add_svg_group, page_pdf, svg_bytes, svg_root
from render.flat import ink_layer
from render.frame import Frame
from render.nib import SPACING, darkness, essential, sampled, thickness, usual_pen
from render.sheet_ink import coats
from render.styles import STYLES, USUAL_INK

_STYLE = replace(STYLES["marker"], paper=(1.0, 1.0, 1.0))
_MARGIN = 0.06  # of the ink's longer side
_PICTURE_SIDE, _PAGE_SIDE = 2400, 1120  # pixels along the longer side; the page's is about that of A4
_FINE_PEN = 4  # pixels: every stroke is followed as closely as one of this width needs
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
    root = svg_root(title, frame.size, "", {"xmlns:inkscape": _INKSCAPE})
    for number, (name, lines) in enumerate(_lines(sketch, frame).items(), start=1):
        label = {"inkscape:label": one_line(name), "data-name": one_line(name)} if name else {}
        add_svg_group(root, {"id": f"layer{number}", "inkscape:groupmode": "layer", **label}, lines)
    return svg_bytes(root)


def _usual_pen(sketch: Sketch) -> Pen:
    """Return the pen for strokes that name none. The sketch is measured only if it has such strokes."""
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
    """Return a stroke as a line on the page, of its mean width and darkness."""
    fine_width = _FINE_PEN / frame.zoom
    rows = sampled(stroke, pen.width, SPACING * min(pen.width, fine_width))
    points = frame.to_screen(rows[essential(rows, fine_width), :2])
    return Line(
        points if len(points) > 1 else np.repeat(points, 2, axis=0),
        pen.width * frame.zoom * float(thickness(rows[:, 2]).mean()),
        pen.colour or USUAL_INK,
        pen.opacity * opacity * float(darkness(rows[:, 2]).mean()),
    )
