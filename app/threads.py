"""How many threads numpy may use."""

import os


def use_one_thread() -> None:
    """Before numpy is imported. Our arrays are small, and its idle threads spin on the cores that render."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
