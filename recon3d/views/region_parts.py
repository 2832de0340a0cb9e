"""Parts from the regions of flat views. A region is the profile of a prism, or the outline of a round or soft body."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.polyline import norms
from recon3d.blanks.blank import THINNEST, Blank
from recon3d.blanks.extruded import PLANES
from recon3d.blanks.profile import profile_through
from recon3d.blanks.turned import Turned
from recon3d.proposals.clues import Clues
from recon3d.proposals.prisms import prisms_from, right_half
from recon3d.proposals.revolutions import cylinder_in, symmetric
from recon3d.proposals.sweeps import propose_sweeps
from recon3d.views.depths import slid, spans
from recon3d.views.regions import regions_of
from recon3d.views.soft_bodies import soft_bodies
from recon3d.views.study import Study, sight_axis

_FRESH = 0.25  # the least share of a region's outline that must have unexplained ink
_ON_THE_RIM = 0.02  # on the unit sheet: how near to the outline that ink must be
_SYMMETRIC = 0.72  # the least share of a region that its mirror image covers
_ROUND = 0.06  # how far the radius of a circle varies
_DISC = 0.85  # the least share of its circle that a round region fills
_BLOCKY = 0.6
_STRADDLING = 0.3  # a part that reaches to negative x by this share of its reach to positive x is on the mirror plane
_ASSUMED = 0.6  # a prism's thickness in a lone view, as a share of its profile's breadth
_TOLERANCE = 0.006
_LEANING = np.radians(8)
_FLAT_END = 0.3  # the slope below which the end of a revolution is flat


def proposals(study: Study, *, joined: bool) -> Iterator[Blank]:
    """Make parts of every form from each view's regions, and place them by the other views.

    Without `joined`, no region that has a line across it is taken for one part.
    """
    outlines = {sight_axis(clues.scene): list(_outlines(clues, joined=joined)) for clues in study.clues}
    for clues in study.clues:
        axis, others = sight_axis(clues.scene), [each for each in study.clues if each is not clues]
        for outline in outlines[axis]:
            yield from _carried(outline, axis, others, clues.view.eye)
            turned = list(_revolutions(outline, axis))
            if not others and any(each.axis == 2 and not each.leaning for each in turned):
                # In a lone view, a region that can stand upright lies on its side only if it is long, as a barrel is.
                turned = [each for each in turned if each.axis == 2 or _is_long(each)]
            for each in turned:
                yield from slid(_centred_or_paired(each), axis, others)
        for blank in propose_sweeps(clues) if axis == 0 and len(clues.points) else ():
            yield from slid(blank, axis, others)
    yield from soft_bodies(outlines)


def _is_long(blank: Turned) -> bool:
    heights, radii = blank.knots.T
    return bool(np.ptp(heights) > 2 * radii.max())


def _outlines(clues: Clues, *, joined: bool) -> Iterator[FloatArray]:
    """Yield the regions that still have unexplained ink round them, as polygons (n, 3) through the origin."""
    axis, points = sight_axis(clues.scene), shapely.multipoints(clues.points)
    regions = regions_of(clues.scene.sheet)
    if not len(clues.points):
        return
    for region in regions.single + regions.joined if joined else regions.single:
        rim = shapely.points(shapely.get_coordinates(region.exterior.segmentize(_ON_THE_RIM)))
        outline = clues.view.on_plane(shapely.get_coordinates(region)[:-1], axis)
        # Of a pair, the one at positive x is enough.
        if shapely.dwithin(points, rim, _ON_THE_RIM).mean() > _FRESH and (axis == 0 or outline[:, 0].max() > 0):
            yield outline


def _carried(outline: FloatArray, axis: int, others: list[Clues], eye: FloatArray) -> Iterator[Blank]:
    """Carry an outline along the line of sight, as far as the other views show it or else by an assumed thickness."""
    bounds, flat = np.array([outline.min(axis=0), outline.max(axis=0)]), outline[:, PLANES[axis]]
    polygon, radii = shapely.Polygon(flat), norms(flat - bounds.mean(axis=0)[PLANES[axis]])
    is_round = radii.std() < _ROUND * radii.mean() and polygon.area > _DISC * np.pi * radii.mean() ** 2
    half = _ASSUMED * min(np.ptp(flat, axis=0).min(), 4 * polygon.area / polygon.length) / 2
    for low, high in spans(bounds, axis, others) if others else [(-half, half)]:
        bounds[:, axis], start = (low, high), outline + low * np.eye(3)[axis]
        if is_round:
            yield _centred_or_paired(cylinder_in(bounds, axis, np.abs(eye) * [1, -1, 1]))
        else:
            yield from map(_centred_or_paired, prisms_from(start, axis, high - low, _BLOCKY))


def _centred_or_paired(blank: Blank) -> Blank:
    """Put a part that straddles the mirror plane exactly on it. Any other is one of a pair."""
    paired = bool(blank.bounds[0, 0] > -_STRADDLING * blank.bounds[1, 0])
    return replace(blank, values=np.append(blank.values[0] if paired else 0.0, blank.values[1:]), paired=paired)


def _revolutions(outline: FloatArray, sight: int) -> Iterator[Turned]:
    """Turn a region about each line that it is nearly symmetric about. In a side view, that line may lean."""
    axes_and_leans = [(axis, 0.0) for axis in PLANES[sight]]
    if sight == 0:
        corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.Polygon(outline[:, 1:])))
        leans = (np.arctan2(*np.diff(corners[:3], axis=0).T) + np.pi / 2) % np.pi - np.pi / 2
        axes_and_leans += [(2, lean) for lean in leans.tolist() if _LEANING < abs(lean) < np.pi / 2 - _LEANING]
    for axis, lean in axes_and_leans:
        along = np.array([0.0, np.sin(lean), np.cos(lean)]) if lean else np.eye(3)[axis]
        across = np.cross(along, np.eye(3)[sight])
        region = shapely.Polygon(outline @ np.column_stack([across, along])).buffer(0)
        middle = (region.bounds[0] + region.bounds[2]) / 2
        region = shapely.affinity.translate(region, -middle)
        twin = shapely.affinity.scale(region, -1.0, origin=(0.0, 0.0))
        is_symmetric = region.intersection(twin).area > _SYMMETRIC * region.area
        if is_symmetric and (side := _side(region.union(twin))) is not None:
            # A hollow opens at the last knot, so that is the upper or the front end.
            side = side[::-1] if (side[0, 0] > side[-1, 0]) != (axis == 1) else side
            yield from symmetric(Turned.of(middle * across, axis, *profile_through(side, closed=False), lean))


def _side(region: shapely.Geometry) -> FloatArray | None:
    """Give the (height, radius) along one side of a symmetric region, without its flat ends."""
    if not isinstance(region, shapely.Polygon):
        return None
    half = right_half(shapely.get_coordinates(region.exterior.simplify(_TOLERANCE)), 2.0)
    if half is None:
        return None
    side = half[:, ::-1]
    for _ in ("first end", "last end"):
        while len(side) > 2 and abs(side[1, 0] - side[0, 0]) < _FLAT_END * (side[1, 1] - side[0, 1]):
            side = side[1:]
        side = side[::-1]
    return np.maximum(side, [-np.inf, THINNEST])
