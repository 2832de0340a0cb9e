"""Imports each mesh format with Blender's defaults, and measures what arrives."""

import json
import sys
from pathlib import Path

import bmesh
import bpy
import numpy as np

if "bool" not in vars(np):  # Debian 12's glTF importer is older than its numpy
    vars(np)["bool"] = bool


def measured() -> dict[str, object]:
    """Of all objects but the ink."""
    whole, open_edges = bmesh.new(), 0
    for solid in (each for each in bpy.data.objects if each.name != "Ink"):
        solid.data.transform(solid.matrix_world)
        own = bmesh.new()
        own.from_mesh(solid.data)
        if suffix == "glb":  # glTF parts its vertices at every crease
            firsts = {tuple(vertex.co): vertex for vertex in own.verts}
            copies = {vertex: first for vertex in own.verts if (first := firsts[tuple(vertex.co)]) != vertex}
            bmesh.ops.weld_verts(own, targetmap=copies)
        open_edges += sum(not (edge.is_manifold and edge.is_contiguous) for edge in own.edges)
        whole.from_mesh(solid.data)
    corners = np.array([[vertex.co for vertex in face.verts] for face in whole.faces])
    return {
        "objects": [each.name for each in bpy.data.objects],
        "open": open_edges,
        "bounds": [corners.min(axis=(0, 1)).tolist(), corners.max(axis=(0, 1)).tolist()],
        "centre": np.average(corners.sum(axis=1) / 4, axis=0, weights=np.linalg.det(corners)).tolist(),
    }


result, stem = sys.argv[sys.argv.index("--") + 1 :]
found, newer = {}, bpy.app.version >= (4, 0)
for suffix, read in (
    ("glb", bpy.ops.import_scene.gltf),
    ("obj", bpy.ops.wm.obj_import),
    ("stl", bpy.ops.wm.stl_import),
    ("ply", bpy.ops.wm.ply_import if newer else bpy.ops.import_mesh.ply),
):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    read(filepath=f"{stem}.{suffix}")
    bpy.context.view_layer.update()
    found[suffix] = measured()
Path(result).write_text(json.dumps(found))
