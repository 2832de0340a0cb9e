"""A reading of the body, with all else that the same sketch clearly shows. A plain box with details stays one part."""

from contextlib import suppress

import numpy as np
import shapely

from core2d.arrays import BoolArray
from core2d.errors import InkformError
from recon3d.editing.forms import checked
from recon3d.editing.parts import add_part, change_part
from recon3d.parts.gables import Gable, roof
from recon3d.parts.looking import silhouette
from recon3d.parts.slabs import find_slabs
from recon3d.proposals.box.centre_lines import with_centre_lines
from recon3d.proposals.box.corners import propose_corners
from recon3d.proposals.box.drawn_roundings import drawn_roundings
from recon3d.proposals.box.reading import Reading
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Model
from recon3d.solids.part import BODY, Part

_WORTH_LOOKING = 0.025  # the share of the drawing outside the body


def explain(reading: Reading, gable: Gable | None = None) -> tuple[Model, BoolArray]:
    """The model, whose confidence is still to be judged, and which dashes of ink its further parts account for."""
    model, evidence = reading.model(1.0, ()), reading.evidence
    body = with_centre_lines(evidence, model)
    model = model if body is model.body else change_part(model, BODY, form=body)
    if gable:
        model = add_part(model, Part(roof(gable, evidence, model), from_sketch=True), "Roof")
    if reading.tracing.outside > _WORTH_LOOKING and model.camera.rise > 0:
        for prism in find_slabs(evidence, propose_corners(evidence), model):
            with suppress(InkformError):
                model = add_part(model, Part(checked(prism), from_sketch=True), "Part")
    if not gable and (roundings := drawn_roundings(evidence, model)):
        with suppress(InkformError):  # too large for the faces, so they were something else
            model = change_part(model, BODY, roundings=roundings)
    return model if len(model.parts) == 1 else model.resized(), _accounted(evidence, model)


def _accounted(evidence: Evidence, model: Model) -> BoolArray:
    images = [silhouette(evidence, part.sharp, model.camera).buffer(0.03) for part in model.parts[1:]]
    return np.asarray(shapely.contains_xy(shapely.union_all(images), evidence.ink.points))
