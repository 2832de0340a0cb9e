"""Changes to a scene that a least-squares fit cannot make. Each is kept only if the score does not suffer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core2d.arrays import BoolArray
from core2d.polyline import unit
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.lofted import Lofted
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import TURN
from recon3d.fit.contact import reaching
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.proposals.clues import Clues
from recon3d.proposals.hollows import propose_hollows
from recon3d.proposals.inscribing import inscribed_prisms
from recon3d.proposals.posts import as_posts
from recon3d.scoring.cage import inside
from recon3d.scoring.score import REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.promise import most_promising

UPSET = 0.3
"""What another camera must gain to overturn a reading that the designer has begun to correct."""
_MOST_EDITS, _FITTED_VARIANTS = 4, 3
_FEW_PARTS, _NARROW = 3, 0.25
_ABOVE = 0.02  # on the unit sheet
_SLACK = 0.03  # what the score may lose by an end going on into another part
_TUBE_SLACK = 0.15  # and for a tube, since a handle that points at a body is meant to reach it
_TURNS = np.radians(np.arange(16, 165, 7.0))


def tidied(scene: Scene, stated: int = 0) -> Scene:
    """Try variants of the last part, hollows, other turns of the camera, and doing without each earlier part.

    The first so many parts were `stated` by the designer. They keep their places in the scene, and their forms.
    """
    if len(scene.blanks) > stated:
        scene = varied(scene, len(scene.blanks) - 1, 2)
    for index, blank in enumerate(scene.blanks):
        if isinstance(blank, Turned) and _is_stood_on(scene, index, blank):
            scene = scene.swapped(index, replace(blank, hollow=None)) if blank.hollow == "bore" else scene
        elif isinstance(blank, Turned):
            for hollowed in propose_hollows(scene, blank):
                opened = fit_scene(scene.swapped(index, hollowed), (0.04, REACH))
                # Upright vessels get the benefit of the doubt. On a knob, a second ring may be the first drawn again.
                if blank.axis == 2 or opened.ink_score > scene.ink_score:
                    scene = best_of([scene, opened])
    for index, blank in enumerate(scene.blanks):
        # A loft is soft enough to settle on its outline long before its sections have drawn it into shape.
        if isinstance(blank, Lofted):
            starts = (scene.swapped(index, each) for each in (blank, *blank.flattened()))
            scene = best_of([scene, *(fit_scene(start, (0.08, 0.06, 0.04, REACH)) for start in starts)])
    for index in reversed(range(stated, len(scene.blanks))):
        for parts in as_posts(scene.blanks[index]):
            split = scene.with_blanks(*scene.blanks[:index], *scene.blanks[index + 1 :], *parts)
            scene = max(scene, fit_scene(split, (0.03, 0.02)), key=lambda each: each.score + each.incompleteness)
    for index in range(max(len(scene.blanks) - 1, 1) if len(scene.blanks) <= _FEW_PARTS else 0):
        scene = _placed_again(scene, index)
    swung = list(_swung(scene))
    for side in (swung[: len(swung) // 2], swung[len(swung) // 2 :]) if swung else ():
        best = best_of(all_joined_up(each) for each in sorted(side, key=lambda each: each.score)[-3:])
        best = fit_scene(best, (0.04, REACH))
        scene = best if best.score > scene.score + UPSET * bool(stated) else scene
    for index in reversed(range(stated, len(scene.blanks) - 1)):
        scene = best_of([scene, scene.without(index)])
    return scene


def _is_stood_on(scene: Scene, index: int, blank: Turned) -> bool:
    """Tell whether another part covers the middle of a revolution's last end, so that a ring there is its foot."""
    rings = blank.rings(blank.values[None])[0].mean(axis=1)
    end = rings[len(blank.profile.sampling[1]) - 1]
    others = scene.without(index)
    return bool(others.blanks) and bool(inside(others.cage, (end + _ABOVE * unit(end - rings[0]))[None])[0])


def _placed_again(scene: Scene, index: int) -> Scene:
    """Try an early part, which was put on the mirror plane for want of anything else, as one of a pair."""
    blank = scene.blanks[index]
    if blank.paired or isinstance(blank, Boxed) or blank.bounds[1, 0] > _NARROW:
        return scene
    best = best_of(scene.swapped(index, each) for each in placements(Clues(scene.without(index)), blank))
    return best_of([scene, best, fit_scene(best, (0.04, REACH))]) if best.blanks[index].paired else scene


def varied(scene: Scene, index: int, edits: int = _MOST_EDITS, own: BoolArray | None = None) -> Scene:
    """Put a part together differently for as long as that gains. Only the most promising variants are fitted.

    If its `own` dashes are known, it is fitted to those alone.
    """
    others = scene.without(index)
    clues = Clues(others, claimed=None if own is None else ~own)
    for _ in range(edits):
        variants = most_promising(clues, scene.blanks[index].variants(), 0.04, _FITTED_VARIANTS, alike=True)
        fitted = (scene.swapped(index, fit_part(others, blank, clues.prizes, (0.035,))) for blank in variants)
        best = best_of([scene, *fitted])
        if best is scene:
            break
        scene = best
    return scene


def joined_up(scene: Scene, index: int) -> Scene:
    """Let a part's ends go on into other parts, wherever that costs next to nothing."""
    for change in reaching(scene.blanks[index], scene.without(index).cage):
        blank = scene.blanks[index].with_values(scene.blanks[index].values + change)
        slack = _TUBE_SLACK if isinstance(blank, Swept) else _SLACK
        if blank.sound and (longer := scene.swapped(index, blank)).score > scene.score - slack:
            scene = longer
    return scene


def all_joined_up(scene: Scene) -> Scene:
    """Do so for every part."""
    for index in range(len(scene.blanks) if len(scene.blanks) > 1 else 0):
        scene = joined_up(scene, index)
    return scene


def inscribed(scene: Scene) -> Iterator[Scene]:
    """Take a lone box for scaffolding, and read the prism that was drawn within it."""
    clues = Clues(scene.with_blanks())
    for prism in most_promising(clues, inscribed_prisms(clues, scene.blanks[0].bounds), 0.05, 1):
        yield tidied(fit_scene(scene.with_blanks(prism), (0.05, REACH)))


def from_other_side(scene: Scene) -> Iterator[Scene]:
    """Yield a scene of round parts and tubes with its mirror plane a quarter turn further, and the other way about."""
    turn, swung = scene.view.values[TURN], list(_swung(scene))
    others = [each for each in swung if (each.view.values[TURN] < np.pi / 2) != (turn < np.pi / 2)]
    for wanted in ((turn + np.pi / 2) % np.pi, np.pi - turn) if others else ():
        gaps = [abs(each.view.values[TURN] - wanted) for each in others]
        yield all_joined_up(others[int(np.argmin(gaps))])


def _swung(scene: Scene) -> Iterator[Scene]:
    """Round parts look the same from many turns, so only their seams and centre lines tell those apart."""
    for turn in _TURNS:
        angle = turn - scene.view.values[TURN]
        view = scene.view.turned(angle)
        if abs(view.values[TURN] - turn) > 1e-9:  # the designer has put the front on the other side
            continue
        blanks = [blank.swung(angle, view.eye) for blank in scene.blanks]
        if None in blanks:
            return
        yield Scene(scene.sheet, view, tuple(blank for blank in blanks if blank))
