"""Counting the numbers in a long text without reading them, so that too many are refused quickly."""

import numpy as np

_PIECE = 1 << 22


def count_numbers(text: str) -> int:
    """About how many: each is a run of digits and points, but runs such as "1.5.5" hold several."""
    runs = 0
    for start in range(0, len(text), _PIECE):
        letters = np.frombuffer(text[start : start + _PIECE].encode("ascii", "replace"), np.uint8)
        inside = ((letters >= ord("0")) & (letters <= ord("9"))) | (letters == ord("."))
        runs += int(np.count_nonzero(inside[1:] & ~inside[:-1])) + bool(inside[0])
    return max(runs, text.count("."))
