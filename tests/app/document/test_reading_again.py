"""A few more strokes go on from the last reading, and anything more is read from nothing."""

from dataclasses import replace

import numpy as np
import pytest

from app.document import ink, solids
from app.document.document import Document
from core2d import Sketch, Stroke, find_lines
from core2d.drawing import extended
from harness.generator import camera_for, generate, numbered
from harness.workshop import cylinder
from recon3d.selection import scene_finding
from recon3d.solids.part import Part


@pytest.fixture(scope="module")
def can():
    parts = numbered([Part(cylinder(40, 0, 110))])
    return generate(parts, camera_for(parts, 45, 25), seed=2).sketch


def line(start, end):
    return Stroke(np.linspace(start, end, 30))


def test_one_more_stroke_is_bound_to_the_same_solid_without_a_search(can, monkeypatch):
    first = solids.read(Document(can))
    monkeypatch.setattr(scene_finding, "search", lambda _: pytest.fail("it searched from nothing"))
    again = solids.read(ink.add_stroke(Document(can), line((480, 450), (540, 470))))
    assert again.model.size == pytest.approx(first.model.size, rel=0.02)
    assert {mark.stroke for mark in again.marks} == set(range(len(can.strokes) + 1))


def test_a_drawing_is_extended_only_by_a_little_ink_among_the_rest(can):
    drawing, short = find_lines(can), line((480, 450), (540, 470))
    longer = extended(drawing, Sketch((*can.strokes, short)))
    assert (longer.basis, len(longer.lines)) == (drawing, len(drawing.lines) + 1)
    assert extended(longer, Sketch((*can.strokes, short, short))).basis is drawing
    marked = replace(can.strokes[0], role="construction")
    for strokes in (
        (*can.strokes, line((1500, 450), (1540, 470))),
        (*can.strokes, *[short] * 40),
        (*can.strokes[1:], short, short),
        (marked, *can.strokes[1:], short),
    ):
        assert extended(drawing, Sketch(strokes)) is None
