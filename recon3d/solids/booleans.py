"""Meshes to and from manifold3d, whose results are always closed. Each triangle keeps its part, face and normals."""

import atexit
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from core2d.errors import InkformError
from core2d.polyline import unit
from recon3d.solids.mesh import COORDINATES, FACE, NORMAL, PART, POINT, Mesh

if TYPE_CHECKING:
    from manifold3d import Manifold


def to_manifold(mesh: Mesh) -> "Manifold":
    """Return a mesh as a solid for booleans. Raises `InkformError` if the mesh is not closed."""
    import manifold3d

    # manifold3d must be told which rows are copies of one vertex. Each is merged into the first of them.
    rows, triangles, vertices = mesh.split
    _, first_rows, vertex_of_row = np.unique(vertices, return_index=True, return_inverse=True)
    originals = first_rows[vertex_of_row]
    copies = np.flatnonzero(originals != np.arange(len(rows)))
    indices = (np.ascontiguousarray(each, dtype=np.uint64) for each in (triangles, copies, originals[copies]))
    try:
        solid = manifold3d.Manifold(manifold3d.Mesh64(np.ascontiguousarray(rows), *indices))
        if solid.status() == manifold3d.Error.NoError:
            return solid
    except manifold3d.ManifoldError:
        pass
    raise InkformError("that shape would not be a closed solid", "draw it again a little larger or simpler")


def from_manifold(solid: "Manifold") -> Mesh:
    """Return a solid as a mesh. Where a part was subtracted, its normals are turned to face outwards again.

    Raises `InkformError` if the solid is empty.
    """
    made = solid.to_mesh64()
    rows, triangles = np.asarray(made.vert_properties), np.asarray(made.tri_verts, dtype=np.intp)
    if not len(triangles):
        raise InkformError("nothing would be left of the solid", "take less away, or show a part")

    originals = np.arange(len(rows))
    originals[np.asarray(made.merge_from_vert, dtype=np.intp)] = made.merge_to_vert
    is_vertex = np.bincount(originals[triangles].ravel(), minlength=len(rows)) > 0
    vertex_of_row = (np.cumsum(is_vertex) - 1)[originals]

    parts, faces = (np.rint(rows[:, column]).astype(np.intp)[triangles[:, 0]] for column in (PART, FACE))
    coordinates = np.take(rows[:, COORDINATES], triangles, axis=0)
    plain = Mesh(rows[is_vertex, POINT], vertex_of_row[triangles], faces, coordinates)
    normals = np.take(unit(rows[:, NORMAL]), triangles, axis=0)
    inwards = np.einsum("ijk,ik->i", normals, plain.areas) < 0  # the corners' normals, summed, against the triangle's
    normals[inwards] *= -1.0
    return Mesh(plain.vertices, plain.triangles, faces, coordinates, normals, parts)


@lru_cache(maxsize=3)
def mesh_of(solid: "Manifold") -> Mesh:
    """Return what `from_manifold` does, and the very same mesh when asked again for the very same solid."""
    return from_manifold(solid)


atexit.register(mesh_of.cache_clear)  # or manifold3d reports its solids as leaked


def union(solids: "list[Manifold]") -> "Manifold":
    """Return the union of any number of solids. That of none is an empty solid."""
    import manifold3d

    return manifold3d.Manifold.batch_boolean(solids, manifold3d.OpType.Add)
