"""What a stroke does to a draft: one update gives all eight of the thesis's operations (Ito 2022, 5.3.3)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.beautification.exact_candidates import MAX_CANDIDATES, candidates
from core2d.beautification.series import respaced
from core2d.constraints.system import letter
from core2d.draft.cutting import corners, with_pauses, without_hooks
from core2d.draft.draft import Draft, Joint, Node
from core2d.draft.going_over import gone_over
from core2d.draft.joining import join, meet
from core2d.draft.manner import Manner
from core2d.draft.round_corners import swept, with_fillets
from core2d.draft.scribbles import is_scribble, is_shading
from core2d.draft.shape_classes import node_of
from core2d.draft.shape_placement import place
from core2d.draft.stroke_chains import blended_chain, drawn_chain
from core2d.draft.trace import Trace
from core2d.draft.trimming import scribbled_out
from core2d.fuzzy.fragmentation import pauses, split
from core2d.fuzzy.generation import generate
from core2d.fuzzy.spline import FuzzySpline
from core2d.identification.classes import Kind
from core2d.overtracing.graph import is_dot
from core2d.polyline import fractions, norms
from core2d.shapes.primitives import Arc, Polyline
from core2d.strokes.stroke import Stroke

_HOLD_SECONDS = 0.3
# Fractions of the drawing's size.
_RAW_RADIUS, _HOLD_DRIFT, _HOLD_REACH = 0.005, 0.008, 0.025
_SPREAD_FLOOR, _SPREAD_CEILING = 0.003, 0.012
_SPREAD = 0.7  # of a shape's fuzziness: how far the hand misses what it means
_LEAST_PART = 0.1  # of an arc that is split
_MAX_NEIGHBOURS = 48  # the latest ones


def draw(draft: Draft, stroke: Stroke, manner: Manner) -> list[Draft]:
    """What the stroke may have been meant to make of the draft, likeliest first."""
    draft = replace(draft, strokes=(*draft.strokes, stroke))
    if is_hold(stroke, manner.size):
        return [hold(draft, stroke, manner)]
    if manner.beautify and is_scribble(stroke) and (erased := scribbled_out(draft, stroke.points)):
        return [erased, _keep_raw(draft, manner)]
    if is_dot(stroke, manner.size) or is_shading(stroke):
        return [_keep_raw(draft, manner)]
    return draw_spline(draft, generate(stroke, manner.settings), manner)


def is_hold(stroke: Stroke, size: float) -> bool:
    """Whether the pen was held on one spot."""
    seconds = 0.0 if stroke.times is None else abs(float(stroke.times[-1] - stroke.times[0]))
    return seconds > _HOLD_SECONDS and bool(np.ptp(stroke.points, axis=0).max() < _HOLD_DRIFT * size)


def hold(draft: Draft, stroke: Stroke, manner: Manner) -> Draft:
    """A pause on a line splits it, with no need to go over the line. On bare paper it is a dot."""
    point, reach = stroke.points.mean(axis=0), _HOLD_REACH * manner.size
    gaps = {
        key: float(norms(draft.nodes[key].fuzzy.evenly(257)[:, :2] - point).min())
        for key in draft.near(point[None], reach)
    }
    for key in sorted((key for key in gaps if gaps[key] < reach), key=gaps.__getitem__):
        node = draft.nodes[key]
        if isinstance(node.shape, Arc) and (halves := _split_arc(draft, key, point)):
            return halves
        pieces = split(node.fuzzy, [node.fuzzy.nearest_time(point)])
        if len(pieces) > 1 and not isinstance(node.shape, Polyline):
            return add_nodes(draft.without([key]), [node_of(piece, node.strokes, manner) for piece in pieces], manner)[
                0
            ]
    return _keep_raw(draft, manner)


def draw_spline(draft: Draft, spline: FuzzySpline, manner: Manner) -> list[Draft]:
    """`draw`, from the fuzzy spline of the draft's last stroke."""
    own, trace = (len(draft.strokes) - 1,), Trace.of(draft.strokes[-1], spline, manner.size)
    rests = pauses(spline, manner.settings) if trace.timed else []
    bounds = without_hooks(trace, with_pauses(trace, corners(trace, manner.settings.corner_angle), rests))
    if bounds[0] > 0 or bounds[-1] < len(trace) - 1:
        spline = spline.between(*trace.times[[bounds[0], bounds[-1]]])
    trace, cuts = trace.between(bounds[0], bounds[-1]), [row - bounds[0] for row in bounds[1:-1]]
    near = draft.near(spline.beads[:, :2], float(spline.beads[:, 2].max()))[-_MAX_NEIGHBOURS:]
    near = [key for key in near if not isinstance(draft.nodes[key].shape, Polyline)]
    if not cuts and (rounded := swept(draft, near, trace, manner)):
        return [rounded]
    if near and (blend := gone_over(draft, near, (spline, own), trace.times[cuts].tolist(), manner)):
        gone, lines = blend
        draft, chain = draft.without(gone), blended_chain(lines, manner)
    else:
        chain = drawn_chain(trace, cuts, own, manner)
    return [with_fillets(each, chain, manner) for each in add_nodes(draft, chain.nodes, manner)]


