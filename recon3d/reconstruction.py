"""From clean lines to ranked solids: deciding what the sheet shows, and handing it to the reader for that."""

from dataclasses import replace
from typing import get_args

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from core2d.errors import InkformError, counted
from core2d.progress import stage
from recon3d.proposals.box.boxes import Box, boxes_on_corners, find_boxes, unlikely_boxes
from recon3d.proposals.box.placing import ordered_corners
from recon3d.proposals.box.whole_product import is_whole_product
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import FILM, UNSURE, Model, Shows, Side
from recon3d.views.flatness import Cues
from recon3d.views.segments import Segments
from recon3d.views.sheet_reading import beside_a_perspective, read_lone_view, read_views, with_proportions

SHORTEST_LENS = 24.0
_HOW_TO_DRAW = "draw the whole outline of the product, seen a little from above and from one side, or in flat views"
_HOW_TO_LAY_OUT = "draw two or three closed views in line with one another, and leave some paper between them"
_FLATTER = 0.15  # by so much a flat view must beat a perspective, since it can be cut to fit any outline


def reconstruct(
    drawing: Drawing,
    *,
    front: Side | None = None,
    corners: FloatArray | None = None,
    lens: float | None = None,
    shows: Shows | None = None,
) -> tuple[Model, ...]:
    """The solids that a drawing may show, likeliest first. Raises `InkformError` if it shows none.

    `front` says on which side of the paper the product's front is. `corners` are the seven that show of a box-like
    main part, as paper points in any order. `lens` is a focal length in millimetres, infinite for a parallel view.
    `shows` says whether the sheet holds a perspective, several flat views or one; corners or a lens imply the first.
    """
    if front not in (None, "left", "right"):
        raise InkformError(f"the front cannot be {front!r}", 'choose "left", "right" or None')
    if shows not in (None, *get_args(Shows)):
        raise InkformError(f"a sheet cannot show {shows!r}", f"choose one of {', '.join(get_args(Shows))}, or None")
    if lens is not None and not lens >= SHORTEST_LENS:
        raise InkformError(f"the lens cannot be {lens:g} mm", f"give {SHORTEST_LENS:g} mm or more")
    convergence = None if lens is None else FILM / lens
    if corners is not None and shows in (None, "perspective"):
        boxes = boxes_on_corners(drawing, ordered_corners(corners), _sides(front), convergence)
        models = [box.model for box in boxes]
        if drawing.lines:
            models = _in_perspective(drawing, boxes[0].reading.evidence, boxes, front, convergence, placed=True)[0]
    elif drawing.lines:
        models = _on_sheet(drawing, front, convergence, shows or (None if lens is None else "perspective"))
    else:
        raise InkformError(f"the sketch has {'only dots, ' if drawing.sketch.strokes else ''}no lines", _HOW_TO_DRAW)
    if not models and shows == "views":
        raise InkformError("the sheet has no flat views that belong together", _HOW_TO_LAY_OUT)
    if not models:
        raise InkformError(_no_product(drawing), _HOW_TO_DRAW)
    return tuple(replace(model, warnings=drawing.warnings + model.warnings) for model in models)


def _on_sheet(drawing: Drawing, front: Side | None, convergence: float | None, shows: Shows | None) -> list[Model]:
    segments = Segments.of(drawing.sketch)
    if shows not in (None, "perspective", "views"):
        return read_lone_view(drawing, segments, shows, front)[0]
    own, flat_panes = (drawing, []) if shows == "views" else beside_a_perspective(drawing, segments)
    if shows == "views" or (shows is None and not flat_panes):
        models = read_views(drawing, segments, front, insist=shows == "views")
        if models or shows:
            return models

    evidence = Evidence.of(own)
    places = {line: index for index, line in enumerate(drawing.lines)}
    evidence = replace(evidence, indices=np.array([places[line] for line in evidence.lines]))
    with stage(0.0, 0.3):
        boxes = find_boxes(evidence, _sides(front), convergence)
    is_box = bool(boxes) and boxes[0].model.confidence >= UNSURE
    cues = None if shows or flat_panes or is_box else Cues.of(Dashes.of(evidence, drawing.sketch))
    flat, flat_score = list[Model](), 0.0
    if cues and (cues.surely_flat or cues.maybe_flat):
        with stage(0.3, 0.5):
            flat, flat_score = read_lone_view(drawing, segments, "side", front)
    models = flat
    if not (flat and cues and cues.surely_flat):
        models, score = _in_perspective(own, evidence, boxes, front, convergence)
        models = [*flat, *models] if flat and flat_score > score + _FLATTER else models
    if flat_panes:
        models = [with_proportions(model, drawing, segments, flat_panes) for model in models[:2]]
    used = {stroke for model in models[:1] for view in model.other_views for stroke in view.strokes}
    apart = sum(used.isdisjoint(line.strokes) for line in drawing.lines) - len(evidence.lines)
    remark = f"left out {counted(apart, 'line')} standing apart from the product"
    return [replace(model, warnings=(remark, *model.warnings)) if apart > 0 else model for model in models]


def _in_perspective(
    drawing: Drawing,
    evidence: Evidence,
    boxes: list[Box],
    front: Side | None,
    convergence: float | None,
    *,
    placed: bool = False,
) -> tuple[list[Model], float]:
    """Read a perspective, and give the best scene's score. A plain box is read by the box search alone."""
    if boxes and is_whole_product(boxes[0], drawing.sketch, placed=placed):
        return [box.model for box in boxes], float("inf")
    from recon3d.selection.confidence import is_square_on  # the compiled loops take half a second to load
    from recon3d.selection.products import find_scenes, models_of

    with stage(0.5, 1.0):
        scenes = find_scenes(evidence, drawing.sketch, boxes, front, convergence, placed=placed)
    score = scenes[0].score if scenes and not is_square_on(scenes[0]) else -float("inf")
    return models_of(scenes, drawing.sketch, boxes), score


def long_shots(drawing: Drawing, front: Side | None, lens: float | None) -> list[Model]:
    """Further boxes in a drawing, best first, for a designer who rejects the likely readings."""
    models = unlikely_boxes(Evidence.of(drawing), _sides(front), None if lens is None else FILM / lens)
    return [replace(model, warnings=drawing.warnings + model.warnings) for model in models]


def _sides(front: Side | None) -> tuple[int, ...]:
    return (1, -1) if front is None else (1 if front == "left" else -1,)


def _no_product(drawing: Drawing) -> str:
    count = len(drawing.lines)
    if count < 3:
        return f"the sketch has only {counted(count, 'line')}, which outlines no product"
    return "the lines outline no product"
