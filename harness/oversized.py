"""Files just beyond each stated limit and just within it, for the tests and the benchmark of how they are read."""

import gzip
import struct
import zlib
from base64 import b64encode
from collections.abc import Callable
from math import cos, sin

_LINE = b'<path d="M0 0L1 1" stroke="red"/>'


def _svg(body: bytes) -> bytes:
    return b'<svg xmlns="http://www.w3.org/2000/svg">' + body + b"</svg>"


def _entities() -> bytes:
    rows = b"".join(b'<!ENTITY e%d "%s">' % (level + 1, b"&e%d;" % level * 10) for level in range(12))
    return b'<!DOCTYPE svg [<!ENTITY e0 "ink">' + rows + b"]>" + _svg(b"&e12;")


def _uses() -> bytes:
    rows = b"".join(b'<g id="g%d">%s</g>' % (level + 1, b'<use href="#g%d"/>' % level * 10) for level in range(12))
    return _svg(b'<g id="g0">' + _LINE + b"</g>" + rows)


def _png(side: int) -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))

    header = struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(bytes(1000))) + chunk(b"IEND", b"")
    )


def _jpeg(side: int) -> bytes:
    frame = b"\xff\xc0" + struct.pack(">HBHH4B", 11, 8, side, side, 1, 1, 0x11, 0)
    return b"\xff\xd8" + frame + b"\xff\xda" + struct.pack(">H6B", 8, 1, 1, 0, 0, 63, 0)


def _views() -> bytes:
    view = b'<traceView traceDataRef="#g%d"/>'
    rows = b"".join(b'<traceGroup id="g%d">%s</traceGroup>' % (level + 1, view % level * 10) for level in range(12))
    return b'<ink><trace id="g0">1 1</trace>' + rows + b"</ink>"


def pdf_of(drawing: bytes, *, form: bytes = b"", page: bytes = b"", packed: bool = True) -> bytes:
    """Return a PDF of 100 by 100 points, with further entries for its `page`.

    Its operators may use a form /F, the layers /On and /Off, and the graphics states /Faint and /Multiply.
    """

    def stream(entries: bytes, content: bytes) -> bytes:
        content = zlib.compress(content, 1) if packed else content
        entries += b"/Filter/FlateDecode" * packed
        return b"<<%s/Length %d>>stream\n%s\nendstream" % (entries, len(content), content)

    states = b"/ExtGState<</Faint<</ca 0.1/CA 0.1>>/Multiply<</BM/Multiply>>>>"
    resources = b"/Resources<</XObject<</F 5 0 R>>/Properties<</On 6 0 R/Off 7 0 R>>%s>>" % states
    objects = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[6 0 R 7 0 R]/D<</OFF[7 0 R]>>>>>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 100 100]/Contents 4 0 R%s%s>>" % (resources, page),
        stream(b"", drawing),
        stream(b"/Subtype/Form/BBox[0 0 100 100]/Group<</S/Transparency>>", form),
        b"<</Type/OCG/Name(Lid)>>",
        b"<</Type/OCG/Name(Rough)>>",
    ]
    body, table = b"%PDF-1.7\n", b"xref\n0 8\n0000000000 65535 f \n"
    for number, entry in enumerate(objects, start=1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, entry)
    return body + table + b"trailer<</Size 8/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF" % len(body)


