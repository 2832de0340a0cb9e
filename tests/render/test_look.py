"""Colours, materials and shade, which are the same wherever a design goes; and the files for review."""

import json
import shutil
import struct
import subprocess
from base64 import b64decode
from dataclasses import replace
from functools import cache
from io import BytesIO
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
import shapely
from PIL import Image
from scipy.ndimage import binary_erosion, gaussian_filter

from app.document.document import Document, Look, Solid
from app.document.outputs import Options, contents
from core2d import Sketch, read_sketch
from recon3d.editing.parts import change_part
from recon3d.solids.marker_colours import with_marker_colours
from recon3d.solids.materials import FINISHES
from render import image_files
from render.export.board import board_pdf
from render.export.web_page import lineup_page
from render.gl.offscreen import render_pictures
from render.lineup import THREE_QUARTERS, Exhibit, Lineup
from render.scene import Scene
from render.styles import STYLES
from tests import products

RED, BLUE = (0.8, 0.15, 0.1), (0.1, 0.3, 0.8)
NAME = "</script><b>R&D (1) $title"
SIZE = (360, 200)


@cache
def pegged():
    """A can with a thick peg on top."""
    return products.product(products.cylinder(60, 80), products.cylinder(25, 70, (0, 0, 76)))


def exhibit(style, *paints, name="A"):
    model = pegged()
    for key, (colour, material) in enumerate(paints):
        model = change_part(model, key, colour=colour, material=material)
    return Exhibit(name, Scene(model, Sketch(()), ()), STYLES[style])


def colours_at(exhibits, points):
    """For each exhibit, the colours in which some of its points are drawn."""
    pictures = [Lineup((each,), THREE_QUARTERS, SIZE, caption=0).placements for each in exhibits]
    for image, ((_, view, frame, _),) in zip(render_pictures(pictures), pictures, strict=True):
        x, y = frame.to_screen(view.camera.project(np.array(points, float))).astype(int).T
        yield np.asarray(image)[y, x] / 255


def test_materials_are_neutral_until_coloured_and_a_lit_flat_face_keeps_its_colour():
    plain = [exhibit(style) for style in ("matte", "gloss", "metal")]
    top = [(52 * np.sin(angle), -52 * np.cos(angle), 80) for angle in np.linspace(-0.7, 2.4, 9)]
    *neutral, red = colours_at([*plain, exhibit("gloss", (RED, None))], [*top, (20, -56, 40)])
    assert np.ptp(neutral, axis=2).max() < 0.05
    assert np.median(red[:-1], axis=0) == pytest.approx(RED, abs=0.08)


def test_parts_shade_one_another_where_they_meet_and_glass_shows_what_is_in_it():
    shown = [exhibit("matte"), exhibit("shaded"), exhibit("matte", (None, "glass"), (RED, None))]
    matte, shaded, glass = colours_at(shown, [(21, -18, 80), (42, -35, 80), (19, -16, 77)])
    assert (matte[0].mean() < 0.88 * matte[1].mean(), shaded[0].mean() < 0.9 * shaded[1].mean()) == (True, True)
    assert glass[2, 0] > glass[2, 2] + 0.15


def test_glb_has_each_parts_colour_and_material_and_the_styles_for_the_rest():
    model = exhibit("marker", (RED, None), (None, "glass")).scene.model
    document = Document(solid=Solid(model, ()), look=Look("gloss"))
    (content,) = contents(document, [Path("a.glb")], Options(), print).values()
    body, peg = json.loads(content[20 : 20 + struct.unpack("<I", content[12:16])[0]])["materials"]
    finish = body["pbrMetallicRoughness"]
    assert np.power(finish["baseColorFactor"][:3], 1 / 2.2) == pytest.approx(RED, abs=0.03)
    assert (finish["roughnessFactor"], peg["alphaMode"]) == (FINISHES["gloss"].roughness, "BLEND")


