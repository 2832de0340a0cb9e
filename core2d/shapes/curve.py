"""A free curve: conics and cubic Bézier segments, end to end."""

from dataclasses import dataclass, replace
from math import ceil, floor

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from core2d.shapes import affine
from core2d.shapes.primitives import Arc, Circle, Ellipse, EllipticArc, Polyline, Primitive, Segment


def bernstein(along: FloatArray) -> FloatArray:
    """The weights (..., 4) of a cubic's control points."""
    t = np.asarray(along, dtype=float)
    return np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=-1)


@dataclass(frozen=True, eq=False)
class Cubic(Primitive):
    """By its four control points."""

    def at(self, along: FloatArray) -> FloatArray:
        return bernstein(along) @ self.points

    def path(self, tolerance: float) -> FloatArray:
        steps = np.sqrt(0.75 * norms(np.diff(self.points, 2, axis=0)).max() / tolerance)
        return self.at(np.linspace(0.0, 1.0, int(np.clip(np.ceil(steps), 1, 500)) + 1))

    def cubics(self, tolerance: float) -> FloatArray:
        return self.points[None]

    def between(self, start: float, end: float) -> "Cubic":
        """A stretch of it."""
        return Cubic(
            np.linalg.solve(bernstein(np.linspace(0.0, 1.0, 4)), self.at(np.linspace(start, end, 4))).astype(float)
        )


@dataclass(frozen=True, eq=False)
class Curve:
    """It has the methods of a `Primitive`. Each piece takes an equal share of the parameter."""

    pieces: tuple[EllipticArc | Arc | Cubic, ...]
    closed: bool = False

    @classmethod
    def of(cls, cubics: FloatArray, *, closed: bool = False) -> "Curve":
        """From Bézier segments (n, 4, 2)."""
        return cls(tuple(map(Cubic, cubics)), closed)

    @property
    def ends(self) -> FloatArray:
        """(2, 2)"""
        return np.array([self.pieces[0].points[0], self.pieces[-1].points[-1]])

    def at(self, along: FloatArray) -> FloatArray:
        """Points (n, 2)."""
        scaled = (along % 1 if self.closed else along) * len(self.pieces)
        index, points = np.clip(scaled, 0, len(self.pieces) - 1).astype(int), np.zeros((len(along), 2))
        for each in np.unique(index):
            points[index == each] = self.pieces[each].at(scaled[index == each] - each)
        return points

    def path(self, tolerance: float) -> FloatArray:
        """(n, 2) a polyline within a distance of it."""
        return np.concatenate([self.ends[:1], *(piece.path(tolerance)[1:] for piece in self.pieces)])

    def cubics(self, tolerance: float) -> FloatArray:
        """(n, 4, 2) Bézier segments within a distance of it."""
        return np.concatenate([piece.cubics(tolerance) for piece in self.pieces])

    def mapped(self, matrix: FloatArray) -> "Curve":
        """By an affine map."""
        return replace(self, pieces=tuple(piece.mapped(matrix) for piece in self.pieces))

    def with_ends(self, ends: FloatArray) -> "Curve":
        """A similar curve that ends exactly there."""
        pieces = self.mapped(affine.similarity(self.ends, ends)).pieces
        pieces[0].points[0], pieces[-1].points[-1] = ends
        return replace(self, pieces=pieces)

    def between(self, start: float, end: float) -> "Curve":
        """A stretch of it. On a closed curve, `end` may be over 1."""
        count = len(self.pieces)
        first, last = floor(start * count + 1e-9), ceil(end * count - 1e-9)
        spans = (
            (index, max(start * count - index, 0.0), min(end * count - index, 1.0))
            for index in range(first, max(last, first + 1))
        )
        return Curve(tuple(self.pieces[index % count].between(a, b) for index, a, b in spans))


Shape = Segment | Arc | Circle | Ellipse | EllipticArc | Curve | Polyline
