"""The part of the paper that a picture or a window shows."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, remainder, sin, tau

import numpy as np

from core2d.arrays import FloatArray


@dataclass(frozen=True)
class Frame:
    """A window onto the paper. Screen positions are pixels from the top left."""

    centre: tuple[float, float]
    """The point of the paper that is in the middle."""
    zoom: float
    """Pixels to a paper unit."""
    size: tuple[int, int]
    angle: float = 0.0
    """How far the paper is turned clockwise, in radians."""

    @classmethod
    def around(cls, points: FloatArray, size: tuple[int, int], margin: float = 0.0) -> "Frame":
        """Return the upright frame that holds paper points (n, 2) and a margin that is a fraction of their extent."""
        low, high = points.min(axis=0), points.max(axis=0)
        spans = high - low + 2 * margin * (high - low).max()
        x, y = ((low + high) / 2).tolist()
        return cls((x, y), float(1 / (spans / size).max()) if spans.any() else 1.0, size)

    @cached_property
    def matrix(self) -> FloatArray:
        """(2, 2) from a step on the paper to a step on the screen."""
        return np.multiply(self.zoom, [[cos(self.angle), -sin(self.angle)], [sin(self.angle), cos(self.angle)]])

    def to_screen(self, paper: FloatArray) -> FloatArray:
        """Return the screen positions of paper points (..., 2)."""
        return np.asarray((paper - self.centre) @ self.matrix.T + np.divide(self.size, 2))

    def to_paper(self, screen: FloatArray) -> FloatArray:
        """Return the paper points at screen positions (..., 2)."""
        return np.asarray((screen - np.divide(self.size, 2)) @ self.matrix / self.zoom**2 + self.centre)

    def moved(self, start: FloatArray, end: FloatArray, factor: float = 1.0, turn: float = 0.0) -> "Frame":
        """Zoom and turn the frame, and take the paper that was at the screen position `start` to `end`."""
        changed = replace(self, zoom=self.zoom * factor, angle=remainder(self.angle + turn, tau))
        x, y = (self.centre + self.to_paper(start) - changed.to_paper(end)).tolist()
        return replace(changed, centre=(x, y))

    def towards(self, other: "Frame", share: float) -> "Frame":
        """Go a share of the way to another frame."""
        x, y = (np.add(self.centre, share * np.subtract(other.centre, self.centre))).tolist()
        angle = self.angle + share * remainder(other.angle - self.angle, tau)
        return Frame((x, y), self.zoom * (other.zoom / self.zoom) ** share, self.size, angle)
