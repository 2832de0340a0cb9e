"""Plain shapes that designers draw all the time, each of which can be mistaken for something still plainer."""

import numpy as np
import pytest

from benchmarks.likeness import f_score
from core2d import Sketch, Stroke, find_lines
from harness.generator import Manner, camera_for, generate, numbered
from harness.workshop import cylinder, extruded, polygon, rectangle, straight, turned
from recon3d.camera.viewpoint import LOWEST, TILT, USUAL, Viewpoint
from recon3d.fit.least_squares import bounded_solution
from recon3d.proposals.box.whole_product import _rounds_a_corner
from recon3d.reconstruction import perspective_for
from recon3d.selection.likely_meanings import as_likely_meant
from recon3d.selection.restarting import with_second_opinion
from recon3d.solids.part import Part
from tests.pens import as_trimesh, solve

KNOBS = cylinder(20, -58, -39, "y", (0, 0, 45)), cylinder(20, 89, 108)


def block(front, low, back, high, half_width):
    return extruded(rectangle(front, low, back, high), "x", -half_width, half_width)


def drawn(parts, turn=50, rise=27, view="three-point", seed=0, looseness=1.2):
    parts = numbered([each if isinstance(each, Part) else Part(each) for each in parts])
    return generate(parts, camera_for(parts, turn, rise, view), Manner(looseness=looseness), seed)


def cut(form):
    return Part(form, operation="subtract")


def likeness(model, made):
    return f_score(as_trimesh(model.mesh), as_trimesh(made.mesh))


def perspective(sketch):
    return perspective_for(find_lines(sketch), None, None, None, None)


@pytest.mark.parametrize("knob", KNOBS, ids=["front", "top"])
def test_a_knob_that_stands_on_a_box_is_a_part(knob):
    made = drawn([block(-40, 0, 40, 90, 70), knob], turn=40)
    model = solve(made.sketch)
    assert [part.kind for part in model.parts] == ["hexahedron", "revolution"]
    assert likeness(model, made) > 0.98


def test_a_shallow_tray_is_as_deep_as_its_floor_is_drawn():
    model = solve(drawn([block(-80, 0, 80, 40, 55), cut(block(-72, 8, 72, 50, 47))], turn=53).sketch)
    _, pocket = model.parts
    assert pocket.form.bounds[0, 2] / model.size[2] == pytest.approx(8 / 40, abs=0.08)


def test_a_bookcase_faces_its_shelves():
    made = drawn([block(-25, 0, 25, 160, 60), cut(block(-30, 10, 18, 75, 50)), cut(block(-30, 85, 18, 150, 50))], 42)
    model = solve(made.sketch)
    assert [part.paired for part in model.parts] == [False] * 3
    assert likeness(model, made) > 0.9


def test_the_rim_and_the_foot_of_a_tumbler_are_not_two_flat_views():
    tumbler = turned(straight((0, 0), (40, 0), (40, 110), (35, 110), (35, 8), (0, 8)))
    model = solve(drawn([tumbler], rise=24, view="two-point", seed=5).sketch)
    assert (model.view != "flat", [part.kind for part in model.parts]) == (True, ["revolution"] * 2)


def test_a_cup_with_a_thin_wall_is_hollow_and_keeps_its_taper():
    cup = turned(straight((0, 0), (30, 0), (38, 110), (34, 110), (27, 8), (0, 8)))
    for seed in range(2):
        model = solve(drawn([cup], rise=23, seed=seed, looseness=1.0).sketch)
        assert [part.operation for part in model.parts] == ["add", "subtract"]
        foot = model.mesh.vertices[model.mesh.vertices[:, 2] < 0.05 * model.size[2]]
        assert np.ptp(foot[:, 0]) / model.size[0] == pytest.approx(30 / 38, abs=0.08)


def test_one_knob_on_the_front_is_likelier_than_two_on_the_sides():
    scenes = perspective(drawn([block(-40, 0, 40, 90, 70), KNOBS[0]], turn=40).sketch).scenes
    single, pair = (next(each for each in scenes if any(b.paired for b in each.blanks) == paired) for paired in (0, 1))
    assert len(single.blanks) == len(pair.blanks) == 2
    assert as_likely_meant([pair, single]) == [single, pair]


def test_a_reading_that_falls_apart_is_searched_for_again():
    best = perspective(drawn([block(-70, 0, 70, 50, 55), block(0, 49, 70, 130, 40)]).sketch).scenes[0]
    lower, upper = sorted(best.blanks, key=lambda blank: blank.bounds[1, 2])
    floating = best.with_blanks(lower, upper.with_values(upper.values + 0.3 * np.eye(len(upper.values))[2]))
    found, kept = with_second_opinion([floating])
    assert kept is floating
    assert found.score > best.score - 0.3 > floating.score
    assert with_second_opinion([best]) == [best]


def test_lines_apart_from_a_box_do_not_change_whether_its_top_is_a_gable():
    house = extruded(polygon((-50, 0), (50, 0), (50, 100), (0, 118), (-50, 100)), "y", -60, 60)
    sketch = drawn([house], turn=35, rise=22).sketch
    apart = [Stroke(np.linspace((x, 0), (x, 700), 40)) for x in (1700, 1900, 2100)]
    alone, beside = perspective(sketch), perspective(Sketch((*sketch.strokes, *apart)))
    assert len(beside.evidence.lines) == len(alone.evidence.lines)
    assert _rounds_a_corner(beside.boxes[0]) == _rounds_a_corner(alone.boxes[0])


def test_an_unknown_that_is_held_at_its_bound_leaves_the_rest_to_the_others():
    # Least squares for x + y = 4 and x - y = 0 gives 2 and 2. Twice the weight on the first and x <= 1 give y = 7 / 3.
    rows, wanted, weights = np.array([[1.0, 1.0], [1.0, -1.0]]), np.array([4.0, 0.0]), np.array([2.0, 1.0])
    matrix, vector = rows.T * weights @ rows, rows.T * weights @ wanted
    free = np.full(2, np.inf)
    assert bounded_solution(matrix, vector, -free, free) == pytest.approx([2, 2])
    assert bounded_solution(matrix, vector, -free, np.array([1.0, np.inf])) == pytest.approx([1, 7 / 3])


def test_a_camera_may_not_pass_a_given_front_or_change_a_held_number():
    limits = Viewpoint(USUAL, frozenset([TILT]), front_given=True).limits
    assert limits[:, 0] == pytest.approx([LOWEST[0], np.pi / 2], abs=1e-5)
    assert limits[:, TILT].tolist() == [USUAL[TILT]] * 2
