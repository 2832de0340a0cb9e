"""Random forms, roundings and booleans are always closed, and never cross themselves."""

from dataclasses import replace

import numpy as np
import pytest

from core2d import InkformError
from recon3d.export.bodies import bodies
from recon3d.solids.part import Part
from recon3d.solids.rounding import Rounding
from tests.crossings import assert_sound
from tests.models import block
from tests.random_forms import MAKERS, assembly, valid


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


@pytest.mark.parametrize("seed", range(8))
def test_a_random_assembly_is_sound_and_stays_so_in_a_file(seed):
    random = np.random.default_rng(seed)
    model = replace(block(), parts=tuple(with_roundings(part, random) for part in assembly(random)))
    assert_sound(model.mesh)
    (body,) = bodies(model, named=False, tolerance=None)
    assert_sound(body.mesh)
    assert len(np.unique(body.mesh.vertices.astype(np.float32), axis=0)) == len(body.mesh.vertices)