OVERSIZED: dict[str, tuple[Callable[[], bytes], str]] = {
    "large.json": (lambda: b" " * 100_000_001, "over 100 MB"),
    "strokes.json": (lambda: b'{"strokes":[' + b'{"points":[{"x":1,"y":1}]},' * 20_001 + b"{}]}", "20,000 strokes"),
    "points.json": (lambda: b'{"strokes":[{"points":[' + b'{"x":1,"y":1},' * 2_000_001 + b"{}]}]}", "2,000,000 points"),
    "deep.json": (lambda: b"[" * 100_000, "200 levels"),
    "values.json": (lambda: b"[" + b"1," * 49_000_000 + b"1]", "more than a sketch"),
    "bomb.xopp": (lambda: gzip.compress(bytes(1_000_000)) * 3000, "once unpacked"),
    "strokes.xopp": (
        lambda: b"<xournal><page>" + b"<stroke>1 1</stroke>" * 20_001 + b"</page></xournal>",
        "20,000 strokes",
    ),
    "points.xopp": (
        lambda: b"<xournal><page><stroke>" + b"1 1 " * 20_000_000 + b"</stroke></page></xournal>",
        "points",
    ),
    "entities.svg": (_entities, "entities"),
    "wide.svg": (lambda: b'<!DOCTYPE svg [<!ENTITY a "' + b"a" * 50_000 + b'">]>' + _svg(b"&a;" * 50_000), "entities"),
    "uses.svg": (_uses, "more than a sketch"),
    "loop.svg": (lambda: _svg(b'<g id="a"><use href="#a"/></g>'), "200 levels"),
    "deep.svg": (lambda: _svg(b"<g>" * 200 + _LINE + b"</g>" * 200), "200 levels"),
    "strokes.svg": (lambda: _svg(_LINE * 20_001), "20,000 strokes"),
    "elements.svg": (lambda: _svg(b"<g/>" * 20_000_000), "more than a sketch"),
    "points.svg": (lambda: _svg(b'<path d="M' + b"1 1 " * 20_000_000 + b'"/>'), "2,000,000 points"),
    "subpaths.svg": (lambda: _svg(b'<path stroke="red" d="' + b"M0 0L1 1" * 900_000 + b'"/>'), "20,000 strokes"),
    "steps.svg": (lambda: _svg(b'<path d="M0 0h' + b"1 " * 2_000_001 + b'"/>'), "2,000,000 points"),
    "strokes.inkml": (lambda: b"<ink>" + b"<trace>1 1</trace>" * 20_001 + b"</ink>", "20,000 strokes"),
    "points.inkml": (lambda: b"<ink><trace>" + b"1 1," * 2_000_001 + b"</trace></ink>", "2,000,000 points"),
    "large.png": (lambda: _png(8001), "64 megapixels"),
    "huge.png": (lambda: _png(100_000), "64 megapixels"),
    "large.jpg": (lambda: _jpeg(14_500), "210 megapixels"),
    "large.gif": (lambda: b"GIF89a" + struct.pack("<HH3xc4xHHx2B", 8001, 8001, b",", 1, 1, 2, 0), "64 megapixels"),
    "large.heic": (lambda: b"\0\0\0\x0cftypheic\0\0\0\x14ispe" + struct.pack(">III", 0, 8001, 8001), "64 megapixels"),
    "picture.svg": (lambda: _svg(b'<image href="data:;base64,%s"/>' % b64encode(_png(8001))), "64 megapixels"),
    "bomb.pdf": (lambda: pdf_of(b" " * 120_000_000), "once unpacked"),
    "points.pdf": (lambda: pdf_of(b"0 0 m " + b"1 1 l " * 2_000_001 + b"S"), "2,000,000 points"),
    "strokes.pdf": (lambda: pdf_of(b"0 0 m 9 9 l S " * 20_001), "20,000 strokes"),
    "forms.pdf": (lambda: pdf_of(b"/F Do " * 3000, form=b"0 0 m 9 9 l S " * 300), "more than a sketch"),
    "views.inkml": (_views, "more than a sketch"),
}
"""By file name: what makes the content, and words of the refusal."""


def _wavy(count: int, points: int, first: bytes, further: bytes, around: bytes) -> bytes:
    """Return so many wavy strokes within 100 by 100, from the patterns for a point and for a stroke."""

    def stroke(number: int) -> bytes:
        x, y = 50 + 40 * sin(number), 50 + 40 * cos(1.7 * number)
        places = [(x + 8 * cos(number + 5 * i / points), y + 8 * sin(7 * i / points)) for i in range(points)]
        return around % (first % places[0] + b"".join(further % place for place in places[1:]))

    return b"".join(map(stroke, range(count)))


_XY = b"%.4f %.4f "
_PATH = b'<path fill="none" stroke="#000" stroke-width="0.1" d="M%s"/>'
LARGEST: dict[str, Callable[[], bytes]] = {
    "many strokes.svg": lambda: _svg(_wavy(19_900, 100, _XY, _XY, _PATH)),
    "one stroke.svg": lambda: _svg(_wavy(1, 1_990_000, _XY, b"L" + _XY, _PATH)),
    "erased.svg": lambda: _svg(_wavy(1990, 1000, _XY, _XY, _PATH) + b'<path stroke="#fff" d="M0 0L99 99"/>'),
    "filled.svg": lambda: _svg(_wavy(1990, 1000, _XY, _XY, b'<path d="M%sz"/>')),
    "strokes.pdf": lambda: pdf_of(_wavy(1990, 1000, _XY + b"m ", _XY + b"l ", b"%sS ")),
    "strokes.inkml": lambda: b"<ink>%s</ink>" % _wavy(1990, 1000, _XY, b"," + _XY, b"<trace>%s</trace>"),
    "strokes.xopp": lambda: b"<xournal><page>%s</page></xournal>" % _wavy(1990, 1000, _XY, _XY, b"<stroke>%s</stroke>"),
}
"""By file name: what makes 1,990,000 points."""
