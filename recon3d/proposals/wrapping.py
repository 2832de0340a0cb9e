"""Plain blanks whose picture is just as large as some ink. They need none of their edges to be drawn whole."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.camera.viewpoint import Viewpoint
from recon3d.makes import Make
from recon3d.proposals.revolutions import cylinder_in
from recon3d.scoring.extents import extent_of

_CORNERS = np.array(list(product((-1.0, 1.0), repeat=3)))
_ROUND = np.arange(16) * np.pi / 8
_SLAB = 0.025  # half its thickness
_LEAST, _ROUGH = 0.01, 0.02  # on the unit sheet: half a side, and a misfit from which a direction counts for less
_THIN_AXES = np.eye(4, 3, dtype=bool)  # a slab square to each axis, and then a block
_FIRST_HALF, _FURTHEST = 0.1, 2.0  # the half side that the fit starts from, and the bound of all its numbers


def wrapped_round(extent: FloatArray, view: Viewpoint, make: Make) -> Iterator[Blank]:
    """Yield the plainest blanks of a make, on the mirror plane: three slabs and a block, or a cylinder."""
    form, _, letter = make.partition("_")
    axis = "xyz".index(letter or "x")
    if form in ("block", "prism"):
        for thin in _THIN_AXES:
            yield Extruded.block(_bounds(extent, view, _CORNERS, partial(_thinned, thin)), axis)
    elif form == "revolution":
        rims = np.zeros((2, len(_ROUND), 3))
        rims[..., PLANES[axis]] = np.column_stack([np.cos(_ROUND), np.sin(_ROUND)])
        rims[..., axis] = [[-1.0], [1.0]]
        which = (np.arange(3) == axis).astype(np.intp)  # the radius, or half the length
        bounds = _bounds(extent, view, rims.reshape(-1, 3), lambda sizes: sizes[which])
        yield cylinder_in(bounds, axis, view.eye)


def _thinned(thin: BoolArray, sizes: FloatArray) -> FloatArray:
    return np.where(thin, _SLAB, sizes)


def _bounds(extent: FloatArray, view: Viewpoint, shape: FloatArray, halves: Callable[..., FloatArray]) -> FloatArray:
    """Place and stretch some points (n, 3) within the unit cube so that they fill an extent, and return their box.

    The fitted values are the y and z of the middle, and three sizes that `halves` turns into the box's half sides.
    """

    def placed(points: FloatArray, values: FloatArray) -> FloatArray:
        return np.asarray(np.array([0.0, *values[:2]]) + points * halves(values[2:]))

    def misfit(values: FloatArray) -> FloatArray:
        return extent_of(placed(shape, values), view) - extent

    fit = scipy.optimize.least_squares(
        misfit,
        np.array([0.0, 0.0, *[_FIRST_HALF] * 3]),
        bounds=([-_FURTHEST, -_FURTHEST, *[_LEAST] * 3], _FURTHEST),
        loss="soft_l1",
        f_scale=_ROUGH,
        xtol=1e-3,
    )
    return placed(_CORNERS[[0, -1]], fit.x)
