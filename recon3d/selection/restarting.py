"""A second search for a reading that is in doubt. The first began under rough cameras, and this has a fitted one."""

import numpy as np

from recon3d.camera.viewpoint import TURN
from recon3d.scoring.score import Scene
from recon3d.scoring.standing import looseness
from recon3d.selection.confidence import judgement
from recon3d.selection.crossing import crosswise
from recon3d.selection.revising import tidied
from recon3d.selection.search import searched_greedily
from recon3d.solids.model import UNSURE

_CLEARLY = 0.15  # in the score's unit: among construction lines, a smaller gain is as often a false part as a true one
_FALLING_APART = 0.3  # likewise: the charge for gaps from which the parts plainly do not hold together


def with_second_opinion(scenes: list[Scene]) -> list[Scene]:
    """Search again from nothing if the best scene is unsure or falls apart, and put a clearly better one first."""
    if not scenes:
        return scenes
    best = scenes[0]
    if judgement(best)[0] >= UNSURE and looseness(best.blanks) < _FALLING_APART:
        return scenes
    views = [best.view]
    if not best.view.front_given and TURN not in best.view.held:
        quarter_turn = np.pi / 2 if best.view.values[TURN] < np.pi / 2 else -np.pi / 2
        views.append(best.view.stepped(quarter_turn * np.eye(6)[TURN]))
    starts = [Scene(best.sheet, view, ()) for view in views]
    if len(views) > 1 and len(best.blanks) > 1:
        starts += map(tidied, crosswise(best))
    return [*searched_greedily(starts, best.score + _CLEARLY), *scenes]
