"""On drawings by people, against model-labelled outlines."""

import numpy as np
import pytest

from core2d import InkformError, Sketch, Stroke, read_sketch
from tests.pens import outline_overlap, solve

DESIGNS = ["designer2_cabinet_01", "designer2_trash_bin", "instruction_box"]


@pytest.mark.parametrize("name", DESIGNS + [f"cube_{number}" for number in range(8)])
def test_boxes_fill_their_outlines_however_they_are_saved(reference, name):
    folder = reference / "sketches" / "boxes"
    rows = dict(line.split(maxsplit=1) for line in (folder / "outlines.txt").read_text().splitlines())
    outline, sketch = np.array(rows[name].split(), float).reshape(-1, 2), read_sketch(folder / f"{name}.json")
    model = solve(sketch)
    overlap = outline_overlap(model, outline)
    assert overlap >= (0.9 if name in DESIGNS else 0.85)
    assert (model.front, model.confidence > 0.6, model.size.max() < 2.5 * model.size.min()) == ("left", True, True)

    order = np.random.default_rng(0).permutation(len(sketch.strokes))
    changed = Sketch(tuple(Stroke(sketch.strokes[i].points[::-1] * (-10, 10), sketch.strokes[i].times) for i in order))
    assert outline_overlap(solve(changed), outline * (-10, 10)) == pytest.approx(overlap, abs=0.03)


@pytest.mark.parametrize(
    "name",
    [
        *("products/designer2_printer_02", "products/student1_house", "products/student4_house"),
        *("wild/designer2_armchair_02", "wild/designer2_lamp", "wild/student8_hairdryer", "wild/student8_mouse"),
    ],
)
def test_what_one_box_cannot_stand_for_is_not_passed_off_as_a_good_fit(reference, name):
    try:
        confidence = solve(read_sketch(reference / "sketches" / f"{name}.json")).confidence
    except InkformError:
        confidence = 0.0
    assert confidence < 0.5
