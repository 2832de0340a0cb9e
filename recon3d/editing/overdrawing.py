"""Bending a part so that one of its lines runs along a stroke: a contour, an edge, a spine or a section.

The line's points are paired with the stroke's, and the part's net is changed by least squares until they meet on the
paper. Pairing and solving take turns, as in iterative closest points (Besl and McKay 1992). Of all the changes that
look alike from the view, the smallest and fairest is taken, so what the stroke does not show stays as it is.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import arc_lengths, norms, perpendicular, resample, tangents, unit
from recon3d.camera.camera import Camera
from recon3d.editing.nets import Net, nets_of, squarer, sweep_net
from recon3d.solids import space
from recon3d.solids.casting import cast
from recon3d.solids.loft import Loft
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism
from recon3d.solids.sweep import Sweep

Line = Literal["Outline", "Edge", "Spine", "Section"]
_SAMPLES = 48  # along the stroke
# A stroke is begun and ended on the line that it replaces, so its ends say most about which line that is.
_SAY = 1 + 12 * np.linspace(-1.0, 1.0, _SAMPLES) ** 8
_GRID = np.linspace(0.0, 1.0, 65)
_STEP = 1e-4  # in a face's coordinates, over which a line's direction is taken
_FITS, _PAIRINGS = 3, 4  # a line is found this often on the changed form, and paired this often each time
_HEADING = 0.25  # of the stroke's length: the distance that counts as much as a turn of one radian
_REACH = 0.3  # of the stroke's length: a line that is further away is not meant
_MET = 0.5  # a fit must leave less than this share of the gap, unless it leaves next to none
_CLOSE = 0.02  # of the stroke's length: next to none
_FAIRNESS, _DAMPING, _HOLD = 0.45, 0.06, 1.5  # weights against wobble, against any change, and beyond the stroke
_SUPPORT = 0.25  # a number that moves the paired points by less than this, at most, is beyond the stroke
_SLIDING = 0.25  # the weight of a gap along a spine, where one across it has 1
_SWELLING = 1.5  # of a tube's radius
_LESS_LIKELY: dict[Line, float] = {"Outline": 1.0, "Edge": 1.0, "Spine": 1.0, "Section": 1.5}
_SQUARER = (1.0, 0.75, 1.4, 2.2)  # the factors on a section's exponent that are tried


@dataclass(frozen=True, eq=False)
class _Samples:
    """Points of a form along some of its lines, a row for each."""

    faces: IntArray
    """Which of the net's faces."""
    coordinates: FloatArray
    points: FloatArray
    across: FloatArray
    """(n, 2) square to the line on the paper. For a contour it points out of the part."""

    def only(self, rows: IntArray | BoolArray) -> "_Samples":
        return _Samples(self.faces[rows], self.coordinates[rows], self.points[rows], self.across[rows])


@dataclass(frozen=True, eq=False)
class Overdraw:
    """One thing that a stroke may be meant for."""

    part: Part
    line: Line
    gap: float
    """How unlike the stroke the line is, in paper units."""
    form: Callable[[], Form]
    """Makes the changed form, which takes a moment. Raises `InkformError` if it cannot follow the stroke."""
    points: FloatArray
    """(n, 3) the stretch of the line that the stroke runs along."""


@dataclass(frozen=True, eq=False)
class _Sight:
    """A camera, and whether it looks at a pair's mirror image."""

    camera: Camera
    side: FloatArray

    def project(self, points: FloatArray) -> FloatArray:
        return self.camera.project(points * self.side)

    def facing(self, points: FloatArray, normals: FloatArray) -> FloatArray:
        return np.asarray(np.vecdot(normals * self.side, self.camera.sight(points * self.side)))

    def gains(self, points: FloatArray) -> FloatArray:
        """Return how each point (n, 3) moves on the paper (n, 2, 3) for a millimetre along each axis."""
        step = 1e-2 / self.camera.scale
        return (self.project(points[:, None] + step * np.eye(3)) - self.project(points)[:, None]).swapaxes(1, 2) / step


_Finder = Callable[[Form, Net, _Sight], _Samples]


