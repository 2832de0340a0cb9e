"""Telling a file's marker strokes from its lines, since no format says which is which."""

from dataclasses import replace

import numpy as np

from core2d.polyline import arc_lengths
from core2d.strokes.stroke import Pen, Sketch

LEAST_CHROMA = 0.12
"""Between a colour's strongest and weakest channel. A marker with less is grey: it shades, and colours nothing."""
_BROAD = 0.02  # of the drawing's size
_BROADER = 2.5  # than the pen that draws most of its other lines
_OUTLINE = 2.0  # drawing sizes: with less fine ink than this, the broad strokes are the drawing


def with_markers(sketch: Sketch) -> Sketch:
    """Take coloured strokes that are broad, and much broader than the drawing's lines, for marker tone."""
    if not any(is_coloured(stroke.pen) for stroke in sketch.strokes):
        return sketch
    broad = _BROAD * sketch.size
    widths = [stroke.pen.width if stroke.pen else 0.0 for stroke in sketch.strokes]
    fine = [index for index, width in enumerate(widths) if width < broad]
    if sum(arc_lengths(sketch.strokes[index].points)[-1] for index in fine) <= _OUTLINE * sketch.size:
        return sketch
    least = max(broad, _BROADER * float(np.median([widths[index] for index in fine])))
    strokes = tuple(
        replace(each, pen=replace(each.pen, marker=True))
        if each.pen and is_coloured(each.pen) and width >= least
        else each
        for each, width in zip(sketch.strokes, widths, strict=True)
    )
    return sketch if strokes == sketch.strokes else replace(sketch, strokes=strokes)


def is_coloured(pen: Pen | None) -> bool:
    """Tell whether a pen has a colour that is not grey."""
    return bool(pen and pen.colour and max(pen.colour) - min(pen.colour) >= LEAST_CHROMA)
