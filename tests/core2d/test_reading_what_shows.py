"""The ink of a vector file is what a renderer shows of it."""

import sys

import numpy as np
import pytest

from benchmarks.saved import ink_match
from core2d import InkformError, Sketch, Stroke, read_sketch
from core2d.reading.sketches import read_contents
from harness.oversized import pdf_of
from harness.vector_files import VECTOR_WAYS
from tests.pens import arc

HOUSE = Sketch(
    (
        Stroke(np.linspace((40.0, 250), (350, 262), 9)),
        Stroke(np.array([(52.0, 241), (60, 110), (190, 35), (330, 120), (338, 252)])),
        Stroke(np.linspace((75.0, 128), (310, 133), 9)),
        Stroke(arc(0, 300, 35)[::4] + np.array([150, 190])),
    ),
    (400, 300),
)
LEVEL = '<path class="a b" id="p" d="M10 50H90"/>'
UPRIGHT = '<path d="M5 10V90" style="stroke:#000!important"/>'


@pytest.fixture
def path(tmp_path):
    def path(content):
        (tmp_path / "drawing").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "drawing"

    return path


def svg(body):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" fill="none">{body}</svg>'


def ends(sketch):
    return np.array([stroke.points[[0, -1]].ravel() for stroke in sketch.strokes])


@pytest.mark.parametrize("way", VECTOR_WAYS)
def test_each_way_of_saving_gives_the_ink_that_was_drawn_and_no_other(path, way):
    right, kept = ink_match(read_sketch(path(VECTOR_WAYS[way](HOUSE))), HOUSE)
    assert min(right, kept) > 0.98


@pytest.mark.parametrize("way", ["SVG of one segment a sample", "InkML continued and transformed"])
def test_a_stroke_that_was_saved_in_pieces_is_whole_again(path, way):
    assert ends(read_sketch(path(VECTOR_WAYS[way](HOUSE)))) == pytest.approx(ends(HOUSE), abs=0.01)


@pytest.mark.parametrize("way", ["SVG with a faded layer", "SVG over a picture"])
def test_what_was_drawn_over_is_kept_as_an_underlay(path, way):
    contents = read_contents(path(VECTOR_WAYS[way](HOUSE)))
    assert (len(contents.sketch.strokes), "underlay" in contents.sketch.warnings[0]) == (4, True)
    assert np.asarray(contents.backdrop.image.convert("L")).min() < 150


@pytest.mark.parametrize(
    ("rules", "colour"),
    [
        ("#p {stroke: red} .a {stroke: blue}", (1, 0, 0)),
        (".b {stroke: blue} .a {stroke: red}", (1, 0, 0)),
        (".a {stroke: red !important} #p {stroke: blue}", (1, 0, 0)),
        ("svg > g path:first-child {stroke: red} path {stroke: blue}", (1, 0, 0)),
        ("g {stroke: lime} * {stroke-width: 2} path {stroke: inherit}", (0, 1, 0)),
        ("g {color: blue; stroke: currentColor}", (0, 0, 1)),
        ("path {stroke: rgb(127.5, 0, 0); stroke: nonsense(1)}", (0.5, 0, 0)),
        ("path {stroke: red} @media print {path {stroke: blue}}", (1, 0, 0)),
    ],
)
def test_the_cascade_decides_a_strokes_colour(path, rules, colour):
    (stroke,) = read_sketch(path(svg(f"<style>{rules}</style><g>{LEVEL}</g>"))).strokes
    assert stroke.pen.colour == pytest.approx(colour)


@pytest.mark.parametrize(
    ("body", "pieces"),
    [
        (f'<g transform="translate(40)">{LEVEL}</g>', [(50, 100)]),
        (f'<svg width="60">{LEVEL}</svg>', [(10, 60)]),
        (f'<clipPath id="c"><circle cx="50" cy="50" r="20"/></clipPath><g clip-path="url(#c)">{LEVEL}</g>', [(30, 70)]),
        (f'{LEVEL}<path d="M50 40V60" stroke="#fff" stroke-width="20"/>', [(10, 40), (60, 90)]),
        (f'<path d="M50 40V60" stroke="#fff" stroke-width="20"/>{LEVEL}', [(10, 90)]),
    ],
)
def test_a_line_is_cut_to_the_pieces_that_show(path, body, pieces):
    found = ends(read_sketch(path(svg(f'<g stroke="#000">{body}</g>'))))
    assert found[:, ::2] == pytest.approx(np.array(pieces), abs=0.7)


def test_the_bars_of_a_grille_are_not_taken_for_ruling(path):
    bars = "".join(f"M12 {y}H88" for y in range(15, 90, 7))
    sketch = read_sketch(
        path(svg(f'<g stroke="#000"><rect x="9" y="9" width="82" height="82"/><path d="{bars}"/></g>'))
    )
    assert (len(sketch.strokes), sketch.warnings) == (12, ())


def test_one_bad_element_is_skipped_with_a_warning(path):
    sketch = read_sketch(path(svg(f'<circle r="big" stroke="red"/>{UPRIGHT}')))
    assert ends(sketch).tolist() == [[5, 10, 5, 90]]
    assert sketch.warnings == ("skipped what cannot be read: 1 <circle> element",)


