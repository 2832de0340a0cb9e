"""Views of a model, as turns from the one it was drawn in."""

from dataclasses import dataclass, replace
from math import hypot, radians, remainder, tau

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera, direction

_LEAVING = (radians(0.5), radians(14))
_STRAIGHTENING = (0.0, radians(30))


@dataclass(frozen=True)
class View:
    """A camera, and how far the picture is still the sketch."""

    camera: Camera
    at_home: float
    """1 in the sketch's own view, where all ink is as drawn; 0 where ink just follows the solid."""

    @property
    def light(self) -> FloatArray:
        """Towards a lamp high over the viewer's shoulder. It goes round with the viewer, as on a turntable."""
        return unit(direction(np.asarray(self.camera.turn - radians(48)), np.asarray(radians(52))))


def orbit(home: Camera, turn: float, rise: float, *, steady: bool = False) -> View:
    """The view after turning the model anticlockwise, as seen from above, and raising the eye; in radians.

    A drawing's slant and an oblique view's shear belong to the sketch, and wear off on the way. A `steady` view
    has none of the sketch's own traits at any angle, which a turntable needs in order not to jolt.
    """
    away = np.inf if steady else hypot(remainder(turn, tau), remainder(rise, tau))
    slanted = _ease(away, _STRAIGHTENING)
    # Upright verticals suit any turn at the same height, but not an oblique view's long shear.
    upright = slanted if abs(home.pan) > radians(15) else _ease(abs(remainder(rise, tau)), _STRAIGHTENING)
    camera = replace(
        home,
        turn=home.turn - turn,
        rise=home.rise + rise,
        pan=home.pan * slanted,
        tilt=home.tilt * upright,
        roll=home.roll * slanted,
    )
    return View(camera, _ease(away, _LEAVING))


def _ease(value: float, bounds: tuple[float, float]) -> float:
    """Smoothly from 1 to 0 between the bounds."""
    t = float(np.interp(value, bounds, (1.0, 0.0)))
    return t * t * (3 - 2 * t)
