"""The search: under each of a few cameras, add the part that gains most, fit everything again, and drop what is idle."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from core2d.progress import advance
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import RISE, TURN, Viewpoint
from recon3d.fit.contact import reaching
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.proposals.clues import Clues
from recon3d.proposals.hollows import propose_hollows
from recon3d.proposals.lofts import propose_lofts
from recon3d.proposals.prisms import propose_prisms
from recon3d.proposals.revolutions import propose_revolutions
from recon3d.proposals.sweeps import propose_sweeps
from recon3d.scoring.contours import contours
from recon3d.scoring.dashes import HALF_SHEET, NO_LAYER
from recon3d.scoring.depth import PIXEL, PIXELS, picture_of
from recon3d.scoring.matching import match
from recon3d.scoring.score import REACH, Scene
from recon3d.scoring.sections import sections
from recon3d.selection.placing import placements

_PROPOSERS: tuple[tuple[Callable[[Clues], Iterable[Blank]], int, tuple[float, ...]], ...] = (
    (propose_prisms, 5, (0.045, REACH)),
    (propose_revolutions, 4, (0.045, REACH)),
    (propose_sweeps, 3, (0.035, REACH)),
    (propose_lofts, 2, (0.14, 0.09, 0.055, REACH)),
)
"""Each proposer, how many of its proposals are fitted, and the reaches of that fit."""
_PLACED, _FITTED_IN_PLACE = 5, 3
_BRANCHES = (8, 4, 3, 2)
"""How many scenes go on in each round; the last number holds from then on."""
_MOST_RECONSIDERED, _MOST_EDITS, _FITTED_VARIANTS = 4, 4, 3
_MOST_ROUNDS = 14
_LEAST_INK = 0.15
_TURNS = np.radians(np.arange(16, 165, 7.0))


@dataclass(frozen=True)
class _Branch:
    scene: Scene
    exhausted: frozenset[int] = frozenset()
    """The layers in which no further part was found. Once `NO_LAYER` is among them, the branch is finished."""


def search(starts: list[Scene]) -> list[Scene]:
    """Grow scenes from some starts, which may have no parts yet, and return the finished ones, best first."""
    branches = [_Branch(scene) for scene in starts]
    for number in range(_MOST_ROUNDS):
        advance(1 - 0.6**number)
        width = _BRANCHES[min(number, len(_BRANCHES) - 1)]
        branches = [_grown(branch) for branch in branches[:width]]
        branches = _distinct(sorted(branches, key=lambda branch: -branch.scene.score))
    scenes = [branch.scene for branch in branches if branch.scene.blanks]
    return [_reconsidered(scene) for scene in scenes[:1]] + scenes[1:]


def _reconsidered(scene: Scene) -> Scene:
    """Read each part again now that the others are known, since it was chosen without them."""
    for _ in range(min(len(scene.blanks), _MOST_RECONSIDERED) if len(scene.blanks) > 1 else 0):
        first, *others = scene.blanks
        scene, without = scene.with_blanks(*others, first), scene.with_blanks(*others)
        dashes = scene.sheet.dashes
        own = np.bincount(dashes.layers + 1, np.maximum(scene.explained - without.explained, 0.0) * dashes.firmness)
        if others and (other := _with_further_part(Clues(without, int(own.argmax()) - 1))):
            scene = max(scene, _tidied(other), key=_score)
    for index in range(len(scene.blanks)):
        scene = _varied(scene, index)
    scene = _all_joined_up(scene)
    return max(scene, fit_scene(scene, (REACH, REACH)), key=_score)


def _varied(scene: Scene, index: int) -> Scene:
    """Put a part together differently for as long as that gains. Only the most promising variants are fitted."""
    others = scene.with_blanks(*scene.blanks[:index], *scene.blanks[index + 1 :])
    clues = Clues(others)
    for _ in range(_MOST_EDITS):
        variants = [each for each in scene.blanks[index].variants() if each.sound]
        variants.sort(key=lambda blank: -_promise(clues, blank, 0.04))
        fitted = (fit_part(others, blank, clues.prizes, (0.035,)) for blank in variants[:_FITTED_VARIANTS])
        best = max((_swapped(scene, index, blank) for blank in fitted), key=_score, default=scene)
        if best.score <= scene.score:
            break
        scene = best
    return scene


def _distinct(branches: list[_Branch]) -> list[_Branch]:
    kept: list[_Branch] = []
    for branch in branches:
        if not any(_alike(branch.scene, other.scene) for other in kept):
            kept.append(branch)
    return kept


def _alike(first: Scene, second: Scene) -> bool:
    apart = np.abs(first.view.values - second.view.values)[[TURN, RISE]].max()
    kinds = [[(type(blank), getattr(blank, "axis", None)) for blank in scene.blanks] for scene in (first, second)]
    return bool(apart < np.radians(5) and kinds[0] == kinds[1])


def _grown(branch: _Branch) -> _Branch:
    """Add one part, from the layer with most unexplained ink that still yields one."""
    scene, dashes = branch.scene, branch.scene.sheet.dashes
    while NO_LAYER not in branch.exhausted:
        waiting = scene.remaining.visible * dashes.firmness**2
        amounts = {
            layer: waiting[dashes.layers == layer].sum()
            for layer in range(len(dashes.layer_names))
            if layer not in branch.exhausted
        }
        layer = max(amounts, key=amounts.__getitem__) if amounts and max(amounts.values()) > _LEAST_INK else NO_LAYER
        larger = _with_further_part(Clues(scene, layer))
        if larger and (larger.score > scene.score or not scene.blanks):
            return replace(branch, scene=_tidied(larger))
        branch = replace(branch, exhausted=branch.exhausted | {layer})
    return branch


def _with_further_part(clues: Clues) -> Scene | None:
    scene = clues.scene
    if clues.prizes.visible[clues.firm].sum() < _LEAST_INK:
        return None
    alone, fitted = scene.with_blanks(), []
    for propose, count, reaches in _PROPOSERS:
        for blank in _most_promising(clues, propose(clues), min(reaches[0], 0.06), count):
            fitted.append(fit_part(alone, blank, clues.prizes, reaches))
    fitted = _most_promising(clues, fitted, REACH, _PLACED)
    # A post's three edges are hard to find as a prism's, but its outer two are easily found as a cylinder's.
    posts = [blank for blank in fitted if isinstance(blank, Turned | Swept) and _is_post(blank)][:2]
    fitted += [fit_part(alone, _squared(post), clues.prizes, (0.04, 0.02)) for post in posts]
    fitted = _most_promising(clues, fitted, REACH, _PLACED + 1)
    if not scene.blanks:
        trials = [fit_scene(scene.with_blanks(blank), (0.06, 0.04, REACH)) for blank in fitted[:_FITTED_IN_PLACE]]
        return max(trials, key=_score, default=None)
    placed = [
        max((scene.with_blanks(*scene.blanks, each) for each in placements(clues, blank)), key=_score)
        for blank in fitted
    ]
    trials = []
    for trial in sorted(placed, key=_score, reverse=True)[:_FITTED_IN_PLACE]:
        trial = _joined_up(trial, len(scene.blanks))
        trials += [trial, scene.with_blanks(*scene.blanks, fit_part(scene, trial.blanks[-1], clues.prizes, (REACH,)))]
    if not trials:
        return None
    best = max(trials, key=_score)
    return max(best, fit_scene(best, (0.04, REACH)), key=_score)


def _most_promising(clues: Clues, blanks: Iterable[Blank], reach: float, count: int) -> list[Blank]:
    """Pick the best few, passing over those that are much like a better one."""
    kept: list[Blank] = []
    for blank in sorted(blanks, key=lambda blank: -_promise(clues, blank, reach)):
        rivals = (each for each in kept if type(each) is type(blank) and len(each.values) == len(blank.values))
        if len(kept) < count and all(np.abs(rival.bounds - blank.bounds).max() > 0.015 for rival in rivals):
            kept.append(blank)
    return kept


def _is_post(blank: Blank) -> bool:
    _, middle, longest = np.sort(np.ptp(blank.bounds, axis=0))
    return bool(longest > 2.5 * middle)


def _squared(post: Blank) -> Extruded:
    middle, half = post.bounds.mean(axis=0), np.ptp(post.bounds, axis=0) / 2
    half *= np.where(half < half.max(), 0.85, 1.0)
    return Extruded.block(np.array([middle - half, middle + half]))


def _promise(clues: Clues, blank: Blank, reach: float) -> float:
    """Estimate what a part would gain before its depth is known, so that other parts may or may not hide it."""
    picture = picture_of(blank.cage, clues.view)
    samples = contours(blank.cage, picture)
    rows, columns = (np.clip((samples[name] + HALF_SHEET) / PIXEL, 0, PIXELS - 1).astype(np.intp) for name in "yx")
    samples["demand"] *= np.where(clues.occupied[rows, columns], 0.4, 1.0)
    matches = match(samples, clues.prizes, reach)
    sections(picture, clues.prizes, matches, reach)
    return float(matches.earned.sum()) - clues.scene.sheet.line_charge(samples, matches) - clues.scene.sheet.price(blank, clues.view)


def _joined_up(scene: Scene, index: int, slack: float = 0.03) -> Scene:
    """Let a part's ends go on into other parts, wherever that costs next to nothing."""
    others = scene.with_blanks(*scene.blanks[:index], *scene.blanks[index + 1 :])
    for change in reaching(scene.blanks[index], others.cage):
        blank = scene.blanks[index].with_values(scene.blanks[index].values + change)
        if blank.sound and (longer := _swapped(scene, index, blank)).score > scene.score - slack:
            scene = longer
    return scene


