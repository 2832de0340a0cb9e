"""What all blanks have in common.

A *blank* stands in for a part while it is fitted to the ink. It is one vector of numbers, from which a stack of rings
follows, and the skin through those is its *cage*. Lengths are in units of the sheet, on which the drawing is about 1
across. A blank is *charged* for each number that it takes to describe it, so that simple ones win.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from core2d.arrays import FloatArray
from recon3d.scoring.cage import Cage, joined, ring_cage
from recon3d.solids.part import Form
from recon3d.solids.space import MIRROR

THINNEST = 0.003
"""The least radius or half-thickness, on the unit sheet."""
WIRE = ((0.006, 0.02), (7.0, 0.0))
"""The awkwardness of a thin part, as radii and charges to interpolate. A wire fits any line that was drawn twice."""
_ALIKE = 0.03  # the most by which the boxes of two pairs differ, if one repeats the other
_STEP = 1e-6  # for finite differences
_LEAST_SLIDE = 0.05  # the share of its distance from the eye that a blank keeps at least


@dataclass(frozen=True, eq=False)
class Blank(ABC):
    """A part as a vector of `values`. The first three are its origin, and the rest are measured from there.

    Each blank is its own mirror image about its origin's x. That is 0 unless the blank is one of a pair.
    """

    values: FloatArray
    paired: bool

    @abstractmethod
    def local_rings(self, numbers: FloatArray) -> FloatArray:
        """Work out rings (b, rows, columns, 3) about the origin, for each row of numbers after the first three."""

    @property
    @abstractmethod
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        """Which rings, and which columns across them, may be creases."""

    @property
    @abstractmethod
    def lowest(self) -> FloatArray:
        """The least value of each number."""

    @property
    @abstractmethod
    def habits(self) -> tuple[FloatArray, FloatArray]:
        """A matrix and a vector that say what designers usually mean, such as square corners and fair curves.

        `matrix @ values - vector` is by how many standard deviations the blank departs from each habit.
        """

    @property
    @abstractmethod
    def freedom(self) -> float:
        """How many numbers it takes to describe it, once its habits are taken for granted."""

    @property
    @abstractmethod
    def growths(self) -> list[FloatArray]:
        """For each end that could go on out of sight, the change of the numbers that lengthens it by 1."""

    @abstractmethod
    def form(self) -> Form:
        """Make the exact form that it stands for."""

    @property
    def awkwardness(self) -> float:
        """How unlikely its build is, as a count of further numbers to be charged for."""
        return 0.0

    @cached_property
    def numbers(self) -> float:
        """How many numbers it is charged for in all."""
        return self.freedom + self.paired + self.awkwardness

    def repeats(self, other: "Blank") -> bool:
        """Tell whether it is a pair much like another, further along y."""
        if not (self.paired and other.paired and type(self) is type(other)):
            return False
        across, along, up = (self.bounds - other.bounds).T  # each for the low and the high side
        return bool(max(*np.abs(across), *np.abs(up), abs(along[1] - along[0])) < _ALIKE)

    def variants(self) -> Iterator[Self]:
        """Yield blanks of about the same shape that are put together a little differently."""
        yield from ()

    @property
    def sound(self) -> bool:
        """Whether its skin stays clear of itself."""
        return True

    @property
    def scalable(self) -> FloatArray:
        """1 for each number that is a length, else 0."""
        return np.ones(len(self.values))

    def swung(self, angle: float, eye: FloatArray) -> Self | None:
        """Make a blank that looks the same to an eye that has gone round the z axis by an angle to a new place.

        Only forms that do not show the camera's turn can do so.
        """
        return None

    def rings(self, values: FloatArray) -> FloatArray:
        """Work out rings (b, rows, columns, 3) in space, for each row of values."""
        return self.local_rings(values[:, 3:]) + values[:, None, None, :3]

    @cached_property
    def own_cage(self) -> Cage:
        """Its skin, without its twin's."""
        return ring_cage(self.rings(self.values[None])[0], *self.sharpness)

    @cached_property
    def cage(self) -> Cage:
        """Its skin, and then its twin's."""
        if not self.paired:
            return self.own_cage
        rows, columns = self.sharpness
        twin = (self.own_cage.vertices * MIRROR).reshape(len(rows), len(columns), 3)
        return joined([self.own_cage, ring_cage(twin, rows, columns)])

    @cached_property
    def motions(self) -> FloatArray:
        """(vertices, 3, numbers) how the vertices of `cage` move as each number grows."""
        count = len(self.values)
        nudged = self.rings(self.values + _STEP * np.eye(count)).reshape(count, -1, 3)
        motions = (nudged - self.own_cage.vertices).transpose(1, 2, 0) / _STEP
        if self.paired:
            return np.concatenate([motions, motions * MIRROR[:, None]])
        motions[:, :, 0] = 0.0  # a single blank stays on the mirror plane
        return np.ascontiguousarray(motions)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 3) the lowest and highest x, y and z, without its twin."""
        return np.array([self.own_cage.vertices.min(axis=0), self.own_cage.vertices.max(axis=0)])

    @property
    def is_aside(self) -> bool:
        """Whether all of it lies to one side of the mirror plane."""
        return bool(self.bounds[:, 0].prod() > 0)

    @cached_property
    def oddness(self) -> float:
        """Minus the logarithm of how likely its numbers are, going by its habits."""
        matrix, vector = self.habits
        return float(np.sum((matrix @ self.values - vector) ** 2)) / 2

    def with_values(self, values: FloatArray) -> Self:
        """Give it other numbers, none below its least."""
        return replace(self, values=np.maximum(values, self.lowest))

    def slid(self, eye: FloatArray, x: float) -> Self:
        """Slide it along the line of sight, growing or shrinking so as to look the same, until its origin is at an x.

        Anywhere but on the mirror plane, it becomes one of a pair.
        """
        factor = max((eye[0] - x) / (eye[0] - self.values[0]), _LEAST_SLIDE)
        values = self.values * factor**self.scalable
        values[:3] += (1 - factor) * eye
        values[0] = x
        return replace(self, values=values, paired=bool(x != 0))


def about_z(points: FloatArray, angle: float) -> FloatArray:
    """Turn points (..., 3) about the z axis, from x towards y."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(points @ np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]]))
