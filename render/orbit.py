"""Views of a model, as turns from the one it was drawn in. Pictures, the editor and the viewer all use these."""

from dataclasses import dataclass, replace
from math import hypot, pi, radians, remainder, tau

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera, direction
from render.smooth_curves import smoothstep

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
_STRAIGHTENING = radians(30)  # over this angle from the sketch's view, its slant and shear wear off
_OBLIQUE = radians(15)  # a camera whose picture plane is panned by more gives an oblique view
_RADIANS_PER_PIXEL = 0.007  # of a drag
_PERSPECTIVE_PER_RADIAN, _PERSPECTIVE_PER_SECOND = 4, 2  # how fast it comes back, in a drag and on a turntable
_LONGEST_FRAME = 0.1  # seconds
_LAMP_TURN, _LAMP_RISE = radians(48), radians(52)  # to the viewer's left, and above the floor


@dataclass(frozen=True)
class Pose:
    """How far the model is turned anticlockwise, as seen from above, and the eye raised; in radians."""

    turn: float = 0.0
    rise: float = 0.0
    parallel: float = 0.0
    """From 0, in the sketch's perspective, to 1, in none."""

    @classmethod
    def standard(cls, home: Camera, name: str) -> "Pose":
        """Return one of the `STANDARD_VIEWS`, in parallel projection, for a model that was drawn from `home`."""
        turn, rise = STANDARD_VIEWS[name]
        return cls(remainder(home.turn - turn, tau), rise - home.rise, 1.0)

    def dragged(self, home: Camera, right: float, down: float) -> "Pose":
        """Return the pose after a drag of some pixels. The eye stops overhead, and perspective comes back gradually."""
        rise = min(max(self.rise + down * _RADIANS_PER_PIXEL, -pi / 2 - home.rise), pi / 2 - home.rise)
        parallel = max(self.parallel - _PERSPECTIVE_PER_RADIAN * hypot(right, down) * _RADIANS_PER_PIXEL, 0.0)
        return Pose(remainder(self.turn + right * _RADIANS_PER_PIXEL, tau), rise, parallel)

    def spun(self, seconds: float) -> "Pose":
        """Return the pose after so long on a turntable. A late frame does not make it jump."""
        seconds = min(seconds, _LONGEST_FRAME)
        parallel = max(self.parallel - _PERSPECTIVE_PER_SECOND * seconds, 0.0)
        return Pose(remainder(self.turn + _TURNTABLE_SPEED * seconds, tau), self.rise, parallel)

    def towards(self, other: "Pose", share: float) -> "Pose":
        """Go a share of the short way to another pose."""
        return Pose(
            self.turn + share * remainder(other.turn - self.turn, tau),
            self.rise + share * (other.rise - self.rise),
            self.parallel + share * (other.parallel - self.parallel),
        )

    def distance(self, other: "Pose") -> float:
        """Return about the angle between two poses. Going over to parallel projection counts as a turn too."""
        turn, rise = remainder(self.turn - other.turn, tau), remainder(self.rise - other.rise, tau)
        return hypot(turn, rise, _STRAIGHTENING * (self.parallel - other.parallel))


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
        """Return how much is seen, from 0 to 1, of ink that belongs to a pose."""
        return 0.0 if self.pose is None else _fading(self.pose.distance(pose), LEAVING)

    @property
    def light(self) -> FloatArray:
        """The direction of a lamp high over the viewer's shoulder. It goes round with the viewer, as on a turntable."""
        return unit(direction(np.asarray(self.camera.turn - _LAMP_TURN), np.asarray(_LAMP_RISE)))


def orbit(home: Camera, pose: Pose, *, steady: bool = False) -> View:
    """Return the view in a pose, of a model that was drawn from `home`.

    A drawing's slant and an oblique view's shear belong to the sketch, and wear off on the way. A `steady` view
    has none of the sketch's own traits at any angle, which a turntable needs in order not to jolt.
    """
    slanted = 0.0 if steady else _fading(pose.distance(Pose()), (0.0, _STRAIGHTENING))
    # Upright verticals suit any turn at the same height, but not an oblique view's long shear.
    upright = slanted if abs(home.pan) > _OBLIQUE else _fading(abs(remainder(pose.rise, tau)), (0.0, _STRAIGHTENING))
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


def _fading(value: float, bounds: tuple[float, float]) -> float:
    """Return 1 below the bounds and 0 above them, and go smoothly from one to the other between."""
    return smoothstep(float(np.interp(value, bounds, (1.0, 0.0))))
