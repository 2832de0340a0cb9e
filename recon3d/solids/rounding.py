"""Rounding and chamfering edges, straight or curved, by cutting away what a rolling ball cannot reach."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, interpolate, norms, unit
from core2d.ranges import in_box
from recon3d.solids.booleans import mesh_of, to_manifold, union
from recon3d.solids.crossings import crossings
from recon3d.solids.mesh import CHAMFERED, ROUNDED, Mesh, closed_mesh
from recon3d.solids.patch import Rim
from recon3d.solids.space import nearest_on_polyline, slerp
from recon3d.solids.triangles import are_proper, grid_points, grid_triangles, tube_triangles

if TYPE_CHECKING:
    from manifold3d import Manifold

_ARC_STEPS = (8, 200)  # the least and the most across a rounding
_FLARE_ALONG, _FLARE_OFF = 0.35, 0.06  # radii along and off a face: a cutter that leaves at a slant leaves no step
_LIFT = 0.002  # radii by which the cutter clears the faces that it is tangent to
_SEARCH = 48  # places along a rim, among which the nearest to a point is sought
_TWIST_A_STEP = np.radians(5)  # the most by which the angle between the faces changes in one step of a cutter
_GENTLE_TURN = 1.0  # radians along a whole rim, with which it cannot come back to itself
_GENTLE_BEND = 0.2  # a cutter's reach over the radius of its tightest bend or twist
_SAME_CORNER = 1e-6  # of the size: the ends of rims that are nearer than this meet
_IN_LINE = 0.97  # the cosine between two rims above which one only continues the other
_PROBE = 0.7  # radii from the ball's centre towards each face, where there must be solid
_APEX = 0.6  # of the way from the ball's centre to the rim: how much further out a cutter's back is
_CORNER_APEX = 1.5  # likewise for the cutter of a corner, but counted from the centre
_SHORT_OVERRUN, _LONG_OVERRUN = 0.02, 2.0  # radii past a rim's end, into solid and into the air
_FACET_REACH = 0.62  # steps of the arc from a corner facet's middle, where it sags most, to its vertices


@dataclass(frozen=True)
class Rounding:
    """How one edge is rounded. A chamfer is the flat between where a fillet of that radius would begin and end."""

    radius: float
    chamfer: bool = False
    from_sketch: bool = False


@dataclass(frozen=True, eq=False)
class Fillet:
    """A rounding along a rim."""

    rim: Rim
    rounding: Rounding

    @cached_property
    def centres(self) -> FloatArray:
        """(n, 3) the centre of the ball that touches both faces, beside each point of the rim."""
        first, second = self.rim.normals
        return np.asarray(
            self.rim.points - self.rounding.radius * (first + second) / (1 + np.vecdot(first, second))[:, None]
        )

    @cached_property
    def setback(self) -> float:
        """How far onto each face it reaches, at most."""
        return float(norms(self.centres + self.rounding.radius * self.rim.normals[0] - self.rim.points).max())

    def settle(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Move points (n, 3) of the sharp solid onto the rounded one.

        Returns the points and the rounding's normals (n, 3) there, which are zero for points that stay.
        """
        radius, margin = self.rounding.radius, 1.5 * self.setback
        near = in_box(points, self.rim.points.min(axis=0) - margin, self.rim.points.max(axis=0) + margin)
        centre, first, second = self._nearest_ball(points[near])

        # A spoke leads from the ball's centre to a point, in the plane across the rim.
        ahead = unit(np.cross(first, second))
        spoke = points[near] - centre
        spoke -= np.vecdot(spoke, ahead)[:, None] * ahead
        between_faces = (np.vecdot(np.cross(first, spoke), ahead) > 0) & (np.vecdot(np.cross(spoke, second), ahead) > 0)
        within_reach = norms(spoke) < 1.2 * np.hypot(radius, self.setback)

        if self.rounding.chamfer:
            normal = unit(first + second)
            excess = np.vecdot(spoke, normal) - radius * np.vecdot(first, normal)
        else:
            normal = unit(spoke)
            excess = np.vecdot(spoke, normal) - radius
        cut = between_faces & within_reach & (excess > 0)
        moved, normals = points.copy(), np.zeros_like(points)
        moved[near[cut]] -= (excess[:, None] * normal)[cut]
        normals[near[cut]] = normal[cut]
        return moved, normals

    def _nearest_ball(self, points: FloatArray) -> list[FloatArray]:
        """Return the ball's nearest centre (n, 3) to each point, and the two faces' normals (n, 3) beside that."""
        along = arc_lengths(self.rim.points)
        table = interpolate(np.linspace(0.0, along[-1], _SEARCH), along, np.hstack([self.centres, *self.rim.normals]))
        _, nearest = scipy.spatial.KDTree(table[:, :3]).query(points)
        return np.hsplit(table[nearest], 3)


