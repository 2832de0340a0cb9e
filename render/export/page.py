"""A page of lines and words, which can be written as SVG or as PDF."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from io import BytesIO
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from PIL import Image

from core2d.arrays import FloatArray
from core2d.export.text import hex_colour, one_line
from core2d.strokes.stroke import Colour

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

_POINTS = {"mm": 72 / 25.4, "px": 0.75}  # PDF's units, to each of a page's
# Fonts that PDF readers bring themselves, with the encodings that tell which letters each has.
_READERS_FONTS = {
    "Helvetica": "cp1252",
    "STSong-Light": "gbk",
    "HeiseiKakuGo-W5": "cp932",
    "HYGothic-Medium": "euc_kr",
}
_ROUND = 1  # the shape of a line's ends and corners, as PDF numbers it
_NON_ZERO_WINDING = 1  # the rule by which fonts are filled, as reportlab numbers it
_MISSING_LETTER = (0.1, 0.0, 0.6, 0.7)  # a box in its place: left, bottom, width and height in ems


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline (n, 2) of even width, with round ends."""

    points: FloatArray
    width: float
    colour: Colour
    opacity: float = 1.0

    def placed(self, scale: float, offset: FloatArray) -> "Line":
        """Return it scaled about the origin, and then moved."""
        return replace(self, points=self.points * scale + offset, width=self.width * scale)


@dataclass(frozen=True)
class Words:
    """A line of text, whose baseline goes through its place."""

    text: str
    place: tuple[float, float]
    size: float
    centred: bool = True
    upwards: bool = False
    colour: Colour = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Plate:
    """A rendered picture, which lies under the lines. Only PDF shows these."""

    image: Image.Image
    box: FloatArray
    """(2, 2) its top left and bottom right."""


@dataclass(frozen=True, eq=False)
class Page:
    """Named groups of lines, and words, with y down from the top left."""

    title: str
    size: tuple[float, float]
    unit: str
    """mm or px."""
    groups: dict[str, list[Line]]
    words: tuple[Words, ...] = ()
    plates: tuple[Plate, ...] = ()


def page_svg(page: Page) -> bytes:
    """Write a page as SVG. Lines are stroked paths, which other programs can restyle."""
    root = svg_root(page.title, page.size, page.unit)
    for name, lines in page.groups.items():
        add_svg_group(root, {"id": name}, lines)
    for words in page.words:
        x, y = (f"{value:.2f}" for value in words.place)
        look = {"font-family": "sans-serif", "font-size": f"{words.size:g}", "x": x, "y": y}
        look |= {"text-anchor": "middle"} if words.centred else {}
        look |= {"transform": f"rotate(-90 {x} {y})"} if words.upwards else {}
        SubElement(root, "text", look).text = one_line(words.text)
    return svg_bytes(root)


def svg_root(title: str, size: tuple[float, float], unit: str, namespaces: Mapping[str, str] | None = None) -> Element:
    """Begin an SVG file whose coordinates are in the unit of its size."""
    width, height = (f"{side:g}" for side in size)
    sizes = {"width": width + unit, "height": height + unit, "viewBox": f"0 0 {width} {height}"}
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **(namespaces or {}), **sizes})
    SubElement(root, "title").text = one_line(title)
    return root


def add_svg_group(root: Element, attributes: Mapping[str, str], lines: Iterable[Line]) -> None:
    """Add a group that has a stroked path for each line."""
    group = SubElement(root, "g", {**attributes, "fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round"})
    for line in lines:
        path = "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line.points.tolist())
        weight = {"stroke-width": f"{line.width:.3g}", "stroke-opacity": f"{line.opacity:.2f}"}
        SubElement(group, "path", {"d": path, "stroke": hex_colour(line.colour), **weight})


def svg_bytes(root: Element) -> bytes:
    """Finish an SVG file."""
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def page_pdf(page: Page, remark: Callable[[str], None] = lambda _: None) -> bytes:
    """Write one page as PDF. `remark` is told of letters that there is no font for."""
    return pages_pdf([page], remark)


