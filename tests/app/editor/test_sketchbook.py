"""Layers, the lasso, pens, erasers, guides, mirrors and the live view, through the real window."""

import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QColorDialog, QFileDialog, QInputDialog, QLineEdit

from app.document import layering
from app.document.document import Document
from app.document.file_format import document_bytes
from app.document.mirroring import USUAL_BOX
from app.editor.files.autosave import abandoned
from app.editor.panels.layer_list import LOCKED, NAME, SHOWN
from core2d import read_sketch
from core2d.polyline import cross, geometry, norms, resample, unit
from core2d.strokes.stroke import Sketch
from harness.designer import as_image
from harness.studio import oval
from tests.looks import difference, grey, inked, running

LINE = np.array([(150.0, 200.0), (350.0, 260.0)])
OTHER = np.array([(150.0, 500.0), (450.0, 500.0)])
ROUND_LINE = oval(250, 230, 150, 90)
HOSTILE = '<b>"Griff" &amp; 把手</b> --> %s {0}'


@pytest.fixture
def sheet(designer):
    """At a blank window, without the blue of the clean lines."""
    designer.desk.choose(lines=False)
    return designer


def seen(designer):
    return designer.screenshot(whole=False)


def shown_at(designer, index):
    return designer.on_screen(designer.document.sketch.strokes[index].points)


def pixel(designer, x, y):
    return np.asarray(seen(designer), int)[y, x]


def outlasts_undo_and_reopening(designer):
    """Undo everything and do it again, then save and open. The document and its picture are the same after each."""
    designer.do("tool_pen", "escape")
    designer.desk.choose(layer=None)
    history, frame = designer.desk.session.history, designer.desk.navigator.frame
    made, picture = designer.document, seen(designer)
    while history.undo_label:
        designer.do("undo")
    assert document_bytes(designer.document) == document_bytes(Document())
    while history.redo_label:
        designer.do("redo")
    assert designer.document is made
    assert designer.window.filing.save_to(Path("kept.inkform"))
    designer.do("new")
    designer.open("kept.inkform")
    designer.desk.navigator.show(frame)
    assert document_bytes(designer.document) == document_bytes(made)
    assert difference(seen(designer), picture) == 0


