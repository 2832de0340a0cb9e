"""Finding the sharp edges of a form that only a boolean can mesh."""

from collections.abc import Iterator, Sequence

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import norms, unit
from recon3d.solids.mesh import Mesh, Surface
from recon3d.solids.patch import SMOOTH, Rim
from recon3d.solids.triangles import edge_keys, half_edges

_REPEAT = 4  # tolerances: a point that is nearer to the one before only repeats it


def creases_of(mesh: Mesh, faces: Sequence[Surface], tolerance: float) -> dict[str, Rim]:
    """Return the lines in which two faces of a mesh meet at an angle, leaving out scraps.

    Each is named after both faces, as `end+side_2`. Further ones between the same two get `+2`, `+3` and so on.
    """
    # Each row is the two half-edges of one edge, and that on the earlier face is put first.
    edges = np.lexsort((np.repeat(mesh.faces, 3), edge_keys(mesh.triangles))).reshape(-1, 2)
    pairs = mesh.faces[edges // 3]
    creases = {}
    for first, second in np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0).tolist():
        on_first, on_second = edges[(pairs == (first, second)).all(axis=1)].T
        normals = np.array([_normals(mesh, faces[first], on_first), _normals(mesh, faces[second], on_second)])
        stem = f"{faces[first].name}+{faces[second].name}"
        for number, rim in enumerate(_rims(mesh, on_first, normals, tolerance), start=1):
            creases[stem if number == 1 else f"{stem}+{number}"] = rim
    return creases


def _normals(mesh: Mesh, face: Surface, border: IntArray) -> FloatArray:
    """Return a row (n, 3) for each vertex, with a face's normal at the ends of some of its half-edges and else zero."""
    normals = np.zeros_like(mesh.vertices)
    triangles = border // 3
    for corners in (border % 3, (border + 1) % 3):
        normals[mesh.triangles[triangles, corners]] = face.normal(*mesh.coordinates[triangles, corners].T)
    return normals


def _rims(mesh: Mesh, border: IntArray, normals: FloatArray, tolerance: float) -> Iterator[Rim]:
    """Chain some half-edges into rims. `normals` (2, n, 3) are of their own face and of its neighbour, by vertex."""
    starts, stops = (vertices[border] for vertices in half_edges(mesh.triangles))
    # A half-edge runs anticlockwise round its triangle, so on an outside edge it runs along the normals' product.
    convexity = np.zeros(len(mesh.vertices))
    convexity[starts] = np.vecdot(mesh.vertices[stops] - mesh.vertices[starts], np.cross(*normals[:, starts]))

    runs = [np.array(chain) for chain in chains(list(zip(starts.tolist(), stops.tolist(), strict=True)))]
    runs.sort(key=lambda run: mesh.vertices[run].mean(axis=0).round(6).tolist())  # so that their numbers last
    for run in runs:
        kept = _thinned(run, mesh.vertices, tolerance)
        sharp = np.vecdot(*normals[:, kept]) < np.cos(SMOOTH)
        if len(kept) > 1 and sharp.any():
            roundable = bool(convexity[run].sum() > 0 and sharp.all())
            yield Rim(mesh.vertices[kept], unit(normals[:, kept]), roundable)


def _thinned(run: IntArray, vertices: FloatArray, tolerance: float) -> list[int]:
    """Drop the points that all but repeat the one before, as booleans leave them. The ends stay."""
    kept = [int(run[0])]
    for index in run[1:].tolist():
        if norms(vertices[index] - vertices[kept[-1]]) > _REPEAT * tolerance:
            kept.append(index)
    return [*kept[:-1], int(run[-1])] if len(kept) > 1 else kept
