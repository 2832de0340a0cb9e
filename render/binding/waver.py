"""Telling the looseness of the designer's hand from the misfit of the model.

Ink lies beside its line for both reasons. The looseness is what makes a turned view look drawn. The misfit would only
dent the line there, so it is taken out, and is left to the shifts that apply in the sketch's view.
"""

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import arc_lengths, norms
from render.binding.ink_samples import Ink
from render.binding.tracks import LOOSENESS, axial
from render.smooth_curves import bell, softly_limited

# Lengths are fractions of the drawing's size. The first four are standard deviations of averages along the line.
_SHARED = 0.008  # this average is the course that the strokes share
_WAVER, _TREND = 0.035, 0.15  # what the first keeps and the second does not is the waver of a hand
_JOG = 0.02  # what this takes out of one stroke is where the measuring slipped
_MOST_WAVER = 0.005
_FULL_SIZE = 0.4  # the ink of a shorter line is drawn in, or it would blur a small part
_TINY = np.finfo(float).tiny


def hand_offsets(
    across: FloatArray,
    places: FloatArray,
    ink: Ink,
    rows: IntArray,
    path: FloatArray,
    headings: FloatArray,
    length: float,
) -> FloatArray:
    """Return the part of the offsets of a line's ink that is kept in turned views, in paper units.

    For some `rows` of the ink, `across` is the offset from the line and `places` the station, with a fraction. `path`
    and `headings` (stations, 2) are the line on the paper, and `length` is how long it would be without foreshortening.
    """
    weights = ink.firmness[ink.strokes[rows]] ** 2 + 1e-6
    misfit = _misfit(across, places, weights, path, headings, ink.size)
    loose = softly_limited(across - np.interp(places, np.arange(len(path)), misfit), LOOSENESS * ink.size)
    return np.asarray(_without_jogs(loose, ink, rows) * min(np.sqrt(length / (_FULL_SIZE * ink.size)), 1.0))


def _misfit(
    across: FloatArray, places: FloatArray, weights: FloatArray, path: FloatArray, headings: FloatArray, size: float
) -> FloatArray:
    """Estimate how far the model's line is off at each station.

    How the strokes part from one another is all the hand's. Of the course that they share, only a slow waver is, and
    not where the line bends sharply on the paper, since a slight shift along it there makes a large one across it.
    """
    on_paper = arc_lengths(path)
    apart = np.abs(on_paper[:, None] - on_paper) / size

    def averaged(values: FloatArray, masses: FloatArray, reach: float) -> FloatArray:
        kernel = bell(apart / reach) * masses
        return np.asarray(kernel @ values / np.maximum(kernel.sum(axis=1), _TINY))

    stations = np.rint(places).clip(0, len(path) - 1).astype(np.intp)
    masses = np.bincount(stations, weights, len(path)).astype(float)
    middles = np.bincount(stations, weights * across, len(path)) / np.maximum(masses, _TINY)

    # An average of directions is 1 long where they all agree, and shorter round a bend.
    mean_axes = np.column_stack([averaged(column, np.ones(len(path)), _WAVER) for column in axial(headings).T])
    straightness = norms(mean_axes) ** 4
    waver = averaged(middles, masses * straightness, _WAVER) - averaged(middles, masses * straightness, _TREND)
    return averaged(middles, masses, _SHARED) - softly_limited(waver * straightness, _MOST_WAVER * size)


def _without_jogs(across: FloatArray, ink: Ink, rows: IntArray) -> FloatArray:
    """Smooth offsets along each unbroken piece of a stroke."""
    is_break = (np.diff(rows) > 1) | (np.diff(ink.strokes[rows]) > 0)
    reach = _JOG * ink.size / ink.step
    pieces = np.split(across, 1 + np.flatnonzero(is_break))
    return np.concatenate([scipy.ndimage.gaussian_filter1d(piece, reach, mode="nearest") for piece in pieces])
