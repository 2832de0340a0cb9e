"""The draft of a face, as ink on it."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.polyline import arc_lengths, interpolate, runs
from core2d.strokes.stroke import Pen
from recon3d.editing.details import Plane
from recon3d.solids.part import Form, Part
from render.binding.marks import FaceMark

_PRESSURE = 0.7
_STEPS = 24  # to the face's size, so that a straight line follows a curved face
_MOST_STEPS = 200  # for one shape, which may reach far beyond its face
_TOLERANCE = 0.01  # of a step, by which the ink may stray from a curve


def drafted(part: Part, pen: Pen) -> list[FaceMark]:
    """Return marks for the shapes that are drafted on any of a part's faces."""
    return [mark for face, draft in part.drafts.items() for mark in _marks(part.form, part.key, face, draft, pen)]


@lru_cache(maxsize=64)
def _marks(form: Form, key: int, face: str, draft: Draft, pen: Pen) -> list[FaceMark]:
    """Make a mark for each stretch of a draft's shapes that is over the face."""
    plane = Plane(Part(form, key), face)
    step = float(plane.spans.max()) / _STEPS
    paths = [_with_points_between(node.shape.path(_TOLERANCE * step), step) for node in draft.nodes.values()]
    if not paths:
        return []
    hits, marks = plane.lifted(np.concatenate(paths)), []
    for first, last in pairwise(np.cumsum([0, *map(len, paths)])):
        for start, stop in runs(hits.hit[first:last]):
            coordinates, pressures = hits.coordinates[first + start : first + stop], np.full(stop - start, _PRESSURE)
            marks.append(
                FaceMark(pen=pen, pressures=pressures, origin="added", part=key, face=face, coordinates=coordinates)
            )
    return marks


def _with_points_between(path: FloatArray, step: float) -> FloatArray:
    """Add points about a step apart to a path (n, 2), which keeps its own."""
    along = arc_lengths(path)
    even = np.linspace(0.0, along[-1], min(int(along[-1] / step), _MOST_STEPS) + 2)
    return interpolate(np.union1d(along, even), along, path)
