"""Lofts from flat views: one outline gives a body's height along its length, and another its width."""

from collections.abc import Iterator

import numpy as np
import shapely

from core2d.arrays import FloatArray
from recon3d.blanks.lofted import RING_PLACES, Lofted
from recon3d.views.view_layout import share_a_span

_LEAST_AREA = 0.02  # on the unit sheet
_CONVEX = 0.85  # the least share of its hull that a soft outline fills
_BOXY = 0.92  # and the most of its rectangle
_SAME_LENGTH = 0.85  # the share of their joint span that two outlines of one body have in common
_MOST = 4  # outlines of each view
_LEVEL = 0.02  # a body whose underside varies less than this stands on it
_INSET = 0.985  # an outline is measured just within its ends, where it has some breadth


def soft_bodies(outlines: dict[int, list[FloatArray]]) -> Iterator[Lofted]:
    """Make lying and standing lofts from the outlines (n, 3) of the views, which are listed by their lines of sight."""
    sides, fronts, tops = (_soft(outlines.get(sight, []), sight) for sight in range(3))
    for side in sides:
        yield from _from_side(side, 1, plans=tops, end_views=fronts)
        yield from _from_side(side, 2, plans=fronts, end_views=tops)
    if 0 not in outlines:  # there is no side view
        for top in tops:
            yield from _from_top(top, fronts)


def _from_side(side: FloatArray, along: int, plans: list[FloatArray], end_views: list[FloatArray]) -> Iterator[Lofted]:
    """Make lofts along y (1) or z (2) that have a side outline, and the width of each of some other outlines."""
    lows, highs = _edges(side, along, 3 - along)
    widths = [_edges(plan, along, 0)[1] for plan in plans if _as_long(side, plan, along)]
    # Without an outline for its width, it is as broad as it is high, or as an end view shows it.
    factors = [1.0, *(np.ptp(each[:, 0]) / (highs - lows).max() for each in end_views)]
    for half_widths in widths[:2] or [factor * (highs - lows) / 2 for factor in factors[:3]]:
        yield _loft(side[:, along], half_widths, lows, highs, standing=along == 2)


def _from_top(top: FloatArray, fronts: list[FloatArray]) -> Iterator[Lofted]:
    """Make lofts whose height goes with the width of their top outline: one on a flat underside, and one round."""
    _, half_widths = _edges(top, 1, 0)
    shape = half_widths / half_widths.max()
    ends = [(each[:, 2].min(), each[:, 2].max()) for each in fronts if _as_long(top, each, 0)]
    for low, high in ends[:2] or [(-half_widths.max() / 2, half_widths.max() / 2)]:
        yield _loft(top[:, 1], half_widths, np.full(len(shape), low), low + (high - low) * shape)
        middle, half = (low + high) / 2, (high - low) / 2 * shape
        yield _loft(top[:, 1], half_widths, middle - half, middle + half)


def _soft(outlines: list[FloatArray], sight: int) -> list[FloatArray]:
    """Pick the largest outlines that are neither boxy nor deeply notched, and that lie across the mirror plane."""
    found = []
    for outline in outlines:
        region = shapely.Polygon(np.delete(outline, sight, axis=1))
        rounded = _CONVEX * region.convex_hull.area < region.area < _BOXY * region.envelope.area
        if region.area > _LEAST_AREA and rounded and (sight == 0 or outline[:, 0].min() < 0):
            found.append((region.area, outline))
    return [outline for _, outline in sorted(found, key=lambda each: -each[0])[:_MOST]]


def _as_long(first: FloatArray, second: FloatArray, axis: int) -> bool:
    return share_a_span(first[:, axis], second[:, axis], _SAME_LENGTH)


def _edges(outline: FloatArray, along: int, across: int) -> FloatArray:
    """(2, rings) the lowest and the highest that an outline reaches across, at each ring of a loft along it."""
    hull = shapely.Polygon(outline[:, [along, across]]).buffer(0)
    low, high = outline[:, along].min(), outline[:, along].max()
    places = (low + high) / 2 + _INSET * RING_PLACES * (high - low) / 2
    rules = shapely.linestrings(np.stack(np.broadcast_arrays(places[:, None], [-1.0, 1.0]), axis=-1))
    _, lows, _, highs = np.nan_to_num(shapely.bounds(shapely.intersection(hull, rules))).T
    return np.array([lows, highs])


def _loft(
    places: FloatArray, half_widths: FloatArray, lows: FloatArray, highs: FloatArray, *, standing: bool = False
) -> Lofted:
    span = (float(places.min()), float(places.max()))
    flat = not standing and bool(np.ptp(lows[3:-3]) < _LEVEL)  # the rings of its two noses are left out
    return Lofted.through(span, half_widths, lows, highs, flat=flat, standing=standing)