def rounded(
    solid: "Manifold", rims: Mapping[str, Rim], fillets: list[Fillet], part: int, tolerance: float
) -> "Manifold":
    """Cut some fillets from a solid with these rims. Raises `InkformError` if a radius is too large.

    Where three edges of one radius meet, the corner is a sphere; any others meet in a mitre.
    """
    _check_room_across(solid, fillets)
    _check_room_along(rims, fillets)
    size = float(np.ptp(np.concatenate([rim.points for rim in rims.values()]), axis=0).max())
    tubes = [_cutter(solid, _finer_where_twisted(fillet), part, tolerance) for fillet in fillets]
    cutters = [to_manifold(tube) for tube in tubes]
    cutters += [_corner(ends, part, tolerance) for ends in _ball_corners(fillets, size)]
    result = solid - union(cutters)
    # A cutter crosses itself where its rim twists or turns tightly. In the air that is harmless, so the result decides.
    tangled = [
        each for each, tube in zip(fillets, tubes, strict=True) if not _is_gentle(each) and _crosses_itself(tube)
    ]
    if tangled and _crosses_itself(mesh_of(result)):
        raise _too_large(max(each.rounding.radius for each in tangled))
    return result


def _ball_corners(fillets: list[Fillet], size: float) -> list[list[tuple[Fillet, int]]]:
    """Return the corners at which exactly three equal roundings end. Each comes with its end, which is 0 or -1."""
    open_fillets = [fillet for fillet in fillets if not (fillet.rim.closed or fillet.rounding.chamfer)]
    ends = [(fillet, end) for fillet in open_fillets for end in (0, -1)]
    places = np.array([fillet.rim.points[end] for fillet, end in ends]).reshape(-1, 3)
    together = norms(places[:, None] - places) < _SAME_CORNER * size
    trios = {tuple(np.flatnonzero(row)) for row in together if row.sum() == 3}
    corners = [[ends[index] for index in trio] for trio in trios]
    return [corner for corner in corners if len({fillet.rounding for fillet, _ in corner}) == 1]


def _finer_where_twisted(fillet: Fillet) -> Fillet:
    """Divide the steps of a rim in which one face swings round it. In one step the cutter's sides would cross."""
    rim = fillet.rim
    twists = np.abs(np.diff(np.arccos(np.clip(np.vecdot(*rim.normals), -1.0, 1.0))))
    if twists.max() <= _TWIST_A_STEP:
        return fillet
    places = np.append(0.0, np.maximum(np.ceil(twists / _TWIST_A_STEP), 1.0).cumsum())
    table = interpolate(np.arange(places[-1] + 1), places, np.hstack([rim.points, *rim.normals]))
    points, *normals = np.hsplit(table, 3)
    return replace(fillet, rim=replace(rim, points=points, normals=unit(np.array(normals))))


def _is_gentle(fillet: Fillet) -> bool:
    """Whether the faces beside a rim turn so little and so slowly that its cutter need not be searched."""
    turns = norms(np.diff(fillet.rim.normals, axis=1)).max(axis=0)
    reach, steps = np.hypot(fillet.rounding.radius, fillet.setback), norms(np.diff(fillet.rim.points, axis=0))
    return bool(turns.sum() < _GENTLE_TURN and (turns * reach < _GENTLE_BEND * steps).all())


def _crosses_itself(mesh: Mesh) -> bool:
    return len(crossings(mesh.vertices, mesh.triangles)) > 0


