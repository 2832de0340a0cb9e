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


class Freedoms(NamedTuple):
    """Which columns of the Jacobian move each vertex of a cage, and how."""

    motions: FloatArray
    """(vertices, 3, most numbers of any part)"""
    firsts: IntArray
    """For each vertex, the column of its part's first number."""
    counts: IntArray
    """How many numbers its part has; 0 for a part that stays as it is."""


@compiled
def jacobian(
    samples: Samples, cage: Cage, picture: Picture, freedoms: Freedoms, slopes: FloatArray, width: int
) -> FloatArray:
    """(samples, width + 1). The camera's `slopes` fill the first columns; the last is for a section's own level."""
    matrix, inverse, planes = picture.matrix, picture.inverse, picture.planes
    rows, point, gradient, second = np.zeros((len(samples), width + 1)), np.empty(3), np.empty(3), np.empty(3)
    for index in range(len(samples)):
        sample, row = samples[index], rows[index]
        x, y, nearness, face, other = sample["x"], sample["y"], sample["nearness"], sample["face"], sample["other"]
        scale = inverse[3, 2] * nearness + inverse[3, 3]
        normal_x, normal_y = -sample["dy"] * scale, sample["dx"] * scale
        normal_w = -normal_x * x - normal_y * y
        for axis in range(3):
            point[axis] = (inverse[axis, 0] * x + inverse[axis, 1] * y + inverse[axis, 2] * nearness) / scale
            gradient[axis] = normal_x * matrix[0, axis] + normal_y * matrix[1, axis] + normal_w * matrix[3, axis]
        for number in range(len(slopes)):
            for axis in range(3):
                change = normal_x * slopes[number, 0, axis] + normal_y * slopes[number, 1, axis]
                row[number] += (change + normal_w * slopes[number, 3, axis]) * point[axis]
        if sample["role"] != SEAM and sample["role"] != SECTION:
            _add(row, freedoms, cage.edges[other, 0], cage.edges[other, 1], sample["share"], gradient)
            continue
        cosine = on_first = on_second = 0.0
        for axis in range(3):
            second[axis] = planes[other, axis] if sample["role"] == SEAM else 1.0 if axis == other else 0.0
            cosine += planes[face, axis] * second[axis]
            on_first += planes[face, axis] * gradient[axis]
            on_second += second[axis] * gradient[axis]
        squared_sine = max(1 - cosine * cosine, 0.02)
        by_second = (on_second - cosine * on_first) / squared_sine
        for axis in range(3):
            gradient[axis] = planes[face, axis] * (on_first - cosine * on_second) / squared_sine
            second[axis] *= by_second
        _add_face(row, freedoms, cage, face, point, gradient)
        if sample["role"] == SEAM:
            _add_face(row, freedoms, cage, other, point, second)
        elif other:
            row[width] = by_second
    return rows


@compiled
def _add(row: FloatArray, freedoms: Freedoms, a: int, b: int, share: float, gradient: FloatArray) -> None:
    """Add the motion of a point between two vertices, along a gradient."""
    motions, first = freedoms.motions, freedoms.firsts[a]
    for axis in range(3):
        from_a, from_b = gradient[axis] * (1 - share), gradient[axis] * share
        for number in range(freedoms.counts[a]):
            row[first + number] += from_a * motions[a, axis, number] + from_b * motions[b, axis, number]


@compiled
def _add_face(
    row: FloatArray, freedoms: Freedoms, cage: Cage, face: int, point: FloatArray, gradient: FloatArray
) -> None:
    """A point of a face is taken to move as the nearest point of the face's border does."""
    vertices, corners, starts = cage.vertices, cage.corners, cage.face_starts
    a = corners[starts[face + 1] - 1]
    best_a, best_b, best_share, least = a, a, 0.0, np.inf
    for corner in range(starts[face], starts[face + 1]):
        b = corners[corner]
        along = length = distance = 0.0
        for axis in range(3):
            step, gap = vertices[b, axis] - vertices[a, axis], point[axis] - vertices[a, axis]
            along, length, distance = along + step * gap, length + step * step, distance + gap * gap
        share = min(max(along / (length + 1e-18), 0.0), 1.0)
        distance += share * (share * length - 2 * along)
        if distance < least:
            best_a, best_b, best_share, least = a, b, share, distance
        a = b
    _add(row, freedoms, best_a, best_b, best_share, gradient)
