"""The lines that a drawing of a mesh has: its creases, and the contours where it turns away from the eye."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, subdivision, unit
from recon3d.camera.camera import Camera
from recon3d.solids.mesh import Mesh

_CREASE = np.cos(np.radians(24))  # faces that meet at less run smoothly into one another
_CORNER = np.cos(np.radians(40))  # a hand lifts the pen where a crease turns by more
_GRAZING = 0.01  # a contour lies this little towards the eye, so that a face seen exactly edge on has none
# Fractions of the mesh's size.
STEP = 0.008
"""Between the points at which ink is laid along a line."""
_SHORTEST = 0.012
_CHORD = 0.002  # a direction is taken over this much either way, since booleans leave tiny steps that point anywhere


@dataclass(frozen=True, eq=False)
class Stations:
    """Places on lines, a row for each."""

    points: FloatArray
    tangents: FloatArray
    normals: FloatArray
    """(n, 2, 3) of the surface to the left and to the right, seen from outside."""
    triangles: IntArray
    """(n, 2) the mesh's triangle on each of those sides."""


@dataclass(frozen=True, eq=False)
class Lines:
    """Polylines on a mesh, kept as one run of m steps. A place is a line's number and millimetres along it."""

    mesh: Mesh
    ends: FloatArray
    """(m, 2, 3) where each step starts and stops."""
    normals: FloatArray
    """(m, 2, 2, 3) at each of those ends, on the left and on the right."""
    triangles: IntArray
    """(m, 2) on the left and on the right."""
    firsts: BoolArray
    """(m,) whether each step begins a line."""

    @cached_property
    def size(self) -> float:
        """The longest side of the mesh."""
        return _size(self.mesh)

    @cached_property
    def lengths(self) -> FloatArray:
        """Of each line."""
        return np.diff(self._travelled[self._bounds])

    @cached_property
    def closed(self) -> BoolArray:
        """Whether each line comes back to where it began."""
        return norms(self.ends[self._bounds[:-1], 0] - self.ends[self._bounds[1:] - 1, 1]) < _CHORD * self.size

    @cached_property
    def parts(self) -> IntArray:
        """(k, 2) the keys of the parts to the left and to the right of each line. They differ along a seam."""
        return np.asarray(self.mesh.parts[self.triangles[self.firsts]])

    def spaced(self, step: float = STEP) -> tuple[IntArray, FloatArray]:
        """Places from end to end of every line, at most `step` times the mesh's size apart."""
        counts = np.ceil(self.lengths / (step * self.size)).clip(min=1)
        lines, shares = subdivision(counts + 1)
        return lines, shares * ((counts + 1) / counts * self.lengths)[lines]

    def at(self, lines: IntArray, along: FloatArray) -> Stations:
        """A place beyond an end of its line is taken to be that end."""
        reach = _CHORD * self.size * np.array([[0.0], [-1.0], [1.0]])
        travelled = self._travelled[self._bounds[lines]] + (along.clip(0, self.lengths[lines]) + reach)
        steps = (np.searchsorted(self._travelled, travelled) - 1).clip(self._bounds[lines], self._bounds[lines + 1] - 1)
        spans = np.maximum(self._travelled[steps + 1] - self._travelled[steps], np.finfo(float).eps * self.size)
        shares = ((travelled - self._travelled[steps]) / spans).clip(0, 1)[..., None]
        starts = self.ends[steps, 0]
        points, behind, ahead = starts + shares * (self.ends[steps, 1] - starts)
        first, second = self.normals[steps[0]].swapaxes(0, 1)
        normals = unit(first + shares[0, :, None] * (second - first))
        return Stations(points, unit(ahead - behind), normals, self.triangles[steps[0]])

    def only(self, wanted: BoolArray) -> "Lines":
        """Some of the lines, with a flag for each."""
        steps = np.repeat(wanted, np.diff(self._bounds))
        return Lines(self.mesh, self.ends[steps], self.normals[steps], self.triangles[steps], self.firsts[steps])

    @cached_property
    def _bounds(self) -> IntArray:
        return np.append(np.flatnonzero(self.firsts), len(self.firsts))

    @cached_property
    def _travelled(self) -> FloatArray:
        return np.append(0.0, np.cumsum(norms(self.ends[:, 1] - self.ends[:, 0])))


@lru_cache(maxsize=3)
def creases(mesh: Mesh) -> Lines:
    """Wherever the surface folds, within one part or where two meet. A line ends at a fork or a corner."""
    starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
    # Each edge is a side of two triangles. Sides are numbered as the corners from which they start.
    sides = np.argsort(np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)).reshape(-1, 2)
    corners = mesh.normals.reshape(-1, 3)
    left, right = np.take((mesh.normals + np.roll(mesh.normals, -1, axis=1)).reshape(-1, 3), sides.T, axis=0)
    across, lefts, rights = (np.einsum("ij,ij->i", a, b) for a, b in ((left, right), (left, left), (right, right)))
    sides = sides[across <= _CREASE * np.sqrt(lefts * rights)]
    following = sides - sides % 3 + (sides + 1) % 3
    links, backwards, firsts = _chained(starts[sides])
    sides, following = (np.where(backwards[:, None], each[links, ::-1], each[links]) for each in (sides, following))
    # The triangle on the left runs along the line, and the one on the right against it.
    at_ends = np.column_stack([sides[:, 0], following[:, 1], following[:, 0], sides[:, 1]]).reshape(-1, 2, 2)
    ends, triangles = mesh.vertices[starts[sides]], sides // 3
    whole = Lines(mesh, ends, corners[at_ends], triangles, firsts)
    return _tidied(whole, _corners(whole))


