"""PDF, through PDFium. Paper units are points from the top left of the page as it is shown."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from math import sqrt
from typing import Any

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from pypdfium2 import raw

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.reading.contents import Contents
from core2d.reading.image_decoding import DECODED_SIDE
from core2d.reading.layers import named
from core2d.reading.limits import MAX_COORDINATE, check_counts, check_elements
from core2d.reading.painting.outline import Outline, steps_allowed
from core2d.reading.painting.shapes import WHITE, Painting, Setting, Shape, Stencil, Tint, bounds_of, corners_of
from core2d.reading.painting.visible_ink import contents_of
from core2d.reading.pdf_extent import DAMAGED, PROTECTED, PageExtent, PageMeasurer
from core2d.shapes import affine

_ONE_AT_A_TIME = threading.Lock()  # PDFium must never run in two threads, even for two files
_MAX_PAGES = 20  # that are searched for a drawing
_PROOF_SIDE = 1600  # pixels
_MAX_PROOF_POINTS = 300_000  # a page with more takes too long to render
_BLANK = 3  # of 255: a pixel that differs less from the paper has nothing on it
_HAIRLINE = 0.25  # points, for a line of width 0
_FEWEST_IN_LAYER = 3  # objects in a form; one with fewer is how a program gives one stroke its opacity
_UNIT_SQUARE = corners_of(np.array([(0.0, 0.0), (1.0, 1.0)]))


def pdf_contents(content: bytes) -> Contents:
    """Read the first page that has paths or pictures, with what was drawn on it as annotations."""
    measurer = PageMeasurer(content)
    with _ONE_AT_A_TIME:
        try:
            with closing(pypdfium2.PdfDocument(content)) as document:
                for number in range(min(len(document), _MAX_PAGES)):
                    painting = _painting(document, number, measurer.extent_of(number), measurer.hidden_layers())
                    if painting.shapes:
                        if len(document) > 1:
                            others = counted(len(document) - 1, "other page")
                            painting.collector.warnings.append(f"read page {number + 1}, and left {others}")
                        return contents_of(painting)
        except pypdfium2.PdfiumError as error:
            raise PROTECTED if error.err_code == raw.FPDF_ERR_PASSWORD else DAMAGED from error
    raise InkformError("the PDF has no lines and no picture", "export the page that has the drawing")


def _painting(document: Any, number: int, extent: PageExtent, hidden: set[str]) -> Painting:
    page = document[number]
    if raw.FPDFPage_GetAnnotCount(page):
        page.render(scale=1 / max(*page.get_size(), 1))  # which gives a look to the annotations that have none
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        page.close()
        page = document[number]
    width, height = page.get_size()
    if not all(0 < side < MAX_COORDINATE for side in (width, height)):
        raise DAMAGED
    painting, proof = Painting((width, height), WHITE, extent.objects), Stencil([])
    walker = _Walker(
        painting, steps_allowed(extent.points), hidden, proof if extent.points < _MAX_PROOF_POINTS else None
    )
    with np.errstate(all="ignore"):  # points that overflow are counted and skipped
        walker.draw(_objects(page, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject), _to_paper(page), Setting())
    if walker.texts:
        painting.collector.warnings.append("left out the page's text")
    whole = np.array([(0.0, 0.0), (width, height)])
    if walker.proven:
        marked = _marked(page)
        proof.shapes.append(Shape([corners_of(whole)], picture=lambda: marked))
    if walker.pictures:
        box = bounds_of(walker.pictures).clip(whole[0], whole[1])
        if (box[1] - box[0] > 1).all():
            picture = partial(_pictures_alone, page, walker.others, box, walker.fineness)
            painting.shapes.insert(walker.under_pictures, Shape([corners_of(box)], picture=picture))
    return painting


class _Walker:
    """Lists the paths of a page as shapes, and notes where its pictures are."""

    def __init__(self, painting: Painting, steps: int, hidden: set[str], proof: Stencil | None) -> None:
        self.texts = self.proven = False
        self.pictures: list[FloatArray] = []
        self.fineness = 0.0
        """The most pixels that a picture has to a point."""
        self.under_pictures = 0
        """How many shapes are painted before the last picture."""
        self.others: list[Any] = []
        self._painting, self._steps, self._hidden, self._proof = painting, steps, hidden, proof
        self._clips: dict[tuple[int, bytes], Stencil] = {}
        self._objects = self._points = 0

    def draw(self, objects: Iterator[Any], matrix: FloatArray, outer: Setting, opacity: float = 1.0) -> None:
        """Draw the objects of a page or a form, whose units a matrix takes to the paper."""
        for each in objects:
            self._objects += 1
            check_elements(self._objects)
            kind = raw.FPDFPageObj_GetType(each)
            if kind not in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM):
                self.others.append(each)
            if kind not in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM, raw.FPDF_PAGEOBJ_PATH):
                self.texts |= kind == raw.FPDF_PAGEOBJ_TEXT
                continue
            own, setting = affine.compose(matrix, _matrix(each)), self._setting(each, matrix, outer)
            if not setting.fade:
                continue
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(each, own, setting, opacity)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._picture(each, own)
            else:
                tint = _tint(each, raw.FPDFPageObj_GetFillColor, 1.0, 255)
                alpha, inner = (
                    tint.opacity if tint else 0.0,
                    _objects(each, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject),
                )
                setting = setting._replace(proof=self._proof)  # a form can be on a hidden layer of its own
                if raw.FPDFFormObj_CountObjects(each) >= _FEWEST_IN_LAYER:
                    self.draw(inner, own, setting._replace(fade=setting.fade * alpha), opacity)
                else:
                    self.draw(inner, own, setting, opacity * alpha)

    def _setting(self, item: Any, matrix: FloatArray, setting: Setting) -> Setting:
        """Add an object's clips and layers. Of blending and masks, PDFium tells only that there are some."""
        if raw.FPDFPageObj_HasTransparency(item):
            tint = _tint(item, raw.FPDFPageObj_GetFillColor, 1.0, 255)
            veils = tint is not None and tint.opacity < 1
            setting = setting._replace(proof=self._proof, hides=setting.hides and veils)
        clip = raw.FPDFPageObj_GetClipPath(item)
        if count := max(raw.FPDFClipPath_CountPaths(clip), 0):
            setting = setting._replace(
                stencils=(*setting.stencils, *(self._clip(clip, i, matrix) for i in range(count)))
            )
        for index in range(raw.FPDFPageObj_CountMarks(item)):
            mark = raw.FPDFPageObj_GetMark(item, index)
            if _text(partial(raw.FPDFPageObjMark_GetName, mark)) == "OC":
                name = _text(partial(raw.FPDFPageObjMark_GetParamStringValue, mark, b"Name"))
                setting = setting._replace(groups=named(setting.groups, name), proof=self._proof)
                setting = setting._replace(fade=0.0) if name in self._hidden else setting
        return setting

    def _clip(self, clip: Any, index: int, matrix: FloatArray) -> Stencil:
        segment = partial(raw.FPDFClipPath_GetPathSegment, clip, index)
        # The objects under one clip share its points, so their address tells it again.
        key = ctypes.cast(segment(0), ctypes.c_void_p).value or 0, matrix.tobytes()
        if key not in self._clips:
            paths = self._polylines(raw.FPDFClipPath_CountPathSegments(clip, index), segment, matrix)
            usable = paths and (np.abs(bounds_of(paths)) < MAX_COORDINATE).all()
            # PDFium does not tell a clip's rule. With this one nothing that shows is cut.
            self._clips[key] = Stencil([Shape(paths, Tint(WHITE))] if usable else [])
        return self._clips[key]

    def _path(self, item: Any, matrix: FloatArray, setting: Setting, opacity: float) -> None:
        rule, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
        raw.FPDFPath_GetDrawMode(item, rule, stroked)
        raw.FPDFPageObj_GetStrokeWidth(item, width)
        fill = _tint(item, raw.FPDFPageObj_GetFillColor, opacity, 0) if rule.value else None
        stroke = _tint(item, raw.FPDFPageObj_GetStrokeColor, opacity, 255) if stroked.value else None
        (a, b, _), (c, d, _) = matrix.tolist()
        wide = max(width.value * sqrt(abs(a * d - b * c)), _HAIRLINE) if stroke else 0.0
        if not ((fill or stroke) and wide < MAX_COORDINATE):
            return
        paths = self._polylines(raw.FPDFPath_CountSegments(item), partial(raw.FPDFPath_GetPathSegment, item), matrix)
        if raw.FPDFPageObj_GetDashCount(item) > 0:  # a dashed line is one stroke, gaps and all
            setting = setting._replace(proof=None)
        self.proven |= setting.proof is not None
        self._painting.add(Shape(paths, fill, stroke, wide, setting, rule.value == raw.FPDF_FILLMODE_ALTERNATE))

    def _picture(self, item: Any, matrix: FloatArray) -> None:
        corners, columns, rows = affine.apply(matrix, _UNIT_SQUARE), ctypes.c_uint(), ctypes.c_uint()
        raw.FPDFImageObj_GetImagePixelSize(item, columns, rows)
        if (np.abs(corners) < MAX_COORDINATE).all() and (side := np.ptp(corners, axis=0).max()):
            self.pictures.append(corners)
            self.fineness = max(self.fineness, max(columns.value, rows.value) / float(side))
            self.under_pictures = len(self._painting.shapes)

    def _polylines(self, count: int, segment_at: Callable[[int], Any], matrix: FloatArray) -> list[FloatArray]:
        self._points += max(count, 0) // 3  # a curve is three of them
        check_counts(points=self._points)
        outline, x, y, control = Outline(self._steps), ctypes.c_float(), ctypes.c_float(), list[float]()
        for index in range(count):
            segment = segment_at(index)
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            kind = raw.FPDFPathSegment_GetType(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO:
                outline.move(x.value, y.value)
                continue
            if kind == raw.FPDF_SEGMENT_LINETO:
                outline.line(x.value, y.value)
            elif len(control := [*control, x.value, y.value]) == 6:
                outline.cubic(*control)
                control = []
            if raw.FPDFPathSegment_GetClose(segment):
                outline.close()
        return [affine.apply(matrix, path) for path in outline.polylines()]


def _objects(holder: Any, count: Callable[[Any], int], get: Callable[[Any, int], Any]) -> Iterator[Any]:
    return (get(holder, index) for index in range(count(holder)))


def _matrix(item: Any) -> FloatArray:
    m = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, m)
    return np.array([(m.a, m.c, m.e), (m.b, m.d, m.f)])


