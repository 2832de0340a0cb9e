"""How deep a round part is hollow."""

import numpy as np
import pytest

from harness.generator import camera_for, numbered
from harness.workshop import cylinder
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.editing.dimensions import set_dimension
from recon3d.solids.model import Model
from recon3d.solids.part import Part


@pytest.mark.parametrize(("axis", "belly", "depth"), [(2, 0.2, 0.78), (1, 0.1, 0.78), (1, 0.2, 0.16)])
def test_a_vessel_and_a_pipe_are_hollow_throughout_and_a_nozzle_is_not(axis, belly, depth):
    knots = np.array([(-0.4, belly), (0.0, belly), (0.4, 0.1)])
    blank = Turned.of(np.zeros(3), axis, Profile((True,) * 3, closed=False), knots).hollowed("vessel", 0.02)
    assert np.ptp(blank.cavity(-0.4, 0.4).bounds[:, axis]) == pytest.approx(depth, abs=0.01)


def test_a_hollow_that_is_typed_shorter_stays_open():
    parts = numbered([Part(cylinder(40, 0, 100)), Part(cylinder(35, 5, 101), operation="subtract")])
    model = set_dimension(Model(parts, camera_for(parts, 45, 25), "three-point", 1.0), 1, "Length", 31.0)
    assert model.parts[1].form.bounds[:, 2] == pytest.approx([70, 101])
