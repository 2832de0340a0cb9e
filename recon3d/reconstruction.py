"""From clean lines to ranked solids. A plain box is read by the box search alone; all else goes to the part search."""

from dataclasses import replace

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from core2d.errors import InkformError, counted
from core2d.progress import stage
from recon3d.proposals.box.boxes import boxes_on_corners, find_boxes, unlikely_boxes
from recon3d.proposals.box.placing import ordered_corners
from recon3d.proposals.box.whole_product import is_whole_product
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import FILM, Model, Shows, Side

SHORTEST_LENS = 24.0
_HOW_TO_DRAW = "draw the whole outline of the product, seen a little from above and from one side"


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
    """
    if front not in (None, "left", "right"):
        raise InkformError(f"the front cannot be {front!r}", 'choose "left", "right" or None')
    if lens is not None and not lens >= SHORTEST_LENS:
        raise InkformError(f"the lens cannot be {lens:g} mm", f"give {SHORTEST_LENS:g} mm or more")
    convergence, warnings = None if lens is None else FILM / lens, drawing.warnings
    if corners is not None:
        boxes = boxes_on_corners(drawing, ordered_corners(corners), _sides(front), convergence)
        evidence = boxes[0].reading.evidence
    elif drawing.lines:
        evidence = Evidence.of(drawing)
        with stage(0.0, 0.3):
            boxes = find_boxes(evidence, _sides(front), convergence)
        if apart := len(drawing.lines) - len(evidence.lines):
            warnings += (f"left out {counted(apart, 'line')} standing apart from the product",)
    else:
        raise InkformError(f"the sketch has {'only dots, ' if drawing.sketch.strokes else ''}no lines", _HOW_TO_DRAW)

    if boxes and is_whole_product(boxes[0], drawing.sketch, placed=corners is not None):
        models = [box.model for box in boxes]
    else:
        from recon3d.selection.products import find_products  # its compiled loops take half a second to load

        with stage(0.3, 1.0):
            models = find_products(evidence, drawing.sketch, boxes, front, convergence, placed=corners is not None)
    if not models:
        raise InkformError(_no_product(drawing), _HOW_TO_DRAW)
    return tuple(replace(model, warnings=warnings + model.warnings) for model in models)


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
