"""The best blanks of every make for ink that is known to show a part, so that the designer can choose among them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.blanks.lofted import Lofted
from recon3d.blanks.naming import make_of
from recon3d.fit.least_squares import fit_part
from recon3d.makes import MAKES, Make
from recon3d.proposals.clues import Clues
from recon3d.proposals.inscribing import inscribed_prisms
from recon3d.proposals.lofts import bounds_of_ink, propose_lofts
from recon3d.proposals.posts import blocks_like
from recon3d.proposals.prisms import propose_prisms
from recon3d.proposals.revolutions import cylinder_in, propose_leaning_revolutions, propose_revolutions
from recon3d.proposals.sweeps import propose_flared_sweeps, propose_sweeps
from recon3d.proposals.wedges import wedges
from recon3d.proposals.wrapping import wrapped_round
from recon3d.scoring.extents import extent_of_ink
from recon3d.scoring.score import REACH, WIDE_REACH
from recon3d.selection.promise import most_promising

_REACHES, _SOFT_REACHES = (0.05, 0.035), (0.13, 0.08, 0.05, 0.035)  # a loft is proposed more roughly than the others
_LEAST_DASHES = 4

Rivals = dict[Make, list[Blank]]
"""For each make, some fitted blanks on the mirror plane, the most promising first."""


def rivals(clues: Clues, makes: Collection[Make] = MAKES, count: int = 2) -> Rivals:
    """Propose parts of some makes for the ink, and keep the best few of each."""
    if len(clues.points) < _LEAST_DASHES:
        return {}
    forms = {make.partition("_")[0] for make in makes}
    proposed: list[Blank] = []
    if forms & {"block", "prism"}:
        proposed += propose_prisms(clues)
    if forms & {"block", "revolution"}:
        proposed += [*propose_revolutions(clues), *propose_leaning_revolutions(clues)]
    if forms & {"block", "sweep"}:
        proposed += propose_sweeps(clues)
    if "loft" in forms:
        proposed += propose_lofts(clues)
    found = fitted_rivals(clues, proposed, makes, count + 1)
    for make, blanks in fitted_rivals(clues, _suggested(clues, proposed, found, makes), makes, count + 1).items():
        found[make] = found.get(make, []) + blanks
    best = {make: most_promising(clues, blanks, clues.scene.sheet.reach, count) for make, blanks in found.items()}
    if "sweep" in makes:
        best["sweep"] = best.get("sweep", []) + most_promising(clues, propose_flared_sweeps(clues), WIDE_REACH, 1)
    return {make: blanks for make, blanks in best.items() if blanks}


def fitted_rivals(clues: Clues, proposed: Iterable[Blank], makes: Collection[Make], count: int = 3) -> Rivals:
    """Fit the most promising proposals of each make on their own. The fit may turn a prism into a block, or back."""
    alone = clues.scene.emptied()
    by_make: Rivals = defaultdict(list)
    for blank in proposed:
        by_make[make_of(blank)].append(blank)
    found: Rivals = {}
    for make in (make for make in by_make if make in makes):
        reaches = _SOFT_REACHES if make == "loft" else _REACHES
        for blank in most_promising(clues, by_make[make], reaches[0], count):
            fitted = fit_part(alone, blank, clues.prizes, (*reaches, REACH))
            if make_of(fitted) in makes:
                found.setdefault(make_of(fitted), []).append(fitted)
    return found


def _suggested(clues: Clues, proposed: list[Blank], found: Rivals, makes: Collection[Make]) -> Iterator[Blank]:
    """Yield the parts that fill the bounds of the ink or of a prism, and those that look like a round part."""
    prisms = most_promising(clues, (each for each in proposed if isinstance(each, Extruded)), _REACHES[0], 1)
    for bounds in (*bounds_of_ink(clues), *(prism.bounds for prism in prisms)):
        yield Extruded.block(bounds)
        yield Lofted.loaf(bounds)
        yield from (cylinder_in(bounds, axis, clues.view.eye) for axis in range(3))
        if any(make.startswith("prism") for make in makes):
            yield from inscribed_prisms(clues, bounds)
    if "block" in makes:  # a board is often drawn as its outline alone
        yield from wrapped_round(extent_of_ink(clues.points, np.ones(len(clues.points))), clues.view, "block")
    for side in found.get("prism_x", [])[:1]:
        assert isinstance(side, Extruded)
        yield from wedges(side, clues.view)
    if "block" in makes:
        rounds = (each for each in proposed if not isinstance(each, Extruded | Lofted))
        for blank in most_promising(clues, rounds, WIDE_REACH, 2):
            yield from blocks_like(blank, clues.view)
