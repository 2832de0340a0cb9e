"""Six Coons patches as one solid, mirror-symmetric about x = 0. Right is +x, the front is towards -y."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from typing import ClassVar

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.solids.coons import Face
from recon3d.solids.edge import GREVILLE, Edge, basis, chord
from recon3d.solids.form import Dimension, FormProtocol, NamedCurve
from recon3d.solids.mesh import Mesh
from recon3d.solids.patch import Rim
from recon3d.solids.space import MIRROR, apply, stretch

CROSS_EDGES = ("front_bottom", "front_top", "back_top", "back_bottom")
"""Edges that are their own mirror image; they run from left to right."""
SIDE_EDGES = ("front", "back", "top", "bottom")
"""Stems of the mirror pairs, such as `top_left` and `top_right`; they run upwards or backwards."""

# Each face: its edges in the order of `Face.edges`, the axis it closes off, and at which end.
_FACES = {
    "front": (("front_bottom", "front_top", "front_left", "front_right"), 1, 0),
    "back": (("back_bottom", "back_top", "back_left", "back_right"), 1, -1),
    "left": (("bottom_left", "top_left", "front_left", "back_left"), 0, 0),
    "right": (("bottom_right", "top_right", "front_right", "back_right"), 0, -1),
    "bottom": (("front_bottom", "back_bottom", "bottom_left", "bottom_right"), 2, 0),
    "top": (("front_top", "back_top", "top_left", "top_right"), 2, -1),
}
_SIDES = ("Width", "Depth", "Height")
_CENTRED = 1e-3  # of the size: halves that differ by less are meant to mirror each other
_UPRIGHT = 0.7  # the cosine between its own axes and the model's, below which a box has been turned
_MAX_SEGMENTS = 400
_SEGMENTS = 24  # along each edge of a curved solid; even, so that the mirror plane is a row of vertices


def straight_controls(corners: FloatArray) -> dict[str, FloatArray]:
    """What `Hexahedron.symmetric` takes, all straight, between the right-hand corners (4, 3).

    Their order is front bottom, front top, back bottom, back top.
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
    """By face; see `Face.swell`."""

    @classmethod
    def symmetric(cls, controls: Mapping[str, FloatArray]) -> "Hexahedron":
        """From the control points of the `CROSS_EDGES` and of the right edge of each of the `SIDE_EDGES`."""
        edges = [Edge(name, (controls[name] + controls[name][::-1] * MIRROR) / 2) for name in CROSS_EDGES]
        for stem in SIDE_EDGES:
            edges += [Edge(f"{stem}_left", controls[stem] * MIRROR), Edge(f"{stem}_right", controls[stem])]
        return cls(tuple(edges))

    def upside_down(self) -> "Hexahedron":
        """Mirrored in z = 0, with each edge renamed for its new place."""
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
        if np.linalg.det(matrix[:, :3]) < 0:
            edges = tuple(
                _reversed(edge) if edge.name in CROSS_EDGES else replace(edge, name=mirror_name(edge.name))
                for edge in edges
            )
            sides = ("left", "right")
            swells = {mirror_name(name): swell if name in sides else swell[::-1] for name, swell in swells.items()}
        return Hexahedron(edges, swells)

    def normals_along(self, name: str, along: FloatArray) -> FloatArray:
        """(2, n, 3) of the two faces at an edge."""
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
        return dict(zip(_SIDES, map(Dimension, np.ptp(self.bounds, axis=0).tolist()), strict=True))

    def _dragged(self, handle: str, step: FloatArray) -> "Hexahedron":
        """An edge's middle bows the edge, and a corner takes its three edges along. The mirror image follows."""
        moves = {handle: step, mirror_name(handle): step * MIRROR}
        if handle in CROSS_EDGES:
            moves = {handle: step * [0, 1, 1]}
        arch, edges = 4 * GREVILLE * (1 - GREVILLE), []
        arch /= basis(np.array(0.5)) @ arch
        for edge in self.edges:
            start, end = (
                next((move for name, move in moves.items() if np.allclose(self.handles[name], corner)), np.zeros(3))
                for corner in edge.control[[0, -1]]
            )
            change = chord(start, end) + np.outer(arch, moves.get(edge.name, np.zeros(3)))
            edges.append(replace(edge, control=edge.control + change))
        return replace(self, edges=tuple(edges))

    def _with_dimension(self, label: str, value: float) -> "Hexahedron":
        fixed = np.array([0.0, self.anchor[1], self.bounds[0, 2]])  # it stays centred, and keeps standing where it does
        return self.mapped(stretch(_SIDES.index(label), value / self.dimensions[label].value, fixed))

    def is_untangled(self) -> bool:
        """Whether opposite faces stay apart, and no face folds over."""
        steps = np.linspace(0.0, 1.0, 9)
        grids = [face.at(steps[:, None], steps[None]) for face in self.faces]
        ways = unit(np.array([(grids[index + 1] - grids[index]).mean(axis=(0, 1)) for index in (2, 0, 4)]))
        turned = ways.diagonal().min() < _UPRIGHT and np.linalg.det(ways) > 0
        for low, high, axis in zip(grids[::2], grids[1::2], (1, 0, 2), strict=True):
            gap = (high - low) @ (ways if turned else np.eye(3))[axis]
            if gap.min() < 0.05 * gap.max():
                return False
        normals = [np.cross(np.diff(grid, axis=0)[:, 1:], np.diff(grid, axis=1)[1:]) for grid in grids]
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
        return tuple(
            Face(
                name,
                (self.edge(a), self.edge(b), self.edge(c), self.edge(d)),
                _is_flipped(axis, end),
                self.swells.get(name),
            )
            for name, ((a, b, c, d), axis, end) in _FACES.items()
        )

    @cached_property
    def mesh(self) -> Mesh:
        """At the usual fineness."""
        return self._lattice(2 if self._is_flat else _SEGMENTS)

    def tessellated(self, tolerance: float) -> Mesh:
        """Within a distance in millimetres."""
        return self._lattice(2 if self._is_flat else self._segments(tolerance))

    @cached_property
    def _is_flat(self) -> bool:
        return not self.swells and all(map(_is_flat_quadrilateral, self.faces))

    def _segments(self, tolerance: float) -> int:
        """A triangle strays by at most an eighth of the second derivative along its longest side."""
        steps, bend = np.linspace(0.0, 1.0, 21), 0.0
        for grid in (face.at(steps[:, None], steps[None]) for face in self.faces):
            uu, vv, uv = np.diff(grid, 2, axis=0), np.diff(grid, 2, axis=1), np.diff(np.diff(grid, axis=0), axis=1)
            bend = max(bend, 400 * float(norms(uu).max() + norms(vv).max() + 2 * norms(uv).max()))
        return 2 * int(np.clip(np.ceil(np.sqrt(bend / (8 * tolerance)) / 2), 1, _MAX_SEGMENTS // 2))

    def _lattice(self, segments: int) -> Mesh:
        """The surface as one closed mesh, whose halves mirror each other to the last bit unless it was moved aside."""
        steps = np.linspace(0.0, 1.0, segments + 1)
        nodes, topology = _lattice_surface(segments)
        vertices = np.zeros((len(topology.vertices), 3))
        for face, ids in zip(self.faces, nodes, strict=True):
            vertices[ids] = face.at(steps[:, None], steps[None, :])
        twins = np.zeros(len(vertices), dtype=np.intp)
        for ids, twin in zip(
            nodes, (nodes[0][::-1], nodes[1][::-1], nodes[3], nodes[2], nodes[4][::-1], nodes[5][::-1]), strict=True
        ):
            twins[ids] = twin
        mirrored = vertices[twins] * MIRROR
        centred = np.abs(mirrored - vertices).max() < _CENTRED * np.ptp(vertices, axis=0).max()
        return replace(topology, vertices=(vertices + mirrored) / 2 if centred else vertices)


def _reversed(edge: Edge) -> Edge:
    return replace(edge, control=edge.control[::-1], trace=None if edge.trace is None else edge.trace[::-1])


def _is_flipped(axis: int, end: int) -> bool:
    return (axis == 1) != (end == 0)


@lru_cache(maxsize=4)
def _lattice_surface(segments: int) -> tuple[IntArray, Mesh]:
    """Each face's grid of vertices (6, n, n) on the outside of a cubic lattice, and the unit cube's mesh over them."""
    side = segments + 1
    u, v = np.indices((side, side))
    places = [np.insert([u, v], axis, end % side, axis=0) for _, axis, end in _FACES.values()]
    used, nodes = np.unique([np.ravel_multi_index(tuple(each), (side,) * 3) for each in places], return_inverse=True)
    cells = [_grid_triangles(segments)[:, :: -1 if _is_flipped(axis, end) else 1] for _, axis, end in _FACES.values()]
    triangles = np.concatenate([ids.ravel()[own] for ids, own in zip(nodes, cells, strict=True)])
    coordinates = np.column_stack([u.ravel(), v.ravel()])[np.concatenate(cells)] / segments
    vertices = np.column_stack(np.unravel_index(used, (side,) * 3)) / segments
    mesh = Mesh(vertices, triangles, np.repeat(np.arange(len(_FACES)), len(cells[0])), coordinates)
    for shared in (mesh.triangles, mesh.faces, mesh.coordinates):
        shared.flags.writeable = False
    return nodes, mesh


def _is_flat_quadrilateral(face: Face) -> bool:
    corners = np.concatenate([edge.control[[0, -1]] for edge in face.edges[:2]])
    spans = corners[1:] - corners[0]
    return all(edge.straight for edge in face.edges) and bool(
        abs(np.linalg.det(spans)) <= 1e-9 * np.abs(spans).max() ** 3
    )


def _grid_triangles(segments: int) -> IntArray:
    """Two triangles for each cell of a square grid, with the diagonals mirrored about the middle of u."""
    ids = np.arange((segments + 1) ** 2).reshape(segments + 1, -1)
    cells = np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)
    cells[segments // 2 :] = np.roll(cells[segments // 2 :], 1, axis=-1)
    return cells[..., [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
