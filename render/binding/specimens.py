"""Specimens of the designer's hand: the strokes of each drawn line, lifted off it to be laid along any other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray
from core2d.strokes.stroke import Pen
from render.binding.ink_samples import FAINT
from render.binding.marks import ContourMark, EdgeMark, LineMark
from render.nib import darkness

_MOST_PASSES = 4  # over one another: the firmest so many say all there is to say about a hand
_DEPTH_PROBES = 41  # places along a line at which passes are counted
_GAP = 0.03  # of the drawing's size: strokes further apart along a line are separate specimens
_SHORTEST = 0.05  # likewise: a shorter specimen is a tick, and shows no hand
_TICK = 0.3  # a faint stroke along less of a line is the end of some other one, such as a section


@dataclass(frozen=True, eq=False)
class Pass:
    """One stroke along a line."""

    along: FloatArray
    """Rising, from 0 at the line's start to 1 at its end; overshoot is outside that."""
    across: FloatArray
    """Paper units to the side."""
    pressures: FloatArray
    pen: Pen
    stroke: int | None
    """Which of the sketch's strokes it is; None for one that is only lent."""

    @cached_property
    def darkness(self) -> float:
        """Its mean darkness, from 0 to 1."""
        return float(darkness(self.pressures).mean() * self.pen.opacity)

    @property
    def share(self) -> float:
        """How much of the line it covers."""
        return min(float(self.along[-1]), 1.0) - max(float(self.along[0]), 0.0)

    def moved(self, start: float, stop: float) -> "Pass":
        """Return it with the line's ends taken to other places. If those are in the other order, it is turned round."""
        rising = slice(None) if stop > start else slice(None, None, -1)
        along = start + (stop - start) * self.along[rising]
        return Pass(along, self.across[rising], self.pressures[rising], self.pen, self.stroke)


@dataclass(frozen=True, eq=False)
class Specimen:
    """All the strokes along one unbroken stretch of a line, the firmest first."""

    part: int
    length: float
    """In paper units."""
    passes: tuple[Pass, ...]
    bearings: tuple[float, float] | None = None
    """For a silhouette, where round its part it starts and stops."""


def plain_pass(pen: Pen) -> Pass:
    """Make up a stroke for a sketch without any lines: it overshoots a little, swells in the middle and wavers once."""
    along = np.linspace(-0.015, 1.02, 24)
    pressures = 0.45 + 0.4 * np.sin(np.linspace(0.0, np.pi, len(along)))
    return Pass(along, 0.25 * pen.width * np.sin(5 * along), pressures, pen, None)


def specimens_along(marks: Sequence[EdgeMark | LineMark], unit_length: float, size: float) -> Iterator[Specimen]:
    """Yield a specimen for each unbroken stretch of the marks of one line.

    One unit of the marks' `along` is `unit_length` paper units, and `size` is that of the drawing.
    """
    on_line = [mark.along.clip(0, 1) if isinstance(mark, EdgeMark) else mark.along - mark.beyond for mark in marks]
    starts, stops = np.array([each.min() for each in on_line]), np.array([each.max() for each in on_line])
    order = np.argsort(starts)
    reached = np.maximum.accumulate(stops[order])
    gaps = (starts[order][1:] - reached[:-1]) * unit_length
    for members in np.split(order, 1 + np.flatnonzero(gaps > _GAP * size)):
        start, stop = starts[members].min(), stops[members].max()
        length = (stop - start) * unit_length
        if length < _SHORTEST * size:
            continue
        own = [marks[index] for index in members]
        if passes := _firmest([_lifted(mark, start, stop) for mark in own]):
            middle = np.concatenate([each.across for each in passes]).mean()
            centred = tuple(replace(each, across=each.across - middle) for each in passes)
            yield Specimen(own[0].part, length, centred, _end_bearings(own))


def _lifted(mark: EdgeMark | LineMark, start: float, stop: float) -> Pass:
    """Return a mark as a pass along the stretch of its line from `start` to `stop`."""
    order = np.argsort(mark.along)
    along = (mark.along[order] - start) / (stop - start)
    return Pass(along, mark.across[order], mark.pressures[order], mark.pen, mark.stroke)


def _firmest(passes: list[Pass]) -> tuple[Pass, ...]:
    """Sort passes by their amount of ink, without ticks and those that would pile up deeper than `_MOST_PASSES`."""
    probes, depths, kept = np.linspace(0.0, 1.0, _DEPTH_PROBES), np.zeros(_DEPTH_PROBES), list[Pass]()
    for each in sorted(passes, key=lambda each: -each.share * each.darkness):
        covered = (probes >= each.along[0]) & (probes <= each.along[-1])
        is_tick = bool(kept) and each.share < _TICK and each.darkness < FAINT * kept[0].darkness
        if covered.any() and not is_tick and depths[covered].min() < _MOST_PASSES:
            depths += covered
            kept.append(each)
    return tuple(kept)


def _end_bearings(marks: Sequence[EdgeMark | LineMark]) -> tuple[float, float] | None:
    """Return the bearings at the two ends of some marks, if they are on a contour."""
    contours = [mark for mark in marks if isinstance(mark, ContourMark)]
    if not contours:
        return None
    along = np.concatenate([mark.along for mark in contours])
    bearings = np.concatenate([mark.bearings for mark in contours])
    return float(bearings[along.argmin()]), float(bearings[along.argmax()])