def pages_pdf(pages: Iterable[Page], remark: Callable[[str], None]) -> bytes:
    """Write several pages, under the title that they share. Each may be made only when it is its turn."""
    from reportlab.pdfgen.canvas import Canvas

    file = BytesIO()
    canvas = Canvas(file)
    canvas.setCreator("Inkform")
    canvas.setAuthor("")
    canvas.setSubject("")
    for page in pages:
        canvas.setTitle(one_line(page.title))
        _draw_page(canvas, page, remark)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _draw_page(canvas: "Canvas", page: Page, remark: Callable[[str], None]) -> None:
    from reportlab.lib.utils import ImageReader

    scale, (width, height) = _POINTS[page.unit], page.size
    canvas.setPageSize((scale * width, scale * height))
    canvas.scale(scale, scale)
    for plate in page.plates:
        (left, top), (right, bottom) = plate.box.tolist()
        canvas.drawImage(ImageReader(plate.image), left, height - bottom, right - left, bottom - top)
    canvas.setLineCap(_ROUND)
    canvas.setLineJoin(_ROUND)
    for line in (line for lines in page.groups.values() for line in lines):
        path = canvas.beginPath()
        for index, (x, y) in enumerate(line.points.round(2).tolist()):
            (path.lineTo if index else path.moveTo)(x, height - y)
        canvas.setStrokeColorRGB(*line.colour, round(line.opacity, 2))
        canvas.setLineWidth(line.width)
        canvas.drawPath(path)
    for words in page.words:
        canvas.saveState()
        canvas.translate(words.place[0], height - words.place[1])
        canvas.rotate(90 * words.upwards)
        canvas.setFillColorRGB(*words.colour, 1)
        if missing := _write(canvas, one_line(words.text), words.size, centred=words.centred):
            remark(f"the PDF shows boxes for “{missing}”, since no font on this computer has those letters")
        canvas.restoreState()


def _write(canvas: "Canvas", text: str, size: float, *, centred: bool) -> str:
    """Draw text at the origin, and return the letters that could not be drawn.

    Western text is set in Helvetica. Any other is drawn as outlines, so that it looks the same in every reader.
    """
    if _encodes(text, _READERS_FONTS["Helvetica"]):
        canvas.setFont("Helvetica", size)
        (canvas.drawCentredString if centred else canvas.drawString)(0, 0, text)
        return ""
    from render.export.lettering import set_line

    runs, missing = set_line(text), ""
    canvas.scale(size, size)
    canvas.translate(-sum(run.width for run in runs) / 2 if centred else 0, 0)
    for run in runs:
        if run.contours is None:
            missing += _write_without_font(canvas, run.text)
        elif run.contours:
            path = canvas.beginPath()
            for (start,), *steps in run.contours:
                path.moveTo(*start)
                for step in steps:
                    (path.lineTo if len(step) == 1 else path.curveTo)(*(value for point in step for value in point))
                path.close()
            canvas.drawPath(path, stroke=0, fill=1, fillMode=_NON_ZERO_WINDING)
        canvas.translate(run.width, 0)
    return missing


def _write_without_font(canvas: "Canvas", letters: str) -> str:
    """Draw letters one em apart in the reader's own fonts, and return those that became boxes instead."""
    from reportlab.pdfbase import cidfonts, pdfmetrics

    missing = ""
    for place, letter in enumerate(letters):
        font = next((name for name, encoding in _READERS_FONTS.items() if _encodes(letter, encoding)), None)
        if font is None:
            left, bottom, width, height = _MISSING_LETTER
            canvas.setStrokeColorRGB(0, 0, 0, 1)
            canvas.setLineWidth(width / 12)
            canvas.rect(place + left, bottom, width, height)
            missing += letter
            continue
        if font not in pdfmetrics.standardFonts:
            pdfmetrics.registerFont(cidfonts.UnicodeCIDFont(font))
        canvas.setFont(font, 1)
        canvas.drawString(place, 0, letter)
    return missing


def _encodes(text: str, encoding: str) -> bool:
    return text == text.encode(encoding, "ignore").decode(encoding)
