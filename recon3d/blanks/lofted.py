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
_LOAF = np.array([0.4, 0.9, 1.0, 1.0, 1.0, 0.9, 0.4])
_BULLET = np.array([0.6, 0.85, 1.0, 0.95, 0.5, 0.15, 0.05])
_STATIONS, _RINGS = len(_PLACES), 17
RING_PLACES = spline_weights(_STATIONS, _RINGS) @ _PLACES
"""Where the rings of its cage lie along it, from -1 to 1."""
_ARCH, _ROUND = np.linspace(0.0, np.pi, 13), np.arange(20) * 2 * np.pi / 20
_EGG_SQUARENESS, _LOAF_SQUARENESS = 2.4, 5.0
_SQUARENESS_SPREAD = 0.21  # as a share of the usual
_POINTED = 0.012  # an end that is smaller than this is a pole
_STANDING = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])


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

    def flattened(self) -> Iterator["Lofted"]:
        """Yield a body with about the same outline and a flat underside, if this one is round and lies along y."""
        if not (self.flat or self.standing):
            widths, heights, belts = self.values[5:].reshape(3, -1)
            floor = float((belts - 0.4 * heights)[1:-1].mean())
            numbers = [
                self.values[:3] + np.array([0.0, 0.0, floor]),
                self.values[3:5],
                widths,
                belts + heights - floor,
                0 * belts,
            ]
            yield replace(self, flat=True).with_values(np.concatenate(numbers))

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        weights = spline_weights(_STATIONS, _RINGS)
        widths, heights, belts = (numbers[:, 2:].reshape(-1, 3, _STATIONS) @ weights.T).swapaxes(0, 1)[..., None]
        across, up = superellipse(_ARCH if self.flat else _ROUND, numbers[:, 1, None, None])
        rings = np.empty((len(numbers), _RINGS, across.shape[-1], 3))
        rings[..., 0] = widths * across
        rings[..., 1] = numbers[:, :1, None] * RING_PLACES[:, None]
        rings[..., 2] = heights * up + (0.0 if self.flat else belts)
        return rings @ _STANDING.T if self.standing else rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        columns = (True, *[False] * (len(_ARCH) - 2), True) if self.flat else (False,) * len(_ROUND)
        return (True, *[False] * (_RINGS - 2), True), columns

    @property
    def lowest(self) -> FloatArray:
        return np.repeat([-np.inf, THINNEST, 1.6, THINNEST, -np.inf], [3, 1, 1, 2 * _STATIONS, _STATIONS])

    @property
    def scalable(self) -> FloatArray:
        return np.where(np.arange(len(self.values)) == 4, 0.0, 1.0)

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        """Its plan and its side view are fair and rather like each other, and its belt is about level."""
        stations, each = self.values[5:].reshape(3, -1), np.eye(len(self.values))
        picks = each[5:].reshape(3, _STATIONS, -1)
        width, height = np.maximum(stations[:2, 2:-2].mean(axis=1), 0.01)
        shapes = picks[0] / width, picks[1] / height
        rows = [
            each[4:5] / (_SQUARENESS_SPREAD * self.usual_squareness),
            *(np.diff(shape[1:-1], 3, axis=0) / 0.5 for shape in shapes),
            (shapes[0] - shapes[1]) / 0.4,
            (picks[0, 2:-2] - picks[1, 2:-2]).mean(axis=0, keepdims=True) / (0.5 * (width + height)),
            np.diff(picks[2], axis=0) / (0.25 * height),
        ]
        matrix = np.concatenate(rows)
        return matrix, np.where(np.arange(len(matrix)) == 0, 1 / _SQUARENESS_SPREAD, 0.0)

    @property
    def freedom(self) -> float:
        return 12 if self.flat else 17

    @property
    def growths(self) -> list[FloatArray]:
        growths = []
        for way in (-1.0, 1.0):
            growth = np.zeros(len(self.values))
            growth[2 if self.standing else 1], growth[3] = way / 2, 0.5
            growths.append(growth)
        return growths

    def form(self) -> Loft:
        widths, heights, belts = self.values[5:].reshape(3, -1).copy()
        for end in (0, -1):
            if min(widths[end], heights[end]) < _POINTED:
                widths[end] = heights[end] = 0.0
        none = np.zeros(_STATIONS)
        stations = [
            self.values[3] * _PLACES,
            widths,
            none if self.flat else belts,
            heights,
            none if self.flat else heights,
        ]
        frame = np.column_stack([_STANDING if self.standing else np.eye(3), self.values[:3]])
        return Loft(frame, np.column_stack(stations), (float(self.values[4]),) * 2)
