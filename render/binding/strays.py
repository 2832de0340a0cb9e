"""Loose ink that only makes sense beside the solid as it was sketched."""

from functools import lru_cache

import numpy as np
import shapely

from core2d.polyline import geometry
from core2d.strokes.stroke import Sketch
from render.binding.marks import EdgeMark, LineMark, LooseMark, Mark

# Fractions of the drawing's size.
_SHORT = 0.15  # a shorter stroke may be a tick
_TOUCHING = 0.01  # it is one if it comes so near to the ink of a line


@lru_cache(maxsize=2)
def strays(marks: tuple[Mark, ...], sketch: Sketch) -> frozenset[Mark]:
    """Return the loose marks that a change of the solid would leave hanging in the air beside it.

    They are the loose pieces of strokes that otherwise lie on the solid, and short strokes that touch its lines, such
    as the overshoot at a thin slab's corners. Scaffolding and notes are not among them.
    """
    bound = {mark.stroke for mark in marks if not isinstance(mark, LooseMark)}
    on_lines = {mark.stroke for mark in marks if isinstance(mark, EdgeMark | LineMark) and mark.stroke is not None}
    lines = shapely.GeometryCollection([geometry(sketch.strokes[index].points) for index in on_lines])

    def is_tick(index: int | None) -> bool:
        if index is None or (stroke := sketch.strokes[index]).role == "construction":
            return False
        short = np.ptp(stroke.points, axis=0).max() < _SHORT * sketch.size
        return bool(short and lines.distance(geometry(stroke.points)) < _TOUCHING * sketch.size)

    loose = (mark for mark in marks if isinstance(mark, LooseMark))
    return frozenset(mark for mark in loose if mark.stroke in bound or is_tick(mark.stroke))