def _all_joined_up(scene: Scene) -> Scene:
    for index in range(len(scene.blanks) if len(scene.blanks) > 1 else 0):
        scene = _joined_up(scene, index)
    return scene


def _tidied(scene: Scene) -> Scene:
    """Try variants of the last part, hollows, other turns of the camera, and doing without each earlier part."""
    scene = _varied(scene, len(scene.blanks) - 1)
    for index, blank in enumerate(scene.blanks):
        if isinstance(blank, Turned):
            for hollowed in propose_hollows(scene, blank):
                scene = max(scene, fit_scene(_swapped(scene, index, hollowed), (REACH, 0.02)), key=_score)
    swung = list(_swung(scene))
    for side in (swung[: len(swung) // 2], swung[len(swung) // 2 :]) if swung else ():
        best = max((_all_joined_up(each) for each in sorted(side, key=_score)[-3:]), key=_score)
        scene = max(scene, fit_scene(best, (0.04, REACH)), key=_score)
    for index in reversed(range(len(scene.blanks) - 1)):
        scene = max(scene, scene.with_blanks(*scene.blanks[:index], *scene.blanks[index + 1 :]), key=_score)
    return scene


def _swung(scene: Scene) -> Iterator[Scene]:
    """Round parts look the same from many turns, so only their seams and centre lines tell those apart."""
    for turn in _TURNS:
        angle = turn - scene.view.values[TURN]
        view: Viewpoint = scene.view.stepped(angle * np.eye(6)[TURN])
        blanks = [blank.swung(angle, view.eye) for blank in scene.blanks]
        if None in blanks:
            return
        yield Scene(scene.sheet, view, tuple(blank for blank in blanks if blank))


def _swapped(scene: Scene, index: int, blank: Blank) -> Scene:
    return scene.with_blanks(*scene.blanks[:index], blank, *scene.blanks[index + 1 :])


def _score(scene: Scene) -> float:
    return scene.score
