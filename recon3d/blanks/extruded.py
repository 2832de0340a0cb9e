"""The blank of a prism along x, y or z."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms, unit
from recon3d.blanks.blank import THINNEST, Blank
from recon3d.blanks.profile import Profile
from recon3d.blanks.profile_edits import edits
from recon3d.solids.patch import signed_area
from recon3d.solids.prism import Prism

PLANES = ([1, 2], [0, 2], [0, 1])
"""The two axes of the plane that is square to each axis."""
_FOIL = 0.02
_SIDE_VIEW = Profile((True,) * 4, closed=True)
_ACROSS = Profile((True,) * 4, closed=True, twins=(1, 0, 3, 2))
_RECTANGLE = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])


@dataclass(frozen=True, eq=False)
class Extruded(Blank):
    """After the origin come half its depth and the knots of its outline."""

    axis: int
    profile: Profile

    @classmethod
    def of(cls, origin: FloatArray, axis: int, half_depth: float, profile: Profile, knots: FloatArray) -> "Extruded":
        """Make one from its parts."""
        return cls(np.concatenate([origin, [max(half_depth, THINNEST)], knots.ravel()]), False, axis, profile)

    @classmethod
    def block(cls, bounds: FloatArray, axis: int = 0) -> "Extruded":
        """Make a box from its lowest and highest corner."""
        half = np.maximum((bounds[1] - bounds[0]) / 2, THINNEST)
        knots = _RECTANGLE * half[PLANES[axis]]
        return cls.of(bounds.mean(axis=0), axis, half[axis], _ACROSS if axis else _SIDE_VIEW, knots)

    @property
    def knots(self) -> FloatArray:
        """(n, 2) along the axes of its plane."""
        return self.profile.symmetrised(self.values[4:].reshape(-1, 2))

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        outline = self.profile.points(numbers[:, 1:].reshape(len(numbers), -1, 2))
        rings = np.empty((len(numbers), 2, outline.shape[1], 3))
        rings[..., PLANES[self.axis]] = outline[:, None]
        rings[..., self.axis] = numbers[:, :1, None] * np.array([[-1.0], [1.0]])
        return rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        return (True, True), self.profile.sampling[1]

    @property
    def lowest(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == 3, THINNEST, -np.inf)

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        rows = self.profile.habits(self.knots)
        return np.hstack([np.zeros((len(rows), 4)), rows]), np.zeros(len(rows))

    @property
    def freedom(self) -> float:
        return self.profile.freedom(self.knots) + (2 if self.axis else 1)

    @cached_property
    def awkwardness(self) -> float:
        """Designers seldom mean a foil, a sliver or a knife edge, though those can be laid along any stray lines."""
        points = self.profile.points(self.knots)
        sides = np.roll(points, -1, axis=0) - points
        perimeter = float(norms(sides).sum())
        thinnest = min(2 * self.values[3], 3 * abs(signed_area(points)) / perimeter)
        folds = -np.vecdot(unit(sides), np.roll(unit(sides), 1, axis=0))
        return float(max(1 - thinnest / _FOIL, 0.0) * 8 + np.clip(folds - 0.2, 0.0, None).sum() * 3)

    def variants(self) -> Iterator["Extruded"]:
        for profile, knots in edits(self.profile, self.knots):
            yield replace(self, values=np.concatenate([self.values[:4], knots.ravel()]), profile=profile)

    @property
    def growths(self) -> list[FloatArray]:
        growths, knots = [], self.knots
        for axis in (1, 2):
            for way in (-1.0, 1.0):
                growth = np.zeros(len(self.values))
                if axis == self.axis:
                    growth[axis], growth[3] = way / 2, 0.5
                else:
                    column = PLANES[self.axis].index(axis)
                    reach = way * knots[:, column]
                    growth[4 + column :: 2] = way * (reach > reach.max() - 0.3 * np.ptp(reach))
                growths.append(growth)
        return growths

    @property
    def sound(self) -> bool:
        if len(self.profile.sampling[1]) < 3:
            return False
        outline = shapely.Polygon(self.profile.points(self.knots))
        return bool(outline.is_valid and outline.area > THINNEST * outline.length / 2)

    def form(self) -> Prism:
        knots = self.profile.exact(self.knots)
        knots = knots if shapely.Polygon(self.profile.points(knots)).is_valid else self.knots
        axes = np.eye(3)[[*PLANES[self.axis], self.axis]]
        frame = np.column_stack([*axes, self.values[:3] - self.values[3] * axes[2]])
        return Prism(frame, self.profile.shapes(knots), 2 * float(self.values[3]))
