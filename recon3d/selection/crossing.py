"""Reading a scene again with the other level axis for x.

A camera cannot tell which of the two crosses the mirror plane, and the first parts often fit either way.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from recon3d.blanks.blank import Blank, about_z
from recon3d.blanks.boxed import Boxed
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.turned import Turned
from recon3d.camera.viewpoint import TURN
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.proposals.clues import Clues
from recon3d.proposals.prisms import prisms_from
from recon3d.proposals.revolutions import centred
from recon3d.scoring.score import REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.promise import most_promising
from recon3d.solids.space import MIRROR

_OTHER_AXIS = (1, 0, 2)
_MOST_PARTS = 4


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
        for twin in (False, True)[: 1 + blank.paired]:
            clues = Clues(crossed)
            for turned in most_promising(clues, _turned(blank, twin, angle, crossed.view.eye), 0.045, 1, alike=True):
                turned = fit_part(crossed.with_blanks(), turned, clues.prizes, (0.04,))
                places = placements(clues, turned) if crossed.blanks else [turned]
                larger = best_of(crossed.with_blanks(*crossed.blanks, each) for each in places)
                crossed = larger if not crossed.blanks or larger.prospect > crossed.prospect else crossed
    if crossed.blanks:
        yield fit_scene(crossed, (0.04, REACH))


def _turned(blank: Blank, twin: bool, angle: float, eye: np.ndarray) -> Iterator[Blank]:
    """Make the blanks on the new mirror plane that look like a blank, or like its twin."""
    side = MIRROR if twin else np.ones(3)
    if isinstance(blank, Extruded):
        near, far = about_z(blank.own_cage.vertices * side, angle).reshape(2, -1, 3)
        axis = _OTHER_AXIS[blank.axis]
        yield from (each.slid(eye, 0.0) for each in prisms_from(near, axis, float((far - near)[0, axis]), 0.85))
    elif isinstance(blank, Turned) and not blank.leaning:
        axis = _OTHER_AXIS[blank.axis]
        way = np.sign(about_z(blank.axes[2], angle)[axis])
        profile, knots = replace(blank.profile, twins=None), blank.knots * [way, 1.0]
        turned = Turned.of(about_z(blank.values[:3] * side, angle), axis, profile, knots)
        yield from centred(turned.hollowed(blank.hollow, blank.values[3]) if axis == 2 else turned, eye)
    elif swung := blank.swung(angle, eye):
        yield swung
