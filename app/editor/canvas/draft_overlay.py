"""Over a draft: the candidates on offer, the grid level that was used, and the marks of relations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import degrees

import numpy as np

from app.editor.canvas.sketcher import ACCENT, QUIET, Sketcher
from app.editor.desk import Desk
from app.editor.offer import Offer
from core2d.arrays import FloatArray
from core2d.constraints.equations import RULES
from core2d.constraints.relation import Relation
from core2d.draft.draft import Draft
from core2d.draft.operations import latest
from core2d.snapping.grid import Grid
from render.frame import Frame

CHOICE, CONFLICT, RELATION = "#c026a9", "#d92020", "#2b7a78"
_MAX_MARKS = 250
_PATCH = np.stack(np.meshgrid(*[np.arange(-1.0, 2.0)] * 2), axis=-1).reshape(-1, 2)


def paint_draft(sketcher: Sketcher, desk: Desk) -> None:
    """What suits the tool."""
    draft, tool, grid = desk.document.draft, desk.choices.tool, desk.manner.grid
    for key in desk.selection:
        if key in draft.nodes:
            sketcher.line(draft.nodes[key].path, ACCENT, 2.6)
    if tool == "pen" and grid and desk.offer:
        _paint_snaps(sketcher, draft, latest(draft), grid)
    if tool == "adjust":
        paint_relations(sketcher, draft, draft.relations, desk.conflict, CONFLICT)


def paint_offer(sketcher: Sketcher, offer: Offer) -> None:
    """The others faintly, and the chosen one's relations."""
    for index, option in enumerate(offer.options):
        for path in option.outlines if index != offer.chosen else ():
            if not any(np.array_equal(path, each) for each in offer.options[offer.chosen].outlines):
                sketcher.line(path, CHOICE, 1.3, 0.4)
    chosen = offer.options[offer.chosen]
    paint_relations(sketcher, chosen.draft, chosen.relations, chosen.relations, RELATION)


def _paint_snaps(sketcher: Sketcher, draft: Draft, keys: Sequence[int], grid: Grid) -> None:
    """Around each snapped point of some nodes, a patch of the grid that it went to."""
    nodes = [draft.nodes[key] for key in keys]
    snapped = [(draft.joints[key].point, draft.joints[key].level) for key in draft.joints_of(keys)]
    snapped += [(node.path[:-1].mean(axis=0), node.level) for node in nodes if node.shape.closed]
    for point, level in snapped[:12]:
        if level is not None and grid.step(level) * sketcher.frame.zoom > 4:
            for dot in grid.nearest(point, level) + grid.step(level) * _PATCH:
                sketcher.dot(dot, ACCENT, 1.6)
    if known := [(point, level) for point, level in snapped if level is not None]:
        point, level = known[-1]
        sketcher.label(point, f"{grid.step(level):g} mm grid", QUIET, (58.0, 22.0))


def paint_relations(
    sketcher: Sketcher, draft: Draft, relations: Sequence[Relation], lit: Sequence[Relation], colour: str
) -> None:
    """A mark beside each. Those that are `lit` have the colour, and show what they are relations to."""
    for relation, place in marks(draft, relations, sketcher.frame):
        if relation in lit:
            for key in relation.nodes:
                sketcher.line(draft.nodes[key].path, colour, 6.0, 0.16)
            if len(relation.joints) == 2:
                sketcher.line(
                    np.array([draft.joints[key].point for key in relation.joints]), colour, 1.0, 0.8, dashed=True
                )
        sketcher.badge(place, _text(relation), colour if relation in lit else RELATION)


def marks(draft: Draft, relations: Sequence[Relation], frame: Frame) -> Iterator[tuple[Relation, FloatArray]]:
    """The relations in sight, each with the screen position of its mark."""
    used = Counter[int]()
    for relation in relations:
        key = (relation.joints or relation.nodes)[-1]
        on_joint = key in draft.joints
        point = frame.to_screen(draft.joints[key].point if on_joint else draft.nodes[key].middle)
        if used.total() < _MAX_MARKS and (point > 0).all() and (point < frame.size).all():
            yield relation, point + np.array([14.0 + 19 * used[key], 13.0 if on_joint else -13.0])
            used[key] += 2 if _text(relation)[1:] else 1


def _text(relation: Relation) -> str:
    sign = RULES[relation.kind].sign
    if relation.kind in ("length", "radius"):
        return f"{sign}{relation.values[0]:.4g}"
    return f"{degrees(-relation.values[0]) % 180:.4g}°" if relation.kind in ("slope", "angle") else sign
