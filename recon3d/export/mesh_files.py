"""Mesh files, each in the units and axes that its readers expect. trimesh converts neither."""

from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import cast

import numpy as np

from core2d.errors import InkformError
from core2d.files import write_files
from recon3d.solids.model import Model

_Z_UP = np.eye(3)
_Y_UP = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])  # and the front towards +z
_FROM_MODEL = {".stl": _Z_UP, ".obj": _Y_UP, ".ply": _Z_UP, ".3mf": _Z_UP, ".glb": _Y_UP / 1000}


def mesh_file(model: Model, suffix: str) -> bytes:
    """The content of a mesh file with this suffix."""
    suffix = suffix.lower()
    if suffix not in _FROM_MODEL:
        raise InkformError(f"{suffix!r} is not a mesh format", f"use one of {' '.join(_FROM_MODEL)}")
    import trimesh  # slow to import, and pictures do not need it

    meshes = [trimesh.Trimesh(model.mesh.vertices @ _FROM_MODEL[suffix].T + 0.0, model.mesh.triangles, process=False)]
    file = BytesIO()
    cast(trimesh.Trimesh, trimesh.util.concatenate(meshes)).export(file, file_type=suffix[1:])
    return file.getvalue()


def write_mesh(model: Model, path: str | PathLike[str]) -> None:
    """Write STL, OBJ, PLY, 3MF or GLB, by the path's suffix. The file is either complete or untouched."""
    file = Path(path)
    write_files({file: mesh_file(model, file.suffix)})
