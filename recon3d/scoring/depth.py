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
"""The side of a pixel on the unit sheet."""
NO_FACE = -1
FACING = 3
"""The column of `Picture.slants` that is positive for a face that faces the eye."""
LEAST_DEPTH = 0.05
"""The least divisor of a projection, which is 1 at the origin. It keeps a point at or behind the eye finite."""
_EDGE_ON = 1e-9  # a face that faces the eye by less than this is taken to face away
_MOST_CROSSINGS = 256  # of one face's border with one row of pixels
_FAR = np.full((PIXELS, PIXELS), -np.inf, np.float32)
_BARE = np.full((PIXELS, PIXELS), NO_FACE, np.int32)


class Picture(NamedTuple):
    """A cage as one camera sees it."""

    matrix: FloatArray
    """(4, 4) the camera's, from space onto the sheet."""
    inverse: FloatArray
    image: FloatArray
    """(n, 3) the x, y and nearness of each vertex."""
    planes: FloatArray
    """(f, 4) the unit normal and the offset of each face, in space."""
    slants: FloatArray
    """(f, 4) a, b and c of each face's nearness = a x + b y + c, and a number that is positive if it faces the eye."""
    nearness: NDArray[np.float32]
    """(PIXELS, PIXELS) that of the nearest surface, or minus infinity on bare paper."""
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
    image = np.empty_like(cage.vertices)
    slants = planes @ view.inverse  # the planes in the sheet's coordinates, which `_paint` solves for the nearness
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
def pixel_of(place: float) -> int:
    """Find the column of one x, or the row of one y. This is `pixels_of` for compiled loops."""
    return int(min(max((place + HALF_SHEET) / PIXEL, 0.0), PIXELS - 1))


@compiled
def pixel_middle(pixel: int) -> float:
    """Find the x of the middle of a column, or the y of the middle of a row."""
    return (pixel + 0.5) * PIXEL - HALF_SHEET


@compiled
def face_nearness(slants: FloatArray, face: int, x: float, y: float) -> float:
    """Work out the nearness of a face's plane at a point of the sheet."""
    return float(slants[face, 0] * x + slants[face, 1] * y + slants[face, 2])


@compiled
def _paint(cage: Cage, picture: Picture, first_face: int) -> None:
    """Fill in the picture's image and slants, and paint the faces from `first_face` on that face the eye.

    This is a scanline fill. Each row of pixels crosses a face's border an even number of times, and the pixels
    between the first and second crossings, the third and fourth, and so on, lie within the face.
    """
    starts, corners = cage.face_starts, cage.corners
    image, slants = picture.image, picture.slants
    nearness, front = picture.nearness, picture.front
    _project(cage.vertices, picture.matrix, image)
    _solve_for_nearness(slants)
    crossings = np.empty(_MOST_CROSSINGS)
    for face in range(first_face, len(slants)):
        if slants[face, FACING] < 0:
            continue
        by_x, by_y, at_origin = slants[face, 0], slants[face, 1], slants[face, 2]
        first, stop = starts[face], starts[face + 1]
        top, bottom, nearest = np.inf, -np.inf, -np.inf
        for corner in range(first, stop):
            y = image[corners[corner], 1]
            top, bottom = min(top, y), max(bottom, y)
            nearest = max(nearest, image[corners[corner], 2])
        for row in range(_first_pixel(top), _first_pixel(bottom)):
            y = pixel_middle(row)
            count = _find_crossings(image, corners, first, stop, y, crossings)
            for pair in range(0, count - 1, 2):
                for column in range(_first_pixel(crossings[pair]), _first_pixel(crossings[pair + 1])):
                    # A face that is not quite flat and is seen nearly edge on must not reach out towards the eye.
                    near = min(by_x * pixel_middle(column) + by_y * y + at_origin, nearest)
                    if near > nearness[row, column]:
                        nearness[row, column] = near
                        front[row, column] = face


@compiled
def _project(vertices: FloatArray, matrix: FloatArray, image: FloatArray) -> None:
    """Write the x, y and nearness of vertices (n, 3) into `image` (n, 3)."""
    for vertex in range(len(vertices)):
        x, y, z = vertices[vertex, 0], vertices[vertex, 1], vertices[vertex, 2]
        depth = max(matrix[3, 0] * x + matrix[3, 1] * y + matrix[3, 2] * z + 1, LEAST_DEPTH)
        for axis in range(3):
            image[vertex, axis] = (matrix[axis, 0] * x + matrix[axis, 1] * y + matrix[axis, 2] * z) / depth


@compiled
def _solve_for_nearness(slants: FloatArray) -> None:
    """Turn planes (f, 4) in x, y, nearness and 1 into the rows of `Picture.slants`, in place."""
    for face in range(len(slants)):
        facing = slants[face, 2] if abs(slants[face, 2]) > _EDGE_ON else -_EDGE_ON
        slants[face, 0] = -slants[face, 0] / facing
        slants[face, 1] = -slants[face, 1] / facing
        slants[face, 2] = -slants[face, 3] / facing
        slants[face, FACING] = facing


@compiled
def _find_crossings(
    image: FloatArray, corners: IntArray, first: int, stop: int, y: float, crossings: FloatArray
) -> int:
    """Write the rising x at which the polygon `corners[first:stop]` crosses a level line, and return their count."""
    count = 0
    start = corners[stop - 1]
    for corner in range(first, stop):
        end = corners[corner]
        if (image[start, 1] > y) != (image[end, 1] > y) and count < len(crossings):
            share = (y - image[start, 1]) / (image[end, 1] - image[start, 1])
            x = image[start, 0] + share * (image[end, 0] - image[start, 0])
            place = count  # an insertion sort, since there are seldom more than two
            while place > 0 and crossings[place - 1] > x:
                crossings[place] = crossings[place - 1]
                place -= 1
            crossings[place] = x
            count += 1
        start = end
    return count


@compiled
def _first_pixel(place: float) -> int:
    """Find the first row or column whose middle lies beyond a place."""
    return int(min(max((place + HALF_SHEET) / PIXEL + 0.5, 0.0), PIXELS))
