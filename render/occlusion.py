"""Which points of a solid's surface are behind some other part of it, found without OpenGL."""

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.camera.camera import Camera
from recon3d.solids.casting import cast
from recon3d.solids.model import Model

# Fractions of the model's size.
_AROUND = 0.002  # rays pass a point at this distance, diagonally on four sides
_BEHIND = 0.012  # a point that lies deeper than this under what a ray meets is behind that
_THINNEST = 0.004  # about a pixel of the map of nearness, below which a wall cannot be told from a groove
_WITHIN_WALL = 0.75  # of a wall's thickness: what lies deeper than this is behind it


def thinnest_wall(model: Model) -> float:
    """Return the thinnest wall of a hollow part as a share of the model's size, or 1 without any."""
    walls = [part.hollow.wall for part in model.parts if part.hollow and not part.hidden]
    return max(min(walls) / float(model.size.max()), _THINNEST) if walls else 1.0


def is_hidden(points: FloatArray, model: Model, camera: Camera) -> BoolArray:
    """Flag the points (n, 3) that have the solid clearly before them on every side, as those on an outline do not."""
    size, paper = float(model.size.max()), camera.project(points)
    behind = min(_BEHIND, _WITHIN_WALL * thinnest_wall(model)) * size
    hidden = np.ones(len(points), dtype=bool)
    for way in ((1, 1), (-1, -1), (1, -1), (-1, 1)):
        if len(rows := np.flatnonzero(hidden)):
            hits = cast(paper[rows] + np.multiply(way, _AROUND * size * camera.scale), model.mesh, camera)
            hidden[rows] = hits.hit & ((hits.points - points[rows]) @ camera.axes[2] > behind)
    return hidden
