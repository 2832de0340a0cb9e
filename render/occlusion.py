"""Which points of a solid's surface are behind some other part of it, found without OpenGL."""

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.camera.camera import Camera
from recon3d.solids.casting import cast
from recon3d.solids.model import Model

_AROUND, _BEHIND = 0.002, 0.012  # of the model's size


def is_hidden(points: FloatArray, model: Model, camera: Camera) -> BoolArray:
    """Whether the solid is clearly before a point on every side of it, which it is not along an outline."""
    size, paper = float(model.size.max()), camera.project(points)
    hidden = np.ones(len(points), dtype=bool)
    for way in ((1, 1), (-1, -1), (1, -1), (-1, 1)):
        if len(rows := np.flatnonzero(hidden)):
            hits = cast(paper[rows] + np.multiply(way, _AROUND * size * camera.scale), model.mesh, camera)
            hidden[rows] = hits.hit & ((hits.points - points[rows]) @ camera.axes[2] > _BEHIND * size)
    return hidden