def raw_node(stroke: Stroke, index: int, radius: float) -> Node:
    """Ink that stays as it was drawn."""
    return Node(Polyline(stroke.points), Kind.OPEN_CURVE, (index,), radius)


def add_nodes(draft: Draft, nodes: Sequence[Node], manner: Manner) -> list[Draft]:
    """Join a chain of new nodes to one another and to what is there, and place them."""
    opened = [node for node in nodes if not node.shape.closed]
    pairs, fresh = join(draft, opened, manner) if opened else ([], {})
    draft, ends = draft.changed({}, fresh), dict(zip(opened, pairs, strict=True))
    keys = range(draft.next_key, draft.next_key + len(nodes))
    joined = {key: replace(node, ends=ends.get(node)) for key, node in zip(keys, nodes, strict=True)}
    if not manner.beautify:
        moved = meet(draft, joined, fresh)
        return [place(draft.changed(joined, moved), [*keys, *draft.ending_in(moved)], [*fresh, *moved], manner.grid)]
    drafts, rough = [place(draft.changed(joined, {}), keys, (), None)], list(fresh)
    for key, node in joined.items():
        free = [joint for joint in node.ends or () if joint in rough]
        rough = [joint for joint in rough if joint not in free]
        if letter(node.shape) == "?":
            drafts = [place(drafts[0], [key, *drafts[0].ending_in(free)], free, manner.grid)]
        else:
            spread = max(
                _SPREAD * min(node.radius, max(_SPREAD_CEILING * manner.size, manner.slack * node.fuzzy.extent)),
                _SPREAD_FLOOR * manner.size,
            )
            count = MAX_CANDIDATES if key == keys[-1] else 1
            drafts = candidates(
                drafts[0], key, free, spread, later=range(key + 1, keys.stop), grid=manner.grid, count=count
            )
            if len(joined) == 1 and (even := respaced(drafts[0], key, spread)):
                drafts = [even, *drafts][:count]
    return drafts


def _split_arc(draft: Draft, key: int, point: FloatArray) -> Draft | None:
    """Cut an arc in two on its own circle, so that a fillet stays tangent. None if the point is at an end of it."""
    node, joint = draft.nodes[key], draft.next_key
    ends = node.ends
    assert ends
    along = fractions(257)
    at = float(along[norms(node.shape.at(along) - point).argmin()])
    if not _LEAST_PART < at < 1 - _LEAST_PART:
        return None
    (start, end), (place,) = node.shape.ends, node.shape.at(np.array([at]))
    first, second = node.shape.between(0.0, at), node.shape.between(at, 1.0)
    node = replace(node, quarters=None, spline=None)
    halves = {
        joint + 1: replace(node, shape=first.with_ends(np.array([start, place])), ends=(ends[0], joint)),
        joint + 2: replace(node, shape=second.with_ends(np.array([place, end])), ends=(joint, ends[1])),
    }
    return draft.changed(halves, {joint: Joint(place, node.radius)}).without([key])


def _keep_raw(draft: Draft, manner: Manner) -> Draft:
    return draft.changed(
        {draft.next_key: raw_node(draft.strokes[-1], len(draft.strokes) - 1, _RAW_RADIUS * manner.size)}, {}
    )
