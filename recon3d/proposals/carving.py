"""Prisms carved from an outline: for each depth, the largest one whose two ends both lie within it.

This needs no clean creases, so it finds a body whose edges are rounded, or are lost among other lines.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from core2d.arrays import FloatArray
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.camera.viewpoint import Viewpoint
from recon3d.proposals.clues import Clues
from recon3d.proposals.prisms import prisms_from

_DEPTHS = np.array([0.11, 0.23, 0.37, 0.52, 0.7])  # as shares of the outline's size
_FILLING = 0.8  # the least share of the outline that a prism must fill
_BLOCKY = 0.85
_ROUGHNESS = 0.012  # how far its profile may stray from the carved one


def propose_carvings(clues: Clues) -> Iterator[Extruded]:
    """Carve prisms of several depths along each axis, from each of the regions that the unexplained ink encloses."""
    view = clues.view
    for region in clues.regions if not clues.scene.blanks and clues.dashes.clutter > 0.2 else ():
        border = shapely.get_coordinates(region.exterior)
        size = float(np.ptp(border, axis=0).max())
        for axis in range(3):
            for depth in size * _DEPTHS * np.sign(view.eye[axis]):
                outline = _carved(view, border, axis, depth)
                if outline is None:
                    break
                ends = view.project(outline - np.array([0.0, depth])[:, None, None] * np.eye(3)[axis])[..., :2]
                if shapely.area(shapely.convex_hull(shapely.multipoints(ends.reshape(-1, 2)))) < _FILLING * region.area:
                    break
                yield from (blank.slid(view.eye, 0.0) for blank in prisms_from(outline, axis, -depth, _BLOCKY))


def _carved(view: Viewpoint, border: FloatArray, axis: int, depth: float) -> FloatArray | None:
    """Find the outline (n, 3) of the near end. As in `prisms`, any plane square to the axis will do for it."""
    near = view.eye[axis] - np.sign(view.eye[axis]) * max(abs(view.eye[axis]), 0.3) + depth / 2
    laid = [view.on_plane(border, axis, near - share * depth) for share in (0.0, 0.5, 1.0)]
    distances = np.array(laid) @ view.matrix[3, :3] + 1
    if distances.min() < 0.2 or distances.max() > 6:  # the outline reaches the plane's horizon
        return None
    pieces = shapely.get_parts(shapely.intersection_all([shapely.Polygon(each[:, PLANES[axis]]) for each in laid]))
    largest = max(pieces, key=shapely.area, default=None)
    if largest is None or largest.area < _ROUGHNESS**2:
        return None
    return np.insert(shapely.get_coordinates(largest.simplify(_ROUGHNESS).exterior)[:-1], axis, near, axis=1)