def _check_room_across(solid: "Manifold", fillets: list[Fillet]) -> None:
    """Refuse a ball that does not fit into the solid, into a bend of its rim, or beside another rounding."""
    for fillet in fillets:
        radius, count = fillet.rounding.radius, len(fillet.centres)
        rolls_forwards = np.vecdot(np.diff(fillet.centres, axis=0), np.diff(fillet.rim.points, axis=0)) > 0
        middle = slice((count - 1) // 2, count // 2 + 1)  # the one or two points halfway along the rim
        probes = (fillet.centres + _PROBE * radius * fillet.rim.normals)[:, middle].mean(axis=1)
        fits = bool(rolls_forwards.all() and _inside(solid, probes).all())
        for other in fillets:  # two closed rims on one side, as of a thin disc
            if other is not fillet and other.rim.closed and fillet.rim.closed:
                gap = norms(other.rim.points - fillet.rim.points[0]).min()
                fits &= bool(gap > fillet.setback + other.setback)
        if not fits:
            raise _too_large(radius)


def _check_room_along(rims: Mapping[str, Rim], fillets: list[Fillet]) -> None:
    """Refuse fillets that meet the two ends of an open rim at an angle, and between them take all its length."""
    fillet_ends = np.array([each.rim.points[[0, -1]] for each in fillets])  # (fillets, 2, 3)
    first, second = np.stack([each.rim.normals[:, [0, -1]] for each in fillets], axis=1)
    fillet_headings = unit(np.cross(first, second))
    for rim in rims.values():
        if rim.closed:
            continue
        length = arc_lengths(rim.points)[-1]
        ends = rim.points[[0, -1], None, None]
        headings = unit(rim.points[[1, -2], None, None] - ends)
        # The axes of these two are (the rim's end, the fillet, the fillet's end).
        touching = norms(fillet_ends - ends) < _SAME_CORNER * length
        angled = np.abs(np.vecdot(fillet_headings, headings)) < _IN_LINE
        setbacks = [0.0 if each.rim is rim else each.setback for each in fillets]
        taken_from_ends = ((touching & angled).any(axis=2) * setbacks).max(axis=1)
        if taken_from_ends.sum() > 0.999 * length:
            raise _too_large(max(each.rounding.radius for each in fillets))


def _too_large(radius: float) -> InkformError:
    return InkformError(f"a radius of {radius:.3g} mm is too large for the faces beside it", "try a smaller one")


def _inside(solid: "Manifold", points: FloatArray) -> BoolArray:
    return np.asarray(solid.winding_number(np.ascontiguousarray(points)), dtype=bool)


def _lift(radius: float, tolerance: float) -> float:
    """Return the millimetres by which a cutter clears the faces that it is tangent to."""
    return min(_LIFT * radius, tolerance / 4)


def _arc_steps(radius: float, tolerance: float) -> int:
    """Return the number of facets across a rounding that keeps a quarter circle within a tolerance."""
    return int(np.clip(np.ceil(np.pi / 2 * np.sqrt(radius / (3 * tolerance))), *_ARC_STEPS))


def _cutter(solid: "Manifold", fillet: Fillet, part: int, tolerance: float) -> Mesh:
    """Return the tube that cuts a fillet. Its section is the arc, a flare off each face, and an apex in the air."""
    radius, chamfer, closed = fillet.rounding.radius, fillet.rounding.chamfer, fillet.rim.closed
    if closed:
        points, centres, (first, second) = fillet.rim.points, fillet.centres, fillet.rim.normals
    else:
        points, centres, (first, second) = _overrun(solid, fillet)
    shares = np.linspace(0.0, 1.0, 2 if chamfer else _arc_steps(radius, tolerance) + 1)
    spokes = slerp(first, second, shares)
    arc = centres[:, None] + radius * spokes
    arc[:, [0, -1]] += _lift(radius, tolerance) * spokes[:, [0, -1]]
    first_flare, second_flare = (
        end + radius * (_FLARE_ALONG * unit(end - points) + _FLARE_OFF * normal)
        for end, normal in ((arc[:, 0], first), (arc[:, -1], second))
    )
    apex = points + (points - centres) * _APEX
    rings = np.concatenate([apex[:, None], first_flare[:, None], arc, second_flare[:, None]], axis=1)

    count, around = rings.shape[:2]
    if chamfer:
        normals = np.repeat(unit(first + second)[:, None], around, axis=1)
    else:
        normals = np.pad(spokes, ((0, 0), (2, 1), (0, 0)), mode="edge")
    ids = np.arange(count * around).reshape(count, around)
    triangles = tube_triangles(ids[:-1] if closed else ids, closed=closed)  # a closed rim repeats its first point
    return closed_mesh(rings.reshape(-1, 3), triangles, normals.reshape(-1, 3), CHAMFERED if chamfer else ROUNDED, part)


def _overrun(solid: "Manifold", fillet: Fillet) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the points, centres and normals (2, n, 3) of an open rim, carried straight on past its two ends.

    The cutter thus passes cleanly through the face at an end. If the solid goes on there, it stops almost at once.
    """
    points, centres, ends = fillet.rim.points, fillet.centres, [0, -1]
    outwards = unit(points[ends] - points[[1, -2]])
    just_under_rim = centres[ends] + 0.9 * (points - centres)[ends]
    goes_on = _inside(solid, just_under_rim + 0.4 * fillet.setback * outwards)
    overruns = np.where(goes_on, _SHORT_OVERRUN, _LONG_OVERRUN)[:, None]
    steps = outwards * overruns * max(fillet.rounding.radius, fillet.setback)

    rows = ends if len(points) == 2 else [0, *range(len(points)), -1]  # a curved rim gets a new point at each end
    points, centres = points[rows], centres[rows]
    points[ends] += steps
    centres[ends] += steps
    return points, centres, fillet.rim.normals[:, rows]


def _corner(ends: list[tuple[Fillet, int]], part: int, tolerance: float) -> "Manifold":
    """Return the cutter of a ball corner: the patch of a sphere between the three faces' normals, and an apex."""
    fillet, end = ends[0]
    radius, corner = fillet.rounding.radius, fillet.rim.points[end]
    # The three rims give each face's normal twice. The three that span the most volume are the different ones.
    six = np.concatenate([each.rim.normals[:, its_end] for each, its_end in ends])
    trios = six[np.array(list(combinations(range(6), 3)))]
    normals = trios[np.abs(np.linalg.det(trios)).argmax()]

    # On curved edges the three lines of centres pass a little beside where flat faces would put the ball.
    flat_centre = corner - np.linalg.solve(normals, np.full(3, radius))
    centres = np.vstack([nearest_on_polyline(flat_centre[None], each.centres) for each, _ in ends])
    centre = centres.mean(axis=0)
    # The sphere is just so much larger than the ball that its facets clear the three roundings.
    steps = _arc_steps(radius, tolerance)
    spread = float(norms(centres - centre).max())
    sphere = radius / np.cos(np.pi / 2 / steps * _FACET_REACH) + spread + _lift(radius, tolerance)

    spokes, patch, border = _spherical_triangle(normals, steps)
    lid = np.column_stack([np.roll(border, -1), border, np.full(len(border), len(spokes))])
    vertices = np.vstack([centre + sphere * spokes, centre + _CORNER_APEX * (corner - centre)])
    vertex_normals = np.vstack([spokes, unit(corner - centre)])
    return to_manifold(closed_mesh(vertices, np.concatenate([patch, lid]), vertex_normals, ROUNDED, part))


def _spherical_triangle(corners: FloatArray, steps: int) -> tuple[FloatArray, IntArray, IntArray]:
    """Mesh the patch of the unit sphere between three unit vectors (3, 3), with so many steps along each side.

    Returns its vertices, its triangles, and the vertices round its border.
    """
    pole, first, second = corners
    shares = np.linspace(0.0, 1.0, steps + 1)
    down, across = np.hsplit(grid_points(shares, shares), 2)
    base = unit(np.sin((1 - across) * np.pi / 2) * first + np.sin(across * np.pi / 2) * second)
    vertices = unit(np.cos(down * np.pi / 2) * pole + np.sin(down * np.pi / 2) * base)
    ids = np.arange(len(vertices)).reshape(steps + 1, -1)
    ids[0] = 0  # the whole first row is the pole
    triangles = ids.ravel()[grid_triangles(*ids.shape)]
    border = np.concatenate([ids[:-1, 0], ids[-1, :-1], ids[:0:-1, -1]])
    return vertices, triangles[are_proper(triangles)], border
