"""How far each sampled line moves across itself on the sheet when a part's number or the camera's changes.

An edge moves with its two vertices. A seam or a section lies on two surfaces at once, and so moves with each of them
along that surface's normal.
"""

from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.compiled import compiled
from recon3d.scoring.cage import Cage
from recon3d.scoring.contours import SEAM, SECTION, Samples
from recon3d.scoring.depth import Picture

_LEAST_SQUARED_SINE = 0.02  # between two surfaces: where they are nearly tangent, their seam would move without bound
_LEAST_SQUARED_LENGTH = 1e-18  # keeps the share along an edge without length finite


class Freedoms(NamedTuple):
    """Which columns of the Jacobian move each vertex of a cage, and how."""

    motions: FloatArray
    """(vertices, 3, most numbers of any part) the derivative of each vertex by each number of its part."""
    firsts: IntArray
    """For each vertex, the column of its part's first number."""
    counts: IntArray
    """How many numbers its part has; 0 for a part that stays as it is."""


@compiled
def jacobian(
    samples: Samples, cage: Cage, picture: Picture, freedoms: Freedoms, slopes: FloatArray, width: int
) -> FloatArray:
    """Work out the derivatives (samples, width + 1) of each sample's place along its normal (-dy, dx).

    `slopes` (numbers, 4, 4) are the derivatives of the camera's matrix, and fill the first columns. The parts'
    numbers follow, as `freedoms` says. The last column is for the level of a section's own plane.
    """
    matrix, inverse, planes = picture.matrix, picture.inverse, picture.planes
    rows = np.zeros((len(samples), width + 1))
    point = np.empty(3)  # the sample in space
    gradient = np.empty(3)  # how far it moves along its normal on the sheet, for a step along each axis in space
    second_normal = np.empty(3)  # of the other surface that a seam or a section lies on
    face_gradient = np.empty(3)
    for index in range(len(samples)):
        sample, row = samples[index], rows[index]
        x, y, nearness = sample["x"], sample["y"], sample["nearness"]
        role, face, other = sample["role"], sample["face"], sample["other"]

        # This is the sample's line in homogeneous coordinates, scaled to give distances on the sheet at its depth.
        scale = inverse[3, 2] * nearness + inverse[3, 3]
        line_x, line_y = -sample["dy"] * scale, sample["dx"] * scale
        line_w = -line_x * x - line_y * y
        for axis in range(3):
            point[axis] = (inverse[axis, 0] * x + inverse[axis, 1] * y + inverse[axis, 2] * nearness) / scale
            gradient[axis] = line_x * matrix[0, axis] + line_y * matrix[1, axis] + line_w * matrix[3, axis]
        for number in range(len(slopes)):
            for axis in range(3):
                change = line_x * slopes[number, 0, axis] + line_y * slopes[number, 1, axis]
                change += line_w * slopes[number, 3, axis]
                row[number] += change * point[axis]
        if role != SEAM and role != SECTION:
            _add_edge_motion(row, freedoms, cage.edges[other, 0], cage.edges[other, 1], sample["share"], gradient)
            continue

        # The gradient is square to the line, so it is a sum of the normals of the two surfaces. Each moves the line
        # by its own term.
        cosine = on_first = on_second = 0.0
        for axis in range(3):
            if role == SEAM:
                second_normal[axis] = planes[other, axis]
            else:
                second_normal[axis] = 1.0 if axis == other else 0.0
            cosine += planes[face, axis] * second_normal[axis]
            on_first += planes[face, axis] * gradient[axis]
            on_second += second_normal[axis] * gradient[axis]
        squared_sine = max(1 - cosine * cosine, _LEAST_SQUARED_SINE)
        by_second = (on_second - cosine * on_first) / squared_sine
        for axis in range(3):
            face_gradient[axis] = planes[face, axis] * (on_first - cosine * on_second) / squared_sine
        _add_face_motion(row, freedoms, cage, face, point, face_gradient)
        if role == SEAM:
            for axis in range(3):
                face_gradient[axis] = second_normal[axis] * by_second
            _add_face_motion(row, freedoms, cage, other, point, face_gradient)
        elif other != 0:  # a section square to x is in the mirror plane, which stays where it is
            row[width] = by_second
    return rows


@compiled
def _add_edge_motion(
    row: FloatArray, freedoms: Freedoms, start: int, end: int, share: float, gradient: FloatArray
) -> None:
    """Add to a row how a point moves along a gradient (3,). It lies a `share` of the way between two vertices."""
    motions, first_column = freedoms.motions, freedoms.firsts[start]
    for axis in range(3):
        by_start, by_end = gradient[axis] * (1 - share), gradient[axis] * share
        for number in range(freedoms.counts[start]):
            row[first_column + number] += by_start * motions[start, axis, number] + by_end * motions[end, axis, number]


@compiled
def _add_face_motion(
    row: FloatArray, freedoms: Freedoms, cage: Cage, face: int, point: FloatArray, gradient: FloatArray
) -> None:
    """Add to a row how a point (3,) of a face moves. It is taken to move as the nearest point of the border does."""
    vertices, corners, starts = cage.vertices, cage.corners, cage.face_starts
    start = corners[starts[face + 1] - 1]
    best_start, best_end, best_share = start, start, 0.0
    least = np.inf
    for corner in range(starts[face], starts[face + 1]):
        end = corners[corner]
        along = squared_length = squared_gap = 0.0
        for axis in range(3):
            step = vertices[end, axis] - vertices[start, axis]
            gap = point[axis] - vertices[start, axis]
            along += step * gap
            squared_length += step * step
            squared_gap += gap * gap
        share = min(max(along / (squared_length + _LEAST_SQUARED_LENGTH), 0.0), 1.0)
        squared_distance = squared_gap + share * (share * squared_length - 2 * along)
        if squared_distance < least:
            least = squared_distance
            best_start, best_end, best_share = start, end, share
        start = end
    _add_edge_motion(row, freedoms, best_start, best_end, best_share, gradient)
