"""Seven corners that a designer placed, in any order, as a layout."""

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import cross, norms, unit
from recon3d.proposals.box.box_layout import AROUND, EDGES, FOOT, NEAR, UPRIGHTS, WAVES, Layout
from recon3d.scoring.field import headings

_FROM_BELOW_COST, _FOLD_COST = 0.15, 10  # in the unit of `_awkwardness`
_CLOSEST = 0.004  # of the figure's size
WHERE_CORNERS_GO = "put six corners around the outline, and the seventh where the three faces meet"


def ordered_corners(points: FloatArray) -> FloatArray:
    """Seven paper points in the order of a layout. Seen from below, the layout is upside down."""
    points = np.asarray(points, dtype=float)
    if points.shape != (7, 2) or not np.isfinite(points).all():
        raise InkformError("a box shows seven corners", WHERE_CORNERS_GO)
    gaps = norms(points[:, None] - points)[np.triu_indices(7, 1)]
    if gaps.min() <= _CLOSEST * gaps.max():
        raise InkformError("two corners are in the same place", WHERE_CORNERS_GO)
    options = []
    for flip, extra in ((np.array([1, 1]), 0.0), (np.array([1, -1]), _FROM_BELOW_COST)):
        for near in range(7):
            others = np.delete(np.arange(7), near)
            around = others[np.argsort(headings((points[others] - points[near]) * flip))]
            for shift in range(6):
                order = np.full(7, near)
                order[AROUND] = np.roll(around, shift)
                options.append((_awkwardness(points[order] * flip) + extra, order))
    return np.asarray(points[min(options, key=lambda option: option[0])[1]])


def from_below(corners: FloatArray) -> bool:
    """Whether ordered corners show the underside."""
    return bool(corners[FOOT, 1] < corners[NEAR, 1])


def _awkwardness(corners: FloatArray) -> float:
    """Measure how unlike a box seven ordered corners are: its edges splay, its uprights lean, or its outline folds."""
    layout = Layout(corners, np.zeros((len(EDGES), len(WAVES))))
    leaning = ((unit(layout.chords[UPRIGHTS]) - [0, -1]) ** 2).sum() / 2
    spokes = unit(corners[AROUND] - corners[NEAR])
    folded = np.count_nonzero(cross(spokes, np.roll(spokes, -1, axis=0)) < 0)
    return float(layout.splay + leaning + _FOLD_COST * folded)
