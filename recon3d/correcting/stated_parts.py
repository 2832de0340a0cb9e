"""The search around stated parts. They come first in a scene, where nothing drops or splits them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.progress import advance, stage
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.naming import make_of
from recon3d.camera.guesses import guess_cameras
from recon3d.camera.viewpoint import CONVERGENCE, TURN, Viewpoint
from recon3d.correcting.claims import Claims
from recon3d.correcting.corrections import StatedPart
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.makes import MAKES, Make
from recon3d.proposals.clues import Clues
from recon3d.proposals.wrapping import wrapped_round
from recon3d.scoring.depth import NO_FACE, front_faces
from recon3d.scoring.extents import extent_charge, extent_of_ink
from recon3d.scoring.score import REACH, Scene, best_of
from recon3d.selection.adding import with_further_part
from recon3d.selection.confidence import judgement
from recon3d.selection.cuts import pocket_ink
from recon3d.selection.depth_placement import placements
from recon3d.selection.false_parts import without_marks
from recon3d.selection.revising import UPSET, all_joined_up, joined_up, tidied, varied
from recon3d.selection.rivals import rivals
from recon3d.selection.search import gains
from recon3d.solids.model import UNSURE

_AFRESH = 0.3  # the share of the ink from which the stated parts may overturn the camera
_CAMERAS = 2  # so many are guessed for a fresh start
_SHAPES = 4  # so many shapes of a stated make are tried
_FITTED, _FROM_NOTHING = 3, 2  # how many forms are fitted in place, and how many of the fresh starts are finished
_OWN_INK = 0.7  # how much more its own ink counts for a stated part, whether explained or left outside
_MOST_FURTHER = 8  # parts that are added for the ink that nobody has spoken for
_FLUSH_SLACK = 0.05  # what the score may lose by a part ending level with another
_OFFSETS = np.arange(-0.5, 0.51, 0.04)  # on the unit sheet: the x at which one of a pair is tried
_STATING = 0.7  # the share of the progress that goes to adding the stated parts


class _Start(NamedTuple):
    """A scene to which stated parts are to be added."""

    scene: Scene
    displaced: Sequence[Blank]
    """The blanks that were taken out of it, since they were made from the same ink."""
    built: int
    """How many of the stated parts it has already."""


def corrected_scene(readings: Sequence[Scene], built: int, blank_sheet: Scene, claims: Claims) -> Scene | None:
    """Find the best scene that has every stated part, or None if their ink makes none.

    It starts from the `readings` before the last correction, in which so many stated parts were `built`, and changes
    them as little as it can. The camera of a doubtful reading may be what misled it, so parts that have much of the
    ink are also read on a `blank_sheet`, under several cameras.
    """
    is_sure = bool(readings) and judgement(readings[0])[0] >= UNSURE
    shares = [claims.share(own) for _, own in claims.stated]
    says_much = len(shares) > built and sum(shares[built:] if is_sure else shares) > _AFRESH
    starts = [_Start(*claims.cleared(scene, built), built) for scene in readings]
    if says_much or not readings:
        starts += [_Start(Scene(blank_sheet.sheet, view, ()), [], 0) for view in _cameras(blank_sheet, readings)]
    scenes = []
    for index, start in enumerate(starts):
        with stage(_STATING * index / len(starts), _STATING * (index + 1) / len(starts)):
            scenes.append(_with_stated_parts(start, claims))

    # Only the leading scenes are completed. A fresh start must be clearly better to overturn the reading.
    values: dict[Scene, float] = {}
    with stage(_STATING, 1.0):
        for scene in _leading(scenes[: len(readings)], 1):
            if (completed := _completed(scene, claims, built if is_sure else 0)).blanks:
                values[completed] = completed.score + _own_ink(completed, claims) + UPSET
        for scene in _leading(scenes[len(readings) :], _FROM_NOTHING):
            if (completed := _completed(scene, claims, 0)).blanks:
                values[completed] = completed.score + _own_ink(completed, claims)
    return max(values, key=values.__getitem__, default=None)


def _leading(scenes: Sequence[Scene | None], count: int) -> list[Scene]:
    return sorted(filter(None, scenes), key=lambda each: -each.prospect)[:count]


def forms_for(scene: Scene, part: StatedPart, own: BoolArray, known: Sequence[Blank]) -> list[Scene]:
    """Add a stated part in each make that it may have, best first. `known` blanks are tried as they are."""
    makes = [part.make] if part.make else list(MAKES)
    shapes, dashes = _SHAPES if part.make else 1, scene.sheet.dashes
    if not own.any():
        return []
    extent = extent_of_ink(dashes.points[own], (dashes.prizes.visible * dashes.firmness**2)[own] + 1e-12)
    scene = Scene(replace(scene.sheet, extents=(*scene.sheet.extents, extent)), scene.view, scene.blanks)
    clues, whole_drawing = Clues(scene, claimed=~own), Clues(scene)
    found = rivals(clues, makes, shapes + 1)
    trials = []
    for done, make in enumerate(makes):
        advance(done / len(makes))
        plain = _plain_blanks(clues, extent, make)[:shapes] if part.make or not make.startswith("prism") else []
        # Each group is one shape in several places, of which only the best is kept.
        groups = [_places(whole_drawing, shaped, part) for shaped in (*found.get(make, []), *plain)]
        if part.within is None:  # what was split is no candidate for either half
            groups += [[each] for each in known if make_of(each) == make and (each.paired or not part.paired)]
        larger = ([scene.with_blanks(*scene.blanks, blank) for blank in group] for group in groups if group)
        placed = [max(group, key=lambda each: _worth(each, own)) for group in larger]
        trials += sorted(placed, key=lambda each: -_worth(each, own))[:shapes]
    return sorted(trials, key=lambda each: -_worth(each, own))


def _plain_blanks(clues: Clues, extent: FloatArray, make: Make) -> list[Blank]:
    """List blocks or cylinders just as large as some ink, as they are and fitted to it, the most promising first."""
    scene = clues.scene
    blanks = list(wrapped_round(extent, scene.view, make))
    blanks += [fit_part(scene.emptied(), each, clues.prizes, (0.05, 0.035, REACH)) for each in blanks]
    blanks = [each for each in blanks if make_of(each) == make or make.startswith("prism")]
    return sorted(blanks, key=lambda each: -scene.with_blanks(*scene.blanks, each).prospect)


def _places(clues: Clues, blank: Blank, part: StatedPart) -> list[Blank]:
    """List the depths to try for a blank on the mirror plane. One of a pair is tried all along the line of sight."""
    found = list(placements(clues, blank))
    if not part.paired:
        return found
    offsets = _OFFSETS[np.abs(_OFFSETS) > blank.bounds[1, 0]].tolist()
    return [each for each in found if each.paired] + [blank.slid(clues.view.eye, offset) for offset in offsets]


def _cameras(blank_sheet: Scene, readings: Sequence[Scene]) -> list[Viewpoint]:
    """List the first reading's camera and the likeliest ones, as far as the designer has left them open."""
    view, sheet = blank_sheet.view, blank_sheet.sheet
    if TURN in view.held:
        return [view]
    convergence = float(view.values[CONVERGENCE]) if CONVERGENCE in view.held else None
    guesses = guess_cameras(sheet.straight_lines, sheet.ellipses, convergence, _CAMERAS)
    if view.front_given:
        same_side = (each for each in guesses if (each.values[TURN] < np.pi / 2) == (view.values[TURN] < np.pi / 2))
        guesses = [Viewpoint(each.values, each.held, front_given=True) for each in same_side]
    return [*(each.view for each in readings[:1]), *guesses]


