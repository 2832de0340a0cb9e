"""One HTML file in which a client can turn the model, with its ink. It needs no network, and no WebGL."""

import json
from base64 import b64encode
from dataclasses import asdict
from html import escape
from importlib.resources import files
from string import Template

import numpy as np
import shapely
from numpy.typing import ArrayLike

from core2d.arrays import FloatArray
from core2d.export.text import one_line
from render.binding.sliding import ACROSS, BINS, OUTWARDS, PRESSURE, SHOWN, TINT, WIDTH, ball
from render.lines import STEP, curved_triangles
from render.nib import darkness, thickness
from render.orbit import Pose, orbit
from render.ribbons import Points
from render.scene import Scene
from render.styles import STYLES


def web_page(scene: Scene, pose: Pose, title: str) -> bytes:
    """It opens in a pose. web/turning.js describes the data."""
    model, (rows, triangles) = scene.model, scene.surface
    camera = orbit(model.camera, pose, steady=True).camera
    split, _, places = model.mesh.split
    ink = [points for each in (scene.ribbons, scene.creases) for points in each.each() if points["turned"].any()]
    data = {
        "style": asdict(STYLES["marker"]),
        "view": {"turn": camera.turn, "rise": camera.rise, "convergence": model.camera.convergence},
        "bounds": model.bounds.tolist(),
        "shadows": [_outline(points[:, :2]) for points in scene.shadow.slices[1]],
        "vertices": _packed(np.column_stack([np.delete(rows, [6, 7], axis=1), places, split[:, 8]]), "<f4"),
        "triangles": _packed(triangles, "<u4"),
        "ink": _packed(np.concatenate([np.zeros((0, 16)), *(_rows(points, camera.scale) for points in ink)]), "<f4"),
        "strokes": [[len(points), *points["tint"][0].astype(float).round(3).tolist()] for points in ink],
        "sliding": {"bins": BINS, "outwards": OUTWARDS, "step": STEP * model.size.max(), "rings": _rings(scene)},
    }
    folder, sizes = files(__package__) / "web", " \N{MULTIPLICATION SIGN} ".join(f"{side:.4g}" for side in model.size)
    names = [part.name for part in model.parts if part.operation == "add" and not part.hidden]
    page = Template((folder / "page.html").read_text("utf-8")).substitute(
        title=escape(one_line(title)),
        about=escape(one_line(f"{sizes} mm" + f" · {', '.join(names)}" * (len(names) > 1))),
        data=json.dumps(data, allow_nan=False),
        script=(folder / "turning.js").read_text("utf-8"),
    )
    return page.encode()


def _rows(points: Points, scale: float) -> FloatArray:
    width = points["width"] * thickness(points["pressure"]) / scale
    columns = [points[name] for name in ("place", "anchor", "normal", "other_normal")]
    on_face = ~points["tangent"].any(axis=1)
    opacity = points["turned"] * darkness(points["pressure"])
    return np.column_stack([*columns, points["across"] / scale, width, opacity, on_face])


def _outline(points: FloatArray) -> list[list[float]]:
    """The corners of the convex hull of some points (n, 2)."""
    return list(shapely.get_coordinates(shapely.MultiPoint(points).convex_hull).round(3).tolist())


def _rings(scene: Scene) -> dict[int, dict[str, object]]:
    """By key, the silhouette strokes of each part that has a curved face."""
    model, found = scene.model, dict[int, dict[str, object]]()
    round_parts, scale = model.mesh.parts[curved_triangles(model.mesh)], model.camera.scale
    for part, ring in zip(model.parts, scene.rings.table, strict=True):
        if part.key in round_parts:
            ring, (centre, radius) = ring[ring[..., SHOWN].any(axis=1)], ball(part)
            width = ring[..., WIDTH] * thickness(ring[..., PRESSURE]) / scale
            opacity = ring[..., SHOWN] * darkness(ring[..., PRESSURE])
            rows = _packed(np.dstack([ring[..., ACROSS] / scale, width, opacity, ring[..., TINT]]), "<f4")
            found[part.key] = {"centre": centre.tolist(), "radius": radius, "paired": part.paired, "rows": rows}
    return found


def _packed(values: ArrayLike, kind: str) -> str:
    return b64encode(np.asarray(values).astype(kind).tobytes()).decode()