def contours(mesh: Mesh, camera: Camera) -> Lines:
    """Where a curved surface turns away from the eye."""
    points, curved, corners = _curved(mesh)
    return _zeros(mesh, np.vecdot(mesh.blended_normals, camera.sight(points)) - _GRAZING, curved, corners)


def curved_triangles(mesh: Mesh) -> IntArray:
    """Those that are not part of a plane, and so can have a contour."""
    return _curved(mesh)[1]


def slices(mesh: Mesh, part: int, axis: int, level: float) -> Lines:
    """Where a plane that is square to an axis cuts what shows of one part."""
    rows, triangles, _ = mesh.split
    own = np.flatnonzero(mesh.parts == part)
    return _zeros(mesh, rows[:, axis] - level, own, triangles[own].T)


def _zeros(mesh: Mesh, values: FloatArray, triangles: IntArray, corners: IntArray) -> Lines:
    """Where values at the rows of `mesh.split` pass through zero, within some triangles with corners (3, n).

    Both sides of such a line have the same normal and triangle.
    """
    rows, _, vertices = mesh.split
    signs = np.take(values > 0, corners)
    crossed = np.flatnonzero((signs[0] != signs[1]) | (signs[0] != signs[2]))
    corners, signs = corners[:, crossed].T, signs[:, crossed].T
    sides = signs != np.roll(signs, -1, axis=1)
    a, b = corners[sides].reshape(-1, 2), np.roll(corners, -1, axis=1)[sides].reshape(-1, 2)
    edges = np.minimum(vertices[a], vertices[b]) * len(rows) + np.maximum(vertices[a], vertices[b])
    links, backwards, firsts = _chained(edges)
    a, b = (np.where(backwards[:, None], each[links, ::-1], each[links]) for each in (a, b))
    shares = (values[a] / (values[a] - values[b]))[..., None]
    ends, outwards = (each[a] + shares * (each[b] - each[a]) for each in (rows[:, :3], mesh.blended_normals))
    both = np.repeat(triangles[crossed[links], None], 2, axis=1)
    whole = Lines(mesh, ends, np.repeat(outwards[:, :, None], 2, axis=2), both, firsts)
    # Two faces may each have a contour that ends on the crease between them, at different places.
    return _tidied(whole, norms(ends[:, 0] - np.roll(ends[:, 1], 1, axis=0)) > _CHORD * whole.size)


@lru_cache(maxsize=3)
def _size(mesh: Mesh) -> float:
    return float(np.ptp(mesh.vertices, axis=0).max())


@lru_cache(maxsize=3)
def _curved(mesh: Mesh) -> tuple[FloatArray, IntArray, IntArray]:
    """The points of `mesh.split`, the triangles that are not part of a plane, and their corners (3, n) among those."""
    rows, triangles, _ = mesh.split
    normals = np.take(mesh.blended_normals.T, triangles.T, axis=1)
    curved = np.flatnonzero(np.ptp(normals, axis=1).max(axis=0) > 1e-6)
    return rows[:, :3].copy(), curved, triangles[curved].T.copy()


def _chained(pairs: IntArray) -> tuple[IntArray, BoolArray, BoolArray]:
    """Join links (n, 2) between numbered points end to end.

    Returns for each step its link, whether it goes along that backwards, and whether it begins a chain.
    """
    if not len(pairs):
        return np.zeros(0, np.intp), np.zeros(0, bool), np.zeros(0, bool)
    # Link k can be walked both ways, which are numbered 2 k and 2 k + 1 as the points are from which they start.
    _, seen_first, points, degrees = np.unique(
        pairs.ravel(), return_index=True, return_inverse=True, return_counts=True
    )
    ways, plain = np.arange(pairs.size), degrees[points] == 2
    other_way_out = np.bincount(points, ways).astype(np.intp)[points] - ways
    onwards = np.where(plain, other_way_out, -1)[ways ^ 1].tolist()
    # Chains from ends and forks come first, and loops last. A list for each point would wake the garbage collector.
    walked, taken, firsts = [False] * len(pairs), list[int](), np.zeros(len(pairs), dtype=bool)
    for way in np.lexsort((-ways, seen_first[points], plain)).tolist():
        if not walked[way // 2]:
            firsts[len(taken)] = True
            while way >= 0 and not walked[way // 2]:
                walked[way // 2] = True
                taken.append(way)
                way = onwards[way]
    links, backwards = np.divmod(taken, 2)
    return links, backwards == 1, firsts


def _corners(lines: Lines) -> BoolArray:
    """Whether the line turns sharply where each step begins."""
    steps = lines.ends[:, 1] - lines.ends[:, 0]
    long = np.flatnonzero(norms(steps) > 0.1 * _CHORD * lines.size)
    ways, owners = unit(steps[long]), np.cumsum(lines.firsts)[long]
    sharp = np.zeros(len(steps), dtype=bool)
    sharp[long[1:]] = (np.vecdot(ways[1:], ways[:-1]) < _CORNER) & (owners[1:] == owners[:-1])
    return sharp


def _tidied(lines: Lines, cuts: BoolArray) -> Lines:
    """Cut before the flagged steps and where a line passes onto another part, without lines too short to draw."""
    parts = lines.mesh.parts[lines.triangles]
    firsts = lines.firsts | cuts | (parts != np.roll(parts, 1, axis=0)).any(axis=1)
    cut = Lines(lines.mesh, lines.ends, lines.normals, lines.triangles, firsts)
    return cut.only(cut.lengths > _SHORTEST * cut.size)
