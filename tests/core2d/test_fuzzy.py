import numpy as np
import pytest

from core2d import Stroke
from core2d.fuzzy.fragmentation import corners, fragments, pauses, split
from core2d.fuzzy.generation import generate
from core2d.fuzzy.points import combine, necessity, possibility
from core2d.identification.classes import Kind, identify
from core2d.settings import Settings
from tests.pens import arc, draw

DRAFT, SKETCH = Settings(), Settings.sketch(600)


def test_measures_between_fuzzy_points():
    small, large = np.array([0.0, 0, 1]), np.array([3.0, 4, 9])
    assert possibility(small, large) == pytest.approx(0.5)
    assert (necessity(small, large), necessity(large, small)) == pytest.approx((0.4, 0))
    assert combine(np.array([[2.0, -1]]), np.array([small, large])).tolist() == [[-3, -4, 11]]


def test_fuzziness_follows_velocity_and_acceleration():
    speed = 2 * np.pi * 200 / 2
    radii = generate(draw(arc(0, 360), seconds=2), DRAFT).evenly(9)[1:-1, 2]
    assert radii == pytest.approx(0.0086 * speed + 0.0077 * speed**2 / 200, rel=0.03)


def test_the_sketch_preset_keeps_a_quick_curve_curved_and_sharp():
    quick = draw(arc(0, 50, 500), seconds=0.15)
    assert identify(generate(quick, DRAFT)).kind is Kind.LINE
    spline = generate(quick, SKETCH)
    assert identify(spline).kind is Kind.CIRCULAR_ARC
    assert spline.beads[:, 2].max() <= 0.012 * 600 + 1e-9
    assert np.hypot(*spline.beads[:, :2].T) == pytest.approx(500, abs=1)


@pytest.mark.parametrize(
    "clock",
    [
        lambda t: None,
        lambda t: t * 0,
        lambda t: np.floor(t * 40) / 40,
        lambda t: t % 0.4,
        lambda t: -t,
        lambda t: t * 1000,
        lambda t: t + 1.7e9,
    ],
    ids=["absent", "frozen", "batched", "restarting", "backwards", "milliseconds", "epoch"],
)
@pytest.mark.parametrize("settings", [DRAFT, SKETCH], ids=["draft", "sketch"])
def test_any_clock_gives_the_same_primitive(clock, settings):
    stroke = draw(arc(0, 140))
    spline = generate(Stroke(stroke.points, clock(stroke.times)), settings)
    assert identify(spline).kind is Kind.CIRCULAR_ARC
    assert spline.length == pytest.approx(200 * np.radians(140), rel=0.01)


@pytest.mark.parametrize("rest", [0.4, 60])
def test_a_pause_on_a_straight_line_cuts_it_there(rest):
    times = np.arange(0, 1 + rest, 0.01)
    x = np.interp(times, [0, 0.5, 0.5 + rest, 1 + rest], [0, 200, 200, 500])
    spline = generate(Stroke(np.column_stack([x, 0 * x]), times), DRAFT)
    assert [part.moving for part in fragments(spline, DRAFT)] == [True, False, True]
    assert [piece.length for piece in split(spline, pauses(spline, DRAFT))] == pytest.approx([200, 300], abs=12)


def test_corners_are_found_without_a_pause():
    spline = generate(draw([(0, 0), (300, 0), (300, 200), (0, 200)], seconds=0.8), SKETCH)
    found = spline.at(np.array(corners(spline, SKETCH)))[:, :2]
    assert found == pytest.approx(np.array([(300, 0), (300, 200)]), abs=6)


@pytest.mark.parametrize("radius", [12, 40, 250])
def test_a_circle_has_no_corners(radius):
    assert corners(generate(Stroke(arc(0, 360, radius)), SKETCH), SKETCH) == []


def test_slow_drawing_is_not_a_pause():
    times = np.arange(0, 11, 0.01)
    x = np.interp(times, [0, 0.5, 10.5, 11], [0, 200, 300, 500])
    assert pauses(generate(Stroke(np.column_stack([x, 0 * x]), times), SKETCH), SKETCH) == []
