"""The lines that a form shows from a view, as samples: its contours, its edges and a section."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, perpendicular, unit
from recon3d.camera.camera import Camera
from recon3d.editing.net import Net
from recon3d.solids import space
from recon3d.solids.casting import cast
from recon3d.solids.loft import Loft
from recon3d.solids.mesh import Surface
from recon3d.solids.part import Form, Part
from recon3d.solids.prism import Prism

_GRID = np.linspace(0.0, 1.0, 65)
_STEP = 1e-4  # in a face's coordinates, over which a line's direction is taken
_EDGE_ON = 0.1  # the cosine between a loft's x and the line of sight, below which its belts are contours
_ALONG_U, _ALONG_V = np.eye(2)


@dataclass(frozen=True, eq=False)
class Samples:
    """Points of a form along some of its lines, a row for each."""

    faces: IntArray
    """(n,) the index of each one's face among the net's `motions`."""
    coordinates: FloatArray
    """(n, 2) its u and v on that face."""
    points: FloatArray
    across: FloatArray
    """(n, 2) square to the line on the paper. For a contour it points out of the part."""

    def only(self, rows: IntArray | BoolArray) -> "Samples":
        """Return some of the rows."""
        return Samples(self.faces[rows], self.coordinates[rows], self.points[rows], self.across[rows])


@dataclass(frozen=True, eq=False)
class Sight:
    """A camera, and whether it looks at a pair's mirror image."""

    camera: Camera
    side: FloatArray
    """The factors (3,) that take a point of the form to the one that is looked at: see `Part.sides`."""

    def project(self, points: FloatArray) -> FloatArray:
        """Return where points (..., 3) of the form are on the paper."""
        return self.camera.project(points * self.side)

    def facing(self, points: FloatArray, normals: FloatArray) -> FloatArray:
        """Return for normals at some points a number that is positive where they face the eye."""
        return np.asarray(np.vecdot(normals * self.side, self.camera.sight(points * self.side)))

    def gains(self, points: FloatArray) -> FloatArray:
        """Return how each point (n, 3) moves on the paper (n, 2, 3) for a millimetre along each axis."""
        step = 1e-2 / self.camera.scale
        return (self.project(points[:, None] + step * np.eye(3)) - self.project(points)[:, None]).swapaxes(1, 2) / step


Finder = Callable[[Form, Net, Sight], Samples]
"""Finds one kind of line on those faces of a form that a net bends."""


def contours(form: Form, net: Net, sight: Sight) -> Samples:
    """Return where the net's faces turn away from the eye. A prism's are left to its `edges`."""
    faces = {face.name: face for face in form.faces}
    pieces = []
    for index, name in enumerate(() if isinstance(form, Prism) else net.motions):
        face = faces[name]
        coordinates = _turning_away(face, sight)
        if len(coordinates):
            points, normals = face.at(*coordinates.T), face.normal(*coordinates.T)
            across = unit(np.einsum("nij,nj->ni", sight.gains(points), normals))
            pieces.append(Samples(np.full(len(points), index), coordinates, points, across))
    if isinstance(form, Loft):
        pieces.append(_belts_edge_on(form, net, sight))
    if not pieces:
        return Samples(np.zeros(0, np.intp), np.zeros((0, 2)), np.zeros((0, 3)), np.zeros((0, 2)))
    return _joined(pieces)


def _turning_away(face: Surface, sight: Sight) -> FloatArray:
    """Return the coordinates (n, 2) at which the lines of a grid on a face pass from facing the eye to facing away."""
    grid = np.stack(np.meshgrid(_GRID, _GRID, indexing="ij"), axis=-1)
    points = face.at(grid[..., 0], grid[..., 1])
    facing = sight.facing(points, np.cross(np.gradient(points, axis=0), np.gradient(points, axis=1)))
    zeros = []
    for values, places in ((facing, grid), (facing.T, grid.swapaxes(0, 1))):  # along u, and then along v
        crossed = values[:-1] * values[1:] < 0
        shares = values[:-1][crossed] / (values[:-1] - values[1:])[crossed]
        zeros.append(places[:-1][crossed] + shares[:, None] * (places[1:] - places[:-1])[crossed])
    return np.concatenate(zeros)


