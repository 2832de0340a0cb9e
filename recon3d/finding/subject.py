"""Telling the product from what else is on the sheet: notes, a signature, a smaller second sketch."""

import numpy as np

from core2d.arrays import BoolArray
from core2d.drawing import Drawing

_GAP = 0.08  # of a group's size: lines nearer than this join it
_MAX_GROUPS = 24
_MAX_DASHES = 100_000  # several times a dense sketch's; the lines that come first are the longest
_ASTRAY = 4.0  # drawing sizes; a line that spans more comes from a glitch of the tablet


def subject(drawing: Drawing) -> BoolArray:
    """For each feature line, whether it belongs to the group of lines that takes up the most paper."""
    low, high = (
        np.array([end(line.spline.beads[:, :2], axis=0) for line in drawing.lines]) for end in (np.min, np.max)
    )
    spans = (high - low).max(axis=1)
    free = (spans < _ASTRAY * drawing.sketch.size) | (spans == spans.min())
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
    _, group = max(groups, key=lambda entry: entry[0])
    dashes = group * [len(line.ink.points) for line in drawing.lines]
    return np.asarray(group & (np.cumsum(dashes) <= _MAX_DASHES + dashes.max()))
