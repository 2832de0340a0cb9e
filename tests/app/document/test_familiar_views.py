"""Whatever reads the sketch again keeps the way that the solid faces."""

from dataclasses import replace
from math import degrees, radians
from pathlib import Path

import numpy as np
import pytest

from app.document import correcting, new_parts, solids
from app.document.document import Document
from app.document.opening import open_document
from core2d import Sketch
from recon3d.correcting.corrections import StatedPart
from recon3d.editing.successors import paper_box
from tests.models import block
from tests.pens import studio
from tests.products import document_of

KETTLE = Path(__file__).parents[3] / "examples" / "finished_kettle.inkform"


@pytest.fixture(scope="module")
def kettle():
    return open_document(KETTLE)


def read_again(document):
    return solids.with_solid(document, solids.read(document, inked=False))


def tubes_on_paper(document):
    model = document.solid.model
    return np.concatenate([paper_box(part, model) for part in model.parts[2:]])


@pytest.mark.parametrize("front", ["left", "right"])
def test_forms_are_tried_with_the_front_that_the_solid_has(front):
    plain = Document(Sketch(tuple(studio(block().parts[0].form).hand.strokes)))
    document = replace(plain, solid=solids.read(solids.set_front(plain, front), inked=False))
    forms = correcting.forms_of(document, StatedPart(tuple(range(len(plain.sketch.strokes)))))
    # The part search measures the turn of a front on the right from behind, so half turns do not count.
    off = (degrees(forms[0].camera.turn - document.solid.model.camera.turn) + 90) % 180 - 90
    assert abs(off) < 10


def test_a_round_body_with_added_tubes_keeps_its_turn(kettle):
    again = read_again(kettle)
    assert again.solid.model.camera.turn == pytest.approx(kettle.solid.model.camera.turn)
    assert tubes_on_paper(again) == pytest.approx(tubes_on_paper(kettle), abs=1)
    assert [part.form.anchor[0] for part in again.solid.model.parts] == pytest.approx([0] * 4, abs=0.1)


def test_its_front_can_still_be_swapped_without_changing_the_picture(kettle):
    front = "left" if kettle.solid.model.front == "right" else "right"
    swapped = read_again(solids.set_front(kettle, front))
    assert swapped.solid.model.front == front
    assert swapped.solid.model.size[[1, 0, 2]] == pytest.approx(kettle.solid.model.size, rel=0.03)
    assert tubes_on_paper(swapped) == pytest.approx(tubes_on_paper(kettle), abs=3)


def test_a_front_that_was_set_follows_a_body_that_a_new_part_turns():
    model = block(40)
    turned = replace(model, camera=replace(model.camera, turn=radians(-20)))
    assert new_parts.accept_part(solids.set_front(document_of(model), "left"), turned).steering.front == "right"
    assert new_parts.accept_part(document_of(model), turned).steering.front is None
