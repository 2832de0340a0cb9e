"""Parts that join several others stay on them, and copies stay free of their originals."""

from dataclasses import replace

import numpy as np
import pytest

from recon3d.editing import arranging
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.joints import parted
from recon3d.editing.parts import add_part, change_part
from recon3d.editing.placed_prisms import across, polygon
from recon3d.editing.seats import seat_of
from recon3d.solids import space
from recon3d.solids.part import Part
from recon3d.solids.sweep import Sweep
from tests.models import block, move_part
from tests.products import cylinder

STRETCHER, RAIL = 3, 5


@pytest.fixture(scope="module")
def frame():
    """A block with a pair of posts at either end, a tube from front to back, and a board across the back posts."""
    model = move_part(block(), 0, -80 * space.Y)
    x, y, top = model.bounds[1] * [0.8, 0.8, 1]
    board = across(polygon(np.array([(-4, 90), (4, 90), (4, 110), (-4, 110)]) + np.array([y, top])), -x - 9, x + 9)
    parts = [
        *(Part(cylinder(6, 102, (x, end, top - 2)), paired=True) for end in (-y, y)),
        Part(Sweep(np.eye(3, 4), np.array([(x, -y, top + 60), (x, y, top + 60)]), np.full((2, 2), 4.0)), paired=True),
        Part(cylinder(3, 12, (0, 0, top - 2))),
        Part(board),
    ]
    for part in parts:
        model = add_part(model, part, "Piece")
    return model


@pytest.mark.parametrize("factor", [0.7, 1.5])
@pytest.mark.parametrize(("label", "axis", "key"), [("Width", 0, RAIL), ("Depth", 1, STRETCHER)])
def test_what_joins_two_posts_stretches_with_them(frame, label, axis, key, factor):
    changed = set_dimension(frame, 0, label, factor * frame.parts[0].form.dimensions[label].value)
    before, after = (np.ptp(model.part(key).form.bounds, axis=0) for model in (frame, changed))
    assert after / before == pytest.approx(np.where(np.arange(3) == axis, factor, 1), abs=0.06)
    assert parted(frame, changed) == []
    assert changed.part(RAIL).form.anchor[0] == pytest.approx(0, abs=1e-6)


def test_a_joint_that_a_move_breaks_is_named(frame):
    moved = arranging.transformed(frame, 1, space.shift(-30 * space.X), attached=False).model
    assert parted(frame, moved, moved=1) == ["“Piece 3” no longer touches “Piece 1”"]


@pytest.mark.parametrize("rise", [6.0, 12.0])
def test_a_copy_stays_when_its_original_is_moved(frame, rise):
    model = arranging.repeated(frame, STRETCHER, [space.shift(rise * space.Z)]).model
    copy = model.parts[-1].key
    model = move_part(model, copy, space.Z)
    moved = move_part(model, STRETCHER, -20 * space.Z)
    assert moved.part(copy).form.anchor == pytest.approx(model.part(copy).form.anchor)


def test_a_part_does_not_follow_a_seat_that_it_is_clear_of_while_others_hold_it(frame):
    model = add_part(frame, replace(frame.part(STRETCHER).mapped(space.shift(12 * space.Z)), seat=None), "Piece")
    last = model.parts[-1]
    model = change_part(model, last.key, seat=seat_of(last, [model.part(STRETCHER)]))
    assert [part.key for part in arranging.family(model, STRETCHER)] == [STRETCHER]
