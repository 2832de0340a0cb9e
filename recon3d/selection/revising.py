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
from recon3d.fit.least_squares import fit_part, fit_scene, refitted
from recon3d.proposals.clues import Clues
from recon3d.proposals.hollows import propose_hollows
from recon3d.proposals.inscribing import inscribed_prisms
from recon3d.proposals.posts import as_posts
from recon3d.scoring.cage import inside
from recon3d.scoring.score import REACH, WIDE_REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.promise import most_promising

UPSET = 0.3
"""What another camera must gain to overturn a reading that the designer has begun to correct."""
_MOST_EDITS, _QUICK_EDITS = 4, 2  # how often a part is put together differently: at the end, and just after it is added
_FITTED_VARIANTS = 3
_JOINED_TURNS = 3  # so many turns of each half are scored again with their parts joined up
_FEW_PARTS = 3  # in a scene of no more parts, the earlier ones are placed again
_NARROW = 0.25  # the half-width up to which a part may be one of a pair
_VARIANT_REACHES, _POST_REACHES = (0.035,), (0.03, 0.02)
_LOFT_REACHES = (0.08, 0.06, WIDE_REACH, REACH)
_INSCRIBED_REACH = 0.05
_ABOVE = 0.02  # on the unit sheet
_SLACK = 0.03  # what the score may lose by an end going on into another part
_TUBE_SLACK = 0.15  # and for a tube, since a handle that points at a body is meant to reach it
_TURNS = np.radians(np.arange(16, 165, 7.0))


def tidied(scene: Scene, stated: int = 0) -> Scene:
    """Try variants of the last part, hollows, other turns of the camera, and doing without each earlier part.

    The first so many parts were `stated` by the designer. They keep their places in the scene, and their forms.
    """
    if len(scene.blanks) > stated:
        scene = varied(scene, len(scene.blanks) - 1, _QUICK_EDITS)
    scene = _with_hollows(scene)
    scene = _with_lofts_shaped(scene)
    scene = _with_posts(scene, stated)
    if len(scene.blanks) <= _FEW_PARTS:
        for index in range(max(len(scene.blanks) - 1, 1)):
            scene = _placed_again(scene, index)
    scene = _at_best_turn(scene, UPSET if stated else 0.0)
    for index in reversed(range(stated, len(scene.blanks) - 1)):
        scene = best_of([scene, scene.without(index)])
    return scene


def _with_hollows(scene: Scene) -> Scene:
    """Open the revolutions that gain by it, and close the bores that have turned out to be the foot of another part."""
    for index, blank in enumerate(scene.blanks):
        if not isinstance(blank, Turned):
            continue
        if not _is_stood_on(scene, index, blank):
            for hollowed in propose_hollows(scene, blank):
                opened = refitted(scene.swapped(index, hollowed))
                # Upright vessels get the benefit of the doubt. On a knob, a second ring may be the first drawn again.
                if blank.axis == 2 or opened.ink_score > scene.ink_score:
                    scene = best_of([scene, opened])
        elif blank.hollow == "bore":
            scene = scene.swapped(index, replace(blank, hollow=None))
    return scene


def _with_lofts_shaped(scene: Scene) -> Scene:
    """Fit each loft again from afar, since it settles on its outline long before its sections draw it into shape."""
    for index, blank in enumerate(scene.blanks):
        if isinstance(blank, Lofted):
            starts = (scene.swapped(index, each) for each in (blank, *blank.flattened()))
            scene = best_of([scene, *(fit_scene(start, _LOFT_REACHES) for start in starts)])
    return scene


def _with_posts(scene: Scene, stated: int) -> Scene:
    """Try each prism that was not stated as one that stands on posts."""
    for index in reversed(range(stated, len(scene.blanks))):
        for parts in as_posts(scene.blanks[index]):
            split = scene.with_blanks(*scene.blanks[:index], *scene.blanks[index + 1 :], *parts)
            scene = max(scene, fit_scene(split, _POST_REACHES), key=lambda each: each.score + each.incompleteness)
    return scene