def _to_paper(page: Any) -> FloatArray:
    """Return the matrix from a page's own units, with y up, to its crop box as its rotation shows it."""
    left, bottom, right, top = page.get_bbox()
    rows = {
        0: [(1, 0, -left), (0, -1, top)],
        1: [(0, 1, -bottom), (1, 0, -left)],
        2: [(-1, 0, right), (0, 1, -bottom)],
        3: [(0, -1, top), (-1, 0, right)],
    }
    return np.array(rows[raw.FPDFPage_GetRotation(page) % 4], dtype=float)


def _tint(item: Any, get: Callable[..., int], opacity: float, unknown: int) -> Tint | None:
    """Return an object's fill or stroke. One that has no plain colour is black, with the alpha `unknown`."""
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(unknown)
    get(item, red, green, blue, alpha)
    return Tint((red.value, green.value, blue.value), opacity * alpha.value / 255) if opacity * alpha.value else None


def _text(get: Callable[..., int]) -> str:
    """Return a string that PDFium writes into a buffer, or nothing if it is too long for a name."""
    buffer, size = (ctypes.c_ushort * 512)(), ctypes.c_ulong()
    get(buffer, ctypes.sizeof(buffer), size)
    return bytes(buffer)[: size.value].decode("utf-16-le", "replace").rstrip("\0")


