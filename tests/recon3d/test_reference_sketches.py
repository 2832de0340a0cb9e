"""On drawings by people, against model-labelled outlines."""

import numpy as np
import pytest

from benchmarks.likeness import f_score
from benchmarks.products import exported
from benchmarks.replayed_corrections import truth_of
from core2d import Sketch, Stroke, read_sketch
from tests.pens import outline_overlap, solve

DESIGNS = ["designer2_cabinet_01", "designer2_trash_bin", "instruction_box"]


def outlined(folder, name):
    rows = dict(line.split(maxsplit=1) for line in (folder / "outlines.txt").read_text().splitlines())
    return read_sketch(folder / f"{name}.json"), np.array(rows[name].split(), float).reshape(-1, 2)


@pytest.mark.parametrize("name", DESIGNS + [f"cube_{number}" for number in range(8)])
def test_boxes_fill_their_outlines_however_they_are_saved(reference, name):
    sketch, outline = outlined(reference / "sketches" / "boxes", name)
    model = solve(sketch)
    overlap = outline_overlap(model, outline)
    assert overlap >= (0.9 if name in DESIGNS else 0.85)
    assert (model.front, model.confidence > 0.6, model.size.max() < 2.5 * model.size.min()) == ("left", True, True)

    order = np.random.default_rng(0).permutation(len(sketch.strokes))
    changed = Sketch(tuple(Stroke(sketch.strokes[i].points[::-1] * (-10, 10), sketch.strokes[i].times) for i in order))
    assert outline_overlap(solve(changed), outline * (-10, 10)) == pytest.approx(overlap, abs=0.03)


PRINTER = pytest.param(
    "designer2_printer_02",
    marks=pytest.mark.xfail(reason="its curved paper support is read as a cylinder", strict=True),
)


@pytest.mark.parametrize("name", [PRINTER, "student1_house", "student4_house"])
def test_products_get_their_roof_or_support_and_fill_their_outlines(reference, name):
    sketch, outline = outlined(reference / "sketches" / "products", name)
    model = solve(sketch)
    assert outline_overlap(model, outline) >= 0.9
    highest, vertices = max(model.parts, key=lambda part: part.form.bounds[1, 2]), model.mesh.vertices
    top = vertices[vertices[:, 2] > 0.97 * model.size[2]]
    assert (highest.kind, (np.ptp(top, axis=0) / model.size)[:2].min() < 0.3) == ("prism", True)


def test_the_cabinets_top_front_edge_is_rounded(reference):
    (part,) = solve(read_sketch(reference / "sketches" / "boxes" / "designer2_cabinet_01.json")).parts
    assert list(part.roundings) == ["front_top"]


def test_a_misread_armchair_is_not_passed_off_as_a_good_fit(reference):
    assert solve(read_sketch(reference / "sketches" / "wild" / "designer2_armchair_02.json")).confidence < 0.5


@pytest.mark.parametrize(("name", "parts"), [("designer2_lamp", 3), ("student8_house", 1), ("student8_mouse", 1)])
def test_construction_lines_make_no_parts(reference, name, parts):
    path = reference / "sketches" / "concept" / f"{name}.json"
    model = solve(read_sketch(path))
    assert (len(model.parts), f_score(exported(model), truth_of(path), stretch=True) > 0.8) == (parts, True)
