"""Closed outlines in a plane: those of a draft, and those that rough ink encloses."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from core2d.arrays import FloatArray
from core2d.draft.draft import Draft
from core2d.draft.manner import Manner
from core2d.draft.stroke_update import draw
from core2d.identification.fitting import fit_circle, fit_ellipse
from core2d.polyline import arc_lengths, geometry, norms, resample
from core2d.shapes.curve import Curve, Shape
from core2d.shapes.primitives import Arc, Polyline
from core2d.strokes.stroke import Stroke
from recon3d.editing.placed_prisms import polygon

Outline = tuple[Shape, ...]
_CLOSED, _QUARTERED = 0.15, 6.0
_LIKE = 0.9  # the overlap at which a region is taken for a simpler shape


def reverse(shape: Shape) -> Shape:
    """An open shape, from its end to its start."""
    if isinstance(shape, Curve):
        return Curve.of(shape.cubics(1e-4 * float(np.ptp(shape.path(np.inf), axis=0).max() or 1.0))[::-1, ::-1])
    turned = replace(shape, points=shape.points[::-1])
    return replace(turned, sweep=-turned.sweep) if isinstance(turned, Arc) else turned


def chains(draft: Draft) -> list[tuple[Outline, bool]]:
    """Each object that does not branch, end to end, and whether it is closed."""
    found: list[tuple[Outline, bool]] = []
    for keys in draft.objects:
        nodes = [draft.nodes[key] for key in keys]
        if nodes[0].ends is None:
            found += [((nodes[0].shape,), True)] * (not isinstance(nodes[0].shape, Polyline))
            continue
        joints = [joint for node in nodes for joint in node.ends or ()]
        if max(map(joints.count, joints)) <= 2:
            at = first = min(joints, key=joints.count)
            shapes = []
            while node := next((each for each in nodes if at in (each.ends or ())), None):
                assert node.ends
                nodes.remove(node)
                forwards = node.ends[0] == at
                shapes.append(node.shape if forwards else reverse(node.shape))
                at = node.ends[forwards]
            found.append((tuple(shapes), at == first))
    return found


def region(outline: Outline) -> BaseGeometry:
    """What it encloses."""
    return shapely.make_valid(
        shapely.Polygon(np.concatenate([shape.at(np.linspace(0.0, 1.0, 49)) for shape in outline]))
    )


def drafted_outline(draft: Draft, point: FloatArray) -> Outline | None:
    """The smallest closed one around a point."""
    around = [outline for outline, closed in chains(draft) if closed and region(outline).contains(shapely.Point(point))]
    return min(around, key=lambda outline: region(outline).area, default=None)


def inked_outline(paths: Sequence[FloatArray], point: FloatArray, size: float) -> Outline | None:
    """The smallest region around a point that some ink encloses, across small gaps, as a clean shape.

    A loop that was drawn in one stroke stays whole where centre lines cross it.
    """
    loops = [path for path in paths if norms(path[0] - path[-1]) < _CLOSED * arc_lengths(path)[-1]]
    piece, whole = (_enclosed(each, point, size) if each else None for each in (paths, loops))
    area = whole if whole and (piece is None or whole.area < _QUARTERED * piece.area) else piece
    return simplest(area) if area else None


def _enclosed(paths: Sequence[FloatArray], point: FloatArray, size: float) -> shapely.Polygon | None:
    for gap in np.multiply(size, (0.004, 0.01, 0.022)).tolist():
        ink = shapely.union_all(shapely.buffer([geometry(path) for path in paths], gap, quad_segs=3))
        parts = [each for each in shapely.get_parts(ink) if isinstance(each, shapely.Polygon)]
        holes = [
            hole
            for each in parts
            for hole in map(shapely.Polygon, each.interiors)
            if hole.distance(shapely.Point(point)) <= gap
        ]
        if holes:
            inner = min(holes, key=lambda hole: (hole.distance(shapely.Point(point)), hole.area))
            # Strokes that poke in, such as hatching, are closed over.
            grown = inner.buffer(3 * gap, join_style="mitre", mitre_limit=2).buffer(-1.7 * gap, join_style="mitre")
            return max(
                (shapely.Polygon(each.exterior) for each in shapely.get_parts(grown)), key=lambda each: each.area
            )
    return None


def simplest(area: shapely.Polygon) -> Outline:
    """An upright rectangle, a circle or an ellipse if it is about one, and otherwise what the front end makes of it."""
    border = resample(shapely.get_coordinates(area.exterior), 200)
    (left, top), (right, bottom) = np.quantile(border, [0.1, 0.9], axis=0)
    box = polygon(np.array([(left, top), (right, top), (right, bottom), (left, bottom)]))
    options: list[tuple[float, Outline]] = [(0.0, box), (0.05, (fit_circle(border),)), (0.0, (fit_ellipse(border),))]
    grades = [region(each).intersection(area).area / region(each).union(area).area + bonus for bonus, each in options]
    if max(grades) > _LIKE:
        return options[int(np.argmax(grades))][1]
    start = int(np.hypot(*(border - border.mean(axis=0)).T).argmax())  # at a corner, if it has any
    loop = np.roll(border[:-1], -start, axis=0)
    cleaned = [outline for outline, closed in cleaned_chains([np.vstack([loop, loop[:1]])]) if closed]
    return cleaned[0] if cleaned else polygon(shapely.get_coordinates(area.simplify(0.004 * area.length))[:-1])


def cleaned_chains(
    paths: Sequence[FloatArray], times: Sequence[FloatArray | None] | None = None
) -> list[tuple[Outline, bool]]:
    """The `chains` that the front end makes of some paths, with their relations made exact."""
    draft, manner = Draft(), Manner(2 * float(np.ptp(np.concatenate(paths), axis=0).max()), grid=None, beautify=True)
    for path, own in zip(paths, times or [None] * len(paths), strict=True):
        draft = draw(draft, Stroke(path, own), manner)[0]
    return chains(draft)
