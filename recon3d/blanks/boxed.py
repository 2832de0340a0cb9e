"""The blank of a hexahedron that the box search has found. It keeps its curves, and can only be stretched."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import THINNEST, Blank
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.space import ONTO_MIRROR_PLANE

_STEPS = 4  # of the cage along each edge of a curved box
_FREEDOM = 4  # the numbers that a plain box is charged for


@dataclass(frozen=True, eq=False)
class Boxed(Blank):
    """After the origin come half its width, depth and height."""

    shape: Hexahedron
    """The box, stretched to reach from -1 to 1 along each axis."""
    odds: float
    """The logarithm of the odds that the box search gives it."""

    @classmethod
    def of(cls, box: Hexahedron, odds: float) -> "Boxed":
        """Make the blank that stands for a box."""
        middle, half = box.bounds.mean(axis=0) * ONTO_MIRROR_PLANE, np.ptp(box.bounds, axis=0) / 2
        shape = box.mapped(np.column_stack([np.diag(1 / half), -middle / half]))
        return cls(np.concatenate([middle, half]), False, shape, odds)

    @property
    def _steps(self) -> int:
        return 1 if all(edge.straight for edge in self.shape.edges) and not self.shape.swells else _STEPS

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        return self._unit_rings * numbers[:, None, None]

    @cached_property
    def _unit_rings(self) -> FloatArray:
        """Rings from the bottom to the top, each round the front, the right side, the back and the left side."""
        up = np.linspace(0.0, 1.0, self._steps + 1)
        # The u of the back and of the left side runs against the way round. Each face leaves its last to the next.
        us = {"front": up[:-1], "right": up[:-1], "back": up[:0:-1], "left": up[:0:-1]}
        return np.concatenate([self.shape.face(name).at(u, up[:, None]) for name, u in us.items()], axis=1)

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        side = (True, *[False] * (self._steps - 1))
        return (*side, True), side * 4

    @property
    def lowest(self) -> FloatArray:
        return np.repeat([-np.inf, THINNEST], 3)

    @property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        return np.zeros((0, len(self.values))), np.zeros(0)

    @property
    def oddness(self) -> float:
        return -self.odds

    @property
    def freedom(self) -> float:
        """Each pair of edges that is curved, or that runs along no axis, takes a number more."""
        steps = [np.abs(edge.control[-1] - edge.control[0]) for edge in self.shape.edges]
        slanting = sum(np.count_nonzero(step > 1e-6) > 1 for step in steps)
        return _FREEDOM + slanting / 2 + sum(not edge.straight for edge in self.shape.edges)

    @property
    def growths(self) -> list[FloatArray]:
        return []

    def form(self) -> Hexahedron:
        return self.shape.mapped(np.column_stack([np.diag(self.values[3:]), self.values[:3]]))
