"""A page of lines and words, which can be written as SVG or as PDF."""

from dataclasses import dataclass, replace
from io import BytesIO
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core2d.arrays import FloatArray
from core2d.export.text import hex_colour, one_line
from core2d.strokes.stroke import Colour

_POINTS = {"mm": 72 / 25.4, "px": 0.75}
_FONTS = ("DejaVuSans.ttf", "arial.ttf", "Arial Unicode.ttf")
_IDEOGRAPHS, _HANGUL = 0x2E80, range(0xAC00, 0xD7B0)


@dataclass(frozen=True, eq=False)
class Line:
    """With round ends."""

    points: FloatArray
    width: float
    colour: Colour
    opacity: float = 1.0

    def placed(self, scale: float, offset: FloatArray) -> "Line":
        """Scaled about the origin, and then moved."""
        return replace(self, points=self.points * scale + offset, width=self.width * scale)


@dataclass(frozen=True)
class Words:
    """They stand on their place."""

    text: str
    place: tuple[float, float]
    size: float
    centred: bool = True
    upwards: bool = False


@dataclass(frozen=True, eq=False)
class Page:
    """y is down."""

    title: str
    size: tuple[float, float]
    unit: str
    """mm or px."""
    groups: dict[str, list[Line]]
    words: tuple[Words, ...] = ()


def page_svg(page: Page) -> bytes:
    """Lines are stroked paths, which other programs can restyle."""
    width, height = (f"{side:g}" for side in page.size)
    sizes = {"width": width + page.unit, "height": height + page.unit, "viewBox": f"0 0 {width} {height}"}
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **sizes})
    SubElement(root, "title").text = one_line(page.title)
    for name, lines in page.groups.items():
        group = SubElement(
            root, "g", {"id": name, "fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round"}
        )
        for line in lines:
            path = "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line.points.tolist())
            look = {
                "stroke": hex_colour(line.colour),
                "stroke-width": f"{line.width:.3g}",
                "stroke-opacity": f"{line.opacity:.2f}",
            }
            SubElement(group, "path", {"d": path, **look})
    for words in page.words:
        x, y = (f"{value:.2f}" for value in words.place)
        look = {"font-family": "sans-serif", "font-size": f"{words.size:g}", "x": x, "y": y}
        look |= {"text-anchor": "middle"} if words.centred else {}
        look |= {"transform": f"rotate(-90 {x} {y})"} if words.upwards else {}
        SubElement(root, "text", look).text = one_line(words.text)
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def page_pdf(page: Page) -> bytes:
    """One page."""
    from reportlab.pdfgen.canvas import Canvas

    file, scale, (width, height) = BytesIO(), _POINTS[page.unit], page.size
    canvas = Canvas(file, (scale * width, scale * height))
    canvas.setTitle(one_line(page.title))
    canvas.setCreator("Inkform")
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.scale(scale, scale)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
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
        canvas.setFont(_font_for(text := one_line(words.text)), words.size)
        (canvas.drawCentredString if words.centred else canvas.drawString)(0, 0, text)
        canvas.restoreState()
    canvas.save()
    return file.getvalue()


def _font_for(text: str) -> str:
    """Every PDF reader has Helvetica, but it has only Western letters."""
    from PIL import ImageFont
    from reportlab.pdfbase import cidfonts, pdfmetrics, ttfonts

    if text == text.encode("cp1252", "ignore").decode("cp1252"):
        return "Helvetica"
    if ord(max(text)) < _IDEOGRAPHS:
        for name in _FONTS:
            try:
                pdfmetrics.registerFont(ttfonts.TTFont(name, str(ImageFont.truetype(name).path)))
            except (OSError, ttfonts.TTFError):
                continue
            return name
    name = "HYGothic-Medium" if any(ord(letter) in _HANGUL for letter in text) else "HeiseiKakuGo-W5"
    pdfmetrics.registerFont(cidfonts.UnicodeCIDFont(name))
    return name
