"""Marks as the table of points from which the ink shader builds its ribbons. The layout is ink.vert's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray
from core2d.polyline import perpendicular, unit
from recon3d.camera.camera import Camera
from recon3d.solids.hexahedron import Hexahedron
from render.binding.marks import EdgeMark, FaceMark, LooseMark, Mark

POINT = np.dtype(
    [
        ("place", "f4", 3),
        ("across", "f4"),  # paper units to the side of the tangent's image
        ("tangent", "f4", 3),
        ("cap", "f4"),  # -1 and 1 on the extra points that round off a ribbon's ends
        ("correction", "f4", 2),  # on the paper: from where the solid puts the point to where it was drawn
        ("own", "f4"),  # how much it shows in the sketch's view
        ("turned", "f4"),  # and in the others
        ("anchor", "f4", 3),  # the point of the solid whose visibility it shares
        ("pressure", "f4"),
        ("normal", "f4", 4),  # of the faces at the anchor: it shows if either faces the eye
        ("other_normal", "f4", 4),
    ]
)
Points = NDArray[np.void]
_OVERSHOOT = (0.04, 0.09)  # of the solid's size: overshoot fades over this range once the view turns


def mark_points(mark: Mark, part: Hexahedron, camera: Camera) -> Points:
    """One ribbon."""
    points = np.zeros(len(mark.pressures), POINT)
    points["pressure"], points["own"] = mark.pressures, mark.paper is not None
    if isinstance(mark, EdgeMark):
        _about_edge(points, mark, part)
    elif isinstance(mark, FaceMark):
        points["place"] = points["anchor"] = mark.face.at(*mark.coordinates.T)
        points["normal"][:, :3] = points["other_normal"][:, :3] = mark.face.normal(*mark.coordinates.T)
        points["turned"] = 1.0
    elif isinstance(mark, LooseMark):
        points["place"] = points["anchor"] = mark.points
    if mark.paper is not None:
        points["correction"] = mark.paper - _on_paper(points, camera, part.size)
    return points


def _on_paper(points: Points, camera: Camera, model_size: float) -> FloatArray:
    """Where ink.vert puts points, before their correction."""
    places = points["place"].astype(float)
    image = camera.project(places)
    step = 0.005 * model_size
    heading = (camera.project(places + step * points["tangent"]) - image) / (step * camera.scale)
    # An edge seen end on has no sides, so its ink closes up on it.
    side = perpendicular(heading) / np.maximum(np.linalg.norm(heading, axis=1, keepdims=True), 0.3)
    return np.asarray(image + points["across"][:, None] * side)


def ribbon_table(ribbons: Sequence[Points]) -> tuple[Points, NDArray[np.uint32]]:
    """All ribbons with their end caps, and triangles over vertices numbered 2 * point + side."""
    table = np.concatenate([rows[[0, *range(len(rows)), -1]] for rows in ribbons])
    ends = np.cumsum([len(rows) + 2 for rows in ribbons])
    table["cap"][ends - 1], table["cap"][np.append(0, ends[:-1])] = 1, -1
    starts = 2 * np.flatnonzero(table["cap"] != 1)
    return table, (starts[:, None] + [0, 1, 2, 2, 1, 3]).astype(np.uint32)


def _about_edge(points: Points, mark: EdgeMark, part: Hexahedron) -> None:
    edge, within = mark.edge, np.clip(mark.along, 0.0, 1.0)
    velocity = (edge.at(within + 1e-4) - edge.at(within - 1e-4)) / 2e-4
    overshoot = (mark.along - within)[:, None] * velocity
    points["anchor"] = edge.at(within)
    points["place"] = points["anchor"] + overshoot
    points["tangent"], points["across"] = unit(velocity), mark.across
    points["turned"] = np.interp(np.linalg.norm(overshoot, axis=1) / part.size, _OVERSHOOT, (1.0, 0.0))
    faces = [face for face in part.faces if edge in face.edges]
    for field, face in zip(("normal", "other_normal"), faces, strict=True):
        side = face.edges.index(edge)
        border = np.full(len(within), float(side % 2))
        points[field][:, :3] = face.normal(within, border) if side < 2 else face.normal(border, within)
