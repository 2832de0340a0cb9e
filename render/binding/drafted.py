"""The draft of a face, as ink on it."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from core2d.draft.draft import Draft
from core2d.polyline import arc_lengths, interpolate, runs
from core2d.strokes.stroke import Pen
from recon3d.editing.details import Plane
from recon3d.solids.part import Form, Part
from render.binding.marks import FaceMark

_PRESSURE = 0.7
_STEPS = 24  # to the face's size, so that a straight line follows a curved face


def drafted(part: Part, pen: Pen) -> list[FaceMark]:
    """Of all its faces."""
    return [mark for face, draft in part.drafts.items() for mark in _marks(part.form, part.key, face, draft, pen)]


@lru_cache(maxsize=64)
def _marks(form: Form, key: int, face: str, draft: Draft, pen: Pen) -> list[FaceMark]:
    plane, paths = Plane(Part(form, key), face), []
    step = float(plane.spans.max()) / _STEPS
    for node in draft.nodes.values():
        path = node.shape.path(step / 100)
        along = arc_lengths(path)
        paths.append(
            interpolate(
                np.union1d(along, np.linspace(0.0, along[-1], min(int(along[-1] / step), 200) + 2)), along, path
            )
        )
    if not paths:
        return []
    hits, starts = plane.lifted(np.concatenate(paths)), np.cumsum([0, *map(len, paths)])
    return [
        FaceMark(
            pen=pen,
            pressures=np.full(stop - first, _PRESSURE),
            origin="added",
            part=key,
            face=face,
            coordinates=hits.coordinates[start + first : start + stop],
        )
        for start, end in pairwise(starts)
        for first, stop in runs(hits.hit[start:end])
    ]
