"""What one generated sketch shows besides the box."""

from itertools import pairwise

import numpy as np
import pytest

from benchmarks.habits import HABITS, sketch_with
from harness.hand import Hand
from harness.studio import Studio, body, viewpoint
from tests.pens import solve, studio

T = np.linspace(0, 1, 30)


def sheet(form, turn=38, rise=24, seed=0):
    return Studio(form, viewpoint(form, "three-point", turn, rise), Hand(np.random.default_rng(seed)))


def lines(made, *paths):
    for path in paths:
        made.hand.line(made.camera.project(np.asarray(path, float)), 0.85, 2, 6)


@pytest.mark.parametrize("turn", [38, -42])
def test_a_gable_and_its_walls_become_one_prism(turn):
    made, x = sheet(body(120, 160, 90), turn, 20), np.sign(turn) * 60
    front = [(-x, 0, 90), (-x, 0, 0), (x, 0, 0), (x, 0, 90), (0, 0, 145), (-x, 0, 90), (x, 0, 90)]
    side = [(x, 0, 0), (x, 160, 0), (x, 160, 90), (0, 160, 145), (0, 0, 145)]
    lines(made, *pairwise(front), *pairwise(side), [(x, 0, 90), (x, 160, 90)])
    model = solve(made.hand.sketch())
    assert [(part.kind, len(part.form.outline)) for part in model.parts] == [("prism", 5)]
    assert model.mesh.volume / model.size.prod() == pytest.approx((90 + 55 / 2) / 145, abs=0.03)


def test_a_support_that_stands_out_of_the_top_becomes_a_part():
    made = studio(body(200, 140, 80), looseness=1)
    face = np.array([(-60, 110, 80), (-60, 135, 165), (60, 135, 165), (60, 110, 80), (-60, 110, 80)])
    lines(made, *pairwise(face), *pairwise([(60, 135, 165), (60, 145, 162), (60, 121, 80)]))
    model = solve(made.hand.sketch(), front="left")
    support = np.ptp(model.parts[1].sharp.vertices[:, 0]) / model.size[0]
    assert (len(model.parts), support, model.size[2] / model.size[0]) == pytest.approx((2, 0.6, 165 / 200), abs=0.07)


def test_a_drawn_rounding_is_recognised():
    made, arc = sheet(body(120, 160, 140)), T * np.pi / 2
    for x in (-60, 60):
        curve = np.column_stack([np.full(30, x), 24 - 24 * np.cos(arc), 116 + 24 * np.sin(arc)])
        lines(made, [(x, 0, 0), (x, 0, 116)], curve, [(x, 24, 140), (x, 160, 140)])
    lines(made, *([(-60, y, z), (60, y, z)] for y, z in ((0, 0), (7, 133), (160, 140))))
    lines(made, [(60, 0, 0), (60, 160, 0)], [(60, 160, 0), (60, 160, 140)])
    model = solve(made.hand.sketch(), front="left").resized(depth=160)
    assert {name: each.radius for name, each in model.parts[0].roundings.items()} == {
        "front_top": pytest.approx(24, abs=8)
    }


def test_a_curved_centre_line_swells_the_top():
    made = studio(body(120, 160, 100), looseness=1)
    lines(made, np.column_stack([0 * T, 160 * T, 100 + 56 * T * (1 - T)]))
    assert solve(made.hand.sketch(), front="left").resized(width=120).size[2] == pytest.approx(114, abs=4)


@pytest.mark.parametrize("habit", HABITS)
def test_a_plain_box_stays_one_part_however_it_is_drawn(habit):
    assert len(solve(sketch_with(habit, 3)[0]).parts) == 1
