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
from render.ribbons import Points, is_on_face

NO_PART = -1
"""The key of a point that is to be left alone."""

# Fractions of the model's size.
_RIM = 0.006  # ink this near the rim of a cut is its outline
_WAVER = 0.015  # and so is a whole stroke that goes no further in than this
_DEEPEST = 0.2  # a deeper cut that was not pushed in is a hollow, whose floor is not the face that was drawn on
_MOST_WAVER = 0.08  # of a feature's width
_SAME_WAY = 0.7  # the cosine of the widest angle between a face and the floor that takes over its ink


def recess(points: Points, keys: IntArray, strokes: IntArray, model: Model) -> None:
    """Take the ink within each recess onto its floor, and that within each boss onto its top.

    What would hang over a hole, or lie on a cut in the air, is hidden.
    `keys` has each point's part, or `NO_PART`. `strokes` has the number of its ribbon.
    """
    size, earlier = float(model.size.max()), list[Part]()
    for part in model.parts:
        if part.hidden:
            continue
        if part.operation == "subtract" or part.form.is_feature:
            rows = np.flatnonzero(np.isin(keys, [each.key for each in earlier]))
            rows = rows[_within(part, points["anchor"][rows].astype(float), _RIM * size)]
            if len(rows) and part.form.is_feature:
                rows = _without_outline(points, rows, strokes, part, size)
            _move_to_floor(points, rows, part, model)
            _break_at_rim(points, rows, strokes)
        if part.operation == "subtract":
            _hide_in_the_air(points, np.flatnonzero(keys == part.key), earlier, size)
        earlier.append(part)


def _hide_in_the_air(points: Points, rows: IntArray, earlier: list[Part], size: float) -> None:
    """Of the ink on the walls of a cut, hide what has none of the earlier parts behind it."""
    if len(rows):
        behind_wall = points["anchor"][rows] - 0.5 * _RIM * size * points["normal"][rows].astype(float)
        has_solid = np.zeros(len(rows), dtype=bool)
        for part in earlier:
            if part.operation != "subtract":
                has_solid |= _within(part, behind_wall, 0.0)
        _hide(points, rows[~has_solid])


def _without_outline(points: Points, rows: IntArray, strokes: IntArray, cut: Part, size: float) -> IntArray:
    """Of the points over a feature, leave out the strokes that only waver about its rim, since they drew that."""
    assert isinstance(cut.form, Prism)
    # Four times the area over the perimeter is a circle's diameter and a square's side.
    width = 4 * cut.form.region.area / cut.form.region.length * float(norms(cut.form.frame[:, 0]))
    inner = _within(cut, points["anchor"][rows].astype(float), min(_WAVER * size, _MOST_WAVER * width))
    return np.asarray(rows[np.isin(strokes[rows], strokes[rows[inner]])])


def _break_at_rim(points: Points, rows: IntArray, strokes: IntArray) -> None:
    """Hide the step from each point that is over a cut to the next that is not, or it would run down the wall."""
    over = np.zeros(len(points), dtype=bool)
    over[rows] = True
    steps = np.flatnonzero((over[:-1] != over[1:]) & (strokes[:-1] == strokes[1:]))
    _hide(points, np.concatenate([steps, steps + 1]))


def _within(part: Part, points: FloatArray, margin: float) -> BoolArray:
    """Flag the points (n, 3) that are more than a margin inside the part or its twin."""
    inside = np.zeros(len(points), dtype=bool)
    for seen in [points, points * space.MIRROR] if part.paired else [points]:
        near = in_box(seen, *part.form.bounds)
        if len(near):
            inside[near] |= part.form.contains(seen[near], margin)
    return inside


def _move_to_floor(points: Points, rows: IntArray, feature: Part, model: Model) -> None:
    """Move the ink of faces along their normals onto the floor of a cut or the top of a boss. Hide that of lines."""
    on_faces = is_on_face(points[rows])
    _hide(points, rows[~on_faces])
    rows = rows[on_faces]
    if not len(rows):
        return
    floor = _faces_of(model.mesh, feature.key)
    # Rays are cast many at a time, so all the ink that faces about one way shares a normal.
    while len(rows):
        faces_alike = points["normal"][rows] @ points["normal"][rows[0]] > _SAME_WAY
        faces_alike[0] = True
        _drop(points, rows[faces_alike], floor, feature, float(model.size.max()))
        rows = rows[~faces_alike]


def _drop(points: Points, rows: IntArray, floor: Mesh, feature: Part, size: float) -> None:
    """Move points along their mean normal onto a feature's floor, and hide those that find none."""
    anchors, up = points["anchor"][rows].astype(float), unit(points["normal"][rows].astype(float).sum(axis=0))
    frame = space.facing(anchors[0], up)
    hits = drop(space.apply(space.inverse(frame), anchors)[:, :2], floor, frame)
    depths = (anchors - hits.points) @ up / size
    landed = hits.hit & (hits.normals @ up > _SAME_WAY)
    if feature.operation == "subtract":  # its floor cannot be above the face
        landed &= depths > -_RIM
    if not feature.form.is_feature:
        landed &= depths < _DEEPEST
    points["place"][rows[landed]] = points["anchor"][rows[landed]] = hits.points[landed]
    points["normal"][rows[landed]] = points["other_normal"][rows[landed]] = hits.normals[landed]
    _hide(points, rows[~landed])


def _faces_of(mesh: Mesh, key: int) -> Mesh:
    """Return the triangles that one part has left in a mesh."""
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
    """Hide points from turned views. The sketch's own view of the solid that it shows still has all its ink."""
    points["turned"][rows] = 0.0
