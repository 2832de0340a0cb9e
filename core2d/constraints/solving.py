"""The least change that makes a system's equations hold, by Newton's method with steps of least length."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.constraints.system import System

if TYPE_CHECKING:
    from scipy.sparse import csc_array, csr_array

_ROUNDS = 24
_EXACT = 2e-14  # of the largest coordinate
_GOOD_ENOUGH = 1e-12
_DAMPING = 1e-13  # relations may say the same thing twice


def diagonal(eases: FloatArray) -> "csr_array":
    """For `solve`: each variable moves on its own, the more readily the greater its ease. At 0 it is locked."""
    return scipy.sparse.csr_array(scipy.sparse.diags_array(eases))


def solve(system: System, x: FloatArray, freedom: "csr_array | None" = None) -> FloatArray | None:
    """From `x`, moving only along the columns of `freedom`. None if the equations cannot be made to hold."""
    scale, before = max(float(np.abs(x).max(initial=0.0)), system.size), np.inf
    for done in range(_ROUNDS):
        worst = float(system.misfits(x).max(initial=0.0))
        if worst <= _EXACT * scale or (worst <= _GOOD_ENOUGH * scale and worst > before / 2):
            return None if system.collapsed(x) else x
        if not worst < 1e3 * scale or (done > 5 and worst > 0.9 * before):
            return None
        residuals, _, entries = system.linearised(x)
        slopes = scipy.sparse.csr_array(entries, shape=(len(residuals), len(x)))
        slopes = slopes if freedom is None else slopes @ freedom
        turned = slopes.T
        normal = slopes.tocsc() @ turned + _damping(len(residuals))
        try:
            step = turned @ scipy.sparse.linalg.splu(normal).solve(residuals)
        except RuntimeError:  # exactly singular
            return None
        x, before = x - (step if freedom is None else freedom @ step), worst
    return None


@lru_cache(maxsize=4)
def _damping(count: int) -> "csc_array":
    return scipy.sparse.csc_array(_DAMPING * scipy.sparse.eye_array(count))
