"""A model's surface as every renderer takes it: coloured, and sorted by material."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import norms
from recon3d.solids.assembly import assembled
from recon3d.solids.materials import Material
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from render.ambient import Ambient
from render.nib import NO_COLOUR

_POINT, _UV, _PART = slice(0, 3), slice(6, 8), 8  # columns of `Mesh.split`
_SHORTEST_SIDE = 1e-3  # of the model's size: a sliver's side counts as so long, or it would seem sharply curved
_ROUND = (0.4, 2.5)  # curvatures times the model's size, between which a face goes from flat to round


@dataclass(frozen=True, eq=False)
class PaintedMesh:
    """A mesh whose n vertices are parted where faces meet, so that each has one normal and one colour."""

    rows: FloatArray
    """(n, 12) point, normal, u, v, colour and roundness. `NO_COLOUR` is that of the style or the material."""
    triangles: IntArray
    runs: dict[Material | None, slice]
    """The triangles of each material, with glass last. None is whatever the style shows."""
    places: IntArray
    """(n,) a number that all the rows at one point share."""
    parts: IntArray
    """(n,) the key of each row's part."""

    @classmethod
    def of(cls, model: Model) -> "PaintedMesh":
        """Paint a model. Where glass meets another part, that part's surface goes on inside the glass."""
        size, colours = float(model.size.max()), model.colours
        colour_table = np.array([colours.get(key) or NO_COLOUR for key in range(max(colours) + 1)])
        pieces = _pieces(model)
        materials = sorted({each for piece in pieces for each in piece.materials.values()}, key=_drawing_order)
        rows, triangles, places, parts, material_numbers = [], [], [], [], []
        first_row = 0
        for mesh, kept, materials_by_key in pieces:
            split, corners, vertices = mesh.split
            keys = split[:, _PART].astype(np.intp)
            columns = split[:, _POINT], mesh.blended_normals, split[:, _UV], colour_table[keys], _roundness(mesh, size)
            rows.append(np.column_stack(columns))
            parts.append(keys)
            triangles.append(first_row + corners[kept])
            places.append(first_row + vertices)
            first_row += len(split)
            numbers_by_key = np.zeros(len(colour_table), np.intp)
            numbers_by_key[list(materials_by_key)] = [materials.index(each) for each in materials_by_key.values()]
            material_numbers.append(numbers_by_key[mesh.parts[kept]])

        numbers = np.concatenate(material_numbers)
        by_material = np.concatenate(triangles)[np.argsort(numbers, kind="stable")]
        bounds = [0, *np.cumsum(np.bincount(numbers)).tolist()]
        runs = {material: slice(bounds[index], bounds[index + 1]) for index, material in enumerate(materials)}
        return cls(np.concatenate(rows), by_material, runs, np.concatenate(places), np.concatenate(parts))

    @cached_property
    def ambient(self) -> Ambient:
        """The shade that its opaque parts give."""
        opaque = self.triangles[: self.runs["glass"].start] if "glass" in self.runs else self.triangles
        return Ambient.of(self.rows[:, _POINT], opaque)


class _Piece(NamedTuple):
    """Some triangles of a mesh that are to be shown."""

    mesh: Mesh
    kept: BoolArray
    materials: dict[int, Material | None]
    """By key, the material of each part that has any of those triangles."""


def _pieces(model: Model) -> list[_Piece]:
    """Return the model's surface or, if it shows glass, the surface of the glass and that of the solid without it."""
    mesh, materials = model.mesh, model.materials
    glass = [key for key, material in materials.items() if material == "glass"]
    is_glass = np.isin(mesh.parts, glass)
    kept = is_glass if is_glass.any() else np.ones(len(mesh.parts), dtype=bool)
    pieces = [_Piece(mesh, kept, {key: materials[key] for key in np.unique(mesh.parts[kept]).tolist()})]
    if is_glass.any() and (opaque := _without_glass(model, glass)):
        # What a cut in the glass has done to another part is not glass.
        own = {key: None if key in glass else materials[key] for key in np.unique(opaque.parts).tolist()}
        pieces.append(_Piece(opaque, np.ones(len(opaque.parts), dtype=bool), own))
    return pieces


def _drawing_order(material: Material | None) -> tuple[bool, str]:
    return material == "glass", material or ""


def _without_glass(model: Model, glass: list[int]) -> Mesh | None:
    """Assemble the solid without the parts that have these keys, if that leaves anything."""
    parts = [part for part in model.parts if part.key not in glass or part.operation == "subtract"]
    if all(part.hidden or part.operation == "subtract" for part in parts):
        return None
    try:
        return assembled(parts, among=model.parts)
    except InkformError:  # the cuts have left nothing
        return None


def _roundness(mesh: Mesh, size: float) -> FloatArray:
    """Rate each row of `mesh.split`, from 0 on a flat face to 1 on one so round that a lamp makes a small highlight.

    A triangle's curvature is the fastest change of the normal along any of its sides. A row has the mean of its
    triangles' curvatures, weighted by their areas.
    """
    rows, triangles, _ = mesh.split
    turns, lengths = _along_sides(mesh.blended_normals, triangles), _along_sides(rows[:, _POINT], triangles)
    curvatures = (turns / np.maximum(lengths, _SHORTEST_SIDE * size)).max(axis=0)
    areas = norms(mesh.areas) + 1e-12 * size**2
    sums = np.bincount(triangles.ravel(), np.repeat(curvatures * areas, 3))
    weights = np.bincount(triangles.ravel(), np.repeat(areas, 3))
    return np.interp(size * sums / weights, _ROUND, (0.0, 1.0))


def _along_sides(vectors: FloatArray, triangles: IntArray) -> FloatArray:
    """Measure (3, m) how much vectors (n, 3) at the corners change along each side of each of m triangles."""
    corners = np.take(vectors.T, triangles.T, axis=1)  # (3 axes, 3 corners, m)
    return np.asarray(np.sqrt(np.square(corners - np.roll(corners, -1, axis=1)).sum(axis=0)))