def _with_stated_parts(start: _Start, claims: Claims) -> Scene | None:
    """Add the stated parts that a scene lacks, the largest first. They end up in the order given."""
    scene, displaced, built = start
    order = sorted(range(built, len(claims.stated)), key=lambda index: -claims.share(claims.stated[index][1]))
    for done, index in enumerate(order):
        part, own = claims.stated[index]
        trials = forms_for(scene, part, own, displaced)
        if not trials:
            return None
        fitted = (each for trial in trials[:_FITTED] for each in _fitted(trial, own))
        scene = max(fitted, key=lambda each: _worth(each, own))
        *others, blank = varied(scene, len(scene.blanks) - 1, 0 if part.make == "block" else 2, own).blanks
        place = built + sum(each < index for each in order[:done])
        scene = scene.with_blanks(*others[:place], blank, *others[place:])
    return scene


def _placed_together(scene: Scene, claims: Claims, fixed: int) -> Scene:
    """Place the stated parts again, but for the first so many, since they hide and hold one another."""
    if len(claims.stated) < 2:
        return scene
    for index, (part, _) in enumerate(claims.stated[fixed:], fixed):
        centred = scene.blanks[index].slid(scene.view.eye, 0.0)
        places = _places(Clues(scene.without(index)), centred, part)
        best = best_of([scene, *(joined_up(scene.swapped(index, each), index) for each in places)])
        scene = best_of([best, fit_scene(best, (0.04, REACH))])
    return scene


