"""Affine maps of space, as arrays (3, 4), and a few measures in it.

The first three columns of a map are where it takes the x, y and z axes, and the last is where it takes the origin. The
map from a form's own axes to the model's is called its *frame*.
"""

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.solids.mesh import Surface

MIRROR = np.array([-1.0, 1.0, 1.0])
"""Multiplying a point by this gives its mirror image in x = 0."""

ONTO_MIRROR_PLANE = np.array([0.0, 1.0, 1.0])
"""Multiplying a point or a step by this takes its x away."""
X, Y, Z = np.eye(3)
Y_UP = np.array([X, Z, -Y])
"""From the model's axes to those of OBJ and glTF, whose front is towards +z."""
_LEVEL = 0.7  # a plane whose normal has a larger z than this counts as level, and takes the model's x for its own


def apply(matrix: FloatArray, points: FloatArray) -> FloatArray:
    """Return points (..., 3) after a map."""
    return np.asarray(points @ matrix[:, :3].T + matrix[:, 3])


def compose(second: FloatArray, first: FloatArray) -> FloatArray:
    """Return the map that applies `first` and then `second`."""
    return np.asarray(second @ np.vstack([first, [0.0, 0.0, 0.0, 1.0]]))


def inverse(matrix: FloatArray) -> FloatArray:
    """Return the map that undoes another."""
    return np.asarray(np.linalg.inv(np.vstack([matrix, [0.0, 0.0, 0.0, 1.0]]))[:3], dtype=float)


def is_mirroring(matrix: FloatArray) -> bool:
    """Tell whether a map turns right-handed axes into left-handed ones."""
    return bool(np.linalg.det(matrix[:, :3]) < 0)


def is_singular(matrix: FloatArray) -> bool:
    """Tell whether a map flattens space, so that it cannot be undone."""
    return not np.linalg.det(matrix[:, :3])


def axis_scales(matrix: FloatArray) -> FloatArray:
    """Return the factors (3,) by which a map lengthens steps along x, y and z."""
    return norms(matrix[:, :3].T)


def local_step(frame: FloatArray, step: FloatArray) -> FloatArray:
    """Return a step (3,) in the model as a step along a frame's own axes."""
    return np.asarray(np.linalg.solve(frame[:, :3], step), dtype=float)


def in_plane(matrix: FloatArray) -> FloatArray:
    """Return the flat map (2, 3) that says what a map does to the x and y of points at z = 0."""
    return matrix[:2, [0, 1, 3]]


def scaling(factors: FloatArray) -> FloatArray:
    """Return the map that scales by factors (3,) along x, y and z, about the origin."""
    return np.column_stack([np.diag(factors), np.zeros(3)])


def stretch(axis: int, factor: float, fixed: FloatArray) -> FloatArray:
    """Return the map that scales along one axis and leaves the point `fixed` where it is."""
    factors = 1 + (factor - 1) * np.eye(3)[axis]
    return np.column_stack([np.diag(factors), fixed * (1 - factors)])


def shift(step: FloatArray) -> FloatArray:
    """Return the map that moves every point by a step (3,)."""
    return np.column_stack([np.eye(3), step])


def facing(origin: FloatArray, normal: FloatArray) -> FloatArray:
    """Return the frame of a plane as paper seen from outside: x is level and to the right, y down, z the normal."""
    # Rounding errors are set to zero, so that a plane which is square to the axes gets an exact frame.
    normal = unit(np.where(np.abs(normal) < 1e-9, 0.0, normal))
    origin = np.where(np.abs(origin) < 1e-12 * norms(origin), 0.0, origin)
    right = X if abs(normal[2]) > _LEVEL else np.cross(Z, normal)
    right = unit(right - (right @ normal) * normal)
    return np.column_stack([right, np.cross(right, normal), normal, origin])


def frame_on(face: Surface, u: float = 0.5, v: float = 0.5) -> FloatArray:
    """Return the frame that `facing` gives for the tangent plane at a point of a face."""
    return facing(face.at(np.array(u), np.array(v)), face.normal(np.array(u), np.array(v)))


def nearest_on_polyline(points: FloatArray, polyline: FloatArray) -> FloatArray:
    """Return for each of some points (n, 3) the nearest point of a polyline (m, 3)."""
    starts, steps = polyline[:-1], np.diff(polyline, axis=0)
    shares = np.vecdot(points[:, None] - starts, steps) / np.maximum(np.vecdot(steps, steps), 1e-300)
    on_segments = starts + shares.clip(0.0, 1.0)[..., None] * steps  # (n, m - 1, 3)
    nearest = norms(on_segments - points[:, None]).argmin(axis=1)
    return np.asarray(on_segments[np.arange(len(points)), nearest])


def slerp(first: FloatArray, second: FloatArray, shares: FloatArray) -> FloatArray:
    """Return unit vectors (n, k, 3) at some shares (k,) of the turn from one set of unit vectors (n, 3) to another."""
    angles = np.arccos(np.vecdot(first, second).clip(-1.0, 1.0 - 1e-12))[:, None, None]
    shares = shares[:, None]
    return unit(np.sin((1 - shares) * angles) * first[:, None] + np.sin(shares * angles) * second[:, None])
