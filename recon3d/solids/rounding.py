"""Rounding and chamfering edges, straight or curved, by cutting away what a rolling ball cannot reach."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import scipy

from core2d.arrays import FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, interpolate, norms, unit
from core2d.ranges import in_box
from recon3d.solids.booleans import mesh_of, to_manifold, union
from recon3d.solids.crossings import crossings
from recon3d.solids.mesh import CHAMFERED, ROUNDED, Mesh, grid_triangles
from recon3d.solids.patch import Rim

if TYPE_CHECKING:
    from manifold3d import Manifold

_ARC_STEPS = (8, 200)
_FLARE = (0.35, 0.06)  # radii along and off the face: the cutter leaves it at a slant, and so leaves no step
_LIFT = 0.002  # radii by which the cutter clears the faces that it is tangent to
_SEARCH = 48
_TWIST_A_STEP = np.radians(5)  # the most by which the angle between the faces changes in one step of a cutter
_GENTLE_TURN = 1.0  # radians along a whole rim, with which it cannot come back to itself
_GENTLE_BEND = 0.2  # a cutter's reach over the radius of its tightest bend or twist


@dataclass(frozen=True)
class Rounding:
    """Of one edge. A chamfer is the flat between where that radius would begin and end."""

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
        """(n, 3) of the ball."""
        first, second = self.rim.normals
        return np.asarray(
            self.rim.points - self.rounding.radius * (first + second) / (1 + np.vecdot(first, second))[:, None]
        )

    @cached_property
    def setback(self) -> float:
        """How far onto each face it reaches, at most."""
        return float(norms(self.centres + self.rounding.radius * self.rim.normals[0] - self.rim.points).max())

    def settle(self, points: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Points (n, 3) of the sharp solid, moved onto the rounded one; and its normal there, zero where they stay."""
        radius, along = self.rounding.radius, arc_lengths(self.rim.points)
        low, high = self.rim.points.min(axis=0) - 1.5 * self.setback, self.rim.points.max(axis=0) + 1.5 * self.setback
        near = in_box(points, low, high)
        table = interpolate(np.linspace(0.0, along[-1], _SEARCH), along, np.hstack([self.centres, *self.rim.normals]))
        centre, first, second = (
            table[scipy.spatial.KDTree(table[:, :3]).query(points[near])[1]].reshape(-1, 3, 3).swapaxes(0, 1)
        )
        ahead = unit(np.cross(first, second))
        spoke = points[near] - centre
        spoke -= np.vecdot(spoke, ahead)[:, None] * ahead
        within = (np.vecdot(np.cross(first, spoke), ahead) > 0) & (np.vecdot(np.cross(spoke, second), ahead) > 0)
        normal = unit(first + second) if self.rounding.chamfer else unit(spoke)
        excess = np.vecdot(spoke, normal) - radius * (np.vecdot(first, normal) if self.rounding.chamfer else 1.0)
        cut = within & (excess > 0) & (norms(spoke) < 1.2 * np.hypot(radius, self.setback))
        moved, normals = points.copy(), np.zeros_like(points)
        moved[near[cut]] -= (excess[:, None] * normal)[cut]
        normals[near[cut]] = normal[cut]
        return moved, normals


def rounded(
    solid: "Manifold", rims: Mapping[str, Rim], fillets: list[Fillet], part: int, tolerance: float
) -> "Manifold":
    """Where three edges of one radius meet, the corner is a sphere; any others meet in a mitre."""
    _check(solid, rims, fillets)
    size = float(np.ptp(np.concatenate([rim.points for rim in rims.values()]), axis=0).max())
    tubes = [_cutter(solid, _finer_where_twisted(fillet), part, tolerance) for fillet in fillets]
    cutters = list(map(to_manifold, tubes))
    ends = [
        (fillet, end) for fillet in fillets for end in (0, -1) if not (fillet.rim.closed or fillet.rounding.chamfer)
    ]
    places = np.array([fillet.rim.points[end] for fillet, end in ends]).reshape(-1, 3)
    together = norms(places[:, None] - places) < 1e-6 * size
    for trio in {tuple(np.flatnonzero(row)) for row in together if row.sum() == 3}:
        if len({ends[index][0].rounding for index in trio}) == 1:
            cutters.append(_corner([ends[index] for index in trio], part, tolerance))
    result = solid - union(cutters)
    # A cutter crosses itself where its rim twists or turns tightly. In the air that is harmless, so the result decides.
    tangled = [
        each for each, tube in zip(fillets, tubes, strict=True) if not _is_gentle(each) and _crosses_itself(tube)
    ]
    if tangled and _crosses_itself(mesh_of(result)):
        raise _too_large(max(each.rounding.radius for each in tangled))
    return result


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


