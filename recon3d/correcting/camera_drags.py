"""How a camera follows the mirror plane, the horizon or a vanishing point that is dragged over the sketch."""

from dataclasses import replace

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera
from recon3d.camera.viewpoint import HIGHEST, LOWEST, RISE, TURN

_STAYING = 0.05  # the weight by which the two other vanishing points keep their places
_UNCHANGED = np.array([0.003, 0.003, 0.05, 0.003, 0.05, 0.003])  # and each number its value: pan and roll most


def with_turn(camera: Camera, angle: float) -> Camera:
    """Swing the mirror plane about the upright by an angle. It stops short of being seen edge on."""
    turn = np.clip((camera.turn + angle) % np.pi, LOWEST[TURN], HIGHEST[TURN])
    return replace(camera, turn=float(turn - np.pi * (camera.turn + angle < 0)))


def with_rise(camera: Camera, angle: float) -> Camera:
    """Raise the eye, and so the horizon, by an angle."""
    rise = float(np.clip(camera.rise + angle, LOWEST[RISE], HIGHEST[RISE]))
    return replace(camera, rise=rise, tilt=camera.tilt * rise / camera.rise if camera.rise else 0.0)


def with_vanishing_point(camera: Camera, axis: int, point: FloatArray, size: float) -> Camera:
    """Change a camera as little as takes one axis to a homogeneous point. The drawing is so large on the paper."""

    def about_centre(rows: FloatArray) -> FloatArray:
        return unit(np.hstack([(rows[:, :2] - rows[:, 2:] * camera.centre) / size, rows[:, 2:]]))

    def changed(values: FloatArray) -> Camera:
        turn, rise, pan, tilt, roll, convergence = values.tolist()
        return Camera(
            camera.target, turn, rise, convergence / length, camera.scale, camera.centre, pan, tilt * rise, roll
        )

    def misfit(values: FloatArray) -> FloatArray:
        strays = np.cross(about_centre(changed(values).vanishing_points), wanted) * weights[:, None]
        return np.concatenate([strays.ravel(), _UNCHANGED * (values - start)])

    length = size / camera.scale  # of the drawing, in millimetres
    wanted, weights = camera.vanishing_points.copy(), np.full(3, _STAYING)
    wanted[axis], weights[axis] = point, 1.0
    wanted = about_centre(wanted)
    # The fit varies the numbers of a `Viewpoint`, whose tilt is a share of its rise and whose turn is not negative.
    share = camera.tilt / camera.rise if camera.rise else 0.0
    start = np.array([camera.turn, camera.rise, camera.pan, share, camera.roll, camera.convergence * length])
    behind = np.zeros(len(start))
    behind[TURN] = np.pi if camera.turn < 0 else 0.0
    low, high = LOWEST - behind, HIGHEST - behind
    return changed(scipy.optimize.least_squares(misfit, np.clip(start, low, high), bounds=(low, high)).x)
