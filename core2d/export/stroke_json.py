"""A draft as stroke JSON, so that its clean shapes can be read as a sketch again."""

import json

from core2d.draft.draft import Draft
from core2d.strokes.stroke import Sketch, Stroke

_TOLERANCE = 0.005


def draft_json(draft: Draft) -> bytes:
    """One stroke for each shape, on the layer of the first stroke that drew it."""
    strokes = []
    for node in (draft.nodes[key] for keys in draft.objects for key in keys):
        layer = draft.strokes[node.strokes[0]].layer if node.strokes else None
        strokes.append(Stroke(node.shape.path(_TOLERANCE), layer=layer))
    return sketch_json(Sketch(tuple(strokes))).encode()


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
        layer = {"layer": stroke.layer} if stroke.layer else {}
        rows.append(json.dumps({**layer, "points": points}, separators=(",", ":")))
    canvas = ""
    if sketch.canvas:
        canvas = f'"canvas":{json.dumps(dict(zip(("width", "height"), sketch.canvas, strict=True)))},'
    return "{" + canvas + '"strokes":[\n' + ",\n".join(rows) + "\n]}\n"
