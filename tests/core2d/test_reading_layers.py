"""Layers and groups, in every format that has them."""

import json

import numpy as np
import pytest

from core2d import Sketch, Stroke, read_sketch
from core2d.draft.cleaning import clean
from core2d.draft.manner import Manner
from core2d.export.stroke_json import draft_json, sketch_json
from core2d.reading.layers import MAX_NAME, means_construction

LINE = '<path d="M0 0 L10 5" stroke="black"/>'
TRACE = "<trace>0 0, 10 5</trace>"
STROKE = '<stroke tool="pen" width="1">0 0 10 5</stroke>'
POINTS = [{"x": 0, "y": 0}, {"x": 10, "y": 5}]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "sketch").write_text(text, encoding="utf-8")
        return read_sketch(tmp_path / "sketch")

    return read


def layers(sketch):
    return [stroke.layer for stroke in sketch.strokes]


def roles(sketch):
    return [stroke.role for stroke in sketch.strokes]


def svg(body):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
    return f'<svg {spaces} id="Kettle" viewBox="0 0 100 100">{body}</svg>'


def stroke_json(*names):
    return json.dumps({"strokes": [{"layer": name, "points": POINTS} for name in names]})


def test_a_json_layer_is_a_name_or_a_number_and_anything_else_is_ignored(read):
    sketch = read(stroke_json("Handle", 2, "Guides", " ", None, True, ["Lid"], {"x": 1}))
    assert layers(sketch) == ["Handle", "2", "Guides", None, None, None, None, None]
    assert roles(sketch) == [None, None, "construction", None, None, None, None, None]


def test_a_name_becomes_one_bounded_line_and_keeps_its_signs(read):
    sketch = read(stroke_json("Lid\n\x1b[0m\ud800 2", '<b>&"Tülle"</b>', "a" * 10_000))
    assert layers(sketch) == ["Lid [0m 2", '<b>&"Tülle"</b>', "a" * MAX_NAME]


def test_a_stroke_that_is_skipped_does_not_shift_the_layers(read):
    strokes = [{"layer": "Gone", "points": []}, {"layer": "Lid", "points": POINTS}]
    assert layers(read(json.dumps({"strokes": strokes}))) == ["Lid"]


@pytest.mark.parametrize(
    "name",
    [
        *("construction", "CONSTRUCTION LINES", "constr_lines", "ConstructionLines", "Perspective guides 2"),
        *("Guidelines", "guide-lines copy", "Hilfslinien", "Líneas de construcción", "補助線"),
    ],
)
def test_names_that_mean_construction(name):
    assert means_construction(name)


@pytest.mark.parametrize("name", ["Blade guide", "guide rail", "Perspective", "Lines", "rough", "Reconstruction", "1"])
def test_names_that_do_not_mean_construction(name):
    assert not means_construction(name)


def test_svg_layers_and_groups_are_named_as_their_programs_name_them(read):
    body = (
        f'{LINE}<g inkscape:groupmode="layer" id="layer1" inkscape:label="Spout"><g id="g17">{LINE}{LINE}</g></g>'
        f'<g id="Lid-2" data-name="Lid &amp; knob">{LINE}</g><g id="Base_x26_foot_ring_1_"><g>{LINE}</g></g>'
        f'<g>{LINE}</g><path id="Wire" d="M0 0 L5 5" stroke="black"/>'
    )
    assert layers(read(svg(body))) == [None, "Spout", "Spout", "Lid & knob", "Base&foot ring", None, None]


def test_the_innermost_given_name_counts_unless_a_layer_around_it_is_construction(read):
    sketch = read(svg(f'<g id="Final"><g id="Lid">{LINE}</g>{LINE}</g><g id="Guides"><g id="Lid_1_">{LINE}</g></g>'))
    assert (layers(sketch), roles(sketch)) == (["Lid", "Final", "Guides"], [None, None, "construction"])


def test_among_automatic_names_the_outermost_that_divides_the_drawing_counts(read):
    body = f'<g id="layer1"><g id="g1"><g id="g2">{LINE}{LINE}</g>{LINE}</g><g id="g3">{LINE}</g></g>'
    assert layers(read(svg(body))) == ["g1", "g1", "g1", "layer1"]


def test_a_symbol_is_on_the_layer_where_it_is_used(read):
    body = f'<symbol id="Screw">{LINE}</symbol><g id="Lid"><use href="#Screw"/></g><use href="#Screw"/>'
    assert layers(read(svg(body))) == ["Lid", None]


def test_inkml_trace_groups(read):
    body = (
        f'{TRACE}<trace xml:id="t">0 0, 3 3</trace><traceGroup xml:id="Handle">{TRACE}</traceGroup>'
        f'<traceGroup xml:id="tg2"><annotation type="label">Guides</annotation>{TRACE}</traceGroup>'
        f"<traceGroup>{TRACE}</traceGroup><traceGroup><annotationXML/>{TRACE}</traceGroup>"
        '<traceGroup><annotation type="truth">Lid</annotation><traceView traceDataRef="#t"/></traceGroup>'
    )
    assert layers(read(f"<ink>{body}</ink>")) == [None, "Lid", "Handle", "Guides", "Group 3", None]


def test_xournal_layers_and_a_role_that_a_stroke_has_already(read):
    marker = STROKE.replace('"pen"', '"highlighter"')
    page = f'<layer name="Construction">{STROKE}{marker}</layer><layer>{STROKE}</layer>'
    sketch = read(f"<xournal><page>{page}</page></xournal>")
    assert (layers(sketch), roles(sketch)) == (["Construction"] * 2 + ["Layer 2"], ["construction", "detail", None])
    assert layers(read(f"<xournal><page><layer>{STROKE}</layer></page></xournal>")) == [None]


def test_stroke_json_writes_layers_back_for_a_sketch_and_for_its_clean_shapes(read):
    names = ['Tülle "2" \\ </script>', None, "Guides"]
    paths = [np.linspace((0, y), (300, y), 40) for y in (0, 200, 400)]
    sketch = Sketch(tuple(Stroke(path, layer=name) for path, name in zip(paths, names, strict=True)))
    assert layers(read(sketch_json(sketch))) == names
    assert layers(read(draft_json(clean(sketch, Manner())).decode())) == names
