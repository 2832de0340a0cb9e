"""Moving, copying, recolouring and cutting some of the sketch's strokes, given by their numbers."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from app.document import ink
from app.document.document import Document, Steering
from app.document.perspective_grid import perspective_model
from core2d.arrays import FloatArray
from core2d.polyline import unit
from core2d.shapes import affine
from core2d.strokes.editing import mapped, rubbed_out
from core2d.strokes.stroke import Colour
from recon3d.camera.camera import Camera
from recon3d.correcting.corrections import StatedPart, changed_throughout
from render.picking import strokes_near


def transform(document: Document, indices: Collection[int], matrix: FloatArray) -> Document:
    """Move, scale, turn or flip some strokes by a map (2, 3) that keeps angles. What was said of them goes along."""
    chosen, strokes = set(indices), document.sketch.strokes
    moved = ink.with_strokes(
        document, [mapped(each, matrix) if i in chosen else each for i, each in enumerate(strokes)]
    )
    moved = replace(moved, steering=_statements_mapped(document.steering, chosen, matrix))
    if solid := moved.solid:  # their ink is laid on the solid again when that is next read
        moved = replace(moved, solid=replace(solid, marks=tuple(m for m in solid.marks if m.stroke not in chosen)))
    lines = {index for index, each in enumerate(strokes) if each.is_line and each.role != "construction"}
    return _view_mapped(moved, matrix) if lines and lines <= chosen else moved


def duplicate(document: Document, indices: Sequence[int], matrix: FloatArray) -> Document:
    """Add mapped copies of some strokes, on their layers, after all the others."""
    strokes = document.sketch.strokes
    return ink.add_stroke(document, *(mapped(strokes[index], matrix) for index in indices))


def recolour(document: Document, indices: Collection[int], colour: Colour | None) -> Document:
    """Give some strokes a colour, on the sheet and on the solid. None is the usual ink."""
    pinned, chosen = ink.with_own_pens(document), set(indices)
    strokes = list(pinned.sketch.strokes)
    for index in chosen:
        pen = strokes[index].pen
        assert pen
        strokes[index] = replace(strokes[index], pen=replace(pen, colour=colour))
    changed = ink.with_strokes(pinned, strokes)
    if solid := document.solid:
        marks = (replace(m, pen=replace(m.pen, colour=colour)) if m.stroke in chosen else m for m in solid.marks)
        # Only marker tone says anything about the solid by its colour.
        outdated = document.outdated or any(strokes[index].is_tone for index in chosen)
        changed = replace(changed, solid=replace(solid, marks=tuple(marks)), outdated=outdated)
    return changed


def erase_spot(document: Document, path: FloatArray, radius: float) -> Document:
    """Erase the ink within some distance of a path (n, 2), and leave the rest of each stroke."""
    sketch = document.sketch
    widest = max((each.pen.width for each in sketch.strokes if each.pen), default=0.0)
    near = ink.editable(sketch, strokes_near(sketch.strokes, path, radius + widest / 2))
    pieces = {index: rubbed_out(sketch.strokes[index], path, radius) for index in near}
    return ink.replace_strokes(document, {i: left for i, left in pieces.items() if left != [sketch.strokes[i]]})


def _statements_mapped(steering: Steering, chosen: set[int], matrix: FloatArray) -> Steering:
    """Move the outlines and boxes of the corrections whose strokes have all been moved."""

    def mapped(part: StatedPart) -> StatedPart:
        if part.within is None or not chosen.issuperset(part.strokes):
            return part
        return replace(part, within=affine.apply(matrix, part.within))

    deleted = tuple(
        replace(each, box=_box_mapped(each.box, matrix)) if each.strokes and chosen.issuperset(each.strokes) else each
        for each in steering.deleted
    )
    return replace(steering, parts=changed_throughout(steering.parts, mapped), deleted=deleted)


def _view_mapped(document: Document, matrix: FloatArray) -> Document:
    """Move what was said of the whole drawing, and the solid's camera, by which its parts are known again."""
    steering, flipped = document.steering, np.linalg.det(matrix[:, :2]) < 0
    deleted = tuple(
        each if each.strokes else replace(each, box=_box_mapped(each.box, matrix)) for each in steering.deleted
    )
    if flipped:  # left and right have changed places, so the corners and the camera are found again
        model = perspective_model(document)
        was = steering.front or (model.front if model else None)
        front = was and ("right" if was == "left" else "left")
        return replace(document, steering=replace(steering, deleted=deleted, corners=None, vanishing=None, front=front))
    corners = None if steering.corners is None else affine.apply(matrix, steering.corners)
    vanishing = None if steering.vanishing is None else unit(steering.vanishing @ np.vstack([matrix, (0, 0, 1)]).T)
    document = replace(document, steering=replace(steering, deleted=deleted, corners=corners, vanishing=vanishing))
    if document.solid is None:
        return document
    moved = replace(document.solid.model, camera=_camera_mapped(document.solid.model.camera, matrix))
    additions = tuple(
        replace(each, stroke=mapped(each.stroke, matrix), beside=tuple(mapped(note, matrix) for note in each.beside))
        for each in document.additions
    )
    return replace(document, solid=replace(document.solid, model=moved), additions=additions)


def _camera_mapped(camera: Camera, matrix: FloatArray) -> Camera:
    x, y = affine.apply(matrix, np.array(camera.centre)).tolist()
    turn = float(np.arctan2(matrix[1, 0], matrix[0, 0]))
    return replace(camera, centre=(x, y), scale=camera.scale * affine.magnification(matrix), roll=camera.roll + turn)


def _box_mapped(box: FloatArray, matrix: FloatArray) -> FloatArray:
    corners = affine.apply(matrix, np.array([(x, y) for x in box[:, 0] for y in box[:, 1]]))
    return np.array([corners.min(axis=0), corners.max(axis=0)])
