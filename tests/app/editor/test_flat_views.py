"""Sheets of flat views, and the solids that are read from them, through the real window."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from app.document import solids
from app.document.file_format import document_bytes
from harness import monkey
from harness.designer import as_image
from recon3d.editing.outline_chains import overlap
from recon3d.editing.switching import thickness_of
from render.binding.marks import LooseMark
from tests import products
from tests.flat_readings import flat, flat_document, kettle, outline
from tests.looks import inked
from tests.models import move_part, ring
from tests.windows import open_at_solid


def tinted(designer, paper, channel):
    """Whether each paper point has a line in which red (0) or blue (2) prevails, on the screen as it now is."""
    QApplication.processEvents()
    window = designer.window
    picture = np.asarray(as_image(window.screen().grabWindow(window.winId()).toImage()), int)
    origin = designer.viewport.mapTo(window, designer.viewport.rect().topLeft())
    places = designer.on_screen(paper).round().astype(int) + np.array(origin.toTuple())
    patches = [picture[y - 2 : y + 3, x - 2 : x + 3] for x, y in places]
    return [bool((patch[..., channel] - patch[..., 2 - channel]).max() > 20) for patch in patches]


def button(designer, name):
    action = designer.window.commands[name]
    buttons = designer.window.panel.findChildren(QToolButton)
    return next(each for each in buttons if each.defaultAction() is action and each.isVisible())


def reopen(designer):
    designer.window.filing.save_to(Path("a.inkform"))
    saved = document_bytes(designer.document)
    designer.do("new")
    designer.open("a.inkform")
    assert document_bytes(designer.document) == saved


@pytest.fixture
def asked(monkeypatch):
    """The steering that the reader, which is stood in for, was given each time."""
    calls = []

    def reconstruct(drawing, **steering):
        calls.append(steering)
        view = "other side" if steering["front"] == "right" else "side"
        return (flat(kettle(), steering["shows"] if steering["shows"] in ("front", "top") else view),)

    monkeypatch.setattr(solids, "reconstruct", reconstruct)
    return calls


@pytest.fixture
def side(designer, asked):
    """At the solid of a kettle that was read from its side view."""
    open_at_solid(designer, flat_document(flat(kettle())), "kettle")
    return designer


def test_a_new_sheet_says_what_it_shows_and_a_plain_one_does_not(designer):
    for command, shows in (("new_side", "side"), ("new_views", "views"), ("new_perspective", "perspective")):
        designer.do(command)
        assert (designer.document.steering.shows, designer.desk.session.modified) == (shows, False)
    designer.do("new")
    assert (designer.document.steering.shows, designer.document.sheet) == (None, None)


def test_the_blank_sheet_offers_a_side_view_with_a_floor_line_that_is_no_ink(designer, asked):
    QTest.mouseClick(button(designer, "start_side"), Qt.MouseButton.LeftButton)
    floor = designer.on_screen([np.subtract(designer.document.sheet.corner, (200, 0))])
    assert inked(designer.screenshot(whole=False), floor, 1.5, 0.85).all()
    assert not inked(designer.screenshot(whole=False), floor, 1.5, 0.6).any()
    designer.do("undo")
    assert not inked(designer.screenshot(whole=False), floor, 1.5, 0.85).any()
    designer.do("redo")
    designer.stroke([(300, 200), (400, 400)])
    designer.do("make")
    assert (len(designer.document.sketch.strokes), asked[0]["shows"]) == (1, "side")
    assert not designer.window.commands["find_again"].isEnabled()


def test_ink_in_one_view_casts_lines_into_the_others_also_after_reopening(designer):
    designer.do("new_views", "lines")
    corner = np.array(designer.document.sheet.corner)
    designer.stroke(designer.on_screen(np.add(corner, [(-450, -60), (-450, -200), (-300, -300), (-100, -300)])), 1.0)
    designer.stroke(designer.on_screen(np.add(corner, [(80, -100), (240, -100)])))
    designer.pen(QEvent.Type.TabletMove, designer.on_screen(np.add(corner, (300, 20))), 0.0)  # out of the views
    # The side's top and its corner in the front; its two ends in the top; the front's two ends, round the mitre.
    cast = np.add(corner, [(40, -300), (40, -200), (-450, 30), (-100, 30), (-200, 80), (-200, 240), (240, 100)])
    bare = np.add(corner, [(40, -250), (-380, 30), (-200, 120)])
    for _ in range(2):
        designer.screenshot()
        assert (tinted(designer, cast, 2), tinted(designer, bare, 2)) == ([True] * 7, [False] * 3)
        reopen(designer)
    assert len(designer.document.sketch.strokes) == 2
    designer.do("projections")
    designer.screenshot()
    assert tinted(designer, cast, 2) == [False] * 7


def test_the_pen_casts_lines_while_it_hovers_and_while_it_draws_and_leaves_none_behind(designer):
    designer.do("new_views")
    corner = np.array(designer.document.sheet.corner)

    def cast(x, y):
        return tinted(designer, np.add(corner, [(x, -200), (y, -200)]), 0)

    designer.pen(QEvent.Type.TabletMove, designer.on_screen(np.add(corner, (-300, 60))), 0.0)
    designer.until(lambda: cast(-300, 60) == [True, True])
    designer.pen(QEvent.Type.TabletPress, designer.on_screen(np.add(corner, (-300, 60))))
    for step in range(1, 5):
        designer.pen(QEvent.Type.TabletMove, designer.on_screen(np.add(corner, (-300 + 20 * step, 60 + 10 * step))))
        QApplication.processEvents()
    designer.until(lambda: cast(-220, 100) == [True, True])
    left_behind = cast(-300, 60) + cast(-260, 80)
    designer.pen(QEvent.Type.TabletRelease, designer.on_screen(np.add(corner, (-220, 100))), 0.0)
    assert left_behind == [False] * 4


def test_the_correct_panel_says_what_the_sheet_shows_and_offers_only_what_applies(side, asked):
    side.do("mode_correct")
    panel, commands = side.window.panel, side.window.commands
    assert (panel.lens.isVisible(), commands["swap_front"].isEnabled()) == (False, True)
    panel.shows.textActivated.emit("A top view")
    side.wait()
    assert (asked[-1]["shows"], side.desk.model.camera.rise) == ("top", pytest.approx(np.pi / 2))
    assert (commands["swap_front"].isEnabled(), commands["place_corners"].isEnabled()) == (False, False)
    reopen(side)
    side.do("mode_correct")
    assert panel.shows.currentText() == "A top view"
    side.do("find_again")
    assert (asked[-1]["shows"], panel.shows.currentText()) == (None, "Whatever is found")
    side.do("undo")
    assert (panel.shows.currentText(), side.document.outdated) == ("A top view", False)


def test_the_other_front_of_a_side_view_keeps_the_typed_width(side):
    side.do("proportional")
    side.window.panel.look.sides[0].setValue(60)
    size = side.desk.model.size
    side.do("swap_front")
    assert (side.desk.model.front, side.desk.model.size) == ("right", pytest.approx(size, rel=1e-3))


def test_the_assumed_width_is_typed_or_dragged_and_the_outline_stays(side):
    before = side.desk.model
    assert "width is assumed" in side.window.status.advice.text()
    box = side.window.panel.look.build.thickness
    assert (box.isVisible(), box.value()) == (True, pytest.approx(121.7))
    box.setValue(80)
    assert side.desk.model.size == pytest.approx([80, *before.size[1:]])
    side.do("tool_thickness")
    start = side.sees([0, 0, 40])
    side.stroke([start, side.sees([0, 10, 40])])
    assert side.desk.model.size == pytest.approx([100, *before.size[1:]])
    side.do("view_front")
    left = side.desk.target.form.bounds.mean(axis=0) - (50, 0, 0)
    side.stroke(side.sees([left, np.add(left, (20, 0, 0))]))
    assert side.desk.model.size == pytest.approx([60, *before.size[1:]])
    side.do("undo", "undo", "undo")
    assert side.desk.model is before


def test_a_part_is_switched_with_all_its_ink_and_stays_so_when_the_sketch_is_read_again(side):
    side.do("tool_pen")
    side.stroke(side.sees(ring((60, 0, 35), 10, (1, 2))), 0.6)
    before, box = side.document, side.window.panel.look.build.thickness
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, "50")
    QTest.mouseClick(button(side, "build_flat"), Qt.MouseButton.LeftButton)
    side.wait()
    body, marks = side.desk.model.parts[0], side.document.solid.marks
    assert (body.kind, body.colour, side.desk.model.size[0]) == ("prism", (0.8, 0.2, 0.1), pytest.approx(50))
    assert {mark.stroke for mark in marks} == set(range(len(before.sketch.strokes)))
    assert not any(isinstance(mark, LooseMark) for mark in marks)
    drawn = np.concatenate([stroke.points[2:-2:5] for stroke in before.sketch.strokes])
    assert inked(side.screenshot(whole=False), side.on_screen(drawn), 5).mean() > 0.97
    points = np.concatenate([body.face(mark.face).at(*mark.coordinates.T) for mark in side.document.additions[0].marks])
    assert np.linalg.norm(points - (25, 0, 35), axis=1) == pytest.approx(10, abs=0.5)

    side.do("undo", "undo")
    assert side.document is before
    side.do("redo", "redo")
    reopen(side)
    side.do("mode_sketch")
    side.stroke(side.sees([(0, -20, 100), (0, 20, 100)]))
    side.do("make")
    assert (side.desk.model.parts[0].kind, thickness_of(side.desk.model, 0)) == ("prism", pytest.approx(50))
    assert not side.window.banner.isVisible()
    reopen(side)


def test_a_moved_part_takes_its_ink_along_when_it_is_switched(side):
    side.desk.edits.remodel("Move", lambda model: move_part(model, 1, np.array([0.0, 25.0, 10.0])))
    before = side.desk.model.part(1)
    side.desk.pick(1)
    side.do("build_flat")
    scene = side.document.scene
    own = np.array([mark.part == 1 and not isinstance(mark, LooseMark) for mark in scene.ink])[scene.ribbons.owners]
    ys = scene.ribbons.points["anchor"][own, 1]
    assert (ys.max(), own.sum() > 30) == (pytest.approx(before.form.bounds[1, 1], abs=2), True)
    assert overlap(outline(side.desk.part), outline(before)) > 0.98


def test_a_drafted_shape_becomes_ink_and_lost_roundings_are_named(side):
    side.do("build_flat", "round_all", "tool_shape")
    side.stroke(side.sees(ring((60, 0, 75), 15, (1, 2))), 0.8)
    assert len(side.desk.model.parts[0].drafts) == 1
    side.do("build_soft")
    body = side.desk.model.parts[0]
    marks = [mark for each in side.document.additions for mark in each.marks]
    points = np.concatenate([body.face(mark.face).at(*mark.coordinates.T) for mark in marks])
    assert (body.drafts, np.ptp(points[:, 1:], axis=0)) == ({}, pytest.approx([30, 30], abs=3))
    assert "rounded on “Body” are gone" in side.window.banner.label.text()


def test_a_switch_that_cannot_be_made_says_why_and_changes_nothing(designer):
    bracket = replace(kettle()[0], form=products.bracket())
    designer.desk.begin(products.document_of(flat([bracket])), "bracket", None)
    before = designer.document
    designer.do("build_round")
    assert (designer.document is before, "has a hole" in designer.window.banner.label.text()) == (True, True)
    assert [designer.window.commands[f"build_{name}"].isChecked() for name in ("round", "flat")] == [False, True]


def test_random_use_of_a_side_view_raises_nothing_and_can_be_saved(side):
    side.do("build_soft", "tool_thickness")
    random = np.random.default_rng(3)
    for _ in range(60):
        monkey.act(side, random)
    reopen(side)
