"""Rounding the seam between two solids, by filling in what a ball that rolls along it cannot reach.

The ball's centre keeps one radius from both meshes, so nothing here knows their forms. Where a face ends too soon,
the ball rolls on its edge. The *bead* is a closed tube: its top is the ball's track, and its underside lies just
within the two solids. A bead is added to an inside seam, and taken from the rim that a cut leaves.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.graphs import chains
from core2d.polyline import arc_lengths, interpolate, norms, runs, unit
from recon3d.solids.crossings import crossings
from recon3d.solids.distances import DistanceField, Feet
from recon3d.solids.mesh import BLENDED, Mesh, grid_triangles

_FLUSH = np.cos(np.radians(7))  # faces that meet at less than this have no seam to round
_FIRST_STATIONS = 40
_MOST_STATIONS = 2000
_REFINEMENTS = 8
_NEWTON_STEPS = 20
_DAMPING = 1e-3  # keeps the ball's steps short where the two faces are all but parallel
_NARROWEST = 0.15  # one plus the cosine between two normals: no corner is guessed to be sharper than this
_WIDEST_TURN = np.radians(9)  # of the ball's touching points, from one station to the next
_MITRE = np.cos(np.radians(25))  # a touching point that leaps further has passed an inside corner
_SHARPEST_MITRE = np.cos(np.radians(125))
_ARC_STEPS = (4, 40)  # in each half of an arc
_UNDERSIDE = np.array([0.0, 0.25, 0.5, 0.75, 1.0])[:, None]  # shares of the way from the arc's end to the seam
_SHORTEST = 8.0  # tolerances: a shorter seam is a scrap that a boolean has left
_SEAM_SAMPLES = 600


@dataclass(frozen=True, eq=False)
class SeamLine:
    """A polyline in which two parts meet. Seen from outside, the second part is on its left."""

    points: FloatArray
    """(n, 3)"""
    normals: FloatArray
    """(2, n, 3) of the first and the second part's surface."""
    closed: bool


def seam_lines(mesh: Mesh, first: int, second: int, tolerance: float) -> list[SeamLine]:
    """Find where the parts with two keys meet at an angle on a mesh."""
    starts, stops, count = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel(), len(mesh.vertices)
    left, right = (np.flatnonzero(np.repeat(mesh.parts == key, 3)) for key in (second, first))
    _, on_left, on_right = np.intersect1d(
        starts[left] * count + stops[left], stops[right] * count + starts[right], return_indices=True
    )
    left, right, corners = left[on_left], right[on_right], mesh.normals.reshape(-1, 3)
    normals = np.zeros((2, count, 3))
    for row, sides in enumerate((right, left)):
        normals[row, stops[sides]] = corners[sides - sides % 3 + (sides + 1) % 3]
        normals[row, starts[sides]] = corners[sides]
    links, lines = list(zip(starts[left].tolist(), stops[left].tolist(), strict=True)), []
    forwards = set(links)
    for chain in chains(links) if links else ():
        run = chain if (chain[0], chain[1]) in forwards else chain[::-1]
        line = SeamLine(mesh.vertices[run], normals[:, run], run[0] == run[-1])
        if arc_lengths(line.points)[-1] > _SHORTEST * tolerance and np.vecdot(*line.normals).min() < _FLUSH:
            lines.append(line)
    return lines


