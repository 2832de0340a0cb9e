"""What a cut or a boss does to the ink around it. The marks stay as they are, so the ink comes back if that goes."""

from dataclasses import replace

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, unit
from core2d.ranges import in_box
from recon3d.solids import space
from recon3d.solids.casting import drop
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from recon3d.solids.prism import Prism
from render.ribbons import Points

# Fractions of the model's size.
_RIM = 0.006  # ink this near the rim of a cut is its outline
_WAVER = 0.015  # and so is a whole stroke that goes no further in than this
_DEEPEST = 0.2  # a deeper cut that was not pushed in is a hollow, whose floor is not the face that was drawn on
_MOST_WAVER = 0.08  # of a feature's width
_SAME_WAY = 0.7  # the cosine of the widest angle between a face and the floor that takes over its ink


def recess(points: Points, keys: IntArray, strokes: IntArray, model: Model) -> None:
    """Take the ink within each recess onto its floor, and that within each boss onto its top.

    What would hang over a hole, or lie on a cut in the air, is hidden.
    `keys` has each point's part, or a negative number to leave it alone. `strokes` has the number of its ribbon.
    """
    size, earlier = float(model.size.max()), list[Part]()
    for part in (part for part in model.parts if not part.hidden):
        if part.operation == "subtract" or part.form.is_feature:
            rows = np.flatnonzero(np.isin(keys, [each.key for each in earlier]))
            rows = rows[_within(part, points["anchor"][rows].astype(float), _RIM * size)]
            if len(rows) and part.form.is_feature:
                rows = _without_outline(points, rows, strokes, part, size)
            _sink(points, rows, part, model)
            _part_at_rim(points, rows, strokes)
        if part.operation == "subtract" and len(rows := np.flatnonzero(keys == part.key)):
            under = points["anchor"][rows] - 0.5 * _RIM * size * points["normal"][rows].astype(float)
            hosts = [_within(each, under, 0.0) for each in earlier if each.operation != "subtract"]
            _hide(points, rows[~np.any(hosts, axis=0)] if hosts else rows)
        earlier.append(part)


def _without_outline(points: Points, rows: IntArray, strokes: IntArray, cut: Part, size: float) -> IntArray:
    """Of the points over a feature, leave out the strokes that only waver about its rim, since they drew that."""
    assert isinstance(cut.form, Prism)
    width = 4 * cut.form.region.area / cut.form.region.length * float(norms(cut.form.frame[:, 0]))
    inner = _within(cut, points["anchor"][rows].astype(float), min(_WAVER * size, _MOST_WAVER * width))
    return np.asarray(rows[np.isin(strokes[rows], strokes[rows[inner]])])


def _part_at_rim(points: Points, rows: IntArray, strokes: IntArray) -> None:
    """Hide the step from each point that is over a cut to the next that is not, or it would run down the wall."""
    over = np.zeros(len(points), dtype=bool)
    over[rows] = True
    steps = np.flatnonzero((over[:-1] != over[1:]) & (strokes[:-1] == strokes[1:]))
    _hide(points, np.concatenate([steps, steps + 1]))


def _within(part: Part, points: FloatArray, margin: float) -> BoolArray:
    """Whether each point is more than a margin inside the part or its twin."""
    inside = np.zeros(len(points), dtype=bool)
    for seen in (points, points * space.MIRROR)[: 1 + part.paired]:
        near = in_box(seen, *part.form.bounds)
        if len(near):
            inside[near] |= part.form.contains(seen[near], margin)
    return inside


def _sink(points: Points, rows: IntArray, cut: Part, model: Model) -> None:
    on_faces = ~points["tangent"][rows].any(axis=1)
    _hide(points, rows[~on_faces])
    rows = rows[on_faces]
    floor = _faces_of(model.mesh, cut.key) if len(rows) else model.mesh
    # Ink goes down along its face's normal, which is taken to be the same for all that faces about one way.
    while len(rows):
        together = points["normal"][rows] @ points["normal"][rows[0]] > _SAME_WAY
        together[0] = True
        own, rows = rows[together], rows[~together]
        anchors, up = points["anchor"][own].astype(float), unit(points["normal"][own].astype(float).sum(axis=0))
        frame = space.facing(anchors[0], up)
        hits = drop(space.apply(space.inverse(frame), anchors)[:, :2], floor, frame)
        depths = (anchors - hits.points) @ up / model.size.max()
        landed = hits.hit & (hits.normals @ up > _SAME_WAY)
        landed &= ((depths > -_RIM) | (cut.operation != "subtract")) & ((depths < _DEEPEST) | cut.form.is_feature)
        points["place"][own[landed]] = points["anchor"][own[landed]] = hits.points[landed]
        points["normal"][own[landed]] = points["other_normal"][own[landed]] = hits.normals[landed]
        _hide(points, own[~landed])


def _faces_of(mesh: Mesh, key: int) -> Mesh:
    """The triangles that one part has left in a mesh."""
    own = mesh.parts == key
    return replace(
        mesh,
        triangles=mesh.triangles[own],
        faces=mesh.faces[own],
        coordinates=mesh.coordinates[own],
        given_normals=mesh.normals[own],
        given_parts=mesh.parts[own],
    )


def _hide(points: Points, rows: IntArray) -> None:
    """In turned views. The sketch's own view of the solid that it shows still has all its ink."""
    points["turned"][rows] = 0.0
