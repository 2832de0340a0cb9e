"""From clean lines to ranked solids: deciding what the sheet shows, and handing it to the reader for that."""

from dataclasses import replace
from typing import get_args

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from core2d.errors import InkformError, counted
from core2d.progress import stage
from recon3d.perspective import Perspective, perspective_of, sides_for
from recon3d.proposals.box.boxes import unlikely_boxes
from recon3d.scoring.evidence import Evidence
from recon3d.solids.marker_colours import with_marker_colours
from recon3d.solids.model import FILM, UNSURE, Model, Shows, Side
from recon3d.views.flatness import Cues
from recon3d.views.panes import find_panes
from recon3d.views.segments import Segments
from recon3d.views.sheet_reading import read_lone_view, read_views, with_proportions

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
    perspective = perspective_for(drawing, front, corners, lens, shows)
    if perspective.corners is not None:
        with stage(0.5, 1.0):
            models = perspective.models()[0]
    elif drawing.lines:
        models = _on_sheet(perspective, shows or (None if lens is None else "perspective"))
    else:
        raise InkformError(f"the sketch has {'only dots, ' if drawing.sketch.strokes else ''}no lines", _HOW_TO_DRAW)
    if not models and shows == "views":
        raise InkformError("the sheet has no flat views that belong together", _HOW_TO_LAY_OUT)
    if not models:
        raise InkformError(_no_product(drawing), _HOW_TO_DRAW)
    coloured = (with_marker_colours(model, drawing.sketch) for model in models)
    return tuple(replace(model, warnings=drawing.warnings + model.warnings) for model in coloured)


def perspective_for(
    drawing: Drawing, front: Side | None, corners: FloatArray | None, lens: float | None, shows: Shows | None
) -> Perspective:
    """Return the sheet as a perspective, for the arguments of `reconstruct`."""
    convergence = None if lens is None else FILM / lens
    return perspective_of(drawing, front, convergence, corners if shows in (None, "perspective") else None)


def _on_sheet(perspective: Perspective, shows: Shows | None) -> list[Model]:
    """Read the sheet as what it is said to show, or else as what it is found to."""
    drawing, segments, front = perspective.drawing, perspective.segments, perspective.front
    if shows not in (None, "perspective", "views"):
        return read_lone_view(drawing, segments, shows, front)[0]
    if shows == "views" or (shows is None and not perspective.parted[1]):
        models = read_views(drawing, segments, front, insist=shows == "views")
        if shows or (models and not _may_be_one_drawing(models[0], segments)):
            return models
        if models:
            whole = with_rest_of_sheet(perspective, _one_drawing(perspective, maybe_flat=True))
            return whole if whole and whole[0].confidence > models[0].confidence else models
    return with_rest_of_sheet(perspective, _one_drawing(perspective, maybe_flat=not (shows or perspective.parted[1])))


def _may_be_one_drawing(model: Model, segments: Segments) -> bool:
    """Tell whether views that read badly are joined by ink, as the two ends of a cylinder are by its sides."""
    return model.confidence < UNSURE and len(find_panes(segments, through_guides=False)) < 2


def _one_drawing(perspective: Perspective, *, maybe_flat: bool) -> list[Model]:
    """Read a lone drawing as a perspective, as a side view, or as both if its lines leave that open."""
    with stage(0.0, 0.3):
        boxes = perspective.boxes
    is_box = bool(boxes) and boxes[0].model.confidence >= UNSURE
    cues = Cues.of(perspective.dashes) if maybe_flat and not is_box else None
    flat, flat_score = list[Model](), 0.0
    if cues and (cues.surely_flat or cues.maybe_flat):
        with stage(0.3, 0.5):
            flat, flat_score = read_lone_view(perspective.drawing, perspective.segments, "side", perspective.front)
        if flat and cues.surely_flat:
            return flat
    with stage(0.5, 1.0):
        models, score = perspective.models()
    return [*flat, *models] if flat and flat_score > score + _FLATTER else models


def with_rest_of_sheet(perspective: Perspective, models: list[Model]) -> list[Model]:
    """Let flat views beside the drawing settle the models' proportions, and say if other lines were left out."""
    drawing = perspective.drawing
    if flat_panes := perspective.parted[1]:
        models = [with_proportions(model, drawing, perspective.segments, flat_panes) for model in models[:2]]
    used = {stroke for model in models[:1] for view in model.other_views for stroke in view.strokes}
    apart = sum(used.isdisjoint(line.strokes) for line in drawing.lines) - len(perspective.evidence.lines)
    remark = f"left out {counted(apart, 'line')} standing apart from the product"
    return [replace(model, warnings=(remark, *model.warnings)) if apart > 0 else model for model in models]


def long_shots(drawing: Drawing, front: Side | None, lens: float | None) -> list[Model]:
    """Further boxes in a drawing, best first, for a designer who rejects the likely readings."""
    models = unlikely_boxes(Evidence.of(drawing), sides_for(front), None if lens is None else FILM / lens)
    return [replace(model, warnings=drawing.warnings + model.warnings) for model in models]


def _no_product(drawing: Drawing) -> str:
    count = len(drawing.lines)
    if count < 3:
        return f"the sketch has only {counted(count, 'line')}, which outlines no product"
    return "the lines outline no product"
