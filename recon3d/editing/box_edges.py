"""Bending an edge of a box-like part, by a drag or by a stroke that is drawn over it. Its mirror image follows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.fuzzy.generation import generate
from core2d.fuzzy.spline import FuzzySpline
from core2d.overtracing.overlap import find_overlap
from core2d.overtracing.spline_blending import blend
from core2d.polyline import arc_lengths, cross, norms, perpendicular, unit
from core2d.settings import Settings
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.face_swelling import untangled
from recon3d.solids.edge import CONTROL_POINTS, GREVILLE, Edge, basis, chord
from recon3d.solids.hexahedron import CROSS_EDGES, Hexahedron, mirror_name
from recon3d.solids.space import MIRROR

_ALONG = np.linspace(0.0, 1.0, 41)
# These three are shares of the box's size on the paper.
_EDGE_FUZZINESS = 0.09  # how far from an edge a stroke may run and still be blended into it
_ON_EDGE = 0.06  # how near to an edge a section must end, and how long an edge must look to be gone over
_MOVED_END = 0.025  # a stroke that passes further from a corner moves that corner
_RATE = 0.85  # the stroke's share in its blend with the edge
_BLEND_SAMPLES = 400
_FAIRNESS = 0.5  # the weight of the change's third differences
_NEARNESS = 0.05  # of the blend's points that lie on a point's line of motion, this weight picks the nearest
_UNDRAWN = 0.1  # the weight of the half of a cross edge that was not gone over
_NEAR_END = 0.12  # of an edge: a drag or a section that is nearer to a corner is not taken to be there
_MOST_LEAN = 2 / 3  # with more, a bow that leans towards one end would bend back near the other
_GRAZING = 0.01  # the cosine above which a face is towards the eye
_BENT = 0.01  # of the box's size: an edge that departs further from its chord along an axis is bent that way
_SAME_WAY = 2.5  # how many times better another axis must show, for a bent edge to bend along that one instead
_END_ON = 0.15  # a bend that shows shorter than this share of its size cannot be drawn
_PROBE = 1e-3  # of the box's size, or of an edge: the step over which a rate is taken


class _Bending(NamedTuple):
    """How an edge bends as seen from a view, at n of its points."""

    axis: FloatArray
    """(3,) the axis of the box along which it bends."""
    across: FloatArray
    """(n, 2) unit vectors square to the edge on the paper."""
    gains: FloatArray
    """(n,) how far a millimetre along the axis moves each point in that direction."""


def edge_at(body: Hexahedron, camera: Camera, point: FloatArray) -> tuple[str, float, float]:
    """Return the name of the visible edge nearest to a paper point, the parameter there, and the paper distance."""
    edges, along = _visible_edges(body, camera), np.linspace(0.0, 1.0, 201)
    gaps = norms(camera.project(np.array([edge.at(along) for edge in edges])) - point)
    index, step = divmod(int(gaps.argmin()), len(along))
    return edges[index].name, float(along[step]), float(gaps[index, step])


def section_between(body: Hexahedron, ends: FloatArray, camera: Camera) -> tuple[str, FloatArray] | None:
    """Return the face that has two paper points (2, 2) on opposite edges, and their coordinates on it, if any."""
    (first, first_at, first_gap), (second, second_at, second_gap) = (edge_at(body, camera, end) for end in ends)
    on_edges = max(first_gap, second_gap) < _ON_EDGE * body.size * camera.scale
    clear_of_corners = max(abs(first_at - 0.5), abs(second_at - 0.5)) < 0.5 - _NEAR_END
    if not (on_edges and clear_of_corners):
        return None
    for face in body.faces:
        names = [edge.name for edge in face.edges]
        v_edges, u_edges = names[:2], names[2:]  # each pair is at 0 and at 1 of that coordinate
        if {first, second} == set(v_edges):
            return face.name, np.array([(first_at, v_edges.index(first)), (second_at, v_edges.index(second))])
        if {first, second} == set(u_edges):
            return face.name, np.array([(u_edges.index(first), first_at), (u_edges.index(second), second_at)])
    return None


def bowed(body: Hexahedron, name: str, along: float, step: FloatArray, camera: Camera) -> Hexahedron:
    """Drag the point at a parameter of an edge by a step (2,) on the paper, which gives the edge one fair bow."""
    along = float(np.clip(along, _NEAR_END, 1 - _NEAR_END))
    lean = 0.0 if name in CROSS_EDGES else 2 * _MOST_LEAN * (along - 0.5)
    bow = np.linalg.solve(basis(GREVILLE), GREVILLE * (1 - GREVILLE) * (1 + lean * (GREVILLE - 0.5)))
    bending = _bending(body, body.edge(name), camera, np.array([along]))
    height = bending.across[0] @ step / bending.gains[0] / (basis(np.array(along)) @ bow)
    return _with_edge(body, name, np.outer(height * bow, bending.axis))


def overtraced(body: Hexahedron, stroke: Stroke, camera: Camera, size: float) -> Hexahedron:
    """Blend a stroke into the edge that it runs along, as an overtrace is blended into a line on the paper.

    `size` is that of the body on the paper. Raises `InkformError` if the stroke runs along no edge.
    """
    settings = replace(
        Settings.sketch(size),
        radius_range=(0.8 * _EDGE_FUZZINESS, _EDGE_FUZZINESS),
        radius_per_length=np.inf,
        overlap_grade=0.0,
        overlap_angle=np.radians(45),
    )
    overtrace = generate(stroke, settings)
    edge, blended = _blended_edge(body, overtrace, camera, size, settings)
    path, bending = camera.project(edge.at(_ALONG)), _bending(body, edge, camera, _ALONG)

    # Each point of the edge slides along its own way of bending until it is on the blended line.
    slides = unit(camera.project(edge.at(_ALONG) + _PROBE * body.size * bending.axis) - path)
    offsets = blended - path[:, None]
    beside_slide = np.abs(cross(slides[:, None], offsets))
    nearest = (beside_slide + _NEARNESS * norms(offsets)).argmin(axis=1)
    wanted = np.vecdot(offsets[np.arange(len(path)), nearest], bending.across)

    # `modes` has a column for each control point that may move. A corner does only if the stroke clearly misses it.
    movable = np.ones(CONTROL_POINTS, dtype=bool)
    movable[[0, -1]] = np.abs(wanted[[0, -1]]) > _MOVED_END * size
    modes, weights = np.eye(CONTROL_POINTS)[:, movable], np.ones(len(path))
    if edge.name in CROSS_EDGES:  # the half that was gone over speaks for both
        modes = modes + modes[::-1]
        to_stroke = norms(path[:, None] - overtrace.beads[:, :2]).min(axis=1)
        weights = np.where(to_stroke < np.abs(wanted) / _RATE + _MOVED_END * size, 1.0, _UNDRAWN)

    fairness = _FAIRNESS * np.diff(np.eye(CONTROL_POINTS), 3, axis=0) * np.abs(bending.gains).mean()
    design = np.vstack([basis(_ALONG) * (bending.gains * weights)[:, None], fairness]) @ modes
    change = modes @ np.linalg.lstsq(design, np.append(wanted * weights, np.zeros(len(fairness))))[0]
    return _with_edge(body, edge.name, change[:, None] * bending.axis)


def _blended_edge(
    body: Hexahedron, overtrace: FuzzySpline, camera: Camera, size: float, settings: Settings
) -> tuple[Edge, FloatArray]:
    """Return the visible edge that an overtrace overlaps best, and the blend (n, 2) of the two on the paper."""
    found = []
    for edge in _visible_edges(body, camera):
        path = camera.project(edge.at(_ALONG))
        if arc_lengths(path)[-1] > _ON_EDGE * size:
            base = FuzzySpline.along(path, _EDGE_FUZZINESS * size, settings.knot_span)
            if overlap := find_overlap(base, overtrace, settings):
                found.append((overlap.grade + len(overlap.pairs) / len(overtrace.beads), edge, overlap))
    if not found:
        raise InkformError(
            "the stroke runs along no edge of a box-like part, and across none of its faces",
            "go over an edge, or draw from one edge to the opposite one",
        )
    _, edge, overlap = max(found, key=lambda entry: entry[0])
    return edge, blend(overlap, _RATE, settings).evenly(_BLEND_SAMPLES)[:, :2]


def _visible_edges(body: Hexahedron, camera: Camera) -> list[Edge]:
    """Return the edges that have a face towards the eye at their middle."""
    middle = np.array([0.5])
    return [
        edge
        for edge in body.edges
        if (body.normals_along(edge.name, middle)[:, 0] @ camera.sight(edge.at(middle)[0])).max() > _GRAZING
    ]


def _bending(body: Hexahedron, edge: Edge, camera: Camera, along: FloatArray) -> _Bending:
    """Choose the axis along which an edge best shows a bend, or raise `InkformError` if none shows."""
    points = edge.at(along)
    path = camera.project(points)
    across = perpendicular(unit(camera.project(edge.at(along + _PROBE)) - path))
    barred = [int(np.abs(edge.control[-1] - edge.control[0]).argmax())]  # the axis that it runs along
    if "bottom" in edge.name:  # the floor stays flat
        barred.append(2)
    axes, step = np.delete(np.eye(3), barred, axis=0), _PROBE * body.size
    gains = np.array([np.vecdot(camera.project(points + step * axis) - path, across) / step for axis in axes])
    shown = np.abs(gains).mean(axis=1)

    # A curved edge goes on bending the way that it already does, if that shows at all.
    departures = edge.control - chord(*edge.control[[0, -1]])
    is_bent = np.abs(departures @ axes.T).max(axis=0) > _BENT * body.size
    best = int((shown * np.where(is_bent, _SAME_WAY, 1.0)).argmax())
    if shown[best] < _END_ON * camera.scale:
        raise InkformError("from here that edge does not show how it bends", "turn the solid a little")
    return _Bending(axes[best], across, gains[best])


def _with_edge(body: Hexahedron, name: str, change: FloatArray) -> Hexahedron:
    """Move an edge's control points by some steps. The edges that meet it at a moved corner are drawn along."""
    if name in CROSS_EDGES:
        changes = {name: (change + change[::-1] * MIRROR) / 2}
    else:
        changes = {name: change, mirror_name(name): change * MIRROR}
    corner_moves = [(body.edge(each).control[end], rows[end]) for each, rows in changes.items() for end in (0, -1)]

    def move_at(corner: FloatArray) -> FloatArray:
        return next((move for place, move in corner_moves if norms(place - corner) < 1e-9 * body.size), np.zeros(3))

    def moved(edge: Edge) -> Edge:
        drawn_along = chord(move_at(edge.control[0]), move_at(edge.control[-1]))
        return replace(edge, control=edge.control + changes.get(edge.name, drawn_along))

    return untangled(replace(body, edges=tuple(map(moved, body.edges))))
