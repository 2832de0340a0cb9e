"""The blank of a sweep whose spine lies in the mirror plane, or in a plane beside it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths, interpolate, norms, perpendicular, unit
from recon3d.blanks.blank import THINNEST, WIRE, Blank, about_z
from recon3d.blanks.profile import fairness
from recon3d.blanks.splines import spline_weights
from recon3d.solids import space
from recon3d.solids.sweep import Sweep

_COLUMNS = 12
_ANGLES = np.arange(_COLUMNS) * 2 * np.pi / _COLUMNS
_STRADDLE = 1.02  # so the cage's sides straddle the true section
_RINGS_PER_CONTROL = 3
_FLATNESS = 0.45  # the spread of a section's width less its height, as a share of its size
_SWELLING = 0.3  # the spread of the change in size from one control point to the next, as a share of the larger
_PATH_SAMPLES = 40
_DOUBLING_BACK = 0.3  # of the longer step, squared: how far the steps of its two sides may run against each other
_STUBBIEST = 2.5  # its least length, over its mean radius


@dataclass(frozen=True, eq=False)
class Swept(Blank):
    """After the origin come the (y, z) of its spine's control points, then the section's two half-sizes at each."""

    @classmethod
    def along(cls, path: FloatArray, radii: FloatArray, controls: int) -> "Swept":
        """Fit one with a round section to points (n, 3) that share an x."""
        lengths, origin = arc_lengths(path), path.mean(axis=0)
        rows = interpolate(
            np.linspace(0.0, lengths[-1], _PATH_SAMPLES), lengths, np.column_stack([path - origin, radii])
        )
        fitted = np.linalg.lstsq(spline_weights(controls, _PATH_SAMPLES), rows)[0]
        sizes = np.clip(fitted[:, 3], max(radii.min(), THINNEST), max(radii.max(), THINNEST))
        return cls(np.concatenate([origin, fitted[:, 1:3].ravel(), np.repeat(sizes, 2)]), False)

    @property
    def spine(self) -> FloatArray:
        """(n, 2) its control points."""
        return np.asarray(self.values[3:].reshape(2, -1, 2)[0])

    @property
    def sizes(self) -> FloatArray:
        """(n, 2) the half-width in x, and the half-height in the spine's plane."""
        return np.asarray(self.values[3:].reshape(2, -1, 2)[1])

    @property
    def _weights(self) -> FloatArray:
        """(rings, control points) the share of each control point in each ring."""
        return spline_weights(len(self.spine), _RINGS_PER_CONTROL * len(self.spine) - 2)

    def local_rings(self, numbers: FloatArray) -> FloatArray:
        spine_controls, size_controls = numbers.reshape(len(numbers), 2, -1, 2).swapaxes(0, 1)
        weights = self._weights
        rows, controls = weights.shape
        spine, sizes = weights @ spine_controls, _STRADDLE * weights @ size_controls  # each (b, rows, 2)
        normals = perpendicular(unit(spline_weights(controls, rows, 1) @ spine_controls))
        rings = np.empty((*spine.shape[:2], _COLUMNS, 3))
        rings[..., 0] = sizes[..., :1] * np.cos(_ANGLES)
        rings[..., 1:] = spine[:, :, None] + (sizes[..., 1:] * normals)[:, :, None] * np.sin(_ANGLES)[:, None]
        return rings

    @property
    def sharpness(self) -> tuple[tuple[bool, ...], tuple[bool, ...]]:
        return (True, *[False] * (len(self._weights) - 2), True), (False,) * _COLUMNS

    @property
    def lowest(self) -> FloatArray:
        return np.repeat([-np.inf, THINNEST], [3 + self.spine.size, self.sizes.size])

    @cached_property
    def habits(self) -> tuple[FloatArray, FloatArray]:
        """Its spine is fair, its section is about round, and its size changes slowly."""
        count, size = len(self.spine), float(self.sizes.mean())
        bends = fairness(np.eye(count), self.spine) / 2
        picks = np.eye(2 * count)  # each row picks one of the sizes: a width, its height, the next width, and so on
        flatness = (picks[0::2] - picks[1::2]) / (_FLATNESS * size * np.sqrt(count))
        swelling = (picks[2:] - picks[:-2]) / (_SWELLING * np.maximum(self.sizes[1:], self.sizes[:-1]).reshape(-1, 1))
        first_size = 3 + self.spine.size
        rows = np.zeros((len(bends) + len(flatness) + len(swelling), len(self.values)))
        rows[: len(bends), 3:first_size] = bends
        rows[len(bends) :, first_size:] = np.vstack([flatness, swelling])
        return rows, np.zeros(len(rows))

    @property
    def freedom(self) -> float:
        return len(self.spine) + 5

    @property
    def awkwardness(self) -> float:
        return float(np.interp(self.sizes.mean(), *WIRE))

    @property
    def growths(self) -> list[FloatArray]:
        growths, spine = [], self.spine
        for end, neighbour in ((0, 1), (len(spine) - 1, len(spine) - 2)):
            growth = np.zeros(len(self.values))
            growth[3 + 2 * end : 5 + 2 * end] = unit(spine[end] - spine[neighbour])
            growths.append(growth)
        return growths

    @property
    def sound(self) -> bool:
        """A sweep is longer than it is thick, and neither side of it doubles back."""
        rings = self.own_cage.vertices.reshape(-1, _COLUMNS, 3)
        sides = rings[:, [_COLUMNS // 4, -_COLUMNS // 4], 1:]  # (rows, 2, 2) the y and z of its outline from the side
        steps = np.diff(sides, axis=0)
        forwards = np.vecdot(steps[:, 0], steps[:, 1]) > -_DOUBLING_BACK * norms(steps).max(axis=1) ** 2
        middle = shapely.LineString(sides.mean(axis=1))
        return bool(forwards.all() and middle.is_simple and middle.length > _STUBBIEST * self.sizes.mean())

    def swung(self, angle: float, eye: FloatArray) -> Self | None:
        if self.paired:
            return None
        points = about_z(np.insert(self.spine, 0, 0.0, axis=1) + self.values[:3], angle)
        # Each control point slides along its line of sight, back onto the mirror plane.
        factors = eye[0] / (eye[0] - points[:, :1])
        spine = (eye + (points - eye) * factors)[:, 1:]
        return self.with_values(np.concatenate([np.zeros(3), spine.ravel(), (self.sizes * factors).ravel()]))

    def form(self) -> Sweep:
        return Sweep(space.shift(self.values[:3]), np.insert(self.spine, 0, 0.0, axis=1), self.sizes.copy())
