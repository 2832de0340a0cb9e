"""The track of a ball that rolls along the seam between two surfaces.

The ball's centre keeps one radius from both meshes, so nothing here knows their forms. Where a face ends too soon,
the ball rolls on its edge. A *station* is one position of the ball.
"""

from dataclasses import dataclass

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import arc_lengths, norms, runs
from recon3d.solids.distances import DistanceField, Feet
from recon3d.solids.seam_lines import FLUSH, SeamLine

SMALLEST = 0.08
"""The share of its radius below which a ball is too small to count, so that the seam is left sharp there."""
_FIRST_STATIONS = 40  # along a seam of one radius
_RADIUS_STEP = 0.15  # of the full radius: each change by so much adds a station
_LEAST_STATIONS, _MOST_STATIONS = 4, 2000
_REFINEMENTS = 6
_NEWTON_STEPS = 12
_CONVERGED = 0.05  # of the tolerance
_DAMPING = 1e-3  # keeps the ball's steps short where the two faces are all but parallel
_NARROWEST = 0.15  # one plus the cosine between two normals: no corner is guessed to be sharper than this
_WIDEST_TURN = np.radians(9)  # of the ball's touching points, from one station to the next
_SHORTEST_STEP = 0.06  # radii: stations that are closer get none between them
_DETOUR = 0.15  # radii: a ball that must leave the line between two stations by more is stuck


@dataclass(frozen=True, eq=False)
class Track:
    """The ball at n stations. Every field has a row for each."""

    along: FloatArray
    """The place on the seam that each belongs to, in millimetres from its start."""
    centres: FloatArray
    radii: FloatArray
    directions: FloatArray
    """(n, 2, 3) unit vectors from where it touches each surface to its centre."""
    touching: BoolArray
    """Whether it does touch both surfaces, within the tolerance."""
    idle: BoolArray
    """Whether there is nothing to round, since the faces are flush or the radius has shrunk to nothing."""

    def __len__(self) -> int:
        return len(self.along)

    def only(self, rows: IntArray | BoolArray) -> "Track":
        """Return some of the stations."""
        return Track(*(table[rows] for table in vars(self).values()))

    def with_stations(self, before: IntArray, new: "Track") -> "Track":
        """Insert each new station before the row that is given for it."""
        pairs = zip(vars(self).values(), vars(new).values(), strict=True)
        return Track(*(np.insert(table, before, rows, axis=0) for table, rows in pairs))

    def stretches(self, *, closed: bool) -> list[tuple["Track", bool]]:
        """Return each stretch that has something to round, and whether it is a loop.

        A stretch takes in the idle station at either end, so that its bead runs out to nothing.
        """
        if not self.idle.any():
            return [(self, closed)]
        rows = np.arange(len(self))
        if closed:  # go round from an idle station back to it, so that no stretch is cut in two
            first_idle = int(self.idle.argmax())
            rows = np.append(np.roll(rows, -first_idle), first_idle)
        return [(self.only(rows[max(start - 1, 0) : stop + 1]), False) for start, stop in runs(~self.idle[rows])]


