import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d import Sketch, Stroke, find_lines
from core2d.identification.classes import Kind
from core2d.overtracing.graph import Graph
from core2d.settings import Settings
from tests.pens import arc, draw, untimed

BASE = [(0, 0), (600, 0)]


def strokes_of(*paths):
    return sorted(line.strokes for line in find_lines(untimed(*paths)).lines)


@pytest.mark.parametrize("way", [1, -1])
def test_an_overtrace_in_either_direction_gives_one_line_between_the_two(way):
    (line,) = find_lines(untimed(BASE, [(0, 6), (600, 6)][::way])).lines
    assert (line.kind, line.strokes) == (Kind.LINE, (0, 1))
    assert line.points[:, 1] == pytest.approx(3, abs=0.5)


def test_a_firm_stroke_outweighs_a_faint_one():
    faint, firm = (Stroke(np.array([(0.0, y), (600, y)]), None, np.full(2, p)) for y, p in ((0, 0.1), (6, 0.9)))
    (line,) = find_lines(Sketch((faint, firm))).lines
    assert line.points[:, 1] == pytest.approx(5.4, abs=0.5)


def test_pieces_that_overlap_make_one_long_line():
    (line,) = find_lines(untimed([(0, 0), (260, 0)], [(600, 1), (340, 1)], [(200, 2), (400, 2)])).lines
    assert (line.strokes, sorted(line.points[[0, -1], 0])) == ((0, 1, 2), pytest.approx([0, 600], abs=2))


@pytest.mark.parametrize(
    "other",
    [
        [(300, -200), (300, 200)],
        [(0, -80), (600, 80)],
        [(0, 30), (600, 30)],
        [(600, 0), (600, 300)],
        arc(90, 20, 500) - (0, 500),
    ],
    ids=["crossing", "shallow crossing", "parallel", "corner", "fork"],
)
def test_lines_that_only_meet_or_run_side_by_side_stay_apart(other):
    assert strokes_of(BASE, other) == [(0,), (1,)]


def test_one_stroke_round_a_corner_overtraces_two_lines():
    assert strokes_of([(-40, 0), (640, 0)], [(600, -40), (600, 400)], [(0, 2), (598, 2), (598, 380)]) == [
        (0, 2),
        (1, 2),
    ]


def test_an_ellipse_drawn_round_and_round_is_one_ellipse():
    laps = np.concatenate([arc(0, 360, 300 + lap, 150 - lap)[:-1] for lap in range(3)])
    (line,) = find_lines(untimed(laps)).lines
    assert line.kind is Kind.ELLIPSE
    assert np.ptp(line.points, axis=0) == pytest.approx([602, 298], abs=8)


def test_junctions_tell_corners_from_tees_and_crossings():
    corner = [(-4, 0), (600, 0)], [(0, 5), (0, 400)], [(4, -4), (-200, -200)]
    drawing = find_lines(untimed(*corner, [(200, 4), (200, 300)], [(400, -150), (400, 150)]))

    def strokes(lines):
        return sorted(drawing.lines[line].strokes[0] for line in lines)

    found = {round(j.point[0], -2): (strokes(j.ending), strokes(j.passing)) for j in drawing.junctions}
    assert found == {0: ([0, 1, 2], []), 200: ([3], [0]), 400: ([], [0, 4])}
    assert len(drawing.junctions) == 3


def test_lines_that_continue_one_another_are_joined():
    (junction,) = find_lines(untimed([(0, 0), (300, 0)], [(304, 1), (600, 1)])).junctions
    assert (junction.point, junction.ending) == (pytest.approx((302, 0.5), abs=1), (0, 1))


def test_in_the_draft_preset_an_overtrace_draws_the_line_half_way():
    graph = Graph(Settings())
    graph.add(draw(BASE), 0)
    graph.add(draw([(0, 4), (600, 4)]), 1)
    assert [line.points[:, 1].mean() for line in graph.lines] == pytest.approx([2], abs=0.3)


def test_a_stroke_leaves_other_lines_as_the_same_objects():
    graph = Graph(Settings.sketch(600))
    graph.add(draw(BASE), 0)
    (first,) = graph.lines
    graph.add(draw([(0, 100), (600, 100)]), 1)
    assert graph.lines[0] is first


def test_dots_make_no_lines_but_stay_in_the_sketch():
    drawing = find_lines(untimed(BASE, [(5, 5)], [(9, 9)] * 20))
    assert (len(drawing.lines), len(drawing.sketch.strokes)) == (1, 3)
    assert drawing.warnings == ("skipped 2 strokes too short to be a line",)


def test_one_wild_sample_does_not_change_the_size_of_the_drawing():
    ring = arc(0, 360)
    assert untimed(ring, ring, np.insert(ring, 50, 1e7, axis=0)).size == pytest.approx(400, rel=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_crowds_of_strokes_blend_both_ways_without_losing_one(seed):
    random = np.random.default_rng(seed)
    drawing = find_lines(
        untimed(*(random.integers(0, 6, (2, 2)) * 100 + random.normal(0, 2, (2, 2)) for _ in range(120)))
    )
    assert len(drawing.lines) < 100
    assert {stroke for line in drawing.lines for stroke in line.strokes} == set(range(120))


POINTS = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=7)


@given(st.lists(POINTS, min_size=1, max_size=6), st.booleans())
def test_every_stroke_with_length_is_in_some_line(paths, editing):
    graph = Graph(Settings(size=12) if editing else Settings.sketch(12))
    for index, path in enumerate(paths):
        graph.add(Stroke(np.array(path, float)), index)
    assert {s for line in graph.lines for s in line.strokes} == {
        i for i, path in enumerate(paths) if len(set(path)) > 1
    }
    assert all(np.isfinite(line.points).all() for line in graph.lines)