def test_a_pdf_gives_the_layers_that_are_on_with_their_names(path):
    layers = b"/OC /On BDC 10 20 m 90 20 l S 10 30 m 80 35 l S EMC /OC /Off BDC 10 50 m 90 60 l S EMC 5 5 m 5 90 l S"
    sketch = read_sketch(path(pdf_of(layers)))
    assert ends(sketch).tolist() == [[10, 80, 90, 80], [10, 70, 80, 65], [5, 95, 5, 10]]
    assert [stroke.layer for stroke in sketch.strokes] == ["Lid", "Lid", None]


def test_a_pdf_is_read_as_its_rotation_shows_it_with_its_forms_in_place(path):
    content = pdf_of(b"1 0 0 1 10 0 cm /F Do", form=b"0 20 m 50 20 l S", page=b"/Rotate 90")
    assert ends(read_sketch(path(content))).tolist() == [[20, 10, 20, 60]]


def test_ink_annotations_are_ink(path):
    note = b"/Annots[<</Subtype/Ink/Rect[0 0 100 100]/F 4/C[0 0 0]/InkList[[10 10 50 40 90 10]]>>]"
    assert ends(read_sketch(path(pdf_of(b"", page=note)))).tolist() == [[10, 90, 90, 90]]


@pytest.mark.parametrize(
    ("body", "points"),
    [
        (
            '<context><traceFormat><channel name="Y"/><channel name="X"/></traceFormat><canvas><traceFormat>'
            '<channel name="X"/><channel name="Y"/></traceFormat></canvas></context><trace>1 2,3 4</trace>',
            [[2, 1], [4, 3]],
        ),
        (
            '<traceFormat><channel name="X" units="mm"/><channel name="Y" units="in"/></traceFormat>'
            "<trace>0 0,5 10</trace>",
            [[0, 0], [5, 254]],
        ),
        (
            '<definitions><trace xml:id="t">0 0,1 5,2 7,3 8</trace></definitions>'
            '<traceView traceDataRef="#t" from="2" to="3"/>',
            [[1, 5], [2, 7]],
        ),
    ],
)
def test_inkml_follows_its_formats_units_and_views(path, body, points):
    (stroke,) = read_sketch(path(f"<ink>{body}</ink>")).strokes
    assert stroke.points == pytest.approx(np.array(points))


def test_an_inkml_brush_inherits_what_it_does_not_say(path):
    brushes = '<brush xml:id="a"><brushProperty name="color" value="#0000FF"/></brush><brush xml:id="b" brushRef="#a"/>'
    sketch = read_sketch(path(f'<ink><definitions>{brushes}</definitions><trace brushRef="#b">0 0,9 9</trace></ink>'))
    assert sketch.strokes[0].pen.colour == (0, 0, 1)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"8BPS\0\1" + bytes(40), "Photoshop.*export it as PNG"),
        (b'{"type": "excalidraw", "elements": []}', "Excalidraw.*SVG or PNG"),
        (b"%!PS-Adobe-3.0 EPSF-3.0", "PostScript.*PDF or SVG"),
        (b"  0\r\nSECTION\r\n  2\r\nHEADER", "DXF.*PDF"),
        (pdf_of(b"0 0 m 9 9 l S")[:200], "PDF is cut short"),
        (svg(UPRIGHT).encode("utf-16") + b"\n", "UTF-16.*save it as UTF-8"),
        (svg(UPRIGHT).encode("utf-16").decode("latin-1").encode(), "UTF-16.*save it as UTF-8"),
        (('<?xml version="1.0"?>' + svg(UPRIGHT)).encode("cp500"), "EBCDIC.*save it as UTF-8"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_format_or_an_encoding_that_is_not_read_is_named(path, content, words):
    with pytest.raises(InkformError, match=words):
        read_sketch(path(content))


def test_no_link_is_followed(path, tmp_path):
    other = tmp_path / "linked"
    other.write_bytes(VECTOR_WAYS["SVG polylines"](HOUSE))
    links = (
        f'<style>@import "{other}";</style><image width="9" height="9" href="{other.as_uri()}"/>'
        f'<use href="{other}#a"/><g clip-path="url({other}#c)" mask="url({other}#m)">{UPRIGHT}</g>'
    )
    outside = pdf_of(b"5 90 m 5 10 l S /F Do", packed=False).replace(b"/Group", b"/F(%s)/Group" % bytes(other))
    seen, watching = [], []

    def watch(event, arguments):
        if watching and (
            event.startswith(("socket.", "subprocess.")) or (event == "open" and "linked" in str(arguments))
        ):
            seen.append(event)

    sys.addaudithook(watch)  # which cannot be removed
    watching.append(True)
    found = [ends(read_sketch(path(content))).tolist() for content in (svg(links), outside)]
    other.read_bytes()
    watching.clear()
    assert (found, seen) == ([[[5, 10, 5, 90]]] * 2, ["open"])
