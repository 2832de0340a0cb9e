"""Looking at the solid, drawing on it, and stepping in."""

import threading
from pathlib import Path

import numpy as np
import pytest
import trimesh
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.cli.main import main
from app.document import solids
from app.editor.choices import Mode
from core2d.progress import advance
from harness.studio import body, oval
from recon3d.proposals.box.box_layout import EDGES
from tests.looks import difference, inked
from tests.pens import studio

BOX = np.array([(380, 280), (180, 210), (600, 200), (390, 145), (380, 550), (192, 450), (588, 438)], float)


def red_at(designer, pixels):
    picture = np.asarray(designer.screenshot(whole=False), int)
    x, y = np.asarray(pixels).astype(int).T
    return picture[y, x, 0] - picture[y, x, 1] > 40


def test_standard_views_are_square_on_and_the_sketchs_view_comes_back(turning):
    home, model = turning.screenshot(whole=False), turning.document.solid.model
    for name, axes in (("front", [0, 2]), ("left", [1, 2]), ("top", [0, 1])):
        turning.do(f"view_{name}")
        spans = np.ptp(turning.sees(model.parts[0].form.mesh.vertices), axis=0)
        assert spans[0] / spans[1] == pytest.approx(np.divide(*model.size[axes]))
    turning.do("turntable")
    turning.until(lambda: abs(turning.desk.navigator.pose.parallel) == 0)
    turning.do("home")
    assert (turning.window.commands["turntable"].isChecked(), difference(turning.screenshot(whole=False), home)) == (
        False,
        0,
    )


def type_into(box, text):
    box.selectAll()
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)


def test_typed_sizes_scale_or_stretch_and_outlast_a_new_reading(turning):
    size, (width, _, height) = turning.document.solid.model.size, turning.window.panel.look.sides
    type_into(height, "400")
    assert (turning.document.solid.model.size, width.value()) == (
        pytest.approx(2 * size),
        pytest.approx(2 * size[0], abs=0.05),
    )
    turning.do("proportional")
    type_into(width, "500")
    assert turning.document.solid.model.size == pytest.approx([500, 2 * size[1], 400])
    turning.do("mode_sketch")
    turning.stroke([(20, 20), (30, 25)])
    turning.do("make")
    assert turning.document.solid.model.size == pytest.approx([500, 2 * size[1], 400], rel=0.02)


def test_a_stroke_sticks_to_its_face_with_its_mirror_image_and_hides_behind_the_solid(turning):
    turning.do("view_back", "tool_pen", "colour_Red", "mirror")
    ring = turning.document.solid.model.parts[0].form.face("back").at(*oval(0.25, 0.6, 0.1, 0.1).T)
    turning.stroke(turning.sees(ring))
    turning.drag([(100, 100), (170, 120)], Qt.MouseButton.RightButton)
    assert red_at(turning, turning.sees(np.concatenate([ring, ring * [-1, 1, 1]]))).mean() > 0.9
    turning.do("home")
    assert not red_at(turning, turning.sees(ring)).any()
    turning.do("view_back")
    turning.stroke(turning.sees(ring[:40] * [-1, 1, 1]), eraser=True)
    assert (turning.document.additions, turning.document.outdated) == ((), False)


def test_a_note_belongs_to_its_view_which_can_be_recalled(turning):
    turning.do("view_left", "tool_pen", "colour_Red")
    note = np.linspace((30.0, 30.0), (160.0, 50.0), 20)
    turning.stroke(note)
    assert red_at(turning, note).all()
    turning.drag([(100, 100), (200, 120)], Qt.MouseButton.RightButton)
    assert not red_at(turning, note).any()
    views = turning.window.panel.look.views
    QTest.mouseClick(views.viewport(), Qt.MouseButton.LeftButton, pos=views.visualItemRect(views.item(0)).center())
    assert red_at(turning, note).all()
    views.item(0).setText("<b>Side</b>")
    assert [view.name for view in turning.document.views] == ["<b>Side</b>"]


def test_the_front_and_the_lens_can_be_set_and_forgotten(turning):
    first = turning.document.solid.model
    turning.do("mode_correct", "swap_front")
    assert (first.front, turning.document.solid.model.front) == ("left", "right")
    turning.window.panel.lens.textActivated.emit("Parallel")
    turning.wait()
    assert turning.document.solid.model.camera.convergence == 0
    turning.window.panel.lens.textActivated.emit("50 mm")
    turning.wait()
    assert turning.document.solid.model.lens == pytest.approx(50, rel=0.15)
    turning.do("find_again")
    assert turning.document.solid.model.size == pytest.approx(first.size)


