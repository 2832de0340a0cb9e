"""Plain shapes that designers draw all the time, each of which can be mistaken for something still plainer."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.likeness import f_score
from core2d import Sketch, Stroke, find_lines
from harness.generator import Manner, camera_for, generate, numbered
from harness.workshop import cylinder, extruded, polygon, rectangle, straight, turned
from recon3d.camera.viewpoint import LOWEST, TILT, USUAL, Viewpoint
from recon3d.fit.least_squares import bounded_solution
from recon3d.proposals.box.whole_product import is_whole_product
from recon3d.reconstruction import perspective_for
from recon3d.selection.restarting import with_second_opinion
from recon3d.solids.part import Part
from tests.pens import as_trimesh, solve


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


@pytest.mark.parametrize("knob", [cylinder(20, -58, -39, "y", (0, 0, 45)), cylinder(20, 89, 108)], ids=["front", "top"])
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


def test_an_upright_tumbler_is_not_two_flat_views():
    angles = np.linspace(0.0, 2 * np.pi, 80)
    ring = np.column_stack([np.cos(angles), 0.4 * np.sin(angles)])
    rims = [Stroke(ring * radius) for radius in (185, 160)]
    sides = [Stroke(np.linspace((x, 0), (x, 460), 40)) for x in (-185, 185)]
    model = solve(Sketch((*rims, *sides, Stroke(ring[:41] * 185 + (0, 460)))))
    assert (model.view != "flat", [part.kind for part in model.parts]) == (True, ["revolution"] * 2)


def test_a_tapered_cup_with_a_thin_wall_is_hollow():
    cup = turned(straight((0, 0), (30, 0), (38, 110), (34, 110), (27, 8), (0, 8)))
    for seed in range(3):
        model = solve(drawn([cup], rise=23, seed=seed, looseness=1.0).sketch)
        assert [part.operation for part in model.parts] == ["add", "subtract"]


def test_a_reading_that_falls_apart_is_searched_for_again():
    best = perspective(drawn([block(-70, 0, 70, 50, 55), block(0, 49, 70, 130, 40)]).sketch).scenes[0]
    lower, upper = sorted(best.blanks, key=lambda blank: blank.bounds[1, 2])
    floating = best.with_blanks(lower, upper.with_values(upper.values + 0.3 * np.eye(len(upper.values))[2]))
    found, kept = with_second_opinion([floating])
    assert kept is floating
    assert found.score > best.score - 0.3 > floating.score
    assert with_second_opinion([best]) == [best]


def test_a_gable_is_no_curved_box_even_with_a_long_line_apart_from_it():
    house = extruded(polygon((-50, 0), (50, 0), (50, 100), (0, 118), (-50, 100)), "y", -60, 60)
    sketch = drawn([house], turn=35, rise=22).sketch
    apart = [Stroke(np.linspace((x, 0), (x, 700), 40)) for x in (1700, 1900, 2100)]
    for strokes in (sketch.strokes, (*sketch.strokes, *apart)):
        read = perspective(replace(sketch, strokes=strokes))
        evidence = read.boxes[0].reading.evidence
        assert len(read.drawing.lines) - len(evidence.lines) == len(strokes) - len(sketch.strokes)
        assert not is_whole_product(read.boxes[0], read.drawing.sketch, placed=False)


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
