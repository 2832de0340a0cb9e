"""Affine maps of space, as arrays (3, 4). One that takes a form's own axes to the model's is its frame."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.solids.mesh import Surface

MIRROR = np.array([-1.0, 1.0, 1.0])
X, Y, Z = np.eye(3)
Y_UP = np.array([X, Z, -Y])
"""From the model's axes to those of OBJ and glTF, whose front is towards +z."""


def apply(matrix: FloatArray, points: FloatArray) -> FloatArray:
    """To points (..., 3)."""
    return np.asarray(points @ matrix[:, :3].T + matrix[:, 3])


def compose(second: FloatArray, first: FloatArray) -> FloatArray:
    """One after the other."""
    return np.asarray(second @ np.vstack([first, [0.0, 0.0, 0.0, 1.0]]))


def inverse(matrix: FloatArray) -> FloatArray:
    """The way back."""
    return np.asarray(np.linalg.inv(np.vstack([matrix, [0.0, 0.0, 0.0, 1.0]]))[:3], dtype=float)


def scaling(factors: FloatArray) -> FloatArray:
    """Along x, y and z, about the origin."""
    return np.column_stack([np.diag(factors), np.zeros(3)])


def stretch(axis: int, factor: float, fixed: FloatArray) -> FloatArray:
    """A scaling along one axis that leaves a point where it is."""
    factors = 1 + (factor - 1) * np.eye(3)[axis]
    return np.column_stack([np.diag(factors), fixed * (1 - factors)])


def shift(step: FloatArray) -> FloatArray:
    """A translation."""
    return np.column_stack([np.eye(3), step])


def facing(origin: FloatArray, normal: FloatArray) -> FloatArray:
    """The frame of a plane, as paper seen from outside: x is level and to the right, y is down, z is the normal."""
    normal = unit(np.where(np.abs(normal) < 1e-9, 0.0, normal))
    right = X if abs(normal[2]) > 0.7 else np.cross(Z, normal)
    right = unit(right - (right @ normal) * normal)
    return np.column_stack(
        [right, np.cross(right, normal), normal, np.where(np.abs(origin) < 1e-12 * norms(origin), 0.0, origin)]
    )


def frame_on(face: Surface, u: float = 0.5, v: float = 0.5) -> FloatArray:
    """`facing`, at a point of a face."""
    return facing(face.at(np.array(u), np.array(v)), face.normal(np.array(u), np.array(v)))
