"""One step of the search: propose parts of every form, sift and fit them, and add the best to a scene."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.fit.least_squares import fit_part, fit_scene, refitted
from recon3d.proposals.clues import Clues
from recon3d.proposals.inscribing import inscribed_prisms
from recon3d.proposals.lofts import bounds_of_ink, propose_lofts
from recon3d.proposals.posts import blocks_like
from recon3d.proposals.prisms import propose_prisms
from recon3d.proposals.repeats import repeats
from recon3d.proposals.revolutions import cylinder_in, propose_leaning_revolutions, propose_revolutions
from recon3d.proposals.sweeps import propose_flared_sweeps, propose_sweeps
from recon3d.proposals.wedges import wedges
from recon3d.scoring.score import REACH, WIDE_REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.false_parts import is_mark
from recon3d.selection.promise import THRIFT, most_promising
from recon3d.selection.revising import joined_up

LEAST_INK = 0.15
"""With less firm ink than this unexplained, no further part is sought."""
_CLUTTER_INK = 4  # in a cluttered drawing, so many times as much again is needed


class _Proposer(NamedTuple):
    propose: Callable[[Clues], Iterable[Blank]]
    fitted: int
    """How many of its proposals are fitted."""
    reaches: tuple[float, ...]
    """Those of each stage of that fit. A rougher proposal must look further for its ink."""


_PROPOSERS = (
    _Proposer(propose_prisms, fitted=4, reaches=(0.045, 0.035)),
    _Proposer(propose_revolutions, fitted=4, reaches=(0.045,)),
    _Proposer(propose_leaning_revolutions, fitted=1, reaches=(0.045,)),
    _Proposer(propose_sweeps, fitted=2, reaches=(0.035,)),
    _Proposer(propose_lofts, fitted=4, reaches=(0.13, 0.08, 0.05)),
)
_PLACED, _FITTED_IN_PLACE = 5, 3  # so many proposals are tried at their depths, and so many of those fitted there
_TRACED = 2  # how many of the prisms have others inscribed in their bounds
_BROAD = 0.08  # the half-width from which a side profile may be a wedge
_HOPELESS = 0.25  # a part that loses more than this is not saved by fitting the whole scene again


def with_further_part(clues: Clues) -> list[Scene]:
    """Find the best few scenes with one part more, best first. They may score less than the scene did without."""
    scene = clues.scene
    repeated = [scene.with_blanks(*scene.blanks, blank) for blank in repeats(clues)] if scene.blanks else []
    if clues.prizes.visible[clues.firm].sum() < LEAST_INK * (1 + _CLUTTER_INK * clues.dashes.clutter):
        return _ranked(repeated)[:1]
    fitted = _fitted_proposals(clues)
    if not scene.blanks:
        return _with_first_part(scene, fitted)
    fitted += most_promising(clues, propose_flared_sweeps(clues), WIDE_REACH, 1)
    hopeful = [
        trial
        for trial in repeated + _fitted_in_place(clues, fitted)
        if trial.score + trial.incompleteness > scene.score - _HOPELESS and not is_mark(trial, -1, scene)
    ]
    return [best_of([best, refitted(best)]) for best in _ranked(hopeful)[:1]]


def _with_first_part(scene: Scene, blanks: list[Blank]) -> list[Scene]:
    """Fit each of the first few blanks together with the camera, and also the one with fewest numbers for its size."""
    plainest = min(blanks, key=lambda blank: blank.numbers / np.ptp(blank.bounds, axis=0).sum() ** 2, default=None)
    chosen = [blank for index, blank in enumerate(blanks) if index < _FITTED_IN_PLACE or blank is plainest]
    return _ranked([fit_scene(scene.with_blanks(blank), (0.06, WIDE_REACH, REACH)) for blank in chosen])


def _fitted_in_place(clues: Clues, blanks: list[Blank]) -> list[Scene]:
    """Add each blank to the scene at its best depth. List the best few that are no marks, before and after a fit."""
    scene = clues.scene
    placed = [best_of(scene.with_blanks(*scene.blanks, each) for each in placements(clues, blank)) for blank in blanks]
    trials = []
    for trial in [each for each in _ranked(placed) if not is_mark(each, -1, scene)][:_FITTED_IN_PLACE]:
        joined = joined_up(trial, len(scene.blanks))
        fitted = fit_part(scene, joined.blanks[-1], clues.prizes, (REACH,))
        trials += [joined, scene.with_blanks(*scene.blanks, fitted)]
    return trials


def _ranked(scenes: list[Scene]) -> list[Scene]:
    """Sort scenes thriftily, since one intricate part gains more at first than any of the plain ones that it mimics."""
    return sorted(scenes, key=lambda each: THRIFT * each.price(len(each.blanks) - 1) - each.prospect)


def _fitted_proposals(clues: Clues) -> list[Blank]:
    """Fit each proposer's best few on their own, on the mirror plane, and then what those suggest. List the best."""
    alone = clues.scene.emptied()

    def fit(blanks: Iterable[Blank], count: int, reaches: tuple[float, ...]) -> list[Blank]:
        chosen = most_promising(clues, blanks, reaches[0], count)
        return [fit_part(alone, blank, clues.prizes, reaches) for blank in chosen]

    fitted: list[Blank] = []
    for proposer in _PROPOSERS:
        fitted += fit(proposer.propose(clues), proposer.fitted, proposer.reaches)

    # A prism's bounds, or the ink's, may be a construction box with a profile drawn on it.
    prism_bounds = [blank.bounds for blank in fitted if isinstance(blank, Extruded)]
    blocks = [*prism_bounds[:_TRACED], *bounds_of_ink(clues)]
    inscribed = (prism for bounds in blocks for prism in inscribed_prisms(clues, bounds))
    fitted += fit(inscribed, count=3, reaches=(0.05, 0.035))

    # A prism with a round outline gives way to a cylinder.
    circles = [blank for blank in fitted if isinstance(blank, Extruded) and blank.roundish]
    fitted = [blank for blank in fitted if blank not in circles]
    cylinders = (cylinder_in(circle.bounds, circle.axis, clues.view.eye) for circle in circles)
    fitted += fit(cylinders, count=2, reaches=(0.045,))

    # Of the best so far, a broad side profile may be a wedge, and a round part may be a post or a plate.
    best = most_promising(clues, fitted, WIDE_REACH, _PLACED)
    fitted = [fit_part(alone, blank, clues.prizes, (REACH,)) for blank in best]
    sides = [each for each in fitted if isinstance(each, Extruded) and each.axis == 0 and each.values[3] > _BROAD]
    rounds = [each for each in fitted if isinstance(each, Turned | Swept)]
    narrowing = (wedge for side in sides[:1] for wedge in wedges(side, clues.view))
    fitted += fit(narrowing, count=1, reaches=(0.06, REACH))
    squared = (block for each in rounds[:2] for block in blocks_like(each, clues.view))
    fitted += fit(squared, count=2, reaches=(WIDE_REACH, 0.02))
    return most_promising(clues, fitted, clues.scene.sheet.reach, _PLACED + 1)
