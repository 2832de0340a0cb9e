"""What refers to the sketch's strokes or to the solid's sides stays right when those change."""

from dataclasses import replace

import numpy as np
import pytest

from app.document import ink, layering, solids
from app.document.document import Document, Steering
from app.document.file_format import document_bytes
from core2d import InkformError, Sketch, Stroke
from recon3d.correcting.corrections import DeletedPart, StatedPart
from recon3d.solids.model import DrawnView
from recon3d.solids.part import Observation
from render.orbit import Pose
from tests.documents import opened


def test_parts_and_views_name_the_same_strokes_after_others_are_erased(speaker):
    model = speaker.solid.model
    part = replace(model.parts[0], observations=(Observation("crease", (2, 3, 9)),))
    model = replace(model, parts=(part,), other_views=(DrawnView("side", model.camera, (1, 20)),))
    erased = ink.erase_strokes(replace(speaker, solid=replace(speaker.solid, model=model)), [0, 3]).solid.model
    assert (erased.parts[0].observations[0].strokes, erased.other_views[0].strokes) == ((1, 7), (0, 18))


def test_the_eraser_on_the_solid_spares_a_locked_layer(speaker):
    model, locked = speaker.solid.model, layering.lock_layer(speaker, 0, True)
    path = model.camera.project(model.parts[0].form.edge("front_top").control)
    assert len(ink.erase_on(speaker, Pose(), path, 5.0).sketch.strokes) < len(speaker.sketch.strokes)
    assert ink.erase_on(locked, Pose(), path, 5.0) is locked


def test_a_typed_width_becomes_the_depth_when_the_front_is_swapped(speaker):
    swapped = solids.set_front(solids.set_size(speaker, 0, 300.0, alone=True), "right")
    _, depth, height = solids.with_solid(swapped, solids.read(swapped)).solid.model.size
    assert (depth, height) == (pytest.approx(300), pytest.approx(200, rel=0.05))


@pytest.mark.parametrize(
    "steering",
    [
        Steering(parts=(StatedPart((1,)),)),
        Steering(deleted=(DeletedPart((-1,), np.array([(0.0, 0), (9, 9)])),)),
        Steering(vanishing=np.zeros((3, 3))),
    ],
    ids=["a part's stroke", "a deleted part's stroke", "the vanishing points"],
)
def test_a_file_whose_corrections_do_not_fit_its_sketch_is_refused(tmp_path, steering):
    document = Document(Sketch((Stroke(np.array([(0.0, 0), (90, 0)])),)), steering)
    with pytest.raises(InkformError, match="damaged"):
        opened(tmp_path, document_bytes(document))
