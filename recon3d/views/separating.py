"""Telling the products on one sheet apart. A product keeps its flat views, details, notes and shadow.

Tearing one product apart is worse than leaving two together, so a doubtful drawing goes with its neighbour.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.drawing import find_lines
from core2d.polyline import resample
from core2d.progress import stage
from core2d.strokes.stroke import Sketch
from recon3d.views.flatness import Cues
from recon3d.views.islands import Island, find_islands
from recon3d.views.panes import bounds_of
from recon3d.views.segments import Segments
from recon3d.views.view_layout import View, is_symmetric, share_a_span, turned_top

_LEAST_VIEW, _LEAST_PRODUCT = 0.2, 0.5  # of the largest drawing's size; what is smaller is a detail
_ASTRAY = 12.0  # product sizes: a stroke that spans more comes from a glitch of the tablet
_IN_LINE = 0.75  # the least share of their joint span that two views of one product have in common
_MOST_VIEWS = 4  # of one product, unless three of them stand in an L
_SOME_LEVEL = 0.1  # of a drawing's size, in lines that run across the page
_MOSTLY_PERSPECTIVES = 0.75  # with this share of them, a flat drawing is one more idea and not a view of its neighbour
_SQUAT = 0.45  # the greatest height of a shadow over its width
_RIGHT_ACROSS, _ONE_LINE = 0.7, 0.02  # of the sheet's width: a floor line's least length and its greatest height
_MOST_DRAWINGS = 60
_PROBES = 7  # points of a stroke, by which it goes to the nearest product


@dataclass(frozen=True, eq=False)
class _Drawing:
    """An outlined island, and what its lines say about the kind of view."""

    island: Island
    cues: Cues
    segments: Segments
    """Of the whole sheet."""

    @cached_property
    def pane(self) -> FloatArray:
        """(2, 2) its bounds on the upright page, without overshoot."""
        return bounds_of(self.segments, np.isin(self.segments.strokes, self.island.strokes))

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether it could be a front or a top view."""
        views = View("top", self.pane), turned_top(self.pane, -1.0)
        return any(is_symmetric(self.segments, view) for view in views)

    @property
    def is_flat(self) -> bool:
        """Whether it is square to the page. Upright lines alone do not tell, since a perspective has those too."""
        return self.cues.surely_flat or (self.cues.maybe_flat and self.cues.level > _SOME_LEVEL)


def find_products(sketch: Sketch) -> list[tuple[int, ...]]:
    """Share out a sheet's strokes, by index, among its products, in the order in which a page is read."""
    everything = [tuple(range(len(sketch.strokes)))]
    if not sketch.size:
        return everything
    segments = Segments.of(sketch)
    firm = [
        index
        for index in np.setdiff1d(segments.strokes[~segments.faint], _floor_line(sketch, segments)).tolist()
        if np.ptp(sketch.strokes[index].bounds, axis=0).max() < _ASTRAY * sketch.size
    ]
    islands = find_islands([sketch.strokes[index].points for index in firm], firm) if firm else []
    sizeable = [each for each in islands[:_MOST_DRAWINGS] if each.size >= _LEAST_VIEW * islands[0].size]
    outlined = [each for each in sizeable if each.is_outlined] if len(sizeable) > 1 else []
    if len(outlined) < 2 or outlined[1].size < _LEAST_PRODUCT * outlined[0].size:
        return everything
    drawings = []
    for done, island in enumerate(outlined):
        with stage(done / len(outlined), (done + 1) / len(outlined)):
            own = find_lines(Sketch(tuple(sketch.strokes[index] for index in island.strokes)))
            drawings.append(_Drawing(island, Cues.of_drawing(own), segments))
    products = _products(drawings)
    return _shared_out(sketch, _in_reading_order(products), islands) if len(products) > 1 else everything


def _floor_line(sketch: Sketch, segments: Segments) -> list[int]:
    """Find the strokes of a lone level line right across the sheet. A product that wide has more than one such edge."""
    numbers = np.unique(segments.strokes)
    bounds = np.array([sketch.strokes[number].bounds for number in numbers])
    widths, heights = np.ptp(bounds, axis=1).T
    across = np.ptp(bounds[..., 0])
    level = (widths > _RIGHT_ACROSS * across) & (heights < _ONE_LINE * across)
    return numbers[level].tolist() if level.any() and np.ptp(bounds[level, :, 1]) < _ONE_LINE * across else []


