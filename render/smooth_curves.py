"""The smooth curves by which things are faded, blurred and limited."""

from typing import TypeVar

import numpy as np

from core2d.arrays import FloatArray

_Shares = TypeVar("_Shares", float, FloatArray)
_WIDEST_BELL = 8.0  # standard deviations


def smoothstep(shares: _Shares) -> _Shares:
    """Ease shares from 0 to 1, so that they leave 0 and reach 1 with no slope."""
    return shares * shares * (3 - 2 * shares)


def bell(deviations: FloatArray) -> FloatArray:
    """Return the Gaussian, with a peak of 1, at distances that are measured in standard deviations.

    Far out it stops falling, since numbers near the smallest that there are are very slow to multiply.
    """
    return np.asarray(np.exp(-0.5 * np.minimum(deviations, _WIDEST_BELL) ** 2))


def softly_limited(values: FloatArray, limit: float) -> FloatArray:
    """Leave small values as they are, and bend larger ones so that they stay within a limit either way."""
    return np.asarray(limit * np.tanh(values / limit))
