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
_CURVED = 0.25  # the least share of the ink that must be curved
_ROUND, _BLOCKY = 2.0, 1.15  # the powers in the support function of an ellipsoid, and of a block with soft edges


def propose_lofts(clues: Clues) -> Iterator[Lofted]:
    """Fill the outline with a dome, a bullet either way round, an egg along its longer side, and a soft block."""
    if not _has_room(clues):
        return
    eye, curved = clues.view.eye, 1 - clues.dashes.straightness[clues.firm].mean()
    for flat in (True, False) if curved > _CURVED else ():
        origin, radii = _filling(clues, _ROUND, flat=flat)
        yield Lofted.egg(origin, radii, flat=flat, standing=bool(not flat and radii[2] > radii[1])).slid(eye, 0.0)
        if flat:
            yield from (Lofted.bullet(origin, radii, way).slid(eye, 0.0) for way in (1, -1))
    for bounds in bounds_of_ink(clues) if curved > _CURVED / 2 else ():
        yield Lofted.loaf(bounds)


def bounds_of_ink(clues: Clues) -> Iterator[FloatArray]:
    """Yield the block (2, 3) on the mirror plane whose outline is most like that of the ink, if there is enough."""
    if _has_room(clues):
        origin, radii = _filling(clues, _BLOCKY, flat=False)
        eye = clues.view.eye
        factor = max(eye[0] / (eye[0] - origin[0]), 0.05)
        yield (eye + (origin - eye) * factor) * [0.0, 1.0, 1.0] + factor * np.array([-radii, radii])


def _has_room(clues: Clues) -> bool:
    fresh = clues.dashes.points[clues.firm & ~clues.scene.covered] if clues.layer == NO_LAYER else clues.points
    return len(fresh) >= _LEAST_DASHES and bool(
        shapely.area(shapely.convex_hull(shapely.multipoints(fresh))) >= _LEAST_AREA
    )


def _filling(clues: Clues, power: float, *, flat: bool) -> tuple[FloatArray, FloatArray]:
    """Find the centre and the radii of a superellipsoid that reaches as far as the ink in each direction."""
    points = clues.points[clues.dashes.scaffolding[clues.firm] < 0.5]
    extents = np.quantile((points if len(points) >= _LEAST_DASHES else clues.points) @ _DIRECTIONS.T, 0.99, axis=0)
    normals = _DIRECTIONS @ clues.view.matrix[:2, :3]
    shares = np.abs(normals) ** power
    shares[:, 2] *= (normals[:, 2] > 0) | (not flat)

    def misses(numbers: FloatArray) -> FloatArray:
        reach = _DIRECTIONS @ numbers[:2] + (shares @ np.abs(numbers[2:]) ** power) ** (1 / power)
        return np.append(reach - extents, _ROUNDNESS * (numbers[2] - numbers[3:].min()))

    start = np.append(extents @ _DIRECTIONS / 8, np.full(3, extents.mean()))
    numbers = scipy.optimize.leastsq(misses, start, ftol=1e-3, full_output=True)[0]
    return clues.view.inverse[:3, :2] @ numbers[:2], np.maximum(np.abs(numbers[2:]), 0.02)