def _products(drawings: list[_Drawing]) -> list[list[Island]]:
    """Return the islands that are sure to belong to each product."""
    drawings = [each for each in drawings if not any(_is_shadow(each, other.island) for other in drawings)]
    # On a crowded sheet, drawings line up by chance, so an elevation must then be plainly flat.
    crowded = len(drawings) > _MOST_VIEWS
    elevations = [each for each in drawings if (each.is_flat if crowded else not each.cues.surely_perspective)]
    sets = _sets_of_three(drawings, elevations)
    rest = [each for each in drawings if not any(each in views for views in sets)]
    large = [each for each in rest if each.island.size >= _LEAST_PRODUCT * drawings[0].island.size]
    free = [each for each in elevations if each in rest]
    perspectives = [each for each in large if not each.is_flat and not _is_view_beside(each, free)]
    if not crowded and all(each.cues.maybe_flat for each in rest):
        perspectives = []
    if len(perspectives) == len(sets) == 1:  # one product, in perspective and in its views
        return []
    if not (perspectives or sets):
        apart = len(large) > _MOST_VIEWS or not any(each.is_symmetric for each in rest)
        return [[each.island] for each in large] if apart else []
    alone = large if len(perspectives) >= _MOSTLY_PERSPECTIVES * len(large) else perspectives
    return [[each.island for each in views] for views in sets] + [[each.island] for each in alone]


def _is_shadow(drawing: _Drawing, other: Island) -> bool:
    """Tell whether a drawing is a bare, squat outline on the floor under another."""
    island = drawing.island
    (left, top), (right, bottom) = island.bounds.tolist()
    under = left < other.bounds[:, 0].mean() < right and 0 < top - other.bounds[:, 1].mean() < other.size
    return under and bottom - top < _SQUAT * (right - left) and not (drawing.is_flat or island.has_inner_lines)


def _sets_of_three(drawings: list[_Drawing], elevations: list[_Drawing]) -> list[tuple[_Drawing, ...]]:
    """Find the elevations and top views that stand in an L and agree in their sizes, the closest first."""
    found = []
    for corner, beside in permutations([each for each in drawings if not each.cues.surely_perspective], 2):
        is_pair = (corner in elevations or beside in elevations) and (corner.is_symmetric or beside.is_symmetric)
        for top in drawings if is_pair and _in_line(corner, beside, 1) else ():
            if top not in (corner, beside) and _in_line(corner, top, 0) and top.is_symmetric:
                shorter, longer = sorted((np.ptp(beside.pane[:, 0]), np.ptp(top.pane[:, 1])))
                if shorter > _IN_LINE * longer:
                    found.append((corner, beside, top))
    sets: list[tuple[_Drawing, ...]] = []
    for views in sorted(found, key=lambda views: np.ptp([each.pane for each in views], axis=(0, 1)).sum()):
        if not any(each in taken for each in views for taken in sets):
            sets.append(views)
    return sets


def _is_view_beside(drawing: _Drawing, elevations: list[_Drawing]) -> bool:
    """Tell whether a drawing goes with an elevation. Even one that looks like a perspective may be an oval top view."""
    for other in (each for each in elevations if each is not drawing):
        is_top = drawing.is_symmetric and _in_line(drawing, other, 0)
        in_line = _in_line(drawing, other, 0) or _in_line(drawing, other, 1)
        if is_top or (in_line and not drawing.cues.surely_perspective and (drawing.is_symmetric or other.is_symmetric)):
            return True
    return False


def _in_line(first: _Drawing, second: _Drawing, axis: int) -> bool:
    return share_a_span(first.pane[:, axis], second.pane[:, axis], _IN_LINE)


def _in_reading_order(products: list[list[Island]]) -> list[list[Island]]:
    """Row by row. A row holds the highest product that is left, and those whose middles are no lower than its foot."""
    boxes = np.array([np.quantile([each.bounds for each in own], [0, 1], axis=(0, 1)) for own in products])
    middles, left, order = boxes.mean(axis=1), list(range(len(products))), list[int]()
    while left:
        foot = boxes[min(left, key=lambda index: middles[index, 1]), 1, 1]
        order += sorted((index for index in left if middles[index, 1] <= foot), key=lambda index: middles[index, 0])
        left = [index for index in left if index not in order]
    return [products[index] for index in order]


def _shared_out(sketch: Sketch, products: list[list[Island]], islands: list[Island]) -> list[tuple[int, ...]]:
    """Give every other island, and every stroke of none, to the product that it is nearest to."""
    hulls = np.array([shapely.union_all([each.hull for each in own]) for own in products])
    probes = np.asarray(shapely.points([resample(stroke.points, _PROBES) for stroke in sketch.strokes]))
    owners = shapely.distance(probes[..., None], hulls).mean(axis=1).argmin(axis=1)
    for island in islands:
        owners[list(island.strokes)] = shapely.distance(island.hull, hulls).argmin()
    return [tuple(np.flatnonzero(owners == number).tolist()) for number in range(len(products))]
