"""Changing a part by going over one of its lines, or a box-like part by dragging an edge. Mirror lines follow."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.fuzzy.generation import generate
from core2d.fuzzy.spline import FuzzySpline
from core2d.overtracing.overlap import find_overlap
from core2d.overtracing.spline_blending import blend
from core2d.polyline import arc_lengths, cross, norms, perpendicular, resample, unit
from core2d.settings import Settings
from core2d.strokes.stroke import Stroke
from recon3d.camera.camera import Camera
from recon3d.editing.dimensions import with_form
from recon3d.editing.face_swelling import swollen, untangled
from recon3d.editing.overdrawing import Overdraw, overdraws
from recon3d.editing.own_axes import changed_in_own_axes, own_camera
from recon3d.editing.parts import change_part
from recon3d.solids.casting import cast
from recon3d.solids.edge import CONTROL_POINTS, GREVILLE, Edge, basis, chord
from recon3d.solids.hexahedron import CROSS_EDGES, Hexahedron, mirror_name
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR

_ALONG = np.linspace(0.0, 1.0, 41)
# Fractions of the box's size on the paper.
_EDGE_FUZZINESS, _ON_EDGE, _MOVED_END = 0.09, 0.06, 0.025
_RATE = 0.85
_FAIRNESS = 0.5
_NEAR_END = 0.12
_MOST_LEAN = 2 / 3  # with more, a bow that leans towards one end would bend back near the other
_SHORTEST = 0.06  # of a part's size on the paper: a shorter stroke is a slip
_SELECTED = 0.5  # the factor on the gap to a line of the selected part
_MOST_TRIES = 5  # lines that are fitted to one stroke
_RIVAL = 3.0  # times the least gap: a line that is further from the stroke is no other meaning of it
# Shares of a part's size by which a line may lie behind the surface and still show. A contour grazes its own part.
_BEHIND_OTHER, _BEHIND_OWN = 0.01, 0.1


def reshape(model: Model, stroke: Stroke, camera: Camera) -> Model:
    """Return the model with the line that a stroke most likely stands for running along that stroke."""
    return next(reshapings(model, stroke, camera))[2]


def reshapings(
    model: Model, stroke: Stroke, camera: Camera, selected: int | None = None
) -> Iterator[tuple[Part, str, Model]]:
    """Yield what a stroke may mean, likeliest first: a part, the kind of its line, and the changed model.

    A line that shows comes before any hidden one. Otherwise those of the `selected` part are preferred, and a
    hollow's count only then. Raises `InkformError` if there is nothing to yield.
    """
    parts = [part for part in model.parts if not (part.hidden or part.figure)]
    parts = [part for part in parts if part.operation != "subtract" or part.form.is_feature or part.key == selected]
    if not parts:
        raise InkformError("every part that shows follows a figure of the draft", "edit the figure, or unlink a part")
    reach = float(np.ptp(stroke.points, axis=0).max())
    parts = [part for part in parts if reach > _SHORTEST * part.form.size * camera.scale]
    if not parts:
        raise InkformError("the stroke is too short to reshape anything", "go over an outline, an edge or a spine")
    found = [each for part in parts for each in _overdraws(part, stroke, camera)]
    gaps = {each: each.gap * (_SELECTED if each.part.key == selected else 1.0) for each in found}
    near = [each for each in found if each.gap <= _RIVAL * min(other.gap for other in found)]
    hidden = {each for each in near if not _shows(each, model, camera)}
    gaps |= {each: each.gap for each in hidden}
    rivals = [each for each in found if gaps[each] <= _RIVAL * min(gaps.values())]
    waiting = sorted(rivals, key=gaps.__getitem__)[:_MOST_TRIES]
    refusals, done = [], set[tuple[int, str]]()
    while waiting:
        each = next((each for each in waiting if done or (each in near and each not in hidden)), waiting[0])
        waiting.remove(each)
        if (each.part.key, each.line) in done:
            continue
        try:
            changed = _with_stroke(model, each, stroke)
        except InkformError as error:
            refusals.append(error)
        else:
            done.add((each.part.key, each.line))
            yield each.part, each.line, changed
    if not done:
        cause = "the stroke runs along no edge, outline, spine or section of a part"
        raise refusals[0] if refusals else InkformError(cause, "begin and end it on the line that it is to replace")


def _shows(overdraw: Overdraw, model: Model, camera: Camera) -> bool:
    """Tell whether most of a line is in sight. A spine is wherever its tube is."""
    points, part = overdraw.points, overdraw.part
    hits = cast(camera.project(points), model.mesh, camera)
    behind = np.where(hits.hit, np.vecdot(hits.points - points, camera.sight(points)), 0.0) / part.form.size
    allowed = np.where(hits.parts != part.key, _BEHIND_OTHER, np.inf if overdraw.line == "Spine" else _BEHIND_OWN)
    return bool((behind < allowed).mean() > 0.5)


def _overdraws(part: Part, stroke: Stroke, camera: Camera) -> list[Overdraw]:
    """On a box, a stroke from one edge of a face to the opposite one is a section. Any other blends into an edge."""
    box = part.form
    if not isinstance(box, Hexahedron):
        return overdraws(part, stroke.points, camera)
    size, own = box.size * camera.scale, own_camera(box, camera)
    section = _section(box, stroke.points[[0, -1]], camera, _ON_EDGE * size)
    probes = stroke.points[[0, -1]] if section else resample(stroke.points, 5)
    nearest = [edge_at(box, camera, point) for point in probes]
    gap = float(np.mean([gap for _, _, gap in nearest]))
    points = np.array([box.edge(name).at(np.array(along)) for name, along, _ in nearest])

    def change(body: Hexahedron) -> Hexahedron:
        return swollen(body, *section, stroke.points, own) if section else _overtraced(body, stroke, own, size)

    return [Overdraw(part, "Section" if section else "Edge", gap, partial(changed_in_own_axes, box, change), points)]


def _with_stroke(model: Model, overdraw: Overdraw, stroke: Stroke) -> Model:
    part, form = overdraw.part, overdraw.form()
    if isinstance(form, Hexahedron):
        return _with_body(model, part, form, stroke)
    return change_part(with_form(model, part.key, form, dragged=True), part.key, strokes=(*part.strokes, stroke))


def bendable_boxes(model: Model) -> dict[int, Hexahedron]:
    """Return, by key, the six-faced parts that show. Other parts are changed by their handles."""
    shown = (part for part in model.parts if not part.hidden and part.operation != "subtract")
    return {part.key: part.form for part in shown if isinstance(part.form, Hexahedron)}


def visible_edges(body: Hexahedron, camera: Camera) -> list[Edge]:
    """Those with a face towards the eye, or edge on."""
    half = np.array([0.5])
    return [
        edge
        for edge in body.edges
        if (body.normals_along(edge.name, half)[:, 0] @ camera.sight(edge.at(half)[0])).max() > 0.01
    ]


def edge_at(body: Hexahedron, camera: Camera, point: FloatArray) -> tuple[str, float, float]:
    """The visible edge nearest to a paper point, the parameter there, and the distance."""
    edges, along = visible_edges(body, camera), np.linspace(0.0, 1.0, 201)
    gaps = norms(camera.project(np.array([edge.at(along) for edge in edges])) - point)
    index, step = divmod(int(gaps.argmin()), len(along))
    return edges[index].name, float(along[step]), float(gaps[index, step])


def bend(model: Model, name: str, along: float, step: FloatArray, camera: Camera, key: int | None = None) -> Model:
    """Drag a point of an edge by a step on the paper. The edge gains one fair bow, which leans that way.

    The edge is one of the part with that `key`, or else of the first part.
    """
    part = model.parts[0] if key is None else model.part(key)
    box, along = part.form, float(np.clip(along, _NEAR_END, 1 - _NEAR_END))
    if not isinstance(box, Hexahedron):
        raise InkformError(f"the edges of “{part.name}” cannot be bent", "drag its handles, or type its dimensions")
    lean = 0.0 if name in CROSS_EDGES else 2 * _MOST_LEAN * (along - 0.5)
    bow = np.linalg.solve(basis(GREVILLE), GREVILLE * (1 - GREVILLE) * (1 + lean * (GREVILLE - 0.5)))

    def bent(body: Hexahedron) -> Hexahedron:
        way, gains, across = _bending(body, body.edge(name), own_camera(box, camera), np.array([along]))
        height = across[0] @ step / gains[0] / (basis(np.array(along)) @ bow)
        return _with_edge(body, name, np.outer(height * bow, way))

    return _with_body(model, part, changed_in_own_axes(box, bent))


def _with_body(model: Model, was: Part, body: Hexahedron, *strokes: Stroke) -> Model:
    return change_part(model, was.key, form=body, sketched=was.sketched or was.form, strokes=(*was.strokes, *strokes))


def _section(body: Hexahedron, ends: FloatArray, camera: Camera, reach: float) -> tuple[str, FloatArray] | None:
    (first, s, gap), (second, t, other_gap) = (edge_at(body, camera, end) for end in ends)
    if max(gap, other_gap) < reach and max(abs(s - 0.5), abs(t - 0.5)) < 0.5 - _NEAR_END:
        for face in body.faces:
            sides = [index for name in (first, second) for index, edge in enumerate(face.edges) if edge.name == name]
            if len(sides) == 2 and sides[0] ^ sides[1] == 1:
                coordinates = np.array([(s, sides[0] % 2), (t, sides[1] % 2)])
                return face.name, coordinates if sides[0] < 2 else coordinates[:, ::-1]
    return None


def _overtraced(body: Hexahedron, stroke: Stroke, camera: Camera, size: float) -> Hexahedron:
    settings = replace(
        Settings.sketch(size),
        radius_range=(0.8 * _EDGE_FUZZINESS, _EDGE_FUZZINESS),
        radius_per_length=np.inf,
        overlap_grade=0.0,
        overlap_angle=np.radians(45),
    )
    overtrace, found = generate(stroke, settings), []
    for edge in visible_edges(body, camera):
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
    blended, path = blend(overlap, _RATE, settings).evenly(400)[:, :2], camera.project(edge.at(_ALONG))
    way, gains, across = _bending(body, edge, camera, _ALONG)
    # Each point of the edge slides along its own way of bending until it is on the blended line.
    slides = unit(camera.project(edge.at(_ALONG) + 1e-3 * body.size * way) - path)
    offsets = blended - path[:, None]
    beside = np.abs(cross(slides[:, None], offsets))
    nearest = (beside + 0.05 * norms(offsets)).argmin(axis=1)
    wanted = np.vecdot(offsets[np.arange(len(path)), nearest], across)
    modes = np.eye(CONTROL_POINTS)[
        :,
        [
            index
            for index in range(CONTROL_POINTS)
            if 0 < index < CONTROL_POINTS - 1 or abs(wanted[-(index > 0)]) > _MOVED_END * size
        ],
    ]
    weights = np.ones(len(path))
    if edge.name in CROSS_EDGES:  # the half that was gone over speaks for both
        modes = modes + modes[::-1]
        weights = np.where(
            norms(path[:, None] - overtrace.beads[:, :2]).min(axis=1) < np.abs(wanted) / _RATE + _MOVED_END * size,
            1.0,
            0.1,
        )
    fairness = _FAIRNESS * np.diff(np.eye(CONTROL_POINTS), 3, axis=0) * np.abs(gains).mean()
    design = np.vstack([basis(_ALONG) * (gains * weights)[:, None], fairness]) @ modes
    change = modes @ np.linalg.lstsq(design, np.append(wanted * weights, np.zeros(len(fairness))))[0]
    return _with_edge(body, edge.name, change[:, None] * way)


def _bending(
    body: Hexahedron, edge: Edge, camera: Camera, along: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The axis along which an edge best shows a bend; how far a millimetre moves it on the paper; and which way."""
    points, heading = edge.at(along), unit(edge.control[-1] - edge.control[0])
    path = camera.project(points)
    across = perpendicular(unit(camera.project(edge.at(along + 1e-3)) - path))
    barred = [int(np.abs(heading).argmax()), *[2] * ("bottom" in edge.name)]  # the floor stays flat
    axes = np.delete(np.eye(3), barred, axis=0)
    step, bent = 1e-3 * body.size, edge.control - chord(*edge.control[[0, -1]])
    gains = np.array([np.vecdot(camera.project(points + step * axis) - path, across) / step for axis in axes])
    # A curved edge goes on bending the way that it already does, if that shows at all.
    best = int(
        (np.abs(gains).mean(axis=1) * (1 + 1.5 * (np.abs(bent @ axes.T).max(axis=0) > 0.01 * body.size))).argmax()
    )
    if np.abs(gains[best]).mean() < 0.15 * camera.scale:
        raise InkformError("from here that edge does not show how it bends", "turn the solid a little")
    return axes[best], gains[best], across


def _with_edge(body: Hexahedron, name: str, change: FloatArray) -> Hexahedron:
    """The edges that meet it at a corner that has moved are drawn along."""
    changes = (
        {name: change, mirror_name(name): change * MIRROR}
        if name not in CROSS_EDGES
        else {name: (change + change[::-1] * MIRROR) / 2}
    )
    moves = [(body.edge(each).control[end], rows[end]) for each, rows in changes.items() for end in (0, -1)]

    def moved(edge: Edge) -> Edge:
        ends = [
            next((move for place, move in moves if norms(place - edge.control[end]) < 1e-9 * body.size), np.zeros(3))
            for end in (0, -1)
        ]
        return replace(edge, control=edge.control + changes.get(edge.name, chord(*ends)))

    return untangled(replace(body, edges=tuple(map(moved, body.edges))))
