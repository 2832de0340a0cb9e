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
_HALF_DEPTH, _TAPER, _KNOTS = 3, 4, 5  # where they are among the values
_MOST_TAPER = 0.5
_TRIED_TAPER = 0.1
_END = 0.3  # of an outline's extent: the knots so near to one side move when that side grows
_SPARE = 0.02  # by which each of a wedge's two prisms reaches past the other
_ENDS = np.array([[-1.0], [1.0]])  # the sign of each of its two rings

# The charges for an awkward prism are counts of numbers.
_FOIL, _FOIL_CHARGE = 0.02, 8  # the thickness below which it is a foil, and the charge for no thickness at all
_CUT_OUT = ((0.04, 0.12), (1.5, 0.0))  # by its depth over its size: a thin plate can be cut to fit any outline
_INTRICATE = 10  # numbers, from which a plate that is seen from the side is charged double
_CROSSWISE_CUT_OUT = 0.7  # the share of the charge for a plate along y or z
_ROUNDISH_CHARGE = 12
_FOLD, _FOLD_CHARGE = 0.2, 3  # minus the cosine of a turn from which it is a knife edge, and the charge for the excess
_SLIT, _SLIT_LENGTH, _SLIT_CHARGE = 0.008, 0.08, 8.0  # half its width, and from what length it costs how many numbers

# An outline is roundish if it has so many points, is so nearly as high as wide, and strays so little from its ellipse.
_ROUND_POINTS, _ROUND_ASPECT, _ROUND_STRAY = 8, 0.75, 0.07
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
        """Make one without a taper, from an origin (3,) and the knots (n, 2) of its outline."""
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
        half_depths, tapers, knots = numbers[:, :1], numbers[:, 1:2], numbers[:, 2:].reshape(len(numbers), -1, 2)
        outline = self.profile.points(knots)  # (b, m, 2)
        rings = np.empty((len(numbers), 2, outline.shape[1], 3))
        rings[..., PLANES[self.axis]] = outline[:, None]
        rings[..., self.axis] = half_depths[..., None] * _ENDS
        if self.tapered and self.axis:  # the outline shrinks towards one end, and grows towards the other
            from_middle = outline - (outline.min(axis=1) + outline.max(axis=1))[:, None] / 2
            rings[..., PLANES[self.axis]] += from_middle[:, None] * (tapers[..., None] * _ENDS)[..., None]
        elif self.tapered:  # it widens along y
            rings[..., 0] += (tapers * outline[..., 0])[:, None] * _ENDS
        return rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        return (True, True), self.profile.sampling[1]

    @property
    def lowest(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == _HALF_DEPTH, THINNEST, -np.inf)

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
        depth = 2 * self.values[_HALF_DEPTH]
        breadth = 3 * abs(signed_area(points)) / float(norms(sides).sum())
        foil = max(1 - min(depth, breadth) / _FOIL, 0.0) * _FOIL_CHARGE
        folds = -np.vecdot(unit(sides), np.roll(unit(sides), 1, axis=0))
        knife_edges = np.clip(folds - _FOLD, 0.0, None).sum() * _FOLD_CHARGE
        cut_out = self._cut_out(depth / np.ptp(points, axis=0).max())
        return float(foil + cut_out + _ROUNDISH_CHARGE * self.roundish + knife_edges + self._slits(points))

    def _cut_out(self, relative_depth: float) -> float:
        """Charge a thin plate again for each number beyond a rectangle's three. A pair of plates is usual."""
        if self.paired:
            return 0.0
        weight = _CROSSWISE_CUT_OUT if self.axis else (1.0 if self.freedom < _INTRICATE else 2.0)
        return float(np.interp(relative_depth, *_CUT_OUT) * (self.freedom - 3) * weight)

    def _slits(self, points: FloatArray) -> float:
        """Charge for a notch so narrow that its two sides lie on one line, which is then only a parting line."""
        if len(points) < 6 or not (outline := shapely.Polygon(points)).is_valid:
            return 0.0
        closed = outline.buffer(_SLIT, join_style="mitre").buffer(-_SLIT, join_style="mitre")
        return _SLIT_CHARGE * min(max(outline.length - closed.length, 0.0) / _SLIT_LENGTH, 1.0)

    def variants(self) -> Iterator["Extruded"]:
        for profile, knots in edits(self.profile, self.knots):
            yield replace(self, values=np.concatenate([self.values[:_KNOTS], knots.ravel()]), profile=profile)
        if self.tapered:
            yield self._with_taper(0.0)
        elif self.axis:
            yield from map(self._with_taper, (-_TRIED_TAPER, _TRIED_TAPER))

    def _with_taper(self, taper: float) -> "Extruded":
        values = self.values.copy()
        values[_TAPER] = taper
        return replace(self, values=values, tapered=bool(taper))

    @cached_property
    def roundish(self) -> bool:
        """Whether its outline is so nearly a circle that it was more likely meant as a revolution."""
        points = self.profile.points(self.knots)
        half = np.ptp(points, axis=0) / 2
        radii = norms((points - points.min(axis=0)) / np.maximum(half, THINNEST) - 1)
        is_even = half.min() > _ROUND_ASPECT * half.max()
        return bool(len(points) >= _ROUND_POINTS and is_even and np.abs(radii - 1).mean() < _ROUND_STRAY)

    @property
    def growths(self) -> list[FloatArray]:
        """Its front, back, bottom and top, in that order."""
        growths, knots = [], self.knots
        for axis in (1, 2):
            for sign in (-1.0, 1.0):
                growth = np.zeros(len(self.values))
                if axis == self.axis:
                    growth[axis], growth[_HALF_DEPTH] = sign / 2, 0.5
                else:
                    column = PLANES[self.axis].index(axis)
                    reach = sign * knots[:, column]
                    growth[_KNOTS + column :: 2] = sign * (reach > reach.max() - _END * np.ptp(reach))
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
        if self.tapered and not self.axis:
            return self._wedge(knots)
        half_depth = float(self.values[_HALF_DEPTH])
        taper = abs(float(self.values[_TAPER])) if self.tapered else 0.0
        # A prism starts at its larger end, where the blank's outline is halfway along.
        axes = np.eye(3)[[*PLANES[self.axis], self.axis]]
        if taper and self.values[_TAPER] > 0:
            axes[2] *= -1
        points = self.profile.points(knots)
        knots = knots + taper * (knots - (points.min(axis=0) + points.max(axis=0)) / 2)
        frame = np.column_stack([*axes, self.values[:3] - half_depth * axes[2]])
        return Prism(frame, self.profile.shapes(knots), 2 * half_depth, taper=2 * taper / (1 + taper))

    def _half_widths(self, places: FloatArray) -> FloatArray:
        """Return half the width of a wedge at some y, measured from its origin."""
        return np.asarray(self.values[_HALF_DEPTH] + self.values[_TAPER] * places)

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
