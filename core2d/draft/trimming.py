"""Erasing the piece of a shape between the two crossings on either side of a point (Igarashi et al. 1998, 3.3)."""

from dataclasses import replace

import numpy as np
import shapely

from core2d.arrays import FloatArray
from core2d.constraints.relating import holding
from core2d.constraints.relation import Relation
from core2d.constraints.system import letter
from core2d.draft.draft import Draft, Joint, Node
from core2d.identification.classes import Kind
from core2d.polyline import cross, fractions, geometry, norms, resample
from core2d.shapes.curve import Shape
from core2d.shapes.primitives import Polyline

_SAMPLES = 513
_OPENED = {Kind.CIRCLE: Kind.CIRCULAR_ARC, Kind.ELLIPSE: Kind.ELLIPTIC_ARC, Kind.CLOSED_CURVE: Kind.OPEN_CURVE}
_CROSSINGS, _SCRIBBLE_POINTS = 4, 300
_AT_END = 2e-3  # of the parameter


def scribbled_out(draft: Draft, scribble: FloatArray) -> Draft | None:
    """Less the piece that a scribble covers. None if it covers nothing, and so is only a scribble."""
    middle, line = resample(scribble, 64).mean(axis=0), geometry(resample(scribble, _SCRIBBLE_POINTS))
    cover = line.convex_hull

    def covered(node: Node) -> bool:
        path = geometry(node.path)
        # Crossing two tangles of raw ink would take very long.
        return cover.contains(path.convex_hull) or bool(
            not isinstance(node.shape, Polyline) and shapely.get_num_geometries(path & line) >= _CROSSINGS
        )

    over = [key for key in draft.near(scribble, 0.0) if covered(draft.nodes[key])]
    if not over:
        return None
    return trim(
        draft, min(over, key=lambda key: geometry(draft.nodes[key].path).distance(shapely.Point(middle))), middle
    )


def trim(draft: Draft, key: int, point: FloatArray) -> Draft:
    """A shape that nothing crosses goes altogether. What is left ends exactly on what crossed it."""
    node = draft.nodes[key]
    shape = node.shape
    cuts = {} if isinstance(shape, Polyline) else _crossings(draft, key)
    at, stops = _parameter(shape, point), sorted(cuts)
    below, above = [stop for stop in stops if stop <= at], [stop for stop in stops if stop > at]
    if shape.closed:
        spans = [((above or below)[0], (below or above)[-1])] if len(stops) > 1 else []
    else:
        spans = [(0.0, below[-1])] if below else []
        spans += [(above[0], 1.0)] if above else []
    heirs, result = [], draft
    for span in spans:
        piece, ends = shape.between(span[0], span[1] + (span[1] <= span[0])), []
        for stop, end, own in zip(span, piece.ends, node.ends or (None, None), strict=True):
            joint = (
                own
                if stop not in cuts
                else next(
                    (
                        each
                        for each in draft.joints_of([cuts[stop]])
                        if norms(draft.joints[each].point - end) < 1e-6 * node.radius
                    ),
                    None,
                )
            )
            if joint is None:
                joint, result = result.next_key, result.changed({}, {result.next_key: Joint(end, node.radius)})
                kind = {"s": "on_line", "c": "on_circle"}.get(letter(draft.nodes[cuts[stop]].shape))
                heirs += [Relation(kind, (cuts[stop],), (joint,))] if kind else []
            ends.append(joint)
        piece = piece.with_ends(np.array([result.joints[joint].point for joint in ends]))
        made = replace(
            node,
            shape=piece,
            kind=_OPENED.get(node.kind, node.kind),
            ends=(ends[0], ends[1]),
            quarters=None,
            spline=None,
        )
        for relation in (each for each in draft.relations if key in each.nodes):
            heirs.append(
                replace(relation, nodes=tuple(result.next_key if each == key else each for each in relation.nodes))
            )
        result = result.changed({result.next_key: made}, {})
    result = result.without([key])
    heirs = [each for each in heirs if all(joint in result.joints for joint in each.joints)]
    return replace(
        result,
        relations=(
            *result.relations,
            *(each for each, good in zip(heirs, holding(result, heirs), strict=True) if good),
        ),
    )


def _parameter(shape: Shape, point: FloatArray) -> float:
    return float(fractions(_SAMPLES)[norms(shape.at(fractions(_SAMPLES)) - point).argmin()])


def _crossings(draft: Draft, key: int) -> dict[float, int]:
    """The parameters at which other shapes cross this one or end on it, and which they are."""
    node, found = draft.nodes[key], dict[float, int]()
    line = geometry(node.path)
    for other in draft.near(node.path, 0.0):
        shape = draft.nodes[other].shape
        if other == key or isinstance(shape, Polyline):
            continue
        points = [(point, False) for point in shapely.get_coordinates(line & geometry(draft.nodes[other].path))]
        points[:0] = [
            (end, True)
            for end in shape.ends
            if not shape.closed and line.distance(shapely.Point(end)) < node.radius / 20
        ]
        for point, is_end in points:
            at = _foot(node.shape, point) if is_end else _crossing(node.shape, shape, point)
            if (node.shape.closed or _AT_END < at < 1 - _AT_END) and all(abs(at - each) > _AT_END for each in found):
                found[at % 1] = other
    return found


def _motion(shape: Shape, at: float) -> tuple[FloatArray, FloatArray]:
    before, here, after = shape.at(at + np.array([-1e-6, 0.0, 1e-6]))
    return here, (after - before) / 2e-6


def _foot(shape: Shape, point: FloatArray) -> float:
    at = _parameter(shape, point)
    for _ in range(5):
        here, velocity = _motion(shape, at)
        at += float(np.clip((point - here) @ velocity / (velocity @ velocity + 1e-300), -_AT_END, _AT_END))
    return at


def _crossing(a: Shape, b: Shape, point: FloatArray) -> float:
    """By Newton's method, from where their polylines cross."""
    s, t = _foot(a, point), _foot(b, point)
    for _ in range(4):
        (p, u), (q, v) = _motion(a, s), _motion(b, t)
        if abs(cross(u, v)) > 1e-3 * norms(u) * norms(v):
            s, t = s + float(cross(q - p, v) / cross(u, v)), t + float(cross(q - p, u) / cross(u, v))
    return s
