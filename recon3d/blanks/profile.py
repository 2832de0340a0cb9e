"""A flat chain of straight and curved spans through a few knots: a prism's outline, or a revolution's side."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
import scipy

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, cross, norms, perpendicular, resample, unit
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Segment

_STEPS = 3  # of a cage, from one knot of a curve to the next
_CORNER = np.radians(36)
_CORNER_OF_SHORT_SIDES = np.radians(58)  # a small round corner is traced as two or three short sides
_SHORT_SIDE = 0.07  # on the unit sheet
_SQUARE = np.tan(np.radians(9))  # a straight span this near to an axis was meant to run along it
_SQUARE_IF_TAPERED = np.tan(np.radians(2))  # the same for the side of a revolution that is known to taper
_SQUARE_GAP = 0.008  # and so was one whose ends differ by less than this
_KINK = np.radians(20)  # spans that meet at less than this were meant to run into each other
_RIPPLE = 0.035  # the spread of the third differences of a fair curve's knots
_CURVE_KNOT = 0.7  # in numbers: it can only move across its curve, and not far from its neighbours
_MIRRORED = np.array([-1.0, 1.0])
# Each of these standard deviations is a constant, and a share of the length that it is measured over.
_SQUARE_SPREAD, _SQUARE_SPREAD_SHARE = 0.003, 0.025  # of the two ends of a square span
_KINK_SPREAD, _KINK_SPREAD_SHARE = 1e-3, 0.12  # of a curve's slope across the straight span that it runs into
_SPACING_SPREAD, _SPACING_SHARE = 0.01, 0.3  # of the steps between a curve's knots; `_RIPPLE` takes this share too
_STRAIGHT, _STRAIGHT_IF_SQUARE = 3.5, 1.8  # a side that is so many times as long as a neighbour is no piece of a curve
_KNOT_SPACING, _MOST_KNOTS = 0.04, 12  # of a curved span


@dataclass(frozen=True)
class Profile:
    """How the knots are joined. The knots (n, 2) themselves are numbers of a blank."""

    corners: tuple[bool, ...]
    """Whether a span ends at each knot. A span with no knot between its ends is straight."""
    closed: bool
    twins: tuple[int, ...] | None = None
    """Each knot's mirror image, if the profile is symmetric about its second axis."""
    tapers: bool = False
    """Whether a slight slope along the first axis was meant, as that of a tumbler's side is."""

    @cached_property
    def spans(self) -> list[list[int]]:
        """The knots of each span, both ends included."""
        count, ends = len(self.corners), np.flatnonzero(self.corners).tolist() or [0]
        ends += [ends[0] + count] if self.closed else []
        return [[knot % count for knot in range(start, end + 1)] for start, end in pairwise(ends)]

    @cached_property
    def sampling(self) -> tuple[FloatArray, tuple[bool, ...]]:
        """The weights (m, n) of the knots at the points of a cage, and which of those points are corners."""
        knots, rows, sharp = np.eye(len(self.corners)), [], []
        for span in self.spans:
            weights = _weights(len(span), not any(self.corners)) @ knots[span]
            rows.append(weights[:-1])
            sharp += [self.corners[span[0]], *[False] * (len(weights) - 2)]
        if not self.closed:
            rows.append(knots[-1:])
            sharp.append(True)
        return np.concatenate(rows), tuple(sharp)

    def symmetrised(self, knots: FloatArray) -> FloatArray:
        """Average knots (..., n, 2) with their twins' mirror images."""
        return knots if self.twins is None else (knots + knots[..., self.twins, :] * _MIRRORED) / 2

    def points(self, knots: FloatArray) -> FloatArray:
        """Sample it for a cage: (..., m, 2) from knots (..., n, 2)."""
        return self.sampling[0] @ self.symmetrised(knots)

    def squared_spans(self, knots: FloatArray) -> list[tuple[int, int, int]]:
        """List the straight spans that nearly run along an axis: two knots, and the coordinate that they share."""
        found, rows = [], knots.tolist()
        for first, second in (span for span in self.spans if len(span) == 2):
            gaps = [abs(a - b) for a, b in zip(rows[first], rows[second], strict=True)]
            slope = _SQUARE_IF_TAPERED if self.tapers and gaps[0] > gaps[1] else _SQUARE
            if min(gaps) < max(slope * max(gaps), _SQUARE_GAP):
                found.append((first, second, gaps.index(min(gaps))))
        return found

    def habits(self, knots: FloatArray) -> FloatArray:
        """Make rows (k, 2n) that are near zero where spans are square, and curves fair with evenly spaced knots."""
        squared, rows = self.squared_spans(knots), [np.zeros((0, knots.size))]
        for first, second, shared in squared:
            row = np.zeros((1, knots.size))
            spread = _SQUARE_SPREAD + _SQUARE_SPREAD_SHARE * abs(knots[first, 1 - shared] - knots[second, 1 - shared])
            row[0, 2 * first + shared], row[0, 2 * second + shared] = 1 / spread, -1 / spread
            rows.append(row)
        for span in (span for span in self.spans if len(span) > 2):
            rows.append(fairness(np.eye(len(knots))[span], knots[span]))
        for curve, straight, end in self._smooth_joints(knots):
            across = perpendicular(unit(knots[straight[1]] - knots[straight[0]]))
            weights = np.zeros(len(knots))
            np.add.at(weights, curve, _end_slopes(len(curve))[end])
            spread = _KINK_SPREAD_SHARE * norms(weights @ knots) + _KINK_SPREAD
            rows.append(np.outer(weights, across).reshape(1, -1) / spread)
        return np.concatenate(rows)

    def _smooth_joints(self, knots: FloatArray) -> list[tuple[list[int], list[int], int]]:
        """List where a curve nearly runs into a straight span: the two spans, and which end of the curve it is."""
        joints = []
        for before, after in pairwise([*self.spans, self.spans[0]] if self.closed else self.spans):
            for curve, straight, end in ((before, after, 1), (after, before, 0)):
                if len(curve) > 2 and len(straight) == 2:
                    heading = unit(_end_slopes(len(curve))[end] @ knots[curve])
                    if heading @ unit(knots[straight[1]] - knots[straight[0]]) > np.cos(1.5 * _KINK):
                        joints.append((curve, straight, end))
        return joints

    def freedom(self, knots: FloatArray) -> float:
        """Count the numbers that describe it."""
        count = _CURVE_KNOT * self.corners.count(False) + 2 * sum(self.corners)
        count -= len(self.squared_spans(knots)) + len(self._smooth_joints(knots))
        return count if self.twins is None else count / 2

    def exact(self, knots: FloatArray) -> FloatArray:
        """Move knots so that the nearly square spans are exactly so."""
        knots = self.symmetrised(knots).copy()
        # For each axis, knots that must share that coordinate get one label, and then their mean.
        groups = np.tile(np.arange(len(knots)), (2, 1))
        for first, second, shared in self.squared_spans(knots):
            groups[shared, groups[shared] == groups[shared, second]] = groups[shared, first]
        for axis, labels in enumerate(groups):
            knots[:, axis] = (np.bincount(labels, knots[:, axis]) / np.maximum(np.bincount(labels), 1))[labels]
        return self.symmetrised(knots)

    def shapes(self, knots: FloatArray) -> tuple[Shape, ...]:
        """Make a segment or a curve of each span. Where two meet at a slight kink, the curve gives way."""
        cubics = [_cubics(knots[span], not any(self.corners)) for span in self.spans]
        joints = list(pairwise(range(len(cubics)))) + ([(len(cubics) - 1, 0)] if self.closed else [])
        for before, after in joints:
            arriving, leaving = cubics[before][-1], cubics[after][0]
            handles = np.array([arriving[3] - arriving[2], leaving[1] - leaving[0]])
            straight = np.array([len(self.spans[before]) == 2, len(self.spans[after]) == 2])
            headings = unit(handles)
            if np.sum(headings[0] * headings[1]) > np.cos(_KINK) and not straight.all():
                heading = unit((headings[straight] if straight.any() else headings).sum(axis=0))
                arriving[2] = arriving[3] - heading * norms(handles[0])
                leaving[1] = leaving[0] + heading * norms(handles[1])
        if not any(self.corners):  # a face cannot go all the way round and meet itself
            half = len(knots) // 2
            return Curve.of(cubics[0][:half]), Curve.of(cubics[0][half:])
        return tuple(
            Segment(knots[span]) if len(span) == 2 else Curve.of(pieces)
            for span, pieces in zip(self.spans, cubics, strict=True)
        )


