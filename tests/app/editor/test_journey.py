"""From a blank sheet to exported files, through the real window."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import trimesh
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.document.file_format import document_bytes, read_document
from app.document.outputs import Options
from app.editor.choices import Mode
from app.editor.files.autosave import recovery_folder
from app.examples import example_path
from core2d import read_sketch
from core2d.polyline import resample
from recon3d.proposals.box.box_layout import EDGES, LEFT, NEAR
from tests.looks import difference, eventually, grey, inked, mouse_stroke, running, window_of, xdotool

BOX = np.array([(480, 330), (280, 260), (700, 250), (490, 195), (480, 600), (292, 500), (688, 488)], float)


def test_draw_make_solid_turn_correct_undo_save_reopen_export(designer):
    for stroke in read_sketch(example_path("speaker")).strokes:
        designer.replay(replace(stroke, points=(stroke.points - (500, 450)) * 0.68))
    designer.do("lines")
    firm = np.concatenate([s.points for s in designer.document.sketch.strokes if s.pressures.max() > 0.8])
    drawn = designer.screenshot(whole=False)
    assert inked(drawn, designer.on_screen(firm)).mean() > 0.95

    QTest.keyClick(designer.viewport, Qt.Key.Key_Space)
    solid = designer.screenshot(whole=False)
    made = designer.document
    model = made.solid.model
    assert designer.desk.choices.mode is Mode.SOLID
    assert model.size / model.size[2] == pytest.approx(np.array([150, 165, 245]) / 245, abs=0.05)
    assert inked(solid, designer.on_screen(firm)).mean() > 0.95  # in place
    assert (grey(drawn) - grey(solid) > 0.05).mean() > 0.1  # and with tone

    designer.stroke([(100, 300), (500, 300)])
    turned = designer.screenshot(whole=False)
    back_edge = designer.sees(model.parts[0].form.edge("back_left").at(np.linspace(0.1, 0.9, 30)))
    assert (designer.desk.navigator.pose.turn, designer.document) == (pytest.approx(2.8), made)
    assert inked(turned, back_edge, 4).all()
    assert difference(turned, solid) > 0.03

    designer.do("mode_correct")
    before = designer.screenshot(whole=False)
    for corner in (NEAR, LEFT):
        at = designer.on_screen(model.corners[corner])
        designer.stroke([at, at + np.array([0, 45])])
        designer.wait()
    lowered = designer.document.solid.model.parts[0].form
    assert not designer.document.outdated
    assert lowered.edge("front_top").control[0, 2] < 0.93 * lowered.edge("back_top").control[0, 2]
    assert difference(designer.screenshot(whole=False), before) > 0.005
    designer.do("undo", "undo")
    assert designer.document is made
    designer.do("redo", "redo", "mode_solid", "home")

    shown, saved = designer.screenshot(whole=False), document_bytes(designer.document)
    assert designer.window.filing.save_to(Path("speaker.inkform"))
    designer.do("new")
    assert grey(designer.screenshot(whole=False)).min() > 0.95
    designer.open("speaker.inkform")
    assert document_bytes(designer.document) == saved
    assert difference(designer.screenshot(whole=False), shown) == 0

    designer.window.exporting.export(Path("speaker.stl"), Options())
    designer.wait()
    mesh = trimesh.load("speaker.stl")
    assert (mesh.is_volume, mesh.extents) == (True, pytest.approx(designer.document.solid.model.size))


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_a_real_mouse_draws_a_box_that_survives_a_kill_and_is_saved(screen):
    def copy():
        return next((read_document(path) for path in recovery_folder().glob("*.inkform")), None)

    with running("-m", "app"):
        window = window_of("Untitled - Inkform")
        for start, end in BOX[EDGES]:
            mouse_stroke(window, resample(np.array([start, end]), 12))
        eventually(lambda: (document := copy()) and len(document.sketch.strokes) == 9)
        xdotool("key", "space")
        eventually(lambda: copy().solid)
        xdotool("key", "p", "mousemove", "--window", window, 350, 400, "mousedown", 1, "mousemove_relative", 30, 9)
    xdotool("mouseup", 1)
    drawn = copy()

    with running("-m", "app") as editor:
        window = window_of(r"Untitled\* - Inkform")
        xdotool("key", "ctrl+s")
        window_of("^Save$")
        xdotool("key", "b", "o", "x", "Return")
        window_of("^box - Inkform")
        xdotool("key", "ctrl+q")
        assert editor.wait() == 0
    saved = read_document(Path("box.inkform"))
    assert (document_bytes(saved), copy()) == (document_bytes(drawn), None)
    assert np.abs(np.diff(saved.solid.model.corners - BOX, axis=0)).max() < 3
