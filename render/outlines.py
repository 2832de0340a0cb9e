"""Ink for lines that nobody drew: the silhouettes of curved faces, and the creases of further parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import CHAMFERED, Mesh
from recon3d.solids.part import BODY
from render.binding.marks import EdgeMark
from render.flat import tint
from render.ribbons import POINT, Ribbons

_CREASE = np.cos(np.radians(24))
_SHARP_TURN = np.cos(np.radians(40))
_STEP = 0.015  # of the model's size: a longer stretch gets points between, at which it can waver and be hidden
_SHORTEST = 0.012
_SLANT = unit(np.array([0.61, 0.53, 0.59]))
_PASSES = 2


@dataclass(frozen=True, eq=False)
class Outliner:
    """For one mesh, in the hand of some of its edge ink."""

    mesh: Mesh
    hand: Sequence[EdgeMark]
    size: float

    def creases(self) -> Ribbons:
        """Wherever two faces meet at an angle, but for the body's own edges, which have their ink."""
        mesh = self.mesh
        ends = np.sort(np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
        sides = np.argsort(ends @ [len(mesh.vertices), 1], kind="stable").reshape(-1, 2)
        normals = unit((mesh.normals + np.roll(mesh.normals, -1, axis=1)).reshape(-1, 3)[sides])
        parts, faces = mesh.parts[sides // 3], mesh.faces[sides // 3]
        chosen = (np.vecdot(normals[:, 0], normals[:, 1]) < _CREASE) & ((parts != BODY) | (faces == CHAMFERED)).any(
            axis=1
        )
        chosen &= (parts[:, 0] != parts[:, 1]) | (faces[:, 0] != faces[:, 1]) | (faces[:, 0] < 0)
        ends, normals = ends[sides[chosen, 0]], normals[chosen]
        chains = _chains(ends)
        by_ends = dict(zip(map(tuple, ends.tolist()), range(len(ends)), strict=True))
        paths = []
        for chain in chains:
            steps = [by_ends[min(a, b), max(a, b)] for a, b in pairwise(chain.tolist())]
            ways = unit(np.diff(mesh.vertices[chain], axis=0))
            cuts = [0, *(1 + np.flatnonzero(np.vecdot(ways[1:], ways[:-1]) < _SHARP_TURN)).tolist(), len(steps)]
            for first, last in pairwise(cuts):
                own = normals[[*steps[first:last], steps[last - 1]]].reshape(-1, 6)
                paths.append(np.hstack([mesh.vertices[chain[first : last + 1]], own]))
        return self._inked(paths)

    def silhouettes(self, camera: Camera) -> Ribbons:
        """Where a smooth face turns away. Their waver is tied to places in space, so it holds still as it turns."""
        rows, triangles, places = self.mesh.split
        facing = np.vecdot(self.mesh.blended_normals, camera.sight(rows[:, :3])) - 0.01
        signs = (facing > 0)[triangles]
        crossed = signs != np.roll(signs, -1, axis=1)
        pairs = np.stack([triangles[crossed], np.roll(triangles, -1, axis=1)[crossed]], axis=1)
        _, first, ids = np.unique(
            np.sort(places[pairs], axis=1) @ [len(rows), 1], return_index=True, return_inverse=True
        )
        a, b = pairs[first].T
        points = rows[a, :3] + (facing[a] / (facing[a] - facing[b]))[:, None] * (rows[b, :3] - rows[a, :3])
        table = np.hstack([points, np.tile(camera.sight(points), 2)])
        return self._inked([table[chain] for chain in _chains(ids.reshape(-1, 2))])

    def _inked(self, paths: list[FloatArray]) -> Ribbons:
        """Paths have rows (point, normal, other normal)."""
        lengths = [np.append(0.0, norms(np.diff(path[:, :3], axis=0)).cumsum()) for path in paths]
        kept = [
            (_spaced(path, along, self.size), along[-1])
            for path, along in zip(paths, lengths, strict=True)
            if along[-1] > _SHORTEST * self.size
        ]
        if not kept:
            return Ribbons.joined([])
        rows, counts = (
            np.concatenate([path for path, _ in kept]),
            np.array([len(path) for path, _ in kept], dtype=np.intp),
        )
        # A short line is drawn once, finer and more steadily, as a hand would.
        scale = np.repeat(np.clip([length / (0.5 * self.size) for _, length in kept], 0.3, 1.0), counts)
        points = np.zeros(len(rows), POINT)
        points["place"] = points["anchor"] = rows[:, :3]
        points["normal"], points["other_normal"] = rows[:, 3:6], rows[:, 6:]
        tangents = np.concatenate([unit(np.gradient(path[:, :3], axis=0)) for path, _ in kept])
        points["tangent"] = (
            tangents
            * np.repeat([1.0 if (path[-1, :3] - path[0, :3]) @ _SLANT >= 0 else -1.0 for path, _ in kept], counts)[
                :, None
            ]
        )
        along, passes = 0.1 + 0.8 * np.abs(rows[:, :3] @ _SLANT / self.size % 2 - 1), []
        for number, mark in enumerate(
            sorted(self.hand, key=lambda mark: -np.ptp(mark.along) * mark.pressures.mean())[:_PASSES]
        ):
            order, copy = np.argsort(mark.along), points.copy()
            at = mark.along.min() + along * np.ptp(mark.along)
            copy["across"] = 0.6 * scale * np.interp(at, mark.along[order], (mark.across - mark.across.mean())[order])
            copy["pressure"] = np.interp(at, mark.along[order], mark.pressures[order])
            copy["width"], copy["tint"], copy["turned"] = (
                mark.pen.width * np.sqrt(scale),
                tint(mark.pen),
                scale**2 if number else 1.0,
            )
            passes.append(copy)
        return Ribbons(np.concatenate(passes), np.tile(counts, len(passes)))


def _chains(pairs: IntArray) -> list[IntArray]:
    """Steps between numbered points, joined end to end."""
    if not len(pairs):
        return []
    steps = np.asarray(shapely.linestrings(np.stack([pairs, pairs % 7], axis=2).astype(float)))
    merged = shapely.line_merge(shapely.multilinestrings(steps))
    coordinates, owners = shapely.get_coordinates(shapely.get_parts(merged), return_index=True)
    return np.split(coordinates[:, 0].astype(np.intp), 1 + np.flatnonzero(np.diff(owners)))


def _spaced(path: FloatArray, along: FloatArray, size: float) -> FloatArray:
    """Without points that are almost the same, and with more along long stretches."""
    keep = np.append(np.diff(np.floor(along / (0.004 * size)), prepend=-1)[:-1] > 0, True)
    path, along = path[keep], along[keep]
    counts = np.ceil(np.diff(along) / (_STEP * size)).astype(int).clip(1)
    index = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(index)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[index]
    spaced = path[index]
    spaced[:, :3] += shares[:, None] * (path[index + 1, :3] - path[index, :3])
    return np.vstack([spaced, path[-1:]])
