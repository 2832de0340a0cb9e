"""A merge keeps a part that lies within the outline of the other, where the single form has none of its lines."""

import pytest

from app.document import correcting, solids
from app.document.document import Document
from harness.generator import camera_for, generate, numbered
from harness.workshop import cylinder, extruded, rectangle
from recon3d.solids.assembly import groups
from recon3d.solids.part import Part


def read(document):
    return solids.with_solid(document, solids.read(document, inked=False))


def test_a_knob_on_the_face_of_a_box_is_joined_to_it():
    parts = numbered([Part(extruded(rectangle(-80, -70, 80, 70), "z", 0, 80)), Part(cylinder(22, 80, 102))])
    before = read(Document(generate(parts, camera_for(parts, 40, 35), seed=1).sketch))
    was = before.solid.model
    assert [part.kind for part in was.parts[1:]] == ["revolution"]
    now = read(correcting.merge(before, was.parts)).solid.model
    assert [part.kind for part in now.parts] == [part.kind for part in was.parts]
    assert now.size == pytest.approx(was.size)
    assert len(groups(now.parts)) == 1
