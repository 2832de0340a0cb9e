"""Binary glTF 2.0: metres, y up. trimesh cannot give one closed mesh several materials, so it is written here."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from core2d.strokes.stroke import Colour
from recon3d.export.bodies import Body
from recon3d.solids.materials import FINISHES, Finish, Material
from recon3d.solids.mesh import NORMAL, POINT
from recon3d.solids.model import Model
from recon3d.solids.space import Y_UP, Z

_FLOAT, _UNSIGNED = 5126, 5125  # glTF's codes for the types of components
_VERTICES, _INDICES = 34962, 34963  # and for the targets of buffer views
_HEADER = 12  # bytes
_UNLIT = "KHR_materials_unlit"


@dataclass(frozen=True, eq=False)
class Patchwork:
    """Triangles of one colour, in the model's millimetres. Those without normals are not lit, as ink is not."""

    vertices: FloatArray
    triangles: IntArray
    colour: Colour
    opacity: float = 1.0
    normals: FloatArray | None = None
    finish: Finish = FINISHES["matte"]


def glb(solids: Sequence[Body], model: Model, usual: Material, ink: Sequence[Patchwork]) -> bytes:
    """Return a GLB file with a node for each solid and one for all the ink. Parts may have the `usual` material."""
    writer, colours = _Writer(), model.colours
    finishes = {key: FINISHES[material or usual] for key, material in model.materials.items()}
    paints = {key: (colours[key] or finish.colour, finish) for key, finish in finishes.items()}
    for solid in solids:
        writer.node(solid.name, _by_paint(solid, paints))
    if ink:
        writer.node("Ink", ink)
    return writer.file()


def _by_paint(solid: Body, paints: Mapping[int, tuple[Colour, Finish]]) -> list[Patchwork]:
    """Divide a solid by colour and finish. Vertices are parted where faces meet, so that creases stay sharp."""
    rows, triangles, _ = solid.mesh.split
    pieces = []
    shown = {key: paints[key] for key in np.unique(solid.mesh.parts).tolist()}
    for colour, finish in dict.fromkeys(shown.values()):
        own = np.isin(solid.mesh.parts, [key for key in shown if shown[key] == (colour, finish)])
        used, renumbered = np.unique(triangles[own], return_inverse=True)
        normals = rows[used, NORMAL]
        normals = np.where(norms(normals)[:, None] > 0.1, unit(normals), Z)  # glTF allows no normal of zero length
        pieces.append(Patchwork(rows[used, POINT], renumbered.reshape(-1, 3), colour, finish.opacity, normals, finish))
    return pieces


@dataclass
class _Writer:
    """Gathers the tables of a glTF document, and the binary data that they point into."""

    tables: dict[str, list[Any]] = field(default_factory=dict)
    binary: bytearray = field(default_factory=bytearray)

    def node(self, name: str, pieces: Sequence[Patchwork]) -> None:
        primitives = []
        for piece in pieces:
            attributes = {"POSITION": self._accessor(piece.vertices @ Y_UP.T / 1000)}
            if piece.normals is not None:
                attributes["NORMAL"] = self._accessor(piece.normals @ Y_UP.T)
            indices = self._accessor(piece.triangles.ravel())
            primitives.append({"attributes": attributes, "indices": indices, "material": self._material(name, piece)})
        self._add("nodes", {"name": name, "mesh": self._add("meshes", {"name": name, "primitives": primitives})})

    def file(self) -> bytes:
        unlit = any("extensions" in material for material in self.tables["materials"])
        document = {
            "asset": {"version": "2.0", "generator": "Inkform"},
            "scene": 0,
            "scenes": [{"nodes": list(range(len(self.tables["nodes"])))}],
            "buffers": [{"byteLength": len(self.binary)}],
            **({"extensionsUsed": [_UNLIT]} if unlit else {}),
            **self.tables,
        }
        text = json.dumps(document, separators=(",", ":"), allow_nan=False).encode()
        text += b" " * (-len(text) % 4)
        chunks = b"".join(
            struct.pack("<I4s", len(content), kind) + content
            for kind, content in ((b"JSON", text), (b"BIN", self.binary))
        )
        return struct.pack("<4sII", b"glTF", 2, _HEADER + len(chunks)) + chunks

    def _add(self, table: str, entry: object) -> int:
        self.tables.setdefault(table, []).append(entry)
        return len(self.tables[table]) - 1

    def _accessor(self, values: FloatArray | IntArray) -> int:
        """Store vectors (n, 3) or indices (n,), and return the index of their accessor."""
        vectors = values.ndim == 2
        stored = (values + 0).astype("<f4" if vectors else "<u4")  # adding 0 turns -0.0 into 0.0
        place = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": stored.nbytes}
        view = self._add("bufferViews", place | {"target": _VERTICES if vectors else _INDICES})
        self.binary += stored.tobytes()
        kind: dict[str, object] = {"componentType": _UNSIGNED, "type": "SCALAR"}
        if vectors:
            kind = {
                "componentType": _FLOAT,
                "type": "VEC3",
                "min": stored.min(0).tolist(),
                "max": stored.max(0).tolist(),
            }
        return self._add("accessors", {"bufferView": view, "count": len(stored), **kind})

    def _material(self, name: str, piece: Patchwork) -> int:
        srgb = np.clip(piece.colour, 0.0, 1.0)
        linear = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4).clip(0.0, 1.0)
        finish = {
            "baseColorFactor": [*linear.tolist(), piece.opacity],
            "metallicFactor": piece.finish.metallic,
            "roughnessFactor": piece.finish.roughness,
        }
        material: dict[str, object] = {"name": name, "pbrMetallicRoughness": finish}
        if piece.opacity < 1:
            material["alphaMode"] = "BLEND"
            material["doubleSided"] = piece.normals is not None  # the far side of glass shows through it
        if piece.normals is None:
            material["extensions"] = {_UNLIT: {}}
        return self._add("materials", material)
