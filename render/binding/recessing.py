"""What a cut does to the ink around it. The marks stay as they are, so the ink comes back if the cut goes."""

from dataclasses import replace

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import unit
from recon3d.solids import space
from recon3d.solids.casting import drop
from recon3d.solids.mesh import Mesh
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.ribbons import Points

# Fractions of the model's size.
_RIM = 0.006  # ink this near the rim of a cut is its outline
_DEEPEST = 0.2  # a deeper cut is a hollow, whose floor is no longer the face that was drawn on
_SAME_WAY = 0.7  # the cosine of the widest angle between a face and the floor that takes over its ink


def recess(points: Points, keys: IntArray, model: Model) -> None:
    """Sink the ink over each recess onto its floor, and hide what would hang over a hole or lie on a cut in the air.

    `keys` has each point's part, or a negative number to leave it alone.
    """
    size, earlier = float(model.size.max()), list[Part]()
    for part in (part for part in model.parts if not part.hidden):
        if part.operation == "subtract":
            rows = np.flatnonzero(np.isin(keys, [each.key for each in earlier]))
            _sink(points, rows[_within(part, points["anchor"][rows].astype(float), _RIM * size)], part, model)
            if len(rows := np.flatnonzero(keys == part.key)):
                under = points["anchor"][rows] - 0.5 * _RIM * size * points["normal"][rows].astype(float)
                hosts = [_within(each, under, 0.0) for each in earlier if each.operation != "subtract"]
                _hide(points, rows[~np.any(hosts, axis=0)] if hosts else rows)
        earlier.append(part)


def _within(part: Part, points: FloatArray, margin: float) -> BoolArray:
    """Whether each point is more than a margin inside the part or its twin."""
    inside, box = np.zeros(len(points), dtype=bool), part.sharp.vertices
    for seen in (points, points * space.MIRROR)[: 1 + part.paired]:
        near = np.flatnonzero(((seen > box.min(axis=0)) & (seen < box.max(axis=0))).all(axis=1))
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
        landed = hits.hit & (depths > -_RIM) & (depths < _DEEPEST) & (hits.normals @ up > _SAME_WAY)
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
