"""The search: under each of a few cameras, add the part that gains most, fit all again, and drop what is idle."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from core2d.progress import advance
from recon3d.blanks.lofted import Lofted
from recon3d.camera.viewpoint import RISE, TURN
from recon3d.fit.least_squares import fit_scene
from recon3d.proposals.clues import Clues
from recon3d.scoring.dashes import NO_LAYER
from recon3d.scoring.depth import NO_FACE
from recon3d.scoring.score import REACH, Scene, Sheet, best_of
from recon3d.selection.adding import LEAST_INK, with_further_part
from recon3d.selection.crossing import crosswise
from recon3d.selection.cuts import pocket_ink, pockets_of
from recon3d.selection.false_parts import without_marks
from recon3d.selection.revising import all_joined_up, from_other_side, inscribed, tidied, varied

_BEAMS = ((4, 1.1), (3, 0.7), (2, 0.4))
"""How many scenes go on in each round, and how far behind the best they may be. The last holds from then on."""
_WELL_SUPPORTED, _WELL_EXPLAINED = 0.85, 0.55  # a scene convinces by its lines' support and the ink that they explain
_CLEARLY = 0.1  # by so much a scene must score more than all in the beam to join them
_MENDABLE = 0.5  # the most that a scene is expected to gain when its parts are read again
_MOST_RECONSIDERED = 3
_CROSSED = 3  # in so many rounds, the best scene is also read with the other axis for x
_FRONT_POCKETS = 0.5  # what a scene may lose by being turned so that its pockets are in front
_MOST_ROUNDS = 14
_FIRST_PARTS_WORK = 0.3  # for showing progress: the share of the work that goes into the first parts
_WORK_LEFT = 0.6  # and the share of the rest that is taken to be left after each round
_NEW_PART_INK = 0.3  # on the unit sheet: less new ink than this shows no part
_SAME_VIEW, _SAME_AREA = np.radians(5), 0.85


@dataclass(frozen=True)
class _Branch:
    scene: Scene
    exhausted: frozenset[int] = frozenset()
    """The layers in which no further part was found. Once `NO_LAYER` is among them, the branch is finished."""

    @property
    def merit(self) -> float:
        return self.scene.score if NO_LAYER in self.exhausted else self.scene.prospect


def search(starts: list[Scene]) -> list[Scene]:
    """Grow scenes from some starts, which may have no parts yet, and return the finished ones, best first."""
    branches = _first_parts(starts)
    boxes = [scene for scene in starts if scene.blanks]
    for number in range(_MOST_ROUNDS):
        if number < _CROSSED and (leader := _leader(branches)):
            branches += [_Branch(tidied(scene)) for scene in crosswise(leader, boxes)]
        count, behind = _BEAMS[min(number, len(_BEAMS) - 1)]
        leading = _beam(branches, count, behind)
        branches = []
        for index, branch in enumerate(leading):
            advance(1 - (1 - _FIRST_PARTS_WORK) * _WORK_LEFT ** (number + index / len(leading)))
            branches += _grown(branch)
    scenes = [branch.scene for branch in _leading(branches)]
    if scenes:
        scenes[0] = _facing_its_pockets(_reconsidered(scenes[0]), boxes)
    return [without_marks(scene) for scene in scenes]


def searched_greedily(starts: list[Scene], least: float) -> list[Scene]:
    """Grow each start without a beam, and return the best finished scene if it scores more than `least`."""
    grown = []
    for start in starts:
        branch = _Branch(start)
        for _ in range(_MOST_ROUNDS):
            advance(1.0)
            branch = max(_grown(branch), key=lambda each: each.merit)
        if branch.scene.blanks and branch.scene.score > least - _MENDABLE:
            grown.append(branch.scene)
    if not grown:
        return []
    finished = without_marks(_facing_its_pockets(_reconsidered(best_of(grown)), []))
    return [finished] if finished.score > least else []


def continued(earlier: Scene, sheet: Sheet) -> Scene | None:
    """Fit a finished scene to the same sheet with a little more ink, which may also make a further part.

    Returns None if much of the new ink is left outside the solid, for then the scene may have been a misreading.
    """

    def unexplained(scene: Scene) -> float:
        return float(scene.remaining.visible @ scene.sheet.dashes.firmness**2)

    scene = Scene(sheet, earlier.view, earlier.blanks)
    scene = best_of([scene, fit_scene(scene, (REACH,))])
    if unexplained(scene) > unexplained(earlier) + _NEW_PART_INK:
        larger = with_further_part(Clues(scene, claimed=pocket_ink(scene)))
        scene = next((without_marks(tidied(each)) for each in larger if gains(each, scene)), scene)
    return scene if scene.outside.sum() < earlier.outside.sum() + LEAST_INK else None


def _first_parts(starts: list[Scene]) -> list[_Branch]:
    """Give each start a part. Cameras come in pairs; after the first, only the leading side of each is tried."""
    given = [scene for scene in starts if scene.blanks]
    empty = [scene for scene in starts if not scene.blanks]
    branches: list[_Branch] = []
    for index, scene in enumerate(empty):
        advance(_FIRST_PARTS_WORK * index / len(empty))
        leader = _leader(branches)
        if index < 2 or not leader or _is_soft(leader) or (_same_side(leader, scene) and not _convinces(leader)):
            branches += _grown(_Branch(scene))
    return [*(_Branch(each) for scene in given for each in (scene, *inscribed(scene))), *branches]


def _is_soft(scene: Scene) -> bool:
    """Tell whether a scene began with a soft body, which fits its outline under any camera and so says little of it."""
    return isinstance(scene.blanks[0], Lofted)


def _same_side(first: Scene, second: Scene) -> bool:
    return bool((first.view.values[TURN] < np.pi / 2) == (second.view.values[TURN] < np.pi / 2))


def _convinces(scene: Scene) -> bool:
    return scene.support > _WELL_SUPPORTED and scene.share_explained > _WELL_EXPLAINED


def _beam(branches: list[_Branch], count: int, behind: float) -> list[_Branch]:
    """Pick the most promising branches, and the one that would clearly win if the search ended here."""
    leading = _leading(branches, behind)[:count]
    least = max((each.scene.score for each in leading), default=np.inf) + _CLEARLY
    ahead = [each for each in branches if each.scene.blanks and each.scene.score > least]
    return leading + sorted(ahead, key=lambda each: -each.scene.score)[:1]


def _leading(branches: list[_Branch], behind: float = 1.0) -> list[_Branch]:
    """Sort the branches, best first, without those that are far behind or much like a better one."""
    kept: list[_Branch] = []
    for branch in sorted((each for each in branches if each.scene.blanks), key=lambda each: -each.merit):
        hopeless = bool(kept) and branch.merit < kept[0].merit - behind
        if not (hopeless or any(_alike(branch.scene, other.scene) for other in kept)):
            kept.append(branch)
    return kept


def _leader(branches: list[_Branch]) -> Scene | None:
    """Pick the scene of the best branch that has a part, if any has."""
    leading = _leading(branches)
    return leading[0].scene if leading else None


def _alike(first: Scene, second: Scene) -> bool:
    """Tell whether two scenes have the same kinds of part, about the same camera, and about the same area."""
    apart = np.abs(first.view.values - second.view.values)[[TURN, RISE]].max()
    kinds = [Counter((type(blank), getattr(blank, "axis", None)) for blank in each.blanks) for each in (first, second)]
    areas = [np.count_nonzero(each.picture.front != NO_FACE) for each in (first, second)]
    return bool(apart < _SAME_VIEW and kinds[0] == kinds[1] and min(areas) > _SAME_AREA * max(areas))


def _grown(branch: _Branch) -> list[_Branch]:
    """Add one part, from the layer with most unexplained ink that still yields one."""
    scene, dashes = branch.scene, branch.scene.sheet.dashes
    claimed = pocket_ink(scene) if NO_LAYER not in branch.exhausted else None
    while NO_LAYER not in branch.exhausted:
        waiting = scene.remaining.visible * dashes.firmness**2
        amounts = {
            layer: waiting[dashes.layers == layer].sum()
            for layer in range(len(dashes.layer_names))
            if layer not in branch.exhausted
        }
        layer = max(amounts, key=amounts.__getitem__) if amounts and max(amounts.values()) > LEAST_INK else NO_LAYER
        clues = Clues(scene, layer, claimed)
        larger = [each for each in with_further_part(clues) if not scene.blanks or gains(each, scene)]
        if larger:
            rivals = [each for each in larger if type(each.blanks[-1]) is not type(larger[0].blanks[-1])]
            return [replace(branch, scene=tidied(each)) for each in (larger[0], *rivals[:1])]
        branch = replace(branch, exhausted=branch.exhausted | {layer})
    return [branch]


def gains(larger: Scene, scene: Scene) -> bool:
    """Tell whether a scene is better with a further part. It is not held against that part if it needs yet another."""
    return larger.score + max(larger.incompleteness - scene.incompleteness, 0.0) > scene.score


def _reconsidered(scene: Scene) -> Scene:
    """Read the earlier parts again now that the others are known, since they were chosen without them."""
    dashes = scene.sheet.dashes
    scene = _without_false_pair(scene)
    for _ in range(min(len(scene.blanks) - 1, _MOST_RECONSIDERED)):
        first, *others = scene.blanks
        scene = scene.with_blanks(*others, first)  # so the next round takes the next part
        without = scene.with_blanks(*others)
        own_ink = np.maximum(scene.explained - without.explained, 0.0) * dashes.firmness
        own_layer = int(np.bincount(dashes.layers - NO_LAYER, own_ink).argmax()) + NO_LAYER
        for other in with_further_part(Clues(without, own_layer, pocket_ink(without)))[:1]:
            scene = best_of([scene, tidied(other)])
    for index in range(len(scene.blanks)):
        scene = varied(scene, index)
    scene = all_joined_up(scene)
    return best_of([scene, fit_scene(scene, (REACH, REACH))])


def _without_false_pair(scene: Scene) -> Scene:
    """Try a lone pair on a round body as one part. The mirror plane was chosen before it, and may just miss it."""
    single = [blank for blank in scene.blanks if not blank.paired]
    if not single or len(single) != len(scene.blanks) - 1:
        return scene
    others = (each for swung in from_other_side(scene.with_blanks(*single)) for each in with_further_part(Clues(swung)))
    return best_of([scene, *map(tidied, others)])


def _facing_its_pockets(scene: Scene, boxes: list[Scene]) -> Scene:
    """Turn a scene with pockets in a side so that they are in front, since there they need no unseen twins."""
    if any(pocket.axis == 0 for pocket in pockets_of(scene)):
        return next((each for each in crosswise(scene, boxes) if each.score > scene.score - _FRONT_POCKETS), scene)
    return scene
