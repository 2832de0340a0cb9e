"""Oversized and damaged files of every format."""

import gzip
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core2d import InkformError, Sketch, find_lines, read_sketch
from core2d.export.stroke_json import sketch_json
from examples.oversized import OVERSIZED
from examples.saving import as_photo, as_png, as_svg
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
}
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
@settings(max_examples=80)
@given(st.integers(0, 10**9))
def test_any_damage_gives_usable_ink_or_a_clear_error(tmp_path_factory, kind, seed):
    path, random = tmp_path_factory.getbasetemp() / "damaged", np.random.default_rng(seed)
    path.write_bytes(mutated(gzip.compress(SAMPLES[kind], mtime=0) if seed % 9 == 1 else SAMPLES[kind], random))
    with suppress(InkformError):
        sketch = read_sketch(path)
        assert all(each.pen is None or 0 < each.pen.width < np.inf for each in sketch.strokes)
        assert all(np.isfinite(line.points).all() for line in find_lines(sketch).lines)
