"""How many threads numpy may use, and where threads get their memory."""

import os
import sys

_M_ARENA_MAX = -8  # in glibc's malloc.h


def use_one_thread() -> None:
    """Before numpy is imported. Our arrays are small, and its idle threads spin on the cores that render."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")


def share_one_heap() -> None:
    """Before threads start. glibc would give each a heap of its own, whose free memory no other thread can use."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_ARENA_MAX, 1)
