"""The FSC graph, updated stroke by stroke (Ito 2022, 5.3.3). Files and the live pen both come this way."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
import scipy

from core2d.arrays import FloatArray
from core2d.fuzzy.fragmentation import cuts, split
from core2d.fuzzy.generation import generate
from core2d.fuzzy.spline import FuzzySpline
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.line_dashes import Ink
from core2d.overtracing.overlap import find_overlap
from core2d.overtracing.spline_blending import blend, wind
from core2d.polyline import perpendicular
from core2d.settings import Settings
from core2d.strokes.stroke import Stroke

_SHORTEST = 1e-3  # of the drawing's size; a smaller mark is a dot
_NO_LENGTH = 1e-30  # in any units: below this, powers of a length underflow
_LONGEST_OVERTRACE = 8.0  # drawing sizes; a longer stroke is a scribble
_MAX_NEIGHBOURS = 16  # the latest ones; this bounds the work for a stroke in a dense scribble


def is_dot(stroke: Stroke, size: float) -> bool:
    """Whether it is too short to be a line in a drawing of this size."""
    return bool(np.ptp(stroke.points, axis=0).max() <= max(_SHORTEST * size, _NO_LENGTH))


class Graph:
    """The feature lines of the strokes added so far."""

    def __init__(self, settings: Settings, lines: Iterable[FeatureLine] = ()) -> None:
        self.settings = settings
        self._lines: dict[int, FeatureLine] = {}
        self._frames = np.full((64, 5, 2), np.nan)  # a `_frame` for each key of `_lines`, NaN elsewhere
        self._next_key = 0
        for line in lines:
            self._insert(line)

    @property
    def lines(self) -> tuple[FeatureLine, ...]:
        """Oldest first. A line that a stroke did not touch stays the same object."""
        return tuple(self._lines.values())

    @property
    def updates(self) -> int:
        """How many lines have been made or remade: a measure of the work done."""
        return self._next_key

    def add(self, stroke: Stroke, index: int) -> bool:
        """Blend a stroke into the lines that it retraces. False if it is a dot, which makes no line."""
        if is_dot(stroke, self.settings.size):
            return False
        spline = generate(stroke, self.settings)
        line = FeatureLine(spline, (Ink.of(stroke, index, spline, self.settings.size),))
        # Going over a line confirms it: the stroke is cut first, and a blend only where it has a corner.
        for part in self._pieces(line, cuts(spline, self.settings)):
            blended = self._absorb(part)
            self._keep(blended, [] if blended is part else cuts(blended.spline, self.settings, at_pauses=False))
        return True

    def edit(self, line: FeatureLine, breaks: list[float]) -> bool:
        """Go over lines as in Ito's editor. The lines that come of it are the last, in their order.

        The whole stroke is blended, and the result is cut where the stroke has its `breaks` and nowhere else. So
        a pause splits the line below, and sweeping through a corner merges its two lines. Returns False, and
        changes nothing, if the stroke goes over no line.
        """
        blended = self._absorb(line)
        if blended is line:
            return False
        self._keep(blended, [blended.spline.nearest_time(point) for point in line.spline.at(np.array(breaks))])
        return True

    def _keep(self, line: FeatureLine, times: list[float]) -> None:
        for piece in self._pieces(line, times):
            self._insert(FeatureLine(wind(piece.spline, self.settings), piece.inks))

    def _absorb(self, line: FeatureLine) -> FeatureLine:
        """Take the lines that this one overlaps out of the graph and blend them into it, best first."""
        settings = self.settings
        overlaps = {
            key: overlap
            for key in self._neighbours(line.spline)
            if (overlap := find_overlap(self._lines[key].spline, line.spline, settings))
        }
        for rank, key in enumerate(sorted(overlaps, key=lambda key: -overlaps[key].grade)):
            base = self._lines[key]
            overlap = find_overlap(base.spline, line.spline, settings) if rank else overlaps[key]
            if overlap:
                rate = settings.blend_rate or line.weight / (base.weight + line.weight)
                line = FeatureLine(blend(overlap, rate, settings), base.inks + line.inks)
                del self._lines[key]
                self._frames[key] = np.nan
        return line

    def _pieces(self, line: FeatureLine, times: list[float]) -> list[FeatureLine]:
        """Cut a line at these times; each dash of ink goes to the piece nearest to it."""
        pieces = split(line.spline, times)
        if len(pieces) == 1:
            return [line if pieces[0] is line.spline else FeatureLine(pieces[0], line.inks)]
        centres = [(piece.beads[1:, :2] + piece.beads[:-1, :2]) / 2 for piece in pieces]
        owners = np.repeat(np.arange(len(pieces)), [len(points) for points in centres])
        nearest = owners[scipy.spatial.KDTree(np.concatenate(centres)).query(line.ink.points)[1]]
        inks = [line.ink[nearest == number] for number in range(len(pieces))]
        return [FeatureLine(piece, (ink,)) for piece, ink in zip(pieces, inks, strict=True) if len(ink.points)]

    def _insert(self, line: FeatureLine) -> None:
        if self._next_key == len(self._frames):
            self._frames = np.concatenate([self._frames, np.full_like(self._frames, np.nan)])
        self._lines[self._next_key] = line
        self._frames[self._next_key] = _frame(line.spline)
        self._next_key += 1

    def _neighbours(self, spline: FuzzySpline) -> list[int]:
        """An overlap starts and stops at an end of one of the curves, so two ends lie in the other's box."""
        if spline.length > _LONGEST_OVERTRACE * self.settings.size:
            return []
        return _framed_near(self._frames[: self._next_key], spline)


def may_overlap(others: Sequence[FuzzySpline], spline: FuzzySpline) -> list[int]:
    """Return the indices of those among some curves that a graph of them would try to blend a new one with."""
    return _framed_near(np.array([_frame(each) for each in others]), spline)


def _framed_near(frames: FloatArray, spline: FuzzySpline) -> list[int]:
    frame = _frame(spline)
    inside = _ends_inside(frame[None], frames) + _ends_inside(frames, frame[None])
    return [int(key) for key in np.flatnonzero(inside >= 2)[-_MAX_NEIGHBOURS:]]


@lru_cache(maxsize=128)  # a new line is framed to search and to be stored, and a draft's lines for each stroke nearby
def _frame(spline: FuzzySpline) -> FloatArray:
    """Rows: the two ends, then the centre, long axis and half sides of a box around the fuzzy curve."""
    points, radius = spline.beads[:, :2], spline.beads[:, 2].max()
    chord = points[-1] - points[0]
    angle = np.arctan2(chord[1], chord[0])
    along = np.array([np.cos(angle), np.sin(angle)])
    axes = np.array([along, perpendicular(along)])
    local = points @ axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    return np.array([points[0], points[-1], (low + high) / 2 @ axes, along, (high - low) / 2 + 2 * radius])


def _ends_inside(curves: FloatArray, boxes: FloatArray) -> FloatArray:
    """How many of each curve's two ends lie in each box; both are frames, and broadcast."""
    x, y = curves[:, :2, 0] - boxes[:, 2:3, 0], curves[:, :2, 1] - boxes[:, 2:3, 1]
    cos, sin = boxes[:, 3, :1], boxes[:, 3, 1:]
    inside = (np.abs(x * cos + y * sin) < boxes[:, 4, :1]) & (np.abs(y * cos - x * sin) < boxes[:, 4, 1:])
    return np.asarray(inside.sum(axis=1), dtype=float)
