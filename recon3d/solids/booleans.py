"""Meshes to and from manifold3d, whose results are always closed. Each triangle keeps its part, face and normals."""

import atexit
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from core2d.errors import InkformError
from core2d.polyline import unit
from recon3d.solids.mesh import Mesh

if TYPE_CHECKING:
    from manifold3d import Manifold

_NORMAL, _COORDINATES, _PART, _FACE = slice(3, 6), slice(6, 8), 8, 9


def to_manifold(mesh: Mesh) -> "Manifold":
    """Raises `InkformError` if the mesh is not closed."""
    import manifold3d

    rows, triangles, vertices = mesh.split
    _, leader, owner = np.unique(vertices, return_index=True, return_inverse=True)
    copies = np.flatnonzero(leader[owner] != np.arange(len(rows)))
    indices = (np.ascontiguousarray(each, dtype=np.uint64) for each in (triangles, copies, leader[owner][copies]))
    try:
        solid = manifold3d.Manifold(manifold3d.Mesh64(np.ascontiguousarray(rows), *indices))
        if solid.status() == manifold3d.Error.NoError:
            return solid
    except manifold3d.ManifoldError:
        pass
    raise InkformError("that shape would not be a closed solid", "draw it again a little larger or simpler")


def from_manifold(solid: "Manifold") -> Mesh:
    """Where a part was subtracted, its normals are turned to face outwards again."""
    made = solid.to_mesh64()
    rows, triangles = np.asarray(made.vert_properties), np.asarray(made.tri_verts, dtype=np.intp)
    if not len(triangles):
        raise InkformError("nothing would be left of the solid", "take less away, or show a part")
    merged = np.arange(len(rows))
    merged[np.asarray(made.merge_from_vert, dtype=np.intp)] = made.merge_to_vert
    used = np.bincount(merged[triangles].ravel(), minlength=len(rows)) > 0
    welded = (np.cumsum(used) - 1)[merged][triangles]
    parts, faces = (np.rint(rows[:, column]).astype(np.intp)[triangles[:, 0]] for column in (_PART, _FACE))
    plain = Mesh(rows[used, :3], welded, faces, np.take(rows[:, _COORDINATES], triangles, axis=0))
    normals = np.take(unit(rows[:, _NORMAL]), triangles, axis=0)
    normals[np.einsum("ijk,ik->i", normals, plain.areas) < 0] *= -1.0
    return Mesh(plain.vertices, plain.triangles, faces, plain.coordinates, normals, parts)


@lru_cache(maxsize=3)
def mesh_of(solid: "Manifold") -> Mesh:
    """`from_manifold`, which gives the very same mesh for the very same solid."""
    return from_manifold(solid)


atexit.register(mesh_of.cache_clear)  # or manifold3d reports its solids as leaked


def union(solids: "list[Manifold]") -> "Manifold":
    """Of any number."""
    import manifold3d

    return manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add)