def fairness(choice: FloatArray, points: FloatArray) -> FloatArray:
    """Make rows (k, 2n) that are near zero for a fair and evenly spaced run of `points` (m, 2).

    The rows act on n knots, laid out as x, y, x, y and so on. `choice` (m, n) picks the run's points from those.
    """
    columns = 2 * choice.shape[1]
    spacing = float(norms(points[1:] - points[:-1]).mean())
    bends = choice[2:] - 2 * choice[1:-1] + choice[:-2]  # second differences
    # The third differences give a row for x and a row for y. The axes are (place, row, knot, coordinate).
    ripples = (bends[1:] - bends[:-1])[:, None, :, None] * np.eye(2)[:, None] / (_RIPPLE + _SPACING_SHARE * spacing)
    # The part of a second difference that is along the curve is the change of the spacing.
    headings = unit(points[2:] - points[:-2])
    uneven = bends[:, :, None] * headings[:, None] / (_SPACING_SPREAD + _SPACING_SHARE * spacing)
    return np.concatenate([ripples.reshape(-1, columns), uneven.reshape(-1, columns)])


def profile_through(points: FloatArray, *, closed: bool) -> tuple[Profile, FloatArray]:
    """Make a profile and its knots from a simplified polyline, whose gentle turns are taken as curves."""
    breaks = _breaks(points, closed=closed)
    if closed:
        first = int(breaks.argmax())
        rows = (first + np.arange(len(points) + 1)) % len(points)
        points, breaks = points[rows], breaks[rows]
    knots, corners = _knots(points, breaks)
    return (Profile(corners[:-1], True), knots[:-1]) if closed else (Profile(corners, False), knots)


