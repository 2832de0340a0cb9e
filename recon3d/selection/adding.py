"""One step of the search: propose parts of every form, sift and fit them, and add the best to a scene."""

from collections.abc import Callable, Iterable

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.swept import Swept
from recon3d.blanks.turned import Turned
from recon3d.fit.least_squares import fit_part, fit_scene
from recon3d.proposals.clues import Clues
from recon3d.proposals.inscribing import inscribed_prisms
from recon3d.proposals.lofts import bounds_of_ink, propose_lofts
from recon3d.proposals.posts import blocks_like
from recon3d.proposals.prisms import propose_prisms
from recon3d.proposals.repeats import repeats
from recon3d.proposals.revolutions import cylinder_in, propose_leaning_revolutions, propose_revolutions
from recon3d.proposals.sweeps import propose_flared_sweeps, propose_sweeps
from recon3d.proposals.wedges import wedges
from recon3d.scoring.score import REACH, Scene, best_of
from recon3d.selection.depth_placement import placements
from recon3d.selection.false_parts import is_mark
from recon3d.selection.promise import THRIFT, most_promising
from recon3d.selection.revising import joined_up

LEAST_INK = 0.15
"""With less firm ink than this unexplained, no further part is sought."""
_PROPOSERS: tuple[tuple[Callable[[Clues], Iterable[Blank]], int, tuple[float, ...]], ...] = (
    (propose_prisms, 4, (0.045, 0.035)),
    (propose_revolutions, 4, (0.045,)),
    (propose_leaning_revolutions, 1, (0.045,)),
    (propose_sweeps, 2, (0.035,)),
    (propose_lofts, 4, (0.13, 0.08, 0.05)),
)
"""Each proposer, how many of its proposals are fitted, and the reaches of that fit."""
_PLACED, _FITTED_IN_PLACE = 5, 3
_TRACED = 2  # how many of the prisms have others inscribed in their bounds
_BROAD = 0.08  # the half-width from which a side profile may be a wedge
_HOPELESS = 0.25  # a part that loses more than this is not saved by fitting the whole scene again


def with_further_part(clues: Clues) -> list[Scene]:
    """Find the best few scenes with one part more, best first. They may score less than the scene did without."""
    scene = clues.scene
    repeated = [scene.with_blanks(*scene.blanks, blank) for blank in repeats(clues)] if scene.blanks else []
    if clues.prizes.visible[clues.firm].sum() < LEAST_INK * (1 + 4 * clues.dashes.clutter):
        return _ranked(repeated)[:1]
    fitted = _fitted_proposals(clues)
    if not scene.blanks:
        plainest = min(fitted, key=lambda blank: blank.numbers / np.ptp(blank.bounds, axis=0).sum() ** 2, default=None)
        chosen = [blank for index, blank in enumerate(fitted) if index < _FITTED_IN_PLACE or blank is plainest]
        return _ranked([fit_scene(scene.with_blanks(blank), (0.06, 0.04, REACH)) for blank in chosen])
    fitted += most_promising(clues, propose_flared_sweeps(clues), 0.04, 1)
    placed = [best_of(scene.with_blanks(*scene.blanks, each) for each in placements(clues, blank)) for blank in fitted]
    trials = repeated
    for trial in [each for each in _ranked(placed) if not is_mark(each, -1, scene)][:_FITTED_IN_PLACE]:
        trial = joined_up(trial, len(scene.blanks))
        trials += [trial, scene.with_blanks(*scene.blanks, fit_part(scene, trial.blanks[-1], clues.prizes, (REACH,)))]
    hopeful = [
        trial
        for trial in trials
        if trial.score + trial.incompleteness > scene.score - _HOPELESS and not is_mark(trial, -1, scene)
    ]
    return [best_of([best, fit_scene(best, (0.04, REACH))]) for best in _ranked(hopeful)[:1]]


def _ranked(scenes: list[Scene]) -> list[Scene]:
    """Sort scenes thriftily, since one intricate part gains more at first than any of the plain ones that it mimics."""
    return sorted(scenes, key=lambda each: THRIFT * each.price(len(each.blanks) - 1) - each.prospect)


def _fitted_proposals(clues: Clues) -> list[Blank]:
    """Fit each proposer's best few on their own, on the mirror plane, and then what those suggest. List the best."""
    alone = clues.scene.emptied()

    def fit(blanks: Iterable[Blank], count: int, reaches: tuple[float, ...]) -> list[Blank]:
        return [
            fit_part(alone, each, clues.prizes, reaches) for each in most_promising(clues, blanks, reaches[0], count)
        ]

    fitted = [blank for propose, count, reaches in _PROPOSERS for blank in fit(propose(clues), count, reaches)]
    blocks = [*[blank.bounds for blank in fitted if isinstance(blank, Extruded)][:_TRACED], *bounds_of_ink(clues)]
    fitted += fit((prism for bounds in blocks for prism in inscribed_prisms(clues, bounds)), 3, (0.05, 0.035))
    prisms = [blank for blank in fitted if isinstance(blank, Extruded)]
    circles = [prism for prism in prisms if prism.roundish]
    fitted = [blank for blank in fitted if blank not in circles]
    fitted += fit((cylinder_in(each.bounds, each.axis, clues.view.eye) for each in circles), 2, (0.045,))

    fitted = [fit_part(alone, each, clues.prizes, (REACH,)) for each in most_promising(clues, fitted, 0.04, _PLACED)]
    sides = [each for each in fitted if isinstance(each, Extruded) and each.axis == 0 and each.values[3] > _BROAD]
    rounds = [each for each in fitted if isinstance(each, Turned | Swept)][:2]
    fitted += fit((wedge for side in sides[:1] for wedge in wedges(side, clues.view)), 1, (0.06, REACH))
    fitted += fit((block for each in rounds for block in blocks_like(each, clues.view)), 2, (0.04, 0.02))
    return most_promising(clues, fitted, clues.scene.sheet.reach, _PLACED + 1)
