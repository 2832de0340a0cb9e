"""A second search for a reading that is in doubt. The first began under rough cameras, and this has a fitted one."""

from recon3d.scoring.score import Scene
from recon3d.scoring.standing import looseness
from recon3d.selection.confidence import is_scribble, judgement
from recon3d.selection.crossing import crosswise
from recon3d.selection.revising import tidied
from recon3d.selection.search import searched_greedily
from recon3d.solids.model import UNSURE

_CLEARLY = 0.15  # in the score's unit: among construction lines, a smaller gain is as often a false part as a true one
_FALLING_APART = 0.3  # likewise: the charge for gaps from which the parts plainly do not hold together


def with_second_opinion(scenes: list[Scene]) -> list[Scene]:
    """Put a clearly better scene before the best of a search, if one can be found.

    Its parts are always tried with the other level axis for x. If it is unsure or falls apart, the search is also
    begun again from nothing, with either axis for x. A scribble is not worth that time.
    """
    if not scenes or is_scribble(scenes[0]):
        return scenes
    best = scenes[0]
    starts = [tidied(scene) for scene in crosswise(best)] if len(best.blanks) > 1 else []
    starts = [scene for scene in starts if scene.score > best.score]
    if judgement(best)[0] < UNSURE or looseness(best.blanks) > _FALLING_APART:
        views = [best.view] if best.view.front_given else [best.view, best.view.turned(best.view.quarter_turn)]
        starts += [Scene(best.sheet, view, ()) for view in views]
    return [*searched_greedily(starts, best.score + _CLEARLY), *scenes]
