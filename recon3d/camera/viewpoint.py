"""The camera as six numbers that a fit can vary. It looks at the origin, and takes the model onto the unit sheet.

The origin lies on the mirror plane. One sketch has no size, so that choice also fixes the model's scale.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera, picture_axes

TURN, RISE, PAN, TILT, ROLL, CONVERGENCE = range(6)
"""Places in `Viewpoint.values`. The tilt is a share of the rise: 0 in three-point perspective and 1 in two-point."""

# What designers usually do: a three-quarter view from a little above, upright on the page, with a longish lens.
USUAL = np.array([np.radians(45), np.radians(24), 0.0, 0.4, 0.0, 0.25])
SPREAD = np.array([np.radians(15), np.radians(10), 0.08, 0.5, np.radians(2), 0.11])
# A turn near 0 would show the mirror plane edge on, where it fixes no depth. The other axis serves such a view.
LOWEST = np.array([np.radians(10), np.radians(2), -0.5, -0.3, -0.3, 0.02])
HIGHEST = np.array([np.radians(170), np.radians(65), 0.5, 1.3, 0.3, 0.8])
_SIDE_ON = 0.65  # the share of its departure that counts for a turn that is nearer to the side view than usual
_STEP = 1e-6  # for derivatives by differences, and to keep a turn just off the side view


def matrices(values: FloatArray) -> FloatArray:
    """Make the matrices (..., 4, 4) of cameras (..., 6). They take a model point to x, y and nearness, homogeneous."""
    angles = values[..., :CONVERGENCE].copy()
    angles[..., TILT] *= angles[..., RISE]
    result = np.zeros((*values.shape[:-1], 4, 4))
    result[..., :3, :3] = picture_axes(angles)
    result[..., 3, :3] = -values[..., CONVERGENCE, None] * result[..., 2, :3]
    result[..., 3, 3] = 1.0
    return result


def departures(values: FloatArray) -> FloatArray:
    """Measure by how many spreads each number of cameras (..., 6) is unusual. Either three-quarter view is usual."""
    offsets = values - USUAL
    offsets[..., TURN] -= np.where(values[..., TURN] > np.pi / 2, np.pi / 2, 0.0)
    # Jugs and mugs are often drawn more nearly from the side.
    offsets[..., TURN] *= np.where(np.abs(values[..., TURN] - np.pi / 2) < np.pi / 4, _SIDE_ON, 1.0)
    return np.asarray(offsets / SPREAD)


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """A camera while it is being fitted. Its turn runs from 0 to half a circle, so the eye is always at x > 0."""

    values: FloatArray
    held: frozenset[int] = frozenset()
    """The places of the numbers that the designer has fixed, which no fit may change."""
    front_given: bool = False
    """Whether the designer has said which face is the front, so that the turn must stay in its quarter of a circle."""

    @cached_property
    def matrix(self) -> FloatArray:
        """(4, 4); see `matrices`."""
        return matrices(self.values)

    @cached_property
    def inverse(self) -> FloatArray:
        """(4, 4) from the sheet back into space."""
        return np.asarray(np.linalg.inv(self.matrix), dtype=float)

    @cached_property
    def slopes(self) -> FloatArray:
        """(6, 4, 4) the derivative of the matrix by each number."""
        return (matrices(self.values + _STEP * np.eye(6)) - self.matrix) / _STEP

    @cached_property
    def eye(self) -> FloatArray:
        """(3,) where the eye is."""
        return np.asarray(self.inverse[:3, 2] / self.inverse[3, 2])

    @property
    def camera(self) -> Camera:
        """The same view, as a camera onto the unit sheet."""
        turn, rise, pan, tilt, roll, convergence = self.values.tolist()
        return Camera((0.0, 0.0, 0.0), turn, rise, convergence, 1.0, (0.0, 0.0), pan, tilt * rise, roll)

    @cached_property
    def limits(self) -> FloatArray:
        """(2, 6) the least and the most that a fit may make of each number."""
        limits = np.array([LOWEST, HIGHEST])
        if self.front_given and self.values[TURN] < np.pi / 2:
            limits[1, TURN] = max(np.pi / 2 - _STEP, self.values[TURN])
        elif self.front_given:
            limits[0, TURN] = min(np.pi / 2 + _STEP, self.values[TURN])
        held = list(self.held)
        limits[:, held] = self.values[held]
        return limits

    def holding(self, *places: int) -> "Viewpoint":
        """Fix some further numbers as they are."""
        return replace(self, held=self.held.union(places))

    def stepped(self, step: FloatArray) -> "Viewpoint":
        """Change the numbers, but keep them within what a sketch can show."""
        values = np.clip(self.values + step, LOWEST, HIGHEST)
        values[list(self.held)] = self.values[list(self.held)]
        values[CONVERGENCE] = max(values[CONVERGENCE], LOWEST[CONVERGENCE])
        if self.front_given and (values[TURN] - np.pi / 2) * (self.values[TURN] - np.pi / 2) <= 0:
            values[TURN] = self.values[TURN]
        return replace(self, values=values)

    @property
    def quarter_turn(self) -> float:
        """The change of its turn that makes the other level axis x."""
        return np.pi / 2 if self.values[TURN] < np.pi / 2 else -np.pi / 2

    def turned(self, angle: float) -> "Viewpoint":
        """Go round the z axis by an angle, as far as the limits allow."""
        return self.stepped(angle * np.eye(len(self.values))[TURN])

    def project(self, points: FloatArray) -> FloatArray:
        """Take model points (..., 3) to their x, y and nearness on the sheet."""
        image = points @ self.matrix[:, :3].T + self.matrix[:, 3]
        return image[..., :3] / image[..., 3:]

    def depths(self, points: FloatArray) -> FloatArray:
        """Find how far model points (..., 3) are from the eye, as a share of the origin's distance.

        A length at such a point is divided by this on the sheet.
        """
        return np.asarray(points @ self.matrix[3, :3] + 1)

    def rays(self, points: FloatArray) -> FloatArray:
        """Find the vectors (..., 3) from the eye to where sheet points (..., 2) lie on the picture plane."""
        return np.asarray(points @ self.inverse[:3, :2].T - self.eye)

    def headings(self, direction: FloatArray, points: FloatArray) -> FloatArray:
        """Find the unit vectors (..., 2) along which a direction (3,) in space runs at sheet points (..., 2)."""
        vanishing = self.matrix[:, :3] @ direction
        return unit(vanishing[:2] - vanishing[3] * points)

    def on_slanted_plane(self, points: FloatArray, through: FloatArray, normal: FloatArray) -> FloatArray:
        """Find where the rays through sheet points (n, 2) meet the plane through a point (3,) with some normal (3,)."""
        rays = self.rays(points)
        return np.asarray(self.eye + rays * ((through - self.eye) @ normal / (rays @ normal))[:, None])

    def on_plane(self, points: FloatArray, axis: int, level: float = 0.0) -> FloatArray:
        """Find where the rays through sheet points (..., 2) meet the plane on which one coordinate has a level."""
        rays = self.rays(points)
        return np.asarray(self.eye + rays * ((level - self.eye[axis]) / rays[..., axis])[..., None])
