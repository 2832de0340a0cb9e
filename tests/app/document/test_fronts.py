"""A box that could face either way keeps the front that the designer has been working with."""

from dataclasses import replace

import numpy as np
import pytest

from app.document import solids, stroke_edits, variants
from app.document.document import Document, Mirror
from app.document.fronts import with_familiar_front
from app.document.mirroring import USUAL_BOX
from core2d import Sketch
from render.orbit import Pose
from tests.models import block
from tests.pens import studio
from tests.products import document_of


@pytest.fixture(scope="module")
def plain():
    return Document(Sketch(tuple(studio(block().parts[0].form).hand.strokes)))


@pytest.mark.parametrize("front", ["left", "right"])
def test_the_front_is_that_of_the_last_solid_the_underlay_or_the_mirror(plain, front):
    solid = solids.read(solids.set_front(plain, front), inked=False)
    earlier = replace(plain, solid=solid)
    traced = replace(variants.over_solid(earlier, Pose()), sketch=plain.sketch)
    mirrored = replace(plain, grid=solid.model.camera, mirror=Mirror("perspective", np.eye(2), USUAL_BOX))
    assert [solids.candidates(each)[0].front for each in (earlier, traced, mirrored)] == [front] * 3
    flipped = stroke_edits.transform(earlier, range(len(plain.sketch.strokes)), np.array([(-1.0, 0, 0), (0, 1, 0)]))
    assert solids.candidates(flipped)[0].front != front


@pytest.mark.parametrize(
    ("turn", "confidence", "front"), [(-50, 0.98, "right"), (-50, 0.7, "left"), (-20, 1.0, "left")]
)
def test_a_front_that_fits_worse_or_was_seen_from_elsewhere_is_not_kept(turn, confidence, front):
    readings = {None: (block(40),), "right": (replace(block(-50), confidence=confidence),)}
    assert with_familiar_front(document_of(block(turn)), readings.__getitem__)[0].front == front
