"""A stretch of an ellipse, which is what circles, arcs and conics all come down to."""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import cross, norms


@dataclass(frozen=True, eq=False)
class Oval:
    """The points centre + cos(a) axes[0] + sin(a) axes[1], for a from `start` on by `sweep`."""

    centre: FloatArray
    axes: FloatArray
    """(2, 2) conjugate half diameters, which need not be square to each other."""
    start: float
    sweep: float

    def at(self, along: FloatArray) -> FloatArray:
        """Points (..., 2) at fractions of the sweep."""
        angles = self.start + self.sweep * np.asarray(along)[..., None]
        return np.asarray(self.centre + np.cos(angles) * self.axes[0] + np.sin(angles) * self.axes[1])

    def principal(self) -> "Oval":
        """The same, with the major axis first, and the minor a quarter turn on from it towards y."""
        u, v = self.axes
        turn = float(np.arctan2(2 * u @ v, u @ u - v @ v) / 2)
        major, minor = u * np.cos(turn) + v * np.sin(turn), v * np.cos(turn) - u * np.sin(turn)
        sign = 1.0 if cross(major, minor) >= 0 else -1.0
        return Oval(self.centre, np.array([major, sign * minor]), sign * (self.start - turn), sign * self.sweep)

    def steps(self, tolerance: float) -> int:
        """How many chords stay within a distance of it."""
        return int(np.clip(np.ceil(abs(self.sweep) * np.sqrt(norms(self.axes.ravel()) / (8 * tolerance))), 2, 2000))

    def cubics(self, tolerance: float) -> FloatArray:
        """(n, 4, 2) Bézier segments within a distance of it, and at most a quarter turn each."""
        widest = min(np.pi / 2, (55_000 * tolerance / max(float(norms(self.axes.ravel())), 1e-300)) ** (1 / 6))
        count = int(np.clip(np.ceil(abs(self.sweep) / widest - 1e-9), 1, 256))
        along = np.linspace(0.0, 1.0, count + 1)
        angles = self.start + self.sweep * along[:, None]
        handles = (
            4 / 3 * np.tan(self.sweep / count / 4) * (np.cos(angles) * self.axes[1] - np.sin(angles) * self.axes[0])
        )
        joints = self.at(along)
        return np.stack([joints[:-1], (joints + handles)[:-1], (joints - handles)[1:], joints[1:]], axis=1)
