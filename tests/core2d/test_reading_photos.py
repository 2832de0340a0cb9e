"""Sheets on desks, printed paper, and phones' formats."""

import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from benchmarks.saved import ink_match
from core2d import InkformError, Sketch, Stroke, read_sketch
from harness.photographs import PICTURE_WAYS, photographed, saved, with_lens
from harness.saved_files import scanned
from tests.pens import arc

LAMP = Sketch(
    (
        Stroke(np.array([(120.0, 370), (330, 350), (310, 170)])),
        Stroke(np.array([(250.0, 60), (480, 110), (420, 220), (200, 140)])),
        Stroke(arc(0, 330, 45) + np.array([470, 320])),
    ),
    (594, 420),
)
FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "photo").write_bytes(content)
        return read_sketch(tmp_path / "photo")

    return read


@pytest.mark.parametrize(
    ("way", "warnings"),
    [
        *((way, []) for way in ("AVIF", "TIFF", "GIF", "white on blue", "white on light grey")),
        ("photo on wood", ["straightened"]),
        ("photo from a corner", ["straightened"]),
        ("scan of ruled paper", ["ruling"]),
        ("photo of squared paper on a desk", ["straightened", "ruling"]),
    ],
)
def test_a_picture_gives_the_ink_that_was_drawn_and_no_other(read, way, warnings):
    sketch = read(PICTURE_WAYS[way](LAMP))
    assert min(ink_match(sketch, LAMP)) > 0.96
    assert all(word in warning for word, warning in zip(warnings, sketch.warnings, strict=True))


def test_the_recorded_lens_gives_a_slanted_sheet_of_any_shape_its_proportions(read):
    sheet = scanned(LAMP).crop((0, 0, 540, 420))
    width, height = read(saved(photographed(sheet, (-30, 0, 0), lens=60), exif=with_lens(60))).canvas
    assert width / height == pytest.approx(540 / 420, rel=0.01)


def test_a_damaged_tiff_is_refused_without_its_decoder_printing(read, capfd):
    content = bytearray(PICTURE_WAYS["TIFF"](LAMP))
    content[20:400] = bytes(380)
    with pytest.raises(InkformError, match="damaged"):
        read(content)
    os.write(2, b"heard again")
    assert capfd.readouterr().err == "heard again"


def test_heic_is_read():
    # A generated scan of these two lines, saved by libheif.
    lines = Sketch(
        (Stroke(np.array([(60.0, 80), (540, 330)])), Stroke(np.array([(100.0, 350), (500, 60)]))), (600, 400)
    )
    assert min(ink_match(read_sketch(FIXTURES / "cross.heic"), lines)) > 0.98


def test_a_jpeg_may_be_larger_than_any_other_picture(read):
    sketch = read(saved(scanned(LAMP).resize((594 * 17, 420 * 17), Image.Resampling.NEAREST)))
    assert (sketch.canvas, min(ink_match(sketch, LAMP)) > 0.98) == ((594 * 17, 420 * 17), True)
