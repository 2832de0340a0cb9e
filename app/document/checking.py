"""Whether a document that was read holds together, so that a fault shows on opening and not later."""

from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from app.document.document import Document, Steering
from app.document.underlay import underlay_picture
from core2d.constraints.relating import holding
from core2d.draft.draft import Draft
from core2d.strokes.stroke import Sketch
from recon3d.solids.edge import CONTROL_POINTS
from recon3d.solids.hexahedron import Hexahedron
from recon3d.solids.model import Model
from recon3d.solids.part import Part
from render.binding.marks import Mark
from render.styles import STYLES

_MAX_KEY = 100_000
_KINDS = {"extrude": "prism", "turn": "revolution", "sweep": "sweep"}


def check(document: Document) -> None:
    """Raises one of Python's usual errors if it does not."""
    strokes, steering, sizing = document.sketch.strokes, document.steering, document.sizing
    drawn_on = [stroke for each in document.additions for stroke in (each.stroke, *each.beside)]
    parts = document.solid.model.parts if document.solid else ()
    underlay = document.underlay
    facts = [
        all(stroke.pen is None or stroke.pen.width > 0 for stroke in (*strokes, *drawn_on)),
        document.sketch.canvas is None or min(document.sketch.canvas) > 0,
        _is_layered(document.sketch),
        _has_usable_guides(document),
        steering.corners is None or steering.corners.shape == (7, 2),
        _fits_sketch(steering, len(strokes)),
        sizing is None or (sizing.axis in range(3) and min(sizing.side, *sizing.stretch) > 0),
        underlay is None or min(underlay.width, *underlay_picture(underlay.image).size) > 0,
        document.look.style in STYLES,
        document.solid_underlay is None or _can_be_shown(document.solid_underlay.model),
        document.sheet is None or min(document.sheet.room) > 0,
        all(view.span > 0 for view in document.views),
        document.solid is not None or not document.additions,
        all(index >= 0 for part in parts for each in part.observations for index in each.strokes),
        all(_is_linked(part, document.draft) for part in parts),
    ]
    if not _is_in_order(parts):
        raise ValueError("the parts do not hold together")
    lengths = [seam.radius for part in parts for seam in part.seams] + [
        part.hollow.wall for part in parts if part.hollow
    ]
    if min(lengths, default=1.0) <= 0:
        raise ValueError("a seam's radius or a wall is not positive")
    if document.solid and (scene := document.scene):
        model = scene.model
        boxes = [form for part in parts for form in (part.form, part.sketched) if isinstance(form, Hexahedron)]
        with np.errstate(all="raise", under="ignore"):
            facts += [
                all(edge.control.shape == (CONTROL_POINTS, 3) for form in boxes for edge in form.edges),
                # A hidden part is not in the model's mesh, and must still be a solid when it is shown.
                all(np.isfinite(part.sharp.volume) for part in parts),
                {mark.part for mark in scene.marks} <= {part.key for part in parts},
                all(mark.stroke in range(len(strokes)) for mark in document.solid.marks),
                all(map(_is_whole, scene.marks)),
                model.corners is None or model.corners.shape == (7, 2),
                min(model.camera.scale, *model.size) > 0 <= model.camera.convergence,
                bool(np.isfinite(scene.ribbons.on_paper(model.camera)).all()),
            ]
    for draft in (document.draft, *(each for part in parts for each in part.drafts.values())):
        _check_draft(draft)
    if not all(facts):
        raise ValueError("the document does not hold together")


def _has_usable_guides(document: Document) -> bool:
    """Tell whether the grid, the mirror and the ellipse guide all have a place and a size."""
    facts: list[object] = []
    if grid := document.grid:
        facts.append(grid.scale > 0 <= grid.convergence)
    if mirror := document.mirror:
        facts.append(mirror.line.shape == (2, 2) and (mirror.line[0] != mirror.line[1]).any() and min(mirror.box) > 0)
    if guide := document.ellipse:
        shaped = guide.centre.shape == (2,) and guide.vanishing.shape == (3,) and guide.vanishing.any()
        facts.append(bool(shaped) and guide.radius > 0 and 0 < guide.openness <= 1)
    return all(facts)


def _is_layered(sketch: Sketch) -> bool:
    """Tell whether no two layers share a name, each has some opacity, and strokes are hidden as their layers are."""
    hidden = {layer.name: layer.hidden for layer in sketch.stack}
    return (
        len(hidden) == len(sketch.stack)
        and all(0 < layer.opacity <= 1 for layer in sketch.layers)
        and all(stroke.hidden == hidden[stroke.layer] for stroke in sketch.strokes)
    )


def _can_be_shown(model: Model) -> bool:
    with np.errstate(all="raise", under="ignore"):
        return _is_in_order(model.parts) and min(model.camera.scale, *model.size) > 0 <= model.camera.convergence


def _fits_sketch(steering: Steering, strokes: int) -> bool:
    """Tell whether the corrections name strokes that the sketch has, and their tables have the right shapes."""
    stated = [each for part in steering.parts for each in part.with_pieces]
    named = [index for each in stated for index in each.strokes]
    named += [index for each in steering.deleted for index in each.strokes]
    outlines = [each.within for each in stated if each.within is not None]
    vanishing = steering.vanishing
    return (
        all(index in range(strokes) for index in named)
        and all(each.strokes for each in stated)
        and all(outline.shape[1:] == (2,) and len(outline) > 2 for outline in outlines)
        and all(each.box.shape == (2, 2) and (each.box[1] > each.box[0]).all() for each in steering.deleted)
        and (vanishing is None or (vanishing.shape == (3, 3) and bool(vanishing.any(axis=1).all())))
    )


def _is_whole(mark: Mark) -> bool:
    """Tell whether a mark has a pen and some points, and a row for each point in every one of its tables."""
    tables = (getattr(mark, each.name) for each in fields(mark))
    lengths = {len(table) for table in tables if isinstance(table, np.ndarray | tuple)}
    return mark.pen.width > 0 and len(mark.pressures) > 0 and lengths == {len(mark.pressures)}


def _is_linked(part: Part, draft: Draft) -> bool:
    """Tell whether a part that follows a figure has the form which that gives, and the draft has the figure."""
    if (figure := part.figure) is None:
        return True
    axis = figure.axis
    has_axis = axis is not None and axis.shape == (2, 2) and bool((axis[0] != axis[1]).any())
    fits = part.kind == _KINDS[figure.use] and (has_axis if figure.use == "turn" else axis is None)
    return fits and all(key in draft.nodes for key in figure.nodes)


def _is_in_order(parts: Sequence[Part]) -> bool:
    """No key is used twice, and each part sits on a face of an earlier one."""
    faces: dict[int, list[str]] = {}
    for part in parts:
        if part.key in faces or not 0 <= part.key < _MAX_KEY:
            return False
        if part.seat and part.seat.face not in faces[part.seat.part]:
            return False
        faces[part.key] = [face.name for face in part.form.faces]
    return True


def _check_draft(draft: Draft) -> None:
    with np.errstate(all="raise", under="ignore"):
        for node in draft.nodes.values():
            ends = [draft.joints[key].point for key in node.ends or ()]
            if not (node.radius > 0 and np.isfinite(node.box).all() and node.quarters in (None, 1, 2, 3)):
                raise ValueError("a shape has no place")
            if (ends and not np.array_equal(ends, node.shape.ends)) or not [draft.strokes[i] for i in node.strokes]:
                raise ValueError("a shape is not on its joints")
        if max([-1, *draft.nodes, *draft.joints]) >= draft.next_key:
            raise ValueError("keys would be used twice")
        holding(draft, draft.relations)
