"""A sheet's strokes as straight segments, sorted by what they mean in flat views. Lengths are shares of the sheet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
import shapely

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import cross, geometry, norms, unit
from core2d.strokes.stroke import Sketch

_TOLERANCE = 0.004  # by which a stroke is simplified
_SQUARE = np.tan(np.radians(6))  # a segment this near to an axis of the page runs along it
_CORNER = np.cos(np.radians(35))  # a stroke that turns by more has a corner
_CROSSING = 0.3  # the sine of the least angle at which one segment crosses another
_LEAST_ROLL, _MOST_ROLL = np.radians([1.2, 7])  # a smaller turn of the page is more likely a slip of the hand
_LONG = 0.03  # a shorter stroke may be a letter, a dash or an arrowhead
_ENOUGH_LONG = 0.6  # with less of its ink in long strokes, a drawing is made of scratches, and those count too
_OPEN = 0.6  # the least distance between the ends of a stroke that goes round nothing, as a share of its length
_FAINT = 0.55  # of the firm strokes' pressure
_TOUCHING = 1e-9  # of a segment: one that ends so near another does not cross it
_MEETING, _OVERSHOOT = 0.012, 0.03  # the gap within which two lines meet, and the most that one runs past another
_BARB = 0.035  # the longest barb of an arrowhead
_LEAST_SLANT, _MOST_SLANT = 0.2, 0.8  # the sines of a barb's angle to its shaft


@dataclass(frozen=True, eq=False)
class Segments:
    """The straight segments of a sketch's strokes, a row for each, with the page turned upright."""

    ends: FloatArray
    """(n, 2, 2) in paper units."""
    strokes: IntArray
    """The index in the sketch of each one's stroke. Those of one stroke follow each other."""
    faint: BoolArray
    """Whether each is drawn lightly, or marked as construction."""
    size: float
    """The longer side of all the ink."""
    upright: FloatArray
    """(2, 2) takes a row of paper coordinates to those of the upright page."""

    @classmethod
    def of(cls, sketch: Sketch) -> "Segments":
        """Simplify the strokes of a sketch that has at least one line."""
        numbers = np.flatnonzero([stroke.is_line for stroke in sketch.strokes])
        drawn = [sketch.strokes[number] for number in numbers]
        size = float(np.ptp(np.concatenate([stroke.bounds for stroke in drawn]), axis=0).max())
        lines = shapely.simplify([geometry(stroke.points) for stroke in drawn], _TOLERANCE * size)
        points, owners = shapely.get_coordinates(lines, return_index=True)
        joined = (owners[1:] == owners[:-1]) & (points[1:] != points[:-1]).any(axis=1)
        ends, strokes = np.stack([points[:-1], points[1:]], axis=1)[joined], owners[1:][joined]
        pressures = np.array([1.0 if each.pressures is None else each.pressures.mean() for each in drawn])
        faint = pressures < _FAINT * np.quantile(pressures, 0.8)
        faint |= np.array([stroke.role == "construction" for stroke in drawn])
        upright = _uprighting(ends[:, 1] - ends[:, 0])
        return cls(ends @ upright, numbers[strokes], faint[strokes], size, upright)

    @cached_property
    def lengths(self) -> FloatArray:
        """(n,) as shares of the sheet."""
        return norms(self.ends[:, 1] - self.ends[:, 0]) / self.size

    @cached_property
    def along(self) -> BoolArray:
        """(n, 2) whether each runs across the page, and whether it runs down it."""
        steps = np.abs(self.ends[:, 1] - self.ends[:, 0])
        return np.asarray((steps[:, ::-1] < _SQUARE * steps) & (self.lengths[:, None] > _LONG / 2))

    @cached_property
    def ruled(self) -> BoolArray:
        """Which are straight lines in their own right, and not chords of a curve: they end at a tip or a corner."""
        ways = unit(self.ends[:, 1] - self.ends[:, 0])
        corners = np.vecdot(ways[1:], ways[:-1]) < _CORNER
        ending = self._tips | np.column_stack([np.append(True, corners), np.append(corners, True)])
        return np.asarray(ending.all(axis=1))

    @cached_property
    def trimmed(self) -> FloatArray:
        """The ends, with each stroke's overshoot taken back to the last line that it crosses."""
        # A *stub* is the last stretch of a stroke, from its tip inwards.
        ends, steps = self.ends.copy(), self.ends[:, 1] - self.ends[:, 0]
        tree = shapely.STRtree(np.asarray(shapely.linestrings(self.ends)))
        for end in (0, 1):
            rows = np.flatnonzero(self._tips[:, end])
            reach = np.minimum(_OVERSHOOT / self.lengths[rows], 0.5)[:, None]
            tips, stubs = self.ends[rows, end], reach * steps[rows] * (-1 if end else 1)
            own, other = tree.query(np.asarray(shapely.linestrings(np.stack([tips, tips + stubs], axis=1))))
            steep = np.abs(cross(unit(stubs)[own], unit(steps)[other])) > _CROSSING
            own, other = own[steep], other[steep]
            gaps, determinants = self.ends[other, 0] - tips[own], cross(stubs[own], steps[other])
            along_stub, along_other = cross(gaps, steps[other]) / determinants, cross(gaps, stubs[own]) / determinants
            meeting = (np.minimum(along_stub, along_other) > _TOUCHING) & (
                np.maximum(along_stub, along_other) < 1 - _TOUCHING
            )
            nearest = np.ones(len(rows))
            np.minimum.at(nearest, own[meeting], along_stub[meeting])
            ends[rows, end] += np.where(nearest < 1, nearest, 0.0)[:, None] * stubs
        return ends

    def within(self, bounds: FloatArray, margin: float) -> BoolArray:
        """Find those that lie wholly in a rectangle (2, 2), which is first grown by some paper units."""
        return np.asarray(((self.ends > bounds[0] - margin) & (self.ends < bounds[1] + margin)).all(axis=(1, 2)))

    @cached_property
    def guides(self) -> BoolArray:
        """Which may be projection lines or centre lines: they are faint, or run out into bare paper."""
        found = self.faint.copy()
        for axis in (0, 1):
            rows = np.flatnonzero(self.along[:, axis] & self._tips.any(axis=1))
            if len(rows) and not self.along[:, axis].all():
                crossing = shapely.STRtree(np.asarray(shapely.linestrings(self.ends[~self.along[:, axis]])))
                tips = shapely.points(self.ends[rows].reshape(-1, 2))
                gaps = crossing.query_nearest(tips, return_distance=True, all_matches=False)[1]
                found[rows] |= (gaps.reshape(-1, 2) * self._tips[rows]).max(axis=1) > _OVERSHOOT * self.size
        return found

    @cached_property
    def dimensions(self) -> BoolArray:
        """Which belong to dimension lines: shafts with an arrowhead or a tick at both ends, and what those end on."""
        found, barbs = np.zeros(len(self.ends), dtype=bool), np.flatnonzero(self.lengths < _BARB)
        shafts = np.flatnonzero(self.along.any(axis=1) & (self.lengths > _BARB))
        if not len(barbs):
            return found
        tree = scipy.spatial.KDTree(self.ends[barbs].mean(axis=1))
        for shaft in shafts.tolist():
            heads = [barbs[near] for near in tree.query_ball_point(self.ends[shaft], _BARB * self.size / 2)]
            if all(self._is_arrowhead(shaft, end, head) for end, head in enumerate(heads)):
                found[[shaft, *heads[0], *heads[1]]] = True
                square = np.flatnonzero(self.along[:, int(self.along[shaft, 0])] & self._tips.any(axis=1))
                gaps = shapely.distance(shapely.linestrings(self.ends[square]), shapely.multipoints(self.ends[shaft]))
                # An extension line ends just beyond the shaft, whereas an edge of the product would go on.
                stubs = norms(self.ends[square][:, :, None] - self.ends[shaft]).min(axis=(1, 2))
                found[square[(gaps < _MEETING * self.size) & (stubs < _OVERSHOOT * self.size)]] = True
        return found

    @cached_property
    def of_product(self) -> BoolArray:
        """Which are long, firm lines, by which the views are found and measured."""
        extents = np.zeros(self.strokes.max() + 1)
        first = self.ends[np.searchsorted(self.strokes, self.strokes), 0]
        np.maximum.at(extents, self.strokes, norms(self.ends[:, 1] - first) / self.size)
        usable = ~self.dimensions & (~self.faint | self.faint.all())
        long = usable & (extents[self.strokes] > _LONG) & ~self._strays
        return long if self.lengths[long].sum() > _ENOUGH_LONG * self.lengths[usable].sum() else usable

    @cached_property
    def _strays(self) -> BoolArray:
        """Which belong to a stroke that goes round nothing and comes near no other stroke."""
        lengths = np.bincount(self.strokes, self.lengths)
        firsts, lasts = self._tips.T
        chords, numbers = norms(self.ends[lasts, 1] - self.ends[firsts, 0]) / self.size, self.strokes[firsts]
        is_open = chords > _OPEN * lengths[numbers]
        return np.isin(self.strokes, np.setdiff1d(numbers[is_open], self._accompanied()))

    def _accompanied(self) -> IntArray:
        """Return the numbers of the strokes that come near to some other stroke."""
        middles = self.ends.mean(axis=1)
        points, owners = np.concatenate([middles, *self.ends.swapaxes(0, 1)]), np.tile(self.strokes, 3)
        # Most strokes share a small square with another. Only the rest need their distances measured.
        squares = np.unique(points // (_LONG * self.size / 2), axis=0, return_inverse=True)[1]
        someone = np.empty(squares.max() + 1, dtype=owners.dtype)  # for each square, any one of the strokes in it
        someone[squares] = owners
        shared = np.isin(squares, squares[owners != someone[squares]])
        doubtful = np.flatnonzero(~np.isin(owners, owners[shared]))
        tree = shapely.STRtree(np.asarray(shapely.linestrings(self.ends)))
        own, other = tree.query(shapely.points(points[doubtful]), predicate="dwithin", distance=_LONG * self.size)
        near = owners[doubtful[own]]
        return np.union1d(owners[shared], near[near != self.strokes[other]])

    @cached_property
    def _tips(self) -> BoolArray:
        """(n, 2) whether each begins its stroke, and whether it ends it."""
        return np.column_stack([np.diff(self.strokes, prepend=-1), np.diff(self.strokes, append=-1)]).astype(bool)

    def _is_arrowhead(self, shaft: int, end: int, near: IntArray) -> bool:
        """Tell whether short slanting segments make a V that points to a shaft's end, or a tick through that end."""
        tip, way = self.ends[shaft, end], unit(self.ends[shaft, 1 - end] - self.ends[shaft, end])
        slants = np.abs(cross(way, unit(self.ends[near, 1] - self.ends[near, 0])))
        near = near[(slants > _LEAST_SLANT) & (slants < _MOST_SLANT)]
        near = near[
            shapely.distance(shapely.linestrings(self.ends[near]), shapely.Point(tip)) < _MEETING * self.size / 2
        ]
        short = np.bincount(self.strokes, self.lengths)[self.strokes[near]] < 2.5 * _BARB
        sides = cross(way, self.ends[near[short | (self.strokes[near] == self.strokes[shaft])]] - tip) / self.size
        return bool(sides.min(initial=0.0) < -_TOLERANCE and sides.max(initial=0.0) > _TOLERANCE)


def _uprighting(steps: FloatArray) -> FloatArray:
    """Make the small turn that lays the long segments which are nearly square to the page exactly so."""
    angles = (np.arctan2(steps[:, 1], steps[:, 0]) + np.pi / 4) % (np.pi / 2) - np.pi / 4
    weights = norms(steps) ** 2 * (np.abs(angles) < _MOST_ROLL)
    roll = float(np.quantile(angles, 0.5, weights=weights, method="inverted_cdf")) if weights.any() else 0.0
    roll = roll if abs(roll) > _LEAST_ROLL else 0.0
    return np.array([[np.cos(roll), -np.sin(roll)], [np.sin(roll), np.cos(roll)]])
