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
from recon3d.editing.outline_chains import overlap
from recon3d.editing.placed_prisms import polygon

Outline = tuple[Shape, ...]
_CLOSED = 0.15  # of a path's length: one whose ends are nearer than this is a loop
_QUARTERED = 6.0  # a loop of less than so many times the area of a piece of it has only been crossed by centre lines
_GAPS = (0.004, 0.01, 0.022)  # of the size: how far ink is thickened, in turn, until it encloses a point
_CIRCLE_BONUS = 0.05  # of overlap: an ellipse must fit by so much better than a circle
_SIMPLIFYING = 0.004  # of a region's perimeter
_LIKE = 0.9  # the overlap at which a region is taken for a simpler shape


def reverse(shape: Shape) -> Shape:
    """Return an open shape running from its end to its start."""
    if isinstance(shape, Curve):
        size = float(np.ptp(shape.path(np.inf), axis=0).max() or 1.0)
        return Curve.of(shape.cubics(1e-4 * size)[::-1, ::-1])
    turned = replace(shape, points=shape.points[::-1])
    return replace(turned, sweep=-turned.sweep) if isinstance(turned, Arc) else turned


def chains(draft: Draft) -> list[tuple[Outline, bool]]:
    """Return the shapes of each object of a draft that does not branch, end to end, and whether they close."""
    found: list[tuple[Outline, bool]] = []
    for keys in draft.objects:
        nodes = [draft.nodes[key] for key in keys]
        if nodes[0].ends is None:
            if not isinstance(nodes[0].shape, Polyline):
                found.append(((nodes[0].shape,), True))
            continue
        joints = [joint for node in nodes for joint in node.ends or ()]
        if max(map(joints.count, joints)) <= 2:
            at = first = min(joints, key=joints.count)  # a loose end, if there is one
            shapes = []
            while node := next((each for each in nodes if at in (each.ends or ())), None):
                assert node.ends
                nodes.remove(node)
                start, end = node.ends
                shapes.append(node.shape if at == start else reverse(node.shape))
                at = end if at == start else start
            found.append((tuple(shapes), at == first))
    return found


def region(outline: Outline) -> BaseGeometry:
    """Return the area that an outline encloses."""
    return shapely.make_valid(
        shapely.Polygon(np.concatenate([shape.at(np.linspace(0.0, 1.0, 49)) for shape in outline]))
    )


def drafted_outline(draft: Draft, point: FloatArray) -> Outline | None:
    """Return the smallest closed outline of a draft around a point, if there is one."""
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
    """Return the smallest area around a point that some paths enclose, bridging as small gaps as will do."""
    for gap in np.multiply(size, _GAPS).tolist():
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
    """Return a region's outline: an upright rectangle, a circle or an ellipse if it is about one, or else cleaned."""
    border = resample(shapely.get_coordinates(area.exterior), 200)
    (left, top), (right, bottom) = np.quantile(border, [0.1, 0.9], axis=0)
    box = polygon(np.array([(left, top), (right, top), (right, bottom), (left, bottom)]))
    options: list[Outline] = [box, (fit_circle(border),), (fit_ellipse(border),)]
    grades = np.add([overlap(region(each), area) for each in options], [0.0, _CIRCLE_BONUS, 0.0])
    if grades.max() > _LIKE:
        return options[int(grades.argmax())]
    start = int(np.hypot(*(border - border.mean(axis=0)).T).argmax())  # at a corner, if it has any
    loop = np.roll(border[:-1], -start, axis=0)
    cleaned = [outline for outline, closed in cleaned_chains([np.vstack([loop, loop[:1]])]) if closed]
    return cleaned[0] if cleaned else polygon(shapely.get_coordinates(area.simplify(_SIMPLIFYING * area.length))[:-1])


def cleaned_chains(
    paths: Sequence[FloatArray], times: Sequence[FloatArray | None] | None = None
) -> list[tuple[Outline, bool]]:
    """The `chains` that the front end makes of some paths, with their relations made exact."""
    draft, manner = Draft(), Manner(2 * float(np.ptp(np.concatenate(paths), axis=0).max()), grid=None, beautify=True)
    for path, own in zip(paths, times or [None] * len(paths), strict=True):
        draft = draw(draft, Stroke(path, own), manner)[0]
    return chains(draft)
