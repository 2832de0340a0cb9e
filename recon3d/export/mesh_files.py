"""Mesh files, each in the units and axes that its readers expect. trimesh converts neither."""

from collections.abc import Sequence
from io import BytesIO
from os import PathLike
from pathlib import Path

import numpy as np

from core2d.errors import InkformError
from core2d.file_access import write_files
from core2d.polyline import unit
from recon3d.export.bodies import Body, bodies
from recon3d.export.glb import Patchwork, glb
from recon3d.export.three_mf import three_mf
from recon3d.solids.materials import Material
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.space import Y_UP

_SUFFIXES = (".stl", ".obj", ".ply", ".3mf", ".glb")
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def mesh_file(
    model: Model,
    suffix: str,
    *,
    parts: bool = False,
    tolerance: float | None = None,
    ink: Sequence[Patchwork] = (),
    material: Material = "matte",
) -> bytes:
    """The content of a mesh file with this suffix. Only GLB takes the `ink`, and a `material` for parts without one."""
    suffix = suffix.lower()
    if suffix not in _SUFFIXES:
        raise InkformError(f"{suffix!r} is not a mesh format", f"use one of {' '.join(_SUFFIXES)}")
    solids = bodies(model, named=suffix == ".glb" or (parts and suffix in (".obj", ".3mf")), tolerance=tolerance)
    if suffix == ".glb":
        return glb(solids, model, material, ink)
    if suffix == ".3mf":
        return three_mf(solids, model.colours)
    return _stl(solids[0].mesh) if suffix == ".stl" else _through_trimesh(solids, suffix)


def write_mesh(model: Model, path: str | PathLike[str], *, parts: bool = False, tolerance: float | None = None) -> None:
    """Write STL, OBJ, PLY, 3MF or GLB, by the path's suffix. The file is either complete or untouched.

    With `parts`, OBJ and 3MF hold named parts instead of one solid, as GLB always does. `tolerance` is how many
    millimetres the triangles may stray from the true surface.
    """
    file = Path(path)
    write_files({file: mesh_file(model, file.suffix, parts=parts, tolerance=tolerance)})


def _stl(mesh: Mesh) -> bytes:
    """Write binary STL. This does without trimesh, which takes longer to import than a sketch takes to build."""
    facets = np.zeros(len(mesh.triangles), _FACET)
    facets["corners"] = mesh.vertices[mesh.triangles] + 0.0
    a, b, c = facets["corners"].astype(float).swapaxes(0, 1)  # as a reader will work the normals out
    facets["normal"] = unit(np.cross(b - a, c - a))
    header = b"Inkform, millimetres, z up".ljust(80, b"\0")  # admesh reads on until it finds a zero
    return header + len(facets).to_bytes(4, "little") + facets.tobytes()


def _through_trimesh(solids: list[Body], suffix: str) -> bytes:
    import trimesh

    file, scene = BytesIO(), trimesh.Scene(base_frame="")
    for solid in solids:
        vertices = solid.mesh.vertices @ Y_UP.T + 0.0 if suffix == ".obj" else solid.mesh.vertices
        # In OBJ, a hash begins a comment and a backslash joins two lines.
        name = solid.name.replace("#", "_").replace("\\", "_") if suffix == ".obj" else solid.name
        mesh = trimesh.Trimesh(vertices, solid.mesh.triangles, process=False, metadata={"name": name})
        scene.add_geometry(mesh, node_name=name, geom_name=name)
    if suffix == ".ply":
        mesh.export(file, file_type="ply")
    else:
        scene.export(file, file_type=suffix[1:])  # type: ignore[no-untyped-call]
    return file.getvalue()
