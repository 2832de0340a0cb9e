"""Where a point of a drawing touches the solid or the floor."""

import numpy as np

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from recon3d.editing.main_sizes import half_width, main_size
from recon3d.solids import space
from recon3d.solids.casting import cast, on_plane
from recon3d.solids.model import Model

SINKING = 0.004
"""Of the main part's size: how far a part goes into what it stands on, so that the two are one solid."""
_REACH = 0.025  # of the main part's size: a pen that stops this short of an edge meant to touch it
_CENTRED = 0.05  # of the main part's width
_AROUND = np.vstack(
    [
        np.zeros(2),
        *(radius * np.array([[np.cos(a), np.sin(a)] for a in np.arange(8) * np.pi / 4]) for radius in (0.4, 1.0)),
    ]
)


def touch(model: Model, point: FloatArray, camera: Camera) -> tuple[FloatArray, FloatArray] | None:
    """For a paper point: the point in space and the normal there."""
    hits = cast(point + _REACH * main_size(model) * camera.scale * _AROUND, model.mesh, camera)
    if hits.hit.any():
        return hits.points[hits.hit][0], hits.normals[hits.hit][0]
    on_floor = on_plane(point[None], camera, np.zeros(3), space.Z)[0]
    if camera.sight(on_floor)[2] > 0.1 and np.abs(on_floor - camera.target).max() < 4 * main_size(model):
        return on_floor * [1, 1, 0], space.Z
    return None


def centred(point: FloatArray, model: Model) -> FloatArray:
    """On the mirror plane, if it nearly is."""
    return np.multiply(point, [abs(point[0]) > _CENTRED * 2 * half_width(model), 1, 1])
