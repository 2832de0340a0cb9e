"""One camera for three-, two- and one-point perspective and for parallel and oblique views.

The eye looks at `target` from the direction (`turn`, `rise`). The picture plane passes through the target,
and `pan` and `tilt` say how far it is swung away from facing the eye:

    three-point   pan = 0, tilt = 0          parallel   the same, with convergence = 0
    two-point     pan = 0, tilt = rise
    one-point     pan = turn, tilt = rise    oblique    the same, with convergence = 0

Perspective is an inverse distance, so a parallel view is an ordinary value and not a limit.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit


def direction(turn: FloatArray, rise: FloatArray) -> FloatArray:
    """Unit vectors (..., 3): turn 0 is in front (-y), a quarter turn is on the right (+x)."""
    level = np.cos(rise)
    return np.stack([np.sin(turn) * level, -np.cos(turn) * level, np.sin(rise)], axis=-1)


def picture_axes(angles: FloatArray) -> FloatArray:
    """Rows that measure a vector's paper x, paper y and nearness to the eye, before perspective.

    `angles` is (..., 5): turn, rise, pan, tilt, roll. The result is (..., 3, 3).
    """
    turn, rise, pan, tilt, roll = np.moveaxis(angles, -1, 0)
    towards, normal = direction(turn, rise), direction(turn - pan, rise - tilt)
    right = direction(turn - pan + np.pi / 2, np.zeros_like(rise))
    down = direction(turn - pan, rise - tilt - np.pi / 2)
    cos, sin = np.cos(roll)[..., None], np.sin(roll)[..., None]
    nearness = normal / np.einsum("...i,...i", normal, towards)[..., None]
    rows = [
        axis - np.einsum("...i,...i", axis, towards)[..., None] * nearness
        for axis in (cos * right - sin * down, sin * right + cos * down)
    ]
    return np.stack([*rows, nearness], axis=-2)


@dataclass(frozen=True)
class Camera:
    """A view of the model, in millimetres, onto the paper. Angles are in radians."""

    target: tuple[float, float, float]
    turn: float
    rise: float
    convergence: float
    """One over the distance from the eye to the target; 0 is a parallel view."""
    scale: float
    """Paper units to a millimetre, at the target."""
    centre: tuple[float, float]
    """Where the target is on the paper."""
    pan: float = 0.0
    tilt: float = 0.0
    roll: float = 0.0

    @cached_property
    def towards(self) -> FloatArray:
        """The unit vector from the target to the eye."""
        return direction(np.asarray(self.turn), np.asarray(self.rise))

    @property
    def eye(self) -> FloatArray:
        """(4,) homogeneous, so that a parallel view has one."""
        return np.append(self.towards + self.convergence * np.array(self.target), self.convergence)

    @cached_property
    def axes(self) -> FloatArray:
        """This camera's `picture_axes`."""
        return picture_axes(np.array([self.turn, self.rise, self.pan, self.tilt, self.roll]))

    @cached_property
    def projection(self) -> FloatArray:
        """(3, 4) from homogeneous model points to homogeneous paper points, w > 0 in front of the eye."""
        rows = np.column_stack([self.axes, -self.axes @ self.target])
        w = np.array([0.0, 0.0, 0.0, 1.0]) - self.convergence * rows[2]
        return np.vstack([self.scale * rows[:2] + np.outer(self.centre, w), w])

    @property
    def vanishing_points(self) -> FloatArray:
        """(3, 3): where the x, y and z axes vanish on the paper, as homogeneous unit rows."""
        return unit(self.projection[:, :3].T)

    def project(self, points: FloatArray) -> FloatArray:
        """Model points (..., 3) on the paper (..., 2)."""
        image = points @ self.projection[:, :3].T + self.projection[:, 3]
        return image[..., :2] / image[..., 2:]

    def sight(self, points: FloatArray) -> FloatArray:
        """Unit vectors from model points (..., 3) to the eye."""
        return unit(self.towards - self.convergence * (points - self.target))

    def unproject(self, paper: FloatArray, nearness: FloatArray) -> FloatArray:
        """The model points (..., 3) that show at `paper` (..., 2), so many millimetres before the picture plane."""
        nearness = np.asarray(nearness)[..., None]
        across = (paper - self.centre) / self.scale * (1 - self.convergence * nearness)
        return np.asarray(self.target + np.concatenate([across, nearness], axis=-1) @ np.linalg.inv(self.axes).T)

    def for_model_scaled(self, factor: float) -> "Camera":
        """The camera that takes the same picture of a model scaled about the origin."""
        x, y, z = (factor * value for value in self.target)
        return replace(self, target=(x, y, z), convergence=self.convergence / factor, scale=self.scale / factor)
