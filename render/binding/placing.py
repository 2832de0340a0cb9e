"""Where the marks are in space: on their edges and faces, round the roundings, and not over holes."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark
from render.flat import tint
from render.ribbons import POINT, Points, Ribbons

_OWN = {"sketch": 1.0, "borrowed": 0.0, "added": -1.0}
_HIGHLIGHT = 0.3
_RIM = 0.006  # of the model's size: ink this near the rim of a hole is its outline
_OVERSHOOT = (0.04, 0.09)  # of the solid's size: overshoot fades over this range once the view turns


def placed(marks: Sequence[Mark], model: Model) -> Ribbons:
    """A ribbon for each mark."""
    inked = {mark.part for mark in marks}
    whole = _on_parts(tuple(marks), tuple(part for part in model.parts if part.key in inked), model.camera)
    points, on_solid = whole.points.copy(), _parts_under(marks, whole.counts)
    if not model.as_sketched:
        points["own"][on_solid >= 0] = _OWN["added"]
    _cut_away(points, on_solid, model)
    return Ribbons(points, whole.counts)


def _parts_under(marks: Sequence[Mark], counts: IntArray) -> IntArray:
    return np.repeat([-1 if isinstance(mark, LooseMark) else mark.part for mark in marks], counts)


@lru_cache(maxsize=2)
def _on_parts(marks: tuple[Mark, ...], inked: tuple[Part, ...], camera: Camera) -> Ribbons:
    """All that lie on one edge or face are placed together, which is much quicker."""
    parts = {part.key: part for part in inked}
    counts = np.array([len(mark.pressures) for mark in marks], dtype=np.intp)
    points = np.zeros(counts.sum(), POINT)
    if not marks:
        return Ribbons(points, counts)
    points["pressure"] = np.concatenate([mark.pressures for mark in marks])
    looks = np.repeat([(_OWN[mark.origin], mark.pen.width, *tint(mark.pen)) for mark in marks], counts, axis=0)
    points["own"], points["width"], points["tint"] = looks[:, 0], looks[:, 1], looks[:, 2:]
    points["shift"] = np.concatenate(
        [np.zeros((len(mark.pressures), 2)) if mark.shifts is None else mark.shifts for mark in marks]
    )
    groups: dict[tuple[str, int, str], list[tuple[int, FloatArray]]] = defaultdict(list)
    for index, mark in enumerate(marks):
        if isinstance(mark, EdgeMark):
            groups["edge", mark.part, mark.edge].append((index, np.array([mark.along, mark.across]).T))
        elif isinstance(mark, FaceMark):
            groups["face", mark.part, mark.face].append((index, mark.coordinates))
        else:
            groups["loose", 0, ""].append((index, mark.points))
    owners = np.repeat(np.arange(len(marks)), counts)
    for (kind, part, name), members in groups.items():
        chosen = np.isin(owners, [index for index, _ in members])
        rows, values = points[chosen], np.concatenate([values for _, values in members])
        if kind == "edge":
            _about_edge(rows, parts[part], name, values[:, 0], values[:, 1])
        elif kind == "face":
            _on_face(rows, parts[part], name, values)
        else:
            rows["place"] = rows["anchor"] = camera.unproject(values[:, :2], values[:, 2] / camera.scale)
        points[chosen] = rows
    on_solid = _parts_under(marks, counts)
    for each in (each for each in parts.values() if each.roundings):
        points[on_solid == each.key] = _rounded(points[on_solid == each.key], each)
    twins = np.repeat([mark.twin for mark in marks], counts)
    for field in ("place", "anchor", "normal", "other_normal"):
        points[field][twins] *= MIRROR.astype(np.float32)
    return Ribbons(points, counts)


def _on_face(points: Points, part: Part, name: str, coordinates: FloatArray) -> None:
    face = part.face(name)
    points["place"] = points["anchor"] = face.at(*coordinates.T)
    points["normal"] = points["other_normal"] = face.normal(*coordinates.T)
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
    points["turned"] = np.interp(norms(overshoot) / body.size, _OVERSHOOT, (1.0, 0.0))
    points["normal"], points["other_normal"] = body.normals_along(name, within)
    if rounding := part.roundings.get(name):  # what is left of the edge is a highlight, or else the chamfer's creases
        points["turned"] *= 0.0 if rounding.chamfer else _HIGHLIGHT


def _rounded(points: Points, part: Part) -> Points:
    """Ink that lay on what the roundings took away lies on them instead. Overshoot there is left out."""
    anchors = points["anchor"].astype(float)
    for fillet in part.fillets:
        anchors, normals = fillet.settle(anchors)
        moved = normals.any(axis=1)
        points["normal"][moved] = points["other_normal"][moved] = normals[moved]
    moved = norms(anchors - points["anchor"]) > 1e-3 * min(each.radius for each in part.roundings.values())
    points["turned"][moved & (points["place"] != points["anchor"]).any(axis=1)] = 0.0
    points["place"][moved] = points["anchor"][moved] = anchors[moved]
    return points


def _cut_away(points: Points, parts: IntArray, model: Model) -> None:
    """Ink does not hang in the air over a hole. It stays in the document, and comes back if the hole goes."""
    earlier = [-2]
    for part in model.parts:
        if part.operation == "subtract" and not part.hidden and not isinstance(part.form, Hexahedron):
            box, margin = part.sharp.vertices, _RIM * float(model.size.max())
            for side in (np.ones(3), MIRROR)[: 1 + part.paired]:
                anchors = points["anchor"] * side
                near = np.flatnonzero(
                    ((anchors > box.min(axis=0)) & (anchors < box.max(axis=0))).all(axis=1) & np.isin(parts, earlier)
                )
                gone = near[part.form.contains(anchors[near], margin)]
                points["turned"][gone], points["own"][gone] = 0.0, np.minimum(points["own"][gone], 0.0)
        earlier.append(part.key)
