"""Hollows in flat views: a revolution that is seen end on, with a ring within its rim that no other part explains."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.blanks.turned import Turned
from recon3d.scoring.score import REACH, Scene
from recon3d.views.study import Study, sight_axis

_WALLS = np.arange(0.02, 0.4, 0.005)  # the thicknesses that are tried, on the unit sheet
_ON_RING, _INKED = 0.01, 0.55  # how near ink must be to a ring, and along what share of it
_RINGS_TRIED = 2
_THIN_WALLED = 0.3  # of the radius
_WORTH = 0.1  # the ink that a hollow must explain
_THICKEST = 0.85  # of the radius


def hollowed(study: Study) -> Iterator[Study]:
    """Yield the study with one of its revolutions opened as a vessel, or with a bore."""
    for index, blank in enumerate(study.blanks):
        for number, scene in enumerate(study.scenes):
            if not isinstance(blank, Turned) or blank.axis != sight_axis(scene) or blank.profile.twins or blank.hollow:
                continue
            facing = _facing(blank, scene.view.eye)
            for wall in _walls(scene, facing)[:_RINGS_TRIED]:
                opened = facing.hollowed("vessel" if wall < _THIN_WALLED * facing.knots[-1, 1] else "bore", wall)
                trial = study.swapped(index, opened).fitted((REACH,)) if opened.sound else study
                if trial.scenes[number].ink_score > scene.ink_score + _WORTH:
                    yield trial


def _walls(scene: Scene, blank: Turned) -> list[float]:
    """List how far each inked ring lies within the rim of a revolution's last end, the outermost first."""
    dashes, rim = scene.sheet.dashes, blank.knots[-1, 1]
    walls = _WALLS[_THICKEST * rim > _WALLS]
    within = rim - norms(dashes.points - scene.view.project(blank.values[:3])[:2])
    inked = (np.abs(within - walls[:, None]) < _ON_RING) @ dashes.shares / (2 * np.pi * (rim - walls))
    padded = np.pad(inked, 1)
    is_peak = (inked > padded[:-2]) & (inked >= padded[2:])
    return [float(wall) for wall in walls[is_peak & (inked > _INKED)]]


def _facing(blank: Turned, eye: FloatArray) -> Turned:
    """Reverse a revolution's side if need be, so that its last end faces the eye."""
    if (blank.knots[-1, 0] - blank.knots[0, 0]) * eye[blank.axis] > 0:
        return blank
    return blank.with_side(replace(blank.profile, corners=blank.profile.corners[::-1]), blank.knots[::-1])