def overdraws(part: Part, path: FloatArray, camera: Camera) -> list[Overdraw]:
    """Return the lines of a part that a path (n, 2) on the paper runs along, in no order. A box has none."""
    stroke = resample(path, _SAMPLES)
    found: list[Overdraw] = []
    for side in (np.ones(3), space.MIRROR)[: 1 + part.paired]:
        found += _overdraws(part, stroke, _Sight(camera, side))
    return [each for each in found if each.gap < _REACH * arc_lengths(stroke)[-1]]


def _overdraws(part: Part, stroke: FloatArray, sight: _Sight) -> Iterator[Overdraw]:
    form = part.form
    across = perpendicular(tangents(stroke, 2))
    for net in nets_of(form):
        # The part lies to one side of a stroke along its contour, and which side must be the same all the way.
        lines: list[tuple[Line, _Finder, float]] = [("Outline", _contours, 1.0), ("Outline", _contours, -1.0)]
        if not isinstance(form, Sweep):
            lines.append(("Edge", partial(_edges, inside=part.operation == "subtract"), 1.0))
        if not isinstance(form, Prism) and (section := _section_under(part, net, stroke, sight)):
            lines.append(("Section", section, 1.0))
        samples = {find: find(form, net, sight) for find in {find for _, find, _ in lines}}
        for line, find, way in lines:
            if len(samples[find].points):
                paper = sight.project(samples[find].points)
                rows, gap = _paired(paper, samples[find].across, stroke, way * across)
                furthest = float(norms(paper[rows] - stroke).max()) / sight.camera.scale
                own = _net_for(form, line, furthest) if isinstance(form, Sweep) else net
                fit = partial(_section_fit if line == "Section" else _fit, own, find, sight, stroke, way * across)
                points = samples[find].points[rows] * sight.side
                yield Overdraw(part, line, _LESS_LIKELY[line] * gap, partial(_met, fit, part, stroke), points)
    if isinstance(form, Sweep):
        points = space.apply(form.frame, form.path.at(_GRID))
        spine = sight.project(points)
        square = perpendicular(tangents(spine))
        rows, gap = _paired(np.vstack([spine, spine]), np.vstack([square, -square]), stroke, across)
        bent = partial(_met, partial(_spine_fit, form, sight, stroke), part, stroke)
        yield Overdraw(part, "Spine", gap, bent, points[rows % len(points)] * sight.side)


def _net_for(form: Sweep, line: Line, furthest: float) -> Net:
    """An outline that is drawn many millimetres away bends a tube, and one that is drawn near it swells it too."""
    if line == "Section":
        return sweep_net(form, spine=False)
    return sweep_net(form, sizes=bool(furthest < _SWELLING * form.sizes.mean() * norms(form.frame[:, 0])))


def _met(fit: Callable[[], tuple[Form, float, float]], part: Part, stroke: FloatArray) -> Form:
    form, before, after = fit()
    if after > max(_MET * before, _CLOSE * arc_lengths(stroke)[-1]):
        raise InkformError(f"from here “{part.name}” cannot follow that stroke", "turn the solid, or change it less")
    return form.checked()


def _paired(paper: FloatArray, square: FloatArray, stroke: FloatArray, across: FloatArray) -> tuple[IntArray, float]:
    """Return for each point of a stroke the nearest sample that runs the same way, and how unlike they are."""
    weight = _HEADING * arc_lengths(stroke)[-1]
    gaps, rows = scipy.spatial.KDTree(np.hstack([paper, weight * square])).query(np.hstack([stroke, weight * across]))
    return np.asarray(rows, dtype=np.intp), float(np.average(gaps, weights=_SAY))


def _fit(
    net: Net, find: _Finder, sight: _Sight, stroke: FloatArray, across: FloatArray, factor: float = 1.0
) -> tuple[Form, float, float]:
    """Return the form whose line is nearest to a stroke, and their mean gap on the paper before and after."""
    changes, gaps = np.zeros(net.fairness.shape[1]), []
    for fits in range(_FITS + 1):
        form = squarer(net.form(changes), factor)
        samples = find(form.checked() if isinstance(form, Sweep) else form, net, sight)
        if not len(samples.points):
            return form, 0.0, np.inf
        paper = sight.project(samples.points)
        rows = _paired(paper, samples.across, stroke, across)[0]
        gaps.append(float(np.abs(np.vecdot(stroke - paper[rows], across)).mean()))
        if fits == _FITS:
            break
        motions, found_at = sight.gains(samples.points) @ _motions(net, samples), changes
        for _ in range(_PAIRINGS):
            rows = _paired(paper + motions @ (changes - found_at), samples.across, stroke, across)[0]
            square = unit(samples.across[rows] + across)
            design = np.einsum("ni,nik->nk", square, motions[rows])
            wanted = np.vecdot(stroke - paper[rows], square) + design @ found_at
            changes = _least_change(net, design / sight.camera.scale, wanted / sight.camera.scale)
    return form, gaps[0], gaps[-1]