@dataclass(frozen=True, eq=False)
class Ball:
    """A ball that rolls on two surfaces, on the positive side of both."""

    fields: tuple[DistanceField, DistanceField]
    keys: tuple[int, int]
    """Of the two parts, each of which gets the half of the bead that lies on it."""
    radius: float
    tolerance: float
    side: float
    """1 if it rolls in the air, or -1 if it rolls within the solid."""

    def beads(self, line: SeamLine) -> list[Mesh] | None:
        """Return a closed bead for each stretch of a seam that is not flush, or None if the ball does not fit."""
        centres = self._track(line)
        if centres is None:
            return None
        flush = np.vecdot(*(each.ways for each in self._feet(centres))) > _FLUSH
        stretches, count = [np.arange(len(centres))], len(centres)
        if flush.any():
            order = np.roll(np.arange(count), -int(flush.argmax())) if line.closed else np.arange(count)
            order = np.append(order, order[0]) if line.closed else order
            stretches = [order[max(start - 1, 0) : stop + 1] for start, stop in runs(~flush[order])]
        beads = []
        for rows in stretches:
            bead = self._bead(centres[rows], line, closed=line.closed and not flush.any())
            if bead is None:
                return None
            beads.append(bead)
        return beads

    def _feet(self, points: FloatArray) -> tuple[Feet, Feet]:
        return self.fields[0].feet(points), self.fields[1].feet(points)

    def _settled(self, centres: FloatArray) -> tuple[FloatArray, FloatArray, BoolArray]:
        """Move centres the shortest way to where the ball touches both surfaces.

        Returns them, the ways (2, n, 3) from the touching points, and whether each got there.
        """
        for _ in range(_NEWTON_STEPS):
            a, b = self._feet(centres)
            short_a, short_b, cosine = self.radius - a.heights, self.radius - b.heights, np.vecdot(a.ways, b.ways)
            misses = np.maximum(np.abs(short_a), np.abs(short_b))
            if misses.max() < 0.02 * self.tolerance:
                break
            one = 1 + _DAMPING
            steps = (one * short_a - cosine * short_b)[:, None] * a.ways
            steps += (one * short_b - cosine * short_a)[:, None] * b.ways
            steps /= (one**2 - cosine**2)[:, None]
            centres = centres + steps / np.maximum(norms(steps) / self.radius, 1.0)[:, None]
        return centres, np.array([a.ways, b.ways]), misses < self.tolerance

    def _track(self, line: SeamLine) -> FloatArray | None:
        """The ball's centres along a seam, in order and close enough together, or None if it cannot get round."""
        along = arc_lengths(line.points)
        even = np.linspace(0.0, along[-1], _FIRST_STATIONS, endpoint=not line.closed)
        points, first, second = np.hsplit(interpolate(even, along, np.hstack([line.points, *line.normals])), 3)
        guesses = points + self.radius * _mitre(self.side * unit(first), self.side * unit(second))
        centres, ways, touching = self._settled(guesses)
        for refinement in range(_REFINEMENTS + 1):
            centres, ways = self._in_order(centres[touching], ways[:, touching], closed=line.closed)
            if not 3 < len(centres) < _MOST_STATIONS:
                return None
            ahead = np.roll(centres, -1, axis=0)
            gaps, turns = norms(ahead - centres), norms(np.roll(ways, -1, axis=1) - ways).max(axis=0)
            middles, middle_ways, found = self._settled((centres + ahead) / 2)
            strays = norms(middles - (centres + ahead) / 2)
            flush = np.vecdot(*middle_ways) > _FLUSH
            coarse = (turns > _WIDEST_TURN) | (~flush & (strays > self.tolerance / 2))
            coarse &= gaps > min(self.tolerance, 0.05 * self.radius)
            coarse[-1] &= line.closed
            if refinement == _REFINEMENTS or not coarse.any():
                break
            places = np.flatnonzero(coarse) + 1
            touching = np.insert(np.ones(len(centres), dtype=bool), places, found[coarse])
            centres = np.insert(centres, places, middles[coarse], axis=0)
            ways = np.insert(ways, places, middle_ways[:, coarse], axis=1)
        broken = coarse & ~flush & (~found | (strays > 0.15 * self.radius + self.tolerance))
        return None if broken.any() else centres

    def _in_order(self, centres: FloatArray, ways: FloatArray, *, closed: bool) -> tuple[FloatArray, FloatArray]:
        """Drop the stations that fall behind the one before, as they do inside a bend of the seam."""
        while len(centres) > 3:
            onwards, steps = self.side * np.cross(ways[0], ways[1]), np.roll(centres, -1, axis=0) - centres
            flush = np.vecdot(*ways) > _FLUSH
            behind = np.vecdot(steps, onwards + np.roll(onwards, -1, axis=0)) <= 0
            behind &= ~(flush | np.roll(flush, -1))
            behind[-1] &= closed
            if not behind.any():
                break
            kept = ~np.roll(behind, 1)
            centres, ways = centres[kept], ways[:, kept]
        return centres, ways

    def _bead(self, centres: FloatArray, line: SeamLine, *, closed: bool) -> Mesh | None:
        """The tube along some of the ball's centres, or None if it would fold over where that shows."""
        a, b = self._feet(centres)
        steps = int(np.clip(np.ceil(np.pi / 4 * np.sqrt(self.radius / (2 * self.tolerance))), *_ARC_STEPS))
        shares = np.linspace(0.0, 1.0, 2 * steps + 1)
        spokes, normals = _arcs(a.ways, b.ways, shares), _arcs(a.smooth_ways, b.smooth_ways, shares)
        lengths = np.linspace(a.heights, b.heights, len(shares), axis=1)[..., None]
        arcs, corners = centres[:, None] - lengths * spokes, centres - self.radius * _mitre(a.ways, b.ways)

        following = np.roll(np.arange(len(centres)), -1)
        leaps = np.vecdot(spokes, spokes[following]).min(axis=1)
        leaps[-1] = leaps[-1] if closed else 1.0
        leaps[np.vecdot(a.ways, b.ways) > _FLUSH] = 1.0
        if leaps.min() < _SHARPEST_MITRE:
            return None
        before = np.flatnonzero((leaps < _MITRE) & (norms(centres[following] - centres) < 0.3 * self.radius))
        after = following[before]
        mitres = (centres[before] + centres[after])[:, None] / 2 - self.radius * _mitre(spokes[before], spokes[after])
        corners = np.insert(corners, before + 1, mitres[:, 0] + mitres[:, -1] - centres[before], axis=0)
        arcs = np.insert(arcs, before + 1, mitres, axis=0)
        normals = np.insert(normals, before + 1, unit(normals[before] + normals[after]), axis=0)

        along = arc_lengths(line.points)
        dense = interpolate(np.union1d(along, np.linspace(0.0, along[-1], _SEAM_SAMPLES)), along, line.points)
        roots = dense[scipy.spatial.KDTree(dense).query(corners)[1]]
        first, second = (self._underside(index, arcs[:, end], roots) for index, end in enumerate((0, -1)))
        arcs -= self._sinking(arcs, normals)[..., None] * normals
        rings = np.concatenate([first[:, ::-1], arcs, second], axis=1)
        normals = np.pad(normals, ((0, 0), (len(_UNDERSIDE),) * 2, (0, 0)), mode="edge")
        bead = self._tube(rings, normals, closed=closed)
        tangles = crossings(bead.vertices, bead.triangles)
        showing = np.minimum(*(each.heights for each in self._feet(tangles))) > 0
        return None if showing.any() else bead

    def _underside(self, index: int, ends: FloatArray, roots: FloatArray) -> FloatArray:
        """Points (n, k, 3) just under one of the surfaces, from the arcs' ends to the seam."""
        points = (ends[:, None] + _UNDERSIDE * (roots - ends)[:, None]).reshape(-1, 3)
        depth = 3 * self.tolerance + 0.03 * self.radius
        for _ in range(3):  # beside an edge, going down from one face may bring a point up to the other
            feet = self.fields[index].feet(points)
            points = points - np.maximum(feet.heights + depth, 0.0).clip(max=self.radius)[:, None] * feet.smooth_ways
        return points.reshape(len(ends), -1, 3)

    def _sinking(self, arcs: FloatArray, normals: FloatArray) -> FloatArray:
        """How far (n, k) the points of the arcs go down, so that the bead's borders are buried and leave no step."""
        depths = np.zeros(arcs.shape[:2])
        hair = min(self.tolerance / 4, 0.01 * self.radius)
        for field, end in zip(self.fields, (0, -1), strict=True):
            heights = field.feet((arcs[:, end] + np.roll(arcs[:, end], -1, axis=0)) / 2).heights
            depths[:, end] = hair + 2 * np.maximum(heights, np.roll(heights, 1)).clip(0.0, self.tolerance)
        # A shallow arc would lie in the surface all the way, so it goes down as a whole.
        shallow = np.interp(np.vecdot(normals[:, 0], normals[:, -1]), (_MITRE, _FLUSH), (0.0, 1.0))
        return np.maximum(depths, (shallow * depths.max(axis=1))[:, None])

    def _tube(self, rings: FloatArray, normals: FloatArray, *, closed: bool) -> Mesh:
        """The closed mesh through rings (n, k, 3), which begin and end under the seam."""
        rows, columns = rings.shape[:2]
        ids = np.arange(rows * columns).reshape(rows, columns)
        grid = np.pad(ids, ((0, int(closed)), (0, 1)), mode="wrap")
        triangles: IntArray = grid.ravel()[grid_triangles(*grid.shape)]
        if not closed:
            fans = [np.column_stack([np.full(columns - 2, row[0]), row[1:-1], row[2:]]) for row in ids[[0, -1]]]
            triangles = np.concatenate([triangles, fans[0], fans[1][:, ::-1]])
        vertices, faces = rings.reshape(-1, 3), np.full(len(triangles), BLENDED)
        coordinates = np.zeros((len(triangles), 3, 2))
        if Mesh(vertices, triangles, faces, coordinates).volume < 0:
            triangles = triangles[:, ::-1]
        parts = np.where((triangles % columns).max(axis=1) <= columns // 2, *self.keys)
        return Mesh(vertices, triangles, faces, coordinates, normals.reshape(-1, 3)[triangles], parts)


def _mitre(first: FloatArray, second: FloatArray) -> FloatArray:
    """The shortest step that goes one unit along each of two unit vectors."""
    return np.asarray((first + second) / np.maximum(1 + np.vecdot(first, second), _NARROWEST)[..., None])


def _arcs(first: FloatArray, second: FloatArray, shares: FloatArray) -> FloatArray:
    """Unit vectors (n, k, 3) that turn evenly from the first to the second."""
    angles = np.arccos(np.vecdot(first, second).clip(-1.0, 1.0 - 1e-12))[:, None, None]
    shares = shares[:, None]
    return unit(np.sin((1 - shares) * angles) * first[:, None] + np.sin(shares * angles) * second[:, None])
