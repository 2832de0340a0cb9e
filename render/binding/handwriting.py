"""The designer's hand: the strokes of each drawn line, lifted off it so that they can be laid along any other."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import arc_lengths
from core2d.strokes.stroke import Pen
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.marks import ContourMark, EdgeMark, LineMark, Mark
from render.binding.sampling import FAINT
from render.nib import darkness, usual_pen

_MOST_PASSES = 4  # the firmest so many say all there is to say about a hand
_GAP = 0.03  # of the drawing's size: strokes further apart along a line are separate specimens
_SHORTEST = 0.05  # likewise: a shorter specimen is a tick, and shows no hand
_INKED = 0.6  # the share of a specimen that firm strokes must cover
_TICK = 0.3  # a faint stroke along less of a line is the end of some other one, such as a section
_WHOLE = 0.85  # the share that one stroke must cover to stand for it alone
_STRETCH = 2.0  # a specimen is drawn out to at most so many times its length, and then another goes on
_OVERLAP = 0.06  # of a specimen, where one takes over from another
_FOREIGN = 1.5  # another part's specimen counts as though its length were wrong by this power of e
_LENT_LOOSENESS = 0.75  # a wobble that is repeated on many lines would stand out
_FINEST = 0.3  # of its looseness, which the shortest line keeps
_FULL_SIZE = 0.4  # of the drawing's size: a shorter line is drawn finer and more steadily, as a hand would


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
        """From 0 to 1, on average."""
        return float(darkness(self.pressures).mean() * self.pen.opacity)

    @property
    def share(self) -> float:
        """How much of the line it covers."""
        return min(float(self.along[-1]), 1.0) - max(float(self.along[0]), 0.0)

    def moved(self, start: float, stop: float) -> "Pass":
        """With the line's ends taken to other places, which may be in the other order."""
        way = 1 if stop > start else -1
        along = start + (stop - start) * self.along[::way]
        return Pass(along, self.across[::way], self.pressures[::way], self.pen, self.stroke)


@dataclass(frozen=True, eq=False)
class Specimen:
    """All the strokes along one unbroken stretch of a line, the firmest first."""

    part: int
    length: float
    """In paper units."""
    passes: tuple[Pass, ...]
    bearings: tuple[float, float] | None = None
    """For a silhouette, where round its part it starts and stops."""


