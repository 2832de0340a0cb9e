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
_COMPASS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4])
_AROUND = np.vstack([np.zeros(2), 0.4 * _COMPASS, _COMPASS])  # shares of the reach, the nearest first
_FROM_ABOVE = 0.1  # the sine of the angle from which the floor is seen well enough to be touched
_FURTHEST = 4  # of the main part's size: how far away the floor can be touched


def touch(model: Model, point: FloatArray, camera: Camera) -> tuple[FloatArray, FloatArray] | None:
    """Return the point (3,) and the normal at which a paper point touches the solid or else the floor, if it does."""
    hits = cast(point + _REACH * main_size(model) * camera.scale * _AROUND, model.mesh, camera)
    if hits.hit.any():
        return hits.points[hits.hit][0], hits.normals[hits.hit][0]
    on_floor = on_plane(point[None], camera, np.zeros(3), space.Z)[0]
    if camera.sight(on_floor)[2] > _FROM_ABOVE and np.abs(on_floor - camera.target).max() < _FURTHEST * main_size(
        model
    ):
        return on_floor * [1, 1, 0], space.Z
    return None


def centred(point: FloatArray, model: Model) -> FloatArray:
    """Return a point (3,) put onto the mirror plane if it nearly is there, and otherwise as it is."""
    return point if abs(point[0]) > _CENTRED * 2 * half_width(model) else point * space.ONTO_MIRROR_PLANE
