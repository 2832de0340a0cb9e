"""Finding the sharp edges of a form that only a boolean can mesh."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import norms, unit
from recon3d.solids.mesh import Mesh, Surface
from recon3d.solids.patch import SMOOTH, Rim


def creases_of(mesh: Mesh, faces: Sequence[Surface], tolerance: float) -> dict[str, Rim]:
    """Where two faces of a mesh meet at an angle, named after both. Scraps shorter than the tolerance are left out."""
    starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
    # Each edge comes twice, once for each triangle beside it. The side with the earlier face is put first.
    keys = np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)
    sides = np.lexsort((np.repeat(mesh.faces, 3), keys)).reshape(-1, 2)
    pairs, creases, counts = mesh.faces[sides // 3], {}, Counter[str]()
    for first, second in np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0).tolist():
        own, other = sides[(pairs == (first, second)).all(axis=1)].T
        normals = np.zeros((2, len(mesh.vertices), 3))
        for row, (face, side) in enumerate(((first, own), (second, other))):
            for corner in (side % 3, (side + 1) % 3):
                normals[row, mesh.triangles[side // 3, corner]] = faces[face].normal(
                    *mesh.coordinates[side // 3, corner].T
                )
        # An edge runs anticlockwise round its first triangle, so on an outside edge it runs along this product.
        steps = mesh.vertices[stops[own]] - mesh.vertices[starts[own]]
        bulges = np.zeros(len(mesh.vertices))
        bulges[starts[own]] = np.vecdot(steps, np.cross(*normals[:, starts[own]]))
        runs = (np.array(each) for each in chains(list(zip(starts[own].tolist(), stops[own].tolist(), strict=True))))
        for run in sorted(runs, key=lambda run: mesh.vertices[run].mean(axis=0).round(6).tolist()):
            kept = _thinned(run, mesh.vertices, tolerance)
            if len(kept) > 1 and np.vecdot(*normals[:, kept]).min() < np.cos(SMOOTH):
                stem = f"{faces[first].name}+{faces[second].name}"
                counts[stem] += 1
                roundable = bulges[run].sum() > 0 and np.vecdot(*normals[:, kept]).max() < np.cos(SMOOTH)
                name = stem if counts[stem] == 1 else f"{stem}+{counts[stem]}"
                creases[name] = Rim(mesh.vertices[kept], unit(normals[:, kept]), bool(roundable))
    return creases


def _thinned(run: IntArray, vertices: FloatArray, tolerance: float) -> list[int]:
    """Drop the points that all but repeat the one before, as booleans leave them. The ends stay."""
    kept = [int(run[0])]
    for index in run[1:].tolist():
        if norms(vertices[index] - vertices[kept[-1]]) > 4 * tolerance:
            kept.append(index)
    return [*kept[:-1], int(run[-1])] if len(kept) > 1 else kept
