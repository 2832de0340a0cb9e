"""Panels: a region that firm lines enclose, taken as the face of a thin plate."""

from collections.abc import Iterator

import numpy as np
import shapely

from recon3d.blanks.extruded import Extruded
from recon3d.proposals.clues import Clues
from recon3d.proposals.outlines import cells_of
from recon3d.proposals.prisms import prisms_from

_FIRM = 0.55
_LEAST_AREA, _MOST_CELLS = 0.025, 3
_THICKNESS = 0.025
_FRESH = 0.6  # the least share of a region that no part may cover yet
_ROUGHNESS = 0.009


def propose_panels(clues: Clues) -> Iterator[Extruded]:
    """Lay the largest regions that are still uncovered onto a plane square to each axis."""
    view, dashes = clues.view, clues.dashes
    cells = [cell for cell in cells_of(dashes, _FIRM) if cell.area > _LEAST_AREA and _is_fresh(clues, cell)]
    for cell in sorted(cells, key=lambda each: -each.area)[:_MOST_CELLS]:
        border = shapely.get_coordinates(cell.exterior.simplify(_ROUGHNESS))[:-1]
        for axis in range(3):
            way = float(np.sign(view.eye[axis]))
            outline = view.on_plane(border, axis, view.eye[axis] - way * max(abs(view.eye[axis]), 0.3))
            distances = outline @ view.matrix[3, :3] + 1
            if len(outline) > 2 and distances.min() > 0.3 and distances.max() < 4:
                depth = -way * _THICKNESS * float(distances.mean())
                yield from (plate.slid(view.eye, 0.0) for plate in prisms_from(outline, axis, depth, 0.8))


def _is_fresh(clues: Clues, cell: shapely.Polygon) -> bool:
    near = shapely.contains_xy(cell.buffer(2 * _ROUGHNESS), clues.dashes.points) & (clues.dashes.firmness > _FIRM)
    return bool(near.any() and clues.firm[near].mean() > 1 - _FRESH)
