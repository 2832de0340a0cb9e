"""A model's surface as every renderer takes it: coloured, and sorted by material."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.solids.assembly import assembled
from recon3d.solids.materials import Material
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from render.ambient import Ambient

_UNCOLOURED = (-1.0, -1.0, -1.0)
_ROUND = (0.4, 2.5)  # curvatures times the model's size, between which a face goes from flat to round


@dataclass(frozen=True, eq=False)
class PaintedMesh:
    """Vertices are parted where faces meet."""

    rows: FloatArray
    """(n, 12) point, normal, u, v, colour and roundness. A negative red is the colour of the style or the material."""
    triangles: IntArray
    runs: dict[Material | None, slice]
    """The triangles of each material, with glass last. None is whatever the style shows."""
    places: IntArray
    """(n,) a number that all the rows at one point share."""
    parts: IntArray
    """(n,) keys."""

    @classmethod
    def of(cls, model: Model) -> "PaintedMesh":
        """Where glass meets another part, that part's surface goes on inside the glass."""
        materials, mesh = model.materials, model.mesh
        glass = [key for key, material in materials.items() if material == "glass"]
        clear = np.isin(mesh.parts, glass)
        pieces = [(mesh, clear), *((each, np.ones(len(each.parts), bool)) for each in _opaque(model, glass))]
        colours, size = model.colours, float(model.size.max())
        table = np.array([colours.get(key) or _UNCOLOURED for key in range(max(colours) + 1)])
        rows, triangles, places, parts, owners = [], [], [], [], []
        start = 0
        for number, (own, kept) in enumerate(pieces if clear.any() else [(mesh, ~clear)]):
            split, corners, vertices = own.split
            keys = split[:, 8].astype(np.intp)
            columns = split[:, :3], own.blended_normals, split[:, 6:8], table[keys], _roundness(own, size)
            rows.append(np.column_stack(columns))
            parts.append(keys)
            triangles.append(start + corners[kept])
            places.append(start + vertices)
            # What a cut in the glass has done to another part is not glass.
            owners += [
                None if number and materials[key] == "glass" else materials[key] for key in own.parts[kept].tolist()
            ]
            start += len(split)
        kinds = sorted(set(owners), key=lambda kind: (kind == "glass", kind or ""))
        numbers = np.array([kinds.index(each) for each in owners])
        ends = np.cumsum(np.bincount(numbers)).tolist()
        runs = {kind: slice(first, last) for kind, first, last in zip(kinds, [0, *ends], ends, strict=False)}
        in_runs = np.concatenate(triangles)[np.argsort(numbers, kind="stable")]
        return cls(np.concatenate(rows), in_runs, runs, np.concatenate(places), np.concatenate(parts))

    @cached_property
    def ambient(self) -> Ambient:
        """The shade that its opaque parts give."""
        return Ambient.of(self.rows[:, :3], self.triangles[: self.runs.get("glass", slice(None, None)).start])


def _opaque(model: Model, glass: list[int]) -> list[Mesh]:
    """Return the solid without its glass, if it has glass and something else."""
    parts = [part for part in model.parts if part.key not in glass or part.operation == "subtract"]
    if not glass or all(part.hidden or part.operation == "subtract" for part in parts):
        return []
    try:
        return [assembled(parts, among=model.parts)]
    except InkformError:  # the cuts have left nothing
        return []


def _roundness(mesh: Mesh, size: float) -> FloatArray:
    """For each row of `mesh.split`, from 0 on a flat face to 1 on one so round that a lamp makes a small highlight."""
    rows, triangles, _ = mesh.split
    turned = norms(mesh.blended_normals[triangles] - mesh.blended_normals[triangles[:, [1, 2, 0]]])
    lengths = norms(rows[triangles, :3] - rows[triangles[:, [1, 2, 0]], :3])
    curvatures, areas = (turned / np.maximum(lengths, 1e-3 * size)).max(axis=1), norms(mesh.areas) + 1e-12 * size**2
    sums, weights = (np.bincount(triangles.ravel(), np.repeat(each, 3)) for each in (curvatures * areas, areas))
    return np.interp(size * sums / weights, _ROUND, (0.0, 1.0))
