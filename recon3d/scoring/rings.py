"""Ellipses drawn right through a revolution, with which designers build it up along its axis."""

from collections.abc import Iterable

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms, resample
from recon3d.blanks.blank import Blank
from recon3d.blanks.turned import Turned
from recon3d.camera.ellipses import Ellipses
from recon3d.camera.viewpoint import Viewpoint

_WORTH = 0.55  # of what the same ink would pay for a crease
_SLOPPINESS = 0.3  # by what share of its radius an ellipse may be off, in place or in size
_SHAPE = 2.5  # and by how many of its tolerances in shape
_PLACES = 24  # so many rings along the side are compared with each ellipse


def add_rings(
    blanks: Iterable[Blank], view: Viewpoint, ellipses: Ellipses, prizes: FloatArray, earned: FloatArray
) -> None:
    """Raise what the dashes of each ellipse have `earned`, if it is a cross-section of one of the blanks."""
    if not ellipses.runs:
        return
    for blank in blanks:
        if not isinstance(blank, Turned) or blank.leaning:
            continue
        side = resample(blank.profile.points(blank.knots), _PLACES)
        centres = blank.values[:3] + side[:, :1] * blank.axes[2]
        radii = side[:, 1] / view.depths(centres)  # on the sheet
        gaps = norms(view.project(centres)[:, :2] - ellipses.centres[:, None])
        size_gaps = radii - norms(ellipses.axes[:, :1])  # like the gaps, (ellipses, rings)
        misfits = ((gaps**2 + size_gaps**2) / (_SLOPPINESS * radii) ** 2).min(axis=1)
        closeness = 1 - misfits - (ellipses.misses(view.matrix)[blank.axis] / _SHAPE) ** 2
        for index in np.flatnonzero(closeness > 0).tolist():
            run = ellipses.runs[index]
            earned[run] = np.maximum(earned[run], _WORTH * closeness[index] * prizes[run])
