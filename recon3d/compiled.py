"""The reader's innermost loops are compiled, since a reading runs them thousands of times on small arrays."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

_P = ParamSpec("_P")
_R = TypeVar("_R")


def compiled(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile a function at its first call, and keep the result on disk for later runs.

    It releases the interpreter's lock, so the editor stays live. Division by zero gives infinity, as in numpy.
    """
    return cast("Callable[_P, _R]", numba.njit(cache=True, nogil=True, error_model="numpy")(function))
