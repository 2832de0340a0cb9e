"""Six Coons patches as one solid, mirror-symmetric about x = 0. Right is +x, the front is towards -y."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import ClassVar

import numpy as np

from core2d.arrays import FloatArray, IntArray
from recon3d.solids.coons import Face
from recon3d.solids.edge import Edge, chord
from recon3d.solids.mesh import Mesh

MIRROR = np.array([-1.0, 1.0, 1.0])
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
class Hexahedron:
    """A part bounded by twelve edges."""

    kind: ClassVar[str] = "hexahedron"
    edges: tuple[Edge, ...]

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

    def scaled(self, factors: FloatArray) -> "Hexahedron":
        """Along x, y and z, about the origin."""
        return Hexahedron(tuple(replace(edge, control=edge.control * factors) for edge in self.edges))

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
            Face(name, (self.edge(a), self.edge(b), self.edge(c), self.edge(d)), _is_flipped(axis, end))
            for name, ((a, b, c, d), axis, end) in _FACES.items()
        )

    @cached_property
    def size(self) -> float:
        """The longest side of the bounding box."""
        return float(np.ptp(self.mesh.vertices, axis=0).max())

    @cached_property
    def mesh(self) -> Mesh:
        """The surface as one closed mesh, whose halves mirror each other to the last bit."""
        segments = 2 if all(map(_is_flat_quadrilateral, self.faces)) else _SEGMENTS
        steps = np.linspace(0.0, 1.0, segments + 1)
        # The faces are written onto the outside of one lattice, so neighbours share their border vertices.
        lattice = np.zeros((segments + 1,) * 3 + (3,))
        for face, (_, axis, end) in zip(self.faces, _FACES.values(), strict=True):
            np.moveaxis(lattice, axis, 0)[end] = face.at(steps[:, None], steps[None, :])
        outside, topology = _lattice_surface(segments)
        vertices, mirrored = (nodes[outside] for nodes in (lattice, lattice[::-1]))
        return replace(topology, vertices=(vertices + mirrored * MIRROR) / 2)


def _is_flipped(axis: int, end: int) -> bool:
    return (axis == 1) != (end == 0)


@cache
def _lattice_surface(segments: int) -> tuple[tuple[IntArray, ...], Mesh]:
    """The nodes on the outside of a cubic lattice, and the unit cube's mesh over them."""
    nodes = np.arange((segments + 1) ** 3).reshape((segments + 1,) * 3)
    grid = np.indices(nodes.shape[:2]).reshape(2, -1).T / segments
    triangles, coordinates = [], []
    for _, axis, end in _FACES.values():
        cells = _grid_triangles(segments)[:, :: -1 if _is_flipped(axis, end) else 1]
        triangles.append(nodes.take(end, axis).ravel()[cells])
        coordinates.append(grid[cells])
    used, renumbered = np.unique(np.concatenate(triangles), return_inverse=True)
    outside = np.unravel_index(used, nodes.shape)
    faces = np.repeat(np.arange(len(_FACES)), len(triangles[0]))
    mesh = Mesh(np.column_stack(outside) / segments, renumbered.reshape(-1, 3), faces, np.concatenate(coordinates))
    for shared in (mesh.triangles, mesh.faces, mesh.coordinates):
        shared.flags.writeable = False
    return outside, mesh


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
