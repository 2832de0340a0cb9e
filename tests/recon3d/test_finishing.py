"""Rounded seams, hollows, and features that follow a curved face."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

from core2d.errors import InkformError
from core2d.shapes.primitives import Circle
from recon3d.editing.details import Plane, push
from recon3d.editing.dimensions import set_dimension
from recon3d.editing.hollowing import hollow_out, hollow_warnings
from recon3d.editing.roundable import roundable_at
from recon3d.editing.seam_rounding import neighbours, round_seam, seam_warnings
from tests.models import VOLUME, block, move_part, read_back
from tests.products import cylinder, product


def peg():
    """A peg of radius 10 that stands 40 out of a drum."""
    return product(cylinder(55, 40), cylinder(10, 50, (0, 0, 30)))


def on_wall(depth):
    """A feature of radius 25 on a wall of radius 55, which falls away by 6 within it."""
    can = product(cylinder(55, 120))
    return can, push(can, Plane(can.parts[0], "side_1", at=(0.0, 0.5)), (Circle(np.zeros((1, 2)), 25.0),), depth)


def test_a_rounded_seam_adds_the_ring_that_a_ball_cannot_reach():
    model, radius = peg(), 6.0
    rounded = round_seam(model, 0, 1, radius)
    area, middle = radius**2 * (1 - pi / 4), 10 + radius * (10 - 3 * pi) / (12 - 3 * pi)
    assert rounded.mesh.volume - model.mesh.volume == pytest.approx(2 * pi * middle * area, rel=0.06)
    assert (read_back(rounded).is_volume, neighbours(rounded, 1)) == (True, [0])
    assert round_seam(rounded, 1, 0, None).mesh.volume == model.mesh.volume


def test_a_rounded_seam_follows_its_part():
    rounded = round_seam(peg(), 0, 1, 6.0)
    moved = move_part(rounded, 1, np.array([15.0, 0, 0]))
    assert (moved.mesh.volume, seam_warnings(moved)) == (pytest.approx(rounded.mesh.volume, rel=1e-4), [])


def test_a_hollow_leaves_an_even_wall_that_is_open_where_asked():
    closed, opened = (hollow_out(block(), 0, 5.0, faces) for faces in ((), ["top"]))
    assert VOLUME - closed.mesh.volume == pytest.approx(110 * 150 * 90, rel=0.005)
    assert VOLUME - opened.mesh.volume == pytest.approx(110 * 150 * 95, rel=0.005)
    assert (read_back(opened).is_volume, read_back(opened).body_count) == (True, 1)


def test_a_hollow_that_has_lost_its_room_is_named():
    model = hollow_out(product(cylinder(55, 120)), 0, 20.0)
    assert (hollow_warnings(model), len(hollow_warnings(set_dimension(model, 0, "Diameter", 30.0)))) == ([], 1)


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda: round_seam(peg(), 0, 1, 500.0), "cannot be rounded by"),
        (lambda: round_seam(move_part(peg(), 1, np.array([90.0, 0, 0])), 0, 1, 3.0), "do not meet"),
        (lambda: hollow_out(peg(), 1, 12.0), "no room"),
        (lambda: hollow_out(peg(), 0, 0.01), "too thin"),
        (lambda: hollow_out(peg(), 0, 2.0, ["end_0", "side_1", "end_2"]), "nothing would be left"),
    ],
)
def test_what_cannot_be_finished_is_refused_with_the_reason(edit, reason):
    with pytest.raises(InkformError, match=reason):
        edit()


def test_the_pen_finds_a_seam_and_not_the_buried_rim_behind_it():
    model = peg()
    near = 10 * np.append(model.camera.towards[:2], 0) / np.hypot(*model.camera.towards[:2])
    seam, buried = (model.camera.project(np.add(near, (0, 0, height))) for height in (40, 30))
    found = [roundable_at(model, point, model.camera, 40.0) for point in (seam, buried)]
    assert [(each.key, each.other, each.rim) for each in found] == [(1, 0, None)] * 2


@pytest.mark.parametrize("depth", [-2.0, 2.0])
def test_a_feature_on_a_curved_face_is_as_deep_all_over(depth):
    can, pushed = on_wall(depth)
    assert pushed.mesh.volume - can.mesh.volume == pytest.approx(pi * 25**2 * depth, rel=0.03)
    assert read_back(pushed).is_volume


def test_a_feature_keeps_to_its_curved_face_when_either_changes_size():
    can, pushed = on_wall(-2.0)
    wider = set_dimension(pushed, 1, "Diameter", 70.0)
    assert can.mesh.volume - wider.mesh.volume == pytest.approx(pi * 35**2 * 2, rel=0.04)
    slimmer = set_dimension(pushed, 0, "Diameter", 80.0)
    bare = replace(slimmer, parts=slimmer.parts[:1])
    assert bare.mesh.volume - slimmer.mesh.volume == pytest.approx(pi * 25**2 * 2, rel=0.04)


def test_a_feature_on_a_curved_face_has_an_exact_solid():
    pytest.importorskip("OCP")
    from recon3d.export.step.exact_forms import exact_solid

    form = on_wall(-2.0)[1].parts[1].form
    assert exact_solid(form).volume == pytest.approx(pi * 25**2 * (2 + form.lead), rel=0.002)