def click_layer(designer, place, column):
    layers = designer.window.panel.layers
    middle = layers.list.visualRect(layers.list.indexFromItem(layers.item(place), column)).center()
    QTest.mouseClick(layers.list.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    return layers.list.viewport(), middle


def rename_layer(designer, place, text):
    view, middle = click_layer(designer, place, NAME)
    QTest.mouseDClick(view, Qt.MouseButton.LeftButton, pos=middle)
    field = next(each for each in view.findChildren(QLineEdit) if each.isVisible())
    field.setText(text)
    QTest.keyClick(field, Qt.Key.Key_Return)
    designer.wait()


def hold(designer, path, *, lift=True):
    """Draw a path, and rest the pen at its end for most of a second."""
    for index, point in enumerate(path):
        designer.clock += 1 / 120
        designer.pen(QEvent.Type.TabletMove if index else QEvent.Type.TabletPress, point)
    if lift:
        designer.clock += 0.7
        designer.pen(QEvent.Type.TabletRelease, path[-1], 0.0)


def test_the_lasso_moves_scales_and_turns_what_it_went_round(sheet):
    sheet.stroke(LINE)
    sheet.stroke(OTHER)
    other = sheet.document.sketch.strokes[1]
    sheet.do("tool_lasso")
    sheet.stroke(ROUND_LINE)
    assert sheet.desk.lassoed.indices == (0,)

    sheet.pen(QEvent.Type.TabletPress, (250, 230))
    sheet.pen(QEvent.Type.TabletMove, (300, 330))
    dragging, moved = seen(sheet), LINE + np.array([50, 100])
    assert inked(dragging, resample(moved, 9)).all()
    assert not inked(dragging, resample(LINE, 9)).any()
    sheet.pen(QEvent.Type.TabletRelease, (300, 330), 0.0)
    assert shown_at(sheet, 0)[[0, -1]] == pytest.approx(moved)

    corner = moved[1] + 12
    sheet.stroke([corner, (corner + moved[0]) / 2])
    assert shown_at(sheet, 0)[[0, -1]] == pytest.approx(np.array([(200, 300), (300, 330)]))
    sheet.stroke([(250, 300 - 42), (350, 315)])  # the lever, a quarter turn round the middle
    assert shown_at(sheet, 0)[[0, -1]] == pytest.approx(np.array([(265, 265), (235, 365)]))
    sheet.do("undo")
    assert (sheet.desk.lassoed.indices, sheet.document.sketch.strokes[1]) == ((0,), other)
    sheet.do("redo")
    outlasts_undo_and_reopening(sheet)


def test_selected_strokes_are_flipped_duplicated_recoloured_and_deleted(sheet):
    sheet.stroke(LINE)
    sheet.stroke(OTHER)
    sheet.do("tool_lasso")
    sheet.tap(LINE.mean(axis=0))
    sheet.do("flip_across")
    assert shown_at(sheet, 0)[[0, -1]] == pytest.approx(np.array([(350, 200), (150, 260)]))
    sheet.do("duplicate", "colour_Red")
    assert shown_at(sheet, 2) == pytest.approx(shown_at(sheet, 0) + 24)
    assert [bool(stroke.pen.colour) for stroke in sheet.document.sketch.strokes] == [False, False, True]
    sheet.tap((550, 100))
    assert (sheet.desk.lassoed.indices, np.argmax(pixel(sheet, 274, 254))) == ((), 0)
    sheet.tap((400, 500))
    QTest.keyClick(sheet.viewport, Qt.Key.Key_Delete)
    assert len(sheet.document.sketch.strokes) == 2
    assert not inked(seen(sheet), resample(OTHER, 9)).any()
    outlasts_undo_and_reopening(sheet)


def test_layers_are_named_hidden_locked_and_faded(sheet):
    sheet.stroke(LINE)
    sheet.do("new_layer")
    rename_layer(sheet, 1, HOSTILE)
    sheet.stroke(OTHER)
    layers = sheet.window.panel.layers
    assert [stroke.layer for stroke in sheet.document.sketch.strokes] == [None, HOSTILE]
    rename_layer(sheet, 0, HOSTILE)
    assert [layers.item(place).text(NAME) for place in (0, 1)] == ["Layer 1", HOSTILE]
    assert f"layer “{HOSTILE}” already" in sheet.window.banner.label.text()

    dark = pixel(sheet, 300, 500)
    click_layer(sheet, 1, NAME)
    layers.opacity.setValue(30)
    assert (dark + 100 < pixel(sheet, 300, 500)).all()
    assert (pixel(sheet, 300, 500) < 230).all()
    click_layer(sheet, 1, SHOWN)
    assert (pixel(sheet, 300, 500) > 240).all()
    click_layer(sheet, 0, LOCKED)

    guarded = sheet.document
    for place, state in ((0, "locked"), (1, "hidden")):
        click_layer(sheet, place, NAME)
        sheet.stroke([(100, 100), (200, 100)])
        assert state in sheet.window.banner.label.text()
    for tool in ("eraser", "spot_eraser", "lasso"):
        sheet.do(f"tool_{tool}")
        sheet.stroke([(250, 100), (250, 600)], 0.1)
    sheet.do("select_all")
    assert (sheet.document, sheet.desk.lassoed.indices) == (guarded, ())
    outlasts_undo_and_reopening(sheet)


def test_ink_goes_under_the_layers_above_it_even_while_it_is_drawn(sheet):
    sheet.do("colour_Red")
    sheet.window.tools.nib.width_slider.setValue(70)
    sheet.stroke(OTHER)
    sheet.do("new_layer", "lower_layer", "colour_Blue")
    hold(sheet, resample(np.array([(300.0, 400), (300, 600)]), 20), lift=False)
    assert [np.argmax(pixel(sheet, 300, y)) for y in (450, 500)] == [2, 0]
    sheet.pen(QEvent.Type.TabletRelease, (300, 600), 0.0)
    assert [np.argmax(pixel(sheet, 300, y)) for y in (450, 500)] == [2, 0]
    sheet.do("raise_layer")
    assert np.argmax(pixel(sheet, 300, 500)) == 2
    sheet.do("select_all", "to_layer", "lower_layer", "raise_layer")
    click_layer(sheet, 0, NAME)
    sheet.do("delete_layer")
    assert [stroke.layer for stroke in sheet.document.sketch.strokes] == ["Layer 2"] * 2
    outlasts_undo_and_reopening(sheet)


def test_each_pen_keeps_its_size_and_opacity_and_takes_any_colour(sheet, monkeypatch):
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#8000ff"))
    sheet.stroke(OTHER)
    line = pixel(sheet, 300, 500)
    sheet.do("tool_marker", "any_colour")
    sheet.window.tools.nib.width_slider.setValue(100)
    sheet.window.tools.nib.opacity_slider.setValue(50)
    sheet.stroke(OTHER)
    column = np.asarray(seen(sheet), int)[400:600, 300]
    assert np.count_nonzero(column[:, 1] < 200) == pytest.approx(120 * (0.3 + 0.7 * 0.7), abs=3)
    assert column[70] == pytest.approx([195, 135, 251], abs=8)
    assert (column[100] <= line + 1).all()  # the tone lies under the line
    sheet.do("tool_pen", "broader")
    sheet.stroke(LINE)
    first, tone, last = (stroke.pen for stroke in sheet.document.sketch.strokes)
    assert (tone.width, tone.opacity, tone.marker) == (pytest.approx(120), 0.5, True)
    assert (last.width / first.width, last.opacity, last.colour) == (pytest.approx(1.25), 1.0, (128 / 255, 0.0, 1.0))
    outlasts_undo_and_reopening(sheet)


def test_the_spot_eraser_cuts_a_gap_and_so_then_does_the_eraser_end(sheet):
    sheet.stroke(OTHER)
    sheet.do("tool_spot_eraser")
    sheet.stroke([(250, 450), (250, 550)], 0.1)
    sheet.do("tool_pen")
    sheet.stroke([(350, 450), (350, 550)], 0.1, eraser=True)
    reach = 18 / 2 + 3.4 / 2
    ends = [shown_at(sheet, index)[[0, -1], 0] for index in range(3)]
    assert np.ravel(ends) == pytest.approx([150, 250 - reach, 250 + reach, 350 - reach, 350 + reach, 450], abs=1)
    assert inked(seen(sheet), np.array([(x, 500.0) for x in (200, 250, 300, 350)])).tolist() == [True, False] * 2
    outlasts_undo_and_reopening(sheet)


@pytest.mark.parametrize(("kind", "count"), [("one", 1), ("two", 2), ("three", 3)])
def test_a_grid_has_its_vanishing_points_is_turned_and_rules_strokes(sheet, kind, count):
    blank = seen(sheet)
    sheet.do(f"grid_{kind}", "tool_place_guides")
    assert np.count_nonzero(np.asarray(seen(sheet)) != np.asarray(blank)) > 30_000
    before = sheet.document.grid
    sheet.stroke([(100, 100), (140, 120)], 0.05)
    grid = sheet.document.grid
    assert (grid.turn < before.turn, grid.rise > before.rise) == (True, True)
    assert np.count_nonzero(np.abs(grid.vanishing_points[:, 2]) > 1e-9) == count
    sheet.do("tool_pen", "snap")
    sheet.stroke(sheet.on_screen(grid.project(np.array([(75.0, -100, 0), (75, 100, 1.5)]))))
    ends = sheet.document.sketch.strokes[0].points[[0, -1]]
    vanishing = grid.vanishing_points[1, :2] / grid.vanishing_points[1, 2]
    assert cross(unit(ends[1] - ends[0]), unit(vanishing - ends[0])) == pytest.approx(0, abs=1e-4)
    outlasts_undo_and_reopening(sheet)


def test_the_ellipse_guide_keeps_its_axis_on_a_vanishing_point_and_the_pen_follows_it(sheet):
    sheet.do("grid_two", "tool_ellipse")
    grid = sheet.document.grid
    vanishing = grid.vanishing_points[0, :2] / grid.vanishing_points[0, 2]
    sheet.stroke([(400, 400), (415, 330)], 0.1)  # squarely to the width, like a wheel
    sheet.stroke([(400, 400), (300, 520)], 0.1)
    sheet.do("ink_ellipse")
    ring = sheet.document.sketch.strokes[0].points[:-1]
    middle, (spreads, axes) = ring.mean(axis=0), np.linalg.eigh(np.cov(ring.T))
    assert sheet.on_screen(middle) == pytest.approx([300, 520])
    assert cross(axes[:, 0], unit(vanishing - middle)) == pytest.approx(0, abs=1e-6)
    angles = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    wheel = grid.unproject(middle, np.zeros(())) + 30 * np.column_stack([0 * angles, np.cos(angles), np.sin(angles)])
    true_spreads = np.linalg.eigvalsh(np.cov(grid.project(wheel).T))
    assert np.sqrt(spreads[0] / spreads[1]) == pytest.approx(np.sqrt(true_spreads[0] / true_spreads[1]), abs=0.06)

    sheet.do("tool_pen")
    wobbly = sheet.on_screen(ring[:200]) + 6 * np.sin(np.arange(200) / 9)[:, None]
    sheet.stroke(wobbly, 0.8)
    traced = sheet.document.sketch.strokes[1]
    assert geometry(traced.points).hausdorff_distance(geometry(ring[:200])) < 6
    assert max(geometry(ring).distance(geometry(point[None])) for point in traced.points) < 0.1
    sheet.stroke([sheet.on_screen(ring[0]), (550, 150)])  # an outline that only sets out from it
    assert shown_at(sheet, 2)[-1] == pytest.approx([550, 150])
    sheet.do("freehand")
    assert geometry(shown_at(sheet, 1)).hausdorff_distance(geometry(wobbly)) < 1
    outlasts_undo_and_reopening(sheet)


def test_a_flat_mirror_repeats_strokes_across_a_line_that_can_be_moved(sheet):
    sheet.do("mirror_flat", "tool_place_guides")
    middle = np.divide(sheet.desk.navigator.frame.size, 2)
    sheet.stroke([middle, (360, 300)], 0.05)
    sheet.do("tool_pen")
    image = LINE * (-1, 1) + (720, 0)
    hold(sheet, resample(LINE, 30), lift=False)
    assert inked(seen(sheet), resample(image, 9)).all()
    sheet.pen(QEvent.Type.TabletRelease, LINE[-1], 0.0)
    sheet.stroke([(360, 100), (360, 400)])  # the centre line is its own image
    assert len(sheet.document.sketch.strokes) == 3
    assert shown_at(sheet, 1)[[0, -1]] == pytest.approx(image)
    outlasts_undo_and_reopening(sheet)


def test_in_perspective_a_stroke_is_mirrored_across_the_products_middle_and_drawn_through(sheet):
    sheet.do("mirror_perspective")
    grid, (wide, deep, _) = sheet.document.grid, USUAL_BOX
    on_front = np.array([(20.0, -deep, 30), (60, -deep, 70)])
    on_side = np.array([(wide, -20.0, 30), (wide, 60, 50)])
    for line in (on_front, on_side):
        sheet.stroke(sheet.on_screen(grid.project(line)))
    _, shown, _, hidden = sheet.document.sketch.strokes
    for image, line in ((shown, on_front), (hidden, on_side)):
        assert image.points[[0, -1]] == pytest.approx(grid.project(line * (-1, 1, 1)))
    assert (shown.role, hidden.role, hidden.pen.opacity < shown.pen.opacity) == (None, "construction", True)
    outlasts_undo_and_reopening(sheet)


def test_once_there_is_a_solid_its_own_faces_and_mirror_plane_are_used(turning):
    turning.do("mode_sketch", "mirror_perspective")
    model, count = turning.desk.model, len(turning.document.sketch.strokes)
    line = model.parts[0].face("front").at(np.array([0.7, 0.9]), np.array([0.3, 0.6]))
    turning.stroke(turning.on_screen(model.camera.project(line)))
    image = turning.on_screen(model.camera.project(line * (-1, 1, 1)))
    assert (turning.document.grid, len(turning.document.sketch.strokes)) == (None, count + 2)
    assert shown_at(turning, -1)[[0, -1]] == pytest.approx(image, abs=3)


def test_holding_the_pen_snaps_a_stroke_before_it_lifts_and_that_can_be_taken_back(sheet):
    wobbly = resample(OTHER, 50) + np.outer(np.sin(np.linspace(0, 2 * np.pi, 50)), (0, 6))
    sheet.stroke(wobbly - (0, 100))
    hold(sheet, wobbly, lift=False)
    sheet.until(lambda: "line" in sheet.window.status.currentMessage())
    assert not inked(seen(sheet), wobbly[[12, 37]], 1).any()
    sheet.clock += 0.7
    sheet.pen(QEvent.Type.TabletRelease, wobbly[-1], 0.0)
    angles = np.linspace(0, 6.2, 90)
    hold(sheet, (300, 200) + (80 + 2 * np.sin(3 * angles))[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))
    free, line, circle = (shown_at(sheet, index) for index in range(3))
    assert np.ptp(free[:, 1]) > 11
    assert np.abs(cross(unit(line[-1] - line[0]), line - line[0])).max() < 1e-6
    assert np.ptp(norms(circle - (circle.min(axis=0) + circle.max(axis=0)) / 2)) < 0.3
    outlasts_undo_and_reopening(sheet)
    sheet.do("freehand", "freehand")
    assert geometry(shown_at(sheet, 1)).hausdorff_distance(geometry(wobbly)) < 1


def test_a_sketch_without_a_solid_is_exported_as_it_shows_and_names_stay_text(sheet, monkeypatch):
    sheet.stroke(LINE)
    sheet.do("new_layer", "colour_Red")
    sheet.desk.edits.change("", lambda document: layering.rename_layer(document, 1, HOSTILE))
    sheet.stroke(OTHER)
    sheet.do("new_layer", "colour_Blue")
    sheet.stroke([(50, 50), (550, 600)])
    click_layer(sheet, 2, SHOWN)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("out", ""))
    for kind in ("PNG picture", "SVG drawing", "PDF drawing", "Stroke JSON"):
        monkeypatch.setattr(QInputDialog, "getItem", lambda *_, kind=kind, **__: (kind, True))
        sheet.do("export")
    pixels = np.asarray(Image.open("out.png").convert("RGB"), int)
    redder = pixels[..., 0] - pixels[..., 2]
    assert (max(pixels.shape), redder.max() > 100, redder.min() > -40) == (2400, True, True)
    for name in ("out.svg", "out.json"):
        strokes = read_sketch(Path(name)).strokes
        assert (len(strokes), strokes[1].layer) == (2, HOSTILE)
    tags = {each.tag.split("}")[1] for each in ElementTree.parse("out.svg").iter()}
    assert (tags, json.loads(Path("out.json").read_text())["strokes"][1]["layer"]) == (
        {"svg", "title", "g", "path"},
        HOSTILE,
    )
    assert Path("out.pdf").read_bytes().startswith(b"%PDF")


