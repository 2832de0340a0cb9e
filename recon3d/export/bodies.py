"""The meshes that go into a file: named, and still closed once a reader has welded them in single precision."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from core2d.arrays import BoolArray
from core2d.errors import InkformError
from core2d.export.text import one_line
from core2d.polyline import unit
from core2d.progress import advance
from recon3d.solids.assembly import assembled, named_solids
from recon3d.solids.booleans import from_manifold, to_manifold
from recon3d.solids.materials import FINISHES
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model

BARE = FINISHES["matte"].colour
"""The colour of a part that has none."""
# These are shares of the model's size. Single precision has steps of about 1e-7.
_FINEST = 1e-5  # the least tolerance that can be asked for
_SLIVER = 2e-6  # thinner triangles are merged away
_APART = 2e-6  # vertices that are nearer to each other may be welded by a reader
_NUDGES = 20  # times that such vertices are moved apart


@dataclass(frozen=True, eq=False)
class Body:
    """One closed solid."""

    name: str
    mesh: Mesh


def bodies(model: Model, *, named: bool, tolerance: float | None) -> list[Body]:
    """Return a model as one body or, if `named`, as one for each part of its own.

    `tolerance` is the millimetres by which a chord may stray. Raises `InkformError` if that is too fine.
    """
    size = float(model.size.max())
    if tolerance is not None and not _FINEST * size * (1 - 1e-6) <= tolerance < np.inf:
        cause = f"a tolerance of {tolerance:g} mm cannot be met on a solid of this size"
        raise InkformError(cause, f"give {1.05 * _FINEST * size:.2g} mm or more")
    if named:
        solids = [(part.name, mesh) for part, mesh in named_solids(model.parts, tolerance)]
    else:
        solids = [(model.parts[0].name, model.mesh if tolerance is None else assembled(model.parts, tolerance))]
    advance(0.5)
    first = model.parts[0]
    cut = len(model.parts) > 1 or bool(first.roundings or first.hollow) or first.paired
    meshes = [_weldable(mesh, size) if cut or _crowded(mesh, size).any() else mesh for _, mesh in solids]
    return list(map(Body, distinct_names([name for name, _ in solids]), meshes))


def distinct_names(names: list[str]) -> list[str]:
    """Return names that are each on one line and all differ, since readers merge or drop objects that share one."""
    taken: list[str] = []
    for stem in (one_line(name) or "Part" for name in names):
        taken.append(next(each for n in count(1) if (each := f"{stem} ({n})" if n > 1 else stem) not in taken))
    return taken


def _crowded(mesh: Mesh, size: float) -> BoolArray:
    """For each vertex, whether a reader might weld it to another, or finds a triangle of no area at it."""
    _, place, counts = np.unique(
        np.rint(mesh.vertices / (_APART * size)), axis=0, return_inverse=True, return_counts=True
    )
    crowded = counts[place] > 1
    crowded[mesh.triangles[~mesh.areas.any(axis=1)]] = True
    return crowded


def _weldable(mesh: Mesh, size: float) -> Mesh:
    """Return a mesh that stays closed when a reader welds it in single precision.

    Booleans leave slivers, and parts that touch along an edge have two vertices in one place there. Such vertices are
    nudged into the solid until they are apart.
    """
    mesh = from_manifold(to_manifold(mesh).simplify(_SLIVER * size))
    vertices, inwards = mesh.vertices.copy(), np.zeros_like(mesh.vertices)
    np.subtract.at(inwards, mesh.triangles, mesh.normals)
    random = np.random.default_rng(0)
    for _ in range(_NUDGES):
        vertices = vertices.astype(np.float32).astype(float)
        crowded = _crowded(replace(mesh, vertices=vertices), size)
        if not crowded.any():
            break
        jitter = random.uniform(-0.5, 0.5, (crowded.sum(), 3))  # for two that have the same normal
        vertices[crowded] += 2 * _APART * size * (unit(inwards[crowded]) + jitter)
    return replace(mesh, vertices=vertices)
