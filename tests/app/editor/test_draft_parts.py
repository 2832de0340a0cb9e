"""Making parts from the draft's figures, and editing those, through the real window."""

from itertools import pairwise
from math import pi
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.document.document import Document
from app.document.file_format import document_bytes, read_document, save_document
from app.editor.choices import Mode
from harness import monkey
from harness.studio import oval
from harness.workshop import circle, rectangle, straight
from tests.drafts import figure
from tests.looks import inked


def begin(designer, *chains):
    designer.desk.begin(Document(draft=figure(*chains)[0]), "draft", None)
    designer.wait()


def draw(designer, path, seconds=0.4):
    designer.stroke(designer.on_screen(path), seconds)


@pytest.fixture
def plate(designer):
    """In Draft, with a rectangle of 120 by 80 that has been extruded by 20."""
    begin(designer, rectangle(40, 40, 160, 120))
    designer.do("figure_extrude")
    assert (designer.desk.choices.mode, designer.desk.model.size) == (Mode.SOLID, pytest.approx([20, 120, 80]))
    designer.do("mode_draft", "zoom_out", "zoom_out", "zoom_out")
    return designer


def test_a_drawn_figure_is_extruded_by_a_typed_thickness_and_shows_as_a_solid(designer):
    designer.do("mode_draft")
    draw(designer, oval(120, 100, 40, 40), 0.7)
    radius, panel = next(iter(designer.document.draft.nodes.values())).shape.radius, designer.window.panel
    panel.thickness.setValue(35)
    designer.do("figure_extrude")
    assert designer.desk.model.mesh.volume == pytest.approx(35 * pi * radius**2, rel=0.005)
    top = designer.sees([(17.5, 0, 2 * radius)])
    assert inked(designer.screenshot(whole=False), top, 4).all()
    designer.do("undo")
    assert (designer.document.solid, designer.desk.choices.mode) == (None, Mode.DRAFT)


def test_dragging_typing_and_drawing_a_hole_each_update_the_part_in_one_step(plate):
    start = plate.document
    draw(plate, oval(100, 80, 20, 20), 0.6)
    hole = plate.document.draft.nodes[max(plate.document.draft.nodes)].shape
    assert plate.desk.model.mesh.volume == pytest.approx(20 * (9600 - pi * hole.radius**2), rel=1e-3)
    plate.do("tool_adjust")
    plate.tap(plate.on_screen(hole.at(np.array([0.6]))[0]))
    plate.window.panel.values["size"].setValue(10)
    assert plate.desk.model.mesh.volume == pytest.approx(20 * (9600 - pi * 100), rel=1e-3)
    draw(plate, [(160, 95), (190, 95)])
    corners = np.array([joint.point for joint in plate.document.draft.joints.values()])
    assert np.ptp(corners[:, 0]) > 130
    assert plate.desk.model.size == pytest.approx([20, *np.ptp(corners, axis=0)])
    plate.do("undo", "undo", "undo")
    assert plate.document is start


def test_the_part_follows_a_selection_that_is_scaled(plate):
    start = plate.document
    plate.do("select_all")
    corner = plate.on_screen([160, 120]) + 8
    plate.stroke([corner, corner + (corner - plate.on_screen([40, 40])) / 4])
    assert plate.desk.model.size == pytest.approx([20, 150, 100])
    plate.do("undo")
    assert plate.document is start


