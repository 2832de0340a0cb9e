"""Telling that a perspective lies on its side.

In an upright one the product's uprights stay nearly upright, and its other edges recede at shallow angles. A quarter
turn makes the first level and the others steep. Half a turn looks like a view from below, and cannot be told.
"""

import numpy as np
import shapely

from core2d.polyline import geometry, norms
from core2d.strokes.stroke import Sketch

# Lengths are fractions of the drawing's size.
_STRAIGHT = 0.01
_SHORTEST = 0.1
_BANDS = (0, 8, 40, 50, 82, 90)  # degrees from level: level, shallow, diagonal, steep and upright
_LONGEST_STROKES = 500  # that are looked at
_MOST_POINTS = 200  # of each
_LEVEL_OR_STEEP = 0.7  # of all straight ink
_STEEP = 0.25  # likewise, since a long thing's side view is level too


def looks_turned(sketch: Sketch) -> bool:
    """Tell whether a sketch is likely to need a quarter turn, one way or the other."""
    strokes = sorted(sketch.strokes, key=lambda stroke: -np.ptp(stroke.bounds, axis=0).max())[:_LONGEST_STROKES]
    if not sketch.size:
        return False
    paths = [geometry(stroke.points[:: 1 + len(stroke.points) // _MOST_POINTS]) for stroke in strokes]
    plain = shapely.simplify(paths, _STRAIGHT * sketch.size, preserve_topology=False)
    chords = np.abs(np.concatenate([np.diff(shapely.get_coordinates(path), axis=0) for path in plain]))
    chords = chords[norms(chords) > _SHORTEST * sketch.size]
    lengths = np.histogram(np.degrees(np.arctan2(chords[:, 1], chords[:, 0])), _BANDS, weights=norms(chords))[0]
    level, _, _, steep, _ = (lengths / (lengths.sum() or 1.0)).tolist()
    return bool(level + steep > _LEVEL_OR_STEEP and steep > _STEEP)
