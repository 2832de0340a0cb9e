"""A view and a frame as the uniforms of camera.glsl."""

import numpy as np

from core2d.arrays import FloatArray
from recon3d.camera.camera import Camera
from recon3d.solids.model import Model
from render.frame import Frame

_DEPTH_RANGE = 20  # times the model's size, which is more than any nearness


def camera_uniforms(model: Model, camera: Camera, frame: Frame) -> dict[str, object]:
    """Return all that camera.glsl declares."""
    # Paper coordinates are taken from the frame's centre, to keep their digits in single precision.
    x, y, w = camera.projection - np.outer([*frame.centre, 0.0], camera.projection[2])
    towards_eye = camera.axes[2]
    nearness = [*towards_eye, -towards_eye @ camera.target]
    return {
        "to_paper": by_columns(np.array([x, y, nearness, w])),
        "to_screen": to_screen(frame),
        "depth_range": _DEPTH_RANGE * model.size.max(),
    }


def to_screen(frame: Frame) -> tuple[float, ...]:
    """Return the matrix from the paper, measured from a frame's centre, to OpenGL's square from -1 to 1 with y up."""
    width, height = frame.size
    return by_columns(frame.matrix * [[2 / width], [-2 / height]])


def by_columns(matrix: FloatArray) -> tuple[float, ...]:
    """List a matrix column by column, as GLSL takes it."""
    return tuple(matrix.T.ravel())
