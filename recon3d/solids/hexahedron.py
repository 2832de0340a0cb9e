"""Six Coons patches as one solid, mirror-symmetric about x = 0. Right is +x, the front is towards -y."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import ClassVar, NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.solids.coons import Face
from recon3d.solids.edge import GREVILLE, Edge, basis, chord
from recon3d.solids.form import Dimension, FormProtocol, NamedCurve
from recon3d.solids.mesh import Mesh
from recon3d.solids.patch import Rim
from recon3d.solids.space import MIRROR, apply, is_mirroring, stretch
from recon3d.solids.triangles import mirrored_grid_triangles

CROSS_EDGES = ("front_bottom", "front_top", "back_top", "back_bottom")
"""Edges that are their own mirror image; they run from left to right."""
SIDE_EDGES = ("front", "back", "top", "bottom")
"""Stems of the mirror pairs, such as `top_left` and `top_right`; they run upwards or backwards."""


class _Side(NamedTuple):
    """Where a face lies on the box."""

    edges: tuple[str, str, str, str]
    """In the order of `Face.edges`."""
    axis: int
    """The axis that it closes off."""
    is_far: bool
    """Whether it is at the positive end of that axis."""

    @property
    def flipped(self) -> bool:
        """Whether du x dv points into the solid. It points along +x, -y or +z."""
        return self.is_far if self.axis == 1 else not self.is_far


_FACES = {
    "front": _Side(("front_bottom", "front_top", "front_left", "front_right"), 1, False),
    "back": _Side(("back_bottom", "back_top", "back_left", "back_right"), 1, True),
    "left": _Side(("bottom_left", "top_left", "front_left", "back_left"), 0, False),
    "right": _Side(("bottom_right", "top_right", "front_right", "back_right"), 0, True),
    "bottom": _Side(("front_bottom", "back_bottom", "bottom_left", "bottom_right"), 2, False),
    "top": _Side(("front_top", "back_top", "top_left", "top_right"), 2, True),
}
_OPPOSITES = (("left", "right"), ("front", "back"), ("bottom", "top"))  # along x, y and z
_NARROWEST = 0.05  # of the widest gap between two opposite faces
_BEND_STEPS = 20  # across a face, over which its second derivatives are measured
_SIZE_LABELS = ("Width", "Depth", "Height")
_CENTRED = 1e-3  # of the size: halves that differ by less are meant to mirror each other
_UPRIGHT = 0.7  # the cosine between its own axes and the model's, below which a box has been turned
_MAX_SEGMENTS = 400
_SEGMENTS = 24  # along each edge of a curved solid; even, so that the mirror plane is a row of vertices


def straight_controls(corners: FloatArray) -> dict[str, FloatArray]:
    """Return the control points that `Hexahedron.symmetric` takes, for straight edges between some corners.

    The corners (4, 3) are the right-hand ones, in the order front bottom, front top, back bottom, back top.
    """
    across = ("front_bottom", "front_top", "back_bottom", "back_top")
    controls = {name: chord(corner * MIRROR, corner) for name, corner in zip(across, corners, strict=True)}
    ends = {"front": [0, 1], "back": [2, 3], "bottom": [0, 2], "top": [1, 3]}
    return controls | {stem: chord(*corners[pair]) for stem, pair in ends.items()}


def mirror_name(name: str) -> str:
    """The name of an edge's or a face's mirror image."""
    return _swapped(name, "left", "right")


def _swapped(name: str, a: str, b: str) -> str:
    return "_".join({a: b, b: a}.get(word, word) for word in name.split("_"))


@dataclass(frozen=True, eq=False)
class Hexahedron(FormProtocol):
    """A part bounded by twelve edges."""

    kind: ClassVar[str] = "hexahedron"
    edges: tuple[Edge, ...]
    swells: dict[str, FloatArray] = field(default_factory=dict)
    """How far each face that has been swollen departs from its Coons patch, by name; see `Face.swell`."""

    @classmethod
    def symmetric(cls, controls: Mapping[str, FloatArray]) -> "Hexahedron":
        """Make one from the control points of the `CROSS_EDGES` and of the right edge of each of the `SIDE_EDGES`."""
        edges = [Edge(name, (controls[name] + controls[name][::-1] * MIRROR) / 2) for name in CROSS_EDGES]
        for stem in SIDE_EDGES:
            edges += [Edge(f"{stem}_left", controls[stem] * MIRROR), Edge(f"{stem}_right", controls[stem])]
        return cls(tuple(edges))

    def upside_down(self) -> "Hexahedron":
        """Return its mirror image in z = 0, with each edge renamed for its new place."""
        edges = []
        for edge in self.edges:
            name = _swapped(edge.name, "top", "bottom")
            way = -1 if name == edge.name else 1  # the uprights keep their names, and must still run upwards
            trace = None if edge.trace is None else edge.trace[::way]
            edges.append(replace(edge, name=name, control=edge.control[::way] * [1, 1, -1], trace=trace))
        return Hexahedron(tuple(edges))

    def mapped(self, matrix: FloatArray) -> "Hexahedron":
        """The solid after an affine map. One that mirrors it also swaps the names of left and right."""
        edges = tuple(replace(edge, control=apply(matrix, edge.control)) for edge in self.edges)
        swells = {name: swell @ matrix[:, :3].T for name, swell in self.swells.items()}
        if is_mirroring(matrix):
            edges = tuple(
                _reversed(edge) if edge.name in CROSS_EDGES else replace(edge, name=mirror_name(edge.name))
                for edge in edges
            )
            sides = ("left", "right")
            swells = {mirror_name(name): swell if name in sides else swell[::-1] for name, swell in swells.items()}
        return Hexahedron(edges, swells)

    def normals_along(self, name: str, along: FloatArray) -> FloatArray:
        """Return the normals (2, n, 3) of the two faces that meet in an edge, at parameters (n,) of that edge."""
        edge, normals = self.edge(name), []
        for face in (face for face in self.faces if edge in face.edges):
            side = face.edges.index(edge)
            border = np.full(len(along), float(side % 2))
            normals.append(face.normal(along, border) if side < 2 else face.normal(border, along))
        return np.array(normals)

    def creases(self, tolerance: float) -> dict[str, Rim]:
        """Its twelve edges."""
        along = np.linspace(0.0, 1.0, 2 if self._is_flat else max(self._segments(tolerance), 12) + 1)
        return {edge.name: Rim(edge.at(along), self.normals_along(edge.name, along)) for edge in self.edges}

    @cached_property
    def curves(self) -> dict[str, NamedCurve]:
        """Its twelve edges, with their own parameters."""
        return {
            edge.name: NamedCurve(edge.name, edge.at, partial(self.normals_along, edge.name), mirror_name(edge.name))
            for edge in self.edges
        }

    @cached_property
    def fault(self) -> str | None:
        """Why it is no solid, or None."""
        return None if self.is_untangled() else "the faces would fold over or pass through each other"

    @cached_property
    def handles(self) -> dict[str, FloatArray]:
        """The middle of each edge, under the edge's name, and each corner, under a name such as `front_top_left`."""
        ends = (("left", 0), ("right", -1))
        corners = {f"{name}_{side}": self.edge(name).control[end] for name in CROSS_EDGES for side, end in ends}
        return {edge.name: edge.at(np.array(0.5)) for edge in self.edges} | corners

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """The sides of its bounding box."""
        return dict(zip(_SIZE_LABELS, map(Dimension, np.ptp(self.bounds, axis=0).tolist()), strict=True))

    def _dragged(self, handle: str, step: FloatArray) -> "Hexahedron":
        """An edge's middle bows the edge, and a corner takes its three edges along. The mirror image follows."""
        moves = {handle: step, mirror_name(handle): step * MIRROR}
        if handle in CROSS_EDGES:
            moves = {handle: step * [0, 1, 1]}
        arch = 4 * GREVILLE * (1 - GREVILLE)  # control values of a bow, scaled so that its middle rises by 1
        arch /= basis(np.array(0.5)) @ arch

        def move_at(corner: FloatArray) -> FloatArray:
            return next((move for name, move in moves.items() if np.allclose(self.handles[name], corner)), np.zeros(3))

        edges = []
        for edge in self.edges:
            start, end = move_at(edge.control[0]), move_at(edge.control[-1])
            change = chord(start, end) + np.outer(arch, moves.get(edge.name, np.zeros(3)))
            edges.append(replace(edge, control=edge.control + change))
        return replace(self, edges=tuple(edges))

    def _with_dimension(self, label: str, value: float) -> "Hexahedron":
        fixed = np.array([0.0, self.anchor[1], self.bounds[0, 2]])  # it stays centred, and keeps standing where it does
        return self.mapped(stretch(_SIZE_LABELS.index(label), value / self.dimensions[label].value, fixed))

    def is_untangled(self) -> bool:
        """Whether opposite faces stay apart, and no face folds over."""
        steps = np.linspace(0.0, 1.0, 9)
        grids = {face.name: face.at(steps[:, None], steps[None]) for face in self.faces}
        spans = [grids[far] - grids[near] for near, far in _OPPOSITES]
        own_axes = unit(np.array([span.mean(axis=(0, 1)) for span in spans]))
        turned = own_axes.diagonal().min() < _UPRIGHT and np.linalg.det(own_axes) > 0
        for span, axis in zip(spans, own_axes if turned else np.eye(3), strict=True):
            gaps = span @ axis
            if gaps.min() < _NARROWEST * gaps.max():
                return False
        # A face has folded over where a cell's normal points against the face's mean normal.
        normals = [np.cross(np.diff(grid, axis=0)[:, 1:], np.diff(grid, axis=1)[1:]) for grid in grids.values()]
        return all((normal @ normal.mean(axis=(0, 1))).min() > 0 for normal in normals)

    def face(self, name: str) -> Face:
        """The face of that name."""
        return {face.name: face for face in self.faces}[name]

    def edge(self, name: str) -> Edge:
        """The edge of that name."""
        return {edge.name: edge for edge in self.edges}[name]

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        """Front, back, left, right, bottom and top."""
        faces = []
        for name, side in _FACES.items():
            low, high, first, last = map(self.edge, side.edges)
            faces.append(Face(name, (low, high, first, last), side.flipped, self.swells.get(name)))
        return tuple(faces)

    @cached_property
    def mesh(self) -> Mesh:
        """Its mesh at the usual fineness."""
        return self._lattice(2 if self._is_flat else _SEGMENTS)

    def tessellated(self, tolerance: float) -> Mesh:
        """A closed mesh within so many millimetres."""
        return self._lattice(2 if self._is_flat else self._segments(tolerance))

    @cached_property
    def _is_flat(self) -> bool:
        return not self.swells and all(map(_is_flat_quadrilateral, self.faces))

    def _segments(self, tolerance: float) -> int:
        """Return the even number of steps along each edge that keeps the mesh within a tolerance.

        A triangle strays by at most an eighth of the second derivative along its longest side.
        """
        steps, bend = np.linspace(0.0, 1.0, _BEND_STEPS + 1), 0.0
        for grid in (face.at(steps[:, None], steps[None]) for face in self.faces):
            uu, vv, uv = np.diff(grid, 2, axis=0), np.diff(grid, 2, axis=1), np.diff(np.diff(grid, axis=0), axis=1)
            bend = max(bend, _BEND_STEPS**2 * float(norms(uu).max() + norms(vv).max() + 2 * norms(uv).max()))
        return 2 * int(np.clip(np.ceil(np.sqrt(bend / (8 * tolerance)) / 2), 1, _MAX_SEGMENTS // 2))

    def _lattice(self, segments: int) -> Mesh:
        """The surface as one closed mesh, whose halves mirror each other to the last bit unless it was moved aside."""
        steps = np.linspace(0.0, 1.0, segments + 1)
        nodes, topology = _lattice_surface(segments)
        vertices = np.zeros((len(topology.vertices), 3))
        for face, ids in zip(self.faces, nodes, strict=True):
            vertices[ids] = face.at(steps[:, None], steps[None, :])
        twins = np.zeros(len(vertices), dtype=np.intp)
        front, back, left, right, bottom, top = nodes
        twins[left], twins[right] = right, left
        for ids in (front, back, bottom, top):  # their u runs from left to right
            twins[ids] = ids[::-1]
        mirrored = vertices[twins] * MIRROR
        centred = np.abs(mirrored - vertices).max() < _CENTRED * np.ptp(vertices, axis=0).max()
        return replace(topology, vertices=(vertices + mirrored) / 2 if centred else vertices)


def _reversed(edge: Edge) -> Edge:
    return replace(edge, control=edge.control[::-1], trace=None if edge.trace is None else edge.trace[::-1])


@lru_cache(maxsize=4)
def _lattice_surface(segments: int) -> tuple[IntArray, Mesh]:
    """Each face's grid of vertices (6, n, n) on the outside of a cubic lattice, and the unit cube's mesh over them."""
    count = segments + 1
    shape = (count, count, count)
    u, v = np.indices((count, count))
    # A face's nodes are (u, v) with the axis that it closes off put in. Faces share the nodes along their edges.
    places = [np.insert([u, v], side.axis, segments if side.is_far else 0, axis=0) for side in _FACES.values()]
    used, nodes = np.unique([np.ravel_multi_index(tuple(each), shape) for each in places], return_inverse=True)
    vertices = np.column_stack(np.unravel_index(used, shape)) / segments

    grid = mirrored_grid_triangles(count, count)
    layouts = [grid[:, ::-1] if side.flipped else grid for side in _FACES.values()]
    triangles = np.concatenate([ids.ravel()[layout] for ids, layout in zip(nodes, layouts, strict=True)])
    coordinates = np.column_stack([u.ravel(), v.ravel()])[np.concatenate(layouts)] / segments
    mesh = Mesh(vertices, triangles, np.repeat(np.arange(len(_FACES)), len(grid)), coordinates)
    for shared in (mesh.triangles, mesh.faces, mesh.coordinates):
        shared.flags.writeable = False
    return nodes, mesh


def _is_flat_quadrilateral(face: Face) -> bool:
    corners = np.concatenate([edge.control[[0, -1]] for edge in face.edges[:2]])
    spans = corners[1:] - corners[0]
    return all(edge.straight for edge in face.edges) and bool(
        abs(np.linalg.det(spans)) <= 1e-9 * np.abs(spans).max() ** 3
    )
