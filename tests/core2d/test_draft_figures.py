"""Smooth curves stay whole, and thin and rounded rectangles come out as they were meant."""

import numpy as np
import pytest

from benchmarks.flat_figures import SPEEDS, rounded_box, trials
from core2d import Stroke
from core2d.draft.manner import Manner
from core2d.polyline import resample
from core2d.shapes.primitives import Arc, Segment
from tests.drafts import assert_sound, classes, drawn


def assert_tangent(draft):
    for joint in draft.joints:
        shapes = [draft.nodes[key].shape for key in draft.ending_in([joint])]
        if any(isinstance(shape, Arc) for shape in shapes):
            line, fillet = sorted(shapes, key=lambda shape: isinstance(shape, Arc))
            spoke, side = draft.joints[joint].point - fillet.oval.centre, line.ends[1] - line.ends[0]
            assert spoke @ side / np.linalg.norm(spoke) / np.linalg.norm(side) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("name", ["blob", "wave", "rounded rectangle", "thin rectangle", "rectangle"])
def test_generated_figures_come_out_as_meant_at_any_speed(name):
    results = [each for pace in SPEEDS for each in trials(name, pace, range(3), Manner())]
    assert sum(right for _, right in results) >= 11
    for draft, _ in results:
        assert_sound(draft)


def test_a_rounded_rectangle_has_tangent_corners_of_its_radius():
    draft = drawn(Stroke(resample(rounded_box(400, 240, 50), 300), np.linspace(0, 3, 300)))
    fillets = [node.shape for node in draft.nodes.values() if isinstance(node.shape, Arc)]
    assert [np.linalg.norm(each.ends[0] - each.oval.centre) for each in fillets] == pytest.approx([50] * 4, rel=0.08)
    assert_tangent(draft)


def test_sweeping_a_corner_rounds_it_and_leaves_both_sides_straight():
    draft = drawn(Stroke(resample(np.array([(0.0, 0), (400, 0), (400, 300)]), 200), np.linspace(0, 2, 200)))
    turn = np.linspace(-np.pi / 2, 0, 30)
    sweep = np.vstack([(240, 0), (340, 60) + 60 * np.column_stack([np.cos(turn), np.sin(turn)]), (400, 160)])
    draft = drawn(Stroke(resample(sweep, 80), np.linspace(0, 0.8, 80)), draft=draft)
    assert classes(draft) == [["L", "CA", "L"]]
    sides = sorted(
        np.sort(n.shape.ends, axis=0).ravel().tolist() for n in draft.nodes.values() if isinstance(n.shape, Segment)
    )
    assert np.array(sides) == pytest.approx(np.array([(0, 0, 340, 0), (400, 60, 400, 300)]), abs=6)
    assert_tangent(draft)
    assert_sound(draft)
