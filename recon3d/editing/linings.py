"""Keeping the wall of a round vessel as thick as it was, when the vessel's profile changes."""

from dataclasses import replace
from functools import partial

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from core2d.shapes.curve import Shape
from recon3d.editing.shape_bending import bent_shape
from recon3d.solids import chains, space
from recon3d.solids.part import Form
from recon3d.solids.revolution import Revolution

_PROBES = np.linspace(0.0, 1.0, 129)
_COAXIAL = 0.03  # of the vessel's size: the most by which the two axes may be apart
_UNBENT = 2e-3  # of the hollow's size: a shape that bends by less keeps its kind
_SHARPNESS = 4  # a point of the wall has a say by this power of its nearness
_PARALLEL = 0.999  # the least cosine between the two axes


def relined(hollow: Form, old: Form, new: Form) -> Revolution | None:
    """Return a vessel's round hollow after the vessel's profile has changed, or None if these are not such forms."""
    if not (isinstance(hollow, Revolution) and isinstance(old, Revolution) and isinstance(new, Revolution)):
        return None
    within = space.compose(space.inverse(old.frame), hollow.frame)
    coaxial = norms(within[:2, 3]) < _COAXIAL * chains.extent(old.profile) and abs(unit(within[:, 2])[2]) > _PARALLEL
    reprofiled = old.profile is not new.profile and len(old.profile) == len(new.profile)
    if not (coaxial and reprofiled and np.array_equal(old.frame, new.frame)):
        return None
    # A (radius, height) of the hollow's profile is, times `scales` and plus `offset`, one of the vessel's.
    scales, offset = np.array([norms(within[:, 0]), within[2, 2]]), (0.0, within[2, 3])
    sides = [index for index, face in enumerate(old.faces) if face.name.startswith("side")]
    before, after = (np.concatenate([form.profile[index].at(_PROBES) for index in sides]) for form in (old, new))

    def shift(shape: Shape, along: FloatArray) -> FloatArray:
        """Move each point as the nearest points of the wall have moved. One on the axis stays on it."""
        points = shape.at(along)
        gaps = norms(before - (points * scales + offset)[:, None])
        weights = (gaps + 1e-9 * gaps.max()) ** -_SHARPNESS
        shifts = weights @ (after - before) / weights.sum(axis=1, keepdims=True) / scales
        shifts[np.abs(points[:, 0]) < 1e-9 * gaps.max(), 0] = 0.0
        return np.asarray(shifts)

    def flat_shift(shape: Shape, along: FloatArray) -> FloatArray:
        """Move a flat end as its rim moves, so that it stays flat."""
        rim = float(shape.ends[:, 0].argmax())
        outwards, rise = shift(shape, np.array([rim]))[0]
        return np.column_stack([outwards * (1 - np.abs(along - rim)), np.full(len(along), rise)])

    tolerance = _UNBENT * chains.extent(hollow.profile)
    profile = tuple(
        bent_shape(shape, partial(flat_shift if face.name.startswith("end") else shift, shape), tolerance)
        for shape, face in zip(hollow.profile, hollow.faces, strict=True)
    )
    lining = replace(hollow, profile=profile)
    same_faces = lining.is_valid and [face.name for face in lining.faces] == [face.name for face in hollow.faces]
    return lining if same_faces else None
