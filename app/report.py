"""What `--report` writes."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from core2d import Drawing
from core2d.draft.draft import Draft, Node
from recon3d import Model
from recon3d.scoring.unexplained import unexplained_strokes


class Origin(NamedTuple):
    """Which of an input's several designs a report is about."""

    number: int
    total: int
    name: str
    strokes: Sequence[int] | None
    """For each of its strokes, the index on the sheet that it shared with the others, if it did."""


def build_report(drawing: Drawing, candidates: Sequence[Model], origin: Origin | None = None) -> bytes:
    """JSON about the first candidate, with a line for each of the others."""
    model = candidates[0]

    def in_input(strokes: Sequence[int]) -> list[int]:
        return [origin.strokes[index] if origin and origin.strokes else index for index in strokes]

    report = {
        "strokes": len(drawing.sketch.strokes),
        "camera": {
            "projection": model.camera.projection.tolist(),
            "view": model.view,
            "vanishing_points": model.camera.vanishing_points.tolist(),
        },
        "other_views": [
            {"name": view.name, "projection": view.camera.projection.tolist(), "strokes": in_input(view.strokes)}
            for view in model.other_views
        ],
        "parts": [
            {
                "kind": part.kind,
                "name": part.name,
                "operation": part.operation,
                "strokes": in_input(part.observed_strokes),
            }
            for part in model.parts
        ],
        "unexplained": in_input(unexplained_strokes(drawing, model)),
        "size": model.size.tolist(),
        "confidence": round(model.confidence, 3),
        "warnings": list(model.warnings),
        "candidates": [{"front": each.front, "confidence": round(each.confidence, 3)} for each in candidates],
    }
    if origin:
        report["design"] = {"number": origin.number, "of": origin.total, "name": origin.name}
    return _json(report)


def clean_report(draft: Draft, warnings: Sequence[str]) -> bytes:
    """JSON about the objects of a draft."""
    objects = [{"primitives": [_primitive(draft.nodes[key]) for key in keys]} for keys in draft.objects]
    relations = [relation.kind for relation in draft.relations]
    return _json(
        {"strokes": len(draft.strokes), "objects": objects, "relations": relations, "warnings": list(warnings)}
    )


def _primitive(node: Node) -> dict[str, object]:
    start, end = node.shape.ends.tolist()
    return {"class": node.kind.value, "quarters": node.quarters, "start": start, "end": end, "strokes": node.strokes}


def _json(report: object) -> bytes:
    return (json.dumps(report, indent=2, allow_nan=False) + "\n").encode()
