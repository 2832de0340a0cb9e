"""A draft as stroke JSON, so that its clean shapes can be read as a sketch again."""

from core2d.draft.draft import Draft
from core2d.strokes.json_format import sketch_json
from core2d.strokes.stroke import Sketch, Stroke

_TOLERANCE = 0.005


def draft_json(draft: Draft) -> bytes:
    """One stroke for each shape."""
    paths = (draft.nodes[key].shape.path(_TOLERANCE) for keys in draft.objects for key in keys)
    return sketch_json(Sketch(tuple(map(Stroke, paths)))).encode()
