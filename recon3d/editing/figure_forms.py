"""The forms that a figure of the draft gives when it is extruded, turned or swept.

The draft is a side view in millimetres. Each form here is made in the draft's own place: the paper's x is its y, the
paper's y is its -z, and its middle is at x = 0.
"""

from collections.abc import Collection

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.node_picking import bounds
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, interpolate, norms, unit
from core2d.shapes import affine
from core2d.shapes.primitives import Polyline, Segment
from recon3d.editing.outline_chains import largest_piece
from recon3d.editing.outlines import Outline, chains, region
from recon3d.editing.profiles import SYMMETRIC, exact_profile, mean_profile, own_axis, symmetry, to_axis, turning_frame
from recon3d.solids import space
from recon3d.solids.chains import extent
from recon3d.solids.model import checked_side
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep
from recon3d.solids.uniform_splines import greville, uniform_spline

SHEET = np.column_stack([space.Y, -space.Z, -space.X, np.zeros(3)])
"""The frame of the draft's paper."""
_EXACTLY_SYMMETRIC = 0.999  # the overlap of a figure with its mirror image, from which either half stands for both
_OVERSHOOT = 0.08  # of a figure's size, by which it may cross its axis
_ONE_LOBE = 0.98  # of the area that a figure encloses
_UPRIGHT = 0.05  # the most that an upright side leans, as a share of its height
_FULL_HEIGHT = 0.95  # of a figure's size
_WHOLE = 0.95  # the overlap with its mirror image from which a figure is a whole outline, and no half of one
_TOUCHING = 0.03  # of a figure's size: lines that are nearer to it than this are all as near
_SPINE_STEP = 0.7  # of the tube's radius, between two control points
_SPINE_POINTS = (48, 160)  # the fewest and the most
_FINE = 1e-4  # of a figure's size
_PROBES = np.linspace(0.0, 1.0, 33)


def excerpt(draft: Draft, keys: Collection[int]) -> Draft:
    """Return a draft of some nodes alone."""
    keys = sorted(keys)
    return Draft((), {key: draft.nodes[key] for key in keys}, {key: draft.joints[key] for key in draft.joints_of(keys)})


def chain_of(draft: Draft, keys: Collection[int]) -> tuple[Outline, bool]:
    """Return the shapes of some nodes end to end, and whether they close. Raises `InkformError` for no chain."""
    if not keys:
        raise InkformError("the figure has been deleted", "undo that")
    if any(isinstance(draft.nodes[key].shape, Polyline) for key in keys):
        raise InkformError("the figure is ink as it was drawn, and no exact shape", "draw it again")
    own = excerpt(draft, keys)
    if len(own.objects) > 1:
        raise InkformError("the figure is in several pieces", "join them end to end")
    if not (found := chains(own)):
        raise InkformError("the figure branches", "erase the lines that lead off it")
    return found[0]


def extruded(draft: Draft, keys: Collection[int], thickness: float) -> Prism:
    """Return the prism of a closed figure. Every closed figure within it is a hole."""
    outline, closed = chain_of(draft, keys)
    if not closed:
        raise InkformError("the figure is open", "close it with a line from end to end")
    area = region(outline)
    near = set(draft.near(bounds(draft, list(keys)), 0.0)) - set(keys)
    loops = {loop: region(loop) for loop, is_loop in chains(excerpt(draft, near)) if is_loop}
    within = {loop: hole for loop, hole in loops.items() if area.contains(hole)}
    holes = (
        loop
        for loop, hole in within.items()
        if not any(each is not hole and each.contains(hole) for each in within.values())
    )
    frame = space.compose(SHEET, space.shift(-checked_side(thickness) / 2 * space.Z))
    return Prism(frame, outline, thickness, holes=tuple(holes)).checked()


def turned(draft: Draft, keys: Collection[int], axis: FloatArray) -> Revolution:
    """Return the revolution of a figure about a line (2, 2). One that lies on both sides of it must be symmetric."""
    chain = chain_of(draft, keys)[0]
    if _is_beside(chain, axis):
        profile = exact_profile(chain, axis)
    elif (area := _area(chain)).is_empty or (grade := symmetry(area, axis)) < SYMMETRIC:
        raise InkformError("the figure crosses its axis, and is not symmetric about it", "make both sides alike")
    else:
        profile = exact_profile(chain, axis) if grade > _EXACTLY_SYMMETRIC else mean_profile(area, axis)
    return Revolution(axis_frame(axis), profile).checked()


def swept(draft: Draft, keys: Collection[int], diameter: float) -> Sweep:
    """Return the round tube along a figure, which may be open or closed."""
    chain, closed = chain_of(draft, keys)
    path = np.concatenate([shape.path(_FINE * extent(chain)) for shape in chain])
    radius, lengths = checked_side(diameter) / 2, arc_lengths(path)
    if len(path) > 2:
        count = int(np.clip(lengths[-1] / (_SPINE_STEP * radius), *_SPINE_POINTS))
        along = greville(count, closed=closed)
        path = interpolate(along * lengths[-1], lengths, path)
        path += path - uniform_spline(path, closed=closed)(along)  # or the spline would cut every bend short
    spine = space.apply(SHEET, np.column_stack([path, np.zeros(len(path))]))
    return Sweep(np.eye(3, 4), spine, np.full((len(spine), 2), radius), closed=closed).checked()


