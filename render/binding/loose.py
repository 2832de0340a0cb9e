"""Ink that lies on no face: scaffolding and hidden edges. Painted on the faces before it, it would deface them."""

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, norms, tangents, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import MISSED, Hits
from render.binding.ink_samples import FAINT, Ink
from render.binding.seen_lines import Guides
from render.binding.tracks import ALIGNED, Track, undirected

# Fractions of the drawing's size.
_ON_HIDDEN_EDGE = 0.1  # designers place hidden edges by eye
_ON_HIDDEN_UPRIGHT = 0.03  # less, because details run parallel to it
_AS_NEAR = 0.01  # a stroke that is no further off than this, beyond the nearest one, draws the edge too
_LONG_LINE = 0.2  # a straight stroke of this length is scaffolding unless it lies on one face
_RULED, _STRAIGHT = 0.15, 0.006  # the least length of a construction line, and its greatest bow
_BENT = 0.02  # of the model's size: the least bow of such a line when it is cast onto a curved face
_QUARTER_TURN = 0.3  # counts as twice this distance, in the search for the line that loose ink is nearest to
# Shares of a stroke.
_MOSTLY_BESIDE = 0.6
_MOSTLY_ALONG = 0.75
_ON_ONE_FACE = 0.85
_SLIGHT_BOW = 0.08
# Shares of a hidden edge.
_OVERSHOOT = 0.25  # ink may go on so far beyond either end
_LEAST_COVER = 0.35
_UPRIGHT = 0.7  # the cosine of its angle with the vertical
_RANK_CUT = 0.1  # a stroke that is narrower than this share of its length says nothing of the slope across it


def hidden_edge_strokes(points: FloatArray, ink: Ink, tracks: list[Track]) -> BoolArray:
    """Flag each stroke that draws a hidden edge of a box: it runs along one, and no other is much nearer to it.

    `points` (n, 2) are where the model has the ink.
    """
    found, starts = np.zeros(ink.stroke_count, dtype=bool), ink.bounds[:-1]
    for track in tracks:
        if track.edge.trace is not None:
            continue
        along, across, directions = track.measure(points)
        is_beside = (np.abs(along - 0.5) < 0.5 + _OVERSHOOT) & (np.abs(cross(directions, ink.headings)) < ALIGNED)
        cover = np.maximum.reduceat(along, starts) - np.minimum.reduceat(along, starts)
        follows = (ink.stroke_means(is_beside.astype(float)) > _MOSTLY_ALONG) & (cover > _LEAST_COVER)
        gaps = np.where(follows, ink.stroke_means(np.abs(across)) / ink.size, np.inf)
        is_upright = abs(unit(track.edge.control[-1] - track.edge.control[0])[2]) > _UPRIGHT
        found |= gaps < min(_ON_HIDDEN_UPRIGHT if is_upright else _ON_HIDDEN_EDGE, gaps.min() + _AS_NEAR)
    return found


def is_in_the_air(points: FloatArray, faces: IntArray, size: float) -> bool:
    """Tell whether a stroke (n, 2) lies mostly beside the solid, or is a long straight line that lies on no one face.

    `faces` are those under the points that belong to no line.
    """
    if (faces == MISSED).sum() > _MOSTLY_BESIDE * len(faces):
        return True
    length = float(np.hypot(*(points[-1] - points[0])))
    if length < _LONG_LINE * size or _bow(points) > _SLIGHT_BOW * length:
        return False
    on_one_face = np.bincount(faces[faces != MISSED], minlength=1).max()
    return bool(on_one_face < _ON_ONE_FACE * len(faces))


def ruled_over_curves(ink: Ink, hits: Hits, size: float) -> BoolArray:
    """Flag each stroke that is long, light and straight on the paper, but would bend on a solid of that size."""
    found = np.zeros(ink.stroke_count, dtype=bool)
    is_long = np.diff(ink.bounds) * ink.step > _RULED * ink.size
    for stroke in np.flatnonzero(is_long & (ink.firmness < FAINT)).tolist():
        span = ink.spans[stroke]
        on_solid = hits.points[span][hits.hit[span]]
        if len(on_solid) and _bow(ink.paper[span]) < _STRAIGHT * ink.size:
            found[stroke] = _bow(on_solid) > _BENT * size
    return found


def nearest_lines(
    points: FloatArray, headings: FloatArray, tracks: list[Track], guides: Guides, camera: Camera
) -> tuple[FloatArray, IntArray]:
    """Find the closest line that runs about the same way as each paper point.

    Returns the line's nearness to the eye there, in millimetres, and the key of its part.
    """
    in_space = np.concatenate([guides.points, *(track.edge.at(track.along) for track in tracks)])
    drawn = np.concatenate([guides.drawn, *(track.drawn for track in tracks)])
    directions = np.concatenate([guides.headings, *(tangents(track.drawn) for track in tracks)])
    guide_keys = guides.parts[guides.lines].min(axis=1)
    keys = np.concatenate([guide_keys, *(np.full(len(track.drawn), track.part) for track in tracks)])
    weight = _QUARTER_TURN * np.ptp(drawn, axis=0).max()
    _, nearest = scipy.spatial.KDTree(undirected(drawn, directions, weight)).query(undirected(points, headings, weight))
    nearness = (in_space - camera.target) @ camera.axes[2]
    return nearness[nearest], keys[nearest]


def floating(points: FloatArray, nearness: FloatArray, camera: Camera) -> FloatArray:
    """Return a `LooseMark`'s points, on one plane that is about that near, so that lines stay smooth as they turn."""
    # Over a plane it is nearness / w, and not nearness, that changes evenly on the paper.
    projective = nearness / (1 - camera.convergence * nearness)
    offsets = points - points[0]
    offsets = offsets / max(float(np.abs(offsets).max()), np.finfo(float).tiny)
    design = np.column_stack([offsets, np.ones(len(points))])
    plane = np.linalg.lstsq(design, projective, rcond=_RANK_CUT)[0]
    fitted = np.clip(design @ plane, projective.min(), projective.max())
    return np.column_stack([points, camera.scale * fitted / (1 + camera.convergence * fitted)])


def _bow(points: FloatArray) -> float:
    """Return the greatest distance of points (n, 2) or (n, 3) from the line through the first and the last."""
    chord, offsets = unit(points[-1] - points[0]), points - points[0]
    distances = np.abs(cross(chord, offsets)) if points.shape[1] == 2 else norms(np.cross(chord, offsets))
    return float(distances.max())
