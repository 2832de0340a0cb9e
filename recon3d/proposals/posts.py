"""Posts and plates, which are first found as something else: two posts in line as a wall, and one as a cylinder."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core2d.arrays import FloatArray
from recon3d.blanks.blank import Blank
from recon3d.blanks.extruded import Extruded
from recon3d.camera.viewpoint import Viewpoint
from recon3d.proposals.prisms import prisms_from

_SLENDER = 2.5  # a post is so many times as high as it is thick, and a wall so many times as long
_PLATE = 0.04  # the thickness with which a plate is first tried
_BELOW = 0.012  # a prism is cut this far below a knot
_STUMP = 1.5 * _BELOW  # and what is left above the cut loses this much, to be rid of the stumps of its posts
_FAR = 9  # beyond any part
_BLOCKY = 0.9
_SQUARE_POST = 0.85  # the side of the post that looks like a cylinder, as a share of its diameter
_WIDEST, _DEEPEST = 1.3, 1.7  # a part is round in plan if width < _WIDEST * depth < _DEEPEST * width
_EDGE_ON = 0.25  # a level axis that runs less than this across the sheet is seen too nearly end on


def as_posts(blank: Blank) -> Iterator[list[Blank]]:
    """Yield the parts that a prism becomes if the thin walls that it stands on are posts at their two ends."""
    if not isinstance(blank, Extruded):
        return
    if len(blank.knots) == 4 and (posts := _posts(blank.bounds)):
        yield posts
    elif blank.axis != 2:
        origin, across = blank.values[:3], 1 - blank.axis
        outline = shapely.Polygon(blank.profile.points(blank.knots) + origin[[across, 2]])
        for level in np.sort(blank.knots[:, 1] + origin[2])[::-1] - _BELOW:
            above = shapely.clip_by_rect(outline, -_FAR, level, _FAR, _FAR)
            below = shapely.clip_by_rect(outline, -_FAR, -_FAR, _FAR, level)
            if below.is_empty:
                continue
            pieces = shapely.get_parts(below)
            walls = np.tile(blank.bounds, (len(pieces), 1, 1))
            walls[:, :, [across, 2]] = shapely.bounds(pieces).reshape(-1, 2, 2)
            found = [_posts(wall) for wall in walls if wall[1, 0] > 0]
            if found and all(found):
                yield [*_rest(blank, above), *(post for posts in found for post in posts)]
                return


def blocks_like(blank: Blank, view: Viewpoint) -> Iterator[Extruded]:
    """Yield the post and the upright plates whose outer edges are a round part's contours.

    The three edges of a post or a plate are hard to find as a prism's, but the outer two are easily found as a pair.
    """
    middle, half = blank.bounds.mean(axis=0), np.ptp(blank.bounds, axis=0) / 2
    if half.max() > _SLENDER * np.median(half):
        square = half * np.where(half < half.max(), _SQUARE_POST, 1.0)
        yield Extruded.block(np.array([middle - square, middle + square]))
    across = np.abs(view.matrix[0, :2])  # how far x and y run across the sheet
    round_in_plan = half[0] < _WIDEST * half[1] < _DEEPEST * half[0]
    if not (round_in_plan and half[0] > _PLATE and across.min() > _EDGE_ON):
        return
    for axis in (0, 1):
        plate = np.array([_PLATE / 2, _PLATE / 2, half[2]])
        plate[axis] = (half[0] - _PLATE / 2 * across[1 - axis]) / across[axis]
        yield Extruded.block(np.array([middle - plate, middle + plate]))


def _posts(wall: FloatArray) -> list[Blank]:
    """Make the pairs of square posts at the ends of a wall (2, 3), if it is one."""
    sides = np.ptp(wall, axis=0)
    along = int(sides[:2].argmax())
    thickness = float(sides[:2].min())
    if min(sides[along], sides[2]) < _SLENDER * thickness:
        return []
    ends = np.array([wall, wall])
    ends[0, 1, along] = wall[0, along] + thickness
    ends[1, 0, along] = wall[1, along] - thickness
    if along == 0 and wall[0, 0] * wall[1, 0] < 0:  # the ends of a wall across the mirror plane are one pair
        ends = ends[1:]
    return [replace(Extruded.block(end, 2), paired=bool(end[0, 0] * end[1, 0] > 0)) for end in ends]


def _rest(blank: Extruded, above: BaseGeometry) -> list[Extruded]:
    """Make the prism of what is left above the posts, without their stumps."""
    trimmed = above if above.is_empty else shapely.clip_by_rect(above, -_FAR, above.bounds[1] + _STUMP, _FAR, _FAR)
    if not isinstance(trimmed, shapely.Polygon) or trimmed.is_empty:
        return []
    outline = np.insert(shapely.get_coordinates(trimmed.exterior)[:-1], blank.axis, blank.bounds[0, blank.axis], axis=1)
    prisms = prisms_from(outline, blank.axis, 2 * float(blank.values[3]), _BLOCKY)
    return [replace(prism, paired=blank.paired) for prism in prisms if prism.sound][:1]
