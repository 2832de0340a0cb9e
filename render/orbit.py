"""Views of a model, as turns from the one it was drawn in. Pictures, the editor and the viewer all use these."""

from dataclasses import dataclass, replace
from math import hypot, pi, radians, remainder, tau

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera, direction

STANDARD_VIEWS = {
    "front": (0.0, 0.0),
    "back": (pi, 0.0),
    "left": (-pi / 2, 0.0),
    "right": (pi / 2, 0.0),
    "top": (0.0, pi / 2),
    "bottom": (0.0, -pi / 2),
}
"""Each one's turn and rise, as a camera's."""

LEAVING = (radians(0.5), radians(14))
"""Between these angles from a view, the ink that belongs to it fades."""

_TURNTABLE_SPEED = tau / 12  # in a window, in radians a second
_STRAIGHTENING = (0.0, radians(30))
_RADIANS_PER_PIXEL = 0.007


@dataclass(frozen=True)
class Pose:
    """How far the model is turned anticlockwise, as seen from above, and the eye raised; in radians."""

    turn: float = 0.0
    rise: float = 0.0
    parallel: float = 0.0
    """From 0, in the sketch's perspective, to 1, in none."""

    @classmethod
    def standard(cls, home: Camera, name: str) -> "Pose":
        """One of the `STANDARD_VIEWS`, in parallel projection."""
        turn, rise = STANDARD_VIEWS[name]
        return cls(remainder(home.turn - turn, tau), rise - home.rise, 1.0)

    def dragged(self, home: Camera, right: float, down: float) -> "Pose":
        """After dragging the model by some pixels. The eye stops overhead, and perspective comes back on the way."""
        rise = min(max(self.rise + down * _RADIANS_PER_PIXEL, -pi / 2 - home.rise), pi / 2 - home.rise)
        parallel = max(self.parallel - 4 * hypot(right, down) * _RADIANS_PER_PIXEL, 0.0)
        return Pose(remainder(self.turn + right * _RADIANS_PER_PIXEL, tau), rise, parallel)

    def spun(self, seconds: float) -> "Pose":
        """After so long on a turntable. A late frame does not make it jump."""
        seconds = min(seconds, 0.1)
        return Pose(
            remainder(self.turn + _TURNTABLE_SPEED * seconds, tau), self.rise, max(self.parallel - 2 * seconds, 0.0)
        )

    def towards(self, other: "Pose", share: float) -> "Pose":
        """Part of the short way to another pose."""
        return Pose(
            self.turn + share * remainder(other.turn - self.turn, tau),
            self.rise + share * (other.rise - self.rise),
            self.parallel + share * (other.parallel - self.parallel),
        )

    def distance(self, other: "Pose") -> float:
        """About the angle between two poses."""
        turn, rise = remainder(self.turn - other.turn, tau), remainder(self.rise - other.rise, tau)
        return hypot(turn, rise, _STRAIGHTENING[1] * (self.parallel - other.parallel))


@dataclass(frozen=True)
class View:
    """A camera, and the pose that it stands for."""

    camera: Camera
    pose: Pose | None
    """None on a turntable, which passes through no view's own ink."""

    @property
    def at_home(self) -> float:
        """1 in the sketch's own view, where all ink is as drawn; 0 where ink just follows the solid."""
        return self.shows(Pose())

    def shows(self, pose: Pose) -> float:
        """How much is seen, from 0 to 1, of ink that belongs to a pose."""
        return 0.0 if self.pose is None else _ease(self.pose.distance(pose), LEAVING)

    @property
    def light(self) -> FloatArray:
        """Towards a lamp high over the viewer's shoulder. It goes round with the viewer, as on a turntable."""
        return unit(direction(np.asarray(self.camera.turn - radians(48)), np.asarray(radians(52))))


def orbit(home: Camera, pose: Pose, *, steady: bool = False) -> View:
    """The view in a pose.

    A drawing's slant and an oblique view's shear belong to the sketch, and wear off on the way. A `steady` view
    has none of the sketch's own traits at any angle, which a turntable needs in order not to jolt.
    """
    slanted = 0.0 if steady else _ease(pose.distance(Pose()), _STRAIGHTENING)
    # Upright verticals suit any turn at the same height, but not an oblique view's long shear.
    upright = slanted if abs(home.pan) > radians(15) else _ease(abs(remainder(pose.rise, tau)), _STRAIGHTENING)
    camera = replace(
        home,
        turn=home.turn - pose.turn,
        rise=home.rise + pose.rise,
        convergence=home.convergence * (1 - pose.parallel),
        pan=home.pan * slanted,
        tilt=home.tilt * upright * (1 - pose.parallel),
        roll=home.roll * slanted,
    )
    return View(camera, None if steady else pose)


def _ease(value: float, bounds: tuple[float, float]) -> float:
    """Smoothly from 1 to 0 between the bounds."""
    t = float(np.interp(value, bounds, (1.0, 0.0)))
    return t * t * (3 - 2 * t)
