"""How deep a round part is hollow."""

import numpy as np
import pytest

from harness.generator import camera_for, numbered
from harness.workshop import cylinder
from recon3d.blanks.profile import Profile
from recon3d.blanks.turned import Turned
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.hollowing import hollow_out
from recon3d.editing.rereading import carried_over
from recon3d.editing.seam_rounding import round_seam, seam_radius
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


def test_a_hollow_and_a_rounded_seam_outlast_a_new_reading():
    parts = numbered([Part(cylinder(40, 0, 100), from_sketch=True), Part(cylinder(12, 95, 140), from_sketch=True)])
    read = Model(parts, camera_for(parts, 45, 25), "three-point", 1.0)
    finished = hollow_out(round_seam(read, 0, 1, 4.0), 0, 3.0, ["end_0"])
    again = carried_over(finished, read)
    assert (again.parts[0].hollow, seam_radius(again, 0, 1), again.warnings) == (finished.parts[0].hollow, 4.0, ())
    assert again.mesh.volume == pytest.approx(finished.mesh.volume, rel=1e-3)
