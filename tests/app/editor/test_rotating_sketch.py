import numpy as np
import pytest


def test_the_sketch_is_turned_by_a_quarter_in_one_step_of_undo(designer):
    designer.stroke(np.linspace((200.0, 200.0), (500.0, 200.0), 20))
    before = designer.document
    designer.do("rotate_sketch_right")
    drawn, turned = (each.sketch.strokes[0].points[[0, -1]] for each in (before, designer.document))
    assert turned[1] - turned[0] == pytest.approx((0, drawn[1, 0] - drawn[0, 0]), abs=0.01)
    designer.do("undo")
    assert designer.document is before
