"""Choosing between readings that explain the ink about equally well, by what a designer more likely meant."""

from dataclasses import replace

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import CONVERGENCE, TILT, USUAL
from recon3d.fit.least_squares import fit_scene
from recon3d.scoring.depth import NO_FACE
from recon3d.scoring.score import REACH, Scene

_TWIN_DOUBT = 0.25  # in the score's unit: what a reading may lose by not having to assume a hidden twin
_STEEP = 0.42  # how strongly upright lines may converge: the convergence, times the share of it that the tilt leaves
_INK_SLACK = 0.1  # in the score's unit: what the ink may lose under a usual camera
_REFIT = (0.08, 0.05, REACH)


def as_likely_meant(scenes: list[Scene]) -> list[Scene]:
    """Put first the scene that was most likely meant, of some that are sorted by their scores."""
    if not scenes:
        return scenes
    first = _without_hidden_twins(scenes)
    return [_with_tapers(first), *(scene for scene in scenes if scene is not first)]


def _without_hidden_twins(scenes: list[Scene]) -> Scene:
    """Prefer one knob in the middle of the front to the same knob on a side, with a twin that nothing shows."""
    best = scenes[0]
    if not _has_hidden_twin(best):
        return best
    for scene in scenes[1:]:
        is_crosswise = scene.view.quarter_turn != best.view.quarter_turn
        as_good = scene.score > best.score - _TWIN_DOUBT and len(scene.blanks) >= len(best.blanks)
        if is_crosswise and as_good and not any(blank.paired for blank in scene.blanks):
            return scene
    return best


def _has_hidden_twin(scene: Scene) -> bool:
    faces = scene.picture.front[scene.picture.front != NO_FACE]
    is_paired = [blank.paired for blank in scene.blanks for _ in range(1 + blank.paired)]  # for each shell
    pixels = np.bincount(scene.cage.shells[faces], minlength=len(is_paired))
    return bool((pixels[is_paired] == 0).any())


def _with_tapers(scene: Scene) -> Scene:
    """Read sides that close in downwards as a taper, if only a steep perspective would make a cylinder of them.

    The score favours the cylinder, since its sides run to a vanishing point. But a round body has no other straight
    lines to bear that point out.
    """
    view = scene.view
    is_round = all(isinstance(blank, Turned | Swept) for blank in scene.blanks)
    is_steep = view.values[CONVERGENCE] * (1 - view.values[TILT]) > _STEEP
    if not (is_round and is_steep and any(map(_is_upright, scene.blanks))):
        return scene
    step = np.zeros(len(view.values))
    step[[CONVERGENCE, TILT]] = (USUAL - view.values)[[CONVERGENCE, TILT]]
    usual = Scene(scene.sheet, view.stepped(step).holding(CONVERGENCE, TILT), tuple(map(_free_to_taper, scene.blanks)))
    usual = fit_scene(usual, _REFIT)
    return usual if usual.ink_score > scene.ink_score - _INK_SLACK else scene


def _is_upright(blank: Blank) -> bool:
    return isinstance(blank, Turned) and blank.axis == 2


def _free_to_taper(blank: Blank) -> Blank:
    if isinstance(blank, Turned) and _is_upright(blank):
        return replace(blank, profile=replace(blank.profile, tapers=True))
    return blank
