"""Deciding what a sheet of several drawings shows, and reading the flat views on any sheet."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.drawing import Drawing
from core2d.errors import InkformError
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.solids.model import Model, Side
from recon3d.views.flatness import Cues
from recon3d.views.panes import bounds_of, find_panes
from recon3d.views.segments import Segments
from recon3d.views.view_layout import Name, View, asymmetry, layouts, turned_top

_MOST_LAYOUTS = 2
_MARGIN = 0.08  # of a pane's size: a line whose middle is so near belongs to it
_CLEARLY = 0.1  # a layout that is less likely must score so much more, for each view
_FIRM = 0.5  # the firmness from which a dash counts towards a view's outline
_MOSTLY_LONG = 0.1  # the asymmetry that is forgiven a mirror line along the longer side


def read_views(drawing: Drawing, segments: Segments, front: Side | None, *, insist: bool) -> list[Model]:
    """Read a sheet as two or three flat views, if it looks like that or the designer does `insist`."""
    panes = find_panes(segments, insist=insist)
    found = layouts(segments, panes, insist=insist)[:_MOST_LAYOUTS] if len(panes) > 1 else []
    if found and not insist:
        elevations = [within(drawing, segments, view.bounds) for view in found[0] if view.name != "top"]
        if any(not each.lines or Cues.of_drawing(each).surely_perspective for each in elevations):
            return []
    return _models(drawing, segments, found, front)[0]


def read_lone_view(drawing: Drawing, segments: Segments, name: Name, front: Side | None) -> tuple[list[Model], float]:
    """Read the largest drawing on a sheet as one flat view. Its score, as that of a scene, is returned too."""
    bounds = next(iter(find_panes(segments, through_guides=False)), bounds_of(segments, segments.of_product))
    lengthwise = name == "top" and _mirrors_left_to_right(segments, bounds)
    return _models(drawing, segments, [(turned_top(bounds, -1.0) if lengthwise else View(name, bounds),)], front)


def beside_a_perspective(drawing: Drawing, segments: Segments) -> tuple[Drawing, list[FloatArray]]:
    """Part a sheet into the lines of its perspective and the bounds of any flat drawings beside that."""
    panes = find_panes(segments, through_guides=False)
    drawings = [within(drawing, segments, pane) for pane in panes] if len(panes) > 1 else []
    if not drawings or not all(each.lines for each in drawings):
        return drawing, []
    cues = [Cues.of_drawing(each) for each in drawings]
    found = layouts(segments, panes)
    for view in found[0] if found else ():
        if view.name == "top":  # an oval top view looks like a perspective, but lines up with the rest
            index = next(index for index, pane in enumerate(panes) if pane is view.bounds)
            cues[index] = cues[index]._replace(slanting=0.0, oval=0.0)
    main = max(range(len(panes)), key=lambda index: (cues[index].surely_perspective, not cues[index].surely_flat))
    if not cues[main].surely_perspective and (cues[main].surely_flat or found):
        return drawing, []
    flat = [pane for index, pane in enumerate(panes) if index != main and not cues[index].surely_perspective]
    return (drawings[main], flat) if flat else (drawing, [])


def with_proportions(model: Model, drawing: Drawing, segments: Segments, panes: list[FloatArray]) -> Model:
    """Let the flat views in some panes settle the proportions of a model that was read from a perspective."""
    from recon3d.views.proportions import Pane, proportioned

    found = []
    for bounds in panes:
        own = within(drawing, segments, bounds)
        dashes = Dashes.of(Evidence.of(own), drawing.sketch)
        middle, half = bounds.mean(axis=0) @ segments.upright.T, np.ptp(bounds, axis=0) / 2
        points = dashes.evidence.to_paper(dashes.points[dashes.firmness > _FIRM])
        strokes = tuple(sorted({stroke for line in own.lines for stroke in line.strokes}))
        found.append(Pane(points, np.array([middle - half, middle + half]), strokes))
    return proportioned(model, found)


def within(drawing: Drawing, segments: Segments, bounds: FloatArray) -> Drawing:
    """Keep the lines whose middles lie in a pane."""
    reach = np.ptp(bounds, axis=0) / 2 + _MARGIN * np.ptp(bounds, axis=0).max()
    middles = np.array([line.spline.beads[:, :2].mean(axis=0) for line in drawing.lines]) @ segments.upright
    own = (np.abs(middles - bounds.mean(axis=0)) < reach).all(axis=1)
    return replace(drawing, lines=tuple(line for line, kept in zip(drawing.lines, own, strict=True) if kept))


def _mirrors_left_to_right(segments: Segments, bounds: FloatArray) -> bool:
    """Tell whether a top view is its own mirror image from left to right, rather than from top to bottom."""
    turned, size = turned_top(bounds, -1.0), float(np.ptp(bounds, axis=0).max())
    longer = _MOSTLY_LONG * np.sign(turned.sizes[0] - turned.sizes[1])
    return bool(asymmetry(segments, turned, size) < asymmetry(segments, View("top", bounds), size) + longer)


def _models(
    drawing: Drawing, segments: Segments, found: list[tuple[View, ...]], front: Side | None
) -> tuple[list[Model], float]:
    """Read some layouts, the likeliest first, and give their models, best first, and the best one's score."""
    if not found:
        return [], -np.inf
    from recon3d.selection.confidence import is_scribble  # the compiled loops take half a second to load
    from recon3d.views.flat_model import empty_reading, flat_model, searched

    readings = searched([each for layout in found if (each := empty_reading(drawing.sketch, segments, layout))])
    scores = [each.study.score - _CLEARLY * len(each.layout) * number for number, each in enumerate(readings)]
    models: list[Model] = []
    for index in np.argsort(scores)[::-1]:
        if not all(map(is_scribble, readings[index].study.scenes)):
            with suppress(InkformError):  # its parts make no solid, so the next reading takes its place
                model = flat_model(readings[index], drawing.sketch, segments, front)
                models.append(replace(model, confidence=min(each.confidence for each in (model, *models))))
    return models, max(scores, default=-np.inf)
