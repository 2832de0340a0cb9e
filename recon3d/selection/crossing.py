"""Reading a scene again with the other level axis for x.

A camera cannot tell which of the two crosses the mirror plane, and the first parts often fit either way.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank, about_z
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import TURN
from recon3d.fit.least_squares import fit_part, refitted
from recon3d.proposals.clues import Clues
from recon3d.proposals.prisms import prisms_from
from recon3d.proposals.revolutions import centred
from recon3d.scoring.score import WIDE_REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.promise import most_promising
from recon3d.solids.space import MIRROR

_OTHER_AXIS = (1, 0, 2)  # what each axis becomes
_MOST_PARTS = 4
_SIFTING_REACH = 0.045
_BLOCKY = 0.85


def crosswise(scene: Scene, boxes: Sequence[Scene] = ()) -> Iterator[Scene]:
    """Yield the scene read the other way, if it can be. Each part keeps its picture and is placed anew.

    A box cannot be turned, so its place is taken by the one among `boxes` that has the other face for its front.
    """
    angle = scene.view.quarter_turn
    starts = [Scene(scene.sheet, scene.view.turned(angle), ())]
    if any(isinstance(blank, Boxed) for blank in scene.blanks):
        starts = [box for box in boxes if (box.view.values[TURN] - np.pi / 2) * angle > 0]
    if scene.view.front_given or not starts:
        return
    crossed = starts[0]
    for blank in sorted(scene.blanks, key=lambda each: -np.ptp(each.bounds, axis=0).prod())[:_MOST_PARTS]:
        crossed = _with_best_of(crossed, _turned(blank, np.ones(3), angle, crossed.view.eye))
        if blank.paired:
            crossed = _with_best_of(crossed, _turned(blank, MIRROR, angle, crossed.view.eye))
    if crossed.blanks:
        yield refitted(crossed)


def _with_best_of(scene: Scene, blanks: Iterable[Blank]) -> Scene:
    """Fit and place the most promising of some blanks. It is kept if it is the scene's first, or if it gains."""
    clues = Clues(scene)
    chosen = most_promising(clues, blanks, _SIFTING_REACH, 1, alike=True)
    if not chosen:
        return scene
    fitted = fit_part(scene.with_blanks(), chosen[0], clues.prizes, (WIDE_REACH,))
    places = placements(clues, fitted) if scene.blanks else [fitted]
    larger = best_of(scene.with_blanks(*scene.blanks, each) for each in places)
    return larger if not scene.blanks or larger.prospect > scene.prospect else scene


def _turned(blank: Blank, side: FloatArray, angle: float, eye: FloatArray) -> Iterator[Blank]:
    """Make the blanks on the new mirror plane that look like a blank, or like its twin if `side` is `MIRROR`."""
    if isinstance(blank, Extruded):
        near, far = about_z(blank.own_cage.vertices * side, angle).reshape(2, -1, 3)
        axis = _OTHER_AXIS[blank.axis]
        yield from (each.slid(eye, 0.0) for each in prisms_from(near, axis, float((far - near)[0, axis]), _BLOCKY))
    elif isinstance(blank, Turned) and not blank.leaning:
        axis = _OTHER_AXIS[blank.axis]
        way = np.sign(about_z(blank.axes[2], angle)[axis])
        profile, knots = replace(blank.profile, twins=None), blank.knots * [way, 1.0]
        turned = Turned.of(about_z(blank.values[:3] * side, angle), axis, profile, knots)
        yield from centred(turned.hollowed(blank.hollow, blank.values[3]) if axis == 2 else turned, eye)
    elif swung := blank.swung(angle, eye):
        yield swung
