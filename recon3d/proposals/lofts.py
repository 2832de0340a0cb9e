"""Lofts: soft bodies as large as the outline of the unexplained ink. The fit and the drawn sections shape them."""

from collections.abc import Iterator

import numpy as np
import scipy

from core2d.arrays import FloatArray
from recon3d.blanks.lofted import Lofted
from recon3d.proposals.clues import Clues
from recon3d.proposals.enclosures import hull_area
from recon3d.scoring.dashes import NO_LAYER

_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_ROUNDNESS = 0.15  # how strongly the width is drawn to the height, which one outline hardly tells apart
_LEAST_AREA, _LEAST_DASHES = 0.01, 30
_CURVED = 0.25  # the least share of the ink that must be curved
_ROUND, _BLOCKY = 2.0, 1.15  # the powers in the support function of an ellipsoid, and of a block with soft edges
_SCAFFOLDING = 0.5  # dashes that are more likely than this to be scaffolding are no part of the outline
_BULK = 0.99  # the quantile of the ink that stands for its reach in one direction
_LEAST_RADIUS = 0.02
_LEAST_FACTOR = 0.05  # by which a block may shrink as it slides towards the eye


def propose_lofts(clues: Clues) -> Iterator[Lofted]:
    """Fill the outline with a dome, a bullet either way round, an egg along its longer side, and a soft block."""
    if not _has_room(clues):
        return
    eye = clues.view.eye
    curved = 1 - clues.dashes.straightness[clues.firm].mean()
    if curved > _CURVED:
        origin, radii = _filling(clues, _ROUND, flat=True)
        yield Lofted.egg(origin, radii, flat=True, standing=False).slid(eye, 0.0)
        yield from (Lofted.bullet(origin, radii, way).slid(eye, 0.0) for way in (1, -1))
        origin, radii = _filling(clues, _ROUND, flat=False)
        yield Lofted.egg(origin, radii, flat=False, standing=bool(radii[2] > radii[1])).slid(eye, 0.0)
    if curved > _CURVED / 2:
        yield from (Lofted.loaf(bounds) for bounds in bounds_of_ink(clues))


def bounds_of_ink(clues: Clues) -> Iterator[FloatArray]:
    """Yield the block (2, 3) on the mirror plane whose outline is most like that of the ink, if there is enough."""
    if _has_room(clues):
        origin, radii = _filling(clues, _BLOCKY, flat=False)
        eye = clues.view.eye
        factor = max(eye[0] / (eye[0] - origin[0]), _LEAST_FACTOR)  # it slides along the line of sight to x = 0
        yield (eye + (origin - eye) * factor) * [0.0, 1.0, 1.0] + factor * np.array([-radii, radii])


def _has_room(clues: Clues) -> bool:
    """Tell whether enough ink is left for a body: on the layer, or else outside the parts that are there."""
    fresh = clues.dashes.points[clues.firm & ~clues.scene.covered] if clues.layer == NO_LAYER else clues.points
    return len(fresh) >= _LEAST_DASHES and hull_area(fresh) >= _LEAST_AREA


def _filling(clues: Clues, power: float, *, flat: bool) -> tuple[FloatArray, FloatArray]:
    """Find the centre and the radii of a superellipsoid that reaches as far as the ink in each direction.

    A `flat` one is only the upper half. Perspective is left out, so that its reach has a closed form.
    """
    points = clues.points[clues.dashes.scaffolding[clues.firm] < _SCAFFOLDING]
    if len(points) < _LEAST_DASHES:
        points = clues.points
    extents = np.quantile(points @ _DIRECTIONS.T, _BULK, axis=0)
    normals = _DIRECTIONS @ clues.view.matrix[:2, :3]  # the same directions in space
    shares = np.abs(normals) ** power
    if flat:
        shares[normals[:, 2] <= 0, 2] = 0.0

    def misses(numbers: FloatArray) -> FloatArray:
        centre, radii = numbers[:2], numbers[2:]
        reach = _DIRECTIONS @ centre + (shares @ np.abs(radii) ** power) ** (1 / power)
        return np.append(reach - extents, _ROUNDNESS * (radii[0] - radii[1:].min()))

    middle = extents @ _DIRECTIONS / (len(_DIRECTIONS) / 2)
    start = np.append(middle, np.full(3, extents.mean()))
    numbers, *_ = scipy.optimize.leastsq(misses, start, ftol=1e-3, full_output=True)
    centre, radii = numbers[:2], numbers[2:]
    return clues.view.inverse[:3, :2] @ centre, np.maximum(np.abs(radii), _LEAST_RADIUS)
