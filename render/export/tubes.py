"""Ink as closed tubes in space, since lines in glTF have no width."""

from collections import defaultdict

import numpy as np

from core2d.arrays import FloatArray
from core2d.polyline import runs, tangents, unit
from core2d.strokes.stroke import Colour
from recon3d.export.glb import Patchwork
from recon3d.solids.triangles import grid_triangles
from render.binding.marks import ContourMark
from render.nib import darkness, thickness
from render.ribbons import Points, Ribbons
from render.scene import Scene
from render.styles import STYLES

_FLATTEST = 0.0012  # of the model's size: how far ink on a face stands off it
_SHADES = 4
_OUTLINE = 0.7  # of a silhouette stroke's darkness, since from other sides it is a profile line and no outline


def ink_tubes(scene: Scene) -> list[Patchwork]:
    """What shows in a turned view, by colour. Nothing slides in a file, so silhouettes stay where they were drawn."""
    points = scene.ribbons.points.copy()
    outlines = np.array([isinstance(mark, ContourMark) for mark in scene.ink], dtype=bool)
    points["turned"][outlines[scene.ribbons.owners]] = _OUTLINE
    grids: dict[tuple[Colour, float], list[FloatArray]] = defaultdict(list)
    for ribbons in (Ribbons(points, scene.ribbons.counts), scene.creases):
        for points in ribbons.each():
            for start, stop in runs(points["turned"] > 0.2):
                if stop - start > 1:
                    own = points[start:stop]
                    red, green, blue, alpha = own["tint"][0].astype(float).round(3).tolist()
                    shade = alpha * np.ceil(_SHADES * (own["turned"] * darkness(own["pressure"])).mean()) / _SHADES
                    colour = STYLES["marker"].ink if red < 0 else (red, green, blue)
                    assert colour
                    grids[colour, min(round(float(shade), 2), 1.0)].append(_tube(own, scene))
    return [_patchwork(tubes, *look) for look, tubes in grids.items()]


def _tube(points: Points, scene: Scene) -> FloatArray:
    """(n + 2, 4, 3) a diamond round each point, and a smaller one beyond each end."""
    scale, places = scene.model.camera.scale, points["place"].astype(float)
    out, ahead = unit(points["normal"].astype(float) + points["other_normal"]), tangents(places)
    side = unit(np.cross(ahead, out))
    radii = (points["width"] / 2 * thickness(points["pressure"]) / scale)[:, None]
    on_face = ~points["tangent"].any(axis=1, keepdims=True)
    heights = np.where(on_face, _FLATTEST * scene.model.size.max(), radii)
    # Seen from any side, some of an edge's looseness should show, and none of it may sink into the solid.
    across = points["across"][:, None] / scale
    places = places + 0.8 * across * side + 0.8 * np.abs(across) * out + 0.6 * heights * out
    rings = np.stack([radii * side, heights * out, -radii * side, -heights * out], axis=1)
    tips = places[[0, -1]] + ahead[[0, -1]] * radii[[0, -1]] * [[-1], [1]]
    return np.concatenate(
        [tips[:1, None] + 0.2 * rings[:1], places[:, None] + rings, tips[1:, None] + 0.2 * rings[-1:]]
    )


def _patchwork(tubes: list[FloatArray], colour: Colour, opacity: float) -> Patchwork:
    triangles, start = [], 0
    for tube in tubes:
        ids = start + np.arange(4 * len(tube)).reshape(-1, 4)
        caps = [ids[0, [[0, 1, 2], [0, 2, 3]]], ids[-1, [[2, 1, 0], [3, 2, 0]]]]
        triangles += [ids[:, [0, 1, 2, 3, 0]].ravel()[grid_triangles(len(tube), 5)], *caps]
        start += ids.size
    return Patchwork(np.concatenate(tubes).reshape(-1, 3), np.concatenate(triangles), colour, opacity)
