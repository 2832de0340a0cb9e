import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d.fuzzy.generation import generate
from core2d.identification.classes import Kind, identify, is_straight
from core2d.settings import Settings
from tests.pens import arc, draw

X = np.linspace(0, 600, 300)
TURN = np.linspace(0, 2 * np.pi, 400)
SHAPES = {
    Kind.LINE: [(0, 0), (500, 100)],
    Kind.CIRCLE: arc(0, 360),
    Kind.CIRCULAR_ARC: arc(20, 200),
    Kind.ELLIPSE: arc(30, 390, 300, 130),
    Kind.ELLIPTIC_ARC: arc(-60, 170, 300, 120),
    Kind.CLOSED_CURVE: arc(0, 360) * (1 + 0.4 * np.cos(3 * TURN))[:, None],
    Kind.OPEN_CURVE: np.column_stack([X, 120 * np.sin(X / 70)]),
}


def spline_of(path, seconds=3.0):
    return generate(draw(path, seconds), Settings())


@given(st.sampled_from(list(SHAPES)), st.floats(0, 6.3), st.floats(0.2, 20), st.sampled_from([1, -1]))
def test_each_class_is_found_at_any_angle_size_and_direction(kind, angle, scale, way):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    spline = spline_of(np.asarray(SHAPES[kind])[::way] @ turn * scale + 1000)
    assert identify(spline).kind is kind
    assert is_straight(spline) == (kind is Kind.LINE)


@pytest.mark.parametrize("kind", SHAPES)
def test_every_class_has_its_own_grade_highest(kind):
    grades = identify(spline_of(SHAPES[kind])).grades
    assert set(grades) == set(Kind)
    assert grades[kind] > 0.5 > max(grade for other, grade in grades.items() if other is not kind)


def test_a_quick_wobbly_stroke_is_a_line_and_a_slow_one_is_not():
    wobble = np.column_stack([X, 12 * np.sin(X / 60)])
    assert identify(spline_of(wobble, 0.3)).kind is Kind.LINE
    assert identify(spline_of(wobble, 4.0)).kind is Kind.OPEN_CURVE


def test_the_clean_shape_is_exact_and_near_the_ink():
    rough = arc(0, 360) * (1 + 0.015 * np.sin(5 * TURN))[:, None]
    found = identify(spline_of(rough, 1.2))
    assert found.kind is Kind.CIRCLE
    centre = np.linalg.lstsq(np.column_stack([2 * found.shape, np.ones(len(found.shape))]), (found.shape**2).sum(1))[0]
    radii = np.hypot(*(found.shape - centre[:2]).T)
    assert np.ptp(radii) < 0.05
    assert radii.mean() == pytest.approx(200, abs=4)
