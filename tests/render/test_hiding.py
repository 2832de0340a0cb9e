"""What a solid hides: the lamp from the floor, and the lines inside it from the eye."""

from dataclasses import replace

import numpy as np
import pytest

from recon3d.solids import space
from recon3d.solids.part import Hollow, Part
from render.occlusion import is_hidden
from render.orbit import Pose
from render.pictures import still
from render.shadow import PIXELS, Shadow
from render.styles import style_named
from tests.products import cylinder, document_of, product, turned

WITH_GAPS = {
    "a pair": lambda: Part(cylinder(20, 100, (80, 0, 0)), paired=True),
    "a ring": lambda: turned((60, 0), (100, 0), (100, 30), (60, 30), (60, 0)),
}


@pytest.mark.parametrize("name", WITH_GAPS)
def test_light_falls_through_a_gap_in_one_part(name):
    darkness, corners = Shadow.of(product(WITH_GAPS[name]())).cast(space.Z)
    columns, rows = ((np.array([(0, 0), (80, 0), (-80, 0)]) - corners[0]) / np.ptp(corners, axis=0) * PIXELS).T
    middle, *feet = darkness[rows.astype(int), columns.astype(int)]
    assert (middle < 0.01, min(feet) > 0.9) == (True, True)


def test_the_lines_inside_a_closed_hollow_do_not_show_through_its_thin_wall():
    solid = product(cylinder(40, 200))
    hollow = replace(solid, parts=(replace(solid.parts[0], hollow=Hollow(1.2)),))
    plain, thin = (
        np.asarray(still(document_of(model).scene, Pose(0.5, 0.1), (400, 500), style_named("pencil")).convert("L"))
        for model in (solid, hollow)
    )
    assert np.count_nonzero(thin < 200) == pytest.approx(np.count_nonzero(plain < 200), rel=0.05)
    inside = 38.8 * np.append(solid.camera.towards[:2] / np.hypot(*solid.camera.towards[:2]), 0) + 100 * space.Z
    assert is_hidden(inside[None], hollow, solid.camera).all()
