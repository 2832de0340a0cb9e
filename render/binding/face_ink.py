"""Cutting a stroke that has been cast onto a solid into runs, and making marks of those that lie on faces."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, turning
from recon3d.solids.casting import MISSED, Hits
from recon3d.solids.model import Model
from recon3d.solids.space import MIRROR
from render.binding.marks import FaceMark, RunFields

_CLIFF = 0.05  # of the model's size: between two points further apart, a stroke has gone over an outline
_DOUBLING_BACK = 1.0  # radians
_FACES_PER_PART = 1000  # more than any form has


def face_labels(hits: Hits) -> IntArray:
    """Give each hit a number that stands for its part and its face together, or `MISSED`."""
    return np.where(hits.hit, _FACES_PER_PART * hits.parts + hits.faces, MISSED)


def cliffs(hits: Hits, model: Model) -> BoolArray:
    """Flag each hit that is far from the one before, as it is where a form lies before another stretch of itself."""
    return np.append(False, norms(np.diff(hits.points, axis=0)) > _CLIFF * model.size.max())


def stretches(points: FloatArray, labels: IntArray, cuts: BoolArray) -> Iterator[tuple[int, int]]:
    """Yield the start and the stop of each run of a stroke's points (n, 2) that have one label.

    A run also ends before a point that `cuts` flags, and where the pen doubles back, which would twist a ribbon.
    """
    breaks = (np.diff(labels) != 0) | cuts[1:] | (np.abs(turning(points, 1))[1:] > _DOUBLING_BACK)
    return pairwise([0, *(np.flatnonzero(breaks) + 1).tolist(), len(points)])


def face_mark(hits: Hits, rows: IntArray, model: Model, fields: RunFields) -> FaceMark:
    """Make the mark for some rows of the hits, which must all be on one face."""
    part, coordinates = model.part(int(hits.parts[rows[0]])), hits.coordinates[rows]
    face = part.form.faces[hits.faces[rows[0]]]
    twin = part.paired and is_on_twin(face.at(*coordinates.T), hits.points[rows])
    return FaceMark(**fields, part=part.key, twin=twin, face=face.name, coordinates=coordinates)


def is_on_twin(on_form: FloatArray, on_solid: FloatArray) -> bool:
    """Tell whether points of the solid are the mirror images of those that the same coordinates give on the form."""
    return bool(norms(on_form * MIRROR - on_solid).sum() < norms(on_form - on_solid).sum())