def _belts_edge_on(loft: Loft, net: Net, sight: Sight) -> Samples:
    """Return a loft's belts where they are its contours, as they are from above. No grid on a face crosses those."""
    lines = [_isoline(loft, net, sight, name, _ALONG_V, level) for name in net.motions for level in (0.0, 1.0)]
    belts = _without_poles(_joined(lines))
    local = space.apply(space.inverse(loft.frame), belts.points)
    middles = sight.project(space.apply(loft.frame, local * space.ONTO_MIRROR_PLANE))
    sideways = np.broadcast_to(unit(loft.frame[:, 0]), belts.points.shape)
    edge_on = np.abs(sight.facing(belts.points, sideways)) < _EDGE_ON
    outwards = np.vecdot(sight.project(belts.points) - middles, belts.across) > 0
    return belts.only(edge_on & outwards)


def edges(form: Form, net: Net, sight: Sight, *, is_cut: bool) -> Samples:
    """Return the borders of the net's faces that are creases: a prism's outline at both ends, rims and belts."""
    has_belts = isinstance(form, Loft) and "belt_left" in form.curves
    pieces = []
    for name in net.motions:
        for level in (0.0, 1.0):
            if has_belts:
                pieces.append(_isoline(form, net, sight, name, _ALONG_V, level))
            buried = form.is_feature and is_cut and level == 1.0  # a recess is gone over at its mouth
            if not buried:
                pieces.append(_isoline(form, net, sight, name, _ALONG_U, level))
    return _without_poles(_joined(pieces))


def section_under(part: Part, net: Net, stroke: FloatArray, sight: Sight) -> Finder | None:
    """Return what finds the section that a stroke is nearest to, if the stroke goes round the part and not along it."""
    mesh = part.sharp.mirrored() if sight.side[0] < 0 else part.sharp
    hits, names = cast(stroke, mesh, sight.camera), [face.name for face in part.form.faces]
    on_net = np.isin(hits.faces, [names.index(name) for name in net.motions])
    if not on_net.any():
        return None
    # The section is where the stroke begins and ends, since its middle is what the designer has drawn anew.
    ends = np.flatnonzero(on_net)[[0, -1]]
    name, level = names[hits.faces[ends[0]]], float(hits.coordinates[ends, 1].mean())
    faces = list(net.motions) if isinstance(part.form, Loft) else [name]

    def find(form: Form, net: Net, sight: Sight) -> Samples:
        return _joined([_isoline(form, net, sight, each, _ALONG_U, level) for each in faces])

    return find


def _isoline(form: Form, net: Net, sight: Sight, name: str, heading: FloatArray, level: float) -> Samples:
    """Return the line along u or v of one face, at a level of the other coordinate. It comes once for each side."""
    face = next(face for face in form.faces if face.name == name)
    coordinates = np.outer(_GRID, heading) + level * (1 - heading)
    ahead, behind = (np.clip(coordinates + step * heading, 0, 1) for step in (_STEP, -_STEP))
    across = perpendicular(unit(sight.project(face.at(*ahead.T)) - sight.project(face.at(*behind.T))))
    one_side = Samples(np.full(len(_GRID), list(net.motions).index(name)), coordinates, face.at(*coordinates.T), across)
    return _joined([one_side, replace(one_side, across=-across)])


def _without_poles(samples: Samples) -> Samples:
    """Leave out the samples that have no direction, since their line has shrunk to a point."""
    return samples.only(norms(samples.across) > 0.5)


def _joined(pieces: list[Samples]) -> Samples:
    return Samples(
        np.concatenate([each.faces for each in pieces]),
        np.concatenate([each.coordinates for each in pieces]),
        np.concatenate([each.points for each in pieces]),
        np.concatenate([each.across for each in pieces]),
    )
