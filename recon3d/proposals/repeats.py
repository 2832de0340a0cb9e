"""Repeats: legs and wheels that come as one pair most often come as two, and the second may be out of sight."""

from collections.abc import Iterator

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import HIDDEN, contours, in_space
from recon3d.scoring.depth import picture_of, surface_nearness
from recon3d.scoring.gain import gains_at

_STEP = 0.008
_COMPACT = 0.45  # of the product's depth: a deeper part has no room for a repeat
_BEHIND = 0.02


def repeats(clues: Clues) -> Iterator[Blank]:
    """Move each compact pair along y, to where ink bears it out best, and to the product's other end."""
    scene = clues.scene
    front, back = scene.cage.vertices[:, 1].min(), scene.cage.vertices[:, 1].max()
    for blank in scene.blanks:
        low, high = blank.bounds[:, 1]
        if not blank.paired or high - low > _COMPACT * (back - front):
            continue
        shifts = np.arange(front - high, back - low, _STEP)
        shifts = shifts[np.abs(shifts) > high - low]
        for shift in [*shifts[np.argsort(-_gains(clues, blank, shifts))[:1]], front + back - low - high]:
            if abs(shift) > high - low:
                yield blank.with_values(blank.values + shift * np.eye(len(blank.values))[1])


def _gains(clues: Clues, blank: Blank, shifts: np.ndarray) -> np.ndarray:
    samples = contours(blank.cage, picture_of(blank.cage, clues.view))
    samples = samples[samples["role"] < HIDDEN]
    moved = clues.view.project(in_space(samples, clues.view) + shifts[:, None, None] * np.eye(3)[1])
    headings = np.tile(np.column_stack([samples["dx"], samples["dy"]]), (len(shifts), 1))
    gains = gains_at(clues.gain, moved[..., :2].reshape(-1, 2), headings).reshape(len(shifts), len(samples))
    shown = surface_nearness(clues.scene.picture, moved[..., :2]) < moved[..., 2] + _BEHIND
    return np.asarray((gains * shown) @ samples["length"])
