"""Reading a drawing as a product of any parts. The likeliest box, if there is one, is one start among several."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from core2d.errors import InkformError
from core2d.strokes.stroke import Sketch
from recon3d.blanks.boxed import Boxed
from recon3d.camera.guesses import guess_cameras
from recon3d.camera.viewpoint import CONVERGENCE, TURN
from recon3d.fit.least_squares import fit_scene
from recon3d.proposals.box.boxes import Box
from recon3d.proposals.box.unit_sheet import on_unit_sheet
from recon3d.proposals.enclosures import is_closed
from recon3d.scoring.score import REACH, Scene, Sheet
from recon3d.selection.confidence import is_scribble, judgement
from recon3d.selection.cuts import pockets_of
from recon3d.selection.likely_meanings import as_likely_meant
from recon3d.selection.restarting import with_second_opinion
from recon3d.selection.scene_model import model_of
from recon3d.selection.search import search
from recon3d.solids.model import Model, Side, checked_side

_CAMERAS = 3
_MOST_MODELS = 2
_BOX_ODDS = 12.0  # the logarithm of the odds for a plain box that is sure, or well inked in a clean drawing
_WELL_INKED = (0.7, 0.9)
_OTHER_FRONT = 4.0  # the most by which those odds are lower for the front that the box search likes less
_SAME_SIDE = np.radians(20)  # a scene that was found under a turn so near to a held one can be fitted to that
_HELD_REACHES = (0.08, 0.05, REACH)  # the reaches of that fit
_PLACED_ODDS = 1e3  # a box whose corners the designer has placed is never dropped


def models_of(scenes: list[Scene], sketch: Sketch, boxes: list[Box]) -> list[Model]:
    """Make the models of the best scenes, likeliest first. The boxes follow them, or stand for a scene of one box."""
    models: list[Model] = []
    for scene in scenes:
        lone_box = [type(blank) for blank in scene.blanks] == [Boxed] and not any(pockets_of(scene))
        if len(models) == _MOST_MODELS or lone_box or is_scribble(scene):
            break
        confidence, remarks = judgement(scene)
        confidence = min([confidence, *(model.confidence for model in models)])
        with suppress(InkformError):  # its parts make no solid, so the next reading takes its place
            model = model_of(scene, sketch)
            checked_side(float(model.size.max()))
            boxed = any(isinstance(blank, Boxed) for blank in scene.blanks)
            corners = _fronts(boxes)[0].model.corners if boxed else None
            models.append(replace(model, confidence=confidence, warnings=remarks, corners=corners))
    ceiling = min((model.confidence for model in models), default=1.0)
    return models + [replace(box.model, confidence=min(box.model.confidence, ceiling)) for box in boxes]


def find_scenes(
    sheet: Sheet,
    boxes: list[Box],
    front: Side | None = None,
    convergence: float | None = None,
    *,
    placed: bool = False,
) -> list[Scene]:
    """Search from the likeliest box and from a few cameras, and return the finished scenes, best first.

    `placed` boxes were given by their corners.
    """
    if not boxes and not is_closed(sheet.dashes.points):
        return []
    fronts = _fronts(boxes)
    starts = []
    for box in fronts:
        behind = min(fronts[0].reading.score - box.reading.score, _OTHER_FRONT)
        starts.append(_box_scene(sheet, box, front, convergence, (_PLACED_ODDS if placed else 0.0) - behind))
    if placed:
        return search(starts)
    for view in guess_cameras(sheet.straight_lines, sheet.ellipses, convergence, _CAMERAS):
        if front in (None, "left" if view.values[TURN] < np.pi / 2 else "right"):
            starts.append(Scene(sheet, replace(view, front_given=front is not None), ()))
    return as_likely_meant(with_second_opinion(search(starts)))


def scenes_under(start: Scene, readings: list[Scene]) -> list[Scene]:
    """Search under one camera that is held: from nothing, and from the parts of readings that look from about there."""
    starts = [start]
    for scene in readings:
        if abs(scene.view.values[TURN] - start.view.values[TURN]) < _SAME_SIDE:
            starts.append(fit_scene(start.with_blanks(*scene.blanks), _HELD_REACHES))
    return search(starts)


def _fronts(boxes: list[Box]) -> list[Box]:
    """Pick the likeliest box that is seen from above, with either face for its front. A further part may decide."""
    above = [box for box in boxes if box.model.camera.rise > 0]
    return [box for box in above if box.reading.tracing is above[0].reading.tracing]


def _box_scene(sheet: Sheet, box: Box, front: Side | None, convergence: float | None, odds: float) -> Scene:
    """Start from a box. It has the odds on its side, since a prism can always be bent to fit a box's ink better."""
    view, form = on_unit_sheet(box)
    view = view if convergence is None else view.holding(CONVERGENCE)
    view = replace(view, front_given=front is not None).stepped(np.zeros(6))
    scene = fit_scene(Scene(sheet, view, (Boxed.of(form, 0.0),)), (REACH,))
    inked = float(np.interp(scene.support, _WELL_INKED, (0.0, 1.0))) * (1 - sheet.dashes.clutter)
    if box.is_plain:
        odds += _BOX_ODDS * max(box.model.confidence**2, inked)
    return scene.with_blanks(Boxed.of(form, odds).with_values(scene.blanks[0].values))