def _section_fit(
    net: Net, find: _Finder, sight: _Sight, stroke: FloatArray, across: FloatArray
) -> tuple[Form, float, float]:
    """A section also says how square a sweep or a loft is, if that makes it fit clearly better."""
    plain = _fit(net, find, sight, stroke, across)
    if not isinstance(plain[0], Sweep | Loft):
        return plain
    others = (_fit(net, find, sight, stroke, across, factor) for factor in _SQUARER[1:])
    form, _, gap = min(others, key=lambda each: each[2])
    return (form, plain[1], gap) if gap < _MET * plain[2] else plain


def _spine_fit(form: Sweep, sight: _Sight, stroke: FloatArray) -> tuple[Form, float, float]:
    """The stroke takes the place of the stretch between the points of the spine that are nearest to its ends."""
    net, fine = sweep_net(form, sizes=False), np.linspace(0.0, 1.0, 257)
    spine = sight.project(space.apply(form.frame, form.path.at(fine)))
    first, last = (int(norms(spine - end).argmin()) for end in stroke[[0, -1]])
    rows = np.arange(first, last + 1) if first <= last else np.arange(first, last - 1, -1)
    if form.closed or len(rows) < 2:
        along = fine[norms(spine - stroke[:, None]).argmin(axis=1)]
    else:
        lengths = arc_lengths(spine[rows])
        along = np.interp(np.linspace(0.0, lengths[-1], len(stroke)), lengths, fine[rows])
    points, heading = space.apply(form.frame, form.path.at(along)), tangents(stroke, 2)
    motions = sight.gains(points) @ net.motions["skin"](np.zeros(len(along)), along)
    weights = np.stack([perpendicular(heading), _SLIDING * heading], axis=1) / sight.camera.scale
    offsets = stroke - sight.project(points)
    wanted = np.einsum("nij,nj->ni", weights, offsets).ravel()
    changes = _least_change(net, (weights @ motions).reshape(len(wanted), -1), wanted)
    before, after = (np.vecdot(each, perpendicular(heading)) for each in (offsets, offsets - motions @ changes))
    return net.form(changes), float(np.abs(before).mean()), float(np.abs(after).mean())


def _least_change(net: Net, design: FloatArray, wanted: FloatArray) -> FloatArray:
    """Solve for the changes (k,) that move the paired points as wanted, in millimetres."""
    beyond = np.clip(1 - np.abs(design).max(axis=0) / _SUPPORT, 0.0, 1.0)
    normal = design.T @ design + _FAIRNESS**2 * net.fairness.T @ net.fairness
    return np.asarray(np.linalg.solve(normal + np.diag((_DAMPING + _HOLD * beyond**2) ** 2), design.T @ wanted))


def _motions(net: Net, samples: _Samples) -> FloatArray:
    motions = np.zeros((len(samples.faces), 3, net.fairness.shape[1]))
    for index, motion in enumerate(net.motions.values()):
        if (own := samples.faces == index).any():
            motions[own] = motion(*samples.coordinates[own].T)
    return motions


def _joined(pieces: list[_Samples]) -> _Samples:
    return _Samples(
        *(np.concatenate(columns) for columns in zip(*(vars(each).values() for each in pieces), strict=True))
    )