def _check(solid: "Manifold", rims: Mapping[str, Rim], fillets: list[Fillet]) -> None:
    for fillet in fillets:
        radius, count = fillet.rounding.radius, len(fillet.centres)
        forwards = np.vecdot(np.diff(fillet.centres, axis=0), np.diff(fillet.rim.points, axis=0)) > 0
        probes = (fillet.centres + 0.7 * radius * fillet.rim.normals)[:, (count - 1) // 2 : count // 2 + 1].mean(axis=1)
        fits = bool(forwards.all()) and all(_inside(solid, probes))
        for other in fillets:  # two closed rims on one side, as of a thin disc
            if other is not fillet and other.rim.closed and fillet.rim.closed:
                gap = norms(other.rim.points - fillet.rim.points[0]).min()
                fits &= bool(gap > fillet.setback + other.setback)
        if not fits:
            raise _too_large(radius)
    # Each open rim must be longer than what the fillets that meet its two ends at an angle take from it.
    places = np.array([each.rim.points[[0, -1]] for each in fillets])
    headings = unit(np.cross(*np.stack([each.rim.normals[:, [0, -1]] for each in fillets], axis=1)))
    for rim in (rim for rim in rims.values() if not rim.closed):
        length, ends = arc_lengths(rim.points)[-1], rim.points[[0, -1], None, None]
        ways = unit(rim.points[[1, -2], None, None] - ends)
        meets = ((norms(places - ends) < 1e-6 * length) & (np.abs(np.vecdot(headings, ways)) < 0.97)).any(axis=2)
        setbacks = [0.0 if each.rim is rim else each.setback for each in fillets]
        if (meets * setbacks).max(axis=1).sum() > 0.999 * length:
            raise _too_large(max(each.rounding.radius for each in fillets))


def _too_large(radius: float) -> InkformError:
    return InkformError(f"a radius of {radius:.3g} mm is too large for the faces beside it", "try a smaller one")


def _inside(solid: "Manifold", points: FloatArray) -> list[bool]:
    return [bool(count) for count in solid.winding_number(np.ascontiguousarray(points))]


def _lift(radius: float, tolerance: float) -> float:
    return min(_LIFT * radius, tolerance / 4)


def _arc_steps(radius: float, tolerance: float) -> int:
    return int(np.clip(np.ceil(np.pi / 2 * np.sqrt(radius / (3 * tolerance))), *_ARC_STEPS))


def _cutter(solid: "Manifold", fillet: Fillet, part: int, tolerance: float) -> Mesh:
    """A tube whose section is the arc, and beyond it the air around the edge."""
    rim, (radius, chamfer) = fillet.rim, (fillet.rounding.radius, fillet.rounding.chamfer)
    points, centres, (first, second) = rim.points, fillet.centres, rim.normals
    if not rim.closed:  # on through the faces at its ends, unless the solid goes on there
        ways = unit(points[[0, -1]] - points[[1, -2]])
        beyond = centres[[0, -1]] + 0.9 * (points - centres)[[0, -1]] + 0.4 * fillet.setback * ways
        steps = ways * np.where(_inside(solid, beyond), 0.02, 2.0)[:, None] * max(radius, fillet.setback)
        order = [0, -1] if len(points) == 2 else [0, *range(len(points)), -1]
        points, centres, first, second = (each[order] for each in (points, centres, first, second))
        points[[0, -1]] += steps
        centres[[0, -1]] += steps
    angle = np.arccos(np.clip(np.vecdot(first, second), -1.0, 1.0))[:, None, None]
    shares = np.linspace(0.0, 1.0, 2 if chamfer else _arc_steps(radius, tolerance) + 1)[:, None]
    spokes = (np.sin((1 - shares) * angle) * first[:, None] + np.sin(shares * angle) * second[:, None]) / np.sin(angle)
    arc = centres[:, None] + radius * spokes
    arc[:, [0, -1]] += _lift(radius, tolerance) * spokes[:, [0, -1]]
    flares = [
        end + radius * (_FLARE[0] * unit(end - points) + _FLARE[1] * own)
        for end, own in ((arc[:, 0], first), (arc[:, -1], second))
    ]
    outer = points + (points - centres) * 0.6
    ring = np.concatenate([np.stack([outer, flares[0]], axis=1), arc, np.stack([flares[1], outer], axis=1)], axis=1)
    normals = (
        spokes[:, [0, 0, *range(len(shares)), -1, -1]]
        if not chamfer
        else np.repeat(unit(first + second)[:, None], 6, axis=1)
    )
    rows, columns = ring.shape[:2]
    ids = np.arange(rows * columns).reshape(rows, columns)
    ids[:, -1] = ids[:, 0]
    ids[-1] = ids[0] if rim.closed else ids[-1]
    triangles = ids.ravel()[grid_triangles(rows, columns)]
    if not rim.closed:
        fans = [np.column_stack([np.full(columns - 3, row[0]), row[1:-2], row[2:-1]]) for row in ids[[0, -1]]]
        triangles = np.concatenate([triangles, fans[0], fans[1][:, ::-1]])
    return _labelled(ring.reshape(-1, 3), triangles, normals.reshape(-1, 3), CHAMFERED if chamfer else ROUNDED, part)


def _corner(ends: list[tuple[Fillet, int]], part: int, tolerance: float) -> "Manifold":
    """A shell whose inside is the part of a sphere between the three faces' normals."""
    radius, corner = ends[0][0].rounding.radius, ends[0][0].rim.points[ends[0][1]]
    six = np.concatenate([fillet.rim.normals[:, end] for fillet, end in ends])
    trios = six[np.array(list(combinations(range(6), 3)))]
    three = trios[np.abs(np.linalg.det(trios)).argmax()]
    # On curved edges the three lines of centres pass a little beside where flat faces would put the ball.
    centre = corner - np.linalg.solve(three, np.full(3, radius))
    nearest = np.array([_nearest_on(fillet.centres, centre) for fillet, _ in ends])
    centre, steps = nearest.mean(axis=0), _arc_steps(radius, tolerance)
    inner = radius / np.cos(np.pi / 2 / steps * 0.62) + float(norms(nearest - centre).max()) + _lift(radius, tolerance)
    s, t = (grid.ravel()[:, None] for grid in np.meshgrid(*[np.linspace(0.0, 1.0, steps + 1)] * 2, indexing="ij"))
    base = unit(np.sin((1 - t) * np.pi / 2) * three[1] + np.sin(t * np.pi / 2) * three[2])
    spokes = unit(np.cos(s * np.pi / 2) * three[0] + np.sin(s * np.pi / 2) * base)
    ids = np.arange((steps + 1) ** 2).reshape(steps + 1, -1)
    ids[0] = 0
    shell = ids.ravel()[grid_triangles(*ids.shape)]
    shell = shell[(shell != np.roll(shell, 1, axis=1)).all(axis=1)]
    border, count = np.concatenate([ids[:-1, 0], ids[-1, :-1], ids[:0:-1, -1]]), ids.size
    lid = np.column_stack([np.roll(border, -1), border, np.full(len(border), count)])
    vertices = np.vstack([centre + inner * spokes, centre + 1.5 * (corner - centre)])
    return to_manifold(
        _labelled(vertices, np.concatenate([shell, lid]), np.vstack([spokes, unit(corner - centre)]), ROUNDED, part)
    )


def _nearest_on(path: FloatArray, point: FloatArray) -> FloatArray:
    steps = np.diff(path, axis=0)
    feet = path[:-1] + np.clip(np.vecdot(point - path[:-1], steps) / np.vecdot(steps, steps), 0.0, 1.0)[:, None] * steps
    return np.asarray(feet[norms(feet - point).argmin()])


def _labelled(vertices: FloatArray, triangles: IntArray, normals: FloatArray, face: int, part: int) -> Mesh:
    count = len(triangles)
    faces, coordinates = np.full(count, face), np.zeros((count, 3, 2))
    triangles = triangles if Mesh(vertices, triangles, faces, coordinates).volume > 0 else triangles[:, ::-1]
    return Mesh(vertices, triangles, faces, coordinates, normals[triangles], np.full(count, part))
