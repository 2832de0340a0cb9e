"""Oversized and damaged files of every format."""

import gzip
import re
from base64 import b64encode
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core2d import InkformError, Sketch, find_lines, read_sketch
from core2d.export.stroke_json import sketch_json
from harness.oversized import OVERSIZED, pdf_of
from harness.photographs import saved
from harness.saved_files import as_photo, as_png, as_svg, scanned
from tests.pens import arc, draw

SMALL = Sketch((draw(arc(0, 200, 30) + 50, 0.1), draw([(5, 5), (90, 70)], 0.05)), (100, 100))
SAMPLES = {
    "json": sketch_json(SMALL).encode(),
    "outlines": as_svg(SMALL, filled=True),
    "svg": b'<svg width="90mm" height="9cm" viewBox="0 0 90 90"><style>.a{stroke:#123;stroke-width:2}</style>'
    b'<g id="g" class="a" opacity="0.5" transform="rotate(5) scale(2 1)"><path d="M1 2C3 4 5 6 7 8A5 4 3 0 1 9 9z"/>'
    b'<rect width="5" height="6" rx="1"/><circle r="4"/></g><use href="#g" x="3"/></svg>',
    "inkml": b'<ink><definitions><context id="c"><traceFormat><channel name="X"/><channel name="Y"/><channel name="T"/>'
    b'<channel name="F" max="9"/></traceFormat><channelProperties><channelProperty channel="X" name="resolution" '
    b'value="10"/><channelProperty channel="Y" name="resolution" value="20"/></channelProperties></context>'
    b'<brush id="b"><brushProperty name="width" value="1"/><brushProperty name="transparency" value="9"/></brush>'
    b"""</definitions><trace contextRef="#c" brushRef="#b">1 2 0 5,'3'4'8'1,"1"1 8 0,0-2 8 0</trace></ink>""",
    "xopp": b'<xournal><page width="60" height="80">'
    b'<stroke color="#ff0000ff" width="3 1 2">0 0 5 0 9 9</stroke></page></xournal>',
    "png": as_png(SMALL),
    "jpeg": as_photo(SMALL),
    "painted svg": b'<svg width="90" height="90">'
    b"<style>g>path:not(#n){stroke:rgb(9 9 9/90%);stroke-width:1.5em}</style>"
    b'<clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".6"/></clipPath>'
    b'<mask id="m" maskUnits="userSpaceOnUse" x="0" width="80"><rect width="70" height="80" fill="url(#f)"/></mask>'
    b'<linearGradient id="f"><stop stop-color="#fff" stop-opacity="0.9"/></linearGradient>'
    b'<symbol id="s" viewBox="0 0 50 50"><path d="M1 1L40 9" stroke="red"/></symbol><use href="#s" width="60"/>'
    b'<g clip-path="url(#c)" mask="url(#m)" transform="rotate(4)" transform-origin="50% 9">'
    b'<path d="M5 9Q50 0 80 70"/></g>'
    b'<svg x="5" height="70"><switch><path d="M9 0V80" stroke="#fff" stroke-width="4"/></switch></svg></svg>',
    "picture in svg": b'<svg viewBox="0 0 100 100"><image x="1" width="98" height="98" opacity="0.9" '
    b'transform="scale(1 0.9)" href="data:image/png;base64,' + b64encode(as_png(SMALL)) + b'"/></svg>',
    "viewed inkml": b'<ink><definitions><trace id="t">0 0,5 1,9 7,12 9</trace></definitions><context><canvasTransform>'
    b'<mapping type="affine"><affine>1 0 2,0 -1 50</affine></mapping></canvasTransform></context>'
    b'<traceView traceDataRef="#t" from="1" to="3"/><trace id="a" continuation="begin">1 1,8 2</trace>'
    b'<trace continuation="end" priorRef="#a">9 9,20 30</trace></ink>',
    "pdf": pdf_of(
        b"q 5 5 80 70 re W n 2 w 0.2 0 0 RG 9 9 m 20 60 50 70 90 20 c S Q /OC /On BDC 1 0 0 1 3 4 cm /F Do EMC "
        b"1 g 30 0 9 90 re f q 20 0 0 20 70 70 cm BI /W 2 /H 2 /CS /G /BPC 8 ID a~~a EI Q",
        form=b"[3 1] 0 d 10 80 m 70 85 l S",
        page=b"/Rotate 90/Annots[<</Subtype/Ink/Rect[0 0 100 100]/C[0 0 0]/InkList[[10 10 50 40]]>>]",
        packed=False,
    ),
    **{kind.lower(): saved(scanned(SMALL), kind) for kind in ("AVIF", "GIF", "BMP")},
    "tiff": saved(scanned(SMALL), "TIFF", compression="tiff_lzw"),
    "heic": (Path(__file__).parents[1] / "fixtures" / "cross.heic").read_bytes(),
}
SLOW = {"painted svg": 30, "picture in svg": 8, "pdf": 12, "avif": 30, "gif": 30, "bmp": 20, "tiff": 30, "heic": 6}
"""How many damaged copies of each are read."""
ODD = [b"0", b"-1", b"1e308", b"-1e400", b"1e-320", b"nan", b"", b"9" * 400, b"50%", b"1e11"]


@pytest.mark.parametrize("name", OVERSIZED)
def test_what_is_beyond_a_limit_is_refused(tmp_path, name):
    make, words = OVERSIZED[name]
    (tmp_path / name).write_bytes(make())
    with pytest.raises(InkformError, match=words):
        read_sketch(tmp_path / name)
    (tmp_path / name).unlink()


def mutated(content, random):
    for _ in range(random.integers(1, 4)):
        start, stop = random.integers(len(content) + 1) + np.array([0, random.integers(9)])
        new = random.choice([b"", random.bytes(stop - start), content[start:stop] * 3])
        numbers = list(re.finditer(rb"[\d.]+", content))
        if numbers and random.random() < 0.6:
            (start, stop), new = numbers[random.integers(len(numbers))].span(), random.choice(ODD)
        content = content[:start] + new + content[stop:]
    return content


@pytest.mark.parametrize("kind", SAMPLES)
def test_each_sample_is_read_before_it_is_damaged(tmp_path, kind):
    (tmp_path / "whole").write_bytes(SAMPLES[kind])
    assert read_sketch(tmp_path / "whole").strokes


@pytest.mark.parametrize("kind", [kind for kind in SAMPLES if kind not in SLOW])
@settings(max_examples=80)
@given(st.integers(0, 10**9))
def test_any_damage_gives_usable_ink_or_a_clear_error(tmp_path_factory, kind, seed):
    check_damaged(tmp_path_factory.getbasetemp() / "damaged", kind, seed)


@pytest.mark.parametrize("kind", SLOW)
def test_so_does_damage_to_what_is_slow_to_read(tmp_path, kind):
    for seed in range(SLOW[kind]):
        check_damaged(tmp_path / "damaged", kind, seed)


def check_damaged(path, kind, seed):
    random = np.random.default_rng(seed)
    path.write_bytes(mutated(gzip.compress(SAMPLES[kind], mtime=0) if seed % 9 == 1 else SAMPLES[kind], random))
    with suppress(InkformError):
        sketch = read_sketch(path)
        assert all(each.pen is None or 0 < each.pen.width < np.inf for each in sketch.strokes)
        assert all(np.isfinite(line.points).all() for line in find_lines(sketch).lines)