def test_a_files_broad_coloured_strokes_colour_the_part_under_them_and_grey_or_stray_ones_do_not(tmp_path):
    model = pegged()
    width, outline = 13 * model.camera.scale, model.camera.project(model.mesh.vertices)

    def path(points, colour, width):
        numbers = " ".join(map(str, points.flat))
        return f'<polyline fill="none" stroke="{colour}" stroke-width="{width}" points="{numbers}"/>'

    rows = [
        path(shapely.get_coordinates(shapely.MultiPoint(outline).convex_hull), "#08f", width / 40),
        *(path(model.camera.project(np.array([(x, 0, 140.0), (x, 0, 90)])), "#ff0000", width) for x in (-12, 12)),
        *(path(model.camera.project(np.array([(x, 0, 60.0), (x, 0, 0)])), "#888", width) for x in (-30, 0, 30)),
    ]
    (tmp_path / "a.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{"".join(rows)}</svg>')
    sketch = read_sketch(tmp_path / "a.svg")
    assert [each.is_tone for each in sketch.strokes if each.pen.colour and np.ptp(each.pen.colour)] == [
        False,
        True,
        True,
    ]
    assert with_marker_colours(model, sketch).colours == {0: None, 1: (1.0, 0.0, 0.0)}


def in_page(exhibits, folder):
    """The pixels of a page's surfaces, between its header and its footer, and the pieces of its outline."""
    (folder / "a.html").write_bytes(lineup_page(exhibits, THREE_QUARTERS, NAME))
    words = ["node", Path(__file__).with_name("page_pixels.cjs"), folder / "a.html", SIZE[0], SIZE[1] + 128]
    drawn = json.loads(subprocess.run(list(map(str, words)), capture_output=True, check=True).stdout)
    image = Image.frombytes("RGBA", tuple(drawn["size"]), b64decode(drawn["pixels"])).convert("RGB")
    return image.crop((0, 144, 2 * SIZE[0], 144 + 2 * SIZE[1])), np.reshape(drawn["outline"], (-1, 2, 2)) - (0, 144)


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_web_page_has_the_renderers_look_and_a_closed_outline(tmp_path):
    shown = (exhibit("marker", (BLUE, None), (None, "metal")), exhibit("gloss", (None, "glass"), (RED, None)))
    page, outline = in_page(shown, tmp_path)
    bare = tuple(replace(each, style=replace(each.style, ink=None, shadow=0.0)) for each in shown)
    (image,) = render_pictures([Lineup(bare, THREE_QUARTERS, page.size, caption=96).placements])
    solid = np.abs(np.asarray(image, int) - image.getpixel((0, 0))).max(axis=2) > 12
    errors = np.abs(np.asarray(image, int) - np.asarray(page)).max(axis=2)[binary_erosion(solid, iterations=2)]
    assert (np.median(errors) <= 2, np.quantile(errors, 0.7) < 8) == (True, True)
    border = np.argwhere(solid & ~binary_erosion(solid))[:, ::-1]
    border = border[(border < (page.width / 2, np.inf)).all(axis=1)]
    assert shapely.distance(shapely.multilinestrings(outline), shapely.points(border)).max() < 2


def test_names_stay_text_on_the_page_and_the_board():
    shown = [exhibit("pencil", (RED, "rubber"), name=NAME)]
    page = lineup_page(shown * 2, THREE_QUARTERS, NAME).decode()
    assert (page.count("</script>"), page.count("&lt;/script&gt;&lt;b&gt;R&amp;D (1) $title")) == (2, 4)
    (board,) = pypdfium2.PdfDocument(board_pdf(shown, shown[0], THREE_QUARTERS, NAME, print))
    words = board.get_textpage().get_text_bounded()
    assert [each for each in (NAME, "120 \N{MULTIPLICATION SIGN} 120", "146", "Rubber") if each not in words] == []
    pixels = np.asarray(board.render(0.3).to_pil(), int)
    assert (pixels[..., 0] > pixels[..., 2] + 60).mean() > 0.1  # large, and in tone although it was saved in pencil


@pytest.mark.parametrize("write", [image_files.gif, image_files.webp])
def test_turntables_have_no_bands(write):
    """Seen from a little way off, tone is within a step of what was drawn, though it has far more than 256 colours."""
    across, down = np.meshgrid(np.linspace(0, 1, 200), np.linspace(0, 1, 120))
    tones = np.dstack([90 + 160 * across, 120 + 100 * across * down, 200 - 90 * down]).astype(np.uint8)
    shown = Image.open(BytesIO(write([Image.fromarray(tones), Image.fromarray(tones[::-1])]))).convert("RGB")
    errors = gaussian_filter(np.asarray(shown, float) - tones, (2, 2, 0))
    assert np.quantile(np.abs(errors), 0.95) < 1.2
