"""Where the marks of one part are in space, as far as that part alone decides it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, unit
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.part import Part
from recon3d.solids.space import MIRROR
from render.binding.crease_footing import shown_overshoot
from render.binding.marks import (
    ContourMark,
    CreaseMark,
    EdgeMark,
    FaceMark,
    LineMark,
    LooseMark,
    Mark,
    are_of_kind,
    divided,
)
from render.binding.silhouette_rings import contour_heading
from render.nib import tint
from render.ribbons import AS_TURNED, POINT, Points, Ribbons, as_floats, is_on_face

_UNTURNED = {"sketch": 1.0, "borrowed": 0.0, "added": AS_TURNED}  # by a mark's origin
_NUDGE = 1e-4  # of an edge's parameter, over which its derivative is taken
_LEAST_MOVE = 1e-3  # of the smallest radius: an anchor that the roundings move by less is not on them


class _Carrier(NamedTuple):
    """What some points lie on."""

    kind: Literal["edge", "face", "air"]
    name: str = ""


def placed_on_part(marks: tuple[Mark, ...], part: Part | None, camera: Camera, finely: bool) -> Ribbons:
    """Make a ribbon for each of a part's marks. The part may have gone only if all of them are loose.

    A straight stroke may have points at its ends alone, and would then span a recess or cut through a rounding.
    Placing it `finely` divides it first.
    """
    if finely:
        marks = _divided(marks)
    counts = np.array([len(mark.pressures) for mark in marks], dtype=np.intp)
    points = _unplaced_points(marks, counts)
    # All the points on one edge or face are placed together, which is quicker than mark by mark.
    for carrier, (rows, coordinates) in _by_carrier(marks).items():
        own = np.take(points, rows)
        if carrier.kind == "air":
            own["place"] = own["anchor"] = camera.unproject(coordinates[:, :2], coordinates[:, 2] / camera.scale)
        elif part is None:
            raise KeyError(marks[0].part)
        elif carrier.kind == "edge":
            _put_on_edge(own, part, carrier.name, along=coordinates[:, 0], across=coordinates[:, 1])
        else:
            _put_on_face(own, part, carrier.name, coordinates)
        as_floats(points)[rows] = as_floats(own)

    on_creases = np.repeat(are_of_kind(marks, CreaseMark), counts)
    on_contours = np.repeat(are_of_kind(marks, ContourMark), counts)
    if line_marks := [mark for mark in marks if isinstance(mark, LineMark)]:
        points["across"][on_creases | on_contours] = np.concatenate([mark.across for mark in line_marks])
    points["turned"][on_creases] = 0.0  # until they are found on a rounding or a crease
    if part and part.roundings:
        bound = np.flatnonzero(np.repeat(~are_of_kind(marks, LooseMark), counts))
        as_floats(points)[bound] = as_floats(_onto_roundings(np.take(points, bound), part, on_creases[bound]))
    on_twin = np.repeat([mark.twin for mark in marks], counts)
    for field in ("place", "anchor", "tangent", "normal", "other_normal"):
        points[field][on_twin] *= MIRROR.astype(np.float32)
    # A silhouette's own ribbon shows in the sketch's view alone. In the others its strokes slide.
    sight = camera.sight(points["anchor"][on_contours])
    points["tangent"][on_contours] = contour_heading(points["normal"][on_contours], sight)
    points["turned"][on_contours] = 0.0
    return Ribbons(points, counts)


@lru_cache(maxsize=8)
def _divided(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
    return tuple(divided(mark) if isinstance(mark, FaceMark) else mark for mark in marks)


def _unplaced_points(marks: tuple[Mark, ...], counts: IntArray) -> Points:
    """Make the points of some marks, with the fields that do not depend on what they lie on."""
    points = np.zeros(counts.sum(), POINT)
    points["pressure"] = np.concatenate([mark.pressures for mark in marks])
    points["unturned"] = np.repeat([_UNTURNED[mark.origin] for mark in marks], counts)
    points["width"] = np.repeat([mark.pen.width for mark in marks], counts)
    points["tint"] = np.repeat([tint(mark.pen) for mark in marks], counts, axis=0)
    shifts = [np.zeros((len(mark.pressures), 2)) if mark.shifts is None else mark.shifts for mark in marks]
    points["shift"] = np.concatenate(shifts)
    return points


def _by_carrier(marks: tuple[Mark, ...]) -> dict[_Carrier, tuple[IntArray, FloatArray]]:
    """Group the points of some marks by what they lie on. Each group has their rows, and their coordinates on it."""
    rows, coordinates = defaultdict[_Carrier, list[IntArray]](list), defaultdict[_Carrier, list[FloatArray]](list)
    start = 0
    for mark in marks:
        for carrier, own_rows, own_coordinates in _carriers_of(mark):
            rows[carrier].append(start + own_rows)
            coordinates[carrier].append(own_coordinates)
        start += len(mark.pressures)
    return {carrier: (np.concatenate(rows[carrier]), np.concatenate(coordinates[carrier])) for carrier in rows}


def _carriers_of(mark: Mark) -> Iterator[tuple[_Carrier, IntArray, FloatArray]]:
    """Yield each thing that a mark lies on, which of its points do, and their coordinates there."""
    rows = np.arange(len(mark.pressures))
    if isinstance(mark, EdgeMark):
        yield _Carrier("edge", mark.edge), rows, np.column_stack([mark.along, mark.across])
    elif isinstance(mark, FaceMark):
        yield _Carrier("face", mark.face), rows, mark.coordinates
    elif isinstance(mark, LineMark):
        for face in dict.fromkeys(mark.faces):
            on_it = np.array(mark.faces) == face
            yield _Carrier("face", face), rows[on_it], mark.coordinates[on_it]
    else:
        yield _Carrier("air"), rows, mark.points


def _outwards(part: Part) -> float:
    """Return the sign that turns a normal of a part's form into one of the solid, which is outside a cut."""
    return -1.0 if part.operation == "subtract" else 1.0


