"""What a product does whatever it looks like: it holds together, and most often it can stand."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.blanks.blank import Blank
from recon3d.blanks.swept import Swept
from recon3d.camera.viewpoint import Viewpoint
from recon3d.scoring.cage import inside, joined
from recon3d.scoring.depth import Picture, surface_nearness

GAP_CHARGE = 4.0
"""The charge for each length of the gap between a part and the others."""
WIDEST_GAP = 0.125
"""A wider gap costs no more, since whatever bridges it may not have been found."""
_ON_THE_FLOOR = 0.035  # a vertex so near to the lowest one is a foot
_FLOATING = ((0.03, 0.15), (0.0, 0.6))  # the charge, by the width of a gap
_LOOSE_END = 0.25  # the charge for each
_WELL_BEHIND = 1.5  # in its own radii: an end so far behind a surface is hidden by it
_AROUND = np.outer(np.linspace(-0.02, 0.02, 5), (0, 1, 0))  # a thin wall may lie just before or behind an end
_STOCKY = ((1.0, 2.0), (0.0, 0.15))  # the charge, by the ratio of width to depth
_TOPPLING = ((0.0, 0.08), (0.0, 0.4))  # the charge, by how far the centre of mass is beyond what it stands on


class Gap(NamedTuple):
    """The gap between the bounding boxes of two parts. Of a pair, the one on the side of positive x counts."""

    first: int
    second: int
    steps: FloatArray
    """(3,) from the first to the second, along each axis; 0 where they overlap."""


def gaps_between(blanks: Sequence[Blank]) -> Iterator[Gap]:
    """Yield the narrowest gaps that would join all the parts into one, by Prim's spanning tree. Some are 0."""
    boxes = _boxes(blanks)
    steps = np.maximum(boxes[:, 0] - boxes[:, None, 1], 0.0) - np.maximum(boxes[:, None, 0] - boxes[:, 1], 0.0)
    lengths = norms(steps)
    reached = np.arange(len(blanks)) == 0
    while not reached.all():
        outgoing = np.where(reached[:, None] & ~reached, lengths, np.inf)
        first, second = np.unravel_index(outgoing.argmin(), lengths.shape)
        reached[second] = True
        yield Gap(int(first), int(second), steps[first, second])


def looseness(blanks: Sequence[Blank]) -> float:
    """Charge for the gaps between the parts, and for that between the product's two sides."""
    if not blanks:
        return 0.0
    between_sides = 2 * max(_boxes(blanks)[:, 0, 0].min(), 0.0)
    widths = [between_sides, *(float(norms(gap.steps)) for gap in gaps_between(blanks))]
    return GAP_CHARGE * float(np.minimum(widths, WIDEST_GAP).sum())


def stockiness(blanks: Sequence[Blank]) -> float:
    """Charge a little for being wider than deep. Most products are longest within their mirror plane."""
    if not blanks:
        return 0.0
    boxes = _boxes(blanks)
    width, depth = 2 * boxes[:, 1, 0].max(), np.ptp(boxes[:, :, 1])
    return float(np.interp(width / depth, *_STOCKY))


def incompleteness(blanks: Sequence[Blank]) -> float:
    """Charge for what a further part may yet mend: a wide gap, and a product that would fall forwards or backwards."""
    if len(blanks) < 2:
        return 0.0
    boxes, vertices = _boxes(blanks), np.concatenate([blank.own_cage.vertices for blank in blanks])
    masses = np.ptp(boxes, axis=1).prod(axis=1) * [2 if blank.paired else 1 for blank in blanks]
    centre = masses @ boxes[:, :, 1].mean(axis=1) / masses.sum()  # along y, like the feet
    feet = vertices[vertices[:, 2] < vertices[:, 2].min() + _ON_THE_FLOOR, 1]
    floating = sum(np.interp(norms(gap.steps), *_FLOATING) for gap in gaps_between(blanks))
    return float(floating + np.interp(max(feet.min() - centre, centre - feet.max()), *_TOPPLING))


def loose_ends(blanks: Sequence[Blank], view: Viewpoint, picture: Picture) -> float:
    """Charge for each end of a sweep that goes behind another part on the paper, but does not reach it in space."""
    charge = 0.0
    for blank in blanks:
        if isinstance(blank, Swept) and len(blanks) > 1:
            ends = blank.values[:3] + np.insert(blank.spine[[0, -1]], 0, 0.0, axis=1)
            seen = view.project(ends)
            hidden = surface_nearness(picture, seen[:, :2]) > seen[:, 2] + _WELL_BEHIND * blank.sizes[[0, -1]].max(
                axis=1
            )
            for end in ends[hidden]:
                others = joined([each.cage for each in blanks if each is not blank])
                if not inside(others, end + _AROUND).any():
                    charge += _LOOSE_END
    return charge


def _boxes(blanks: Sequence[Blank]) -> FloatArray:
    """List the bounds (n, 2, 3) of some blanks. Those mostly at negative x are mirrored to the positive side."""
    boxes = np.array([blank.bounds for blank in blanks])
    mirrored = boxes[:, :, 0].sum(axis=1) < 0
    boxes[mirrored, :, 0] = -boxes[mirrored, ::-1, 0]
    return boxes
