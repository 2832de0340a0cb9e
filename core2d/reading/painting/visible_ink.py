"""From a painting to the sketch that a person sees in it."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.reading.collecting import Collector, pen_of
from core2d.reading.contents import Backdrop, Contents
from core2d.reading.layers import means_construction
from core2d.reading.painting.clipping import shown_pieces
from core2d.reading.painting.paint_order import Covers, Line, lines_of
from core2d.reading.painting.raster import Rasteriser, Window
from core2d.reading.painting.segment_joining import joined
from core2d.reading.painting.shapes import BLACK, WHITE, Painting, Rgb, Shape, bounds_of, look_alike
from core2d.reading.painting.stationery import without_stationery

_SIDE = 1600  # pixels across the drawing, with which it is judged what hides what
_FADED = 0.35  # of the opacity of the firmest layer
_WHOLE_DRAWING = 1.5  # ink that is shorter than so many widths of what lies under it is only a note on that
_CHALK = 200  # of 255 in every channel: lighter ink would vanish from the white paper of Inkform's pictures


def contents_of(painting: Painting) -> Contents:
    """Return the ink that shows, and what it was traced over. Raises `InkformError` if there is no ink."""
    collector = painting.collector
    if not painting.shapes:
        return Contents(collector.sketch())
    page = None if painting.page is None else np.array([(0.0, 0.0), painting.page])
    painted = _on_page(bounds_of([path for shape in painting.shapes for path in shape.paths]), page)
    shapes = joined(painting.shapes, float(np.ptp(painted, axis=0).max()))
    paper = painting.paper or _assumed_paper(shapes)
    covers = Covers(Window.over(painted, _SIDE), Rasteriser(), paper)
    lines, stationery = without_stationery(lines_of(shapes, page, covers), painted if page is None else page)
    collector.warnings += [f"left out the page's {name}" for name in stationery]
    firm, faded = _firm_and_faded(shown_pieces(lines, page, covers))
    if faded:
        collector.warnings.append(f"took a faded layer of {counted(len(faded), 'stroke')} for an underlay, not for ink")
    picture = _read_pictures(shapes, page, covers, firm, collector)
    for line, opacity in firm:
        _collect(collector, line, opacity, covers)
    if not collector.strokes:
        remedy = "bring the drawing onto the page, show its layers and save it again"
        raise InkformError("nothing that shows on the page is a line", remedy)
    sketch = collector.sketch(painting.page)
    if not (picture or faded):
        return Contents(sketch)
    from core2d.reading.painting.page_image import backdrop_of

    return Contents(sketch, backdrop_of(picture, faded))


def _on_page(box: FloatArray, page: FloatArray | None) -> FloatArray:
    return box if page is None else box.clip(page[0], page[1])


def _assumed_paper(shapes: list[Shape]) -> Rgb:
    """Return white, or black if all that is painted is white, as when it is saved from a dark theme."""
    tints = [tint for shape in shapes if not shape.whites_out for tint in (shape.stroke or shape.fill,) if tint]
    chalk = all(look_alike(tint.colour, WHITE) for tint in tints) and not any(shape.picture for shape in shapes)
    return BLACK if chalk and (len(tints) > 1 or any(shape.stroke for shape in shapes)) else WHITE


def _firm_and_faded(pieces: list[tuple[Line, float]]) -> tuple[list[tuple[Line, float]], list[Line]]:
    """Part the ink, with each line's opacity, from the layers that were faded in order to draw over them."""
    fades = [share * line.shape.setting.fade for line, share in pieces]
    limit = _FADED * max(fades, default=0.0)
    every = [(line, fade * line.tint.opacity) for (line, _), fade in zip(pieces, fades, strict=True)]
    faded = {
        line: None
        for (line, _), fade in zip(pieces, fades, strict=True)
        if fade <= limit and not any(map(means_construction, line.shape.setting.groups))
    }
    firm = [(line, opacity) for line, opacity in every if line not in faded]
    if faded and _is_drawing(firm, bounds_of([line.box for line in faded])):
        return firm, list(faded)
    return every, []


def _is_drawing(ink: list[tuple[Line, float]], under: FloatArray) -> bool:
    return sum(line.length for line, _ in ink) > _WHOLE_DRAWING * float(np.ptp(under, axis=0).max())


def _read_pictures(
    shapes: list[Shape], page: FloatArray | None, covers: Covers, ink: list[tuple[Line, float]], collector: Collector
) -> Backdrop | None:
    """Trace a page's pictures if they are the drawing. If the ink is, return them to lie under it."""
    pictures = {order: shape for order, shape in enumerate(shapes) if shape.picture}
    box = _on_page(bounds_of([shape.paths[0] for shape in pictures.values()]), page) if pictures else np.zeros((2, 2))
    if not (box[1] > box[0]).all():
        return None
    from core2d.reading.image_format import add_traced
    from core2d.reading.painting.page_image import flattened

    try:
        image = flattened(pictures, box, covers)
        if _is_drawing(ink, box):
            collector.warnings.append("took the page's picture for an underlay, not for ink")
            return Backdrop(image, box)
        add_traced(collector, image, box, fitted=True)
    except InkformError as error:
        if not ink:
            raise
        collector.warnings.append(f"left out a picture, since {error.cause}")
    return None


def _collect(collector: Collector, line: Line, opacity: float, covers: Covers) -> None:
    rows, shape, colour = line.rows, line.shape, line.tint.colour
    if rows.shape[1] > 2:
        rows = np.insert(rows, 2, np.nan, axis=1)  # there are no times
    if min(colour) > _CHALK and sum(covers.grounds(shape)[0]) < sum(colour):
        colour = BLACK
    collector.add(rows, pen_of(line.width, colour, opacity), shape.role, shape.setting.groups)
