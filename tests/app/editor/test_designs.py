"""Variants, their looks and their review, in the real window."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from app.document import solids
from app.document.document import Document
from app.document.file_format import document_bytes
from app.document.folio import Content, Folio
from app.document.folio_format import read_folio, save_folio
from app.document.variants import separated
from app.editor import launch
from app.editor.choices import COLOURS, Mode
from app.editor.files.autosave import recovery_folder
from app.editor.files.export_dialog import ExportDialog
from app.examples import example_path
from core2d import read_sketch
from harness.crowded_sheets import side_by_side
from harness.designer import as_image
from render.orbit import orbit
from tests.looks import difference, eventually, grey, running, window_of, xdotool

NAME = "<b>R&D</b> $title"
LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def names(designer):
    return [design.name for design in designer.desk.session.folio.designs]


def contents(folio):
    return [(design.name, document_bytes(design.document)) for design in folio.designs], folio.current


def click(designer, row, keys=NO_KEYS):
    view = designer.window.strip.list
    QTest.mouseClick(view.viewport(), LEFT, keys, view.visualItemRect(view.item(row)).center())
    designer.wait()


def save_and_reopen(designer):
    before = contents(designer.desk.session.folio)
    assert designer.window.filing.save_to(Path("a.inkform"))
    designer.do("new")
    designer.open("a.inkform")
    assert contents(designer.desk.session.folio) == before


def test_a_duplicate_is_changed_renamed_undone_saved_and_deleted(turning, speaker):
    strip, session = turning.window.strip, turning.desk.session
    assert strip.isHidden()
    turning.do("duplicate_design")
    turning.window.panel.look.sides[2].setValue(90)
    turning.do("rename_design")
    QTest.keyClicks(strip.list.findChild(QLineEdit), NAME)
    QTest.keyClick(strip.list.findChild(QLineEdit), Qt.Key.Key_Return)
    turning.wait()
    click(turning, 0)
    assert (names(turning), strip.list.item(1).text(), turning.document) == (["Design 1", NAME], NAME, speaker)
    turning.do("undo", "undo")  # it goes to the design that it changes
    assert (names(turning)[1], session.folio.current, turning.document) == ("Design 2", 1, speaker)
    turning.do("redo", "redo", "design_earlier")
    turning.until(lambda: not turning.window.thumbnailer.missing)
    save_and_reopen(turning)
    assert (turning.window.thumbnailer.missing, turning.desk.model.size[2]) == ([], pytest.approx(90))
    assert grey(as_image(strip.list.item(1).icon().pixmap(224, 160).toImage())).min() < 0.5
    turning.do("delete_design")
    assert (names(turning), strip.isHidden()) == (["Design 1"], True)
    turning.do("undo")
    assert (names(turning), session.folio.current, session.modified) == ([NAME, "Design 1"], 0, False)


def test_the_next_design_is_sketched_over_a_solid_and_gets_its_scale(turning, speaker):
    turning.desk.session.commit("Size", solids.set_size(speaker, 2, 400.0))
    turning.do("sketch_over", "fit")
    first = turning.screenshot(whole=False)
    assert (turning.desk.choices.mode, 0.6 < grey(first).min() < 0.85) == (Mode.SKETCH, True)
    turning.drag([(200, 300), (300, 300)], Qt.MouseButton.RightButton)
    assert difference(turning.screenshot(whole=False), first) > 0.003
    turning.do("view_left")
    assert turning.document.steering.shows == "side"
    turning.do("undo", "undo")
    turning.stroke([(20, 20), (60, 20)])
    assert grey(turning.screenshot(whole=False)).min() < 0.3
    save_and_reopen(turning)
    half = tuple(replace(each, points=each.points / 2) for each in speaker.sketch.strokes)
    turning.desk.session.commit("Draw", replace(turning.document, sketch=replace(speaker.sketch, strokes=half)))
    turning.do("make")
    assert turning.desk.model.size[2] == pytest.approx(200, rel=0.03)


def test_the_products_on_a_sheet_become_designs_in_one_step_of_undo(designer, speaker):
    sheet = Document(side_by_side([speaker.sketch, read_sketch(example_path("toaster"))]))
    designer.desk.begin(sheet, "sheet", None)
    designer.do("make")
    folio = designer.desk.session.folio
    assert [each.document.solid.model.confidence > 0.8 for each in folio.designs] == [True, True]
    assert (designer.desk.choices.mode, designer.window.banner.button.text()) == (Mode.SOLID, "Keep as One Product")
    designer.do("undo")
    assert (len(names(designer)), designer.document) == (1, sheet)
    designer.do("redo")
    assert designer.desk.session.folio.designs == folio.designs
    designer.window.commands["one_product"].trigger()
    assert (len(names(designer)), designer.document.sketch) == (1, sheet.sketch)
    assert (separated(designer.document).documents, bool(designer.desk.session.builder.progress)) == (
        [designer.document],
        True,
    )


def test_marker_colour_material_and_style_are_undone_and_saved(turning):
    def middle():
        return np.array(turning.screenshot(whole=False).getpixel(tuple(turning.sees(spot).astype(int)))) / 255

    spot = turning.desk.model.parts[0].face("right").at(np.array(0.3), np.array(0.8))
    low, high = np.quantile(turning.sees(turning.desk.model.mesh.vertices), [0.05, 0.95], axis=0)
    turning.do("mode_sketch", "tool_marker", "colour_Blue")
    turning.stroke([(x, y) for y in np.arange(low[1], high[1], 25) for x in (low[0], high[0])], 2.0)
    turning.do("make", "style_gloss")
    assert turning.desk.model.colours[0] == COLOURS["Blue"]
    assert not any(
        points["turned"].any() for points in turning.document.scene.ribbons.each() if points["width"][0] > 10
    )
    glossy = middle()
    assert glossy[2] > 3 * glossy[0]
    finish = turning.window.panel.look.finish
    finish.neutral.click()
    finish.material.showPopup()
    finish.material.view().setCurrentIndex(finish.material.model().index(finish.material.findData("rubber"), 0))
    QTest.keyClick(finish.material.view(), Qt.Key.Key_Return)
    assert (turning.desk.model.parts[0].material, middle().max() < 0.3) == ("rubber", True)
    turning.do("undo", "undo")
    assert middle() == pytest.approx(glossy, abs=0.01)
    turning.do("redo", "redo")
    save_and_reopen(turning)
    assert (turning.window.commands["style_gloss"].isChecked(), middle().max() < 0.3) == (True, True)


def test_designs_are_compared_at_true_scale_turn_together_and_are_exported_together(designer, speaker):
    folio = Folio.of(speaker).with_next(Content(solids.set_size(speaker, 2, 100.0))).with_next(Content(Document()))
    designer.desk.begin(folio.renamed(1, NAME).numbered(1), "a", None)
    designer.do("compare", "view_front")
    view = designer.window.comparing.view

    def heights():
        dark, cells = grey(as_image(view.picture())) < 0.4, view.lineup.cells.astype(int)
        return [np.ptp(np.nonzero(dark[top : bottom - 46, left:right])[0]) for (left, top), (right, bottom) in cells]

    tall, short = heights()
    assert (designer.viewport.isVisible(), tall / short) == (False, pytest.approx(2, rel=0.05))
    QTest.mousePress(view, LEFT, NO_KEYS, QPoint(300, 300))
    QTest.mouseMove(view, QPoint(400, 300))
    QTest.mouseRelease(view, LEFT, NO_KEYS, QPoint(400, 300))
    assert [each.view.camera.turn for each in view.lineup.placements] == pytest.approx([-0.7, -0.7])
    click(designer, 2, Qt.KeyboardModifier.ControlModifier)
    assert [each.name for each in view.lineup.exhibits] == ["Design 1"]
    click(designer, 1)
    dialog = ExportDialog(designer.window, designer.desk, ".html", designs=3)
    designer.window.exporting.export(Path("a.html"), dialog.options, together=dialog.together)
    designer.wait()
    assert "<b>&lt;b&gt;R&amp;D&lt;/b&gt; $title</b>" in Path("a.html").read_text()
    QTest.mouseDClick(view, LEFT, NO_KEYS, QPoint(*view.lineup.cells[0].mean(axis=0).astype(int).tolist()))
    assert (designer.viewport.isVisible(), designer.document, designer.desk.session.modified) == (True, speaker, False)


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_designs_their_looks_and_an_underlay_outlive_a_kill_during_a_comparison(screen, speaker):
    def copy():
        return next((read_folio(path) for path in recovery_folder().glob("*.inkform")), None)

    save_folio(Folio.of(speaker).renamed(0, NAME), Path("a.inkform"))
    with running("-m", "app", "a.inkform"):
        window_of("^a - Inkform")
        xdotool("key", "ctrl+shift+u", "alt+6", "3", "ctrl+shift+o", "ctrl+5")
        eventually(lambda: (folio := copy()) and len(folio.designs) == 3)
    launch.application()
    (window,) = launch.open_windows([])
    first, second, third = window.desk.session.folio.designs
    assert (first.name, second.name, second.document.look.style) == (NAME, f"{NAME} 2", "gloss")
    under = third.document.solid_underlay
    assert orbit(under.model.camera, under.pose).camera.turn == pytest.approx(-np.pi / 2)
    assert (window.filing.save(), len(read_folio(Path("a.inkform")).designs), window.close()) == (True, 3, True)
