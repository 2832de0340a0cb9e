"""A box-like part's own axes, in which it is symmetric and upright wherever it has been moved or turned."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera
from recon3d.solids import space
from recon3d.solids.hexahedron import Hexahedron

_STILL = np.eye(3, 4)
_LEVEL = np.cos(np.radians(0.5))  # a box whose bottom slopes by less has not been turned


def own_frame(box: Hexahedron) -> FloatArray:
    """Return the rigid frame whose plane x = 0 is a box's mirror plane, and in which its bottom is level."""
    (left, right), (front, back) = (box.edge(name).control[[0, -1]] for name in ("front_bottom", "bottom_right"))
    across = unit(right - left)
    along = unit(back - front - ((back - front) @ across) * across)
    origin = ((left + right) / 2 @ across) * across
    if min(across[0], along[1]) > _LEVEL:
        return space.shift(origin[0] * space.X * (abs(origin[0]) > 1e-9 * float(np.abs(right - left).max())))
    return np.column_stack([across, along, np.cross(across, along), origin])


def in_own_axes(box: Hexahedron) -> Hexahedron:
    """Return a box as it is in its `own_frame`."""
    frame = own_frame(box)
    return box if np.array_equal(frame, _STILL) else box.mapped(space.inverse(frame))


def changed_in_own_axes(box: Hexahedron, change: Callable[[Hexahedron], Hexahedron]) -> Hexahedron:
    """Apply a change that takes a box to be upright and on the mirror plane."""
    frame, changed = own_frame(box), change(in_own_axes(box))
    return changed if np.array_equal(frame, _STILL) else changed.mapped(frame)


@dataclass(frozen=True)
class _CameraInFrame(Camera):
    """Takes and gives points in a rigid frame's coordinates."""

    frame: FloatArray = field(default_factory=_STILL.copy, compare=False)

    def project(self, points: FloatArray) -> FloatArray:
        return super().project(space.apply(self.frame, points))

    def sight(self, points: FloatArray) -> FloatArray:
        return super().sight(space.apply(self.frame, points)) @ self.frame[:, :3]

    def unproject(self, paper: FloatArray, nearness: FloatArray) -> FloatArray:
        return space.apply(space.inverse(self.frame), super().unproject(paper, nearness))


def own_camera(box: Hexahedron, camera: Camera) -> Camera:
    """Return a camera whose `project`, `sight` and `unproject` work in a box's `own_frame`."""
    return _CameraInFrame(**asdict(camera), frame=own_frame(box))
