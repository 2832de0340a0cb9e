"""The chain of shapes that a stroke stands for, before it is joined to the draft.

A figure with round corners goes through joining, snapping and relations as the polygon that it would be without
them, and is rounded afterwards. So it gets all that a polygon gets, and its arcs stay exactly tangent.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from core2d.arrays import FloatArray
from core2d.draft.cutting import begun_at, looped
from core2d.draft.draft import Node
from core2d.draft.fillets import crossing
from core2d.draft.manner import USUAL_SLACK, Manner
from core2d.draft.shape_classes import is_line, node_of
from core2d.draft.straights import Rounded, rounded_figure
from core2d.draft.trace import Trace
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Kind
from core2d.overtracing.spline_blending import wind
from core2d.polyline import norms, perpendicular
from core2d.shapes.primitives import Segment

_BETWEEN_CORNERS = 2.2  # times the slack: a hand that makes for the next corner cares less for straightness
# Slacks by which sides with fillets may miss a line. One that is being pushed into shape must be free to leave them.
_DRAWN_MISFIT, _BLENDED_MISFIT = 0.45, 0.2
_SMALLEST_FILLET = 0.022  # of the stroke's extent: a smaller radius is how a hand draws a sharp corner
_ROUND_SEAM = np.radians(100)  # a loop may have been begun in one of its round corners
_ROUND_END = np.radians(140)  # an arc that turns further has its corner too far away, and gets a short side instead


@dataclass(frozen=True)
class Fillet:
    """An arc that is to replace a corner of a chain, or the short side that stands in for a round end."""

    nodes: tuple[int, ...]
    """The places in the chain of the two sides, with that short side between them if there is one."""
    radius: float


@dataclass
class Chain:
    """Nodes end to end, and the fillets that they are to get."""

    nodes: list[Node] = field(default_factory=list)
    fillets: list[Fillet] = field(default_factory=list)


def drawn_chain(trace: Trace, cuts: Sequence[int], strokes: Sequence[int], manner: Manner) -> Chain:
    """Read a stroke that goes over no line, and is cut at some rows. Where a loop was begun is no corner."""
    chain, loop = Chain(), looped(trace)
    if loop and cuts:
        rows = [row for row in np.searchsorted(loop.times, trace.times[list(cuts)]).tolist() if 0 < row < len(loop) - 1]
        if rows:
            trace, cuts = begun_at(loop, rows[0]), [row - rows[0] for row in rows[1:]]
            # A shape cannot have both its ends in one joint, so a drop is also cut opposite its tip.
            cuts = cuts or [int(norms(trace.points - trace.points[0]).argmax())]
    for first, last in pairwise([0, *cuts, len(trace) - 1]):
        piece = trace.between(first, last)
        spline = wind(piece.spline(manner.settings), manner.settings)
        _extend(chain, piece, spline, strokes, manner, _DRAWN_MISFIT, alone=not cuts)
    return chain


def blended_chain(lines: Sequence[tuple[FuzzySpline, Sequence[int]]], manner: Manner) -> Chain:
    """Read the lines that came of going over others, each given with its strokes."""
    chain = Chain()
    for spline, strokes in lines:
        _extend(chain, Trace.of_spline(spline), spline, strokes, manner, _BLENDED_MISFIT, alone=len(lines) == 1)
    return chain


def _extend(
    chain: Chain,
    piece: Trace,
    spline: FuzzySpline,
    strokes: Sequence[int],
    manner: Manner,
    misfit: float,
    *,
    alone: bool,
) -> None:
    """Add what a piece without corners stands for: a line, sides with round corners, or one curve."""
    if is_line(spline, manner.slack * (1.0 if alone else _BETWEEN_CORNERS)):
        chain.nodes.append(node_of(spline, strokes, manner, Kind.LINE))
        return
    loop = looped(piece, _ROUND_SEAM) if alone else None
    figure = rounded_figure((loop or piece).points, misfit * (manner.slack + USUAL_SLACK) / 2, closed=loop is not None)
    if figure is None:
        chain.nodes.append(node_of(spline, strokes, manner, closable=alone))
        return
    first, last = (round(share * (len(piece) - 1)) for share in figure.span)
    if not loop:
        figure.sides[0][0], figure.sides[-1][1] = piece.points[[first, last]]
    if first > 0:
        chain.nodes.append(node_of(piece.between(0, first).spline(manner.settings), strokes, manner, closable=False))
    corners, fillets = _polygon(figure, _SMALLEST_FILLET * piece.extent)
    start, fuzziness = len(chain.nodes), float(np.median(piece.rows[:, 2]))
    chain.fillets += [Fillet(tuple(start + place for place in each.nodes), each.radius) for each in fillets]
    for ends in map(np.array, pairwise(corners)):
        length = float(norms(ends[1] - ends[0]))
        radius = max(min(fuzziness, length / 8), manner.slack * length)
        chain.nodes.append(Node(Segment(ends), Kind.LINE, tuple(strokes), radius))
    if last < len(piece) - 1:
        tail = piece.between(last, len(piece) - 1)
        chain.nodes.append(node_of(tail.spline(manner.settings), strokes, manner, closable=False))


def _polygon(figure: Rounded, smallest: float) -> tuple[list[FloatArray], list[Fillet]]:
    """Return the corners that a figure would have without its fillets, and the fillets that are not too small."""
    usual = float(np.median([arc.radius for arc in figure.fillets] or [0.0]))
    smallest = smallest / 3 if usual > smallest else smallest  # among round corners, a tight one is round too
    sides, corners, fillets = figure.sides, [figure.sides[0][0]], []
    for number, arc in enumerate(figure.fillets):
        first, second, place = sides[number], sides[(number + 1) % len(sides)], len(corners) - 1
        if abs(arc.sweep) < _ROUND_END:
            corners.append(crossing(first, second))
        else:
            (apex,) = arc.at(np.array([0.5]))
            end = np.array([apex, apex + perpendicular(apex - arc.oval.centre)])
            corners += [crossing(first, end), crossing(end, second)]
        if arc.radius > smallest or abs(arc.sweep) >= _ROUND_END:
            fillets.append(Fillet(tuple(range(place, len(corners))), arc.radius))
    if len(figure.fillets) < len(sides):
        return [*corners, sides[-1][1]], fillets
    count = len(corners) - 1
    wrapped = [Fillet(tuple(place % count for place in each.nodes), each.radius) for each in fillets]
    return [corners[-1], *corners[1:]], wrapped
