"""Ink for lines that nobody drew: the silhouettes of curved faces, and the creases of further parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import norms, subdivision, unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import CHAMFERED, Mesh
from recon3d.solids.part import BODY
from render.binding.marks import EdgeMark
from render.flat import tint
from render.ribbons import POINT, Ribbons

_CREASE = np.cos(np.radians(24))
_SHARP_TURN = np.cos(np.radians(40))
_STEP = 0.015  # of the model's size: a longer stretch gets points between, at which it can waver and be hidden
_SHORTEST, _CROWDED = 0.012, 0.004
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
        starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
        low, high = np.minimum(starts, stops), np.maximum(starts, stops)
        sides = np.argsort(low * len(mesh.vertices) + high).reshape(-1, 2)
        (part, other_part), (face, other_face) = mesh.parts[sides.T // 3], mesh.faces[sides.T // 3]
        further = (part != BODY) | (other_part != BODY) | (face == CHAMFERED) | (other_face == CHAMFERED)
        sides = sides[further & ((part != other_part) | (face != other_face) | (face < 0))]
        normals = unit(mesh.normals[sides // 3, sides % 3] + mesh.normals[sides // 3, (sides + 1) % 3])
        sharp = np.vecdot(normals[:, 0], normals[:, 1]) < _CREASE
        ends, normals = np.column_stack([low, high])[sides[sharp, 0]], normals[sharp]
        ids, firsts = _chained(ends)
        # Each point takes the normals of the step that leaves it, or at a chain's end of the one that arrives.
        steps = np.arange(len(ids)) - np.roll(firsts, -1)
        keys = np.sort(np.column_stack([ids[steps], ids[steps + 1]]), axis=1) @ [len(mesh.vertices), 1]
        rows = np.hstack(
            [mesh.vertices[ids], normals[np.searchsorted(ends @ [len(mesh.vertices), 1], keys)].reshape(-1, 6)]
        )
        # At a sharp turn one line ends and the next begins.
        ways = unit(mesh.vertices[ids[steps + 1]] - mesh.vertices[ids[steps]])
        turns = (np.vecdot(ways, np.roll(ways, 1, axis=0)) < _SHARP_TURN) & ~firsts
        index = np.repeat(np.arange(len(ids)), 1 + turns)
        return self._inked(rows[index], firsts[index] | (np.diff(index, prepend=-1) == 0))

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
        chained, firsts = _chained(ids.reshape(-1, 2))
        return self._inked(table[chained], firsts)

    def _inked(self, rows: FloatArray, firsts: BoolArray) -> Ribbons:
        """Rows are (point, normal, other normal), and `firsts` says where each line begins."""
        rows, counts, lengths = _spaced(rows, firsts, self.size)
        if not len(rows):
            return Ribbons.joined([])
        # A short line is drawn once, finer and more steadily, as a hand would.
        scale = np.repeat(np.clip(lengths / (0.5 * self.size), 0.3, 1.0), counts)
        points = np.zeros(len(rows), POINT)
        points["place"] = points["anchor"] = rows[:, :3]
        points["normal"], points["other_normal"] = rows[:, 3:6], rows[:, 6:]
        index, last = np.arange(len(rows)), np.repeat(np.cumsum(counts) - 1, counts)
        first = last + 1 - np.repeat(counts, counts)
        tangents = unit(rows[np.minimum(index + 1, last), :3] - rows[np.maximum(index - 1, first), :3])
        points["tangent"] = tangents * np.where((rows[last, :3] - rows[first, :3]) @ _SLANT >= 0, 1.0, -1.0)[:, None]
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


def _chained(pairs: IntArray) -> tuple[IntArray, BoolArray]:
    """Steps between numbered points, joined end to end: the points, and whether each begins a chain."""
    found = chains(pairs.tolist())
    firsts = np.zeros(sum(map(len, found)), dtype=bool)
    firsts[np.cumsum([0, *map(len, found)])[:-1]] = True
    return np.fromiter(chain.from_iterable(found), np.intp), firsts


def _spaced(rows: FloatArray, firsts: BoolArray, size: float) -> tuple[FloatArray, IntArray, FloatArray]:
    """Without short lines or crowded points, and with more along long stretches; and each line's count and length."""
    lines, lasts = np.cumsum(firsts) - 1, np.roll(firsts, -1)
    steps = norms(rows[:, :3] - np.roll(rows[:, :3], 1, axis=0)) * ~firsts
    lengths, along = np.bincount(lines, steps).astype(float), np.cumsum(steps)
    along -= along[firsts][lines]
    long = lengths > _SHORTEST * size
    keep = long[lines] & (firsts | lasts | (np.diff(np.floor(along / (_CROWDED * size)), prepend=0) > 0))
    rows, along, lines, lasts = rows[keep], along[keep], lines[keep], lasts[keep]
    index, shares = subdivision(np.where(lasts, 1, np.ceil((np.roll(along, -1) - along) / (_STEP * size))))
    spaced = rows[index]
    spaced[:, :3] += shares[:, None] * (np.roll(rows[:, :3], -1, axis=0)[index] - spaced[:, :3])
    return spaced, np.bincount(lines[index], minlength=len(long))[long], lengths[long]