def test_the_live_view_follows_the_ink_and_leaves_the_document_alone(sheet, speaker):
    live, view = sheet.desk.live_solid, sheet.window.live_view

    def solid_shows():
        sheet.until(lambda: not live.is_pending)
        under_caption = grey(as_image(view.grab().toImage()))[120:-10, 10:-10]
        return bool((under_caption < 0.9).mean() > 0.05)

    sheet.desk.begin(Document(Sketch(speaker.sketch.strokes)), "", None)
    drawn = sheet.document
    sheet.do("live")
    assert (solid_shows(), view.caption, sheet.document) == (True, "Live", drawn)
    sheet.desk.session.commit("", replace(speaker, sketch=drawn.sketch))
    sheet.desk.colour_part(sheet.desk.model.parts[0].key, (0.1, 0.7, 0.1))
    sheet.desk.session.commit("", replace(sheet.document, outdated=True))
    assert solid_shows()
    red, green, _ = np.array(as_image(live.strip), float).mean(axis=(0, 1))[:3]
    assert green > red + 10
    dot = replace(drawn.sketch.strokes[0], points=np.zeros((1, 2)), times=None, pressures=None)
    sheet.desk.session.commit("", Document(Sketch((dot,))))
    assert (solid_shows(), "no lines" in view.caption) == (False, True)
    process = live._process
    sheet.do("live")
    assert (view.isVisible(), process.poll() is not None) == (False, True)


