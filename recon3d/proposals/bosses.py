"""Signs of a boss: a knob or a block that stands on a flat face. Its rim is a copy of its foot, with sides between.

This only says that the part search is worth its time. It needs none of the compiled loops, which are slow to load.
"""

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import cross
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.dashes import Dashes

# Lengths are on the unit sheet.
_HEIGHTS = np.arange(0.035, 0.25, 0.01)
_ALONG_A_SIDE = np.array([0.25, 0.5, 0.75])
_FIRM = 0.5
_NEAR = 0.01
_ALIGNED, _CROSSING = 0.2, 0.5  # sines of the angle between two lines
_LEAST_COPIED = 0.07  # the length of a foot that must come again as a rim
_NARROWEST = 0.06  # between the two sides
_AT_THE_FOOT = 0.035  # how near to the copied part of the foot a side must start


def has_boss(face: FloatArray, view: Viewpoint, dashes: Dashes, waiting: BoolArray) -> bool:
    """Tell whether something stands on the face with some corners (4, 3), among the dashes that are still `waiting`."""
    chosen = waiting & (dashes.firmness > _FIRM)
    points, tangents, lengths = dashes.points[chosen], dashes.tangents[chosen], dashes.lengths[chosen]
    axis = int(np.ptp(face, axis=0).argmin())
    outwards = view.headings(np.sign(view.eye[axis] - face[0, axis]) * np.eye(3)[axis], points)
    slants = np.abs(cross(outwards, tangents))
    on_face = shapely.contains_xy(shapely.Polygon(view.project(face)[:, :2]), points)
    if not (on_face & (slants < _ALIGNED)).any():
        return False
    all_ink, sides = scipy.spatial.KDTree(points), scipy.spatial.KDTree(points[slants < _ALIGNED])
    feet, ways = points[on_face], outwards[on_face]
    for height in _HEIGHTS.tolist():
        samples = feet + height * _ALONG_A_SIDE[:, None, None] * ways
        starts_a_side = (np.asarray(sides.query(samples, distance_upper_bound=_NEAR)[0]) < _NEAR).all(axis=0)
        if not starts_a_side.any():
            return False
        gaps, nearest = map(np.asarray, all_ink.query(feet + height * ways))
        parallel = np.abs(cross(tangents[on_face], tangents[nearest])) < _ALIGNED
        copied = (gaps < _NEAR) & parallel & (slants[on_face] > _CROSSING)
        if lengths[on_face] @ copied > _LEAST_COPIED and _lies_between(feet[copied], feet[starts_a_side], ways[0]):
            return True
    return False


def _lies_between(foot: FloatArray, starts: FloatArray, way: FloatArray) -> bool:
    """Tell whether sides that run one `way` start from both flanks of a foot, and far enough apart."""
    near = np.asarray(scipy.spatial.KDTree(foot).query(starts)[0]) < _AT_THE_FOOT
    if not near.any():
        return False
    places = cross(way, starts[near])
    between = (cross(way, foot) > places.min()) & (cross(way, foot) < places.max())
    return bool(np.ptp(places) > _NARROWEST and between.mean() > 0.5)