@dataclass(frozen=True, eq=False)
class Ball:
    """A ball that rolls on two surfaces, on the positive side of both."""

    fields: tuple[DistanceField, DistanceField]
    radius: float
    """Its full radius in millimetres. It may be rolled with less in places."""
    tolerance: float
    side: float
    """1 if it rolls in the air, or -1 if it rolls within the solid."""

    def feet(self, points: FloatArray) -> tuple[Feet, Feet]:
        """Return the nearest places to points (n, 3) on the first and on the second surface."""
        return self.fields[0].feet(points), self.fields[1].feet(points)

    def roll(self, line: SeamLine, radii: FloatArray) -> tuple[Track, list[float]]:
        """Roll along a seam with a radius for each of its `places`.

        Returns the stations, in order and close enough together, and the places on the seam where the ball is stuck.
        """
        track = self._first_stations(line, radii)
        stuck: list[float] = []
        for refinement in range(_REFINEMENTS + 1):
            track = self._in_order(track.only(track.touching | track.idle), closed=line.closed)
            if not _LEAST_STATIONS <= len(track) < _MOST_STATIONS:
                return track, line.places.tolist()
            middles, needed, blocked = self._between_stations(track, line)
            stuck = middles.along[needed & blocked].tolist()
            if refinement == _REFINEMENTS or not needed.any():
                break
            track = track.with_stations(np.flatnonzero(needed) + 1, middles.only(needed))
        return track, stuck

    def _first_stations(self, line: SeamLine, radii: FloatArray) -> Track:
        """Set the ball into the seam at even steps, and at shorter ones where its radius changes."""
        by_length = line.places / line.length * _FIRST_STATIONS
        by_radius = arc_lengths(radii[:, None]) / (_RADIUS_STEP * self.radius)
        stations_so_far = by_length + by_radius
        even = np.linspace(0.0, stations_so_far[-1], int(stations_so_far[-1]), endpoint=not line.closed)
        along = np.interp(even, stations_so_far, line.places)

        sizes = np.interp(along, line.places, radii).clip(SMALLEST * self.radius)
        points, first, second = line.at(along)
        return self._settled(points + sizes[:, None] * self.side * mitre(first, second), along, sizes)

    def _between_stations(self, track: Track, line: SeamLine) -> tuple[Track, BoolArray, BoolArray]:
        """Set the ball halfway from each station to the next.

        Returns those new stations, whether each is needed to follow the track, and whether the ball is blocked there.
        """
        ahead = track.only(np.roll(np.arange(len(track)), -1))
        along = track.along + (ahead.along - track.along) % line.length / 2
        halfway = (track.centres + ahead.centres) / 2
        middles = self._settled(halfway, along, (track.radii + ahead.radii) / 2)

        strays = norms(middles.centres - halfway)
        turns = norms(ahead.directions - track.directions).max(axis=1)
        needed = (turns > _WIDEST_TURN) | (strays > self.tolerance / 2)
        needed &= norms(ahead.centres - track.centres) > _SHORTEST_STEP * middles.radii
        needed &= ~(track.idle & ahead.idle)
        needed[-1] &= line.closed  # only on a loop does the last station lead to the first
        blocked = ~middles.touching | (strays > _DETOUR * middles.radii + self.tolerance)
        return middles, needed, blocked

    def _settled(self, centres: FloatArray, along: FloatArray, radii: FloatArray) -> Track:
        """Move centres the shortest way to where balls of these radii touch both surfaces, by Newton's method."""
        centres = centres.copy()
        directions, misses = np.zeros((len(centres), 2, 3)), np.zeros(len(centres))
        moving = np.arange(len(centres))
        for _ in range(_NEWTON_STEPS):
            first, second = self.feet(centres[moving])
            first_lack, second_lack = radii[moving] - first.heights, radii[moving] - second.heights
            misses[moving] = np.maximum(np.abs(first_lack), np.abs(second_lack))
            directions[moving, 0], directions[moving, 1] = first.directions, second.directions

            # The step is a sum of the two directions that makes up both lacks: a 2 by 2 system, by Cramer's rule.
            diagonal, cosine = 1 + _DAMPING, np.vecdot(first.directions, second.directions)
            steps = (diagonal * first_lack - cosine * second_lack)[:, None] * first.directions
            steps += (diagonal * second_lack - cosine * first_lack)[:, None] * second.directions
            steps /= (diagonal**2 - cosine**2)[:, None]
            centres[moving] += steps / np.maximum(norms(steps) / radii[moving], 1.0)[:, None]  # a radius at most

            moving = moving[misses[moving] > _CONVERGED * self.tolerance]
            if not len(moving):
                break
        idle = (np.vecdot(directions[:, 0], directions[:, 1]) > FLUSH) | (radii <= SMALLEST * self.radius)
        return Track(along, centres, radii, directions, misses < self.tolerance, idle)

    def _in_order(self, track: Track, *, closed: bool) -> Track:
        """Drop the stations that fall behind the one before, as they do inside a bend of the seam."""
        while len(track) >= _LEAST_STATIONS:
            onwards = self.side * np.cross(track.directions[:, 0], track.directions[:, 1])
            steps = np.roll(track.centres, -1, axis=0) - track.centres
            backwards = np.vecdot(steps, onwards + np.roll(onwards, -1, axis=0)) <= 0
            backwards &= ~(track.idle | np.roll(track.idle, -1))
            backwards[-1] &= closed
            if not backwards.any():
                break
            track = track.only(~np.roll(backwards, 1))
        return track


def mitre(first: FloatArray, second: FloatArray) -> FloatArray:
    """Return the shortest step (..., 3) that goes one unit along each of two unit vectors."""
    return np.asarray((first + second) / np.maximum(1 + np.vecdot(first, second), _NARROWEST)[..., None])
