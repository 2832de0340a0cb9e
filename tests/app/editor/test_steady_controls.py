"""Controls stay where they are, and what they show is true of the present."""

from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QAbstractButton, QApplication, QDoubleSpinBox

from app.document import correcting
from app.document.outputs import Options
from app.editor import chosen_ink
from harness.workshop import cylinder, extruded, polygon, rectangle
from recon3d.correcting.corrections import StatedPart
from recon3d.makes import MAKES
from tests.models import block
from tests.products import document_of, mouse, product, tube


@pytest.fixture
def pegged(designer):
    """At a peg of radius 10 that stands 40 out of a drum."""
    designer.desk.begin(document_of(product(cylinder(55, 0, 40), cylinder(10, 30, 80))), "peg", None)
    designer.wait()
    return designer


def places_of_controls(designer):
    designer.wait()
    QApplication.processEvents()
    panel = designer.window.panel.parts
    controls = [*panel.findChildren(QAbstractButton), *panel.findChildren(QDoubleSpinBox)]
    return {each: each.mapTo(designer.window, QPoint()) for each in controls if each.isVisible()}


def test_taps_that_hollow_or_round_move_no_control(pegged):
    for tool, point in (("tool_hollow", (30, -20, 40)), ("tool_round", (6.2, -7.9, 80))):
        pegged.do(tool)
        places, document = places_of_controls(pegged), pegged.document
        pegged.tap(pegged.sees(point))
        assert pegged.document is not document
        assert places
        assert places_of_controls(pegged) == places


def test_a_refusal_does_not_outlast_an_export(pegged):
    pegged.do("tool_round")
    pegged.window.panel.parts.radius.setValue(500)
    pegged.do("round_all")
    assert pegged.window.banner.isVisible()
    pegged.window.exporting.export(Path("peg.stl"), Options())
    pegged.wait()
    assert (Path("peg.stl").exists(), pegged.window.banner.isVisible()) == (True, False)


@pytest.mark.parametrize(
    ("form", "make"),
    [
        (block().parts[0].form, "block"),
        (extruded(rectangle(-20, 0, 20, 30), "x", -10, 10), "block"),
        (extruded(polygon((-20, 0), (20, 0), (10, 30), (-10, 30)), "y", -10, 10), "prism_y"),
        (cylinder(20, -10, 10, "x"), "revolution_x"),
        (cylinder(20, 0, 10), "revolution_z"),
        (tube(), "sweep"),
        (mouse(), "loft"),
    ],
)
def test_the_present_form_of_a_part_is_named(form, make):
    assert correcting.present_make(document_of(product(form)), StatedPart((0,)), [0]) == make


def test_the_picture_of_the_present_form_is_marked(designer, speaker, monkeypatch):
    blank = Image.new("RGB", (4, 3))  # trying the forms is slow, and has its own tests
    monkeypatch.setattr(chosen_ink, "_previews", lambda *_: [chosen_ink.FormPreview(make, blank) for make in MAKES])
    designer.desk.begin(speaker, "speaker", None)
    designer.do("mode_correct")
    designer.desk.chosen.take_part(designer.desk.model.parts[0])
    designer.wait()
    buttons = designer.window.panel.chosen.forms
    assert [button.text() for button in buttons if button.isChecked()] == ["Block"]
    next(button for button in buttons if button.text() == "Plan").click()
    assert [button.text() for button in buttons if button.isChecked()] == ["Plan"]
    designer.do("undo")
    assert [button.text() for button in buttons if button.isChecked()] == ["Block"]
