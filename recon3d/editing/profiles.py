"""The profile that, turned about a line, makes a solid with a given outline."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import scipy
import shapely

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, perpendicular, unit
from core2d.shapes import affine
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Segment
from recon3d.editing.outline_chains import extent, largest_piece, long_axes, open_chain, overlap
from recon3d.solids import chains

SYMMETRIC = 0.8
"""The overlap with its own mirror image from which an outline counts as symmetric, as one drawn by hand does."""
_PLAIN_AXIS = 0.03  # of that overlap: how much better a slanted axis must do than an upright or a level one
# These are shares of an outline's size.
_ON_AXIS = 1e-6
_NEAR_AXIS = 0.015  # an end this near to the axis was meant to be on it
_NOISE = 2e-4
_PROBES = np.linspace(0.0, 1.0, 129)


def to_axis(axis: FloatArray) -> FloatArray:
    """Return the rigid map (2, 3) to (radius, height) about a line, given by two points (2, 2)."""
    along = unit(axis[1] - axis[0])
    linear = np.array([-perpendicular(along), along])
    return np.column_stack([linear, -linear @ axis[0]])


def turning_frame(axis: FloatArray, plane: FloatArray) -> FloatArray:
    """Return the frame of a revolution about a line of a plane, given by two points (2, 2).

    The plane passes through the origin, and its x and y axes are the columns of `plane` (3, 2).
    """
    direction = unit(axis[1] - axis[0])
    outwards, along, origin = np.array([-perpendicular(direction), direction, axis[0]]) @ plane.T
    return np.column_stack([outwards, np.cross(along, outwards), along, origin])


def symmetry(area: shapely.Polygon, axis: FloatArray) -> float:
    """Return the overlap of a region with its mirror image in a line."""
    upright = shapely.transform(area, lambda points: affine.apply(to_axis(axis), points))
    return overlap(upright, _mirrored(upright))


def own_axis(area: shapely.Polygon, preferred: FloatArray | None = None) -> FloatArray | None:
    """Return two points (2, 2) of the line about which a region is symmetric, or None if there is none.

    Of lines that do about equally well, one along the `preferred` direction comes first, and then an upright one.
    """
    middle = shapely.get_coordinates(area.centroid)[0]
    directions = [*([] if preferred is None else [preferred]), *long_axes(area)]
    axes = [np.array([middle, middle + direction]) for direction in directions]
    grades = [symmetry(area, axis) for axis in axes]
    good = (axis for axis, grade in zip(axes, grades, strict=True) if grade > max(grades) - _PLAIN_AXIS)
    return next(good) if max(grades) >= SYMMETRIC else None


def mean_profile(area: shapely.Polygon, axis: FloatArray) -> tuple[Shape, ...]:
    """Return the profile of a region that is about symmetric in a line, and has no holes.

    Each level keeps its width, so that both sides have a say (Steiner's symmetrisation). That would fill a hollow,
    such as a cup's, so a region with one gives its half instead.
    """
    upright, size = shapely.transform(area, lambda points: affine.apply(to_axis(axis), points)), extent(area)
    left, low, right, high = upright.bounds
    # The width may jump at a corner's level, so it is measured just below and just above each.
    levels = np.unique(shapely.get_coordinates(upright)[:, 1, None] + _ON_AXIS * size * np.array([-1, 1]))
    levels = levels[(levels > low) & (levels < high)]
    cuts = shapely.linestrings(np.broadcast_to([left, right], (len(levels), 2)), np.column_stack([levels, levels]))
    side = np.column_stack([shapely.length(shapely.intersection(upright, cuts)) / 2, levels])
    side[[0, -1], 1] = low, high
    evened = shapely.Polygon([(0.0, low), *side, (0.0, high)]).buffer(0)
    right_half = largest_piece(upright.intersection(shapely.box(0.0, low, right, high)))
    evened_grade, right_grade = (overlap(upright, half.union(_mirrored(half))) for half in (evened, right_half))
    half = right_half if right_grade > evened_grade + _PLAIN_AXIS else evened
    return open_chain(_off_axis(largest_piece(half.simplify(_NOISE * size)), _NOISE * size))


def _off_axis(half: shapely.Polygon, margin: float) -> FloatArray:
    """Return the border (n, 2) of half a region, from where it leaves the axis to where it first comes back."""
    ring = shapely.get_coordinates(half.exterior)[:-1]
    on_axis = ring[:, 0] < margin
    ring[on_axis, 0] = 0.0
    leaving = int(np.argmax(on_axis & ~np.roll(on_axis, -1)))
    ring, on_axis = np.roll(ring, -leaving, axis=0), np.roll(on_axis, -leaving)
    back = 1 + int(on_axis[1:].argmax())
    return ring[: back + 1]


def exact_profile(chain: Sequence[Shape], axis: FloatArray) -> tuple[Shape, ...]:
    """Return the very shapes of a chain that lie on the fuller side of a line, as (radius, height).

    An end that stops short of the line is led to it squarely. A closed chain that is clear of it stays a ring.
    """
    shapes, size = [shape.mapped(to_axis(axis)) for shape in chain], chains.extent(chain)
    radii = np.concatenate([shape.at(_PROBES)[:, 0] for shape in shapes])
    if -radii.min() > radii.max():
        shapes, radii = [shape.mapped(affine.about(np.zeros(2), np.diag([-1.0, 1.0]))) for shape in shapes], -radii
    if chains.is_closed(chain) and radii.min() > _ON_AXIS * size:
        return tuple(shapes)
    stretches: list[list[Shape]] = [[]]
    for piece in (piece for shape in shapes for piece in _cut_at_axis(shape, _ON_AXIS * size)):
        if piece.at(_PROBES)[:, 0].mean() > _NEAR_AXIS * size / 4:
            stretches[-1].append(piece)
        else:
            stretches.append([])
    if chains.is_closed(chain) and len(stretches) > 1:
        stretches[0] = stretches.pop() + stretches[0]
    longest = max(stretches, key=lambda each: sum(arc_lengths(shape.at(_PROBES))[-1] for shape in each))
    if not longest:
        raise InkformError("the figure lies along its axis, and holds no area", "draw it beside the axis")
    return _led_to_axis(longest, _NEAR_AXIS * size)


def _mirrored(area: shapely.Geometry) -> shapely.Geometry:
    return shapely.transform(area, lambda points: points * (-1.0, 1.0))


def _cut_at_axis(shape: Shape, margin: float) -> list[Shape]:
    """Return the pieces of a shape between the places where it crosses the axis."""
    radii = shape.at(_PROBES)[:, 0]
    clear = np.flatnonzero(np.abs(radii) > margin)
    cuts = [
        float(scipy.optimize.brentq(lambda at: shape.at(np.array([at]))[0, 0], _PROBES[before], _PROBES[after]))
        for before, after in pairwise(clear)
        if radii[before] * radii[after] < 0
    ]
    if not shape.closed:
        return [shape.between(start, stop) for start, stop in pairwise([0.0, *cuts, 1.0])] if cuts else [shape]
    cuts = [0.0, *cuts] if len(cuts) % 2 else cuts  # it starts on the axis
    return [shape.between(start, stop) for start, stop in pairwise([*cuts, cuts[0] + 1])] if cuts else [shape]


def _led_to_axis(shapes: Sequence[Shape], near: float) -> tuple[Shape, ...]:
    """Put each end of a chain onto the axis: by moving it if it is `near`, and otherwise by a level line."""
    if chains.is_closed(shapes):
        raise InkformError("the figure only touches its axis", "move it clear of the axis, or onto it")
    joints = chains.joints(shapes)
    first, last = joints[0], joints[len(shapes)]
    feet = {0: first * (0, 1), len(shapes): last * (0, 1)}
    shapes = chains.with_joints(shapes, {index: foot for index, foot in feet.items() if joints[index][0] <= near})
    before = [Segment(np.array([feet[0], first]))] if first[0] > near else []
    after = [Segment(np.array([last, feet[len(shapes)]]))] if last[0] > near else []
    return (*before, *shapes, *after)
