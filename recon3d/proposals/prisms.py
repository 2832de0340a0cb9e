"""Prisms: an outline that comes twice, shifted towards a vanishing point, with straight edges between its corners."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, norms, unit
from recon3d.blanks.extruded import PLANES, Extruded
from recon3d.blanks.profile import mirrored_profile, profile_through
from recon3d.camera.viewpoint import Viewpoint
from recon3d.proposals.clues import Clues
from recon3d.proposals.outline_search import Network, best_outline, face_gains, gains_between

# Lengths are on the unit sheet.
_MOST_PLACES = 110
_NEAR_INK = 0.03
_NEIGHBOURS = 14
_MOST_BARE = 0.12  # a way that loses more than this is not worth following
_EXTRA_LENGTH = 0.02  # is added to each way when they are ranked, so that the very shortest do not all come first
_NEAREST_PLANE = 0.3  # the least distance from the eye to the plane on which outlines are laid
_NEAREST, _FURTHEST = 0.2, 6  # the depths between which a place on that plane is usable, where the origin's is 1
_ALIGNED, _END_SLACK = 0.12, 0.004  # the sine by which an edge may miss its vanishing point, and a length on top
_SHORTEST_EDGE = 0.01
_LEAST_ROOM = 0.05  # an edge must end well short of its vanishing point
_EDGES_TRIED, _OUTLINES = 80, 7  # for each axis
_SAME_DEPTH, _SAME_DEPTH_SHARE = 0.02, 0.12  # edges that differ by less than both together lead to the same outline
_DEPTH_STEP = 0.03  # outlines through the same places are one if their depths round to the same step
_KEPT = 10
_BLOCKY = 0.45
_STRAIGHTNESS = 0.005
_ON_THE_LINE = 1e-9
_BESIDE_THE_LINE = 0.04  # as a share of a polygon's half-width


class _Outline(NamedTuple):
    """The near end of a prism."""

    gain: float
    corners: FloatArray
    """(n, 3) in space."""
    axis: int
    depth: float
    """The signed distance along the axis to the far end."""


def propose_prisms(clues: Clues) -> Iterator[Extruded]:
    """Find outlines along each axis, and make of each the prism that it shows and the block round that."""
    network = network_of(clues)
    if len(network.places) < 3:
        return
    outlines = [outline for axis in range(3) for outline in _outlines(clues, network, axis)]
    for outline in sorted(outlines, key=lambda each: -each.gain)[:_KEPT]:
        for blank in prisms_from(outline.corners, outline.axis, outline.depth):
            if len(blank.knots) > 2:
                yield blank.slid(clues.view.eye, 0.0)


def network_of(clues: Clues) -> Network:
    """Take the junctions, ends and bends of lines that are near unexplained ink, the firmest first."""
    places, firmness = clues.scene.sheet.places
    if len(clues.points):
        near = scipy.spatial.KDTree(clues.points).query(places, distance_upper_bound=_NEAR_INK)[0] < _NEAR_INK
        places, firmness = places[near], firmness[near]
    places = places[np.argsort(-firmness, kind="stable")[:_MOST_PLACES]]
    gains = gains_between(clues.gain, places)
    lengths = norms(places[:, None] - places)
    worth = np.where((gains > -_MOST_BARE) & (lengths > 0), gains / np.sqrt(lengths + _EXTRA_LENGTH), -np.inf)
    neighbours = np.argsort(-worth, axis=1, kind="stable")[:, :_NEIGHBOURS]
    return Network(places, gains, np.where(np.take_along_axis(worth, neighbours, 1) > -np.inf, neighbours, -1))


def _outlines(clues: Clues, network: Network, axis: int) -> Iterator[_Outline]:
    """Yield the outlines of prisms along an axis, searching from the most promising edges in turn.

    Any plane square to the axis will do for them, since the part is slid along the line of sight afterwards.
    """
    view = clues.view
    away = -float(np.sign(view.eye[axis])) * np.eye(3)[axis]
    level = view.eye[axis] + away[axis] * max(abs(view.eye[axis]), _NEAREST_PLANE)
    near = view.on_plane(network.places, axis, level)
    from_eye = view.depths(near)
    usable = (from_eye > _NEAREST) & (from_eye < _FURTHEST)
    near[~usable] = 0.0
    network = network._replace(neighbours=_only(network.neighbours, usable))
    starts, depths = _edges(view, network, near, away, usable)
    copies = np.ascontiguousarray(view.project(near + depths[:, None, None] * away)[..., :2])
    promise = face_gains(clues.gain, network, starts, copies)
    found = set()
    for _ in range(_OUTLINES):
        if not len(promise) or promise.max() <= 0:
            return
        best = int(promise.argmax())
        total, path = best_outline(clues.gain, network, copies[best], starts[best])
        as_deep = np.abs(depths - depths[best]) < _SAME_DEPTH + _SAME_DEPTH_SHARE * depths[best]
        promise[as_deep & np.isin(starts, path)] = 0.0
        if total > 0 and (key := (frozenset(path.tolist()), round(depths[best] / _DEPTH_STEP))) not in found:
            found.add(key)
            yield _Outline(total, near[path], axis, float(depths[best] * away[axis]))


def _only(neighbours: IntArray, usable: BoolArray) -> IntArray:
    """Drop the places that are not usable from each row of neighbours, and close up the rest."""
    kept = (neighbours >= 0) & usable[neighbours]
    return np.take_along_axis(np.where(kept, neighbours, -1), np.argsort(~kept, axis=1, kind="stable"), 1)


def _edges(
    view: Viewpoint, network: Network, near: FloatArray, away: FloatArray, usable: BoolArray
) -> tuple[IntArray, FloatArray]:
    """Find the inked ways that run along the axis: the place where each starts, and how deep it goes in space.

    `near` (n, 3) are the places on the plane of the outline, and `away` (3,) leads from there to the far end.
    """
    places = network.places
    vanishing = view.matrix[:, :3] @ away
    towards = vanishing[:2] - vanishing[3] * places
    headings = unit(towards)[:, None]
    ways = places - places[:, None]  # (from, to, 2)
    along, lengths = np.vecdot(ways, headings), norms(ways)
    aligned = np.abs(cross(headings, ways)) < _ALIGNED * lengths + _END_SLACK
    room = norms(towards)[:, None] - vanishing[3] * along  # falls to 0 at the vanishing point
    possible = aligned & (along > _SHORTEST_EDGE) & (room > _LEAST_ROOM) & usable[:, None]
    starts, ends = np.nonzero(possible & (network.gains > 0))
    best = np.argsort(-network.gains[starts, ends] / np.sqrt(lengths[starts, ends]), kind="stable")[:_EDGES_TRIED]
    starts, ends = starts[best], ends[best]
    return starts, along[starts, ends] * view.depths(near[starts]) / room[starts, ends]


def prisms_from(outline: FloatArray, axis: int, depth: float, blocky: float = _BLOCKY) -> Iterator[Extruded]:
    """Make blanks from a polygon (n, 3). One across the mirror plane is made symmetric from either half in turn.

    If it fills more than the share `blocky` of its rectangle, the block round it is offered too.
    """
    bounds = np.array([outline.min(axis=0), outline.max(axis=0)])
    bounds[:, axis] = np.sort(outline[0, axis] + np.array([0.0, depth]))
    origin = bounds.mean(axis=0)
    size = float(np.ptp(bounds, axis=0).max())
    polygon = shapely.Polygon((outline - origin)[:, PLANES[axis]]).simplify(_STRAIGHTNESS * min(2 * size, 1.0))
    if not polygon.is_valid:
        return
    if polygon.area > blocky * polygon.envelope.area:
        yield Extruded.block(bounds, axis)
    if axis == 0:
        corners = shapely.get_coordinates(polygon)[:-1]
        yield Extruded.of(origin, axis, abs(depth) / 2, *profile_through(corners, closed=True))
        return
    for side in (1.0, -1.0):
        if (half := right_half(shapely.get_coordinates(polygon) * [side, 1.0], size)) is not None:
            yield Extruded.of(origin, axis, abs(depth) / 2, *mirrored_profile(half, closed=True))


def right_half(corners: FloatArray, size: float) -> FloatArray | None:
    """Cut out the stretch of a polygon that runs from the mirror line round the side of positive x and back to it."""
    half = shapely.clip_by_rect(shapely.Polygon(corners), 0.0, -size, size, size)
    if not isinstance(half, shapely.Polygon) or half.is_empty:
        return None
    points = shapely.get_coordinates(half.exterior)[:-1]
    on_line = points[:, 0] < _ON_THE_LINE
    if on_line.sum() != 2 or len(points) < 3:
        return None
    first = int((on_line & ~np.roll(on_line, -1)).argmax())
    points = np.roll(points, -first, axis=0)
    # A corner just beside the mirror line is a peak that was drawn a little off it.
    keep = (points[:, 0] > _BESIDE_THE_LINE * points[:, 0].max()) | np.roll(on_line, -first)
    return points[keep] if points[-1, 0] < _ON_THE_LINE else None
