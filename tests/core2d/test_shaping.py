"""Quarter arcs, free curves and the grid."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core2d import Stroke
from core2d.draft.manner import Manner
from core2d.fuzzy.generation import generate
from core2d.identification.free_curves import shape_freely
from core2d.polyline import geometry, unit
from core2d.settings import Settings
from core2d.shapes.primitives import EllipticArc
from core2d.snapping.grid import Grid
from harness.rough_figures import timed
from tests.drafts import drawn
from tests.pens import arc

T = np.linspace(0, 2 * np.pi, 400)
WAVE = np.column_stack([80 * T, 60 * np.sin(T) + 9 * np.sin(7 * T)])
SWELL = np.column_stack([80 * T, 60 * np.sin(1.5 * T)])
FLOWER = (150 + 50 * np.cos(3 * T))[:, None] * np.column_stack([np.cos(T), np.sin(T)])


def conics(curve):
    return sum(isinstance(piece, EllipticArc) for piece in curve.pieces)


def assert_smooth_and_inside(curve, spline):
    cubics = curve.cubics(1e-3)
    following = np.roll(cubics, -1, axis=0)[: len(cubics) - (not curve.closed)]
    cubics = cubics[: len(following)]
    assert following[:, 0] == pytest.approx(cubics[:, 3], abs=1e-9)
    assert unit(following[:, 1] - following[:, 0]) == pytest.approx(unit(cubics[:, 3] - cubics[:, 2]), abs=1e-6)
    points = spline.evenly(1500)
    assert (shapely.distance(shapely.points(points[:, :2]), geometry(curve.path(0.01))) < points[:, 2]).all()
    assert (np.linalg.norm(curve.path(0.05)[:, None] - points[:, :2], axis=2) < points[:, 2]).any(axis=1).all()


@pytest.mark.parametrize(("degrees", "quarters"), [(86, 1), (135, None), (182, 2), (225, None), (269, 3)])
@pytest.mark.parametrize(("minor", "kind"), [(200, "CA"), (70, "EA")])
def test_whole_quarters_are_found_and_made_exact(degrees, quarters, minor, kind):
    (node,) = drawn(timed(arc(0, degrees, 200, minor), speed=150), manner=Manner(tidiness=0.2)).nodes.values()
    assert (node.kind.value, node.quarters) == (kind, quarters)
    if quarters:
        assert abs(node.shape.oval.sweep) == pytest.approx(quarters * np.pi / 2)


@pytest.mark.parametrize(("path", "closed"), [(WAVE, False), (FLOWER, True)])
@pytest.mark.parametrize("speed", [100, 500])
def test_a_free_curve_is_smooth_and_inside_its_fuzziness(path, closed, speed):
    spline = generate(timed(path, speed=speed), Settings())
    assert_smooth_and_inside(shape_freely(spline, closed=closed), spline)


def test_slow_drawing_keeps_detail_and_quick_drawing_simplifies():
    slow, quick = (conics(shape_freely(generate(timed(WAVE, speed=v), Settings()), closed=False)) for v in (80, 600))
    assert slow >= 2 * quick > 0


@given(st.floats(-1e4, 1e4), st.floats(-1e4, 1e4), st.floats(-6, 6), st.sampled_from([2, 3, 10]))
def test_ifgs_is_brute_force_over_many_levels_in_few_evaluations(x, y, power, factor):
    calls = []

    class Counting(Grid):
        def necessity(self, point, level):
            calls.append(level)
            return super().necessity(point, level)

    point, grid, levels = np.array([x, y, 10.0**power]), Grid(factor=factor), np.arange(-40, 41)
    necessities = np.array([grid.necessity(point, level) for level in levels])
    grades = [min([own, *(1 - necessities[index + 1 :])]) for index, own in enumerate(necessities)]
    snapped, level = Counting(factor=factor).snap(point)
    assert grades[level + 40] == max(grades)
    assert (snapped.tolist(), len(calls) <= abs(level - 1) + 2) == (grid.nearest(point, level).tolist(), True)


def test_mfgs_has_a_coarsest_grid_and_leaves_a_careful_point_alone():
    grid = Grid(levels=(1, 3))
    assert [grid.snap(np.array([75.0, 83, radius]))[1] for radius in (2, 20, 900)] == [None, 1, 3]


@given(st.floats(-1e4, 1e4), st.floats(0, 6.28), st.floats(-3, 3))
def test_identification_is_the_same_when_moved_turned_and_scaled(shift, angle, power):
    matrix = 10**power * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    for path, meant in (
        ([(0, 0), (300, 40)], "L"),
        (arc(0, 180), "CA"),
        (arc(0, 365, 200, 90), "E"),
        (SWELL, "FO"),
        (FLOWER, "FC"),
    ):
        stroke = timed(path, speed=250)
        moved = Stroke((stroke.points + shift) @ matrix, stroke.times)
        (node,) = drawn(moved, manner=Manner(1000 * 10**power, grid=None)).nodes.values()
        assert (node.kind.value, node.quarters) == (meant, 2 if meant == "CA" else None)
