from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core2d.constraints.dragging import Drag
from core2d.constraints.relating import ConflictError, possible_relations, relate, unrelate
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft
from harness.rough_figures import timed
from tests.core2d.test_beautification import FIGURES
from tests.drafts import BEAUTIFUL, assert_sound, drawn, polygon, rectangle, related
from tests.pens import arc


def places(draft, joints):
    return np.array([draft.joints[key].point for key in joints])


def test_dragging_a_rectangles_side_means_move_or_stretch():
    draft, sides, corners = rectangle(Draft(), 0, 0, 200, 100)
    found = Drag(draft, sides[1]).intentions(np.array([60.0, 0]))
    assert list(found) == ["stretch", "move"]
    assert places(found["move"], corners) == pytest.approx(places(draft, corners) + np.array([60, 0]))
    assert places(found["stretch"], corners) == pytest.approx(places(draft, corners) * [1.3, 1], abs=1e-9)


def linked_rectangles():
    """The paper's figure 3: the first is rigid and pinned, and the second hangs from its far corner."""
    draft, first, pinned = rectangle(Draft(), 0, 0, 120, 80)
    draft, _, second = rectangle(draft, 120, 80, 260, 180)
    draft = related(related(related(draft, "fixed", joints=pinned[:1]), "length", first[:1]), "length", first[1:2])
    return draft, pinned, second


def test_two_linked_rectangles_give_scale_with_move_and_scale_with_rotate():
    draft, first, second = linked_rectangles()
    found = Drag(draft, second[2]).intentions(np.array([10.0, 60]))
    assert set(found) == {"scale and move", "scale and rotate"}
    was = places(draft, second) @ [1, 1j]
    for name, result in found.items():
        assert_sound(result)
        now = places(result, second) @ [1, 1j]
        factors = (now[1:] - now[0]) / (was[1:] - was[0])
        assert (now[2], factors) == (pytest.approx(270 + 240j, abs=0.01), pytest.approx([factors[0]] * 3))
        turned, swung = abs(factors[0].imag) > 0.01, np.abs(places(result, first) - places(draft, first)).max() > 1
        assert (abs(factors[0]) > 1.1, turned, swung) == (True, name == "scale and rotate", name == "scale and move")


def test_a_corner_can_stretch_move_scale_or_turn_its_rectangle():
    draft, _, corners = rectangle(Draft(), 0, 0, 200, 100)
    drag = Drag(draft, corners[2])
    assert list(drag.intentions(np.array([50.0, -40])))[:2] == ["stretch", "move"]
    assert "scale" in drag.intentions(np.array([40.0, 23]))
    turned = drag.intentions(np.array([-20.0, 32]))["rotate"]
    assert np.hypot(*turned.joints[corners[2]].point) == pytest.approx(np.hypot(200, 100))


def test_a_free_corner_moves_alone_and_a_tethered_one_goes_as_far_as_it_can():
    draft, sides, joints = polygon(Draft(), [(0, 0), (100, 0), (150, 90)], closed=False)
    name, result = next(iter(Drag(draft, joints[1]).intentions(np.array([5.0, 40])).items()))
    assert (name, places(result, joints)) == ("reshape", pytest.approx(np.array([(0, 0), (105, 40), (150, 90)])))
    draft = related(related(draft, "fixed", joints=joints[:1]), "length", sides[:1])
    assert Drag(draft, joints[1]).follow("reshape", np.array([200.0, 400])).joints[joints[1]].point == pytest.approx(
        [60, 80], abs=0.1
    )


def test_lengths_radii_and_angles_can_be_given():
    draft = drawn(timed([(0, 0), (200, 30)], [(200, 30), (260, 200)]), timed(arc(0, 200, 80) + 400))
    first, second, bow = draft.nodes
    for relation in (
        ("length", (first,), (), (150.0,)),
        ("slope", (first,), (), (np.pi / 2,)),
        ("angle", (first, second), (), (0.5,)),
        ("radius", (bow,), (), (55.0,)),
    ):
        draft = relate(draft, Relation(*relation))
    assert_sound(draft)
    a, b = (complex(*np.diff(draft.nodes[key].shape.ends, axis=0)[0]) for key in (first, second))
    assert (abs(a), a.real, np.angle(b / a) % np.pi, draft.nodes[bow].shape.radius) == pytest.approx(
        (150, 0, 0.5, 55), abs=1e-9
    )
    assert len(relate(draft, Relation("length", (first,), (), (90.0,))).relations) == 4


def test_every_relation_that_is_offered_can_be_given():
    draft = drawn(
        timed([(0, 0), (200, 30)], arc(-70, 60, 90) + np.array([169, 115])),
        timed([(0, 300), (150, 420)]),
        timed(arc(0, 362, 50) + 500),
    )
    keys, given = [*draft.nodes, *list(draft.joints)[::2]], set()
    for picked in [[key] for key in keys] + [[a, b] for a in keys for b in keys if a < b]:
        for relation in possible_relations(draft, picked):
            assert_sound(relate(draft, relation))
            given.add(relation.kind)
    assert given >= {"fixed", "length", "radius", "angle", "smooth", "tangent", "concentric", "on_line", "equal_length"}


def test_a_conflict_is_refused_and_named():
    draft, sides, corners = rectangle(Draft(), 0, 0, 200, 100)
    draft = related(related(related(draft, "fixed", joints=corners[:1]), "length", sides[:1]), "horizontal", sides[:1])
    with pytest.raises(ConflictError, match=r"“Vertical” conflicts with “Horizontal”") as raised:
        related(draft, "vertical", sides[:1])
    assert raised.value.others == draft.relations[-1:]
    with pytest.raises(ConflictError) as raised:
        relate(draft, Relation("length", (sides[2],), (), (50.0,)))
    assert {each.kind for each in raised.value.others} == {"length", "perpendicular"}
    assert_sound(related(unrelate(draft, draft.relations[-1:]), "vertical", sides[:1]))


def figures():
    slot = [
        [(0, 0), (200, 0)],
        arc(-90, 90, 60) + np.array([200, 60]),
        [(200, 120), (0, 120)],
        arc(0, 362, 25) + np.array([200, 60]),
    ]
    yield linked_rectangles()[0]
    for paths in (slot, FIGURES["ladder"][0], FIGURES["box"][0]):
        yield drawn(*map(timed, paths), manner=BEAUTIFUL)


STARTS = list(figures())
DRAGS = st.tuples(st.integers(0, 99), st.floats(-300, 300), st.floats(-300, 300), st.integers(0, 9))


@given(st.sampled_from(range(len(STARTS))), st.lists(DRAGS, min_size=1, max_size=4))
def test_after_any_sequence_of_drags_every_relation_holds(figure, drags):
    draft = replace(STARTS[figure])
    for pick, x, y, choice in drags:
        keys = [*draft.nodes, *draft.joints]
        found = list(Drag(draft, keys[pick % len(keys)]).intentions(np.array([x, y])).values())
        draft = found[choice % len(found)]
        assert_sound(draft)
        assert draft.relations == STARTS[figure].relations
