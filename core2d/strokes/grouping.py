"""Telling the product from what else is on the sheet: notes, a signature, a smaller second sketch."""

from collections.abc import Sequence

import numpy as np

from core2d.arrays import BoolArray, FloatArray

_GAP = 0.08  # of a group's size: a path nearer than this joins it
_MAX_GROUPS = 24
_ASTRAY = 4.0  # drawing sizes; a path that spans more comes from a glitch of the tablet


def main_group(paths: Sequence[FloatArray], size: float) -> BoolArray:
    """For each path (n, 2), whether it belongs to the group that takes up the most paper."""
    low, high = np.array([(path.min(axis=0), path.max(axis=0)) for path in paths]).swapaxes(0, 1)
    spans = (high - low).max(axis=1)
    free = (spans < _ASTRAY * size) | (spans == spans.min())
    groups: list[tuple[float, BoolArray]] = []
    while free.any() and len(groups) < _MAX_GROUPS:
        group, grown = np.zeros_like(free), np.arange(len(free)) == np.where(free, spans, -1).argmax()
        while (grown != group).any():
            group = grown
            start, end = low[group].min(axis=0), high[group].max(axis=0)
            gap = _GAP * (end - start).max()
            grown = free & ((low < end + gap) & (high > start - gap)).all(axis=1) | group
        groups.append((float((end - start).prod()), group))
        free &= ~group
    return max(groups, key=lambda entry: entry[0])[1]
