"""Where the marks are in space: on their lines and faces, round the roundings, and down in the recesses."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, unit
from core2d.ranges import ranges
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.creasing import OVERSHOOT, about_line, footing
from render.binding.marks import ContourMark, CreaseMark, EdgeMark, FaceMark, LineMark, LooseMark, Mark, divided
from render.binding.recessing import recess
from render.binding.sliding import heading
from render.flat import tint
from render.lines import creases
from render.ribbons import ALWAYS, POINT, Points, Ribbons

_OWN = {"sketch": 1.0, "borrowed": 0.0, "added": ALWAYS}


def placed(marks: Sequence[Mark], model: Model, *, as_sketched: bool = True) -> Ribbons:
    """A ribbon for each mark. Unless the model is `as_sketched`, the sketch's view shows it as any other does."""
    whole = _on_parts(marks, model, finely=not as_sketched and any(map(_moves_ink, model.parts)))
    points = whole.points
    keys = np.repeat([-1 if isinstance(mark, LooseMark) else mark.part for mark in marks], whole.counts)
    on_creases = np.repeat([isinstance(mark, CreaseMark) for mark in marks], whole.counts).astype(bool)
    if folds := [mark for mark in marks if isinstance(mark, CreaseMark)]:
        points[on_creases] = _about_creases(points[on_creases], folds, model)
    if not as_sketched:
        points["own"][keys >= 0] = ALWAYS
        # Only a traced box can stay as drawn. Other forms' creases must meet silhouettes, which follow the solid.
        traced = [mark.part for mark in marks if isinstance(mark, EdgeMark)]
        points["shift"][(keys >= 0) & ~np.isin(keys, traced)] = 0.0
    recess(points, np.where(on_creases, -1, keys), whole.owners, model)
    return Ribbons(points, whole.counts)


def between(marks: Sequence[CreaseMark]) -> IntArray:
    """(n, 2) for all the points of some marks, the keys of the parts on the two sides of their crease."""
    pairs = np.array([(mark.part, mark.other) for mark in marks], np.intp).reshape(-1, 2)
    return np.repeat(pairs, [len(mark.along) for mark in marks], axis=0)


def _moves_ink(part: Part) -> bool:
    return bool(part.roundings) or part.operation == "subtract" or part.form.is_feature


def _on_parts(marks: Sequence[Mark], model: Model, *, finely: bool) -> Ribbons:
    """Place marks as far as each part alone decides it, in a new table."""
    parts, numbers = {part.key: part for part in model.parts}, defaultdict[int, list[int]](list)
    for number, mark in enumerate(marks):
        numbers[mark.part].append(number)
    counts, tables = np.zeros(len(marks), np.intp), []
    for key, own in numbers.items():
        ribbons = _placer(key)(tuple(marks[number] for number in own), parts.get(key), model.camera, finely)
        counts[own] = ribbons.counts
        tables.append(ribbons.points)
    points, stops = np.zeros(counts.sum(), POINT), np.cumsum(counts)
    for own, table in zip(numbers.values(), tables, strict=True):
        _as_numbers(points)[ranges(stops[own] - counts[own], stops[own])[1]] = _as_numbers(table)
    return Ribbons(points, counts)


