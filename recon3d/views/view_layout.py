"""Which drawing on a sheet is which view. Front and top views are their own mirror images; a side view need not be."""

from collections.abc import Iterator
from itertools import permutations
from typing import Literal, NamedTuple

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from recon3d.views.segments import Segments

Name = Literal["side", "front", "top"]
AXES: dict[Name, tuple[int, int]] = {"side": (1, 2), "front": (0, 2), "top": (1, 0)}
"""The model's axes that run across and down each view, once it is laid out in the usual way."""
_ALIGNED = 0.55  # the least share of their joint span that two neighbouring views have in common
_ASYMMETRY = 0.04  # of the product's size: ink that is further from any mirror image counts no more
_NO_BASE, _WIDER_THAN_DEEP = 0.1, 0.02  # what these add to a layout's cost, where wholly asymmetric ink adds 1
_BASE = 0.03  # of a view's size: how near to its bottom a level line must be to stand on the floor
_STANCE = 0.6  # of a view's breadth: feet that are so far apart stand on the floor
_LOPSIDED = 0.4  # the asymmetry from which a drawing is no front or top view
_RIVAL = 0.08  # a layout that costs so little more than the best is read too
_AS_DRAWN = np.eye(2)


class View(NamedTuple):
    """One flat view on the upright page."""

    name: Name
    bounds: FloatArray
    """(2, 2) its top left and bottom right."""
    directions: FloatArray = _AS_DRAWN
    """(2, 2) the directions on the page that are across and down in the usual layout of this view."""

    @property
    def sizes(self) -> FloatArray:
        """(2,) on the page, along its two `AXES`."""
        return np.asarray(np.abs(self.directions) @ np.ptp(self.bounds, axis=0))


def layouts(segments: Segments, panes: list[FloatArray], *, insist: bool = False) -> list[tuple[View, ...]]:
    """List the likely ways of naming as many of the panes as line up, best first. The side view comes first in each.

    Unless the designer does `insist` that they are views, the front and the top view must be about symmetric.
    """
    threes = [layout for three in permutations(panes[:4], 3) for layout in _of_three(*three)]
    twos = [layout for two in permutations(panes[:3], 2) for layout in _of_two(*two)]
    for found in (threes, twos):
        costs = []
        for layout in found:
            size = max(float(view.sizes.max()) for view in layout)
            lopsided = [asymmetry(segments, view, size) for view in layout]
            cost = sum(lopsided) + _NO_BASE * sum(_has_no_base(segments, view) for view in layout) + _stockiness(layout)
            costs.append(cost if insist or max(lopsided) < _LOPSIDED else np.inf)
        if ranked := [found[index] for index in np.argsort(costs, kind="stable") if costs[index] < min(costs) + _RIVAL]:
            return ranked
    return []


def _of_three(corner: FloatArray, beside: FloatArray, over: FloatArray) -> Iterator[tuple[View, ...]]:
    """Yield the layouts of three panes in an L, in which one is at the corner, one beside it and one over or under."""
    if _line_up(corner, beside, 1) and _line_up(corner, over, 0):
        yield View("side", corner), View("front", beside), View("top", over)
        # In first-angle and in third-angle layout alike, the same end of both views is next to the front view.
        across, down = np.sign(beside[0, 0] - corner[0, 0]), np.sign(over[0, 1] - corner[0, 1])
        yield View("side", beside, np.diag([across, 1.0])), View("front", corner), turned_top(over, down)


def _of_two(first: FloatArray, second: FloatArray) -> Iterator[tuple[View, ...]]:
    if _line_up(first, second, 1):
        yield View("side", first), View("front", second)
    if _line_up(first, second, 0):
        yield View("side", first), View("top", second)
        yield View("front", first), turned_top(second, -1.0)
    elif not _line_up(first, second, 1):  # both may have been lined up with a side view that was never drawn
        front_width, top_width = np.ptp(first[:, 0]), np.ptp(second[:, 1])
        if abs(np.log(front_width / top_width)) < 1 - _ALIGNED:
            yield View("front", first), View("top", second)


def turned_top(bounds: FloatArray, down: float) -> View:
    """Make a top view whose y axis runs down the page, or up it."""
    return View("top", bounds, np.array([[0.0, down], [-down, 0.0]]))


def share_a_span(first: FloatArray, second: FloatArray, least: float) -> bool:
    """Tell whether the ranges of two sets of numbers have more than some share of their joint range in common."""
    lows, highs = (first.min(), second.min()), (first.max(), second.max())
    return bool(min(highs) - max(lows) > least * (max(highs) - min(lows)))


def _line_up(first: FloatArray, second: FloatArray, axis: int) -> bool:
    return share_a_span(first[:, axis], second[:, axis], _ALIGNED)


def asymmetry(segments: Segments, view: View, size: float) -> float:
    """From 0 for a front or top view that is its own mirror image, to 1 where no ink has any near its mirror image.

    `size` is that of the product, by which the hand's errors are judged.
    """
    own = segments.within(view.bounds, _ASYMMETRY * size) & ~segments.faint
    if view.name == "side" or not own.any():
        return 0.0
    lines = shapely.segmentize(shapely.linestrings(segments.ends[own]), _ASYMMETRY * size / 4)
    points = (shapely.get_coordinates(lines) - view.bounds.mean(axis=0)) @ view.directions.T / size
    twins = points * np.where(np.equal(AXES[view.name], 0), -1.0, 1.0)
    return float(np.mean(np.minimum(scipy.spatial.KDTree(points).query(twins)[0] / _ASYMMETRY, 1.0) ** 2))


def is_symmetric(segments: Segments, view: View) -> bool:
    """Tell whether a drawing is so nearly its own mirror image that it could be that front or top view."""
    return asymmetry(segments, view, float(view.sizes.max())) < _LOPSIDED


def _has_no_base(segments: Segments, view: View) -> bool:
    """Tell whether an elevation has nothing to stand on: neither a level line at its bottom, nor feet far apart."""
    size = float(view.sizes.max())
    low = segments.within(view.bounds, _ASYMMETRY * size)
    low &= segments.ends[..., 1].min(axis=1) > view.bounds[1, 1] - _BASE * size
    stance = np.ptp(segments.ends[low, :, 0]) if low.any() else 0.0
    level = (low & segments.along[:, 0] & segments.ruled).any()
    return bool(view.name != "top" and not level and stance < _STANCE * view.sizes[0])


def _stockiness(layout: tuple[View, ...]) -> float:
    """Charge a layout that makes the product wider than it is deep, since most are the other way."""
    sizes = {axis: size for view in layout for axis, size in zip(AXES[view.name], view.sizes.tolist(), strict=True)}
    return _WIDER_THAN_DEEP if sizes[0] > sizes[1] else 0.0
