"""Every form is closed and fair in every format, as a first part, a pair or a cut."""

from dataclasses import replace
from math import pi

import pytest

from examples.generator import numbered
from examples.shaped_products import SHAPED_PRODUCTS
from examples.workshop import cylinder, extruded, lofted, rectangle, swept
from recon3d.export.step import booleans
from recon3d.solids.part import Part
from tests.models import block, read_back
from tests.recon3d.test_solid_files import through_step

CUBE, DRUM = extruded(rectangle(-20, -20, 20, 20), "z", 0, 40), cylinder(20, 0, 40)
DOME = lofted((-40, 0, 0, 0, 0), (-40, 30, 0, 40, 0), (40, 30, 0, 40, 0), (40, 0, 0, 0, 0))
TOUCHING = {
    "a bore that grazes the sides": (Part(CUBE), Part(cylinder(20, 10, 40), operation="subtract")),
    "a tube that goes on from a drum": (Part(DRUM), Part(swept((0, 0, 40, 20), (0, 0, 70, 20), (0, 40, 90, 20)))),
    "a tube that leaves a drum": (Part(DRUM), Part(swept((0, 0, 20, 20), (0, 0, 60, 20), (0, 40, 90, 20)))),
    "a tube along an edge": (Part(CUBE), Part(swept(*[(12, y, 32, 8) for y in (-40, 0, 40)], (12, 60, 70, 8)))),
    "two tubes of one size": (Part(swept((0, -40, 0, 8), (0, 40, 0, 8))), Part(swept((0, 0, 0, 8), (0, 0, 40, 8)))),
    "a dome on a slab": (Part(DOME), Part(extruded(rectangle(-22.5, -40, 22.5, 40), "z", -10, 0))),
    "half an arch and its twin": (Part(swept((0, 0, 60, 8), (30, 0, 60, 8), (30, 0, 0, 8)), paired=True),),
    "a dome that is its own twin": (Part(DOME, paired=True),),
}


@pytest.mark.parametrize("name", [*TOUCHING, *SHAPED_PRODUCTS])
def test_flush_and_tangent_parts_are_one_solid_in_step_and_in_stl(tmp_path, name):
    model = replace(block(), parts=numbered(TOUCHING.get(name) or SHAPED_PRODUCTS[name]().parts))
    valid, volume, faces, remarks = through_step(model, tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(model.mesh.volume, rel=0.005), [])
    assert (tmp_path / "a.step").read_text().count("MANIFOLD_SOLID_BREP") == 1
    assert faces.total() < 50
    assert read_back(model).is_volume


def test_a_boolean_that_loses_a_piece_is_tried_again(tmp_path, monkeypatch):
    run, tries = booleans._run, []

    def forgetful(kind, first, second, fuzziness):
        tries.append(fuzziness)
        return first if len(tries) < 3 else run(kind, first, second, fuzziness)

    monkeypatch.setattr(booleans, "_run", forgetful)
    model = replace(block(), parts=numbered([Part(CUBE), Part(cylinder(10, 40, 60))]))
    valid, volume, _, remarks = through_step(model, tmp_path)
    assert (valid, volume, remarks) == (True, pytest.approx(40**3 + 2000 * pi, rel=1e-4), [])
