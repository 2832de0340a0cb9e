"""Ink as closed tubes in space, since lines in glTF have no width."""

from collections import defaultdict

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import runs, tangents, unit
from core2d.strokes.stroke import Colour
from recon3d.export.glb import Patchwork
from recon3d.solids.triangles import grid_triangles
from render.binding.marks import ContourMark, are_of_kind
from render.nib import colour_and_opacity, darkness, thickness
from render.ribbons import Points, Ribbons, is_on_face
from render.scene import Scene
from render.styles import USUAL_INK

_FLATTEST = 0.0012  # of the model's size: how far ink on a face stands off it
_SHADES = 4  # to which darkness is rounded, since each opacity needs a material of its own
_OUTLINE = 0.7  # of a silhouette stroke's darkness, since from other sides it is a profile line and no outline
_FAINTEST = 0.2  # ink that shows less in a turned view is left out
_LOOSENESS = 0.8  # of a point's offset from its line, by which it goes both to the side and outwards
_RAISED = 0.6  # of a tube's half height, by which its middle stands over the surface
_TIP = 0.2  # the size of a tube's end, beside that of the tube
_SIDES = 4
_START_CAP, _END_CAP = [[0, 1, 2], [0, 2, 3]], [[2, 1, 0], [3, 2, 0]]  # triangles over a cross-section's corners


def ink_tubes(scene: Scene) -> list[Patchwork]:
    """Return the ink that shows in a turned view, as one mesh for each colour and opacity.

    Nothing slides in a file, so silhouettes stay where they were drawn.
    """
    bound = Ribbons(scene.ribbons.points.copy(), scene.ribbons.counts)
    bound.points["turned"][are_of_kind(scene.ink, ContourMark)[bound.owners]] = _OUTLINE
    tubes: dict[tuple[Colour, float], list[FloatArray]] = defaultdict(list)
    for ribbon in (*bound.each(), *scene.creases.each()):
        for start, stop in runs(ribbon["turned"] > _FAINTEST):
            if stop - start > 1:
                tubes[_look(ribbon[start:stop])].append(_tube(ribbon[start:stop], scene))
    return [_patchwork(alike, colour, opacity) for (colour, opacity), alike in tubes.items()]


def _look(points: Points) -> tuple[Colour, float]:
    """Return one colour and one opacity for some points of a ribbon."""
    colour, of_pen = colour_and_opacity(points["tint"][0].astype(float).round(3).tolist(), USUAL_INK)
    shade = np.ceil(_SHADES * (points["turned"] * darkness(points["pressure"])).mean())
    return colour, min(round(float(of_pen * shade / _SHADES), 2), 1.0)


def _tube(points: Points, scene: Scene) -> FloatArray:
    """Return cross-sections (n + 2, 4, 3): a diamond round each point, and a smaller one beyond each end."""
    scale, places = scene.model.camera.scale, points["place"].astype(float)
    out, ahead = unit(points["normal"].astype(float) + points["other_normal"]), tangents(places)
    side = unit(np.cross(ahead, out))
    radii = (points["width"] / 2 * thickness(points["pressure"]) / scale)[:, None]
    heights = np.where(is_on_face(points)[:, None], _FLATTEST * scene.model.size.max(), radii)
    # Seen from any side, some of an edge's looseness should show, and none of it may sink into the solid.
    across = points["across"][:, None] / scale
    middles = places + _LOOSENESS * across * side + _LOOSENESS * np.abs(across) * out + _RAISED * heights * out
    diamonds = np.stack([radii * side, heights * out, -radii * side, -heights * out], axis=1)
    start = middles[0] - ahead[0] * radii[0] + _TIP * diamonds[0]
    end = middles[-1] + ahead[-1] * radii[-1] + _TIP * diamonds[-1]
    return np.concatenate([[start], middles[:, None] + diamonds, [end]])


def _patchwork(tubes: list[FloatArray], colour: Colour, opacity: float) -> Patchwork:
    """Join the cross-sections of some tubes with triangles, and close their ends."""
    triangles, first_vertex = [], 0
    for tube in tubes:
        vertices = first_vertex + np.arange(_SIDES * len(tube)).reshape(-1, _SIDES)
        wrapped = np.column_stack([vertices, vertices[:, 0]])
        walls = wrapped.ravel()[grid_triangles(len(tube), _SIDES + 1)]
        triangles += [walls, vertices[0, _START_CAP], vertices[-1, _END_CAP]]
        first_vertex += vertices.size
    return Patchwork(np.concatenate(tubes).reshape(-1, 3), np.concatenate(triangles), colour, opacity)
