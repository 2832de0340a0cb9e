"""From a drawing and its corrections to a model, and to the forms that some of its ink could have."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core2d.errors import InkformError
from core2d.progress import stage
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.naming import make_of
from recon3d.camera.camera import Camera
from recon3d.camera.viewpoint import CONVERGENCE, TURN, USUAL, Viewpoint
from recon3d.correcting.claims import Claims, dashes_of
from recon3d.correcting.corrections import Corrections, DeletedPart, StatedPart
from recon3d.correcting.deleting import without_deleted
from recon3d.correcting.held_camera import held_view
from recon3d.correcting.merging import one_form_each, with_pieces_joined
from recon3d.correcting.stated_parts import corrected_scene, forms_for
from recon3d.makes import Make
from recon3d.perspective import Perspective
from recon3d.reconstruction import with_rest_of_sheet
from recon3d.scoring.score import Scene
from recon3d.selection.confidence import judgement
from recon3d.selection.scene_finding import scenes_under
from recon3d.selection.scene_model import model_of
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model

_REMEMBERED = 12  # scenes: those after each correction so far, for the next one and for undo
_READINGS = 2  # so many of the uncorrected scenes are corrected
_MERGING = 0.6  # the share of the progress that goes to trying merged parts as single forms


class FormChoice(NamedTuple):
    """One way to build a part, for a preview. The camera takes the mesh onto the sketch's paper."""

    make: Make
    mesh: Mesh
    camera: Camera


def corrected_model(perspective: Perspective, corrections: Corrections) -> Model:
    """Read a perspective as it has been corrected. Raises `InkformError` if that gives no solid."""
    scene, joined = _scene(perspective, corrections)
    confidence, remarks = judgement(scene)
    boxed = any(isinstance(blank, Boxed) for blank in scene.blanks) and corrections.vanishing is None
    corners = perspective.boxes[0].model.corners if boxed else None
    model = model_of(scene, perspective.drawing.sketch)
    model = with_pieces_joined(replace(model, confidence=confidence, warnings=remarks, corners=corners), scene, joined)
    (model,) = with_rest_of_sheet(perspective, [without_deleted(model, corrections.deleted)])
    return replace(model, warnings=perspective.drawing.warnings + model.warnings)


def form_choices(perspective: Perspective, corrections: Corrections, part: StatedPart) -> list[FormChoice]:
    """List the forms that some ink can be read as in the present reading, likeliest first."""
    with stage(0.0, 0.5):
        try:
            scene, _ = _scene(perspective, corrections)
        except InkformError:  # the ink may make a part though the sheet as a whole makes none
            scene = _blank_sheet(perspective, None)
    dashes = scene.sheet.dashes
    scene = Scene(perspective.sheet, scene.view, scene.blanks)  # the parts that give way leave nothing to be filled
    others, displaced = Claims(Corrections((part,)), dashes).cleared(scene)
    with stage(0.5, 1.0):
        trials = forms_for(others, replace(part, make=None), dashes_of(part, dashes), displaced)
    blanks = [trial.blanks[-1] for trial in trials]
    across, down = dashes.evidence.origin.tolist()
    camera = replace(scene.view.camera, centre=(across, down), scale=float(dashes.evidence.scale[0]))
    return [FormChoice(make_of(each), form.mesh, camera) for each in blanks if (form := each.form()).is_valid]


def _scene(perspective: Perspective, corrections: Corrections) -> tuple[Scene, tuple[StatedPart, ...]]:
    """Return the corrected scene, and the merged parts whose pieces are still blanks of their own in it."""
    vanishing = corrections.vanishing
    held = None if vanishing is None else tuple(held_view(vanishing, perspective.evidence, perspective.front).values)
    deleted = tuple(each for each in corrections.deleted if not each.cut)
    merging = _MERGING if any(part.pieces for part in corrections.parts) else 0.0
    with stage(0.0, merging):
        statements = one_form_each(corrections.parts, lambda parts: _cached_scene(perspective, parts, (), held))
    with stage(merging, 1.0):
        return _cached_scene(perspective, statements.parts, deleted, held), statements.joined


@lru_cache(maxsize=_REMEMBERED)
def _cached_scene(
    perspective: Perspective,
    parts: tuple[StatedPart, ...],
    deleted: tuple[DeletedPart, ...],
    held: tuple[float, ...] | None,
) -> Scene:
    """Apply the corrections one after the other, statements first, so that each leaves the earlier ones as they are."""
    earlier = parts
    while not deleted and earlier and earlier[-1].strokes == parts[-1].strokes:  # a split's halves come together
        earlier = earlier[:-1]
    with stage(0.0, 0.4):
        if earlier or deleted[:-1]:
            readings = [_cached_scene(perspective, earlier, deleted[:-1], held)]
        else:
            readings = (perspective.scenes if held is None else _scenes_under(perspective, held))[:_READINGS]
    scene = readings[0] if readings else None
    if parts or deleted:
        claims = Claims(Corrections(parts, deleted), perspective.sheet.dashes)
        with stage(0.4, 1.0):
            scene = corrected_scene(readings, len(earlier), _blank_sheet(perspective, held), claims)
    if scene is None:
        raise InkformError("the strokes make no such part", "take in its whole outline, or choose another form")
    return scene


@lru_cache(maxsize=2)
def _scenes_under(perspective: Perspective, held: tuple[float, ...]) -> list[Scene]:
    return scenes_under(_blank_sheet(perspective, held), perspective.scenes[:_READINGS])


def _blank_sheet(perspective: Perspective, held: tuple[float, ...] | None) -> Scene:
    """Make a scene without parts, whose camera holds all that the designer has fixed and is otherwise a usual one."""
    if held is not None:
        return Scene(perspective.sheet, Viewpoint(np.array(held), frozenset(range(6)), front_given=True), ())
    values, lens = USUAL.copy(), perspective.convergence
    values[TURN] += np.pi / 2 * (perspective.front == "right")
    values[CONVERGENCE] = values[CONVERGENCE] if lens is None else lens
    view = Viewpoint(values, frozenset([] if lens is None else [CONVERGENCE]), perspective.front is not None)
    return Scene(perspective.sheet, view.stepped(np.zeros(6)), ())
