import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d import InkformError, Sketch, find_lines
from harness.studio import body
from recon3d import reconstruct
from recon3d.camera.directions import vanishing_points
from recon3d.camera.vanishing import misalignment
from recon3d.proposals.box.placed_corners import ordered_corners
from tests.pens import solve, studio

CUBOID = body(150, 200, 120)
BLANK = find_lines(Sketch(()))


@pytest.mark.parametrize(
    ("view", "turn", "rise"),
    [("three-point", 40, 27), ("two-point", -25, 15), ("oblique", 30, 22), ("parallel", 50, -25)],
)
def test_seven_corners_in_any_order_give_the_solid_that_the_ink_does(view, turn, rise):
    found = solve(studio(CUBOID, view, turn, rise).hand.sketch(), front="left")
    shuffled = np.random.default_rng(1).permutation(found.corners)
    assert ordered_corners(shuffled) == pytest.approx(found.corners)
    assert reconstruct(BLANK, corners=shuffled, front="left")[0].size == pytest.approx(found.size, rel=0.05)


@given(st.lists(st.tuples(*[st.integers(0, 20)] * 2), min_size=7, max_size=7))
def test_any_seven_corners_give_a_solid_or_a_reason(corners):
    try:
        model = reconstruct(BLANK, corners=np.array(corners, float))[0]
    except InkformError as error:
        assert "corner" in error.cause  # noqa: PT017
    else:
        assert model.size.max() == pytest.approx(200)
        assert model.size.min() > 0


def test_the_true_lens_gives_the_true_shape_and_another_does_not():
    sketch = studio(CUBOID, distance=2.0).hand.sketch()
    assert solve(sketch, front="left", lens=48).size == pytest.approx([150, 200, 120], rel=0.01)
    assert solve(sketch, front="left", lens=200).lens == pytest.approx(200, rel=0.15)
    with pytest.raises(InkformError, match="lens"):
        solve(sketch, lens=0)


def test_vanishing_points_are_found_before_there_is_a_box_and_hatching_does_not_take_one():
    made = studio(CUBOID, "two-point", distance=1.8)
    del made.hand.strokes[1]
    made.hatch("right", (0.9, 0.3), (0.1, 0.9), 20, -0.25)
    drawing = find_lines(made.hand.sketch())
    found = vanishing_points(drawing.lines, drawing.sketch.size)
    edges = made.camera.project(np.array([edge.control[[0, -1]] for edge in CUBOID.edges]))
    assert np.abs(misalignment(edges[:, None], found)).min(axis=1).max() < 3
