"""Where along the line of sight a part lies: on the mirror plane, opposite its twin, or against another part."""

from collections.abc import Iterator

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import HIDDEN, Samples, contours, in_space
from recon3d.scoring.depth import picture_of, surface_nearness
from recon3d.scoring.gain import gains_at
from recon3d.solids.space import MIRROR

_OFFSETS = np.arange(-0.6, 0.61, 0.008)
_TWINS, _LEAST_SAMPLES = 2, 4
_LEAST_TWIN_GAIN = 0.03
_SAME_OFFSET = 0.03
_ON_A_PART = 0.25  # the share of its lines that must lie over other parts, if it is to rest against them


def placements(clues: Clues, blank: Blank) -> Iterator[Blank]:
    """Yield the ways of placing a part, found on the mirror plane, that leave its own picture as it is."""
    yield blank
    view, half_width = clues.view, blank.bounds[1, 0]
    for offset in [*twin_offsets(clues, blank, _OFFSETS), *_by_contact(clues, _visible_samples(clues, blank))]:
        if half_width < abs(offset) < 0.6 * view.eye[0]:
            yield blank.slid(view.eye, offset)


def _visible_samples(clues: Clues, blank: Blank) -> Samples:
    """Take some dozens of samples along the lines that a blank shows by itself."""
    samples = contours(blank.cage, picture_of(blank.cage, clues.view))
    samples = samples[samples["role"] < HIDDEN]
    return samples[:: len(samples) // 60 + 1]


def twin_offsets(clues: Clues, blank: Blank, offsets: FloatArray) -> Iterator[float]:
    """Yield those of some places along x at which a blank's twin has most ink.

    A part is its own mirror image, so its twin's lines are its own, moved along x.
    """
    eye, samples = clues.view.eye, _visible_samples(clues, blank)
    offsets = offsets[(np.abs(offsets) > blank.bounds[1, 0]) & (np.abs(offsets) < 0.6 * eye[0])]
    if len(samples) < _LEAST_SAMPLES:
        return
    slid = eye + (in_space(samples, clues.view) - eye) * (1 - offsets / eye[0])[:, None, None]
    twins = clues.view.project(slid + offsets[:, None, None] * (MIRROR - 1))
    headings = np.tile(np.column_stack([samples["dx"], samples["dy"]]), (len(offsets), 1))
    gains = gains_at(clues.gain, twins[..., :2].reshape(-1, 2), headings).reshape(len(offsets), len(samples))
    hidden = surface_nearness(clues.scene.picture, twins[..., :2]) > twins[..., 2] + 0.02
    own = clues.view.project(slid)
    buried = (surface_nearness(clues.scene.picture, own[..., :2]) > own[..., 2] + 0.02).mean(axis=1)
    totals = np.where(hidden, np.maximum(gains, 0.0) / 3, gains).mean(axis=1) - buried / 2
    for _ in range(_TWINS):
        if not len(totals) or totals.max() < _LEAST_TWIN_GAIN:
            return
        offset = float(offsets[totals.argmax()])
        totals[np.abs(offsets - offset) < _SAME_OFFSET] = -np.inf
        yield offset


def _by_contact(clues: Clues, samples: Samples) -> Iterator[float]:
    """Bring it towards the eye until the lines that were drawn over other parts are just in front of them."""
    points = np.column_stack([samples["x"], samples["y"]])
    surface = surface_nearness(clues.scene.picture, points)
    over = np.isfinite(surface) & (gains_at(clues.gain, points, np.column_stack([samples["dx"], samples["dy"]])) > 0)
    if len(samples) >= _LEAST_SAMPLES and over.mean() > _ON_A_PART:
        convergence = clues.view.values[-1]
        factors = (1 + convergence * samples["nearness"][over]) / (1 + convergence * surface[over])
        yield float(clues.view.eye[0] * (1 - np.quantile(factors, 0.12)))
