"""Parts that were added to a round body stay where they were, after a visit to a reading that is not round."""

from dataclasses import replace
from math import radians

import numpy as np
import pytest

from app.document import solids
from app.document.document import Document, Solid
from app.document.file_format import document_bytes, read_document
from recon3d.editing.seats import seat_of
from tests.models import block
from tests.products import cylinder, mug, product


def read_as(document, model):
    return solids.with_solid(document, solids.read(document, [model], inked=False))


@pytest.fixture
def cup():
    """A round body that is seen from the side, with a handle that was added to it."""
    body, _, handle = mug().parts
    model = product(body, turn=-90)
    added = replace(handle, key=1, from_sketch=False, seat=seat_of(handle, model.parts))
    return Document(solid=Solid(replace(model, parts=(*model.parts, added)), ()))


def as_box(turn):
    return product(block().parts[0].form, turn=turn)


@pytest.mark.parametrize("turns", [[9], [-38], [40, -25]])
def test_the_turn_comes_back_with_the_round_reading(cup, turns, tmp_path):
    away = cup
    for turn in turns:
        away = read_as(away, as_box(turn))
    (tmp_path / "a.inkform").write_bytes(document_bytes(away))
    back = read_as(read_document(tmp_path / "a.inkform"), product(cylinder(55, 120), turn=45))
    assert (back.solid.model.camera.turn, back.solid.round_turn) == (pytest.approx(radians(-90)), None)
    across, along, _ = back.solid.model.parts[-1].form.anchor
    assert np.degrees(np.arctan2(across, along)) == pytest.approx(0, abs=2)


def test_a_body_that_is_read_as_round_for_the_first_time_keeps_the_turn_that_it_had(cup):
    box = read_as(cup, as_box(-20))
    box = replace(box, solid=replace(box.solid, round_turn=None))
    assert read_as(box, product(cylinder(55, 120), turn=45)).solid.model.camera.turn == pytest.approx(radians(-20))
