"""The designer's hand, which lends the strokes of drawn lines to lines that nobody drew."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import arc_lengths
from core2d.strokes.stroke import Pen
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from render.binding.ink_samples import FAINT
from render.binding.marks import EdgeMark, LineMark, Mark
from render.binding.specimens import Pass, Specimen, plain_pass, specimens_along
from render.nib import usual_pen

_INKED = 0.6  # the share of a specimen that firm strokes must cover
_FIRMER_LINES = 0.7  # the quantile of the lines' darkness that is usual, since a sketch may have much faint ink
_WHOLE = 0.85  # the share that one stroke must cover to stand for it alone
_STRETCH = 2.0  # a specimen is drawn out to at most so many times its length, and then another goes on
_OVERLAP = 0.06  # of a specimen, where one takes over from another
_FOREIGN = 1.5  # another part's specimen counts as though its length were wrong by this power of e
_LENT_LOOSENESS = 0.75  # a wobble that is repeated on many lines would stand out
_FINEST = 0.3  # of its looseness, which the shortest line keeps
_FULL_SIZE = 0.4  # of the drawing's size: a shorter line is drawn finer and more steadily, as a hand would
_NARROWING = 0.35  # the power of a short line's relative size by which its pen narrows
_NO_PART = -1

_LineName = tuple[int, str]
"""The key of a part, and the name of one of its edges or the number of one of its lines."""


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
        """Collect the sketch's ink on edges, creases and silhouettes, or else make up a stroke of the usual pen."""
        traced = {mark.part for mark in marks if isinstance(mark, EdgeMark)}
        edge_lengths = []
        for part in model.parts:
            if part.key in traced and isinstance(part.form, Hexahedron):
                for edge in part.form.edges:
                    length = model.camera.scale * arc_lengths(edge.control)[-1]
                    # It is rounded, so that a box which is only moved, turned or rounded keeps the very same hand.
                    edge_lengths.append(((part.key, edge.name), float(f"{length:.9g}")))
        return _cached_hand(marks, tuple(edge_lengths), span)

    @cached_property
    def pen(self) -> Pen:
        """The pen of a line with a middling number of strokes."""
        by_passes = sorted(self.specimens, key=lambda each: len(each.passes))
        return by_passes[len(by_passes) // 2].passes[0].pen

    def lend(self, part: int, length: float, variant: int, *, whole: float) -> list[Pass]:
        """Return strokes for an undrawn stretch of a part's line, if possible from its lines of about that length.

        `length` is that of the stretch and `whole` that of its line, both in paper units. A long stretch is made
        of several specimens. Lines that are alike get different strokes for different `variant`s.
        """
        suitable = self._suitable(part, length)
        count = int(np.ceil(length / (_STRETCH * suitable[variant % len(suitable)].length)))
        passes = []
        for piece in range(count):
            cycle, choice = divmod(variant + piece, len(suitable))
            start = (piece - (_OVERLAP if piece > 0 else 0.0)) / count
            stop = (piece + 1 + (_OVERLAP if piece < count - 1 else 0.0)) / count
            if cycle % 2 == 0:  # turned end for end, a copy is not recognised beside its original
                start, stop = stop, start
            passes += [each.moved(start, stop) for each in self._toned_down(suitable[choice], length, whole)]
        return passes

    def _suitable(self, part: int, length: float) -> list[Specimen]:
        """List the specimens that suit a stretch of a part's line nearly as well as the best, the best first."""
        misfits = np.abs(np.log(self._lengths / length)) + _FOREIGN * (self._parts != part)
        order = np.argsort(misfits, kind="stable")
        return [self.specimens[index] for index in order[misfits[order] < misfits.min() + np.log(_STRETCH)]]

    def _toned_down(self, specimen: Specimen, length: float, whole: float) -> list[Pass]:
        """Return a specimen's strokes steadier than they were drawn, and finer too if their new line is short."""
        relative_size = min(max(whole / min(specimen.length, _FULL_SIZE * self.span), _FINEST), 1.0)
        looseness = _LENT_LOOSENESS * min(relative_size, max(np.sqrt(length / specimen.length), _FINEST))
        passes = []
        for number, each in enumerate(specimen.passes):
            # Strokes that only go over the firmest one again fade from a short line.
            is_overtrace = number > 0 and specimen.passes[0].share > _WHOLE
            opacity = each.pen.opacity * relative_size if is_overtrace else each.pen.opacity
            pen = replace(each.pen, width=each.pen.width * relative_size**_NARROWING, opacity=opacity)
            passes.append(Pass(each.along, looseness * each.across, each.pressures, pen, None))
        return passes

    @cached_property
    def _lengths(self) -> FloatArray:
        return np.array([each.length for each in self.specimens])

    @cached_property
    def _parts(self) -> IntArray:
        return np.array([each.part for each in self.specimens])


@lru_cache(maxsize=2)  # the hand then stays the same object while parts are edited
def _cached_hand(marks: tuple[Mark, ...], edge_lengths: tuple[tuple[_LineName, float], ...], span: float) -> Hand:
    by_line: dict[_LineName, list[EdgeMark | LineMark]] = defaultdict(list)
    for mark in marks:
        if isinstance(mark, EdgeMark | LineMark) and len(mark.along) > 1:
            by_line[mark.part, mark.edge if isinstance(mark, EdgeMark) else str(mark.line)].append(mark)
    # An edge's marks are measured in lengths of the edge, and any other line's in paper units.
    unit_lengths = dict(edge_lengths)
    found = [each for line, own in by_line.items() for each in specimens_along(own, unit_lengths.get(line, 1.0), span)]
    firm = FAINT * _usual_darkness(found) if found else 0.0
    well_inked = tuple(each for each in found if _firm_share(each, firm) > _INKED)
    made_up = Specimen(_NO_PART, span / 2, (plain_pass(usual_pen(span)),))
    return Hand(well_inked or (made_up,), span, firm)


def _firm_share(specimen: Specimen, firm: float) -> float:
    return sum(each.share for each in specimen.passes if each.darkness >= firm)


def _usual_darkness(specimens: Sequence[Specimen]) -> float:
    """Return the darkness of the firmer lines' best strokes. Long lines count for more."""
    darknesses, lengths = [each.passes[0].darkness for each in specimens], [each.length for each in specimens]
    return float(np.quantile(darknesses, _FIRMER_LINES, weights=lengths, method="inverted_cdf"))
