"""Colours stay as they were given, and banners give the true reason."""

from dataclasses import replace

import numpy as np

from app.document import layering, variants
from app.document.document import Document
from app.editor.choices import Choices
from recon3d.editing.parts import change_part
from recon3d.editing.rereading import carried_over, lost_work
from recon3d.solids.model import LONE_VIEW
from render.orbit import Pose, orbit
from tests.models import block
from tests.products import document_of, mug


def test_a_material_that_goes_with_its_part_is_named_as_lost():
    old = change_part(mug(), 2, material="metal")
    assert lost_work(carried_over(old, mug())) == []
    (lost,) = lost_work(carried_over(old, replace(mug(), parts=mug().parts[:2])))
    assert "the material that you gave “Piece 2”" in lost


def test_clean_lines_leave_red_ink_red_and_faded_ink_grey(designer):
    def tint():
        """Return how much red, green and blue the line takes from the paper, as shares of their sum."""
        designer.wait()
        across = np.array(designer.screenshot(whole=False), float)[185:215, 240:260, :3]
        taken = (across[0] - across).sum(axis=(0, 1))
        return taken / taken.sum()

    for colour, opacity in (("colour_Red", 1.0), (None, 0.3)):
        designer.do("tool_fine", *[colour] * bool(colour))
        designer.stroke(np.array([(150.0, 200.0), (350.0, 200.0)]))
        designer.desk.edits.change("", lambda document, opacity=opacity: layering.fade_layer(document, 0, opacity))
        designer.desk.choose(lines=True)
        with_lines = tint()
        designer.desk.choose(lines=False)
        assert np.abs(with_lines - tint()).max() < 0.03
        designer.desk.begin(Document(), "", None)
        designer.desk.choose(colour=Choices().colour)


def test_the_banner_gives_the_models_own_reason(designer):
    def banner(**traits):
        designer.desk.begin(document_of(replace(block(), **traits)), "", None)
        return designer.window.banner.label.text()

    assert banner(confidence=0.3, warnings=("the figure is flat",)) == "This solid is a guess: the figure is flat."
    assert banner(confidence=LONE_VIEW, view="flat").startswith("One view does not show")


def test_a_colour_goes_to_the_selected_part_and_the_mirror_starts_amid_the_underlay(designer):
    desk, model = designer.desk, block()
    desk.begin(document_of(model), "", None)
    desk.pick(model.parts[0].key)
    designer.do("colour_Red")
    assert desk.part.colour == desk.choices.pen_colour is not None
    desk.begin(variants.over_solid(designer.document, Pose.standard(model.camera, "front")), "", None)
    desk.navigator.move(np.zeros(2), np.array([40.0, 0.0]))
    designer.do("mirror_flat")
    under = designer.document.solid_underlay
    middle = orbit(model.camera, under.pose, steady=True).camera.project(model.bounds.mean(axis=0))
    assert abs(designer.document.mirror.line[0, 0] - middle[0]) < 0.01
