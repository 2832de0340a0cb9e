"""Cutting a sheet into the drawings on it, along empty bands that at most projection lines cross."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from recon3d.views.segments import Segments

_NARROWEST = 0.02  # of the sheet, for a band
_SMALLEST, _THINNEST = 0.22, 0.03  # a pane's longer and shorter side, as shares of the largest pane's longer one
_ENCLOSING = 0.75  # the least ink of a pane, as a share of its rectangle's perimeter
_BANDS_TRIED = 9
_AGREEING = 0.15  # where firm lines cross the bands, only sizes that agree so well show that there are several views
_BROAD = 0.15  # of their shared size: two narrower drawings that lines join are the ends of one
_LEVEL_WITH, _MOST_EXTENSION = 0.025, 0.25  # of the product's size
_MOST_CUTS = 12
_NOTHING, _GUIDES, _EDGES = range(3)  # what may cross a band
_EMPTY_QUARTER = 0.1  # of the ink in the fullest quarter of the sheet: the most in the one that an L leaves free


class _Band(NamedTuple):
    """A strip of the page that parts the ink along an axis. Its middle and width are in paper units."""

    axis: int
    middle: float
    width: float
    bridges: int
    """What crosses it: nothing firm, only guides, or lines that may be edges of the product."""


def find_panes(segments: Segments, *, insist: bool = False, through_guides: bool = True) -> list[FloatArray]:
    """Find the bounds (2, 2) of each drawing on the upright page, largest first.

    With `insist`, the sheet is known to hold several views, so it is cut even through firm lines. Without
    `through_guides`, it is cut only where no firm line crosses, not even one that runs out into bare paper.
    """
    chosen = segments.of_product
    panes = list(_plainly_apart(segments))
    if len(panes) < 3 and through_guides:
        guided = _sizeable(segments, _cut(segments, chosen, _MOST_CUTS, _GUIDES))
        panes = _three_bridged(segments) or (guided if len(panes) < 2 else panes)
    if len(panes) < 2 and through_guides:
        panes = _two_bridged(segments) or panes
    if len(panes) < 2 and insist:
        cuts = (_sizeable(segments, _halves(segments, chosen, band)) for band in _sheet_bands(segments))
        panes = next((halves for halves in cuts if len(halves) == 2), panes)
    return [_extended(segments, pane, panes) for pane in panes]


@lru_cache(maxsize=1)  # one sheet is asked in turn whether it holds a perspective, several views or one
def _plainly_apart(segments: Segments) -> tuple[FloatArray, ...]:
    """Return the bounds of the drawings between which no firm line runs."""
    return tuple(_sizeable(segments, _cut(segments, segments.of_product, _MOST_CUTS, _NOTHING)))


@lru_cache(maxsize=1)
def _sheet_bands(segments: Segments) -> tuple[_Band, ...]:
    """Return the bands that run right across the sheet, widest first."""
    return tuple(_bands(segments, segments.of_product))


def _extended(segments: Segments, pane: FloatArray, panes: list[FloatArray]) -> FloatArray:
    """Let a pane reach as far as the one beside it if its own lines end there, as those of an open-ended part do."""
    pane, size = pane.copy(), np.ptp(panes, axis=1).max()
    for axis, end, other in product((0, 1), (0, 1), panes):
        further = (other[end, axis] - pane[end, axis]) * (1 if end else -1)
        beside = other[0, axis] < pane[:, axis].mean() < other[1, axis]
        if beside and _LEVEL_WITH * size < further < _MOST_EXTENSION * size:
            lines = segments.ends[segments.along[:, axis] & ~segments.faint]
            near = np.abs(lines - pane.mean(axis=0)) < np.ptp(pane, axis=0) / 2 + _LEVEL_WITH * size / 2
            own = near.all(axis=2).any(axis=1)
            ending_there = (np.abs(lines[own, :, axis] - other[end, axis]) < _LEVEL_WITH * size).any(axis=1)
            if ending_there.sum() > 1:
                pane[end, axis] = other[end, axis]
    return pane


def bounds_of(segments: Segments, chosen: BoolArray) -> FloatArray:
    """Measure some segments. A line says nothing of the size along itself, since it may overshoot or be a guide."""
    bounds = np.empty((2, 2))
    for axis in (0, 1):
        across = chosen & ~segments.along[:, axis]
        measured = across if across.any() else chosen
        places = segments.trimmed[measured][..., axis]
        square = segments.along[measured, 1 - axis, None]  # a line that is square to the axis counts by its middle
        places = np.where(square, places.mean(axis=1, keepdims=True), places)
        bounds[:, axis] = places.min(), places.max()
    return bounds


def _bands(segments: Segments, chosen: BoolArray) -> list[_Band]:
    """List the bands in which no segment lies unless it runs straight across, widest first."""
    bands: list[_Band] = []
    for axis, bridges in product((0, 1), (_NOTHING, _GUIDES, _EDGES)):
        may_cross = segments.along[:, axis] & (segments.guides if bridges == _GUIDES else bridges == _EDGES)
        spans = np.sort(segments.ends[chosen & ~may_cross, :, axis], axis=1)
        spans = spans[np.argsort(spans[:, 0])]
        for start, stop in zip(np.maximum.accumulate(spans[:-1, 1]).tolist(), spans[1:, 0].tolist(), strict=True):
            known = any(band.axis == axis and start < band.middle < stop for band in bands)
            if stop - start > _NARROWEST * segments.size and not known:
                bands.append(_Band(axis, (start + stop) / 2, stop - start, bridges))
    return sorted(bands, key=lambda band: -band.width)


def _halves(segments: Segments, chosen: BoolArray, band: _Band) -> list[BoolArray]:
    """Share segments between the two sides of a band. One that crosses it is on both."""
    places = segments.ends[..., band.axis] - band.middle
    return [chosen & (places.min(axis=1) < 0), chosen & (places.max(axis=1) > 0)]


def _cut(segments: Segments, chosen: BoolArray, depth: int, most_bridges: int) -> list[BoolArray]:
    """Divide some segments again and again, up to a depth, along the bands that are crossed by least."""
    band = min(_bands(segments, chosen), key=lambda each: each.bridges, default=None)
    if band is None or band.bridges > most_bridges or not depth:
        return [chosen]
    return [
        group for half in _halves(segments, chosen, band) for group in _cut(segments, half, depth - 1, most_bridges)
    ]


def _sizeable(segments: Segments, groups: list[BoolArray]) -> list[FloatArray]:
    """Measure the groups that are large enough for a view, and have the ink to go round one."""
    panes = []
    for group in groups:
        own = group & ~segments.faint
        if own.any():
            bounds = bounds_of(segments, group)
            if segments.lengths[own].sum() * segments.size > _ENCLOSING * 2 * np.ptp(bounds, axis=0).sum():
                panes.append(bounds)
    longest = max([np.ptp(pane, axis=0).max() for pane in panes] + [_NARROWEST * segments.size])
    least_sides = longest * np.array([_THINNEST, _SMALLEST])
    panes = [pane for pane in panes if (np.sort(np.ptp(pane, axis=0)) > least_sides).all()]
    return sorted(panes, key=lambda pane: -np.ptp(pane, axis=0).prod())


def _two_bridged(segments: Segments) -> list[FloatArray]:
    """Find two whole views of one size, which a firm projection line joins at each end, or else a single one."""
    chosen = segments.of_product
    for band in _sheet_bands(segments):
        crossing = np.logical_and(*_halves(segments, chosen, band))
        own = chosen & ~np.isin(segments.strokes, segments.strokes[crossing])
        panes = np.array(_sizeable(segments, _halves(segments, own, band)))
        if len(panes) == 2 and crossing.any():
            spans, breadths = panes[:, :, 1 - band.axis], np.ptp(panes[:, :, band.axis], axis=1)
            size, lines = float(np.ptp(spans)), segments.ends[crossing, :, 1 - band.axis].mean(axis=1)
            at_the_ends = np.abs([lines.min(), lines.max()] - spans.mean(axis=0)).max() < 2 * _LEVEL_WITH * size
            agreeing = np.ptp(spans, axis=0).sum() < _AGREEING * size
            if agreeing and (at_the_ends or np.ptp(lines) < _LEVEL_WITH * size / 2) and breadths.min() > _BROAD * size:
                return list(panes)
    return []


def _three_bridged(segments: Segments) -> list[FloatArray]:
    """Find three views in an L whose sizes agree, although firm projection lines join them."""
    chosen = segments.of_product
    bands = [[band for band in _sheet_bands(segments) if band.axis == axis][:_BANDS_TRIED] for axis in (0, 1)]
    best, least = [], _AGREEING
    for between_columns, between_rows in product(*bands):
        columns = _halves(segments, chosen, between_columns)
        quarters = np.array([_halves(segments, column, between_rows) for column in columns])
        in_one_quarter = quarters.sum(axis=(0, 1)) == 1
        inks = (quarters & in_one_quarter) @ segments.lengths
        column, row = np.unravel_index(inks.argmin(), inks.shape)  # of the empty quarter, opposite the L's corner
        groups = [quarters[1 - column, 1 - row], quarters[column, 1 - row], quarters[1 - column, row]]
        if inks.min() < _EMPTY_QUARTER * inks.max() and len(panes := _sizeable(segments, groups)) == 3:
            corner, beside, over = (np.ptp(bounds_of(segments, group), axis=0) for group in groups)
            misses = np.abs(np.log([corner[1] / beside[1], corner[0] / over[0], beside[0] / over[1]])).max()
            if misses < least:
                best, least = panes, float(misses)
    return best
