"""Ink that lies on no face: scaffolding and hidden edges. Painted on the faces before it, it would deface them."""

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, norms, tangents, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import MISSED, Hits
from render.binding.sampling import FAINT, Ink
from render.binding.seen_lines import Guides
from render.binding.tracks import ALIGNED, Track, undirected

# Lengths are fractions of the drawing's size.
_ON_HIDDEN_EDGE = 0.1  # designers place hidden edges by eye
_ON_HIDDEN_UPRIGHT = 0.03  # less, because details run parallel to it
_LONG_LINE = 0.2
_RULED, _STRAIGHT, _BENT = 0.15, 0.006, 0.02  # the length of a construction line, its bow, and the bow of its cast
_MOSTLY = 0.6  # of a stroke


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


def is_in_the_air(points: FloatArray, faces: IntArray, size: float) -> bool:
    """Whether a stroke lies mostly beside the solid, or is a long straight line that lies on no one face.

    `faces` are those under the points that belong to no line.
    """
    if (faces == MISSED).sum() > _MOSTLY * len(faces):
        return True
    chord = points[-1] - points[0]
    length = float(np.hypot(*chord))
    if length < _LONG_LINE * size or np.abs(cross(unit(chord), points - points[0])).max() > 0.08 * length:
        return False
    on_one_face = np.bincount(faces[faces != MISSED], minlength=1).max()
    return bool(on_one_face < 0.85 * len(faces))


def ruled_over_curves(ink: Ink, hits: Hits, size: float) -> BoolArray:
    """For each stroke, whether it is long, light and straight on the paper, but would bend on a solid of that size."""
    found = np.zeros(len(ink.firmness), dtype=bool)
    for stroke in np.flatnonzero((ink.firmness < FAINT) & (np.diff(ink.bounds) * ink.step > _RULED * ink.size)):
        rows = slice(*ink.bounds[stroke : stroke + 2])
        paper, points = ink.paper[rows], hits.points[rows][hits.hit[rows]]
        if len(points) and np.abs(cross(unit(paper[-1] - paper[0]), paper - paper[0])).max() < _STRAIGHT * ink.size:
            found[stroke] = norms(np.cross(unit(points[-1] - points[0]), points - points[0])).max() > _BENT * size
    return found


def nearest_lines(
    points: FloatArray, headings: FloatArray, tracks: list[Track], guides: Guides, camera: Camera
) -> tuple[FloatArray, IntArray]:
    """For paper points, the closest line that runs about the same way: how near the eye it is, and its part's key."""
    in_space = np.concatenate([guides.points, *(track.edge.at(track.along) for track in tracks)])
    drawn = np.concatenate([guides.drawn, *(track.drawn for track in tracks)])
    ways = np.concatenate([guides.headings, *(tangents(track.drawn) for track in tracks)])
    keys = np.concatenate([guides.parts[guides.lines].min(axis=1), *([each.part] * len(each.drawn) for each in tracks)])
    weight = 0.3 * np.ptp(drawn, axis=0).max()
    nearest = scipy.spatial.KDTree(undirected(drawn, ways, weight)).query(undirected(points, headings, weight))[1]
    return ((in_space - camera.target) @ camera.axes[2])[nearest], keys[nearest]


def floating(points: FloatArray, nearness: FloatArray, camera: Camera) -> FloatArray:
    """A `LooseMark`'s points, on one plane that is about that near, so that lines stay smooth as they turn."""
    design = np.column_stack([points - points[0], np.ones(len(points))])
    # Over a plane, it is nearness / w that changes evenly on the paper.
    seen = nearness / (1 - camera.convergence * nearness)
    design[:, :2] /= max(float(np.abs(design[:, :2]).max()), np.finfo(float).tiny)
    even = np.clip(design @ np.linalg.lstsq(design, seen, rcond=0.1)[0], seen.min(), seen.max())
    return np.column_stack([points, camera.scale * even / (1 + camera.convergence * even)])
