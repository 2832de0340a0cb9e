"""The blank of a loft: a soft body that lies along y or stands along z, and may have a flat underside."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import THINNEST, Blank
from recon3d.blanks.splines import spline_weights, superellipse
from recon3d.solids.loft import Loft

_PLACES = np.array([-1.0, -1.0, -0.62, 0.0, 0.62, 1.0, 1.0])  # two stations at each end let it be round
_EGG = np.array([0.05, 0.42, 0.86, 1.07, 0.86, 0.42, 0.05])  # sizes at those stations that give about an ellipse
_LOAF = np.array([0.4, 0.9, 1.0, 1.0, 1.0, 0.9, 0.4])  # a block with soft ends
_BULLET = np.array([0.6, 0.85, 1.0, 0.95, 0.5, 0.15, 0.05])  # blunt at the start, and pointed at the end
_HALF_LENGTH, _SQUARENESS, _TABLE = 3, 4, 5  # where they are among the values
_STATIONS, _RINGS = len(_PLACES), 17
RING_PLACES = spline_weights(_STATIONS, _RINGS) @ _PLACES
"""Where the rings of its cage lie along it, from -1 to 1."""
_ARCH, _ROUND = np.linspace(0.0, np.pi, 13), np.arange(20) * 2 * np.pi / 20  # the angles of a ring's points
_EGG_SQUARENESS, _LOAF_SQUARENESS = 2.4, 5.0
_LEAST_SQUARENESS = 1.6
_FLOOR = 0.4  # of its height below the belt: where a round body is cut off to give it a flat underside
# The standard deviations of its habits.
_SQUARENESS_SPREAD = 0.21  # as a share of the usual
_RIPPLE_SPREAD = 0.5  # of the third differences of its widths or heights, as shares of their mean
_LIKENESS_SPREAD = 0.4  # of its plan less its side view, each as shares of its mean
_FLATNESS_SPREAD = 0.5  # of its mean width less its mean height, as a share of their sum
_BELT_SPREAD = 0.25  # of the belt's rise from one station to the next, as a share of the mean height
_POINTED = 0.012  # an end that is smaller than this is a pole
_STANDING = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])  # turns y into z


@dataclass(frozen=True, eq=False)
class Lofted(Blank):
    """After the origin come half its length, its squareness, and then each station's half-width, height and belt."""

    flat: bool
    """Whether it is an arch over a flat underside, rather than the same above and below its belt."""
    standing: bool
    usual_squareness: float = _EGG_SQUARENESS

    @classmethod
    def egg(cls, origin: FloatArray, radii: FloatArray, *, flat: bool, standing: bool = False) -> "Lofted":
        """Make an ellipsoid, or the upper half of one, with radii along x, y and z."""
        width, length, height = radii[[0, 2, 1]] if standing else radii
        numbers = [[length, _EGG_SQUARENESS], width * _EGG, height * _EGG, np.zeros(_STATIONS)]
        return cls(np.concatenate([origin, *numbers]), False, flat, standing)

    @classmethod
    def bullet(cls, origin: FloatArray, radii: FloatArray, way: int) -> "Lofted":
        """Make a dome that is blunt at one end and pointed at the other, which is towards y times `way`."""
        width, length, height = radii
        numbers = [[length, _EGG_SQUARENESS], width * _BULLET[::way], height * _BULLET[::way], np.zeros(_STATIONS)]
        return cls(np.concatenate([origin, *numbers]), False, True, False)

    @classmethod
    def loaf(cls, bounds: FloatArray) -> "Lofted":
        """Make a block with soft edges and a flat underside, from its lowest and highest corner."""
        width, length, height = np.ptp(bounds, axis=0)
        origin = [0.0, bounds[:, 1].mean(), bounds[0, 2]]
        numbers = [[length / 2, _LOAF_SQUARENESS], width / 2 * _LOAF, height * _LOAF, np.zeros(_STATIONS)]
        return cls(np.concatenate([origin, *numbers]), False, True, False, _LOAF_SQUARENESS)

    @classmethod
    def through(
        cls,
        span: tuple[float, float],
        widths: FloatArray,
        lows: FloatArray,
        highs: FloatArray,
        *,
        flat: bool,
        standing: bool,
    ) -> "Lofted":
        """Fit one to its half-widths and the two edges of its side view, given at the `RING_PLACES` of a span."""
        level = float(np.median(lows) if flat else np.median(lows + highs) / 2)
        heights, belts = (highs - level, 0 * lows) if flat else ((highs - lows) / 2, (highs + lows) / 2 - level)
        rings = np.column_stack([widths, heights, -belts if standing else belts])
        stations = np.linalg.lstsq(spline_weights(_STATIONS, _RINGS), rings)[0]
        middle, half = (span[0] + span[1]) / 2, (span[1] - span[0]) / 2
        origin = [0.0, level, middle] if standing else [0.0, middle, level]
        blank = cls(np.concatenate([origin, [half, _EGG_SQUARENESS], stations.T.ravel()]), False, flat, standing)
        return blank.with_values(blank.values)

    @property
    def _table(self) -> FloatArray:
        """(3, stations) the half-widths, the heights and the levels of the belt."""
        return self.values[_TABLE:].reshape(3, -1)

    def flattened(self) -> Iterator["Lofted"]:
        """Yield a body with about the same outline and a flat underside, if this one is round and lies along y."""
        if not (self.flat or self.standing):
            widths, heights, belts = self._table
            floor = float((belts - _FLOOR * heights)[1:-1].mean())
            values = np.concatenate([self.values[:_TABLE], widths, belts + heights - floor, np.zeros(_STATIONS)])
            values[2] += floor
            yield replace(self, flat=True).with_values(values)

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        half_lengths, squarenesses, tables = numbers[:, 0], numbers[:, 1], numbers[:, 2:].reshape(-1, 3, _STATIONS)
        at_rings = tables @ spline_weights(_STATIONS, _RINGS).T
        widths, heights, belts = at_rings.swapaxes(0, 1)[..., None]  # each (b, rings, 1)
        across, up = superellipse(_ARCH if self.flat else _ROUND, squarenesses[:, None, None])  # each (b, 1, columns)
        rings = np.empty((len(numbers), _RINGS, across.shape[-1], 3))
        rings[..., 0] = widths * across
        rings[..., 1] = half_lengths[:, None, None] * RING_PLACES[:, None]
        rings[..., 2] = heights * up + (0.0 if self.flat else belts)
        return rings @ _STANDING.T if self.standing else rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        columns = (True, *[False] * (len(_ARCH) - 2), True) if self.flat else (False,) * len(_ROUND)
        return (True, *[False] * (_RINGS - 2), True), columns

    @property
    def lowest(self) -> FloatArray:
        lowest = np.full(len(self.values), -np.inf)
        lowest[_HALF_LENGTH] = lowest[_TABLE : _TABLE + 2 * _STATIONS] = THINNEST  # the belt may be at any level
        lowest[_SQUARENESS] = _LEAST_SQUARENESS
        return lowest

    @property
    def scalable(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == _SQUARENESS, 0.0, 1.0)

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        """Its plan and its side view are fair and rather like each other, and its belt is about level."""
        middle = slice(2, -2)  # the stations that are not at an end
        width, height = np.maximum(self._table[:2, middle].mean(axis=1), 0.01)
        # Each row of these picks one of the values.
        picks = np.eye(len(self.values))
        widths, heights, belts = picks[_TABLE:].reshape(3, _STATIONS, -1)
        plan, side_view = widths / width, heights / height
        matrix = np.vstack(
            [
                picks[_SQUARENESS] / (_SQUARENESS_SPREAD * self.usual_squareness),
                np.diff(plan[1:-1], 3, axis=0) / _RIPPLE_SPREAD,
                np.diff(side_view[1:-1], 3, axis=0) / _RIPPLE_SPREAD,
                (plan - side_view) / _LIKENESS_SPREAD,
                (widths[middle] - heights[middle]).mean(axis=0) / (_FLATNESS_SPREAD * (width + height)),
                np.diff(belts, axis=0) / (_BELT_SPREAD * height),
            ]
        )
        vector = np.zeros(len(matrix))
        vector[0] = 1 / _SQUARENESS_SPREAD
        return matrix, vector

    @property
    def freedom(self) -> float:
        return 12 if self.flat else 17

    @property
    def growths(self) -> list[FloatArray]:
        growths = []
        for way in (-1.0, 1.0):
            growth = np.zeros(len(self.values))
            growth[2 if self.standing else 1], growth[_HALF_LENGTH] = way / 2, 0.5
            growths.append(growth)
        return growths

    def form(self) -> Loft:
        widths, heights, belts = self._table.copy()
        for end in (0, -1):
            if min(widths[end], heights[end]) < _POINTED:
                widths[end] = heights[end] = 0.0
        level = np.zeros(_STATIONS)
        belts, depths = (level, level) if self.flat else (belts, heights)
        stations = np.column_stack([self.values[_HALF_LENGTH] * _PLACES, widths, belts, heights, depths])
        frame = np.column_stack([_STANDING if self.standing else np.eye(3), self.values[:3]])
        squareness = float(self.values[_SQUARENESS])
        return Loft(frame, stations, (squareness, squareness))
