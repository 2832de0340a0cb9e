"""A draft as stroke JSON, so that its clean shapes can be read as a sketch again."""

import json

from core2d.draft.draft import Draft
from core2d.strokes.stroke import Sketch, Stroke

_TOLERANCE = 0.005


def draft_json(draft: Draft) -> bytes:
    """One stroke for each shape."""
    paths = (draft.nodes[key].shape.path(_TOLERANCE) for keys in draft.objects for key in keys)
    return sketch_json(Sketch(tuple(map(Stroke, paths)))).encode()


def sketch_json(sketch: Sketch) -> str:
    """The text of a stroke JSON file, one stroke to a line."""
    rows = []
    for stroke in sketch.strokes:
        channels = {
            "x": stroke.points[:, 0],
            "y": stroke.points[:, 1],
            "t": stroke.times,
            "p": stroke.pressures,
        }
        given = {key: values.tolist() for key, values in channels.items() if values is not None}
        points = [dict(zip(given, row, strict=True)) for row in zip(*given.values(), strict=True)]
        rows.append(json.dumps({"points": points}, separators=(",", ":")))
    canvas = ""
    if sketch.canvas:
        canvas = f'"canvas":{json.dumps(dict(zip(("width", "height"), sketch.canvas, strict=True)))},'
    return "{" + canvas + '"strokes":[\n' + ",\n".join(rows) + "\n]}\n"
