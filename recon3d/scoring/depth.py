"""A small depth buffer: which face of a cage is in front at each place on the unit sheet."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from recon3d.camera.viewpoint import Viewpoint
from recon3d.compiled import compiled
from recon3d.scoring.cage import Cage, face_planes
from recon3d.scoring.dashes import HALF_SHEET

PIXELS = 176
PIXEL = 2 * HALF_SHEET / PIXELS
NO_FACE = -1
_FAR, _BARE = np.full((PIXELS, PIXELS), -np.inf, np.float32), np.full((PIXELS, PIXELS), NO_FACE, np.int32)


class Picture(NamedTuple):
    """A cage as one camera sees it."""

    matrix: FloatArray
    inverse: FloatArray
    image: FloatArray
    """(n, 3) the x, y and nearness of each vertex."""
    planes: FloatArray
    """(f, 4) of the faces, in space."""
    slants: FloatArray
    """(f, 4) a, b and c of each face's nearness = a x + b y + c, and a number that is positive if it faces the eye."""
    nearness: NDArray[np.float32]
    front: NDArray[np.int32]
    """(PIXELS, PIXELS) the nearest face, or `NO_FACE`."""


def picture_of(cage: Cage, view: Viewpoint, behind: Picture | None = None) -> Picture:
    """Paint a cage. `behind` is a picture of its first shells from the same viewpoint, which saves painting those."""
    first = 0 if behind is None else len(behind.planes)
    planes = face_planes(cage, first)
    if behind is None:
        nearness, front = _FAR.copy(), _BARE.copy()
    else:
        nearness, front = behind.nearness.copy(), behind.front.copy()
        planes[:first] = behind.planes
    image, slants = np.empty_like(cage.vertices), planes @ view.inverse
    picture = Picture(view.matrix, view.inverse, image, planes, slants, nearness, front)
    _paint(cage, picture, first)
    return picture


def pixels_of(places: FloatArray) -> IntArray:
    """Find the columns of x, or the rows of y, on the sheet."""
    return np.minimum(np.maximum((places + HALF_SHEET) / PIXEL, 0), PIXELS - 1).astype(np.intp)


def front_faces(picture: Picture, points: FloatArray) -> NDArray[np.int32]:
    """Look up the nearest face at points (..., 2) of the sheet."""
    pixels = pixels_of(points)
    return picture.front[pixels[..., 1], pixels[..., 0]]


def surface_nearness(picture: Picture, points: FloatArray) -> FloatArray:
    """Look up the nearness of the surface at points (..., 2); it is minus infinity on bare paper."""
    pixels = pixels_of(points)
    return picture.nearness[pixels[..., 1], pixels[..., 0]].astype(float)


@compiled
def _paint(cage: Cage, picture: Picture, first_face: int) -> None:
    """Fill in the picture's image and slants, and paint the faces that face the eye, row by row."""
    vertices, starts, corners = cage.vertices, cage.face_starts, cage.corners
    matrix, image, slants, nearness, front = (
        picture.matrix,
        picture.image,
        picture.slants,
        picture.nearness,
        picture.front,
    )
    for vertex in range(len(vertices)):
        x, y, z = vertices[vertex, 0], vertices[vertex, 1], vertices[vertex, 2]
        depth = max(matrix[3, 0] * x + matrix[3, 1] * y + matrix[3, 2] * z + 1, 0.05)
        for axis in range(3):
            image[vertex, axis] = (matrix[axis, 0] * x + matrix[axis, 1] * y + matrix[axis, 2] * z) / depth
    crossings = np.empty(256)
    for face in range(len(slants)):
        facing = slants[face, 2] if abs(slants[face, 2]) > 1e-9 else -1e-9
        a, b, c = -slants[face, 0] / facing, -slants[face, 1] / facing, -slants[face, 3] / facing
        slants[face, 0], slants[face, 1], slants[face, 2], slants[face, 3] = a, b, c, facing
        if face < first_face or facing < 0:
            continue
        top, bottom, nearest = np.inf, -np.inf, -np.inf
        for corner in range(starts[face], starts[face + 1]):
            y = image[corners[corner], 1]
            top, bottom, nearest = min(top, y), max(bottom, y), max(nearest, image[corners[corner], 2])
        for row in range(_first_pixel(top), _first_pixel(bottom)):
            y, count = (row + 0.5) * PIXEL - HALF_SHEET, 0
            p = corners[starts[face + 1] - 1]
            for corner in range(starts[face], starts[face + 1]):
                q = corners[corner]
                if (image[p, 1] > y) != (image[q, 1] > y) and count < len(crossings):
                    x = image[p, 0] + (y - image[p, 1]) / (image[q, 1] - image[p, 1]) * (image[q, 0] - image[p, 0])
                    place = count
                    while place and crossings[place - 1] > x:
                        crossings[place] = crossings[place - 1]
                        place -= 1
                    crossings[place] = x
                    count += 1
                p = q
            for pair in range(0, count - 1, 2):
                for column in range(_first_pixel(crossings[pair]), _first_pixel(crossings[pair + 1])):
                    # A face that is not quite flat and is seen nearly edge on must not reach out towards the eye.
                    near = min(a * ((column + 0.5) * PIXEL - HALF_SHEET) + b * y + c, nearest)
                    if near > nearness[row, column]:
                        nearness[row, column], front[row, column] = near, face


@compiled
def _first_pixel(place: float) -> int:
    """The first row or column whose middle lies beyond a place."""
    return int(min(max((place + HALF_SHEET) / PIXEL + 0.5, 0.0), PIXELS))
