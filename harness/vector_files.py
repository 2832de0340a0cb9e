"""A generated sketch in the ways that drawing programs save one. A person sees the same drawing in each."""

import gzip
from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from io import BytesIO
from itertools import pairwise
from typing import Any

import numpy as np
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from core2d import Sketch
from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, resample
from harness.saved_files import as_inkml, as_png, as_svg, as_xopp, scanned

_PEN = 'fill="none" stroke="#000" stroke-width="2"'


def _size(sketch: Sketch) -> tuple[float, float]:
    return sketch.canvas or (1000, 1000)


def _paths(sketch: Sketch) -> list[FloatArray]:
    return [stroke.points for stroke in sketch.strokes]


def _attempt(sketch: Sketch) -> list[FloatArray]:
    """Return an earlier attempt at the drawing, mirrored and smaller, which each file hides in its own way."""
    return [np.multiply(_size(sketch), (0.9, 0.12)) + path * (-0.8, 0.8) for path in _paths(sketch)]


def _listed(path: FloatArray, between: str = " ") -> str:
    return between.join(f"{x:.2f} {y:.2f}" for x, y in path)


def _drawn(paths: list[FloatArray], pen: str = _PEN) -> str:
    return "".join(f'<path d="M{_listed(path)}" {pen}/>' for path in paths)


def _svg(template: str, page: str = 'width="{w}" height="{h}"') -> Callable[[Sketch], bytes]:
    """Return a saver that fills in the page's `w` and `h`, the `ink`, an earlier `attempt` and other pieces."""

    def save(sketch: Sketch) -> bytes:
        (width, height), paths, attempt = _size(sketch), _paths(sketch), _attempt(sketch)
        pieces: dict[str, Callable[[], str]] = {
            "ink": lambda: _drawn(paths),
            "bare": lambda: _drawn(paths, 'class="a b"'),
            "attempt": lambda: _drawn(attempt),
            "white": lambda: _drawn(attempt, 'fill="none" stroke="#fff" stroke-width="12"'),
            "black": lambda: _drawn(attempt, 'fill="none" stroke="#000" stroke-width="12"'),
            "level": lambda: "".join(f"M0 {y}H{width}" for y in range(30, int(height), 30)),
            "upright": lambda: "".join(f"M{x} 0V{height}" for x in range(30, int(width), 30)),
            "segments": lambda: "".join(map(_segments, paths)),
            "scan": lambda: b64encode(as_png(sketch)).decode(),
            "other_scan": lambda: b64encode(as_png(_with_paths(sketch, attempt))).decode(),
            "font": lambda: "QUJD" * 40_000,
            "classes": lambda: ",".join(f".c{number}" for number in range(2000)),
        }
        used = {name: make() for name, make in pieces.items() if f"{{{name}}}" in template}
        whole = f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{template}</svg>'
        return whole.format(w=width, h=height, **used).encode()

    return save


def _with_paths(sketch: Sketch, paths: list[FloatArray]) -> Sketch:
    strokes = (replace(stroke, points=path) for stroke, path in zip(sketch.strokes, paths, strict=True))
    return replace(sketch, strokes=tuple(strokes))


def _segments(path: FloatArray) -> str:
    """Return a stroke as one line for each sample, each with its own width."""
    samples = pairwise(resample(path, int(arc_lengths(path)[-1] / 4) + 2))
    return "".join(
        f'<line x1="{a[0]:.2f}" y1="{a[1]:.2f}" x2="{b[0]:.2f}" y2="{b[1]:.2f}" '
        f'stroke-width="{2 + np.sin(i / 9):.2f}"/>'
        for i, (a, b) in enumerate(samples)
    )


def _pdf(*steps: Callable[[Any, Sketch], object]) -> Callable[[Sketch], bytes]:
    def save(sketch: Sketch) -> bytes:
        page = Canvas(file := BytesIO(), _size(sketch), invariant=True)
        for step in steps:
            page.saveState()
            step(page, sketch)
            page.restoreState()
        page.save()
        return file.getvalue()

    return save


def _pdf_lines(page: Any, sketch: Sketch, paths: list[FloatArray] | None = None) -> None:
    page.setLineWidth(2)
    for points in _paths(sketch) if paths is None else paths:
        path = page.beginPath()
        for index, (x, y) in enumerate(points.tolist()):
            (path.lineTo if index else path.moveTo)(x, _size(sketch)[1] - y)
        page.drawPath(path)


def _pdf_painted_over(page: Any, sketch: Sketch) -> None:
    _pdf_lines(page, sketch, _attempt(sketch))
    page.setFillGray(1)
    page.rect(0, 0, *_size(sketch), stroke=0, fill=1)


def _pdf_clipped(page: Any, sketch: Sketch) -> None:
    corner = page.beginPath()
    corner.circle(5, 5, 4)
    page.clipPath(corner, stroke=0)
    _pdf_lines(page, sketch, _attempt(sketch))


def _pdf_squared(page: Any, sketch: Sketch) -> None:
    page.setStrokeColorRGB(0.7, 0.8, 0.9)
    page.grid(*(list(range(0, int(side) + 1, 25)) for side in _size(sketch)))


def _pdf_scan(page: Any, sketch: Sketch) -> None:
    page.drawImage(ImageReader(scanned(sketch)), 0, 0, *_size(sketch))


