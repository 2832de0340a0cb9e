from itertools import pairwise

import numpy as np
import pytest

from core2d import Stroke
from core2d.beautification.ruled_candidates import ruled_candidates
from core2d.draft.draft import Draft
from core2d.draft.stroke_update import draw
from core2d.polyline import cross, unit
from harness import rough_figures
from harness.rough_figures import EXACT, FIGURES, timed
from tests.drafts import BEAUTIFUL, assert_sound, classes, drawn, polygon, related
from tests.pens import arc


def trial(name, seed):
    draft, exact = rough_figures.trial(name, seed)
    assert_sound(draft)
    return exact


@pytest.mark.parametrize("name", FIGURES)
def test_first_candidates_give_the_exact_figure_from_rough_strokes(name):
    assert sum(trial(name, seed) for seed in range(20)) >= 18


def kinds_after(draft, stroke):
    after = drawn(stroke, manner=BEAUTIFUL, draft=draft)
    assert_sound(after)
    return {each.kind for each in after.relations if each not in draft.relations}


SLANTED = polygon(Draft(), [(0, 0), (200, 90)], closed=False)[0]
CIRCLE = drawn(timed(arc(0, 362, 90)), manner=BEAUTIFUL)


@pytest.mark.parametrize(
    ("draft", "path", "kinds"),
    [
        (Draft(), [(0, 0), (300, 7)], {"horizontal"}),
        (Draft(), [(0, 0), (-6, 300)], {"vertical"}),
        (SLANTED, [(40, 150), (340, 291)], {"parallel"}),
        (SLANTED, [(102, 49), (38, 180)], {"perpendicular", "on_line"}),
        (SLANTED, [(300, 200), (503, 287)], {"congruent"}),
        (SLANTED, [(300, 92), (497, -3)], {"mirrored", "align_y"}),
        (SLANTED, [(203, 200), (320, 420)], {"align_x"}),
        (CIRCLE, arc(0, 362, 45) + 3, {"concentric"}),
        (CIRCLE, arc(0, 362, 93) + np.array([250, 140]), {"equal_radius"}),
        (CIRCLE, arc(0, 362, 50) + np.array([101, 101]), {"touching"}),
        (CIRCLE, [(-100, -172), (220, 20)], {"tangent"}),
        (SLANTED, arc(-62, 60, 100) + np.array([156, 180]), {"smooth"}),
        (Draft(), arc(180, 357, 100), {"sweep", "align_y"}),
    ],
)
def test_each_relation_is_found(draft, path, kinds):
    assert kinds_after(draft, timed(path, speed=250)) >= kinds


def test_there_are_a_few_distinct_candidates_and_each_is_exact():
    draft = drawn(*(timed(line) for line in FIGURES["box"][0]), manner=BEAUTIFUL)
    found = draw(draft, timed([(402, 6), (500, -60)]), BEAUTIFUL)
    assert 2 <= len({each.nodes[max(each.nodes)].shape.ends.round(3).tobytes() for each in found}) == len(found) <= 5
    for each in found:
        assert_sound(each)


def test_a_relation_beats_the_grid_and_the_grid_takes_what_is_left():
    draft = polygon(Draft(), [(0.3, 0.7), (300.3, 0.7)], closed=False)[0]
    after = drawn(timed([(101, 3), (103, 238)]), manner=BEAUTIFUL, draft=draft)
    (x, top), (_, bottom) = after.nodes[max(after.nodes)].shape.ends
    assert (top, x % 2.5, bottom % 2.5) == (pytest.approx(0.7, abs=EXACT), 0, 0)


def slots(*heights, draft=None):
    """A draft with level lines at these heights, and the gaps that it has between them."""
    draft = drawn(*(timed([(0, y), (170, y)]) for y in heights), manner=BEAUTIFUL, draft=draft)
    assert_sound(draft)
    return draft, np.diff([node.shape.ends[0, 1] for node in draft.nodes.values()])


def test_a_long_row_is_spaced_afresh_when_its_first_gap_was_off():
    _, gaps = slots(0, 75, *range(140, 700, 70))
    assert (np.ptp(gaps), gaps[0]) == (pytest.approx(0, abs=EXACT), pytest.approx(70, abs=2))


def test_a_row_stays_where_it_is_beside_a_line_that_is_meant_to_be_apart():
    _, gaps = slots(0, 70, 140, 210, 315)
    assert gaps == pytest.approx([70, 70, 70, 105], abs=EXACT)


def test_spacing_afresh_leaves_fixed_lines_alone():
    draft, _ = slots(0, 75, 140)
    for node in list(draft.nodes.values())[:2]:
        draft = related(draft, "fixed", joints=node.ends[:1])
    assert slots(210, 280, 350, draft=draft)[1][:2] == pytest.approx([75, 75], abs=EXACT)


def zigzag(step, passes=9, at=(200, 0)):
    corners = [np.add(at, (step * (n - passes / 2), 30 * (-1) ** n)) for n in range(passes + 1)]
    return timed(*pairwise(corners), speed=900, pause=0.01)


def test_a_scribble_erases_between_crossings_and_hatching_does_not():
    draft = drawn(timed([(0, 0), (400, 0)]), *(timed([(x, -90), (x, 90)]) for x in (120, 280)), manner=BEAUTIFUL)
    erased, kept = draw(draft, zigzag(1.5), BEAUTIFUL)
    assert_sound(erased)
    assert not erased.near(np.array([[200.0, 0]]), 0)
    assert (len(erased.nodes), len(kept.nodes)) == (4, 4)
    for step, passes in ((4, 20), (8, 9), (2.5, 40)):
        (hatched,) = draw(draft, zigzag(step, passes), BEAUTIFUL)
        assert classes(hatched) == [*classes(draft), ["FO"]]
    (beside,) = draw(draft, zigzag(1.5, at=(600, 300)), BEAUTIFUL)
    assert len(beside.nodes) == 4


def test_on_a_perspective_sheet_a_line_runs_to_a_vanishing_point_from_a_corner():
    lines, point = np.array([[(100.0, 300), (100, 500)]]), np.array([[1400.0, 100, 1]])
    first = ruled_candidates(Stroke(np.array([(104.0, 303), (400, 266)])), lines, point, 11)[0]
    start, end = first.nodes[max(first.nodes)].shape.ends
    assert (start.tolist(), cross(unit(end - start), point[0, :2] - start)) == ([100, 300], pytest.approx(0, abs=1e-7))
    assert ruled_candidates(Stroke(np.array([(200.0, 400), (400, 600)])), lines, point, 11) == []
