"""Satoh's cases. The curves lie on the real axis, so a mirror image is a conjugate."""

import numpy as np
import pytest

from core2d.fuzzy.generation import generate
from core2d.identification.free_curves import shape_freely
from core2d.polyline import unit
from core2d.refinement.curve_handles import Handles
from core2d.refinement.similarity import Pin, refine
from core2d.settings import Settings
from core2d.shapes.curve import Cubic, bernstein
from harness.rough_figures import timed
from tests.core2d.test_shaping import FLOWER, WAVE

ONE = np.array([[0, 100 + 140j, 200 + 60j, 300]])
TWO = np.array([[0, 50 + 70j, 100 + 90j, 150 + 80j], [150 + 80j, 200 + 70j, 250 + 30j, 300]])
CASES = [(ONE, 0, 0.5, "angle"), (TWO, 0, 1.0, "C2"), (TWO, 0, 1.0, "C1"), (TWO, 1, 0.25, "angle")]


def at(chain, segment, along):
    return bernstein(np.array(along)) @ chain[segment]


def ends(chain):
    return [Pin(0, 0.0, chain[0, 0]), Pin(len(chain) - 1, 1.0, chain[-1, 3])]


@pytest.mark.parametrize(("chain", "segment", "along", "join"), CASES)
@pytest.mark.parametrize(
    "height", [1.6, 0.0, -0.5, -1.0], ids=["similar", "straight", "similar to the mirror image", "mirrored"]
)
def test_a_drag_across_the_chord_goes_from_similar_through_straight_to_mirrored(chain, segment, along, join, height):
    expected = chain.real + 1j * height * chain.imag
    target = at(expected, segment, along)
    result = refine(chain, [*ends(chain), Pin(segment, along, target)], join)
    assert [result[0, 0], at(result, segment, along), result[-1, 3]] == pytest.approx([0, target, 300], abs=1e-9)
    assert result == pytest.approx(expected, abs=1e-3)


def test_the_switch_makes_a_lopsided_curve_its_mirror_image_and_not_its_half_turn():
    chain = np.array([[0, 20 + 150j, 150 + 90j, 300]])
    result = refine(chain, [*ends(chain), Pin(0, 0.5, at(chain, 0, 0.5).conjugate())])
    assert result == pytest.approx(chain.conj(), abs=1e-6)


@pytest.mark.parametrize("chain", [ONE, TWO])
@pytest.mark.parametrize("angle", [0.0, -0.25, -0.5, 0.3])
def test_end_tangents_are_met(chain, angle):
    last, way = len(chain) - 1, np.exp(1j * np.pi * angle)
    result = refine(chain, [*ends(chain), Pin(0, 0.0, way, True), Pin(last, 1.0, 1 - 0.6j, True)], "C1")
    assert ((result[0, 1] - result[0, 0]) / way).imag == pytest.approx(0, abs=1e-9)
    assert ((result[-1, 3] - result[-1, 2]) / (1 - 0.6j)).imag == pytest.approx(0, abs=1e-9)


def test_moving_an_end_gives_a_similar_curve():
    assert refine(TWO, [Pin(0, 0.0, 0), Pin(1, 1.0, 300 * (1 + 0.5j))]) == pytest.approx(TWO * (1 + 0.5j), abs=1e-6)


def test_joins_keep_their_angle_or_become_c1_or_c2():
    kinked = np.array([[0, 30 + 60j, 90 + 100j, 150 + 100j], [150 + 100j, 180 + 50j, 250 + 10j, 300]])
    pins = [*ends(kinked), Pin(0, 0.5, at(kinked, 0, 0.5) + 20j)]

    def ratios(chain):
        return [np.diff(chain[1], n)[0] / np.diff(chain[0], n)[-1] for n in (1, 2)]

    speed = abs(ratios(kinked)[0])
    assert ratios(refine(kinked, pins, "angle"))[0] == pytest.approx(ratios(kinked)[0])
    assert ratios(refine(kinked, pins, "C1"))[0] == pytest.approx(speed)
    assert ratios(refine(kinked, pins, "C2")) == pytest.approx([speed, speed**2])


@pytest.mark.parametrize("chain", [[0, 100, 200, 300], [0, 100 + 80j, 200 + 80j, 300], [0, 100 + 80j, 200 - 80j, 300]])
def test_a_line_a_parabola_and_an_s_have_vanishing_derivatives_and_bend_all_the_same(chain):
    chain = np.array([chain], complex)
    result = refine(chain, [*ends(chain), Pin(0, 0.3, at(chain, 0, 0.3) + 20j)])
    assert (at(result, 0, 0.3), np.abs(result - chain).max() < 90) == (pytest.approx(at(chain, 0, 0.3) + 20j), True)


@pytest.mark.parametrize(("path", "closed"), [(WAVE, False), (FLOWER, True)])
@pytest.mark.parametrize("place", [30, 130, 200, 390])
def test_a_long_curve_follows_the_drag_nearby_and_stays_smooth(path, closed, place):
    curve = shape_freely(generate(timed(path, speed=150), Settings()), closed=closed)
    handles, step, before = Handles(curve, 0.1), np.array([8.0, -30]), curve.cubics(0.1)
    segment, along = handles.nearest(path[place])
    after = handles.dragged(segment, along, step, "angle").cubics(0.1)
    moved = [Cubic(each[segment]).at(np.array([along]))[0] for each in (before, after)]
    assert moved[1] - moved[0] == pytest.approx(step, abs=1e-9)
    assert np.abs(after - before).max() < 2.5 * 30
    assert unit(after[1:, 1] - after[1:, 0]) == pytest.approx(unit(after[:-1, 3] - after[:-1, 2]), abs=1e-6)
    assert (after[0, 0] == after[-1, 3]).all() if closed else (after[[0, -1], [0, 3]] == curve.ends).all()