def mirrored_profile(half: FloatArray, *, closed: bool) -> tuple[Profile, FloatArray]:
    """Make a symmetric profile from a polyline that starts on the mirror line, and ends there too if it is closed."""
    whole = np.concatenate([half[:0:-1] * _MIRRORED, half[:-1] if closed else half])
    breaks = _breaks(whole, closed=closed)
    knots, corners = _knots(half, np.roll(breaks, 1 - len(half))[: len(half)])
    last = len(knots) - 1
    on_line = {0: 1, last: last - 1} if closed else {0: 1}  # the knots on the mirror line, each with its neighbour

    def is_needless(knot: int) -> bool:
        """A knot on the line is left out where one straight span runs right across."""
        across, along = np.abs(knots[on_line[knot]] - knots[knot])
        return bool(corners[on_line[knot]] and len(knots) > 2 and along < 2 * _SQUARE * across)

    # Each knot of the whole is one of the half, and the sign of its side. The mirrored side comes first, backwards.
    signed = [(knot, -1.0) for knot in range(last, -1, -1) if knot not in on_line]
    signed += [(knot, 1.0) for knot in range(len(knots)) if not (knot in on_line and is_needless(knot))]
    places = {each: place for place, each in enumerate(signed)}
    twins = tuple(places.get((knot, -sign), place) for place, (knot, sign) in enumerate(signed))
    profile = Profile(tuple(corners[knot] for knot, _ in signed), closed, twins)
    return profile, np.array([knots[knot] * (sign, 1.0) for knot, sign in signed])


def _breaks(points: FloatArray, *, closed: bool) -> BoolArray:
    """Find the points of a polyline where spans end: at corners, and at both ends of a plainly straight side."""
    after = np.roll(points, -1, axis=0) - points
    before, lengths = np.roll(after, 1, axis=0), norms(after)
    turns = np.abs(np.arctan2(cross(before, after), np.vecdot(before, after)))
    short = np.minimum(lengths, np.roll(lengths, 1)) < _SHORT_SIDE
    breaks = turns > np.where(short, _CORNER_OF_SHORT_SIDES, _CORNER)
    square = (np.abs(after).min(axis=1) < 0.6 * _SQUARE * lengths) & (lengths > _SHORT_SIDE)
    neighbours = np.minimum(np.roll(lengths, 1), np.roll(lengths, -1))
    straight = lengths > np.where(square, _STRAIGHT_IF_SQUARE, _STRAIGHT) * neighbours
    if not closed:
        straight[-1], breaks[[0, -1]] = False, True
    return np.asarray(breaks | straight | np.roll(straight, 1))


def _knots(points: FloatArray, breaks: BoolArray) -> tuple[FloatArray, tuple[bool, ...]]:
    """Space knots evenly along each curved span of an open polyline: about as many as it has points."""
    knots, corners = [points[:1]], [bool(breaks[0])]
    for start, end in pairwise([0, *(np.flatnonzero(breaks[1:-1]) + 1).tolist(), len(points) - 1]):
        span = points[start : end + 1]
        count = 2
        if len(span) > 2:
            count = int(np.clip(arc_lengths(span)[-1] / _KNOT_SPACING + 1, 3, min(len(span) + 1, _MOST_KNOTS)))
        knots.append(resample(span, count)[1:])
        corners += [*[False] * (count - 2), bool(breaks[end])]
    return np.concatenate(knots), tuple(corners)


@cache
def _spline(count: int, periodic: bool) -> "scipy.interpolate.CubicSpline[np.float64]":
    """The weights of a span's knots, the first and last of which are the same knot if it is periodic."""
    knots = np.eye(count)
    if periodic:
        knots[-1] = knots[0]
    return scipy.interpolate.CubicSpline(np.arange(count), knots, bc_type="periodic" if periodic else "not-a-knot")


@cache
def _weights(count: int, periodic: bool) -> FloatArray:
    """Return the weights (m, count) of a span's knots at the points that a cage has along it."""
    steps = 1 if count == 2 else _STEPS * (count - 1)
    return np.asarray(_spline(count, periodic)(np.linspace(0, count - 1, steps + 1)))


@cache
def _end_slopes(count: int) -> FloatArray:
    """Return the weights (2, count) of a span's knots in its slope at its start and at its end."""
    return np.asarray(_spline(count, False)([0, count - 1], 1))


def _cubics(knots: FloatArray, periodic: bool) -> FloatArray:
    """Return the Bézier control points (n - 1, 4, 2) of the spline through some knots (n, 2)."""
    handles = _spline(len(knots), periodic)(np.arange(len(knots)), 1) @ knots / 3
    return np.stack([knots[:-1], (knots + handles)[:-1], (knots - handles)[1:], knots[1:]], axis=1)