def _contours(form: Form, net: Net, sight: _Sight) -> _Samples:
    """Return where the net's faces turn away from the eye."""
    faces, pieces = {face.name: face for face in form.faces}, []
    grid = np.stack(np.meshgrid(_GRID, _GRID, indexing="ij"), axis=-1)
    for index, name in enumerate(() if isinstance(form, Prism) else net.motions):
        face, places = faces[name], []
        points = face.at(grid[..., 0], grid[..., 1])
        facing = sight.facing(points, np.cross(np.gradient(points, axis=0), np.gradient(points, axis=1)))
        for values, where in ((facing, grid), (facing.T, grid.swapaxes(0, 1))):
            crossed = values[:-1] * values[1:] < 0
            shares = values[:-1][crossed] / (values[:-1] - values[1:])[crossed]
            places.append(where[:-1][crossed] + shares[:, None] * (where[1:] - where[:-1])[crossed])
        if len(coordinates := np.concatenate(places)):
            points, normals = face.at(*coordinates.T), face.normal(*coordinates.T)
            across = unit(np.einsum("nij,nj->ni", sight.gains(points), normals))
            pieces.append(_Samples(np.full(len(points), index), coordinates, points, across))
    # Where a face's border is seen edge on, as a loft's belt is from above, it is a contour that no grid crosses.
    if isinstance(form, Loft):
        belts = _edges(form, net, sight, inside=False, smooth=True)
        middles = sight.project(
            space.apply(form.frame, space.apply(space.inverse(form.frame), belts.points) * [0, 1, 1])
        )
        edge_on = np.abs(sight.facing(belts.points, np.broadcast_to(unit(form.frame[:, 0]), belts.points.shape))) < 0.1
        pieces.append(belts.only(edge_on & (np.vecdot(sight.project(belts.points) - middles, belts.across) > 0)))
    return _joined(pieces) if pieces else _Samples(np.zeros(0, np.intp), *(np.zeros((0, n)) for n in (2, 3, 2)))


def _along(form: Form, net: Net, sight: _Sight, name: str, coordinates: FloatArray, way: FloatArray) -> _Samples:
    """Return the samples of a line on one face that runs one way in its coordinates, once for each of its sides."""
    face = next(face for face in form.faces if face.name == name)
    ahead, behind = (sight.project(face.at(*np.clip(coordinates + step * way, 0, 1).T)) for step in (_STEP, -_STEP))
    across, points = perpendicular(unit(ahead - behind)), face.at(*coordinates.T)
    one = _Samples(np.full(len(points), list(net.motions).index(name)), coordinates, points, across)
    return _joined([one, replace(one, across=-across)])


def _edges(form: Form, net: Net, sight: _Sight, *, inside: bool, smooth: bool = False) -> _Samples:
    """Return the borders of the net's faces that are creases: a prism's outline at both ends, rims and belts."""
    pieces = []
    has_belts = isinstance(form, Loft) and (smooth or "belt_left" in form.curves)
    for name in net.motions:
        for level in (0.0, 1.0):
            row = np.column_stack([_GRID, np.full(len(_GRID), level)])
            if has_belts:
                pieces.append(_along(form, net, sight, name, row[:, ::-1], np.array([0.0, 1.0])))
            buried = form.is_feature and inside and level == 1.0  # a recess is gone over at its mouth
            if not (smooth or buried):
                pieces.append(_along(form, net, sight, name, row, np.array([1.0, 0.0])))
    samples = _joined(pieces)
    return samples.only(norms(samples.across) > 0.5)  # a pole is no line


def _section_under(part: Part, net: Net, stroke: FloatArray, sight: _Sight) -> _Finder | None:
    """Return what finds the section that a stroke is nearest to, if the stroke goes round the part and not along it."""
    mesh = part.sharp
    if sight.side[0] < 0:
        mesh = replace(
            mesh,
            vertices=mesh.vertices * sight.side,
            triangles=mesh.triangles[:, ::-1],
            coordinates=mesh.coordinates[:, ::-1],
        )
    hits, names = cast(stroke, mesh, sight.camera), [face.name for face in part.form.faces]
    on_net = np.isin(hits.faces, [names.index(name) for name in net.motions])
    if not on_net.any():
        return None
    # The section is where the stroke begins and ends, since its middle is what the designer has drawn anew.
    ends = np.flatnonzero(on_net)[[0, -1]]
    name, level = names[hits.faces[ends[0]]], float(hits.coordinates[ends, 1].mean())
    faces = list(net.motions) if isinstance(part.form, Loft) else [name]

    def find(form: Form, net: Net, sight: _Sight) -> _Samples:
        ring = np.column_stack([_GRID, np.full(len(_GRID), level)])
        return _joined([_along(form, net, sight, each, ring, np.array([1.0, 0.0])) for each in faces])

    return find
