"""Repeats: legs and wheels that come as one pair most often come as two, and the second may be out of sight."""

from collections.abc import Iterator

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import in_space, visible_contours
from recon3d.scoring.depth import surface_nearness
from recon3d.scoring.gain import gains_of_copies

_STEP = 0.008
_COMPACT = 0.45  # of the product's depth: a deeper part has no room for a repeat
_BEHIND = 0.02  # a line this far behind a surface still counts as shown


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
        best_inked = shifts[np.argsort(-_gains(clues, blank, shifts))[:1]]
        to_other_end = front + back - low - high
        for shift in [*best_inked, to_other_end]:
            if abs(shift) > high - low:
                yield blank.with_values(blank.values + shift * np.eye(len(blank.values))[1])


def _gains(clues: Clues, blank: Blank, shifts: FloatArray) -> FloatArray:
    """Add up what a blank's lines would gain at each shift along y, where the scene does not hide them."""
    samples = visible_contours(blank.cage, clues.view)
    moved = clues.view.project(in_space(samples, clues.view) + shifts[:, None, None] * np.eye(3)[1])
    places, nearness = moved[..., :2], moved[..., 2]
    shown = surface_nearness(clues.scene.picture, places) < nearness + _BEHIND
    return np.asarray(np.where(shown, gains_of_copies(clues.gain, samples, places), 0.0) @ samples["length"])
