"""One HTML file in which a client can turn designs, with their ink. It needs no network, and no WebGL."""

import json
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import asdict
from html import escape
from importlib.resources import files
from string import Template

import numpy as np
from numpy.typing import ArrayLike

from core2d.arrays import FloatArray
from core2d.export.text import hex_colour, one_line
from core2d.progress import advance
from recon3d.solids.materials import FINISHES
from recon3d.solids.space import Z
from render.binding.silhouette_rings import ACROSS, BINS, OUTWARDS, PRESSURE, SHOWN, TINT, WIDTH, bounding_sphere
from render.lines import curved_triangles
from render.lineup import DISTANCE, GAP, Exhibit
from render.mesh_polylines import STEP
from render.nib import darkness, thickness
from render.orbit import Pose
from render.ribbons import Points, is_on_face
from render.scene import Scene
from render.styles import STYLES, USUAL_INK, Style

_SCRIPTS = ("designs.js", "shading.js", "surfaces.js", "ink.js", "turning.js")
_INK_COLUMNS = 16


def web_page(scene: Scene, pose: Pose, title: str, style: Style = STYLES["marker"]) -> bytes:
    """Make the page of one design, which opens in a pose."""
    exhibit = Exhibit(title, scene, style)
    return lineup_page([exhibit], exhibit.stance(pose), title)


def lineup_page(exhibits: Sequence[Exhibit], stance: Pose, title: str) -> bytes:
    """Make a page on which designs stand side by side and turn together. web/designs.js describes the data.

    Names are written into the page's text alone, and never into its data or its script.
    """
    designs = []
    for done, exhibit in enumerate(exhibits):
        advance(done / len(exhibits))
        designs.append(_design(exhibit))
    data = {
        "view": {"turn": -stance.turn, "rise": stance.rise, "distance": DISTANCE, "gap": GAP},
        "sliding": {"bins": BINS, "outwards": OUTWARDS},
        "ink": USUAL_INK,
        "designs": designs,
    }
    folder, several = files(__package__) / "web", len(exhibits) > 1
    captions = (f"<li><b>{_text(each.name)}</b>{each.sizes}</li>" for each in exhibits if several)
    page = Template((folder / "page.html").read_text("utf-8")).substitute(
        title=_text(title),
        about=f"{len(exhibits)} designs at one scale" if several else _text(_about(exhibits[0])),
        paper=hex_colour(exhibits[0].style.paper),
        captions="\n".join(captions),
        data=json.dumps(data, allow_nan=False),
        script="\n".join((folder / name).read_text("utf-8") for name in _SCRIPTS),
    )
    return page.encode()


def _text(name: str) -> str:
    return escape(one_line(name))


def _about(exhibit: Exhibit) -> str:
    names = [part.name for part in exhibit.scene.model.parts if part.operation == "add" and not part.hidden]
    return f"{exhibit.sizes} · {', '.join(names)}" if len(names) > 1 else exhibit.sizes


def _design(exhibit: Exhibit) -> dict[str, object]:
    scene, style = exhibit.scene, exhibit.style
    model, surface, ambient, scale = scene.model, scene.surface, scene.surface.ambient, scene.model.camera.scale
    ink = [points for each in (scene.ribbons, scene.creases) for points in each.each() if points["turned"].any()]
    shade, corners = scene.shadow.cast(Z)
    materials = ((style.material_of(own), run) for own, run in surface.runs.items())
    return {
        "style": asdict(style),
        "bounds": model.bounds.tolist(),
        "reach": exhibit.reach,
        "pen": scene.hand.pen.width / scale,
        "vertices": _packed(np.column_stack([surface.rows, surface.places, surface.parts]), "<f4"),
        "triangles": _packed(surface.triangles, "<u4"),
        "runs": [[run.start, run.stop, material and asdict(FINISHES[material])] for material, run in materials],
        "ambient": {
            "corner": ambient.corner.tolist(),
            "cell": ambient.cell,
            "blur": ambient.blur,
            "counts": ambient.fullness.shape[::-1],
            "fullness": _packed(ambient.fullness, "u1"),
        },
        "shadow": {
            "corners": corners.tolist(),
            "side": len(shade),
            "darkness": _packed(np.rint(255 * (style.shadow * scene.shadow.density * shade).clip(0, 1)), "u1"),
        },
        "ink": _packed(np.concatenate([np.zeros((0, _INK_COLUMNS)), *(_rows(points, scale) for points in ink)]), "<f4"),
        "strokes": [[len(points), *points["tint"][0].astype(float).round(3).tolist()] for points in ink],
        "step": STEP * float(model.size.max()),
        "rings": _rings(scene),
    }


def _rows(points: Points, scale: float) -> FloatArray:
    """Return a ribbon's points as the rows that designs.js describes, with all lengths in millimetres."""
    width = points["width"] * thickness(points["pressure"]) / scale
    columns = [points[name] for name in ("place", "anchor", "normal", "other_normal")]
    opacity = points["turned"] * darkness(points["pressure"])
    return np.column_stack([*columns, points["across"] / scale, width, opacity, is_on_face(points)])


def _rings(scene: Scene) -> dict[int, dict[str, object]]:
    """Return the silhouette strokes of each part that has a curved face, by its key."""
    model, found = scene.model, dict[int, dict[str, object]]()
    round_parts, scale = model.mesh.parts[curved_triangles(model.mesh)], model.camera.scale
    for part, ring in zip(model.parts, scene.rings.table, strict=True):
        if part.key in round_parts:
            ring = ring[ring[..., SHOWN].any(axis=1)]  # without the layers that only other parts use
            centre, radius = bounding_sphere(part)
            width = ring[..., WIDTH] * thickness(ring[..., PRESSURE]) / scale
            opacity = ring[..., SHOWN] * darkness(ring[..., PRESSURE])
            rows = _packed(np.dstack([ring[..., ACROSS] / scale, width, opacity, ring[..., TINT]]), "<f4")
            found[part.key] = {"centre": centre.tolist(), "radius": radius, "paired": part.paired, "rows": rows}
    return found


def _packed(values: ArrayLike, kind: str) -> str:
    """Encode an array as base64, with numbers of some numpy type."""
    return b64encode(np.asarray(values).astype(kind).tobytes()).decode()
