"""What `inkform build --report` writes."""

import json
from collections.abc import Sequence

from core2d import Sketch
from recon3d import Model


def build_report(sketch: Sketch, candidates: Sequence[Model]) -> bytes:
    """JSON about the first candidate, with a line for each of the others."""
    model = candidates[0]
    report = {
        "strokes": len(sketch.strokes),
        "camera": {
            "projection": model.camera.projection.tolist(),
            "view": model.view,
            "vanishing_points": model.camera.vanishing_points.tolist(),
        },
        "parts": [{"kind": part.kind} for part in model.parts],
        "size": model.size.tolist(),
        "confidence": round(model.confidence, 3),
        "warnings": list(model.warnings),
        "candidates": [{"front": each.front, "confidence": round(each.confidence, 3)} for each in candidates],
    }
    return (json.dumps(report, indent=2, allow_nan=False) + "\n").encode()