def axis_frame(axis: FloatArray) -> FloatArray:
    """Return the frame of a revolution about a line of the draft, given by two points (2, 2)."""
    return turning_frame(axis, SHEET[:, :2])


def obvious_axis(draft: Draft, keys: Collection[int], taken: Collection[int] = ()) -> int | None:
    """Return the key of the straight line that a figure is evidently to be turned about, if there is one.

    That is a line of its own nearby, which is not `taken` by another part. A symmetric closed figure takes only its
    centre line, since any other may be a floor. Any other closed figure falls back on its longest straight side,
    and any figure on an upright side that it was drawn up to.
    """
    chain, closed = chain_of(draft, keys)
    size, area = extent(chain), _area(chain)
    outline = shapely.LineString(_points(chain))
    gaps = {
        key: outline.distance(shapely.LineString(draft.nodes[key].path))
        for key in draft.near(bounds(draft, list(keys)), size)
        if key not in keys and key not in taken and is_lone_line(draft, key) and _runs_along(chain, draft, key)
    }
    is_symmetric = closed and not area.is_empty and own_axis(area) is not None
    ends = {key: draft.nodes[key].shape.ends for key in gaps if gaps[key] < size}
    if lines := [key for key in ends if not (is_symmetric and _is_beside(chain, ends[key]))]:

        def preference(key: int) -> tuple[float, float]:
            """Of a floor line and a centre line that both touch a profile, the upright one is meant."""
            start, end = ends[key]
            across, _ = unit(end - start)
            return max(gaps[key], _TOUCHING * size), abs(across)

        return min(lines, key=preference)
    sides = [key for key in keys if isinstance(draft.nodes[key].shape, Segment) and _runs_along(chain, draft, key)]
    if is_symmetric or not closed:
        sides = [key for key in sides if _is_upright_back(chain, draft.nodes[key].shape.ends)]
    return max(sides, key=lambda key: arc_lengths(draft.nodes[key].path)[-1], default=None)


def figure_axis(draft: Draft, keys: Collection[int], preferred: FloatArray | None = None) -> FloatArray:
    """Return the axis (2, 2) that a figure has of itself: the line through its two ends, or its line of symmetry."""
    chain, closed = chain_of(draft, keys)
    chord, area = np.array([chain[0].ends[0], chain[-1].ends[1]]), _area(chain)
    if not closed and _is_beside(chain, chord):
        return chord
    if not area.is_empty and (axis := own_axis(area, preferred)) is not None:
        return axis
    cause = "the figure is not symmetric, and has no axis" if closed else "the figure has no axis"
    raise InkformError(cause, "draw a straight line beside it, and select both")


def is_lone_line(draft: Draft, key: int) -> bool:
    """Tell whether a node is a straight line that is joined to nothing."""
    return isinstance(draft.nodes[key].shape, Segment) and draft.ending_in(draft.joints_of([key])) == [key]


def _points(chain: Outline) -> FloatArray:
    return np.concatenate([shape.at(_PROBES) for shape in chain])


def _area(chain: Outline) -> shapely.Polygon:
    """Return what a chain encloses, with its ends joined, or an empty polygon if that is several lobes."""
    whole = region(chain)
    area = largest_piece(shapely.union_all(shapely.get_parts(whole)).buffer(0))
    return area if area.area > _ONE_LOBE * whole.area else shapely.Polygon()


def _is_upright_back(chain: Outline, side: FloatArray) -> bool:
    """Tell whether a straight side is upright and as long as its figure, which is no mirror image from left to right.

    The figure is then half a profile that was drawn up to its axis.
    """
    across, down = np.abs(side[1] - side[0])
    points, area = _points(chain), _area(chain)
    if across >= _UPRIGHT * down or down <= _FULL_HEIGHT * np.ptp(points, axis=0).max():
        return False
    middle = np.column_stack([np.full(2, (points[:, 0].min() + points[:, 0].max()) / 2), side[:, 1]])
    return area.is_empty or symmetry(area, middle) < _WHOLE


def _is_beside(chain: Outline, axis: FloatArray) -> bool:
    """Tell whether a chain keeps to one side of a line (2, 2), but for a small overshoot."""
    radii = affine.apply(to_axis(axis), _points(chain))[:, 0]
    return bool(min(radii.max(), -radii.min()) < _OVERSHOOT * np.abs(radii).max())


def _runs_along(chain: Outline, draft: Draft, key: int) -> bool:
    """Tell whether a straight line could be a figure's axis: it is abreast of most of it, and beside or amid it."""
    axis = draft.nodes[key].shape.ends
    heights = affine.apply(to_axis(axis), _points(chain))[:, 1]
    shared = min(heights.max(), float(norms(axis[1] - axis[0]))) - max(heights.min(), 0.0)
    if shared <= np.ptp(heights) / 2:
        return False
    return _is_beside(chain, axis) or (not (area := _area(chain)).is_empty and symmetry(area, axis) >= SYMMETRIC)
