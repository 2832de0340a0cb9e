"""The tools that finish and arrange parts, and how the window offers them."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import remodelling
from recon3d.solids.part import Hollow, Seam
from tests.products import cylinder, document_of, product


@pytest.fixture
def pegged(designer):
    """At a peg of radius 10 that stands 40 out of a drum."""
    designer.desk.begin(document_of(product(cylinder(55, 40), cylinder(10, 50, (0, 0, 30)))), "peg", None)
    designer.wait()
    return designer


def test_a_tap_rounds_a_seam_and_its_radius_is_typed_apart_from_the_next(pegged):
    pegged.do("tool_round")
    panel, foot = pegged.window.panel.parts, pegged.sees((6.2, -7.9, 40))
    panel.radius.setValue(5)
    pegged.tap(foot)
    panel.radius.setValue(2)
    assert pegged.desk.model.parts[1].seams == (Seam(0, 5.0),)
    panel.last_radius.setValue(7)
    assert pegged.desk.model.parts[1].seams == (Seam(0, 7.0),)
    pegged.tap(foot)
    assert pegged.desk.model.parts[1].seams == ()


def test_a_tap_hollows_a_part_out_and_a_wall_too_thick_changes_nothing(pegged):
    pegged.do("tool_hollow")
    wall, top = pegged.window.panel.parts.wall, pegged.sees((25, -25, 40))
    wall.setValue(4)
    pegged.tap(top)
    opened = pegged.document
    assert pegged.desk.model.parts[0].hollow == Hollow(4.0, ("end_2",))
    wall.setValue(80)
    assert (pegged.document is opened, "no room" in pegged.window.banner.label.text(), wall.value()) == (True, True, 4)
    pegged.tap(top)
    assert pegged.desk.model.parts[0].hollow == Hollow(4.0)


def test_a_hollow_that_loses_its_room_is_announced(pegged):
    pegged.desk.pick(1)
    pegged.desk.choose(wall=4.0)
    pegged.do("hollow", "tool_bend")
    pegged.window.panel.parts.dimensions["Diameter"].setValue(6)
    assert "no longer leaves room inside “Piece 1”" in pegged.window.banner.label.text()


def test_a_drag_is_one_step_of_undo(pegged):
    pegged.do("tool_move")
    before = pegged.document
    pegged.stroke(pegged.sees(np.array([(0, 0, 80), (20, 0, 80)])))
    assert pegged.desk.part.form.anchor[0] == pytest.approx(20, abs=1.5)
    pegged.do("undo")
    assert pegged.document is before


def test_a_refused_rounding_leaves_the_selection(pegged):
    pegged.do("tool_round")
    pegged.desk.pick(0)
    pegged.desk.choose(chamfer=True)
    pegged.tap(pegged.sees((6.2, -7.9, 40)))
    assert ("not chamfered" in pegged.window.banner.label.text(), pegged.desk.picked) == (True, 0)


@pytest.mark.parametrize(("way", "moved"), [((25, 0, 0), [True, False]), ((0, 0, 25), [False, True])])
def test_a_drag_from_an_arrow_that_lies_on_its_part_goes_the_way_of_the_pen(pegged, way, moved):
    pegged.do("tool_row")
    pegged.desk.pick(1)
    start = np.array([0.0, 0.0, 65.0])
    pegged.stroke(pegged.sees(np.array([start, start + way])))
    step = pegged.desk.model.parts[-1].form.anchor - pegged.desk.model.parts[1].form.anchor
    assert (np.abs(step[[0, 2]]) > 10).tolist() == moved


def test_parts_that_come_apart_are_named(pegged):
    lid = cylinder(30, 5, (25, 0, 80))
    pegged.desk.begin(document_of(product(*pegged.desk.model.parts, lid)), "lid", None)
    pegged.desk.pick(2)
    pegged.do("tool_bend")
    pegged.window.panel.parts.dimensions["Diameter"].setValue(10)
    assert "“Piece 2” no longer touches “Piece 1”" in pegged.window.banner.label.text()


def test_the_tools_are_labelled_in_groups_and_fit_the_selection(pegged):
    tools = pegged.window.tools
    assert ("Hollow Out" in tools.shown["Shape"], "Selected part" in tools.shown) == (True, False)
    pegged.desk.pick(1)
    pegged.do("part_subtract")
    assert ("Hollow Out" in tools.shown["Shape"], "Duplicate" in tools.shown["Selected part"]) == (False, True)


def test_another_document_leaves_the_page_of_parts_and_announces_a_guess(pegged):
    pegged.do("tool_round")
    panel = pegged.window.panel
    panel.parts.radius.setValue(30)
    assert (panel.parts.isVisible(), panel.parts.list.height() > 150) == (True, True)
    pegged.desk.begin(document_of(replace(pegged.desk.model, confidence=0.2)), "guess", None)
    assert (panel.parts.isVisible(), pegged.desk.choices.tool, pegged.desk.choices.radius) == (False, "turn", None)
    assert "is a guess" in pegged.window.banner.label.text()


def test_random_changes_leave_a_closed_solid_and_are_undone(pegged):
    tally, edits = Counter(), Counter()
    remodelling.run(pegged, 3, 20, tally, edits)
    assert (set(+tally) - {"gestures", "refusals"}, len(edits) > 4) == (set(), True)
