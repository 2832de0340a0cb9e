"""A quick estimate of what a part would gain, by which proposals are sifted before any is fitted in place."""

import heapq
from collections.abc import Iterable, Sequence

import numpy as np

from recon3d.blanks.blank import Blank
from recon3d.proposals.clues import Clues
from recon3d.scoring.contours import contours, scaffolding
from recon3d.scoring.depth import NO_FACE, front_faces, picture_of, pixels_of
from recon3d.scoring.matching import match

THRIFT = 0.5
"""By this share, a part is taken to be dearer than it is while it vies with others to be added next."""
_MAYBE_HIDDEN = 0.4  # the share of its demand for ink that a line keeps where another part may be in front of it
_COVERING = 0.4  # of the charge for the ink outside that it covers, since another part might cover that too
_SAME_PART = 0.015  # on the unit sheet


def most_promising(
    clues: Clues, blanks: Iterable[Blank], reach: float, count: int, *, alike: bool = False, also: Sequence[Clues] = ()
) -> list[Blank]:
    """Pick the best few sound blanks. Those that are much like a better one are passed over, unless `alike` is set.

    `also` are the clues of further views of the same product.
    """
    sheet = clues.scene.sheet
    dearer = 1.0 if alike else 1 + THRIFT
    # A price is slow to work out, so a blank waits with the least that it can cost until it reaches the front.
    # An entry is its loss, its number (which breaks ties), whether its full price is in the loss, and the blank.
    queue = []
    for number, blank in enumerate(blanks):
        gain = sum(_ink_gain(each, blank, reach) for each in (clues, *also))
        queue.append((dearer * sheet.least_price(blank, clues.view) - gain, number, False, blank))
    heapq.heapify(queue)
    kept: list[Blank] = []
    while queue and len(kept) < count:
        loss, number, priced, blank = heapq.heappop(queue)
        if not alike and any(_are_alike(blank, other) for other in kept):
            continue
        if not priced:
            loss += dearer * (sheet.price(blank, clues.view) - sheet.least_price(blank, clues.view))
            heapq.heappush(queue, (loss, number, True, blank))
        elif blank.sound:
            kept.append(blank)
    return kept


def _are_alike(first: Blank, second: Blank) -> bool:
    same_build = type(first) is type(second) and len(first.values) == len(second.values)
    return same_build and bool(np.abs(first.bounds - second.bounds).max() < _SAME_PART)


def _ink_gain(clues: Clues, blank: Blank, reach: float) -> float:
    """Estimate what a part's lines would earn before its depth is known, so that other parts may or may not hide it."""
    picture = picture_of(blank.cage, clues.view)
    samples = contours(blank.cage, picture)
    over_other_parts = clues.occupied[pixels_of(samples["y"]), pixels_of(samples["x"])]
    samples["demand"][over_other_parts] *= _MAYBE_HIDDEN
    if clues.scene.sheet.is_constructed and not clues.scene.blanks:
        samples = np.concatenate([samples, scaffolding(blank.bounds[None], clues.view)])
    matches = match(samples, clues.prizes, reach)
    clues.scene.sheet.sections(picture, clues.prizes, matches, reach)
    clues.scene.sheet.add_rings([blank], clues.view, clues.prizes, matches)
    inside = front_faces(picture, clues.dashes.points) != NO_FACE
    covering = _COVERING * float(clues.scene.outside @ (inside & (clues.prizes.visible > 0)))
    return (
        covering
        - clues.scene.sheet.paper_charge(picture)
        + float(matches.earned.sum())
        - clues.scene.sheet.line_charge(samples, matches)
    )