def _at_best_turn(scene: Scene, margin: float) -> Scene:
    """Fit the best of the lower half of the camera's turns, and of the upper. Keep one that gains by a margin."""
    swung = list(_swung(scene))
    if not swung:
        return scene
    middle = len(swung) // 2
    for half in (swung[:middle], swung[middle:]):
        leading = sorted(half, key=lambda each: each.score)[-_JOINED_TURNS:]
        best = refitted(best_of(all_joined_up(each) for each in leading))
        if best.score > scene.score + margin:
            scene = best
    return scene


def _is_stood_on(scene: Scene, index: int, blank: Turned) -> bool:
    """Tell whether another part covers the middle of a revolution's last end, so that a ring there is its foot."""
    centres = blank.rings(blank.values[None])[0].mean(axis=1)
    end = centres[len(blank.profile.sampling[1]) - 1]
    others = scene.without(index)
    just_beyond = end + _ABOVE * unit(end - centres[0])
    return bool(others.blanks) and bool(inside(others.cage, just_beyond[None])[0])


def _placed_again(scene: Scene, index: int) -> Scene:
    """Try an early part, which was put on the mirror plane for want of anything else, as one of a pair."""
    blank = scene.blanks[index]
    if blank.paired or isinstance(blank, Boxed) or blank.bounds[1, 0] > _NARROW:
        return scene
    best = best_of(scene.swapped(index, each) for each in placements(Clues(scene.without(index)), blank))
    return best_of([scene, best, refitted(best)]) if best.blanks[index].paired else scene


def varied(scene: Scene, index: int, edits: int = _MOST_EDITS, own: BoolArray | None = None) -> Scene:
    """Put a part together differently for as long as that gains. Only the most promising variants are fitted.

    If its `own` dashes are known, it is fitted to those alone.
    """
    others = scene.without(index)
    clues = Clues(others, claimed=None if own is None else ~own)
    for _ in range(edits):
        variants = most_promising(clues, scene.blanks[index].variants(), WIDE_REACH, _FITTED_VARIANTS, alike=True)
        fitted = (scene.swapped(index, fit_part(others, blank, clues.prizes, _VARIANT_REACHES)) for blank in variants)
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
    """Let the ends of every part go on into other parts, wherever that costs next to nothing."""
    if len(scene.blanks) > 1:
        for index in range(len(scene.blanks)):
            scene = joined_up(scene, index)
    return scene


def inscribed(scene: Scene) -> Iterator[Scene]:
    """Take a lone box for scaffolding, and read the prism that was drawn within it."""
    clues = Clues(scene.with_blanks())
    for prism in most_promising(clues, inscribed_prisms(clues, scene.blanks[0].bounds), _INSCRIBED_REACH, 1):
        yield tidied(fit_scene(scene.with_blanks(prism), (_INSCRIBED_REACH, REACH)))


def from_other_side(scene: Scene) -> Iterator[Scene]:
    """Yield a scene of round parts and tubes with its mirror plane a quarter turn further, and the other way about."""
    turn = scene.view.values[TURN]
    others = [each for each in _swung(scene) if (each.view.values[TURN] < np.pi / 2) != (turn < np.pi / 2)]
    if not others:
        return
    for wanted in ((turn + np.pi / 2) % np.pi, np.pi - turn):
        gaps = [abs(each.view.values[TURN] - wanted) for each in others]
        yield all_joined_up(others[int(np.argmin(gaps))])


def _swung(scene: Scene) -> Iterator[Scene]:
    """Yield the scene as seen from each of the `_TURNS`, if all its parts can keep their pictures.

    Round parts look the same from many turns, so only their seams and centre lines tell those apart.
    """
    for turn in _TURNS:
        angle = turn - scene.view.values[TURN]
        view = scene.view.turned(angle)
        if abs(view.values[TURN] - turn) > 1e-9:  # the designer has put the front on the other side
            continue
        blanks = [blank.swung(angle, view.eye) for blank in scene.blanks]
        if None in blanks:
            return
        yield Scene(scene.sheet, view, tuple(blank for blank in blanks if blank))
