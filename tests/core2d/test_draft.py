"""The eight operations of the thesis's chapter 5, and what else a stroke can be."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core2d import Stroke
from core2d.constraints.dragging import Drag
from core2d.draft import operations
from core2d.draft.manner import Manner
from core2d.draft.trimming import trim
from core2d.polyline import geometry
from core2d.shapes import affine
from harness.rough_figures import timed
from tests.drafts import BEAUTIFUL, PLAIN, assert_sound, classes, drawn
from tests.pens import arc

LINE = timed([(0, 0), (400, 0)])
CORNER = timed([(0, 0), (300, 0)], [(300, 0), (300, 300)])
ROUNDING = timed(np.vstack([(180, 0), arc(-90, 0, 70) + np.array([230, 70]), (300, 120)]), speed=700)
BOX = [(0, 0), (300, 0), (300, 200), (0, 200), (3, 4)]


def ends(draft):
    return sorted(tuple(joint.point.round(-1)) for joint in draft.joints.values())


def test_1_input():
    draft = drawn(timed([(0, 0), (300, 0)], arc(-90, 90, 100) + np.array([300, 100])), timed(arc(0, 365, 60) + 500))
    assert classes(draft) == [["L", "CA"], ["C"]]
    assert [node.quarters for node in draft.nodes.values()] == [None, 2, None]
    assert_sound(draft)


def test_2_deform():
    bow = np.column_stack([x := np.linspace(0, 400, 50), 22 * np.sin(np.pi * x / 400)])
    draft = drawn(LINE, *(timed(bow * [1, step], speed=600) for step in (1, 1.7, 2.3, 2.6)))
    (node,) = draft.nodes.values()
    assert (node.kind.value, node.strokes, node.middle[1]) == ("CA", (0, 1, 2, 3, 4), pytest.approx(48, abs=8))


@pytest.mark.parametrize(
    "pause", [timed([(120, 2), (250, 2)], [(250, 2), (360, 2)]), Stroke(np.full((9, 2), (250, 3)), np.arange(9) / 10)]
)
def test_3_split(pause):
    draft = drawn(LINE, pause)
    assert (classes(draft), ends(draft)) == ([["L", "L"]], [(0, 0), (250, 0), (400, 0)])


def test_4_merge():
    draft = drawn(timed([(0, 0), (200, 4)], [(200, 4), (400, 0)]))
    assert classes(draft) == [["L", "L"]]
    draft = drawn(timed([(330, 2), (60, 2)]), draft=draft)
    assert (classes(draft), ends(draft)) == ([["L"]], [(0, 0), (400, 0)])


def test_5_a_combination_within_one_object_merges_a_corner_and_splits_further_on():
    draft = drawn(CORNER, timed(ROUNDING.points, [(300, 120), (300, 220)], speed=600))
    assert classes(draft) == [["L", "CA", "L", "L"]]
    assert {(0, 0), (300, 120), (300, 300)} < set(ends(draft))
    assert min(geometry(node.path).distance(shapely.Point(300, 0)) for node in draft.nodes.values()) > 8


def test_6_decompose():
    draft = drawn(CORNER, timed([(150, 0), (500, 0)]))
    assert (classes(draft), ends(draft)) == ([["L"], ["L"]], [(0, 0), (300, 0), (300, 300), (500, 0)])


def test_7_connect():
    draft = drawn(timed([(0, 0), (160, 0)]), timed([(300, 0), (300, 300)]))
    assert len(draft.objects) == 2
    draft = drawn(timed([(60, 0), (296, 2)]), draft=draft)
    assert (classes(draft), ends(draft)) == ([["L", "L"]], [(0, 0), (300, 0), (300, 300)])
    assert_sound(draft)


def test_8_a_combination_across_objects_makes_one_line_of_two_and_frees_a_third():
    draft = drawn(CORNER, timed([(420, 0), (700, 0)], [(700, 0), (700, 200)]), timed([(200, 1), (520, 1)]))
    assert sorted(classes(draft)) == [["L"], ["L", "L"]]
    assert ends(draft) == [(0, 0), (300, 0), (300, 300), (700, 0), (700, 200)]


@pytest.mark.parametrize(
    ("outer", "inner"), [(arc(0, 365, 60), arc(0, 365, 32)), ([(0, 0), (200, 0)], [(0, 32), (200, 32)])]
)
def test_quick_strokes_side_by_side_stay_two(outer, inner):
    assert len(drawn(timed(outer, speed=700), timed(inner, speed=500)).nodes) == 2


def test_lines_that_overshoot_meet_where_they_cross():
    draft = drawn(timed([(0, 0), (325, 0)]), timed([(300, -12), (300, 300)]))
    assert ends(draft) == [(0, 0), (300, 0), (300, 300)]


@pytest.mark.parametrize("manner", [Manner(), BEAUTIFUL])
@pytest.mark.parametrize("speed", [200, 500])
def test_a_thin_rectangle_stays_near_its_ink(manner, speed):
    corners = [(0, 0), (500, 0), (500, 30), (0, 30), (0, 0)]
    stroke = timed(*pairwise(corners), speed=speed, pause=0.05)
    shapes = shapely.union_all([geometry(node.path) for node in drawn(stroke, manner=manner).nodes.values()])
    assert shapely.hausdorff_distance(shapes, geometry(stroke.points)) < 25


def test_one_control_trades_faithful_against_tidy():
    wobble = timed(np.column_stack([x := np.linspace(0, 400, 99), 7 * np.sin(x / 30)]), speed=120)
    assert [classes(drawn(wobble, manner=Manner(tidiness=t))) for t in (0, 1)] == [[["FO"]], [["L"]]]


def test_quick_strokes_go_to_a_coarser_grid_than_careful_ones():
    levels = []
    for speed in (60, 1500):
        draft = drawn(timed([(13, 7), (333, 113)], speed=speed), manner=Manner(tidiness=0.1))
        levels.append(min(joint.level for joint in draft.joints.values()))
        assert all((joint.point % Manner().grid.step(joint.level) == 0).all() for joint in draft.joints.values())
    assert levels[0] < levels[1]


RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("manner", [PLAIN, BEAUTIFUL])
@pytest.mark.parametrize(
    "stroke",
    [
        Stroke(np.array([[5.0, 500]])),
        Stroke(np.full((40, 2), 500.0), np.zeros(40)),
        Stroke(500 + RANDOM.normal(0, 0.4, (7200, 2)), np.arange(7200) / 120),
        Stroke(500 + RANDOM.normal(0, 60, (3000, 2)), np.arange(3000) / 120),
        Stroke(500 + np.cumsum(RANDOM.normal(0, 9, (3000, 2)), axis=0)),
    ],
    ids=["dot", "no length", "held for a minute", "dense scribble", "wander"],
)
def test_odd_strokes_keep_their_ink(manner, stroke):
    draft = drawn(stroke, manner=manner)
    kept = shapely.GeometryCollection([geometry(node.path) for node in draft.nodes.values()])
    assert (draft.strokes, shapely.distance(kept, shapely.points(stroke.points[::50])).max() < 1) == ((stroke,), True)


def test_a_pen_that_rests_for_a_minute_on_its_way_draws_two_lines():
    assert classes(drawn(timed([(0, 0), (200, 0)], [(200, 0), (400, 0)], pause=60))) == [["L", "L"]]


def test_the_runner_up_and_the_raw_stroke_are_one_step_away():
    stroke = timed(arc(0, 362, 110, 100))
    draft, seen = drawn(stroke), []
    for _ in range(7):
        seen += classes(draft)[0]
        draft = operations.other_reading(draft, operations.latest(draft), PLAIN)
        assert_sound(draft)
    assert (seen[0], seen[1] in ("E", "CA"), len(set(seen))) == ("C", True, 7)
    box = drawn(timed(BOX))
    moved = operations.transform(box, list(box.nodes), affine.shift(np.array([50.0, 0])))
    (raw,) = operations.as_drawn(moved, list(moved.nodes)[:1]).nodes.values()
    assert raw.shape.points == pytest.approx(box.strokes[0].points + np.array([50, 0]))


def test_commands_keep_a_rectangle_one_and_copy_its_relations():
    draft = drawn(timed(BOX), manner=BEAUTIFUL)
    turned = operations.transform(draft, list(draft.nodes), affine.spiral(np.zeros(2), 2 * np.exp(0.5j)))
    both, copies = operations.duplicate(turned, list(turned.nodes), affine.about(np.full(2, 900.0), np.diag([-1.0, 1])))
    assert_sound(both)
    assert (classes(both), len(both.relations)) == ([["L"] * 4] * 2, 2 * len(turned.relations))
    (corner, *_) = turned.joints
    sides = np.array(
        [
            np.diff(node.shape.ends, axis=0)[0]
            for node in Drag(turned, corner).follow("reshape", np.array([40.0, 90])).nodes.values()
        ]
    )
    assert np.vecdot(sides, np.roll(sides, 1, axis=0)) == pytest.approx(0, abs=1e-6)
    assert both.without(copies).relations == turned.relations


def test_trimming_takes_the_piece_between_two_crossings():
    draft = drawn(timed(arc(0, 362, 100)), timed([(-200, 50), (200, 50)]))
    circle, line = draft.nodes
    radius = draft.nodes[circle].shape.radius
    draft = trim(trim(draft, circle, np.array([0.0, 100])), line, np.array([150.0, 50]))
    assert_sound(draft)
    assert (classes(draft), ends(draft)) == ([["L", "CA"]], [(-200, 50), (-90, 50), (90, 50)])
    (kept,) = (node.shape for node in draft.nodes.values() if node.kind.value == "CA")
    assert (kept.radius, abs(kept.sweep)) == (pytest.approx(radius), pytest.approx(np.radians(240), abs=0.05))


PLACES = st.tuples(st.integers(0, 8), st.integers(0, 8))
STEPS = st.tuples(
    st.lists(PLACES, min_size=1, max_size=5), st.sampled_from(["line", "smooth", "trim", "other", "raw", "turn"])
)


@given(st.lists(STEPS, min_size=1, max_size=8), st.booleans())
def test_the_invariants_hold_after_any_sequence(steps, beautify):
    manner = Manner(beautify=beautify)
    draft = drawn(LINE, manner=manner)
    for places, step in steps:
        path, keys = 50.0 * np.array(places), operations.latest(draft)
        if step == "smooth":
            for _ in range(4):
                path = np.stack(
                    [0.75 * path + 0.25 * np.roll(path, 1, 0), 0.75 * path + 0.25 * np.roll(path, -1, 0)], 1
                ).reshape(-1, 2)
        if step in ("line", "smooth") or not keys:
            draft = drawn(timed(path) if np.ptp(path, axis=0).any() else Stroke(path), manner=manner, draft=draft)
            assert any(len(draft.strokes) - 1 in node.strokes for node in draft.nodes.values()) or beautify
        elif step == "trim":
            draft = trim(draft, keys[0], path[0])
        elif step == "turn":
            draft = operations.transform(draft, keys[:2], affine.spiral(path[0], np.exp(0.3j)))
        else:
            draft = operations.as_drawn(draft, keys) if step == "raw" else operations.other_reading(draft, keys, manner)
        assert_sound(draft)