def _fitted(trial: Scene, own: BoolArray) -> list[Scene]:
    """Fit the last part to its own ink, and then the whole scene to the whole drawing."""
    last = len(trial.blanks) - 1
    if not last:
        return [trial, fit_scene(trial, (0.06, 0.04, REACH))]
    trial, others = joined_up(trial, last), trial.without(last)
    in_place = trial.swapped(last, fit_part(others, trial.blanks[last], Clues(others, claimed=~own).prizes, (REACH,)))
    return [trial, in_place, fit_scene(in_place, (0.04, REACH))]


def _completed(scene: Scene, claims: Claims, fixed: int) -> Scene:
    """Add parts for the ink that nobody has spoken for, and settle the whole."""
    stated = len(claims.stated)
    scene = tidied(_placed_together(scene, claims, fixed), stated) if scene.blanks else scene
    for done in range(_MOST_FURTHER):
        advance(done / _MOST_FURTHER)
        clues = Clues(scene, claimed=claims.spoken_for | pocket_ink(scene))
        wanted = (each for each in with_further_part(clues) if not claims.is_deleted(each, each.blanks[-1]))
        larger = next((each for each in wanted if not scene.blanks or gains(each, scene)), None)
        if larger is None:
            break
        scene = tidied(larger, stated)
    if not scene.blanks:
        return scene
    scene = all_joined_up(_flush(scene, stated))
    return without_marks(best_of([scene, fit_scene(scene, (REACH, REACH))]), stated)


def _flush(scene: Scene, stated: int) -> Scene:
    """Let each stated prism go on out of sight, or past a side that was not drawn, to end level with another part."""
    for index in (index for index in range(stated) if isinstance(scene.blanks[index], Extruded)):
        for side, (axis, end) in enumerate(product((1, 2), (0, 1))):  # in the order of `Extruded.growths`
            blank, others = scene.blanks[index], scene.without(index).blanks
            lengths = [(each.bounds[end, axis] - blank.bounds[end, axis]) * (1 if end else -1) for each in others]
            growth = blank.growths[side]
            grown = (blank.with_values(blank.values + each * growth) for each in sorted(lengths) if each > 0)
            trials = [scene.swapped(index, each) for each in grown if each.sound]
            scene = next((each for each in reversed(trials) if _held(each) > _held(scene) - _FLUSH_SLACK), scene)
    return scene


def _held(scene: Scene) -> float:
    """Score a scene without the charge for a part that goes on beyond its ink."""
    return scene.score + extent_charge(scene.sheet.extents, scene.blanks, scene.view)


def _worth(scene: Scene, own: BoolArray) -> float:
    """Score a scene whose last part is meant for some dashes."""
    return scene.prospect + _earned(scene, scene.blanks[-1], own)


def _own_ink(scene: Scene, claims: Claims) -> float:
    """Add up what each stated part is charged for its own ink that lies outside it. The result is not positive."""
    return sum(_earned(scene, blank, own) for blank, (_, own) in zip(scene.blanks, claims.stated, strict=False))


def _earned(scene: Scene, blank: Blank, own: BoolArray) -> float:
    """Reward a blank for covering its own ink. Other parts may explain that ink, but it must lie on this one."""
    dashes, alone = scene.sheet.dashes, scene.with_blanks(blank)
    within = (front_faces(alone.picture, dashes.points) != NO_FACE) | (scene.explained > 0.5)
    return -_OWN_INK * float((dashes.prizes.visible * dashes.firmness**2) @ (own & ~within))
