"""What the box reader makes of guides and of rival boxes, and which boxes are no solids."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import InkformError, find_lines
from harness.studio import body
from recon3d.editing.reshaping import bend
from recon3d.proposals.box.boxes import find_boxes
from recon3d.scoring.evidence import Evidence
from tests.models import block
from tests.pens import studio

CUBOID = body(150, 200, 120)


def boxes_in(made):
    return find_boxes(Evidence.of(find_lines(made.hand.sketch())), (1,), None)


def test_guides_to_the_vanishing_points_give_the_lens_where_the_edges_are_out_of_true():
    errors = []
    for random in map(np.random.default_rng, range(4)):
        made = studio(CUBOID, distance=1.6)
        made.hand.strokes[:] = [
            replace(each, points=each.points + np.linspace(*random.normal(0, 7, (2, 2)), len(each.points)))
            for each in made.hand.strokes
        ]
        unguided = boxes_in(made)[0]
        for y, z in ((-60, 0), (-30, 0), (240, 120), (280, 120)):
            made.hand.stroke(made.camera.project(np.array([(-130.0, y, z), (130, y, z)])), 0.3)
        for x, z in ((-130, 120), (-100, 120), (100, 0), (130, 0)):
            made.hand.stroke(made.camera.project(np.array([(x, -80.0, z), (x, 300, z)])), 0.3)
        errors.append([abs(box.model.lens / (1.6 * 24) - 1) for box in (boxes_in(made)[0], unguided)])
    with_guides, without = np.mean(errors, axis=0)
    assert with_guides < 0.6 * without


def test_a_box_is_in_doubt_where_the_same_lines_make_another():
    made = studio(CUBOID)
    for name in ("back_top", "back_right"):
        made.hand.line(made.camera.project(body(150, 185, 120).edge(name).control), 0.92)
    first, second = (box.model for box in boxes_in(made))
    assert np.abs(first.corners - second.corners).max() > 10
    assert (second.confidence < 0.6, second.warnings) == (True, ("the drawing can be read as another box too",))


@pytest.mark.parametrize(
    "shape",
    [{"bulges": {"front_top": (0, 0, -140)}}, {"taper": 150}, {"lean": 200}],
    ids=["the top through the bottom", "left through right", "the front through the back"],
)
def test_a_box_whose_faces_pass_through_each_other_is_no_solid(shape):
    assert body(120, 160, 100).is_valid
    with pytest.raises(InkformError, match="pass through each other"):
        body(120, 160, 100, **shape).checked()


def test_an_edge_cannot_be_dragged_through_its_box():
    model = block()
    start, end = model.camera.project(np.array([(0.0, 0, 100), (0, 0, -60)]))
    with pytest.raises(InkformError, match="through itself"):
        bend(model, "front_top", 0.5, end - start, model.camera)