def _put_on_face(points: Points, part: Part, name: str, coordinates: FloatArray) -> None:
    face = part.face(name)
    points["place"] = points["anchor"] = face.at(*coordinates.T)
    points["normal"] = points["other_normal"] = _outwards(part) * face.normal(*coordinates.T)
    points["turned"] = 1.0


def _put_on_edge(points: Points, part: Part, name: str, *, along: FloatArray, across: FloatArray) -> None:
    """Place points about an edge of a box. Overshoot goes straight on, and is anchored at the corner."""
    box = part.form
    assert isinstance(box, Hexahedron)
    edge, within = box.edge(name), np.clip(along, 0.0, 1.0)
    velocity = (edge.at(within + _NUDGE) - edge.at(within - _NUDGE)) / (2 * _NUDGE)
    overshoot = (along - within)[:, None] * velocity
    points["anchor"] = edge.at(within)
    points["place"] = points["anchor"] + overshoot
    points["tangent"], points["across"] = unit(velocity), across
    points["turned"] = shown_overshoot(norms(overshoot) / box.size)
    points["normal"], points["other_normal"] = box.normals_along(name, within)
    if (rounding := part.roundings.get(name)) and rounding.chamfer:  # its two creases borrow strokes instead
        points["turned"] = 0.0


def _onto_roundings(points: Points, part: Part, on_creases: BoolArray) -> Points:
    """Move ink that lay on what a part's roundings took away onto the roundings. Overshoot there is left out."""
    anchors, on_faces = points["anchor"].astype(float), is_on_face(points)
    for fillet in part.fillets:
        anchors, normals = fillet.settle(anchors)
        on_fillet = normals.any(axis=1)
        # An edge's strokes keep both its faces' normals, so that they still show where it is the outline.
        rows = on_fillet & on_faces
        points["normal"][rows] = points["other_normal"][rows] = _outwards(part) * normals[rows]
        points["turned"][on_fillet & on_creases] = 0.0 if fillet.rounding.chamfer else 1.0
    smallest_radius = min(each.radius for each in part.roundings.values())
    has_moved = norms(anchors - points["anchor"]) > _LEAST_MOVE * smallest_radius
    is_overshoot = (points["place"] != points["anchor"]).any(axis=1)
    points["turned"][has_moved & is_overshoot] = 0.0
    points["place"][has_moved] = points["anchor"][has_moved] = anchors[has_moved]
    return points