def _as_numbers(points: Points) -> NDArray[np.float32]:
    """The same memory as plain rows, which numpy copies many times as fast as records."""
    return points.view(np.float32).reshape(len(points), POINT.itemsize // 4)


@lru_cache(maxsize=64)
def _placer(key: int) -> Callable[[tuple[Mark, ...], Part | None, Camera, bool], Ribbons]:
    """`_on_part` with a small cache for each key, so that an edit places again only the ink of what it changes."""
    return lru_cache(maxsize=2)(_on_part)


def _on_part(marks: tuple[Mark, ...], part: Part | None, camera: Camera, finely: bool) -> Ribbons:
    """All that lie on one edge or face are placed together, which is quicker. Loose ink needs no part."""
    if finely:  # a straight stroke may have points at its ends alone, and would span a recess or cut through a rounding
        marks = _finely(marks)
    counts = np.array([len(mark.pressures) for mark in marks], dtype=np.intp)
    points = np.zeros(counts.sum(), POINT)
    points["pressure"] = np.concatenate([mark.pressures for mark in marks])
    looks = np.repeat([(_OWN[mark.origin], mark.pen.width, *tint(mark.pen)) for mark in marks], counts, axis=0)
    points["own"], points["width"], points["tint"] = looks[:, 0], looks[:, 1], looks[:, 2:]
    points["shift"] = np.concatenate(
        [np.zeros((len(mark.pressures), 2)) if mark.shifts is None else mark.shifts for mark in marks]
    )
    for (kind, name), (chosen, values) in _by_carrier(marks).items():
        rows = np.take(points, chosen)
        if kind == "loose":
            rows["place"] = rows["anchor"] = camera.unproject(values[:, :2], values[:, 2] / camera.scale)
        elif part is None:
            raise KeyError(marks[0].part)
        elif kind == "edge":
            _about_edge(rows, part, name, values[:, 0], values[:, 1])
        else:
            _on_face(rows, part, name, values)
        _as_numbers(points)[chosen] = _as_numbers(rows)
    on_creases, on_contours = (
        np.repeat([isinstance(mark, kind) for mark in marks], counts) for kind in (CreaseMark, ContourMark)
    )
    if lines := [mark for mark in marks if isinstance(mark, LineMark)]:
        points["across"][on_creases | on_contours] = np.concatenate([mark.across for mark in lines])
    points["turned"][on_creases] = 0.0  # until they are found on a rounding or a crease
    if part and part.roundings:
        own = np.flatnonzero(np.repeat([not isinstance(mark, LooseMark) for mark in marks], counts))
        _as_numbers(points)[own] = _as_numbers(_rounded(np.take(points, own), part, on_creases[own]))
    twins = np.repeat([mark.twin for mark in marks], counts)
    for field in ("place", "anchor", "tangent", "normal", "other_normal"):
        points[field][twins] *= MIRROR.astype(np.float32)
    # A silhouette's own ribbon shows in the sketch's view alone. In the others its strokes slide.
    points["tangent"][on_contours] = heading(points["normal"][on_contours], camera.sight(points["anchor"][on_contours]))
    points["turned"][on_contours] = 0.0
    return Ribbons(points, counts)


@lru_cache(maxsize=8)
def _finely(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
    return tuple(divided(mark) if isinstance(mark, FaceMark) else mark for mark in marks)


def _by_carrier(marks: tuple[Mark, ...]) -> dict[tuple[str, str], tuple[IntArray, FloatArray]]:
    """By the kind and the name of what they lie on: the rows of one part's marks' points, and their coordinates."""
    groups: dict[tuple[str, str], list[tuple[IntArray, FloatArray]]] = defaultdict(list)
    start = 0
    for mark in marks:
        rows = np.arange(start, start := start + len(mark.pressures))
        if isinstance(mark, EdgeMark):
            groups["edge", mark.edge].append((rows, np.array([mark.along, mark.across]).T))
        elif isinstance(mark, FaceMark):
            groups["face", mark.face].append((rows, mark.coordinates))
        elif isinstance(mark, LineMark):
            for face in dict.fromkeys(mark.faces):
                own = np.array(mark.faces) == face
                groups["face", face].append((rows[own], mark.coordinates[own]))
        else:
            groups["loose", ""].append((rows, mark.points))
    return {
        key: (np.concatenate([rows for rows, _ in members]), np.concatenate([values for _, values in members]))
        for key, members in groups.items()
    }


def _on_face(points: Points, part: Part, name: str, coordinates: FloatArray) -> None:
    face, outwards = part.face(name), -1.0 if part.operation == "subtract" else 1.0
    points["place"] = points["anchor"] = face.at(*coordinates.T)
    points["normal"] = points["other_normal"] = outwards * face.normal(*coordinates.T)
    points["turned"] = 1.0


def _about_edge(points: Points, part: Part, name: str, along: FloatArray, across: FloatArray) -> None:
    body = part.form
    assert isinstance(body, Hexahedron)
    edge, within = body.edge(name), np.clip(along, 0.0, 1.0)
    velocity = (edge.at(within + 1e-4) - edge.at(within - 1e-4)) / 2e-4
    overshoot = (along - within)[:, None] * velocity
    points["anchor"] = edge.at(within)
    points["place"] = points["anchor"] + overshoot
    points["tangent"], points["across"] = unit(velocity), across
    points["turned"] = np.interp(norms(overshoot) / body.size, OVERSHOOT, (1.0, 0.0))
    points["normal"], points["other_normal"] = body.normals_along(name, within)
    if (rounding := part.roundings.get(name)) and rounding.chamfer:  # its two creases borrow strokes instead
        points["turned"] = 0.0


def _about_creases(points: Points, marks: Sequence[CreaseMark], model: Model) -> Points:
    """From their anchors to the creases that the solid has there now. Where it has none, they stay as they are."""
    lines = creases(model.mesh)
    feet = footing(lines, points["anchor"].astype(float), between(marks))
    stations, found = lines.at(feet.lines, feet.along), points[feet.found]
    beyond = np.concatenate([mark.beyond for mark in marks])[feet.found] / model.camera.scale
    left, right = np.vecdot(stations.normals, found["normal"][:, None]).T
    way = np.where(left >= right, 1.0, -1.0)  # the ink runs with its own face on the left
    about_line(found, stations, way * beyond, lines.size)
    found["tangent"] *= way[:, None].astype(np.float32)
    points[feet.found] = found
    return points


def _rounded(points: Points, part: Part, on_creases: BoolArray) -> Points:
    """Ink that lay on what the roundings took away lies on them instead. Overshoot there is left out."""
    anchors, outwards = points["anchor"].astype(float), -1.0 if part.operation == "subtract" else 1.0
    # An edge's strokes keep both its faces' normals, so that they still show where it is the outline.
    on_edges = points["tangent"].any(axis=1)
    for fillet in part.fillets:
        anchors, normals = fillet.settle(anchors)
        moved = normals.any(axis=1)
        on_faces = moved & ~on_edges
        points["normal"][on_faces] = points["other_normal"][on_faces] = outwards * normals[on_faces]
        points["turned"][moved & on_creases] = 0.0 if fillet.rounding.chamfer else 1.0
    moved = norms(anchors - points["anchor"]) > 1e-3 * min(each.radius for each in part.roundings.values())
    points["turned"][moved & (points["place"] != points["anchor"]).any(axis=1)] = 0.0
    points["place"][moved] = points["anchor"][moved] = anchors[moved]
    return points
