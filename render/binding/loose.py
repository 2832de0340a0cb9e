"""Ink that lies on no face: scaffolding and hidden edges. Painted on the faces before it, it would deface them."""

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, tangents, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import MISSED
from render.binding.tracks import ALIGNED, Track

# Lengths are fractions of the drawing's size.
_ON_HIDDEN_EDGE = 0.1  # designers place hidden edges by eye
_ON_HIDDEN_UPRIGHT = 0.03  # less, because details run parallel to it
_LONG_LINE = 0.2


def hidden_edge_strokes(
    points: FloatArray, headings: FloatArray, bounds: IntArray, tracks: list[Track], size: float
) -> BoolArray:
    """For each stroke, whether it draws a hidden edge: it runs along one, and no other is much nearer to it."""
    starts, counts = bounds[:-1], np.diff(bounds)
    found = np.zeros(len(starts), dtype=bool)
    for track in tracks:
        if track.edge.trace is None:
            along, across, direction = track.measure(points)
            beside = (np.abs(along - 0.5) < 0.75) & (np.abs(cross(direction, headings)) < ALIGNED)
            extent = np.maximum.reduceat(along, starts) - np.minimum.reduceat(along, starts)
            following = (np.add.reduceat(beside.astype(float), starts) > 0.75 * counts) & (extent > 0.35)
            gaps = np.where(following, np.add.reduceat(np.abs(across), starts) / counts / size, np.inf)
            upright = abs(unit(track.edge.control[-1] - track.edge.control[0])[2]) > 0.7
            found |= gaps < min(_ON_HIDDEN_UPRIGHT if upright else _ON_HIDDEN_EDGE, gaps.min() + 0.01)
    return found


def is_scaffolding(points: FloatArray, faces: IntArray, size: float) -> bool:
    """Whether a stroke is a long straight line that lies on no one face: it is in the air, or seen through.

    `faces` are those under the points that belong to no edge.
    """
    chord = points[-1] - points[0]
    length = float(np.hypot(*chord))
    if length < _LONG_LINE * size or np.abs(cross(unit(chord), points - points[0])).max() > 0.08 * length:
        return False
    on_one_face = np.bincount(faces[faces != MISSED], minlength=1).max()
    return bool(on_one_face < 0.85 * len(faces))


def nearness_of_edges(points: FloatArray, headings: FloatArray, tracks: list[Track], camera: Camera) -> FloatArray:
    """For paper points, how near the eye the closest edge is that runs about the same way."""
    in_space = np.concatenate([track.edge.at(track.along) for track in tracks])
    drawn = np.concatenate([track.drawn for track in tracks])
    weight = 0.3 * np.ptp(drawn, axis=0).max()

    def keys(places: FloatArray, directions: FloatArray) -> FloatArray:
        x, y = directions.T
        return np.column_stack([places, weight * (x * x - y * y), weight * 2 * x * y])  # the same both ways

    tree = scipy.spatial.KDTree(keys(drawn, np.concatenate([tangents(track.drawn) for track in tracks])))
    return np.asarray(((in_space - camera.target) @ camera.axes[2])[tree.query(keys(points, headings))[1]])


def floating(points: FloatArray, nearness: FloatArray, camera: Camera) -> FloatArray:
    """A `LooseMark`'s points, on one plane that is about that near, so that lines stay smooth as they turn."""
    design = np.column_stack([points - points[0], np.ones(len(points))])
    # Over a plane, it is nearness / w that changes evenly on the paper.
    seen = nearness / (1 - camera.convergence * nearness)
    design[:, :2] /= max(float(np.abs(design[:, :2]).max()), np.finfo(float).tiny)
    even = np.clip(design @ np.linalg.lstsq(design, seen, rcond=0.1)[0], seen.min(), seen.max())
    return np.column_stack([points, camera.scale * even / (1 + camera.convergence * even)])
