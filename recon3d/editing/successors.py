"""Telling which parts, faces and rims of a new reading of the sketch stand for those of an older one."""

from collections.abc import Mapping

import numpy as np

from core2d.arrays import FloatArray
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR

_LEAST_OVERLAP = 0.4  # of the boxes around two parts on the paper, as intersection over union
_SAME_KIND, _SAME_NAME = 0.2, 0.3  # what each adds to that overlap
# Both in shares of a part's bounding box. Neighbouring faces of a box have their middles 0.5 apart.
_SAME_NAMED_PLACE, _SAME_PLACE = 0.35, 0.08
_HALF = np.array(0.5)
_SAME_FACING = 0.9  # the cosine of the angle between two faces' normals


def matched_parts(old: Model, new: Model) -> dict[int, Part]:
    """Return, by the key of each old part that was read from the sketch, the new part in its place, if any.

    Parts are compared on the paper, since two readings may differ in scale, depth and front.
    """
    before = [part for part in old.parts if part.from_sketch]
    if len(before) == len(new.parts) == 1:
        return {before[0].key: new.parts[0]}
    boxes = {part: paper_box(part, model) for model, parts in ((old, before), (new, new.parts)) for part in parts}
    scores = {
        (was, part): box_overlap(boxes[was], boxes[part])
        + _SAME_KIND * (was.kind == part.kind)
        + _SAME_NAME * (was.name == part.name)
        for was in before
        for part in new.parts
        if (was.operation == "subtract") == (part.operation == "subtract")
    }
    matches: dict[int, Part] = {}
    for was, part in sorted(scores, key=scores.__getitem__, reverse=True):
        if scores[was, part] >= _LEAST_OVERLAP + _SAME_KIND and was.key not in matches and part not in matches.values():
            matches[was.key] = part
    return matches


def paper_box(part: Part, model: Model) -> FloatArray:
    """Return the top left and the bottom right (2, 2) of a part, and of its mirror image if it is a pair."""
    vertices = part.form.mesh.vertices
    flat = model.camera.project(np.vstack([vertices, vertices * MIRROR]) if part.paired else vertices)
    return np.array([flat.min(axis=0), flat.max(axis=0)])


def are_alike(was: Part, part: Part) -> bool:
    """Tell whether two parts have the same faces in about the same places, so that names and coordinates carry over."""
    before, after = _face_middles(was), _face_middles(part)
    same_names = was.kind == part.kind and list(before) == list(after)
    return same_names and all(np.abs(before[name] - after[name]).max() < _SAME_NAMED_PLACE for name in before)


def matched_faces(was: Part, part: Part) -> dict[str, str]:
    """Return, for each face of a part that its new reading still has, the name that it has there."""
    if are_alike(was, part):
        return {face.name: face.name for face in was.form.faces}
    return {
        old: new
        for old, new in _nearest(_face_middles(was), _face_middles(part)).items()
        if was.face(old).normal(_HALF, _HALF) @ part.face(new).normal(_HALF, _HALF) > _SAME_FACING
    }


def matched_rims(was: Part, part: Part) -> dict[str, str]:
    """Return, for each rim of a part that its new reading still has, the name that it has there."""
    if are_alike(was, part):
        return {name: name for name in was.rims if name in part.rims}
    return _nearest(_rim_boxes(was), _rim_boxes(part))


def box_overlap(a: FloatArray, b: FloatArray) -> float:
    """Measure the overlap of two boxes (2, 2) on the paper, as intersection over union."""
    common = np.maximum(np.minimum(a[1], b[1]) - np.maximum(a[0], b[0]), 0.0).prod()
    return float(common / ((a[1] - a[0]).prod() + (b[1] - b[0]).prod() - common))


def _in_box(part: Part, points: FloatArray) -> FloatArray:
    """Return points as shares of the part's bounding box."""
    low, high = part.form.bounds
    return np.asarray((points - low) / (high - low))


def _face_middles(part: Part) -> dict[str, FloatArray]:
    return {face.name: _in_box(part, face.at(_HALF, _HALF)) for face in part.form.faces}


def _rim_boxes(part: Part) -> dict[str, FloatArray]:
    return {name: _in_box(part, np.quantile(rim.points, [0, 1], axis=0)) for name, rim in part.rims.items()}


def _nearest(before: Mapping[str, FloatArray], after: Mapping[str, FloatArray]) -> dict[str, str]:
    """Pair names whose places are close, the closest first and each name once."""
    gaps = sorted((float(np.abs(a - b).max()), old, new) for old, a in before.items() for new, b in after.items())
    pairs: dict[str, str] = {}
    for gap, old, new in gaps:
        if gap < _SAME_PLACE and old not in pairs and new not in pairs.values():
            pairs[old] = new
    return pairs
