"""Rounding the corner between two straight lines of a draft. The lines get shorter and otherwise stay as they are."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.constraints.relating import holding
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft, Joint, Node
from core2d.draft.fillets import corner_fillet, direction, end_fillet, fitted_fillet, turn_between
from core2d.draft.manner import Manner
from core2d.draft.stroke_chains import Chain
from core2d.draft.trace import Trace
from core2d.identification.classes import Kind
from core2d.polyline import cross, geometry, norms, perpendicular, tangents
from core2d.shapes.primitives import Arc, Segment

_LEFT_OF_SIDE = 0.02  # of its length: a fillet leaves at least this much
_ALIKE = 1.45  # radii of one stroke within this ratio of their median were meant to be equal
_RADIUS_FUZZINESS = 0.2  # of a radius, for the grid
_TURN_RANGE = (np.radians(25), np.radians(155))  # sweeping a flatter corner merges its lines
_IN_THE_CORNER = 1.5  # times as far as a sweep may miss a side: it may have missed both
_ALONG = np.radians(28)  # how nearly a sweep must head along a side


def with_fillets(draft: Draft, chain: Chain, manner: Manner) -> Draft:
    """Round the corners of a chain that has just been added to a draft."""
    first = draft.next_key - len(chain.nodes)
    groups = [[first + place for place in fillet.nodes] for fillet in chain.fillets]
    return _rounded(draft, groups, [fillet.radius for fillet in chain.fillets], (), manner)


def swept(draft: Draft, near: Sequence[int], trace: Trace, manner: Manner) -> Draft | None:
    """Round the corners among some nodes that the last stroke sweeps through. None if it does anything else too."""
    lines = [key for key in near if isinstance(draft.nodes[key].shape, Segment)]
    if len(lines) < 2 or norms(trace.points[-1] - trace.points[0]) > 0.98 * trace.step * (len(trace) - 1):
        return None
    of_size, of_extent = manner.settings.overlap_gap
    reach = min(of_size * manner.size, of_extent * trace.extent)
    points, headings = trace.points[::3], tangents(trace.points, trace.steps(0.03))[::3]
    places, runs, beside = shapely.points(points), {}, {}
    for key in lines:
        ends = draft.nodes[key].shape.ends
        slants = np.abs(cross(headings, direction(ends)))
        runs[key] = (slants < np.sin(_ALONG)) & (shapely.distance(places, geometry(ends)) < reach)
        truest = points[np.where(runs[key], slants, np.inf).argmin()]
        beside[key] = cross(direction(ends), truest - ends[0]) * perpendicular(direction(ends))
    visits = [(int(row), key) for key, run in runs.items() for row in np.flatnonzero(run)]
    groups: list[list[int]] = []
    radii = []
    for (leaves, a), (arrives, b) in pairwise(sorted(visits)):
        shared = set(draft.joints_of([a])) & set(draft.joints_of([b]))
        if len(shared) != 1 or len(draft.ending_in(shared)) != 2 or any({a, b} == {*group} for group in groups):
            continue
        first, second = _oriented(draft, [a, b])
        turn, margin = turn_between(first, second), 2 * (arrives - leaves) + 2
        ink = points[max(leaves - margin, 0) : arrives + margin]
        # The fillet goes where the ink is. A sweep outside both sides leaves no room, and gets half its own radius.
        fits = [fitted_fillet(first + n * beside[a], second + n * beside[b], np.sign(turn), ink) for n in (0, 1)]
        inked, own = (fit[0].radius if fit else 0.0 for fit in fits)
        if own and _TURN_RANGE[0] < abs(turn) < _TURN_RANGE[1]:
            groups.append([a, b])
            radii.append(max(inked, own / 2))
    result = _rounded(draft, groups, radii, (len(draft.strokes) - 1,), manner)
    if result is draft:
        return None
    keys = [*lines, *(key for key in range(draft.next_key, result.next_key) if key in result.nodes)]
    figure = shapely.MultiLineString([result.nodes[key].path for key in keys])
    return result if shapely.distance(places, figure).max() < _IN_THE_CORNER * reach else None


def _rounded(
    draft: Draft, groups: Sequence[Sequence[int]], radii: Sequence[float], strokes: tuple[int, ...], manner: Manner
) -> Draft:
    """Give each group of lines its fillet. The arcs come of these `strokes`, or else of those of their lines."""
    arcs, usual = [], float(np.median(radii)) if radii else 0.0
    for keys, drawn in zip(groups, radii, strict=True):
        radius = usual if manner.beautify and 1 / _ALIKE < drawn / usual < _ALIKE else drawn
        if manner.grid:
            radius = float(manner.grid.snap(np.array([radius, 0.0, _RADIUS_FUZZINESS * radius]))[0][0])
        if arc := _fillet(draft, keys, radius):
            draft = _with_arc(draft, keys, arc, strokes or draft.nodes[keys[0]].strokes)
            arcs.append(draft.next_key - 1)
    if not (manner.beautify and arcs):
        return draft
    relations = [Relation("equal_radius", pair) for pair in pairwise(arcs)]
    for key in arcs:
        for joint in draft.joints_of([key]):
            relations += [Relation("smooth", (line, key), (joint,)) for line in draft.ending_in([joint]) if line != key]
    return replace(draft, relations=(*draft.relations, *_that_hold(draft, relations)))


def _oriented(draft: Draft, keys: Sequence[int]) -> list[FloatArray]:
    """Return the ends of some lines that are joined in a row, each in the direction of the row."""
    lines = []
    for index, key in enumerate(keys):
        start, end = draft.joints_of([key])
        forwards = end in draft.joints_of([keys[1]]) if index == 0 else start in draft.joints_of([keys[index - 1]])
        lines.append(draft.nodes[key].shape.ends if forwards else draft.nodes[key].shape.ends[::-1])
    return lines


def _fillet(draft: Draft, keys: Sequence[int], radius: float) -> Arc | None:
    """Make the arc for a group of lines, as large as they have room for. None if they no longer form a corner."""
    if any(len(set(draft.joints_of([a])) & set(draft.joints_of([b]))) != 1 for a, b in pairwise(keys)):
        return None
    first, *end, second = _oriented(draft, keys)
    room = (1 - _LEFT_OF_SIDE) * min(float(norms(line[1] - line[0])) for line in (first, second))
    if end:
        arc = end_fillet(first, end[0], second)
        return arc if arc and norms(arc.ends - [first[1], second[0]]).max() < room else None
    turn = abs(turn_between(first, second))
    return corner_fillet(first, second, min(radius, room / np.tan(turn / 2))) if 0.01 < turn < np.pi - 0.01 else None


def _with_arc(draft: Draft, keys: Sequence[int], arc: Arc, strokes: tuple[int, ...]) -> Draft:
    """Put an arc between the first and the last of some lines, as the draft's newest node, in place of their corner."""
    ends, key = (draft.next_key, draft.next_key + 1), draft.next_key + 2
    fuzziness = min(draft.nodes[keys[0]].radius, arc.radius / 4)
    lines, corners = {}, set()
    for line, inner, joint, point in zip((keys[0], keys[-1]), (keys[1], keys[-2]), ends, arc.ends, strict=True):
        node = draft.nodes[line]
        joints, points = draft.joints_of([line]), node.shape.ends
        which = int(joints[1] in draft.joints_of([inner]))
        corners.add(joints[which])
        joints[which], points[which] = joint, point
        spline = node.spline
        if spline is not None:
            start, end = (spline.nearest_time(each) for each in points)
            spline = spline.between(start, end) if end - start > _LEFT_OF_SIDE * (spline.end - spline.start) else None
        lines[line] = replace(node, shape=Segment(points), ends=(joints[0], joints[1]), spline=spline)
    quarters = abs(arc.sweep) / (np.pi / 2)
    exact = round(quarters) if abs(quarters - round(quarters)) < 1e-9 else None
    nodes = lines | {key: Node(arc, Kind.CIRCULAR_ARC, strokes, fuzziness, ends, exact)}
    result = draft.changed(nodes, {joint: Joint(point, fuzziness) for joint, point in zip(ends, arc.ends, strict=True)})
    result = result.without(keys[1:-1])
    gone = {joint for joint in corners if joint not in result.joints or not result.ending_in([joint])}
    kept = [each for each in result.relations if gone.isdisjoint(each.joints)]
    touched = [each for each in kept if not lines.keys().isdisjoint(each.nodes)]
    # Lines that were congruent are now of other lengths, but still parallel or square.
    heirs = [
        Relation("perpendicular" if each.values[1] else "parallel", each.nodes) if each.kind == "congruent" else each
        for each in touched
    ]
    joints_left = {joint: each for joint, each in result.joints.items() if joint not in gone}
    relations = (*(each for each in kept if each not in touched), *_that_hold(result, list(dict.fromkeys(heirs))))
    return replace(result, joints=joints_left, relations=relations)


def _that_hold(draft: Draft, relations: Sequence[Relation]) -> list[Relation]:
    return [each for each, holds in zip(relations, holding(draft, relations), strict=True) if holds]
