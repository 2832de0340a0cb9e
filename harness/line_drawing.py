"""The lines that a designer would draw of a mesh, in space: creases, silhouettes, sections and hatching."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import arc_lengths, interpolate, norms, runs, unit
from recon3d.camera.camera import Camera
from recon3d.solids.casting import cast
from recon3d.solids.mesh import Mesh

Role = Literal["crease", "silhouette", "section", "detail", "hatching"]

_CREASE = np.cos(np.radians(20))
_CORNER = np.cos(np.radians(35))  # the pen is lifted where a line turns by more than this
_CURVED = 0.85  # a face whose mean normal is shorter than this is curved enough to be given sections
_LARGE_FACE = 0.03  # of the product's area
_SECTIONS = (0.3, 0.7)  # where along a face they cross it
_LIGHT = unit(np.array([-0.75, -0.55, 0.35]))  # to the right, down and towards the eye
_SHADE = -0.22  # the cosine towards the light below which a surface is hatched
_HATCH_NORMAL, _HATCH_GAP = unit(np.array([0.85, 0.52])), 8.0  # on the paper
_ASKEW = np.sqrt([2.0, 3.0, 5.0])  # a direction along which no two points of a regular shape are level
_STEP = 3.0  # paper units between the points at which a line is seen or hidden
_LIFT, _BEHIND = 0.002, 0.006  # of the size: how far such points stand off the surface, and may lie behind it


@dataclass(frozen=True, eq=False)
class Line:
    """A polyline on the surface of the part with the key `part`."""

    role: Role
    part: int
    points: FloatArray
    normals: FloatArray


def creases(mesh: Mesh) -> list[Line]:
    """Where faces meet at an angle. The seam between two parts belongs to the one with the higher key."""
    starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
    sides = np.argsort(np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)).reshape(-1, 2)
    labels = (mesh.parts * (mesh.faces.max() + 3) + mesh.faces)[sides // 3]
    sides = sides[labels[:, 0] != labels[:, 1]]
    normals = unit(mesh.normals[sides // 3, sides % 3] + mesh.normals[sides // 3, (sides + 1) % 3])
    sharp = np.vecdot(normals[:, 0], normals[:, 1]) < _CREASE
    links, owners = np.column_stack([starts, stops])[sides[sharp, 0]], mesh.parts[sides[sharp] // 3].max(axis=1)
    outwards = np.zeros_like(mesh.vertices)
    np.add.at(outwards, links, normals[sharp].sum(axis=1)[:, None])
    return list(_chained("crease", links, owners, mesh.vertices, unit(outwards)))


def silhouettes(mesh: Mesh, camera: Camera) -> list[Line]:
    """Where a smooth surface turns away from the eye."""
    rows, triangles, _ = mesh.split
    facing = np.vecdot(mesh.blended_normals, camera.sight(rows[:, :3]))[triangles]
    return list(_contours("silhouette", mesh, facing, np.arange(len(triangles))))


def sections(mesh: Mesh) -> list[Line]:
    """The centre line over the curved faces, and two lines across each large one."""
    areas, lines = norms(mesh.areas), list[Line]()
    _, faces = np.unique(mesh.parts * (mesh.faces.max() + 3) + mesh.faces, return_inverse=True)
    totals = np.bincount(faces, areas)
    mean_normals = np.column_stack([np.bincount(faces, column) for column in mesh.areas.T]).astype(float)
    bends = np.bincount(faces, norms(mesh.normals[:, 0] - mesh.normals[:, 1]) > 1e-3) > 0  # flat twins also cancel
    curved = (bends & (norms(mean_normals) < _CURVED * totals))[faces] & (mesh.faces >= 0)
    lines += _contours("section", mesh, mesh.vertices[mesh.triangles, 0] - 1e-6, np.flatnonzero(curved))
    large = np.flatnonzero(curved & (totals > _LARGE_FACE * areas.sum())[faces])
    for level in _SECTIONS:
        lines += _contours("section", mesh, mesh.coordinates[..., 1] - level - 1e-6, large)
    return lines


def hatching(mesh: Mesh, camera: Camera) -> list[Line]:
    """Lines, parallel on the paper, over what is turned from the light. Each starts at its darker end."""
    normals, corners = unit(mesh.normals.sum(axis=1)), mesh.vertices[mesh.triangles[:, 0]]
    facing = np.vecdot(normals, camera.sight(corners)) > 0
    shaded = np.flatnonzero(facing & (normals @ camera.axes.T @ _LIGHT < _SHADE))
    levels = (camera.project(mesh.vertices) @ _HATCH_NORMAL / _HATCH_GAP)[mesh.triangles]
    lines = []
    for level in np.arange(np.ceil(levels.min()), levels.max()):
        for line in _contours("hatching", mesh, levels - level, shaded):
            first, last = line.normals[[0, -1]] @ camera.axes.T @ _LIGHT
            lines.append(line if first < last else replace(line, points=line.points[::-1], normals=line.normals[::-1]))
    return lines


def on_paper(lines: Sequence[Line], mesh: Mesh, camera: Camera) -> Iterator[tuple[Line, FloatArray, bool]]:
    """Each stretch of each line that is either seen or hidden: its line, its path (n, 2), and whether it is seen."""
    size, sampled = float(np.ptp(mesh.vertices, axis=0).max()), []
    for line in lines:
        along = arc_lengths(line.points)
        steps = np.linspace(0.0, along[-1], int(along[-1] * camera.scale / _STEP) + 2)
        sampled.append(interpolate(steps, along, np.hstack([line.points, line.normals])))
    points, normals = np.hsplit(np.concatenate(sampled), 2)
    lifted = points + _LIFT * size * normals
    hits = cast(camera.project(lifted), mesh, camera)
    seen: BoolArray = ~hits.hit | (np.vecdot(hits.points - lifted, camera.sight(lifted)) < _BEHIND * size)
    paths, firsts = camera.project(points), np.cumsum([0, *map(len, sampled)])
    for line, (first, last) in zip(lines, pairwise(firsts), strict=True):
        ids = np.arange(first, last)
        changes = np.flatnonzero(np.diff(seen[ids]))
        if len(changes) and np.array_equal(line.points[0], line.points[-1]):  # no stretch ends where a loop begins
            ids = np.roll(ids[:-1], -1 - changes[0])
        for shows in (True, False):
            for start, stop in runs(seen[ids] == shows):
                yield line, paths[ids[start:stop]], shows


def _contours(role: Role, mesh: Mesh, values: FloatArray, among: IntArray) -> Iterator[Line]:
    """Where values (m, 3) at the triangles' corners pass through zero, on some of the triangles."""
    above = values[among] > 0
    rows, sides = np.nonzero(above != np.roll(above, -1, axis=1))
    triangles, ends = among[rows, None], np.column_stack([sides, (sides + 1) % 3])
    pairs, (first, second) = mesh.triangles[triangles, ends], values[triangles, ends].T
    weights = (np.column_stack([-second, first]) / (first - second)[:, None])[..., None]
    keys = pairs.min(axis=1) * len(mesh.vertices) + pairs.max(axis=1)
    _, leaders, ids = np.unique(keys, return_index=True, return_inverse=True)
    points, normals = ((weights * each).sum(axis=1) for each in (mesh.vertices[pairs], mesh.normals[triangles, ends]))
    return _chained(role, ids.reshape(-1, 2), mesh.parts[among[rows[::2]]], points[leaders], unit(normals[leaders]))


def _chained(role: Role, links: IntArray, owners: IntArray, points: FloatArray, normals: FloatArray) -> Iterator[Line]:
    """Join links between points end to end, each part's apart, and break the lines at their corners."""
    # How a mesh is numbered differs between processors. Going by place instead keeps a seed's sketch the same.
    order = np.argsort(points @ _ASKEW, kind="stable")
    points, normals, links = points[order], normals[order], np.sort(np.argsort(order)[links], axis=1)
    for part in np.unique(owners).tolist():
        for chain in map(np.array, chains(sorted(links[owners == part].tolist()))):
            steps = norms(np.diff(points[chain], axis=0))
            chain = chain[np.append(True, steps > 1e-4 * steps.sum())]  # a tiny step has no direction to speak of
            ways = unit(np.diff(points[chain], axis=0))
            corners = np.flatnonzero(np.vecdot(ways[1:], ways[:-1]) < _CORNER) + 1 if role != "silhouette" else ()
            for start, stop in pairwise([0, *corners, len(chain) - 1]):
                if stop > start:
                    yield Line(role, part, points[chain[start : stop + 1]], normals[chain[start : stop + 1]])
