"""Merging parts in Correct makes one solid of them, and loses none."""

from dataclasses import replace

import numpy as np
import pytest

from app.document import correcting, ink, solids
from app.document.document import Document
from app.document.file_format import document_bytes, read_document
from core2d import read_sketch
from core2d.errors import InkformError
from recon3d.correcting.merging import one_form_each
from recon3d.solids.assembly import groups
from tests.looks import ROOT


def read(document):
    return solids.with_solid(document, solids.read(document))


def by_kind(document):
    return {part.kind: part for part in document.solid.model.parts if part.operation != "subtract"}


@pytest.fixture(scope="module")
def dryer():
    """A generated sketch of a barrel with a handle, which no single form fits, before and after they are merged."""
    before = read(Document(read_sketch(ROOT / "examples" / "hair_dryer.json")))
    assert (set(by_kind(before)), len(groups(before.solid.model.parts))) == ({"revolution", "sweep"}, 2)
    return before, read(correcting.merge(before, list(by_kind(before).values())))


def test_parts_that_no_single_form_fits_are_joined_as_they_are(dryer):
    before, after = (document.solid.model for document in dryer)
    assert after.mesh.volume == pytest.approx(before.mesh.volume)
    assert after.size == pytest.approx(before.size)
    assert len(groups(after.parts)) == 1
    assert any("are joined" in warning for warning in after.warnings)


def test_the_pieces_are_saved_and_follow_their_strokes(dryer, tmp_path):
    _, merged = dryer
    (tmp_path / "a.inkform").write_bytes(document_bytes(merged))
    opened = read_document(tmp_path / "a.inkform")
    erased = ink.replace_strokes(opened, {0: ()})
    for was, piece in zip(merged.steering.parts[0].pieces, erased.steering.parts[0].pieces, strict=True):
        assert (piece.strokes, piece.as_read) == (tuple(index - 1 for index in was.strokes if index), True)


def test_a_joined_piece_can_be_given_another_form_alone(dryer):
    _, merged = dryer
    handle = correcting.ink_of(merged, by_kind(merged)["sweep"])
    assert handle in merged.steering.parts[0].pieces
    (stated,) = correcting.state_parts(merged, [replace(handle, make="block")]).steering.parts
    assert (stated.strokes, stated.make, stated.as_read) == (handle.strokes, "block", False)


def test_a_joined_piece_can_be_deleted_alone(dryer):
    before, merged = dryer
    left = read(correcting.delete_read_parts(merged, [by_kind(merged)["sweep"].key]))
    assert (set(by_kind(left)), left.steering.parts) == ({"revolution"}, ())
    barrels = (np.ptp(by_kind(each)["revolution"].form.bounds, axis=0) for each in (before, left))
    was, now = (sides / sides.max() for sides in barrels)
    assert now == pytest.approx(was, abs=0.05)


def test_what_was_stated_of_a_piece_outlasts_a_merge_that_makes_no_form(dryer):
    before, _ = dryer
    handle = replace(correcting.ink_of(before, by_kind(before)["sweep"]), make="sweep")
    stated = correcting.state_parts(before, [handle])
    (merged,) = correcting.merge(stated, list(by_kind(stated).values())).steering.parts

    def no_form(parts):
        raise InkformError("the strokes make no such part", "choose another form")

    assert one_form_each([merged], no_form) == (stated.steering.parts, (merged,))
