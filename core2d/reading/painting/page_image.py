"""The pictures on a page as one image, to be traced or to lie under the ink."""

import numpy as np
from PIL import Image, ImageDraw

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.reading.contents import Backdrop
from core2d.reading.image_decoding import DECODED_SIDE, opaque
from core2d.reading.painting.paint_order import Covers, Line
from core2d.reading.painting.raster import Window
from core2d.reading.painting.shapes import Shape, bounds_of

_BACKDROP_SIDE = 1600  # pixels
_FADED_INK = (110, 110, 110)


def flattened(pictures: dict[int, Shape], box: FloatArray, covers: Covers) -> Image.Image:
    """Return in RGB what shows within a box of some pictures, which are listed by their order of painting."""
    sheet = window = None
    for order, shape in pictures.items():
        assert shape.picture
        image = shape.picture()
        if sheet is None or window is None:  # the first picture's pixels are kept about as they are
            fineness = image.width / max(float(norms(shape.paths[0][1] - shape.paths[0][0])), 1e-9)
            window = Window.over(box, round(min(max(fineness * np.ptp(box, axis=0).max(), 600), DECODED_SIDE)))
            sheet = Image.new("RGBA", (window.columns, window.rows))
        part, (rows, columns) = window.around(bounds_of(shape.paths))
        if not (part.rows and part.columns):
            continue
        layer = covers.rasteriser.picture(shape, image, part)
        shown = shape.setting.fade * covers.rasteriser.through(shape.setting.stencils, part)
        if order < covers.last:
            diagonal = part.origin + part.step * (np.arange(max(part.rows, part.columns))[:, None] + 0.5)
            y, x = covers.window.pixels(diagonal)
            shown *= covers.hidden[np.ix_(y[: part.rows], x[: part.columns])] < order
        layer.putalpha(Image.fromarray((np.asarray(layer.getchannel("A")) * shown).astype(np.uint8)))
        sheet.alpha_composite(layer, (columns.start, rows.start))
    assert sheet
    return opaque(sheet)


def backdrop_of(picture: Backdrop | None, faded: list[Line]) -> Backdrop:
    """Return one image of a page's pictures, if it has any, with its faded lines over them."""
    box = bounds_of([*(line.box for line in faded), *([picture.box] if picture else [])])
    margin = 0.01 * np.ptp(box, axis=0).max() * bool(faded)
    window = Window.over(box + np.array([[-margin], [margin]]), _BACKDROP_SIDE)
    image = Image.new("RGB", (window.columns, window.rows), "white")
    if picture:
        part, (rows, columns) = window.around(picture.box)
        image.paste(picture.image.resize((max(part.columns, 1), max(part.rows, 1))), (columns.start, rows.start))
    pen = ImageDraw.Draw(image)
    for line in faded:
        points = (line.rows[:, :2] - window.origin) / window.step
        pen.line(points.ravel().tolist(), _FADED_INK, round(min(max(line.width / window.step, 2), 20)))
    return Backdrop(image, window.box)
