"""Changes to a scene that a least-squares fit cannot make. Each is kept only if the score does not suffer."""

from collections.abc import Iterator

import numpy as np

from recon3d.blanks.blank import about_z
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import TURN
from recon3d.fit.contact import reaching
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.proposals.clues import Clues
from recon3d.proposals.hollows import propose_hollows
from recon3d.proposals.prisms import prisms_from
from recon3d.scoring.score import REACH, Scene, best_of
from recon3d.selection.promise import most_promising

_MOST_EDITS, _FITTED_VARIANTS = 4, 3
_SLACK = 0.03  # what the score may lose by an end going on into another part
_RELIEF, _PROUD = 0.025, 0.15  # a part stands out by this much along the line of sight, in this share of its picture
_TURNS = np.radians(np.arange(16, 165, 7.0))


def tidied(scene: Scene) -> Scene:
    """Try variants of the last part, hollows, other turns of the camera, and doing without each earlier part."""
    scene = varied(scene, len(scene.blanks) - 1, 2)
    for index, blank in enumerate(scene.blanks):
        if isinstance(blank, Turned):
            for hollowed in propose_hollows(scene, blank):
                scene = best_of([scene, fit_scene(scene.swapped(index, hollowed), (REACH, 0.02))])
    swung = list(_swung(scene))
    for side in (swung[: len(swung) // 2], swung[len(swung) // 2 :]) if swung else ():
        best = best_of(all_joined_up(each) for each in sorted(side, key=lambda each: each.score)[-3:])
        scene = best_of([scene, fit_scene(best, (0.04, REACH))])
    for index in reversed(range(len(scene.blanks) - 1)):
        scene = best_of([scene, scene.without(index)])
    return scene


def varied(scene: Scene, index: int, edits: int = _MOST_EDITS) -> Scene:
    """Put a part together differently for as long as that gains. Only the most promising variants are fitted."""
    others = scene.without(index)
    clues = Clues(others)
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
        if blank.sound and (longer := scene.swapped(index, blank)).score > scene.score - _SLACK:
            scene = longer
    return scene


def all_joined_up(scene: Scene) -> Scene:
    """Do so for every part."""
    for index in range(len(scene.blanks) if len(scene.blanks) > 1 else 0):
        scene = joined_up(scene, index)
    return scene


def without_marks(scene: Scene) -> Scene:
    """Drop the parts that hardly stand out from the others. They only took up the ink of a mark on a face."""
    for index in reversed(range(len(scene.blanks))):
        others = scene.without(index)
        own = scene.picture.nearness > others.picture.nearness
        heights = scene.picture.nearness[own] - others.picture.nearness[own]
        if (
            others.blanks
            and not isinstance(scene.blanks[index], Boxed)
            and np.sum(heights > _RELIEF) <= _PROUD * own.sum()
        ):
            scene = others
    return scene


def crosswise(scene: Scene) -> Iterator[Scene]:
    """Read a lone prism with the other level axis for x. Symmetry may have completed an outline that has none."""
    blank, way = scene.blanks[0], 1.0 if scene.view.values[TURN] < np.pi / 2 else -1.0
    if isinstance(blank, Extruded) and len(scene.blanks) == 1 and not scene.view.front_given:
        view = scene.view.stepped(way * np.pi / 2 * np.eye(6)[TURN])
        near, far = about_z(blank.own_cage.vertices, way * np.pi / 2).reshape(2, -1, 3)
        axis = (1, 0, 2)[blank.axis]
        prisms = (each.slid(view.eye, 0.0) for each in prisms_from(near, axis, float((far - near)[0, axis]), 1.0))
        for prism in most_promising(Clues(Scene(scene.sheet, view, ())), prisms, REACH, 1):
            yield tidied(fit_scene(Scene(scene.sheet, view, (prism,)), (0.04, REACH)))


def _swung(scene: Scene) -> Iterator[Scene]:
    """Round parts look the same from many turns, so only their seams and centre lines tell those apart."""
    for turn in _TURNS:
        angle = turn - scene.view.values[TURN]
        view = scene.view.stepped(angle * np.eye(6)[TURN])
        if abs(view.values[TURN] - turn) > 1e-9:  # the designer has put the front on the other side
            continue
        blanks = [blank.swung(angle, view.eye) for blank in scene.blanks]
        if None in blanks:
            return
        yield Scene(scene.sheet, view, tuple(blank for blank in blanks if blank))
