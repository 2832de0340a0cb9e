"""Random forms, roundings and booleans are always closed, and never cross themselves."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import InkformError
from recon3d.export.bodies import bodies
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding
from recon3d.solids.sweep import Sweep
from tests.crossings import assert_sound
from tests.forms import STILL
from tests.models import block
from tests.random_forms import MAKERS, assembly, prism, valid


def with_roundings(part, random):
    """Some of its rims, with the largest of a few radii that fits. One that does not must be refused by name."""
    names, chamfer = [name for name in part.rims if random.random() < 0.6], bool(random.random() < 0.3)
    for radius in random.uniform(2, 6) / np.array([1, 3, 9]):
        rounded = replace(part, roundings=dict.fromkeys(names, Rounding(radius, chamfer)))
        try:
            rounded.solid(None)
        except InkformError as error:
            if "too large" not in error.cause:
                raise
        else:
            return rounded
    return part


@pytest.mark.parametrize("maker", MAKERS)
def test_a_random_form_is_sound_both_sharp_and_rounded(maker):
    lighter = 0
    for random in map(np.random.default_rng, range(8)):
        part = Part(valid(maker, random))
        assert_sound(part.mesh)
        rounded = with_roundings(part, random)
        if rounded.roundings:
            assert_sound(rounded.mesh)
            lighter += rounded.mesh.volume < part.mesh.volume
    assert lighter >= 3


def test_a_chamfer_on_a_knife_edge_round_a_hole_leaves_no_crossing():
    random = np.random.default_rng(164)
    part = with_roundings(Part(valid(prism, random)), random)
    assert "hole_0_side_0+trim_side_0" in part.roundings
    assert_sound(part.mesh)


def test_a_rim_that_twists_refuses_the_chamfer_that_would_cross_itself_and_takes_a_smaller_one():
    spine = np.array([(0, 49.05, 36.33), (0, 46.82, 49.15), (0, -18.04, 17.9)])
    part = Part(Sweep(STILL, spine, np.array([(3.26, 7.36), (4.88, 7.49), (4.44, 7.21)]), 8.0))
    with pytest.raises(InkformError, match="too large"):
        replace(part, roundings={"start": Rounding(0.465, chamfer=True)}).solid(None)
    assert_sound(replace(part, roundings={"start": Rounding(0.1, chamfer=True)}).mesh)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_assembly_is_sound_and_stays_so_in_a_file(seed):
    random = np.random.default_rng(seed)
    model = replace(block(), parts=tuple(with_roundings(part, random) for part in assembly(random)))
    assert_sound(model.mesh)
    (body,) = bodies(model, named=False, tolerance=None)
    assert_sound(body.mesh)
    assert len(np.unique(body.mesh.vertices.astype(np.float32), axis=0)) == len(body.mesh.vertices)
