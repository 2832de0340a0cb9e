"""Drawing a further part, with its preview."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial import KDTree

from app.document import new_parts
from app.document.document import Document, Solid
from core2d import Sketch
from harness.generator import camera_for, drawn_part, numbered
from harness.hand import Hand
from harness.workshop import curved, cylinder, extruded, rectangle, straight, swept, turned
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.orbit import Pose
from tests.looks import difference

CUP, SEAT = cylinder(40, 0, 95), extruded(rectangle(-100, -100, 100, 100), "z", 200, 220)
SPINE = [(0, 38, 76), (0, 62, 84), (0, 80, 68), (0, 78, 38), (0, 58, 20), (0, 36, 22)]
HANDLE = swept(*[(*point, 6) for point in SPINE])


def document_of(form, *others, turn=60, rise=22):
    parts = numbered([Part(form, from_sketch=True), *others])
    return Document(Sketch(()), solid=Solid(Model(parts[:1], camera_for(parts, turn, rise), "three-point", 1.0), ()))


def added(document, strokes, paired=False):
    for stroke in strokes:
        document = new_parts.draw_for_part(document, stroke, Pose())
    return new_parts.read_part(document, paired=paired)[0].model


def outline(document, part, seed=0):
    hand, model = Hand(np.random.default_rng(seed)), document.solid.model
    drawn_part([model.parts[0], part], model.camera, hand)
    return hand.strokes


def test_a_part_shows_before_it_is_accepted_and_tab_takes_another_form(designer):
    document = document_of(CUP, Part(HANDLE))
    designer.desk.begin(document, "mug", None)
    designer.do("zoom_out", "zoom_out", "tool_part")
    for stroke in outline(document, Part(HANDLE)):
        designer.replay(stroke)
    drawn, preview = designer.document, designer.desk.new_part
    shown = designer.screenshot(whole=False)
    assert (designer.document, len(designer.desk.model.parts)) == (drawn, 1)
    assert preview.caption.startswith("Tube (1 of ")
    designer.do("candidate")
    assert difference(designer.screenshot(whole=False), shown) > 0
    designer.do(*["candidate"] * (len(preview.candidates) - 1), "make_part")
    assert (designer.desk.part.kind, designer.document.additions) == ("sweep", ())
    assert designer.desk.model.mesh.volume == pytest.approx(document.solid.model.mesh.volume + 14_000, rel=0.02)
    designer.do("undo")
    assert designer.document is drawn


def test_enter_waits_for_the_reading_and_says_why_there_is_no_part(turning):
    refusals = []
    turning.desk.said.connect(lambda text, _: refusals.append(text))
    turning.do("tool_part")
    turning.stroke([(10, 10), (70, 30)], 0.1)
    drawn = turning.document
    turning.do("make_part")
    assert turning.document is drawn
    assert ["does not touch the solid" in text for text in refusals] == [True]


@pytest.mark.parametrize("manner", ["two strokes", "one loop", "one line"])
def test_a_handle_is_a_tube_with_room_for_the_fingers(manner):
    document, hand = document_of(CUP, Part(HANDLE), turn=80), Hand(np.random.default_rng(1))
    angles, camera = np.radians(np.linspace(95, -95, 40)), document.solid.model.camera
    outer, middle, inner = (
        camera.project(np.column_stack([0 * angles, 42 + radius * np.cos(angles), 50 + radius * np.sin(angles)]))
        for radius in (36, 30, 24)
    )
    loop = np.concatenate([outer, inner[::-1], outer[:1]])
    for path in {"two strokes": [outer, inner], "one loop": [loop], "one line": [middle]}[manner]:
        hand.stroke(path, 0.8)
    model = added(document, hand.strokes)
    assert [part.kind for part in model.parts] == ["revolution", "sweep"]
    assert (model.parts[0].solid(None) + model.parts[1].solid(None)).genus() == 1
    assert np.ptp(model.parts[1].form.bounds[:, 2]) == pytest.approx(70, abs=9)


def test_a_bottle_on_the_solid_has_the_girth_that_was_drawn():
    side = straight((0, 218), (30, 218), (30, 300)) + curved((30, 300), (22, 325), (11, 345), (10, 380))
    bottle = Part(turned(side + straight((10, 380), (0, 380))))
    document = document_of(SEAT, bottle, turn=40)
    (form,) = (part.form for part in added(document, outline(document, bottle)).parts[1:])
    rim = form.mesh.vertices[form.mesh.vertices[:, 2] > form.bounds[1, 2] - 25]
    assert (form.dimensions["Diameter"].value, np.ptp(rim[:, 0])) == pytest.approx((60, 21), abs=6)


def test_legs_hang_from_the_seat_that_they_were_drawn_under():
    leg = Part(swept((80, -80, 0, 9), (80, -80, 205, 9)), paired=True)
    document = document_of(SEAT, leg, turn=35)
    (part,) = added(document, outline(document, leg), paired=True).parts[1:]
    assert part.paired
    assert np.abs(part.form.bounds.mean(axis=0)[:2]) == pytest.approx([80, 80], abs=12)
    assert np.ptp(part.form.bounds[:, 2]) == pytest.approx(205, abs=15)


def drawn_in_space(document, *paths):
    hand = Hand(np.random.default_rng(1))
    for path in paths:
        hand.stroke(document.solid.model.camera.project(np.array(path, dtype=float)), 0.8)
    return hand.strokes


def test_a_spout_that_flares_reaches_the_body_with_its_wide_end():
    document, along = document_of(CUP, Part(cylinder(5, 0, 95, "z", (0, -100, 0))), turn=85), np.linspace(0, 1, 30)
    upper = np.column_stack([0 * along, -39 - 47 * along, 52 + 44 * along**2.5])
    lower = np.column_stack([0 * along, -39 - 60 * along, 14 + 78 * along**2])
    strokes = drawn_in_space(document, upper, lower)
    model = added(document, strokes)
    spout = model.parts[1].form
    root = spout.mesh.vertices[spout.mesh.vertices[:, 1] > -42]
    assert (spout.kind, np.ptp(root[:, 2]) > 27) == ("sweep", True)
    # Without a seam, one view leaves its plane open, so its whole length is checked on the paper.
    shown = KDTree(model.camera.project(spout.mesh.vertices))
    assert shown.query(np.concatenate([stroke.points for stroke in strokes]))[0].max() < 4 * model.camera.scale


def test_a_bare_rectangle_on_the_solid_can_be_a_board():
    document = document_of(SEAT, Part(cylinder(5, 200, 330)), turn=35)
    corners = [(-90, 80, 220), (90, 80, 220), (90, 80, 300), (-90, 80, 300), (-90, 80, 220)]
    for stroke in drawn_in_space(document, *pairwise(corners)):
        document = new_parts.draw_for_part(document, stroke, Pose())
    board = next(each for each in new_parts.read_part(document, paired=False) if each.make == "block").model.parts[1]
    assert np.ptp(board.form.bounds, axis=0) == pytest.approx([180, 10, 80], abs=9)
    assert new_parts.start_again(document).additions == ()