def two_boxes(designer):
    """One above the other, on the same base. Returns the upper one's own edges."""
    lower = BOX + np.array([(0, 90)] * 4 + [(0, 0)] * 3)
    for start, end in [*BOX[EDGES], *lower[EDGES[[1, 2, 4, 5]]]]:
        designer.stroke([start, end])
    designer.do("mode_correct")
    return lower


def test_other_readings_can_be_stepped_through(designer):
    two_boxes(designer)
    first = designer.document.solid
    designer.do("next_reading")
    second = designer.document.solid
    assert (second.reading, np.abs(second.model.corners - first.model.corners).max() > 20) == (1, True)
    designer.do("previous_reading")
    assert designer.document.solid.model.corners == pytest.approx(first.model.corners)


def test_marking_strokes_changes_which_box_is_read(designer):
    lower = two_boxes(designer)
    assert designer.on_screen(designer.document.solid.model.corners) == pytest.approx(BOX, abs=6)
    designer.do("tool_mark_construction")
    for start, end in BOX[EDGES[[1, 2, 4, 5]]]:
        designer.tap(0.5 * start + 0.5 * end + (2, 0))
    designer.do("tool_mark_edge")
    for start, end in lower[EDGES[[1, 2, 4, 5]]]:
        designer.tap(0.4 * start + 0.6 * end)
    designer.wait()
    assert designer.on_screen(designer.document.solid.model.corners) == pytest.approx(lower, abs=6)


def test_where_nothing_is_found_seven_taps_make_a_solid_that_the_command_line_builds_too(designer):
    designer.stroke([(230, 350), (530, 380)])
    designer.do("make")
    assert (designer.desk.choices.mode, designer.window.banner.isVisible()) == (Mode.SKETCH, True)
    QTest.mouseClick(designer.window.banner.button, Qt.MouseButton.LeftButton)
    part = body(150, 200, 120)
    corners = np.array([edge.control[end] for edge in part.edges for end in (0, -1)])
    shown = np.unique(corners[(corners != (-75, 200, 0)).any(axis=1)].round(6), axis=0)
    for corner in 0.7 * studio(part).camera.project(shown):
        assert "of 7" in designer.window.status.advice.text()
        designer.tap(corner)
    assert designer.window.filing.save_to(Path("a.inkform"))  # before the solid has arrived
    designer.do("mode_solid", "style_pencil")
    model = designer.document.solid.model
    assert sorted(model.size) == pytest.approx([120, 150, 200], rel=0.04)
    designer.stroke([(50, 50), (120, 50)])
    edge = designer.sees(model.parts[0].form.edge("front_top").at(np.linspace(0.1, 0.9, 20)))
    assert inked(designer.screenshot(whole=False), edge, 4).all()
    assert main(["build", "a.inkform", "-o", "a.stl"]) == 0
    assert trimesh.load("a.stl").extents == pytest.approx(model.size)


def test_building_leaves_the_pen_free_shows_progress_and_can_be_cancelled(designer, monkeypatch):
    stopped = threading.Event()

    def endless(document):
        try:
            while not stopped.wait(0.005):
                advance(0.4)
        finally:
            stopped.set()

    monkeypatch.setattr(solids, "read", endless)
    designer.stroke(BOX[:2])
    designer.window.commands["make"].trigger()
    designer.until(lambda: designer.window.status.bar.value() == 40)
    designer.stroke(BOX[2:4])
    QTest.mouseClick(designer.window.status.cancel_button, Qt.MouseButton.LeftButton)
    designer.until(stopped.is_set)
    assert (len(designer.document.sketch.strokes), designer.document.solid, designer.window.status.bar.isVisible()) == (
        2,
        None,
        False,
    )


def test_a_stroke_drawn_while_the_solid_is_made_is_on_it(designer):
    for start, end in BOX[EDGES]:
        designer.stroke([start, end])
    designer.window.commands["make"].trigger()
    designer.stroke(oval(280, 370, 30, 40))
    designer.wait()
    assert ({mark.stroke for mark in designer.document.solid.marks}, designer.document.outdated) == (
        set(range(10)),
        False,
    )
    designer.do("undo")
    assert (designer.desk.choices.mode, designer.document.solid) == (Mode.SKETCH, None)
