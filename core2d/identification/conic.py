"""A fuzzy conic section, from its ends, its far point and a weight (Ito 2022, eq. 3.5)."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from core2d.fuzzy.points import combine
from core2d.polyline import arc_lengths

MAX_WEIGHT = 0.999


@dataclass(frozen=True, eq=False)
class Conic:
    """An elliptic arc over the angles from `-half_angle` to `half_angle`; further angles continue it."""

    points: FloatArray
    """(3, 3) fuzzy points: start, far point, end."""
    weight: float
    """The cosine of the half angle: near 1 the arc is a parabola, near -1 a whole ellipse."""

    @property
    def half_angle(self) -> float:
        """The angle from the far point to either end."""
        return float(np.arccos(np.clip(self.weight, -MAX_WEIGHT, MAX_WEIGHT)))

    def at(self, angles: FloatArray) -> FloatArray:
        """Fuzzy points (n, 3)."""
        half = self.half_angle
        far = (np.cos(angles) - np.cos(half)) / (1 - np.cos(half))
        side = np.sin(angles) / np.sin(half)
        return combine(np.column_stack([(1 - far - side) / 2, far, (1 - far + side) / 2]), self.points)

    def span(self, before: float, after: float, count: int) -> FloatArray:
        """Angles at equal steps of length, from the length `before` the start to the length `after` the end."""
        half, steps = self.half_angle, 64
        beyond = half + 2 * np.pi * np.linspace(0.0, 1.0, steps + 1)[1:] ** 2
        angles = np.concatenate([-beyond[::-1], np.linspace(-half, half, steps), beyond])
        along = arc_lengths(self.at(angles)[:, :2])
        return np.asarray(
            np.interp(np.linspace(along[steps] - before, along[-steps - 1] + after, count), along, angles)
        )
