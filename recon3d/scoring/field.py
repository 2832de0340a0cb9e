"""A grid over place and direction on the unit sheet, for looking ink up quickly."""

from functools import cache

import numpy as np
import scipy
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from core2d.overtracing.line_dashes import Ink

Field = NDArray[np.float32]

_CELLS = 176
_CELL = 0.009  # so the field reaches well past the drawing
_DIRECTIONS = 18
_BLUR = 0.012  # how far from a line its ink still counts
_BLUR_DIRECTIONS = 0.8  # likewise, in steps from one direction to the next


@cache
def _blurs() -> tuple[Field, Field]:
    """Make matrices that blur across the paper and round the directions. At this size they are quicker than filters."""
    blur = scipy.ndimage.gaussian_filter1d
    across, turns = np.eye(_CELLS, dtype=np.float32), np.eye(_DIRECTIONS, dtype=np.float32)
    return blur(across, _BLUR / _CELL, mode="constant"), blur(turns, _BLUR_DIRECTIONS, mode="wrap")


def headings(vectors: FloatArray) -> FloatArray:
    """Find the angles of vectors (..., 2), in radians."""
    return np.arctan2(vectors[..., 1], vectors[..., 0])


def cells(x: FloatArray, y: FloatArray, angles: FloatArray) -> IntArray:
    """Find the indices of places and angles in a flattened field. Places beyond it fall on its rim, which is bare."""
    column, row = (np.clip(axis * (1 / _CELL) + _CELLS / 2, 0, _CELLS - 1).astype(np.intp) for axis in (x, y))
    # Whole turns are added first, so that cutting off the fraction rounds negative angles to the nearest too.
    direction = (angles * (_DIRECTIONS / np.pi) + (4 * _DIRECTIONS + 0.5)).astype(np.intp) % _DIRECTIONS
    return (direction * _CELLS + row) * _CELLS + column


def density(ink: Ink, darkness: FloatArray) -> Field:
    """Count the firm strokes that run through each cell, in each direction."""
    shape = (_DIRECTIONS, _CELLS, _CELLS)
    at = cells(ink.points[:, 0], ink.points[:, 1], headings(ink.tangents))
    field = np.bincount(at, darkness * ink.lengths, np.prod(shape)).astype(np.float32).reshape(shape)
    field[:, [0, -1]] = field[:, :, [0, -1]] = 0
    across, turns = _blurs()
    blurred = turns @ (across @ field @ across).reshape(_DIRECTIONS, -1)
    # This scale makes up for the blurring, so that one firm stroke gives about 1 along its middle.
    return np.asarray(blurred * (2 * np.pi * _BLUR * _BLUR_DIRECTIONS / _CELL**2), dtype=np.float32)
