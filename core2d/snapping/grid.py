"""Fuzzy grid snapping: the vaguer a point, the coarser the grid that it goes to (Ito 2022, chapter 4)."""

from dataclasses import dataclass
from math import hypot

import numpy as np

from core2d.arrays import FloatArray


@dataclass(frozen=True)
class Grid:
    """Level 1 has this spacing and radius, and each level is `factor` times as coarse as the one before."""

    spacing: float = 20.0
    radius: float = 5.0
    factor: int = 2
    levels: tuple[int, int] | None = None
    """The finest and the coarsest, for MFGS. With None there is no end either way, which is IFGS."""

    def step(self, level: int) -> float:
        """The spacing of a level."""
        return self.spacing * float(self.factor) ** (level - 1)

    def nearest(self, point: FloatArray, level: int) -> FloatArray:
        """The point of a level's grid that is nearest to (x, y, ...)."""
        return np.rint(point[:2] / self.step(level)) * self.step(level) + 0.0

    def necessity(self, point: FloatArray, level: int) -> float:
        """That the level's nearest point lies in a fuzzy point. It never rises with the level."""
        gap = hypot(*(self.nearest(point, level) - point[:2]))
        return max(0.0, float(point[2] - gap) / float(point[2] + self.radius * self.step(level) / self.spacing))

    def snap(self, point: FloatArray) -> tuple[FloatArray, int | None]:
        """Where a fuzzy point goes, and on which level; None if even the finest is too coarse for it.

        The walk from level 1 to level k takes at most |k - 1| + 2 evaluations.
        """
        finest, coarsest = self.levels or (-1000, 1000)  # a double holds no more
        level = min(max(1, finest), coarsest)
        if self.necessity(point, level) >= 0.5:
            while level < coarsest and self.necessity(point, level + 1) >= 0.5:
                level += 1
            return self.nearest(point, level), level
        for finer in range(level - 1, finest - 1, -1) if point[2] > 0 else ():
            if self.necessity(point, finer) >= 0.5:
                return self.nearest(point, finer), finer
        return point[:2], None
