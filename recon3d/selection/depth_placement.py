"""Where along the line of sight a part lies: on the mirror plane, opposite its twin, or against another part."""

from collections.abc import Iterator

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.blanks.blank import Blank
from recon3d.camera.viewpoint import CONVERGENCE
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import Samples, in_space, visible_contours
from recon3d.scoring.depth import surface_nearness
from recon3d.scoring.gain import gains_at, gains_of_copies
from recon3d.solids.space import MIRROR

_OFFSETS = np.arange(-0.6, 0.61, 0.008)
_TOWARDS_THE_EYE = 0.6  # the most of the way from the mirror plane to the eye that a part may lie
_TWINS = 2
_LEAST_SAMPLES, _MOST_SAMPLES = 4, 60
_BEHIND = 0.02  # a line further than this behind a surface is hidden
_LEAST_TWIN_GAIN = 0.03
_SAME_OFFSET = 0.03
_ON_A_PART = 0.25  # the share of its lines that must lie over other parts, if it is to rest against them
_LEFT_BEHIND = 0.12  # the share of those lines that may stay behind the surface even so


def placements(clues: Clues, blank: Blank) -> Iterator[Blank]:
    """Yield the ways of placing a part, found on the mirror plane, that leave its own picture as it is."""
    yield blank
    view, half_width = clues.view, blank.bounds[1, 0]
    for offset in [*twin_offsets(clues, blank, _OFFSETS), *_by_contact(clues, _visible_samples(clues, blank))]:
        if half_width < abs(offset) < _TOWARDS_THE_EYE * view.eye[0]:
            yield blank.slid(view.eye, offset)


def _visible_samples(clues: Clues, blank: Blank) -> Samples:
    """Take some dozens of samples along the lines that a blank shows by itself."""
    samples = visible_contours(blank.cage, clues.view)
    return samples[:: len(samples) // _MOST_SAMPLES + 1]


def twin_offsets(clues: Clues, blank: Blank, offsets: FloatArray) -> Iterator[float]:
    """Yield those of some places along x at which a blank's twin has most ink.

    A part is its own mirror image, so its twin's lines are its own, moved along x.
    """
    eye, samples = clues.view.eye, _visible_samples(clues, blank)
    offsets = offsets[(np.abs(offsets) > blank.bounds[1, 0]) & (np.abs(offsets) < _TOWARDS_THE_EYE * eye[0])]
    if len(samples) < _LEAST_SAMPLES:
        return
    slid = eye + (in_space(samples, clues.view) - eye) * (1 - offsets / eye[0])[:, None, None]
    twins = clues.view.project(slid + offsets[:, None, None] * (MIRROR - 1))
    gains = gains_of_copies(clues.gain, samples, twins[..., :2])  # (offsets, samples)
    # A hidden line of the twin costs nothing and earns a little, but the part itself was seen, and must not be buried.
    gains = np.where(_are_hidden(clues, twins), np.maximum(gains, 0.0) / 3, gains)
    buried = _are_hidden(clues, clues.view.project(slid)).mean(axis=1)
    totals = gains.mean(axis=1) - buried / 2
    for _ in range(_TWINS):
        if not len(totals) or totals.max() < _LEAST_TWIN_GAIN:
            return
        offset = float(offsets[totals.argmax()])
        totals[np.abs(offsets - offset) < _SAME_OFFSET] = -np.inf
        yield offset


def _are_hidden(clues: Clues, image: FloatArray) -> BoolArray:
    """Find which points (..., 3), given as x, y and nearness, lie behind the scene's parts."""
    return np.asarray(surface_nearness(clues.scene.picture, image[..., :2]) > image[..., 2] + _BEHIND)


def _by_contact(clues: Clues, samples: Samples) -> Iterator[float]:
    """Yield the place along x at which a part's lines that were drawn over other parts are just in front of them."""
    points = np.column_stack([samples["x"], samples["y"]])
    surface = surface_nearness(clues.scene.picture, points)
    over = np.isfinite(surface) & (gains_at(clues.gain, points, np.column_stack([samples["dx"], samples["dy"]])) > 0)
    if len(samples) >= _LEAST_SAMPLES and over.mean() > _ON_A_PART:
        convergence = clues.view.values[CONVERGENCE]
        factors = (1 + convergence * samples["nearness"][over]) / (1 + convergence * surface[over])
        yield float(clues.view.eye[0] * (1 - np.quantile(factors, _LEFT_BEHIND)))