_WORK = """
from app.document import layering
from app.document.file_format import save_document
from harness.designer import Designer
from pathlib import Path
from tests.app.editor.test_sketchbook import HOSTILE, LINE, OTHER, hold, resample
designer = Designer((1000, 760))
designer.do("lines", "grid_two", "mirror_flat", "new_layer", "tool_marker", "colour_Red", "broader")
designer.desk.edits.change("", lambda each: layering.fade_layer(layering.rename_layer(each, 1, HOSTILE), 1, 0.5))
designer.stroke(LINE)
designer.do("mirror_perspective", "tool_pen")
hold(designer, resample(OTHER, 40))
designer.do("tool_ellipse")
designer.stroke([(300, 300), (360, 300)])
designer.do("ink_ellipse", "tool_spot_eraser")
designer.stroke([(200, 100), (200, 600)], 0.1)
designer.do("select_all", "duplicate", "flip_down")
designer.desk.edits.change("", lambda document: layering.lock_layer(layering.hide_layer(document, 1, True), 0, True))
designer.until(lambda: not designer.window.filing.autosave.pending)
save_document(designer.document, Path("expected.inkform"))
print("drawn", flush=True)
designer.until(lambda: False)
"""


def test_all_of_it_is_recovered_after_a_kill(designer):
    with running("-c", _WORK) as editor:
        assert editor.stdout.readline() == "drawn\n"
    designer.window.filing.recover(next(abandoned()))
    designer.wait()
    document = designer.document
    assert document_bytes(document) == Path("expected.inkform").read_bytes()
    assert all([document.grid, document.mirror, document.ellipse, len(document.sketch.strokes) > 8])
    assert designer.window.panel.layers.item(1).text(NAME) == HOSTILE
