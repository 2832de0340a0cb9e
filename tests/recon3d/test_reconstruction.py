from dataclasses import replace

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d

from benchmarks.accuracy import habit_error, shape_error
from benchmarks.habits import HABITS
from core2d import InkformError, Sketch, Stroke, find_lines
from examples.stroke_files import PRODUCTS, drawn
from harness.studio import body, oval
from recon3d import reconstruct
from tests.pens import arc, solve, studio, untimed

CUBOID = body(150, 200, 120)
ARCH, BOW = (0, 0, 16), (0, -16, 0)
CURVED = {
    "arched": ({"front_top": ARCH, "back_top": ARCH}, {"front_top", "back_top"}),
    "bowed": ({"front_top": BOW, "front_bottom": BOW}, {"front_top", "front_bottom"}),
    "humped": ({"top": ARCH}, {"top_left", "top_right"}),
    "waisted": ({"front": (-10, 0, 0), "back": (-10, 0, 0)}, {"front_left", "front_right", "back_left", "back_right"}),
}


@pytest.mark.parametrize("turn", [35, -35])
@pytest.mark.parametrize("view", ["three-point", "two-point", "parallel", "one-point", "oblique"])
def test_each_kind_of_view_is_recognised_from_either_side(view, turn):
    made = studio(body(150, 160, 140), view, turn * (0.8 if view in ("one-point", "oblique") else 1), 24)
    model = solve(made.hand.sketch(), front="left" if turn > 0 else "right")
    assert model.view == view
    assert shape_error(model.parts[0].form, made.part) < (3 if view in ("one-point", "oblique") else 0.6)
    for edge in made.part.edges:
        seen = model.camera.project(model.parts[0].form.edge(edge.name).control[[0, -1]])
        assert seen == pytest.approx(made.camera.project(edge.control[[0, -1]]), abs=2)
    assert any("assumed" in warning for warning in model.warnings) == (view not in ("three-point", "two-point"))


def test_the_model_follows_the_conventions():
    model = solve(studio(CUBOID, looseness=1).hand.sketch())
    (left, _, floor), (right, _, _) = model.bounds
    assert (left, floor, model.size.max()) == pytest.approx((-right, 0, 200), abs=1e-9)


def test_a_wavering_cuboid_comes_out_exactly_straight_and_square():
    part = solve(studio(CUBOID, looseness=2).hand.sketch()).parts[0].form
    assert all(edge.straight for edge in part.edges)
    assert all(np.count_nonzero(np.abs(edge.control[-1] - edge.control[0]) > 1e-9) == 1 for edge in part.edges)


@pytest.mark.parametrize("turn", [42, -42])
@pytest.mark.parametrize("shape", CURVED)
def test_curved_edges_are_lifted_and_the_others_stay_straight(shape, turn):
    bulges, curved = CURVED[shape]
    made = studio(body(160, 170, 150, bulges=bulges), turn=turn, rise=32, looseness=1)
    part = solve(made.hand.sketch(), front="left" if turn > 0 else "right").parts[0].form
    assert {edge.name for edge in part.edges if not edge.straight} == curved
    assert shape_error(part, made.part) < 1


@pytest.mark.parametrize("departure", [{"taper": 40}, {"lean": 50}, {"drop": 35}], ids=str)
def test_a_real_taper_or_slope_stands(departure):
    made = studio(body(160, 170, 150, **departure), looseness=1)
    assert shape_error(solve(made.hand.sketch()).parts[0].form, made.part) < 1


@pytest.mark.parametrize("distance", [2, 4, 8, 20, 100, 1e5])
def test_proportions_stay_sane_as_convergence_goes_to_zero(distance):
    model = solve(studio(CUBOID, distance=distance, looseness=2).hand.sketch(), front="left")
    assert model.size == pytest.approx([150, 200, 120], rel=0.1)
    if distance >= 100:
        assert any("assumed" in warning for warning in model.warnings)


