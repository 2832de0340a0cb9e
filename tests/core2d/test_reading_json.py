import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d import InkformError, Sketch, Stroke, read_sketch
from core2d.export.stroke_json import sketch_json

LINE = {"points": [{"x": 1, "y": 2, "t": 0.0, "p": 0.5}, {"x": 3, "y": 4, "t": 0.1, "p": 1}]}


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        path = tmp_path / "sketch.json"
        path.write_bytes((content if isinstance(content, str) else json.dumps(content)).encode(encoding))
        return read_sketch(path)

    return read


def test_time_pressure_and_canvas_are_optional_and_unknown_keys_ignored(read):
    bare = {"points": [{"x": 5, "y": 6, "tilt": 3}], "colour": "red"}
    sketch = read({"strokes": [LINE, bare, {**LINE, "is_removed": True}], "author": {}})
    full, plain = sketch.strokes
    assert (full.points.tolist(), full.times.tolist(), full.pressures.tolist()) == (
        [[1, 2], [3, 4]],
        [0, 0.1],
        [0.5, 1],
    )
    assert (plain.times, plain.pressures, sketch.canvas, sketch.warnings) == (None, None, None, ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_and_numbers_as_text_give_the_same_ink(read, encoding):
    text = '{"name": "café",\r\n"strokes": [{"points": [{"x": "1.5", "y": 2}]}]}'
    assert read(text, encoding).strokes[0].points.tolist() == [[1.5, 2]]


def test_bad_points_are_skipped_with_a_warning_and_the_rest_of_the_stroke_kept(read):
    points = [
        {"x": float("nan"), "y": 0},
        {"x": 1, "y": 1},
        {"x": None, "y": 0},
        {"x": 1e999, "y": 0},
        {"x": 2, "y": 2},
    ]
    sketch = read({"strokes": [{"points": points}, {"points": []}]})
    assert [stroke.points.tolist() for stroke in sketch.strokes] == [[[1, 1], [2, 2]]]
    assert ["3 points" in sketch.warnings[0], "1 stroke " in sketch.warnings[1]] == [True, True]


@pytest.mark.parametrize(("levels", "expected"), [([0, 0], None), ([256, 1024], [0.25, 1]), ([None, 0.5], [0.5, 0.5])])
def test_pressure_is_brought_to_the_unit_range(read, levels, expected):
    (stroke,) = read({"strokes": [{"points": [{"x": i, "y": 0, "p": p} for i, p in enumerate(levels)]}]}).strokes
    assert (stroke.pressures if expected is None else stroke.pressures.tolist()) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ('{"strokes": [{"points": [{"x": 1,', "cut short"),
        ("x,y\n1,2", "not a sketch"),
        ("[]", 'no list of "strokes"'),
        ({"strokes": []}, "no strokes"),
        ({"strokes": [LINE, {"points": [[1, 2]]}]}, "stroke 2"),
        ({"strokes": [{"points": [{"x": "1,5", "y": 2}]}]}, "not a number"),
        ({"strokes": [{"points": [{"x": [1], "y": [2], "t": [3], "p": [4]}]}]}, "not a number"),
        ({"strokes": [{"points": [{"x": float("nan"), "y": 2}]}]}, "no point"),
        ("[" * 201 + "]" * 201, "nested"),
        ({"strokes": [{"points": []}] * 20_001}, "20,000 strokes"),
        ('{"strokes": [{"points": [' + '{"x":0},' * 2_000_001, "2,000,000 points"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 24 else "",
)
def test_unusable_files_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InkformError, match=cause) as raised:
        read(content)
    assert raised.value.path.name == "sketch.json"


@pytest.mark.parametrize("unit", [1e3, 1e6])
def test_times_in_smaller_units_become_seconds(read, unit):
    points = [{"x": step, "y": 0, "t": unit * step / 125} for step in range(9)]
    assert read({"strokes": [{"points": points}]}).strokes[0].times == pytest.approx(np.arange(9) / 125)


def test_brackets_in_text_are_not_nesting(read):
    assert len(read({"title": '\\"' + "[" * 500, "strokes": [LINE]}).strokes) == 1


def test_a_written_sketch_reads_back_the_same(read):
    stroke = Stroke(np.array([[0.1, 2.0], [3.0, 1 / 3]]), np.array([0.0, 0.5]))
    sketch = read(sketch_json(Sketch((stroke,), (640.0, 480.0))))
    assert sketch.canvas == (640, 480)
    assert np.array_equal(sketch.strokes[0].points, stroke.points)
    assert np.array_equal(sketch.strokes[0].times, stroke.times)


KEYS = st.sampled_from(["strokes", "points", "x", "y", "t", "p", "canvas", "width", "height", "is_removed"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
    max_leaves=6,
)


@given(st.lists(st.dictionaries(KEYS, VALUES), max_size=3), VALUES)
def test_any_json_gives_finite_ink_or_a_clear_error(tmp_path_factory, points, canvas):
    path = tmp_path_factory.mktemp("any") / "sketch.json"
    path.write_text(json.dumps({"canvas": canvas, "strokes": [LINE, {"points": points}]}))
    try:
        sketch = read_sketch(path)
    except InkformError:
        return
    assert all(np.isfinite(stroke.points).all() for stroke in sketch.strokes)
