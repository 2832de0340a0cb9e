"""The numbers of InkML: the points of a trace, and the matrix of a canvas transform."""

import re
from array import array
from functools import lru_cache
from math import isfinite, nan
from xml.etree.ElementTree import Element

import numpy as np

from core2d.arrays import FloatArray

_VALUE = re.compile(r"""([!'"]?)\s*+([-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?|-?#[0-9A-Fa-f]{1,15}|\S)""")
_WORDS = {"T": 1.0, "F": 0.0, "?": nan}
_LONGEST_MATRIX = 10_000  # letters


class Decoder:
    """Reads the points of a trace, and then of those that continue it, which may go on in differences."""

    def __init__(self, count: int) -> None:
        self.count = count
        """Of channels."""
        self._places, self._speeds, self._pulls = [nan] * count, [0.0] * count, [0.0] * count

    def values(self, text: str) -> FloatArray:
        """A prefix holds for its channel until the next: ! for a value, ' for a difference, " for a second one."""
        count, places, speeds, pulls = self.count, self._places, self._speeds, self._pulls
        orders, rows = ["!"] * count, array("d")
        for point in filter(str.strip, text.split(",")):
            row = [nan] * count
            for index, match in zip(range(count), _VALUE.finditer(point), strict=False):
                order = orders[index] = match[1] or orders[index]
                word = match[2]
                if word == "?":
                    continue
                if word == "*":  # as before
                    value = {"!": places, "'": speeds, '"': pulls}[order][index]
                elif word in _WORDS:
                    value = _WORDS[word]
                else:
                    value = int(word.replace("#", ""), 16) if "#" in word else float(word)
                speed = value - places[index] if order == "!" else value if order == "'" else speeds[index] + value
                row[index] = places[index] = value if order == "!" else places[index] + speed
                pulls[index], speeds[index] = (speed - speeds[index], speed) if isfinite(speed) else (0.0, 0.0)
            rows.extend(row)
        return np.array(rows).reshape(-1, count) if count else np.zeros((0, 0))


@lru_cache(maxsize=1)
def canvas_matrix(transform: Element, sources: tuple[str, ...], targets: tuple[str, ...]) -> FloatArray | None:
    """Return the map (2, 3) of X and Y from a trace's channels to a canvas's, or None if it is not affine.

    A transform's first mapping goes to the canvas, and its second, if it has one, comes back.
    """
    mappings = transform.findall("mapping")
    forward = _affine(mappings[0], sources, targets) if mappings else None
    back = _affine(mappings[1], targets, sources) if forward is None and len(mappings) > 1 else None
    if back is not None and np.linalg.cond(back[:, :2]) < 1e12:
        return np.asarray(np.linalg.solve(back[:, :2], np.column_stack([np.eye(2), -back[:, 2]])))
    return forward


def _affine(mapping: Element, sources: tuple[str, ...], targets: tuple[str, ...]) -> FloatArray | None:
    """A matrix has a row for each target and a column for each source, and then the column of offsets."""
    if mapping.get("type") == "identity":
        return np.eye(2, 3)
    text = mapping.findtext("affine") or mapping.findtext("matrix") or ""
    if len(text) > _LONGEST_MATRIX:
        return None
    bound = [tuple(each.attrib[side] for each in mapping if side in each.attrib) for side in ("source", "target")]
    try:
        matrix = np.array([row.split() for row in text.split(",") if row.strip()], dtype=float, ndmin=2)
        columns = bound[0] or (sources if matrix.shape[1] == len(sources) + 1 else ("X", "Y"))
        rows = bound[1] or (targets if len(matrix) == len(targets) else ("X", "Y"))
        own = matrix[np.ix_([rows.index("X"), rows.index("Y")], [columns.index("X"), columns.index("Y"), len(columns)])]
    except (ValueError, IndexError):
        return None
    return own if (np.abs(own) < 1e18).all() else None