@dataclass(frozen=True, eq=False)
class Hand:
    """The firm lines of a sketch, of which there is at least one."""

    specimens: tuple[Specimen, ...]
    span: float
    """How large the drawing is on the paper."""
    firm: float = 0.0
    """A stroke that is less dark than this has not drawn its line, but only hinted at it."""

    @classmethod
    def of(cls, marks: tuple[Mark, ...], model: Model, span: float) -> "Hand":
        """From the sketch's ink on edges, creases and silhouettes, or else a plain stroke of the usual pen."""
        edged = {mark.part for mark in marks if isinstance(mark, EdgeMark)}
        # The lengths are rounded, so that a box which is only moved, turned or rounded keeps the very same hand.
        lengths = tuple(
            ((part.key, edge.name), float(f"{model.camera.scale * arc_lengths(edge.control)[-1]:.9g}"))
            for part in model.parts
            if part.key in edged and isinstance(part.form, Hexahedron)
            for edge in part.form.edges
        )
        return _hand(marks, lengths, span)

    @cached_property
    def pen(self) -> Pen:
        """That of a line with a middling number of strokes."""
        return sorted(self.specimens, key=lambda each: len(each.passes))[len(self.specimens) // 2].passes[0].pen

    def lend(self, part: int, length: float, variant: int, *, whole: float | None = None) -> list[Pass]:
        """Strokes for an undrawn line of a part, from its own lines of about that length if it has any.

        Lengths are in paper units, and `whole` is that of the line of which this is a stretch. Lines that are alike
        get different strokes for different `variant`s.
        """
        lengths, parts = self._facts
        misfits = np.abs(np.log(lengths / length)) + _FOREIGN * (parts != part)
        order = np.argsort(misfits, kind="stable")
        good = order[misfits[order] < misfits[order[0]] + np.log(_STRETCH)]
        count = int(np.ceil(length / (_STRETCH * lengths[good[variant % len(good)]])))
        passes = []
        for piece in range(count):
            specimen = self.specimens[good[(variant + piece) % len(good)]]
            ends = np.array([piece - _OVERLAP * (piece > 0), piece + 1 + _OVERLAP * (piece < count - 1)]) / count
            # Turned end for end, a copy is not recognised beside its original.
            start, stop = ends if (variant + piece) // len(good) % 2 else ends[::-1]
            size = min(max((whole or length) / min(specimen.length, _FULL_SIZE * self.span), _FINEST), 1.0)
            looseness = _LENT_LOOSENESS * min(size, max(np.sqrt(length / specimen.length), _FINEST))
            for number, each in enumerate(specimen.passes):
                # Strokes that only go over the firmest one again fade from a short line.
                again = number > 0 and specimen.passes[0].share > _WHOLE
                pen = replace(each.pen, width=each.pen.width * size**0.35, opacity=each.pen.opacity * size**again)
                passes.append(Pass(each.along, looseness * each.across, each.pressures, pen, None).moved(start, stop))
        return passes

    @cached_property
    def _facts(self) -> FloatArray:
        """(2, n) each specimen's length and part."""
        return np.array([(each.length, each.part) for each in self.specimens]).T


@lru_cache(maxsize=2)  # the hand then stays the same object while parts are edited
def _hand(marks: tuple[Mark, ...], edges: tuple[tuple[tuple[int, str], float], ...], span: float) -> Hand:
    """`edges` pairs the part's key and the name of each traced edge with its length on the paper."""
    lengths = dict(edges)
    by_line: dict[tuple[int, str], list[EdgeMark | LineMark]] = defaultdict(list)
    for mark in marks:
        if isinstance(mark, EdgeMark | LineMark) and len(mark.along) > 1:
            by_line[mark.part, mark.edge if isinstance(mark, EdgeMark) else str(mark.line)].append(mark)
    found = [each for line, own in by_line.items() for each in _specimens(own, lengths.get(line, 1.0), span)]
    firm = FAINT * _usual_darkness(found) if found else 0.0
    found = [each for each in found if sum(one.share for one in each.passes if one.darkness >= firm) > _INKED]
    return Hand(tuple(found) or (Specimen(-1, span / 2, (plain_pass(usual_pen(span)),)),), span, firm)


def plain_pass(pen: Pen) -> Pass:
    """What is lent where no line was drawn at all."""
    along = np.linspace(-0.015, 1.02, 24)
    pressures = 0.45 + 0.4 * np.sin(np.linspace(0.0, np.pi, len(along)))
    return Pass(along, 0.25 * pen.width * np.sin(5 * along), pressures, pen, None)


def _usual_darkness(specimens: Sequence[Specimen]) -> float:
    """That of the firmer lines' best strokes, since a sketch may have as much faint ink as firm."""
    shades, lengths = np.array([(each.passes[0].darkness, each.length) for each in specimens]).T
    return float(np.quantile(shades, 0.7, weights=lengths, method="inverted_cdf"))


def _specimens(marks: Sequence[EdgeMark | LineMark], unit_length: float, span: float) -> Iterator[Specimen]:
    """The unbroken stretches of the ink along one line, whose `along` is in so many paper units."""
    on_line = [mark.along.clip(0, 1) if isinstance(mark, EdgeMark) else mark.along - mark.beyond for mark in marks]
    lows, highs = np.array([(each.min(), each.max()) for each in on_line]).T
    order = np.argsort(lows)
    gaps = lows[order][1:] - np.maximum.accumulate(highs[order])[:-1]
    for members in np.split(order, 1 + np.flatnonzero(gaps * unit_length > _GAP * span)):
        low, high = lows[members].min(), highs[members].max()
        if (high - low) * unit_length < _SHORTEST * span:
            continue
        own = [marks[index] for index in members]
        if passes := _firmest([_lifted(mark, low, high) for mark in own]):
            middle = np.concatenate([each.across for each in passes]).mean()
            passes = tuple(replace(each, across=each.across - middle) for each in passes)
            yield Specimen(own[0].part, (high - low) * unit_length, passes, _bearings(own))


def _lifted(mark: EdgeMark | LineMark, low: float, high: float) -> Pass:
    order = np.argsort(mark.along)
    return Pass(
        (mark.along[order] - low) / (high - low), mark.across[order], mark.pressures[order], mark.pen, mark.stroke
    )


def _firmest(passes: list[Pass]) -> tuple[Pass, ...]:
    """Sorted by their amount of ink, and without ticks and those that would pile up deeper than `_MOST_PASSES`."""
    stations, kept = np.linspace(0.0, 1.0, 41), list[Pass]()
    depths = np.zeros(len(stations))
    for each in sorted(passes, key=lambda each: -each.share * each.darkness):
        covered = (stations >= each.along[0]) & (stations <= each.along[-1])
        is_tick = bool(kept) and each.share < _TICK and each.darkness < FAINT * kept[0].darkness
        if covered.any() and not is_tick and depths[covered].min() < _MOST_PASSES:
            depths += covered
            kept.append(each)
    return tuple(kept)


def _bearings(marks: Sequence[EdgeMark | LineMark]) -> tuple[float, float] | None:
    contours = [mark for mark in marks if isinstance(mark, ContourMark)]
    if not contours:
        return None
    along, bearings = np.concatenate([(mark.along, mark.bearings) for mark in contours], axis=1)
    return float(bearings[along.argmin()]), float(bearings[along.argmax()])
