"""Small pictures of one form under the ink that it was fitted to. They need no OpenGL, so any thread can make them."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from core2d.arrays import FloatArray
from core2d.polyline import unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import Mesh
from render.frame import Frame

_SAMPLES = 2  # along each side of a pixel
_MARGIN = 0.06
_PAPER, _INK = (253, 252, 248), (40, 42, 52, 120)
_SHADE, _LIT = np.array([168.0, 84.0, 28.0]), np.array([255.0, 214.0, 170.0])
_LAMP_TO_LEFT = 0.7  # beside 1 towards the viewer and 1 upwards
_AMBIENT = 0.25  # the light on a face that the lamp only grazes


def form_picture(mesh: Mesh, camera: Camera, paths: Sequence[FloatArray], size: tuple[int, int]) -> Image.Image:
    """Paint a mesh's triangles from back to front, and then some paths (n, 2) of the camera's paper."""
    large, paper = (size[0] * _SAMPLES, size[1] * _SAMPLES), camera.project(mesh.vertices)
    frame = Frame.around(np.concatenate([paper, *paths]), large, _MARGIN)
    middles, normals = mesh.vertices[mesh.triangles].mean(axis=1), unit(mesh.areas)
    light = unit(camera.towards - _LAMP_TO_LEFT * camera.axes[0] + np.array([0.0, 0.0, 1.0]))
    brightness = np.clip(_AMBIENT + (1 - _AMBIENT) * normals @ light, 0.0, 1.0)
    tones = _SHADE + (_LIT - _SHADE) * brightness[:, None]
    facing = np.flatnonzero(np.vecdot(normals, camera.sight(middles)) > 0)
    order = facing[np.argsort(middles[facing] @ camera.towards)]
    picture = Image.new("RGB", large, _PAPER)
    pen, corners = ImageDraw.Draw(picture, "RGBA"), frame.to_screen(paper)[mesh.triangles[order]].reshape(-1, 6)
    for outline, tone in zip(corners.tolist(), tones[order].astype(int).tolist(), strict=True):
        pen.polygon(outline, fill=tuple(tone))
    for path in paths:
        pen.line(frame.to_screen(path).ravel().tolist(), fill=_INK, width=_SAMPLES)
    return picture.reduce(_SAMPLES)
