"""Changing the solid in the real window."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import trimesh
from PySide6.QtCore import Qt

from app.document.file_format import document_bytes, read_document
from app.document.outputs import Options
from app.examples import example_path
from benchmarks.likeness import f_score
from benchmarks.products import exported
from examples import kettle_tutorial, speaker_tutorial
from harness.shaped_products import kettle
from recon3d.solids.assembly import assembled
from tests.looks import difference, inked
from tests.pens import as_trimesh

HALF, T = np.array(0.5), np.linspace(0, 1, 30)


def test_the_kettle_tutorial_leads_from_a_blank_sheet_to_the_kettle(designer):
    refusals = []
    designer.desk.said.connect(lambda text, _: refusals.append(text))
    assert list(kettle_tutorial.steps(designer)) == ["body", "spout", "parts", "seams", "gloss"]
    model, solid = designer.desk.model, exported(designer.desk.model)
    assert (refusals, [bool(part.seams) for part in model.parts]) == ([], [False, False, True, True])
    assert (solid.is_volume, solid.body_count) == (True, 1)
    assert f_score(solid, as_trimesh(assembled(kettle().parts))) > 0.85


def test_the_speaker_tutorial_leads_from_a_blank_sheet_to_the_example(designer):
    refusals = []
    designer.desk.said.connect(lambda text, _: refusals.append(text))
    assert list(speaker_tutorial.steps(designer)) == ["box", "rounded", "cones", "knob", "feet", "gloss"]
    model, shipped = designer.desk.model, read_document(example_path("tutorial")).solid.model
    assert (refusals, len(model.parts[0].roundings)) == ([], 12)
    assert [part.name for part in model.parts] == ["Body", "Recess 1", "Recess 2", "Round part 1", "Boss 1", "Boss 2"]
    designer.window.exporting.export(Path("speaker.stl"), Options())
    designer.wait()
    solid = trimesh.load("speaker.stl")
    assert (solid.is_volume, solid.body_count, solid.volume) == (True, 1, pytest.approx(shipped.mesh.volume, rel=0.03))
    designer.window.filing.save_to(Path("a.inkform"))
    assert document_bytes(read_document(Path("a.inkform"))) == document_bytes(designer.document)


def test_ink_follows_an_edge_that_is_bent_or_gone_over(turning):
    for tool, name in (("tool_bend", "back_right"), ("tool_reshape", "front_left")):
        before = turning.sees(turning.desk.model.parts[0].form.edge(name).at(T))
        wanted = before + np.outer(4 * T * (1 - T), (22, 0))
        turning.do(tool)
        turning.stroke(np.array([before[15], wanted[15]]) if tool == "tool_bend" else wanted)
        after = turning.sees(turning.desk.model.parts[0].form.edge(name).at(T))
        assert after[15, 0] - before[15, 0] == pytest.approx(20, abs=5)
        assert inked(turning.screenshot(whole=False), after[5:-5], 4).all()


def test_a_tap_rounds_an_edge_and_a_radius_too_large_changes_nothing(turning):
    turning.do("tool_round")
    turning.tap(turning.sees(turning.desk.model.parts[0].form.edge("front_right").at(HALF)))
    rounded = turning.document
    assert set(turning.desk.model.parts[0].roundings) == {"front_left", "front_right"}
    turning.window.panel.parts.radius.setValue(3)
    assert (turning.document is rounded, turning.desk.radius) == (True, 3)  # it is for the next edge
    turning.window.panel.parts.last_radius.setValue(500)
    assert (turning.document is rounded, "too large" in turning.window.banner.label.text()) == (True, True)


def test_an_outline_of_the_first_sketch_is_pulled_out_moved_hidden_and_deleted(turning):
    start, plain = turning.desk.model, turning.screenshot(whole=False)
    face = start.parts[0].form.face("front")
    centre, normal = face.at(HALF, np.array(0.765)), face.normal(HALF, np.array(0.765))
    turning.do("tool_push")
    turning.stroke(turning.sees(np.array([centre, centre + 15 * normal])))
    boss = turning.desk.part
    assert (boss.name, turning.desk.model.mesh.volume - start.mesh.volume) == (
        "Boss 1",
        pytest.approx(np.pi * 8.8**2 * 15, rel=0.25),
    )
    turning.do("tool_move")
    turning.stroke(turning.sees(np.array([centre, centre + np.array([25, 0, 0])]) + 15 * normal))
    assert turning.desk.part.sharp.vertices[:, 0].mean() == pytest.approx(25, abs=2)
    turning.window.panel.parts.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    assert turning.desk.model.mesh.volume == start.mesh.volume
    turning.do("delete_selection")
    assert (len(turning.desk.model.parts), difference(turning.screenshot(whole=False), plain)) == (1, 0)


def test_what_was_made_by_hand_outlasts_a_new_reading(designer):
    designer.open("example:tutorial")
    designer.do("tool_bend")
    designer.stroke(
        designer.sees(designer.desk.model.parts[0].form.edge("back_right").at(HALF)) + np.array([(0, 0), (25, 0)])
    )
    before = designer.desk.model
    assert not before.parts[0].form.edge("back_right").straight
    designer.do("mode_sketch")
    designer.stroke([(20, 20), (30, 25)])
    designer.do("make")
    after = designer.desk.model
    assert [part.name for part in after.parts] == [part.name for part in before.parts]
    assert (after.size, after.mesh.volume) == (
        pytest.approx(before.size, rel=0.01),
        pytest.approx(before.mesh.volume, rel=0.02),
    )


def test_materials_differ_and_take_the_ink_on_or_off(turning):
    pictures = []
    for command in ("style_matte", "style_gloss", "style_metal", "ink"):
        turning.do(command)
        pictures.append(turning.screenshot(whole=False))
    assert all(difference(a, b) > 0.01 for a, b in pairwise(pictures))
