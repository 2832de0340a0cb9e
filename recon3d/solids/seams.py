"""Rounding the seam between two solids, by filling in what a ball that rolls along it cannot reach.

The ball's centre keeps one radius from both meshes, so nothing here knows their forms. Where a face ends too soon,
the ball rolls on its edge. The *bead* is a closed tube: its top is the ball's track, and its underside lies just
within the two solids. A bead is added to an inside seam, and taken from the rim that a cut leaves.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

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
_REFINEMENTS = 6
_NEWTON_STEPS = 12
_DAMPING = 1e-3  # keeps the ball's steps short where the two faces are all but parallel
_NARROWEST = 0.15  # one plus the cosine between two normals: no corner is guessed to be sharper than this
_WIDEST_TURN = np.radians(9)  # of the ball's touching points, from one station to the next
_MITRE = np.cos(np.radians(25))  # a touching point that leaps further has passed an inside corner
_SHARPEST_MITRE = np.cos(np.radians(125))
_ARC_STEPS = (4, 40)  # in each half of an arc
_UNDERSIDE = np.array([0.0, 0.15, 0.45, 0.75, 1.0])[:, None]  # shares of the way from the arc's end to the seam
_SHORTEST = 8.0  # tolerances: a shorter seam is a scrap that a boolean has left
_PLACES = 300
_FURTHEST_REACH = 2.5  # radii from the seam: in a narrower crotch the ball shrinks, or it would fill it with a web
_GIVING_WAY = 0.45  # the share of its radius that a ball keeps where it was stuck
_SMALLEST = 0.08  # of the radius: with less, the seam is left sharp there
_STEEPEST = 0.4  # millimetres of radius to a millimetre of seam
_ATTEMPTS = 9
_BURYING_STEPS = 8


@dataclass(frozen=True, eq=False)
class SeamLine:
    """A polyline in which two parts meet. Seen from outside, the second part is on its left."""

    points: FloatArray
    """(n, 3)"""
    normals: FloatArray
    """(2, n, 3) of the first and the second part's surface."""
    closed: bool

    @cached_property
    def length(self) -> float:
        """In millimetres."""
        return float(arc_lengths(self.points)[-1])

    @cached_property
    def places(self) -> FloatArray:
        """Even steps along it, in millimetres from its start."""
        return np.linspace(0.0, self.length, _PLACES)

    def at(self, along: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Its points at some places, and the two parts' normals there."""
        rows = interpolate(along, arc_lengths(self.points), np.hstack([self.points, *self.normals]))
        return rows[:, :3], unit(rows[:, 3:6]), unit(rows[:, 6:])

    def nearest(self, points: FloatArray) -> FloatArray:
        """For points (n, 3), about the nearest of its own."""
        dense = np.vstack([self.points, self.at(self.places)[0]])
        return np.asarray(dense[scipy.spatial.KDTree(dense).query(points)[1]])

    def eased(self, limits: FloatArray) -> FloatArray:
        """The largest radii at its `places` that keep within some limits and change only gradually."""
        apart = np.abs(self.places[:, None] - self.places)
        apart = np.minimum(apart, self.length - apart) if self.closed else apart
        radii = (limits + _STEEPEST * apart).min(axis=1)
        width = max(0.25 * radii.max() / self.places[1], 0.1)
        smooth = scipy.ndimage.gaussian_filter1d(
            radii, min(width, _PLACES / 8), mode="wrap" if self.closed else "nearest"
        )
        return np.asarray(np.minimum(radii, smooth))


@dataclass(frozen=True, eq=False)
class _Track:
    """The ball at n stations."""

    along: FloatArray
    """The place on the seam that each belongs to."""
    centres: FloatArray
    radii: FloatArray
    ways: FloatArray
    """(n, 2, 3) from where it touches each surface to its centre."""
    touching: BoolArray
    idle: BoolArray
    """Whether there is nothing to round, since the faces are flush or the radius has shrunk to nothing."""

    def only(self, rows: IntArray | BoolArray) -> "_Track":
        return _Track(*(table[rows] for table in vars(self).values()))

    def with_stations(self, before: IntArray, new: "_Track") -> "_Track":
        pairs = zip(vars(self).values(), vars(new).values(), strict=True)
        return _Track(*(np.insert(table, before, rows, axis=0) for table, rows in pairs))


def meeting_parts(mesh: Mesh) -> set[tuple[int, int]]:
    """Return the keys of every two parts that share an edge of a closed mesh, in both orders."""
    starts, stops = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
    sides = np.argsort(np.minimum(starts, stops) * len(mesh.vertices) + np.maximum(starts, stops)).reshape(-1, 2)
    pairs = mesh.parts[sides // 3]
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    return {(first, second) for first, second in np.vstack([pairs, pairs[:, ::-1]]).tolist()}


def seam_lines(mesh: Mesh, first: int, second: int, tolerance: float) -> list[SeamLine]:
    """Find where the parts with two keys meet at an angle on a mesh."""
    starts, stops, count = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel(), len(mesh.vertices)
    left, right = (np.flatnonzero(np.repeat(mesh.parts == key, 3)) for key in (second, first))
    _, on_left, on_right = np.intersect1d(
        starts[left] * count + stops[left], stops[right] * count + starts[right], return_indices=True
    )
    left, right, corners = left[on_left], right[on_right], mesh.normals.reshape(-1, 3)
    following = np.arange(len(starts)).reshape(-1, 3)[:, [1, 2, 0]].ravel()
    angled = np.vecdot(*(unit(corners[sides] + corners[following[sides]]) for sides in (left, right))) < _FLUSH
    left, right, normals = left[angled], right[angled], np.zeros((2, count, 3))
    for row, sides in enumerate((right, left)):
        normals[row, stops[sides]] = corners[following[sides]]
        normals[row, starts[sides]] = corners[sides]
    links, lines = list(zip(starts[left].tolist(), stops[left].tolist(), strict=True)), []
    forwards = set(links)
    for chain in chains(links) if links else ():
        run = chain if (chain[0], chain[1]) in forwards else chain[::-1]
        line = SeamLine(mesh.vertices[run], normals[:, run], run[0] == run[-1])
        if line.length > _SHORTEST * tolerance:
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

    def beads(self, line: SeamLine) -> tuple[list[Mesh], float]:
        """Return a closed bead for each stretch of a seam that can be rounded, and the median radius along it.

        Wherever the ball gets stuck or its bead would fold over, it is made smaller there and rolled again.
        """
        cosines = np.vecdot(*line.at(line.places)[1:]).clip(-0.999, 0.999)
        reaches = np.sqrt((1 - cosines) / (1 + cosines))  # in radii, from the seam to where the ball touches
        limits = self.radius * np.minimum(_FURTHEST_REACH / reaches, 1.0)
        for _ in range(_ATTEMPTS):
            radii, beads = line.eased(limits), []
            track, troubles = self._track(line, radii)
            for rows, closed in self._stretches(track, closed=line.closed) if not troubles else ():
                bead, folds = self._bead(track.only(rows), line, closed=closed)
                beads += [] if folds else [bead]
                troubles += folds
            if not troubles:
                return beads, max(float(np.median(radii)), 0.0)
            stuck = np.rint(np.array(troubles) % line.length / line.places[1]).astype(np.intp)
            smaller = _GIVING_WAY * radii[stuck]
            limits[stuck] = np.where(smaller > _SMALLEST * self.radius, smaller, smaller - _SMALLEST * self.radius * 4)
        return [], 0.0

    def _feet(self, points: FloatArray) -> tuple[Feet, Feet]:
        return self.fields[0].feet(points), self.fields[1].feet(points)

    def _settled(self, centres: FloatArray, along: FloatArray, radii: FloatArray) -> _Track:
        """Move centres the shortest way to where balls of these radii touch both surfaces."""
        centres, rows = centres.copy(), np.arange(len(centres))
        ways, misses = np.zeros((len(centres), 2, 3)), np.zeros(len(centres))
        for _ in range(_NEWTON_STEPS):
            a, b = self._feet(centres[rows])
            short_a, short_b, cosine = radii[rows] - a.heights, radii[rows] - b.heights, np.vecdot(a.ways, b.ways)
            misses[rows], ways[rows, 0], ways[rows, 1] = np.maximum(np.abs(short_a), np.abs(short_b)), a.ways, b.ways
            one = 1 + _DAMPING
            steps = (one * short_a - cosine * short_b)[:, None] * a.ways
            steps += (one * short_b - cosine * short_a)[:, None] * b.ways
            steps /= (one**2 - cosine**2)[:, None]
            centres[rows] += steps / np.maximum(norms(steps) / radii[rows], 1.0)[:, None]
            if not len(rows := rows[misses[rows] > 0.05 * self.tolerance]):
                break
        idle = (np.vecdot(ways[:, 0], ways[:, 1]) > _FLUSH) | (radii <= _SMALLEST * self.radius)
        return _Track(along, centres, radii, ways, misses < self.tolerance, idle)

    def _track(self, line: SeamLine, radii: FloatArray) -> tuple[_Track, list[float]]:
        """The ball's stations, in order and close enough together, and the places on the seam where it is stuck."""

        def radii_at(along: FloatArray) -> FloatArray:
            return np.interp(along % (line.length * (1 + 1e-12)), line.places, radii).clip(_SMALLEST * self.radius)

        def from_seam(along: FloatArray) -> _Track:
            (points, first, second), sizes = line.at(along), radii_at(along)
            return self._settled(points + sizes[:, None] * self.side * _mitre(first, second), along, sizes)

        # Stations start out closer together where the radius changes.
        effort = line.places / line.length * _FIRST_STATIONS + arc_lengths(radii[:, None]) / (0.15 * self.radius)
        even = np.linspace(0.0, effort[-1], int(effort[-1]), endpoint=not line.closed)
        track, stuck = from_seam(np.interp(even, effort, line.places)), list[float]()
        for refinement in range(_REFINEMENTS + 1):
            track = self._in_order(track.only(track.touching | track.idle), closed=line.closed)
            if not 3 < len(track.along) < _MOST_STATIONS:
                return track, line.places.tolist()
            ahead = track.only(np.roll(np.arange(len(track.along)), -1))
            along = track.along + (ahead.along - track.along) % line.length / 2
            chords = (track.centres + ahead.centres) / 2
            middles = self._settled(chords, along, (track.radii + ahead.radii) / 2)
            strays, turns = norms(middles.centres - chords), norms(ahead.ways - track.ways).max(axis=1)
            coarse = (turns > _WIDEST_TURN) | (strays > self.tolerance / 2)
            coarse &= (norms(ahead.centres - track.centres) > 0.06 * middles.radii) & ~(track.idle & ahead.idle)
            coarse[-1] &= line.closed
            stuck = along[coarse & (~middles.touching | (strays > 0.15 * middles.radii + self.tolerance))].tolist()
            if refinement == _REFINEMENTS or not coarse.any():
                break
            track = track.with_stations(np.flatnonzero(coarse) + 1, middles.only(coarse))
        return track, stuck

    def _in_order(self, track: _Track, *, closed: bool) -> _Track:
        """Drop the stations that fall behind the one before, as they do inside a bend of the seam."""
        while len(track.along) > 3:
            onwards = self.side * np.cross(track.ways[:, 0], track.ways[:, 1])
            steps = np.roll(track.centres, -1, axis=0) - track.centres
            behind = np.vecdot(steps, onwards + np.roll(onwards, -1, axis=0)) <= 0
            behind &= ~(track.idle | np.roll(track.idle, -1))
            behind[-1] &= closed
            if not behind.any():
                break
            track = track.only(~np.roll(behind, 1))
        return track

    @staticmethod
    def _stretches(track: _Track, *, closed: bool) -> list[tuple[IntArray, bool]]:
        """The rows of each bead, and whether it is a loop. One that is not runs out at an idle station."""
        order = np.arange(len(track.along))
        if not track.idle.any():
            return [(order, closed)]
        if closed:
            order = np.append(np.roll(order, -int(track.idle.argmax())), track.idle.argmax())
        return [(order[max(start - 1, 0) : stop + 1], False) for start, stop in runs(~track.idle[order])]

    def _bead(self, track: _Track, line: SeamLine, *, closed: bool) -> tuple[Mesh, list[float]]:
        """The tube along some stations, and the places on the seam at which it folds over where that shows."""
        centres, radii = track.centres, track.radii[:, None]
        a, b = self._feet(centres)
        steps = int(np.clip(np.ceil(np.pi / 4 * np.sqrt(self.radius / (2 * self.tolerance))), *_ARC_STEPS))
        shares = np.linspace(0.0, 1.0, 2 * steps + 1)
        spokes, normals = _arcs(a.ways, b.ways, shares), _arcs(a.smooth_ways, b.smooth_ways, shares)
        lengths = np.linspace(a.heights, b.heights, len(shares), axis=1)[..., None]
        arcs, corners = centres[:, None] - lengths * spokes, centres - radii * _mitre(a.ways, b.ways)
        arcs = _unfolded(arcs, self.side * unit(np.cross(a.ways, b.ways)), closed=closed)

        # Where a touching point leaps across an inside corner, the bead gets a mitre.
        following = np.roll(np.arange(len(centres)), -1)
        leaps = np.where(track.idle | track.idle[following], 1.0, np.vecdot(spokes, spokes[following]).min(axis=1))
        leaps[-1] = leaps[-1] if closed else 1.0
        before = np.flatnonzero((leaps < _MITRE) & (norms(centres[following] - centres) < 0.3 * track.radii))
        after = following[before]
        middles = (centres[before] + centres[after]) / 2
        mitres = middles[:, None] - radii[before, None] * _mitre(spokes[before], spokes[after])
        corners = np.insert(corners, before + 1, mitres[:, 0] + mitres[:, -1] - middles, axis=0)
        arcs = np.insert(arcs, before + 1, mitres, axis=0)
        normals = np.insert(normals, before + 1, unit(normals[before] + normals[after]), axis=0)
        along = np.insert(track.along, before + 1, track.along[before])

        roots = line.nearest(corners)
        depths = self._sinking(arcs, normals)
        sides = []
        for field, end in zip(self.fields, (0, -1), strict=True):
            under = arcs[:, end, None] + _UNDERSIDE * (roots - arcs[:, end])[:, None]
            wanted = np.column_stack([depths[:, end], np.full((len(arcs), len(_UNDERSIDE) - 1), 2.5 * self.tolerance)])
            sides.append(_buried(field, under.reshape(-1, 3), wanted.ravel()).reshape(under.shape))
        rings = np.concatenate([sides[0][:, ::-1], (arcs - depths[..., None] * normals)[:, 1:-1], sides[1]], axis=1)
        if not closed:  # its ends are flat, so that they lie flush with a face that the seam runs out on
            ends, across = arcs[[0, -1], :1], unit(np.cross(a.ways, b.ways))[[0, -1], None]
            rings[[0, -1]] -= np.vecdot(rings[[0, -1]] - ends, across)[..., None] * across
        bead = self._tube(rings, np.pad(normals, ((0, 0), (len(_UNDERSIDE) - 1,) * 2, (0, 0)), "edge"), closed=closed)
        tangles = crossings(bead.vertices, bead.triangles)
        tangles = tangles[np.minimum(*(each.heights for each in self._feet(tangles))) > 0]
        folded = scipy.spatial.KDTree(bead.vertices).query(tangles)[1] // rings.shape[1] if len(tangles) else []
        return bead, [*along[folded].tolist(), *track.along[leaps < _SHARPEST_MITRE].tolist()]

    def _sinking(self, arcs: FloatArray, normals: FloatArray) -> FloatArray:
        """How far (n, k) the points of the arcs go down, so that the bead's borders are buried and leave no step."""
        depths = np.zeros(arcs.shape[:2])
        hair = min(self.tolerance / 4, 0.01 * self.radius)
        for field, end in zip(self.fields, (0, -1), strict=True):
            heights = field.feet((arcs[:, end] + np.roll(arcs[:, end], -1, axis=0)) / 2).heights
            depths[:, end] = hair + 2 * np.maximum(heights, np.roll(heights, 1)).clip(0.0, self.tolerance)
        # A shallow arc would lie in the surface all the way, so it goes down as a whole.
        shallow = np.interp(np.vecdot(normals[:, 0], normals[:, -1]), (_MITRE, _FLUSH), (0.0, 1.0))
        return np.asarray(np.maximum(depths, (shallow * depths.max(axis=1))[:, None]))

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
        bead = Mesh(vertices, triangles, faces, coordinates, normals.reshape(-1, 3)[triangles], parts)
        if not closed:
            for cap in np.arange(len(triangles) - 2 * (columns - 2), len(triangles)).reshape(2, -1):
                bead.normals[cap] = unit(bead.areas[cap].sum(axis=0))
        return bead


def _unfolded(arcs: FloatArray, onwards: FloatArray, *, closed: bool) -> FloatArray:
    """Flatten arcs (n, k, 3) towards their chords as far as is needed for each to lie ahead of the one before.

    A ball that swings round two edges at once would else cut back into its own track.
    """
    chords, ahead = np.linspace(arcs[:, 0], arcs[:, -1], arcs.shape[1], axis=1), onwards + np.roll(onwards, -1, axis=0)
    bowed, flat = (np.vecdot(np.roll(each, -1, axis=0) - each, ahead[:, None])[:, 1:-1] for each in (arcs, chords))
    short = np.where((flat > 0) & (bowed < 0.15 * flat), (0.15 * flat - bowed) / np.maximum(flat - bowed, 1e-300), 0.0)
    needs = short.max(axis=1)
    mode: Literal["wrap", "nearest"] = "wrap" if closed else "nearest"
    needs[-1] *= closed
    shares = scipy.ndimage.uniform_filter1d(scipy.ndimage.maximum_filter1d(needs, 7, mode=mode), 5, mode=mode)
    return np.asarray(arcs + shares[:, None, None] * (chords - arcs))


def _buried(field: DistanceField, points: FloatArray, depths: FloatArray) -> FloatArray:
    """Move points down until each is so far under a surface. Beside an edge that takes a step from each face."""
    points, rows = points.copy(), np.arange(len(points))
    for _ in range(_BURYING_STEPS):
        feet = field.feet(points[rows])
        excess = feet.heights + depths[rows]
        high = excess > 0.2 * depths[rows]
        if not len(rows := rows[high]):
            break
        points[rows] -= (excess[:, None] * feet.ways)[high]
    return points


def _mitre(first: FloatArray, second: FloatArray) -> FloatArray:
    """The shortest step that goes one unit along each of two unit vectors."""
    return np.asarray((first + second) / np.maximum(1 + np.vecdot(first, second), _NARROWEST)[..., None])


def _arcs(first: FloatArray, second: FloatArray, shares: FloatArray) -> FloatArray:
    """Unit vectors (n, k, 3) that turn evenly from the first to the second."""
    angles = np.arccos(np.vecdot(first, second).clip(-1.0, 1.0 - 1e-12))[:, None, None]
    shares = shares[:, None]
    return unit(np.sin((1 - shares) * angles) * first[:, None] + np.sin(shares * angles) * second[:, None])