def _whited_out(sketch: Sketch) -> bytes:
    passes = (("pen", "black", 2, _attempt), ("eraser", "white", 12, _attempt), ("pen", "black", 2, _paths))
    strokes = "".join(
        f'<stroke tool="{tool}" color="{colour}" width="{width}">{_listed(path)}</stroke>'
        for tool, colour, width, paths in passes
        for path in paths(sketch)
    )
    return f"<xournal><page><layer>{strokes}</layer></page></xournal>".encode()


def _inkml_continued(sketch: Sketch) -> bytes:
    """Each stroke is two traces, with y up and a canvas transform that turns it down."""
    mapping = f'<mapping type="affine"><affine>1 0 0, 0 -1 {_size(sketch)[1]}</affine></mapping>'
    halves = (np.array_split(path * (1, -1) + (0, _size(sketch)[1]), 2) for path in _paths(sketch))
    traces = "".join(
        f'<trace xml:id="t{number}" continuation="begin">{_listed(first, ",")}</trace>'
        f'<trace continuation="end" priorRef="#t{number}">{_listed(second, ",")}</trace>'
        for number, (first, second) in enumerate(halves)
    )
    return f"<ink><context><canvasTransform>{mapping}</canvasTransform></context>{traces}</ink>".encode()


_PAGE = '<rect width="{w}" height="{h}" fill="#fff"/>'
_IMAGE = '<image width="{w}" height="{h}" href="data:image/png;base64,%s"/>'
VECTOR_WAYS: dict[str, Callable[[Sketch], bytes]] = {
    "SVG polylines": as_svg,
    "SVG filled outlines": lambda sketch: as_svg(sketch, filled=True),
    "SVG compressed": lambda sketch: gzip.compress(as_svg(sketch)),
    "SVG of automatic size": _svg("{ink}", 'width="auto" height="auto" viewBox="0 0 {w} {h}"'),
    "SVG in millimetres": _svg("{ink}", 'width="{w}mm" height="{h}mm" viewBox="0 0 {w} {h}"'),
    "SVG with an attempt off the page": _svg('<g transform="translate({w})">{attempt}</g>{ink}'),
    "SVG with an attempt clipped": _svg(
        '<clipPath id="c"><circle r="5"/></clipPath><g clip-path="url(#c)">{attempt}</g>{ink}'
    ),
    "SVG with an attempt masked": _svg(f'<mask id="m">{_PAGE}{{black}}</mask><g mask="url(#m)">{{attempt}}</g>{{ink}}'),
    "SVG with an attempt under a patch": _svg(f"{{attempt}}{_PAGE}{{ink}}"),
    "SVG with an attempt under white strokes": _svg("{attempt}{white}{ink}"),
    "SVG with a transparent layer": _svg('<g style="opacity:0">{attempt}</g>{ink}'),
    "SVG with a faded layer": _svg('<g opacity="0.15">{attempt}</g>{ink}'),
    "SVG over a picture": _svg(_IMAGE % "{other_scan}" + "{ink}"),
    "SVG ruled": _svg(_PAGE + '<path d="{level}" stroke="#9bd"/>{ink}'),
    "SVG squared": _svg(_PAGE + '<path d="{level}{upright}" stroke="#ccc"/>{ink}'),
    "SVG framed": _svg('<rect x="1%" y="1%" width="98%" height="98%" fill="none" stroke="#000"/>{ink}'),
    "SVG white on dark": _svg('<rect width="{w}" height="{h}" fill="#223"/><g stroke="#fff" fill="none">{bare}</g>'),
    "SVG with a font": _svg(
        "<style>@font-face{{src:url(data:font/woff;base64,{font})}} .a{{stroke:#000;fill:none}}</style>{bare}"
    ),
    "SVG with many classes": _svg("<style>{classes},.b{{stroke:#000;fill:none}} path{{stroke:none}}</style>{bare}"),
    "SVG symbol": _svg(
        '<symbol id="s" viewBox="50 0 {w} {h}"><g transform="translate(50)">{ink}</g></symbol><use href="#s"/>'
    ),
    "SVG nested": _svg('<svg x="-40" width="200%"><g transform="translate(40)">{ink}</g></svg>'),
    "SVG switch": _svg('<switch><g requiredExtensions="x">{attempt}</g><g>{ink}</g><g>{attempt}</g></switch>'),
    "SVG with bad elements": _svg('<path/><circle r="big" stroke="#000"/><g transform="turn(3)">{ink}</g>'),
    "SVG of one segment a sample": _svg('<g stroke="#000">{segments}</g>'),
    "SVG holding a scan": _svg(_IMAGE % "{scan}"),
    "PDF": _pdf(_pdf_lines),
    "PDF with an attempt under a patch": _pdf(_pdf_painted_over, _pdf_lines),
    "PDF with an attempt clipped": _pdf(_pdf_clipped, _pdf_lines),
    "PDF squared": _pdf(_pdf_squared, _pdf_lines),
    "PDF holding a scan": _pdf(_pdf_scan),
    "InkML": as_inkml,
    "InkML continued and transformed": _inkml_continued,
    "Xournal++": as_xopp,
    "Xournal++ with white-out": _whited_out,
}
