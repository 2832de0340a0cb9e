"""Generated sheets that hold several drawings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d import Sketch


def side_by_side(sketches: Sequence[Sketch], columns: int = 3, gap: float = 0.12) -> Sketch:
    """Lay sketches out in rows, at their own sizes. The paper between them is a share of the largest one's size."""
    boxes = [np.quantile(np.concatenate([each.points for each in own.strokes]), [0, 1], axis=0) for own in sketches]
    sides = np.ptp(boxes, axis=1).max(axis=0)
    cell, strokes = sides + gap * sides.max(), []
    for number, (sketch, box) in enumerate(zip(sketches, boxes, strict=True)):
        row, column = divmod(number, columns)
        shift = cell * (column + 0.5, row + 0.5) - box.mean(axis=0)
        strokes += [replace(stroke, points=stroke.points + shift) for stroke in sketch.strokes]
    width, height = (cell * (min(columns, len(sketches)), -(-len(sketches) // columns))).tolist()
    return Sketch(tuple(strokes), (width, height))
