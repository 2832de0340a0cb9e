"""Correcting a reading part by part, in the real window."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.cli.main import main
from app.document import solids
from app.document.document import Document
from app.document.file_format import document_bytes, read_document
from app.editor.tools.aiming import HORIZON, MIRROR_PLANE
from harness.generator import camera_for, generate, numbered
from harness.studio import oval
from harness.workshop import cylinder
from recon3d.solids.part import Part
from tests.windows import open_at_solid


@pytest.fixture(scope="module")
def flask():
    """A generated sketch of a wide cylinder under a narrow one, and its reading."""
    parts = numbered([Part(cylinder(50, 0, 70)), Part(cylinder(22, 70, 150))])
    generated = generate(parts, camera_for(parts, 45, 25), seed=1)
    document = Document(generated.sketch)
    return generated, solids.with_solid(document, solids.read(document))


@pytest.fixture
def correcting(designer, flask):
    open_at_solid(designer, flask[1], "flask")
    designer.do("mode_correct")
    return designer


def at_height(designer, generated, height):
    return designer.on_screen(generated.camera.project(np.array([0.0, 0.0, height])))


def diameters(designer):
    sizes = sorted(float(np.ptp(part.form.bounds[:, 0])) for part in designer.desk.model.parts)
    return [size / sizes[-1] for size in sizes]


def test_a_lassoed_part_takes_the_chosen_form_which_is_saved_and_built(correcting, flask):
    generated, read = flask
    middle, scale = at_height(correcting, generated, 110), generated.camera.scale * correcting.desk.navigator.frame.zoom
    correcting.stroke(oval(*middle, 42 * scale, 66 * scale), 0.3)
    correcting.wait()
    chosen, buttons = correcting.desk.chosen, correcting.window.panel.chosen.forms
    assert set(generated.parts[1].observed_strokes) <= set(chosen.ink.strokes)
    assert (chosen.forms[0].make, buttons[0].text(), buttons[0].isVisible()) == ("revolution_z", "Round part", True)

    next(button for button in buttons if button.text() == "Block").click()
    correcting.wait()
    top = max(correcting.desk.model.parts, key=lambda part: part.form.bounds[1, 2])
    assert (top.kind, len(top.form.outline), correcting.document.outdated) == ("prism", 4, False)
    assert "revolution" in [part.kind for part in correcting.desk.model.parts]

    corrected = correcting.document
    Path("a.inkform").write_bytes(document_bytes(replace(corrected, solid=read.solid, outdated=True)))
    assert main(["build", "a.inkform", "-o", "b.inkform"]) == 0
    assert read_document(Path("b.inkform")).solid.model.mesh.volume == pytest.approx(corrected.solid.model.mesh.volume)
    correcting.do("undo")
    assert correcting.document is read


def test_a_part_is_split_merged_and_deleted(correcting, flask):
    generated, _ = flask
    low, seam, high = (at_height(correcting, generated, height) for height in (20, 78, 125))
    correcting.do("tool_split")
    correcting.stroke(seam + np.array([(-90, 0), (90, 0)]), 0.1)
    correcting.wait()
    assert diameters(correcting) == pytest.approx([22 / 50, 1], abs=0.08)
    assert len({part.name for part in correcting.desk.model.parts}) == 2
    two = correcting.document

    correcting.do("tool_merge")
    correcting.stroke([low, high], 0.1)
    correcting.wait()
    assert (len(correcting.desk.model.parts), len(correcting.document.steering.parts)) == (1, 1)
    assert correcting.desk.model.size[2] / correcting.desk.model.size[0] == pytest.approx(1.5, abs=0.12)

    correcting.do("undo", "tool_choose")
    assert correcting.document is two
    correcting.tap(high)
    QTest.keyClick(correcting.viewport, Qt.Key.Key_Delete)
    correcting.wait()
    assert correcting.desk.model.size[2] / correcting.desk.model.size[0] == pytest.approx(0.7, abs=0.12)
    assert correcting.document.sketch is two.sketch


def test_what_cannot_be_done_is_refused_and_changes_nothing(correcting):
    refusals, before = [], correcting.document
    correcting.desk.said.connect(lambda text, _: refusals.append(text))
    for tool in ("tool_split", "tool_merge"):
        correcting.do(tool)
        correcting.stroke([(10, 10), (60, 20)], 0.1)
    correcting.do("tool_choose")
    correcting.stroke([(5, 5), (600, 5), (600, 660), (5, 660), (5, 5)], 0.2)
    correcting.do("no_part")
    assert (len(refusals), correcting.document) == (3, before)
    assert "main part" in refusals[-1]


@pytest.mark.parametrize(
    ("handle", "step", "angle"), [(MIRROR_PLANE, (50, 0), "turn"), (HORIZON, (0, 40), "rise"), ("Width", (-60, 0), "")]
)
def test_the_camera_is_held_where_it_was_dragged(correcting, handle, step, angle):
    correcting.do("tool_aim")
    tool, before = correcting.viewport.router.tool, correcting.desk.model.camera
    start = tool.handles()[handle]
    correcting.stroke([start, start + step], 0.05)
    assert correcting.document.steering.vanishing is not None
    if angle:
        assert abs(getattr(tool._camera(correcting.desk.model), angle) - getattr(before, angle)) > np.radians(4)
    else:
        correcting.wait()
        assert tool.handles()[handle] == pytest.approx(start + step, abs=15)
