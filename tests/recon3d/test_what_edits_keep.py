"""What must go along with an edit of a part, or with a new reading."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import InkformError
from core2d.draft.manner import Manner
from harness.workshop import cylinder, straight, turned
from recon3d.editing import details
from recon3d.editing.carrying import carried, rotation
from recon3d.editing.hollowing import hollow_out
from recon3d.editing.parts import change_part, seat_of
from recon3d.editing.rereading import carried_over
from recon3d.solids import space
from recon3d.solids.part import Part
from tests.models import block, ring, seen
from tests.products import product


def cone(bottom, top):
    return turned(straight((0, 0), (bottom, 0), (top, 120), (0, 120)))


def test_the_wall_of_a_vessel_stays_as_thick_when_its_profile_changes():
    vessel, hollow = (model := product(cone(55, 55), Part(cylinder(50, 5, 121), operation="subtract"))).parts
    model = replace(model, parts=(vessel, replace(hollow, seat=seat_of(hollow, [vessel]))))
    flared = change_part(model, 0, form=replace(vessel.form, profile=cone(35, 75).profile))
    x, y, z = flared.parts[1].form.mesh.vertices.T
    on_wall = np.hypot(x, y) > 25
    assert (35 + 40 * z / 120 - np.hypot(x, y))[on_wall].min() == pytest.approx(5, abs=1)


def test_a_new_part_of_a_new_reading_does_not_take_a_name_that_is_in_use():
    old = change_part(product(cone(55, 55)), 0, name="Piece 1")
    again = carried_over(old, product(cone(55, 55), cylinder(10, 110, 150)))
    assert [part.name for part in again.parts] == ["Piece 1", "Part 1"]


def test_a_draft_on_the_top_turns_with_its_part():
    def centre(part):
        (node,) = part.drafts["top"].nodes.values()
        return space.apply(space.frame_on(part.face("top")), np.append(node.shape.points[0], 0.0))

    model = block()
    turn = space.compose(rotation(space.Z, 0.7, np.zeros(3)), rotation(space.Y, 0.5, np.zeros(3)))
    (part,) = details.draft_on(model, seen(model, ring((30, 40, 100), 15)), model.camera, Manner())[0].parts
    assert centre(carried(part, turn)) == pytest.approx(space.apply(turn, centre(part)), abs=0.1)


def test_a_wall_that_would_close_the_neck_of_a_flask_is_refused():
    flask = product(turned(straight((0, 0), (55, 0), (55, 80), (8, 80), (8, 130), (0, 130))))
    mouth = flask.parts[0].form.faces[-1].name
    with pytest.raises(InkformError, match="would close the opening"):
        hollow_out(flask, 0, 10.0, [mouth])