@pytest.mark.parametrize("stray", [[(80, 700), (900, 250)], [(300, 60), (330, 850)]])
def test_one_stray_line_does_not_move_the_camera(stray):
    sketch = studio(CUBOID, looseness=1).hand.sketch()
    before, after = (solve(Sketch(sketch.strokes + extra), front="left") for extra in ((), untimed(stray).strokes))
    assert (after.camera.turn, after.camera.rise) == pytest.approx((before.camera.turn, before.camera.rise), abs=0.01)
    assert after.size == pytest.approx(before.size, rel=0.02)


@pytest.mark.parametrize("habit", HABITS)
def test_messy_habits_are_read(habit):
    """The median error of three sketches is under 3. Where the first two agree on that, the third has no say."""
    first, second = (habit_error(habit, seed) < 3 for seed in range(2))
    assert first if first == second else habit_error(habit, 2) < 3


def test_a_view_from_below_is_read_as_one():
    made = studio(CUBOID, rise=-25, looseness=1)
    model = solve(made.hand.sketch(), front="left")
    assert (model.camera.rise, model.bounds[0, 2]) == pytest.approx((np.radians(-25), 0), abs=0.03)
    assert shape_error(model.parts[0].form, CUBOID) < 1
    assert {edge.name for edge in model.parts[0].form.edges if edge.trace is None} == {
        "back_top",
        "top_left",
        "back_left",
    }


@pytest.mark.parametrize("sides", [(75, 8, 150), (75, 10, 150), (75, 150, 7)], ids=str)
def test_a_thin_phone_is_read(sides):
    model = solve(studio(body(*sides), turn=35, rise=25).hand.sketch(), front="left")
    assert model.size == pytest.approx(np.array(sides) * 200 / 150, abs=4)


@pytest.mark.parametrize("sides", [(75, 10, 150), (75, 150, 7)], ids=str)
def test_short_edges_count_as_inked(sides):
    assert solve(studio(body(*sides), turn=35, rise=25).hand.sketch()).confidence > 0.7


def test_a_signature_far_from_a_small_drawing_changes_nothing():
    strokes = tuple(Stroke(stroke.points / 5) for stroke in studio(CUBOID, looseness=1).hand.strokes)
    alone, signed = (solve(Sketch(strokes + extra)) for extra in ((), (Stroke([(900, 950), (960, 940)]),)))
    assert (*signed.size, signed.confidence) == pytest.approx((*alone.size, alone.confidence))


def test_a_smaller_sketch_beside_the_product_is_left_out():
    strokes = studio(CUBOID, looseness=1).hand.strokes
    model = solve(Sketch((*strokes, *(replace(stroke, points=stroke.points / 2 + (1000, 0)) for stroke in strokes))))
    assert shape_error(model.parts[0].form, CUBOID) < 1
    assert "standing apart" in model.warnings[0]


@pytest.mark.parametrize("face", ["front", "right"])
def test_the_face_with_the_details_is_the_front_unless_told_otherwise(face):
    made = studio(CUBOID, looseness=1)
    made.on(face, oval(0.5, 0.5, 0.25, 0.25))
    made.hatch("right" if face == "front" else "front", (0.9, 0.4), (0.1, 0.8), 14, -0.3)
    sketch = made.hand.sketch()
    assert solve(sketch).front == ("left" if face == "front" else "right")
    assert [solve(sketch, front=front).front for front in ("left", "right")] == ["left", "right"]


@pytest.mark.parametrize("name", PRODUCTS)
def test_the_examples_are_read_as_they_were_made(built, name):
    (model, drawing), made = built(name), drawn(name)
    assert shape_error(model.parts[0].form, made.part) < 3
    assert (model.confidence > 0.7, model.front) == (True, "left" if made.side == "right" else "right")
    for edge in model.parts[0].form.edges:
        assert bool(edge.lines) == made.shows(made.part.edge(edge.name))
        assert all(drawing.lines[line].strokes for line in edge.lines)


