"""From a sheet of flat views to a model, with a parallel camera onto each view."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.progress import stage
from core2d.strokes.stroke import Sketch
from recon3d.camera.camera import Camera
from recon3d.proposals.enclosures import is_closed
from recon3d.scoring.score import Scene
from recon3d.selection.confidence import judgement_of_views
from recon3d.selection.cuts import hollows_of
from recon3d.selection.observations import observations
from recon3d.selection.scene_model import arranged, finished_parts
from recon3d.solids.model import LONE_VIEW, DrawnView, Model, Side
from recon3d.solids.part import Observation
from recon3d.views.segments import Segments
from recon3d.views.study import VIEWPOINTS, Study
from recon3d.views.view_layout import AXES, Name, View
from recon3d.views.view_search import search
from recon3d.views.view_sheets import Cutting, agreed_sizes, cutting, sheet_of

_UNSEEN: dict[Name, str] = {"side": "width", "front": "depth", "top": "height"}
_ASKEW = 1e-3  # radians: a camera that looks exactly along an axis sees faces edge on, and has no left or right


class Reading(NamedTuple):
    """One layout of a sheet, and the parts that were found for it."""

    layout: tuple[View, ...]
    cuttings: list[Cutting]
    study: Study


def empty_reading(sketch: Sketch, segments: Segments, layout: tuple[View, ...]) -> Reading | None:
    """Cut out the views of a layout and find their lines. None stands for a layout in which some view has none."""
    if min(view.sizes.min() for view in layout) <= 0:
        return None
    sizes, _ = agreed_sizes(layout)
    cuttings = [cutting(sketch, segments, view.bounds) for view in layout]
    scenes = []
    for cut, view in zip(cuttings, layout, strict=True):
        sheet = sheet_of(cut, view, sizes)
        if sheet is None or (len(layout) == 1 and not is_closed(sheet.dashes.points)):
            return None
        scenes.append(Scene(sheet, VIEWPOINTS[view.name], ()))
    return Reading(layout, cuttings, Study(tuple(scenes)))


def searched(readings: list[Reading]) -> list[Reading]:
    """Find the parts of each reading. Those that have any are returned, in the same order."""
    found = []
    for number, reading in enumerate(readings):
        with stage(number / len(readings), (number + 1) / len(readings)):
            found.append(reading._replace(study=search(reading.study)))
    return [reading for reading in found if reading.study.blanks]


def flat_model(reading: Reading, sketch: Sketch, segments: Segments, front: Side | None) -> Model:
    """Make the model. Its own camera is that of the first view. Raises `InkformError` if the parts make no solid."""
    layout, study = reading.layout, reading.study.with_blanks(*arranged(reading.study.blanks))
    turned_round = study.from_behind
    if front and layout[0].name == "side":
        turned_round = bool(layout[0].directions[0, 0] > 0) != (front == "left")
    seen = _observations(study, reading.cuttings)
    parts, origin, factor = finished_parts(study.blanks, hollows_of(study.scenes[0]), seen, sketch, turned_round)

    sizes, warnings = agreed_sizes(layout)
    views = []
    for view, cut in zip(layout, reading.cuttings, strict=True):
        turn, rise = _angles(view, turned_round=turned_round, from_behind=study.from_behind)
        scale = float(np.mean(view.sizes / sizes[list(AXES[view.name])]) * sizes.max())
        across, down = (view.bounds.mean(axis=0) @ segments.upright.T).tolist()
        roll = float(np.arctan2(segments.upright[1, 0], segments.upright[0, 0]))
        camera = Camera((0.0, -float(origin[1]), -float(origin[2])), turn, rise, 0.0, scale, (across, down), roll=roll)
        views.append(DrawnView(view.name, camera.for_model_scaled(factor), tuple(np.unique(cut.sources).tolist())))

    confidence, remarks = judgement_of_views(study.scenes)
    if len(layout) == 1:
        confidence = min(confidence, LONE_VIEW)
        warnings = (f"a {layout[0].name} view alone does not show the {_UNSEEN[layout[0].name]}, so that is assumed",)
    elif layout[0].name != "side":
        confidence = min(confidence, LONE_VIEW)
        warnings += ("without a side view, the outline from the side is assumed",)
    return Model(parts, views[0].camera, "flat", confidence, (*warnings, *remarks), other_views=tuple(views[1:]))


def _angles(view: View, *, turned_round: bool, from_behind: bool) -> tuple[float, float]:
    """Find the turn and the rise from which a view is seen, once the model has been turned round or not."""
    backwards: FloatArray = view.directions[0] * (-1 if turned_round else 1)
    if view.name == "front":
        return _ASKEW if turned_round == from_behind else np.pi - _ASKEW, _ASKEW
    turn = float(np.arctan2(backwards[0], -backwards[1]))
    return turn - _ASKEW * (1 if turn > 0 else -1), _ASKEW if view.name == "side" else np.pi / 2 - _ASKEW


def _observations(study: Study, cuttings: list[Cutting]) -> list[tuple[Observation, ...]]:
    """Gather each part's observations from all the views, with the numbers that the strokes have in the sketch."""
    gathered: list[dict[str, Observation]] = [{} for _ in study.blanks]
    for scene, cut in zip(study.scenes, cuttings, strict=True):
        for by_role, seen in zip(gathered, observations(scene), strict=True):
            for each in seen:
                earlier = by_role[each.role].strokes if each.role in by_role else ()
                strokes = {*earlier, *cut.sources[list(each.strokes)].tolist()}
                by_role[each.role] = replace(each, strokes=tuple(sorted(strokes)))
    return [tuple(by_role.values()) for by_role in gathered]
