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
_CUT_OUT = (0.04, 0.12)  # its depth over its size: a thin plate can be cut to fit any outline
_TAPER, _KNOTS = 4, 5  # where they are among the numbers
_MOST_TAPER = 0.5
_SLIT, _SLIT_LENGTH, _SLIT_CHARGE = 0.008, 0.08, 8.0  # half its width, and from what length it costs how many numbers
_SPARE = 0.02
_SIDE_VIEW = Profile((True,) * 4, closed=True)
_ACROSS = Profile((True,) * 4, closed=True, twins=(1, 0, 3, 2))
_RECTANGLE = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])


@dataclass(frozen=True, eq=False)
class Extruded(Blank):
    """After the origin come half its depth, its taper, and the knots of its outline."""

    axis: int
    profile: Profile
    tapered: bool = False
    """Whether the taper counts. Along y or z, it is the share by which the outline grows from halfway to the far end.

    Along x, the outline stays and the plan tapers instead: it is how much the half-depth grows for each length of y.
    """

    @classmethod
    def of(cls, origin: FloatArray, axis: int, half_depth: float, profile: Profile, knots: FloatArray) -> "Extruded":
        """Make one from its parts."""
        return cls(np.concatenate([origin, [max(half_depth, THINNEST), 0.0], knots.ravel()]), False, axis, profile)

    @classmethod
    def block(cls, bounds: FloatArray, axis: int = 0) -> "Extruded":
        """Make a box from its lowest and highest corner."""
        half = np.maximum((bounds[1] - bounds[0]) / 2, THINNEST)
        knots = _RECTANGLE * half[PLANES[axis]]
        return cls.of(bounds.mean(axis=0), axis, half[axis], _ACROSS if axis else _SIDE_VIEW, knots)

    @property
    def knots(self) -> FloatArray:
        """(n, 2) along the axes of its plane."""
        return self.profile.symmetrised(self.values[_KNOTS:].reshape(-1, 2))

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        outline = self.profile.points(numbers[:, _KNOTS - 3 :].reshape(len(numbers), -1, 2))
        rings = np.empty((len(numbers), 2, outline.shape[1], 3))
        rings[..., PLANES[self.axis]] = outline[:, None]
        if self.tapered and self.axis:
            offsets = outline - (outline.min(axis=1) + outline.max(axis=1))[:, None] / 2
            rings[..., PLANES[self.axis]] += offsets[:, None] * (numbers[:, 1:2] * [-1.0, 1.0])[..., None, None]
        rings[..., self.axis] = numbers[:, :1, None] * np.array([[-1.0], [1.0]])
        if self.tapered and not self.axis:
            rings[..., 0] += (numbers[:, 1:2] * outline[..., 0])[:, None] * np.array([[-1.0], [1.0]])
        return rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        return (True, True), self.profile.sampling[1]

    @property
    def lowest(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == 3, THINNEST, -np.inf)

    @property
    def scalable(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == _TAPER, 0.0, 1.0)

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        rows = self.profile.habits(self.knots)
        return np.hstack([np.zeros((len(rows), _KNOTS)), rows]), np.zeros(len(rows))

    @property
    def freedom(self) -> float:
        return self.profile.freedom(self.knots) + (2 if self.axis else 1) + 2 * self.tapered

    @cached_property
    def awkwardness(self) -> float:
        """Designers seldom mean a foil, a sliver or a knife edge, though those can be laid along any stray lines."""
        points = self.profile.points(self.knots)
        sides = np.roll(points, -1, axis=0) - points
        perimeter = float(norms(sides).sum())
        thinnest = min(2 * self.values[3], 3 * abs(signed_area(points)) / perimeter)
        folds = -np.vecdot(unit(sides), np.roll(unit(sides), 1, axis=0))
        cut_out = np.interp(2 * self.values[3] / np.ptp(points, axis=0).max(), _CUT_OUT, (1.5, 0.0)) * (not self.paired)
        foil = max(1 - thinnest / _FOIL, 0.0) * 8 + cut_out * (self.freedom - 3) * (
            0.7 if self.axis else 1.0 if self.freedom < 10 else 2.0
        )
        return float(foil + 12 * self.roundish + np.clip(folds - 0.2, 0.0, None).sum() * 3 + self._slits(points))

    def _slits(self, points: FloatArray) -> float:
        """Charge for a notch so narrow that its two sides lie on one line, which is then only a parting line."""
        if len(points) < 6 or not (outline := shapely.Polygon(points)).is_valid:
            return 0.0
        closed = outline.buffer(_SLIT, join_style="mitre").buffer(-_SLIT, join_style="mitre")
        return _SLIT_CHARGE * min(max(outline.length - closed.length, 0.0) / _SLIT_LENGTH, 1.0)

    def variants(self) -> Iterator["Extruded"]:
        for profile, knots in edits(self.profile, self.knots):
            yield replace(self, values=np.concatenate([self.values[:_KNOTS], knots.ravel()]), profile=profile)
        for taper in (0.0,) if self.tapered else (-0.1, 0.1) if self.axis else ():
            values = np.where(np.arange(len(self.values)) == _TAPER, taper, self.values)
            yield replace(self, values=values, tapered=not self.tapered)

    @cached_property
    def roundish(self) -> bool:
        """Whether its outline is so nearly a circle that it was more likely meant as a revolution."""
        points = self.profile.points(self.knots)
        half = np.ptp(points, axis=0) / 2
        radii = norms((points - points.min(axis=0)) / np.maximum(half, THINNEST) - 1)
        return bool(len(points) > 7 and half.min() > 0.75 * half.max() and np.abs(radii - 1).mean() < 0.07)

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
                    growth[_KNOTS + column :: 2] = way * (reach > reach.max() - 0.3 * np.ptp(reach))
                growths.append(growth)
        return growths

    @property
    def sound(self) -> bool:
        if len(self.profile.sampling[1]) < 3 or abs(self.values[_TAPER]) > _MOST_TAPER:
            return False
        if self.tapered and not self.axis and self._half_widths(self.knots[:, 0]).min() < 0:
            return False
        outline = shapely.Polygon(self.profile.points(self.knots))
        return bool(outline.is_valid and outline.area > THINNEST * outline.length / 2)

    def form(self) -> Prism:
        knots = self.profile.exact(self.knots)
        knots = knots if shapely.Polygon(self.profile.points(knots)).is_valid else self.knots
        axes = np.eye(3)[[*PLANES[self.axis], self.axis]]
        if self.tapered and not self.axis:
            return self._wedge(knots)
        taper, points = abs(float(self.values[_TAPER])) * self.tapered, self.profile.points(knots)
        axes[2] *= -1 if taper and self.values[_TAPER] > 0 else 1  # a prism starts at its larger end
        knots = knots + taper * (knots - (points.min(axis=0) + points.max(axis=0)) / 2)
        frame = np.column_stack([*axes, self.values[:3] - self.values[3] * axes[2]])
        return Prism(frame, self.profile.shapes(knots), 2 * float(self.values[3]), taper=2 * taper / (1 + taper))

    def _half_widths(self, places: FloatArray) -> FloatArray:
        return np.asarray(self.values[3] + self.values[_TAPER] * places)

    def _wedge(self, knots: FloatArray) -> Prism:
        """Make the side profile a little too wide, and trim it by the plan."""
        points = self.profile.points(knots)
        low, high = points.min(axis=0) - _SPARE, points.max(axis=0) + _SPARE
        ends = np.array([low[0], high[0]])
        side = np.column_stack([np.maximum(self._half_widths(ends), THINNEST), ends])
        corners = np.concatenate([side, side[::-1] * [-1.0, 1.0]])
        frame = np.column_stack([np.eye(3), self.values[:3] + np.array([0.0, 0.0, low[1]])])
        plan = Prism(frame, _SIDE_VIEW.shapes(corners), float(high[1] - low[1]))
        half = float(side[:, 0].max()) + _SPARE
        frame = np.column_stack([*np.eye(3)[[1, 2, 0]], self.values[:3] - np.array([half, 0.0, 0.0])])
        return Prism(frame, self.profile.shapes(knots), 2 * half, trim=plan)