def test_order_direction_scale_and_mirroring_do_not_matter(built):
    model, drawing = built("toaster")
    order = np.random.default_rng(0).permutation(len(drawing.sketch.strokes))
    strokes = [drawing.sketch.strokes[index] for index in order]
    changed = solve(
        Sketch(tuple(Stroke(s.points[::-1] * (-10, 10), -s.times[::-1], s.pressures[::-1]) for s in strokes))
    )
    assert changed.size == pytest.approx(model.size, rel=0.02)
    assert changed.front != model.front


def test_candidates_are_ranked_and_offer_the_other_front(built):
    candidates = reconstruct(built("speaker")[1])
    confidences = [model.confidence for model in candidates]
    assert confidences == sorted(confidences, reverse=True)
    assert {model.front for model in candidates} == {"left", "right"}


def test_confidence_falls_when_the_solid_leaves_part_of_the_drawing_out():
    made = studio(CUBOID, looseness=1)
    sure = solve(made.hand.sketch())
    for step in range(10):  # whiskers, which outline no part
        made.hand.line(arc(150 + 8 * step, 210 + 8 * step, 300) + np.array([1090 + 35 * step, 420]), 0.9, 2)
    unsure = solve(made.hand.sketch())
    assert sure.confidence > 0.9 > 0.5 > unsure.confidence
    assert any("outside" in warning for warning in unsure.warnings)


RECTANGLE = np.array([(0, 0), (300, 0), (300, 200), (0, 200), (0, 0)])
INNER = RECTANGLE * 0.6 + (60, 40)
RANDOM = np.random.default_rng(1)
FLAT = {
    "a rectangle": [RECTANGLE],
    "an overtraced rectangle": [RECTANGLE[i : i + 2] + RANDOM.normal(0, 4, (2, 2)) for i in [0, 1, 2, 3] * 3],
    "a window": [RECTANGLE, [(150, 0), (150, 200)], [(0, 100), (300, 100)]],
    "nested rectangles": [RECTANGLE, INNER],
    "a picture frame": [RECTANGLE, INNER, *zip(RECTANGLE[:4], INNER[:4], strict=True)],
    "a circle": [arc(0, 360)],
}
NO_SOLID = {
    "dots": [[(1, 1)], [(5, 9)]],
    "a line": [RECTANGLE[:2]],
    "a random walk": [RANDOM.normal(0, 8, (900, 2)).cumsum(axis=0)],
    "a looping scribble": [gaussian_filter1d(RANDOM.normal(0, 600, (1500, 2)), 12, axis=0)],
    "a zigzag scribble": [RANDOM.uniform(0, 500, (35, 2))],
    "scattered sticks": list(RANDOM.uniform(0, 500, (30, 2, 2))),
}


@pytest.mark.parametrize("name", NO_SOLID)
def test_what_shows_no_solid_is_refused_with_a_remedy(name):
    with pytest.raises(InkformError, match="draw the whole outline of the product"):
        solve(untimed(*NO_SOLID[name]))


@pytest.mark.parametrize("name", FLAT)
def test_a_closed_flat_figure_gives_a_solid_that_is_marked_as_a_guess(name):
    model = solve(untimed(*FLAT[name]))
    assert trimesh.Trimesh(model.mesh.vertices, model.mesh.triangles).is_volume
    assert model.confidence < 0.5
    assert model.warnings


@given(st.integers(0, 10_000), st.floats(0, 60), st.integers(0, 3))
def test_a_distorted_box_gives_a_closed_solid_or_a_refusal(seed, distortion, missing):
    random = np.random.default_rng(seed)
    strokes = studio(CUBOID, turn=random.uniform(5, 85), rise=random.uniform(3, 70)).hand.strokes
    warp = random.normal(0, distortion, (2, 2))
    paths = [strokes[i].points + np.sin(strokes[i].points / 150) @ warp for i in random.permutation(9)[missing:]]
    try:
        candidates = reconstruct(find_lines(untimed(*paths)))
    except InkformError:
        return
    for model in candidates:
        mesh = model.parts[0].form.mesh
        assert trimesh.Trimesh(mesh.vertices, mesh.triangles).is_volume
        assert 0 < model.confidence <= 1
