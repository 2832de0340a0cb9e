"""Lofts: soft bodies as large as the outline of the unexplained ink. The fit and the drawn sections shape them."""

from collections.abc import Iterator

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from recon3d.blanks.lofted import Lofted
from recon3d.proposals.clues import Clues
from recon3d.scoring.dashes import NO_LAYER

_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_ROUNDNESS = 0.15  # how strongly the width is drawn to the height, which one outline hardly tells apart
_LEAST_AREA, _LEAST_DASHES = 0.01, 30


def propose_lofts(clues: Clues) -> Iterator[Lofted]:
    """Fill the outline with a dome, and with an egg that lies or stands along its longer side."""
    fresh = clues.dashes.points[clues.firm & ~clues.scene.covered] if clues.layer == NO_LAYER else clues.points
    if len(fresh) < _LEAST_DASHES or shapely.area(shapely.convex_hull(shapely.multipoints(fresh))) < _LEAST_AREA:
        return
    view, extents = clues.view, np.quantile(clues.points @ _DIRECTIONS.T, 0.99, axis=0)
    for flat in (True, False):
        centre, radii = _ellipsoid(_DIRECTIONS @ view.matrix[:2, :3], extents, flat=flat)
        origin, standing = view.inverse[:3, :2] @ centre, not flat and radii[2] > radii[1]
        yield Lofted.egg(origin, radii, flat=flat, standing=bool(standing)).slid(view.eye, 0.0)


def _ellipsoid(normals: FloatArray, extents: FloatArray, *, flat: bool) -> tuple[FloatArray, FloatArray]:
    """Find the centre on the sheet and the radii of an ellipsoid that reaches as far as the ink in each direction."""
    squares = normals**2
    squares[:, 2] *= (normals[:, 2] > 0) | (not flat)

    def misses(numbers: FloatArray) -> FloatArray:
        reach = _DIRECTIONS @ numbers[:2] + np.sqrt(squares @ numbers[2:] ** 2)
        return np.append(reach - extents, _ROUNDNESS * (numbers[2] - numbers[3:].min()))

    start = np.append(extents @ _DIRECTIONS / 8, np.full(3, extents.mean()))
    numbers = scipy.optimize.leastsq(misses, start, ftol=1e-3, full_output=True)[0]
    return numbers[:2], np.maximum(np.abs(numbers[2:]), 0.02)