@pytest.mark.parametrize(
    ("strokes", "over", "grows"),
    [
        (
            list(pairwise([(40, 40), (160, 40), (160, 120), (40, 120), (40, 40)])),
            [(40, 39), (100, 35), (160, 35.5)],
            False,
        ),
        ([oval(120, 100, 50, 50)], oval(120, 100, 55, 55), True),
    ],
    ids=["side", "circle"],
)
def test_overtracing_updates_the_part_after_saving_and_reopening(designer, strokes, over, grows):
    """A straight side that is gone over is a new node between the same joints, and a circle takes a new size."""
    designer.do("mode_draft", "grid", "beautify")
    for path in strokes:
        draw(designer, path)
    designer.do("figure_extrude")
    designer.window.filing.save_to(Path("a.inkform"))
    designer.do("new")
    designer.open("a.inkform")
    assert designer.desk.choices.mode is Mode.SOLID
    designer.do("mode_draft", "zoom_out", "zoom_out", "zoom_out")
    before = designer.desk.model
    draw(designer, over)
    model, nodes = designer.desk.model, designer.document.draft.nodes
    assert (model.parts[0].figure.fault, set(model.parts[0].figure.nodes)) == (None, set(nodes))
    assert model.parts[0].figure.nodes != before.parts[0].figure.nodes
    assert (model.mesh.volume > 1.015 * before.mesh.volume) == grows
    paths = np.concatenate([node.path for node in nodes.values()])
    assert model.size[1:] == pytest.approx(np.ptp(paths, axis=0), abs=0.1)
    designer.do("undo")
    assert designer.desk.model is before


def test_an_opened_or_deleted_figure_leaves_the_last_part_and_says_so(plate):
    form = plate.desk.model.parts[0].form
    plate.stroke(plate.on_screen([(100, 40), (100, 40.5)]), 0.05, eraser=True)
    assert plate.desk.model.parts[0].form is form
    for label in (plate.window.banner.label, plate.window.panel.links):
        assert "“Profile 1” stays as it last was, because the figure is open" in label.text()
    draw(plate, [(40, 40), (100, 0)], 0.2)
    draw(plate, [(100, 0), (160, 40)], 0.2)
    height = np.ptp([joint.point[1] for joint in plate.document.draft.joints.values()])
    assert (height > 115, plate.desk.model.size[2], plate.window.banner.isVisible()) == (
        True,
        pytest.approx(height),
        False,
    )
    plate.do("select_all", "delete")
    assert (plate.desk.model.size[2], "deleted" in plate.window.banner.label.text()) == (pytest.approx(height), True)
    plate.do("mode_solid", "unlink")
    assert plate.desk.model.parts[0].figure is None
    plate.desk.pick(0)
    QTest.keyClick(plate.viewport, Qt.Key.Key_Delete)
    assert plate.document.solid is None


def test_a_profile_is_turned_about_a_line_and_a_drawn_handle_is_swept_beside_it(designer):
    begin(designer, straight((100, 20), (100, 180)), straight((120, 40), (160, 160)))
    designer.do("figure_turn")
    assert designer.desk.model.mesh.volume == pytest.approx(pi * 40 * (400 + 1200 + 3600), rel=0.005)
    designer.do("mode_draft")
    draw(designer, [(140, 120), (220, 120)], 0.25)
    designer.window.panel.diameter.setValue(12)
    designer.do("figure_sweep")
    (start, level), (end, _) = designer.document.draft.nodes[max(designer.document.draft.nodes)].shape.ends
    expected = np.array([(-6, start - 100, 154 - level), (6, end - 100, 166 - level)])
    assert designer.desk.part.form.bounds == pytest.approx(expected, abs=0.05)


def test_a_figure_that_makes_no_part_says_why(designer):
    designer.do("mode_draft")
    draw(designer, [(40, 40), (160, 40)])
    designer.do("figure_extrude")
    assert (designer.document.solid, designer.window.banner.label.text()[:18]) == (None, "The figure is open")


@pytest.mark.parametrize("seed", [1, 2])
def test_random_use_of_linked_parts_raises_nothing_and_can_be_saved(designer, tmp_path, seed):
    begin(designer, rectangle(0, 0, 120, 80), circle(60, 40, 15))
    designer.do("figure_extrude", "mode_draft", "figure_sweep", "mode_draft")
    random = np.random.default_rng(seed)
    for _ in range(50):
        monkey.act(designer, random)
        if designer.desk.is_in(Mode.SKETCH):  # a sketch would be read, which is slow
            designer.do("mode_draft")
    save_document(designer.document, tmp_path / "a.inkform")
    assert document_bytes(read_document(tmp_path / "a.inkform")) == document_bytes(designer.document)
