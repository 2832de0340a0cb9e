from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageOps

from benchmarks.accuracy import shape_error
from core2d import InkformError, Sketch, Stroke, read_sketch
from harness.saved_files import as_inkml, as_photo, as_png, as_svg, as_xopp, scanned
from harness.studio import body
from tests.pens import solve, studio

FIRM, FAINT = np.array([(60.0, 80), (540, 330)]), np.array([(100.0, 350), (500, 60)])
CROSS = Sketch((Stroke(FIRM, None, np.full(2, 0.7)), Stroke(FAINT, None, np.full(2, 0.45))), (600, 400))


@pytest.fixture
def read(tmp_path):
    def read(image, kind="PNG", **options):
        if isinstance(image, Image.Image):
            image.save(file := BytesIO(), kind, **options)
            image = file.getvalue()
        (tmp_path / "scan").write_bytes(image)
        return read_sketch(tmp_path / "scan")

    return read


def assert_is_the_cross(sketch, scale=1):
    firm, faint = sorted(sketch.strokes, key=lambda stroke: -stroke.pressures.mean())
    assert firm.bounds / scale == pytest.approx(FIRM, abs=4)
    assert faint.bounds / scale == pytest.approx(np.sort(FAINT, axis=0), abs=4)
    assert sketch.canvas == (600 * scale, 400 * scale)


def test_lines_go_on_through_a_crossing_with_their_darkness_and_width(read):
    assert_is_the_cross(read(as_png(CROSS)))
    thin, thick = (read(scanned(CROSS, pen)).strokes[0].pen.width for pen in (3, 7))
    assert thick / thin == pytest.approx(7 / 3, rel=0.3)


def test_uneven_light_and_noise_add_nothing(read):
    assert_is_the_cross(read(as_photo(CROSS)))


def test_a_large_photo_is_turned_as_its_exif_says_and_keeps_its_pixels_as_units(read):
    exif = Image.Exif()
    exif[0x0112] = 6
    assert_is_the_cross(read(scanned(CROSS).resize((3600, 2400)).rotate(90, expand=True), "JPEG", exif=exif), 6)


@pytest.mark.parametrize("ink", ["black", "white"])
def test_transparency_is_paper(read, ink):
    image = Image.new("RGBA", (600, 400), ink)
    image.putalpha(ImageOps.invert(scanned(CROSS)))
    assert_is_the_cross(read(image))


def test_sixteen_bits_and_a_table_round_the_sheet_are_read(read):
    grey = np.asarray(scanned(CROSS)).astype(np.uint16) * 257
    grey[:30] = grey[:, :35] = 12_000
    assert_is_the_cross(read(Image.fromarray(grey)))


def test_blank_paper_is_refused(read):
    with pytest.raises(InkformError, match="no lines"):
        read(as_photo(Sketch((), (600, 400))))


@pytest.mark.parametrize(
    "save", [as_svg, lambda sketch: as_svg(sketch, filled=True), as_inkml, as_xopp, as_png, as_photo]
)
def test_a_sketch_gives_the_same_solid_in_any_format(read, save):
    sketch = studio(body(120, 160, 100, lean=30, bulges={"top": (0, 0, 12)}), looseness=1).hand.sketch()
    assert shape_error(solve(read(save(sketch))).parts[0].form, solve(sketch).parts[0].form) < 1