def _marked(page: Any) -> Image.Image:
    """Render a page, and return white wherever it is not bare paper, with a pixel to spare."""
    pixels = np.asarray(page.render(scale=_PROOF_SIDE / max(page.get_size())).to_pil().convert("RGB"), dtype=np.int16)
    paper = np.median(pixels[::8, ::8], axis=(0, 1)).astype(np.int16)
    marked = Image.fromarray((np.abs(pixels - paper) >= _BLANK).any(axis=2)).convert("L")
    return marked.filter(ImageFilter.MaxFilter(3)).convert("RGBA")


def _pictures_alone(page: Any, others: list[Any], box: FloatArray, fineness: float) -> Image.Image:
    """Render the pictures within a box, so that PDFium sees to their colours, masks and clips."""
    for each in others:
        raw.FPDFPageObj_SetIsActive(each, False)
    (width, height), side = page.get_size(), float(np.ptp(box, axis=0).max())
    scale = min(max(fineness, _PROOF_SIDE / 2 / side), DECODED_SIDE / side)
    crop = (box[0, 0], height - box[1, 1], width - box[1, 0], box[0, 1])
    try:
        bitmap = page.render(scale=scale, crop=crop, draw_annots=False, fill_color=(255, 255, 255, 0))
    except ValueError as error:
        raise DAMAGED from error
    image: Image.Image = bitmap.to_pil().convert("RGBA")
    return image
