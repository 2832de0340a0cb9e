"""Lines, circles, ellipses and their arcs. An open shape keeps its ends as its first and last `points`."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import acos, cos, sin, tan, tau
from typing import ClassVar, Self

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, interpolate, norms, perpendicular
from core2d.shapes import affine
from core2d.shapes.oval import Oval


@dataclass(frozen=True, eq=False)
class Primitive:
    """A shape that is fixed by a few points. Its parameter runs from 0 to 1."""

    closed: ClassVar[bool] = False
    points: FloatArray

    @property
    def ends(self) -> FloatArray:
        """(2, 2)"""
        return self.at(np.zeros(2)) if self.closed else self.points[[0, -1]]

    def at(self, along: FloatArray) -> FloatArray:
        """Points (n, 2)."""
        raise NotImplementedError

    def path(self, tolerance: float) -> FloatArray:
        """(n, 2) a polyline within a distance of it."""
        return self.points

    def cubics(self, tolerance: float) -> FloatArray:
        """(n, 4, 2) Bézier segments within a distance of it."""
        return np.linspace(self.points[:-1], self.points[1:], 4, axis=1)

    def mapped(self, matrix: FloatArray) -> Self:
        """Circles and their arcs take only maps that keep angles."""
        return replace(self, points=affine.apply(matrix, self.points))

    def with_ends(self, ends: FloatArray) -> Self:
        """A similar shape that ends exactly there."""
        points = affine.apply(affine.similarity(self.ends, ends), self.points)
        points[[0, -1]] = ends
        return replace(self, points=points)


@dataclass(frozen=True, eq=False)
class Segment(Primitive):
    """A straight line between two points."""

    def at(self, along: FloatArray) -> FloatArray:
        return np.asarray(np.outer(1 - along, self.points[0]) + np.outer(along, self.points[1]))

    def between(self, start: float, end: float) -> "Segment":
        """A stretch of it."""
        return Segment(self.at(np.array([start, end])))


@dataclass(frozen=True, eq=False)
class Polyline(Primitive):
    """Ink as it was drawn. It may be a single point."""

    def at(self, along: FloatArray) -> FloatArray:
        lengths = arc_lengths(self.points)
        return interpolate(along * lengths[-1], lengths, self.points)

    def between(self, start: float, end: float) -> "Polyline":
        """A stretch of it."""
        lengths = arc_lengths(self.points)
        first, last = self.at(np.array([start, end]))
        inside = (lengths > start * lengths[-1]) & (lengths < end * lengths[-1])
        return Polyline(np.vstack([first, self.points[inside], last]))


@dataclass(frozen=True, eq=False)
class Round(Primitive):
    """Part or all of an ellipse."""

    @cached_property
    def oval(self) -> Oval:
        """The same, by its centre and axes."""
        raise NotImplementedError

    def at(self, along: FloatArray) -> FloatArray:
        return self.oval.at(along)

    def path(self, tolerance: float) -> FloatArray:
        path = self.at(np.linspace(0.0, 1.0, self.oval.steps(tolerance) + 1))
        path[[0, -1]] = self.ends
        return path

    def cubics(self, tolerance: float) -> FloatArray:
        cubics = self.oval.cubics(tolerance)
        cubics[0, 0], cubics[-1, -1] = self.ends
        return cubics

    def between(self, start: float, end: float) -> "Arc | EllipticArc":
        """A stretch of it. On a closed shape, `end` may be over 1."""
        points, sweep = self.at(np.linspace(start, end, 3)), self.oval.sweep * (end - start)
        return Arc(points[::2], sweep) if isinstance(self, Arc | Circle) else EllipticArc(points, cos(sweep / 2))


@dataclass(frozen=True, eq=False)
class Circle(Round):
    """Its one point is its centre."""

    closed: ClassVar[bool] = True
    radius: float

    @cached_property
    def oval(self) -> Oval:
        return Oval(self.points[0], self.radius * np.eye(2), 0.0, tau)

    def mapped(self, matrix: FloatArray) -> Self:
        return replace(super().mapped(matrix), radius=self.radius * affine.magnification(matrix))


@dataclass(frozen=True, eq=False)
class Arc(Round):
    """Of a circle, between two points."""

    sweep: float
    """Radians, positive from x towards y."""

    @property
    def radius(self) -> float:
        """Of its circle."""
        return float(norms(self.points[1] - self.points[0])) / (2 * abs(sin(self.sweep / 2)))

    @cached_property
    def oval(self) -> Oval:
        start, end = self.points
        centre = (start + end) / 2 + perpendicular(end - start) / (2 * tan(self.sweep / 2))
        return Oval(centre, self.radius * np.eye(2), float(np.arctan2(*(start - centre)[::-1])), self.sweep)

    def mapped(self, matrix: FloatArray) -> Self:
        return replace(super().mapped(matrix), sweep=self.sweep * float(np.sign(np.linalg.det(matrix[:, :2]))))


@dataclass(frozen=True, eq=False)
class Ellipse(Round):
    """Its points are its centre and the ends of two conjugate half diameters."""

    closed: ClassVar[bool] = True

    @cached_property
    def oval(self) -> Oval:
        return Oval(self.points[0], self.points[1:] - self.points[0], 0.0, tau)


@dataclass(frozen=True, eq=False)
class EllipticArc(Round):
    """Its points are its start, the point farthest from its chord, and its end (Ito 2022, eq. 3.5)."""

    weight: float
    """The cosine of half its sweep."""

    @cached_property
    def oval(self) -> Oval:
        start, far, end = self.points
        half = acos(self.weight)
        outwards = (far - (start + end) / 2) / (1 - self.weight)
        return Oval(far - outwards, np.array([outwards, (end - start) / (2 * sin(half))]), -half, 2 * half)
