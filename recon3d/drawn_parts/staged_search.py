"""Finding the parts that some strokes show on one stage: the best of each make, and what else the ink then needs."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from core2d.progress import advance
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.naming import make_of
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.drawn_parts.seating import buried_again, merit, placed
from recon3d.drawn_parts.stage import Stage
from recon3d.fit.least_squares import fit_part
from recon3d.makes import MAKES, Make
from recon3d.proposals.hollows import propose_hollows
from recon3d.scoring.score import REACH, Scene
from recon3d.selection.promise import most_promising
from recon3d.selection.rivals import Rivals, fitted_rivals, rivals
from recon3d.solids.space import MIRROR
from recon3d.views.region_parts import proposals
from recon3d.views.study import Study

PAPER_THIN = 0.014
"""The thickness on a stage below which a part is no more than a sheet."""
_BOARD = 0.25  # the thickness that a bare rectangle is given, as a share of its breadth
_PLACED = 5  # so many makes are tried in place
_MOST_PARTS, _MOST_EDITS, _MOST_CONTROLS = 6, 3, 9
_EXPLAINED = 0.85  # the share of the ink from which no further part is sought
_PART_GAIN = 0.12  # the least that a second part must gain, or a stray line would make one
_NEAR = 0.05  # on the stage
_HIDDEN_TWIN = 0.1  # the most that a twin may lose, if it is taken to be out of sight
_HOLLOW_GAIN = 0.3  # the least that a hollow must gain: close up, a rim that was drawn twice looks like a wall
_TWINS_APART = 0.12  # on the stage: the most by which two tubes may differ from being mirror images
_STRAIGHTNESS = 0.014  # on the stage: a line that strays less is straight


@dataclass(frozen=True, eq=False)
class Staged:
    """Some further parts on a stage."""

    stage: Stage
    scene: Scene
    charge: float = 0.0
    """For the stage, and for the ways in which the parts touch the solid."""
    paired: bool = False
    """Whether the designer has asked for pairs."""

    @property
    def value(self) -> float:
        """How well the parts fit their ink, less all that they are charged. Higher is better."""
        return merit(self.scene) - self.charge

    def with_part(self, blank: Blank) -> "Staged":
        """Add a blank that was shaped on the mirror plane, in the best place for it."""
        blank, charge = placed(self.stage, self.scene, blank, paired=self.paired)
        return replace(self, scene=self.scene.with_blanks(*self.scene.blanks, blank), charge=self.charge + charge)


def further_parts(start: Staged, makes: Collection[Make]) -> list[Staged]:
    """Add one part of each of the likeliest among some makes."""
    clues, found = start.stage.clues(start.scene), _rivals(start, makes)
    leading = most_promising(clues, (blanks[0] for blanks in found.values()), REACH, _PLACED, alike=True)
    larger = []
    for done, first in enumerate(leading):
        advance(done / len(leading))
        larger.append(max(map(start.with_part, found[make_of(first)]), key=lambda each: each.value))
    return larger


def completed(staged: Staged, *, alike: bool) -> Staged:
    """Refine the last part, and add parts while ink is left over. With `alike`, they are all of one make."""
    staged, makes = _refined(staged), [make_of(staged.scene.blanks[0])] if alike else list(MAKES)
    while len(staged.scene.blanks) < _MOST_PARTS and staged.scene.share_explained < _EXPLAINED:
        near = (each for each in further_parts(staged, makes) if _is_near(each.scene.blanks[-1], staged.scene))
        larger = max(near, key=lambda each: each.value, default=staged)
        if larger.value <= staged.value + _PART_GAIN:
            break
        staged = _refined(larger)
    return _with_hidden_twins(_as_boards(staged))


def _as_boards(staged: Staged) -> Staged:
    """Give some thickness to each block that was drawn as a bare rectangle."""
    scene = staged.scene
    for index, blank in enumerate(scene.blanks):
        sides = np.ptp(blank.bounds, axis=0)
        if make_of(blank) == "block" and sides.min() < PAPER_THIN < _BOARD * np.median(sides):
            more = np.zeros(3)
            more[sides.argmin()] = (min(_BOARD * np.median(sides), 4 * PAPER_THIN) - sides.min()) / 2
            board = Extruded.block(blank.bounds + np.array([-more, more]))
            scene = scene.swapped(index, replace(board, paired=blank.paired))
    return replace(staged, scene=scene)


def _is_near(blank: Blank, scene: Scene) -> bool:
    """Tell whether a blank comes up to the box round the solid and the earlier parts."""
    low, high = scene.cage.vertices.min(axis=0) - _NEAR, scene.cage.vertices.max(axis=0) + _NEAR
    return bool((blank.bounds[0] < high).all() and (blank.bounds[1] > low).all())


def tubes(start: Staged, radius: float) -> Staged:
    """Take each line for the middle of a tube with so many millimetres of radius."""
    dashes = start.scene.sheet.dashes
    for span in dashes.spans[:_MOST_PARTS]:
        spine = start.scene.view.on_plane(dashes.points[span], 0)
        bends = len(shapely.LineString(spine[:, 1:]).simplify(_STRAIGHTNESS).coords)
        radii = np.full(len(spine), radius / start.stage.length)
        if (blank := Swept.along(spine, radii, min(bends + (bends > 3), _MOST_CONTROLS))).sound:
            start = start.with_part(blank)
    return _in_pairs(start) if start.stage.is_on_mirror_plane else start


def _in_pairs(staged: Staged) -> Staged:
    """Keep one of any two tubes that mirror each other. If there are such, all beside the mirror plane are pairs."""
    kept: list[Blank] = []
    for blank in staged.scene.blanks:
        mirrored = np.sort(blank.bounds * MIRROR, axis=0)
        if not any(np.abs(other.bounds - mirrored).max() < _TWINS_APART for other in kept):
            kept.append(blank)
    if len(kept) == len(staged.scene.blanks):
        return staged
    pairs = (replace(blank, paired=blank.is_aside) for blank in kept)
    return replace(staged, scene=staged.scene.with_blanks(*pairs))


def _rivals(start: Staged, makes: Collection[Make]) -> Rivals:
    """Propose the best blanks of each make. A view that is square on has the proposers of flat views as well."""
    clues = start.stage.clues(start.scene)
    if not start.scene.sheet.flat:
        return rivals(clues, makes)
    found = rivals(clues, [make for make in makes if make in ("revolution_y", "revolution_z", "sweep")])
    for make, blanks in fitted_rivals(clues, proposals(Study((start.scene,)), joined=True), makes).items():
        found[make] = most_promising(clues, blanks + found.get(make, []), REACH, 2)
    return {make: blanks for make, blanks in found.items() if blanks}


def _refined(staged: Staged) -> Staged:
    """Fit the last part where it now is, and put it together differently for as long as that gains."""
    scene, others = staged.scene, staged.scene.without(len(staged.scene.blanks) - 1)
    clues, make = staged.stage.clues(others), make_of(scene.blanks[-1])

    def fitted(blanks: list[Blank]) -> Iterator[Scene]:
        for blank in blanks:
            moved = fit_part(others, blank, clues.prizes, (0.035, 0.02))
            yield others.with_blanks(*others.blanks, buried_again(staged.stage, blank, moved))

    scene = max(scene, *fitted([scene.blanks[-1]]), key=merit)
    for _ in range(_MOST_EDITS):
        variants = (each for each in scene.blanks[-1].variants() if make_of(each) == make)
        best = max([scene, *fitted(most_promising(clues, variants, 0.04, 3, alike=True))], key=merit)
        if best is scene:
            break
        scene = best
    if isinstance(last := scene.blanks[-1], Turned):
        hollowed = max(fitted(list(propose_hollows(scene, last))), key=merit, default=scene)
        scene = hollowed if merit(hollowed) > merit(scene) + _HOLLOW_GAIN else scene
    return replace(staged, scene=scene)


def _with_hidden_twins(staged: Staged) -> Staged:
    """Where some of the parts were drawn as a pair, the twin of another may be out of sight, as a back leg is."""
    scene = staged.scene
    if not any(each.paired for each in scene.blanks):
        return staged
    for index, blank in enumerate(scene.blanks):
        if blank.is_aside:
            twinned = scene.swapped(index, replace(blank, paired=True))
            scene = twinned if twinned.ink_score > scene.ink_score - _HIDDEN_TWIN else scene
    return replace(staged, scene=scene)
