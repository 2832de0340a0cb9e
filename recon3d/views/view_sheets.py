"""Each flat view as a drawing of its own: cut out of the page, laid out in the usual way, and sized like the others."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import find_lines
from core2d.polyline import arc_lengths, interpolate, runs
from core2d.strokes.stroke import Sketch
from recon3d.scoring.dashes import Dashes
from recon3d.scoring.evidence import Evidence
from recon3d.scoring.score import Sheet
from recon3d.views.segments import Segments
from recon3d.views.view_layout import AXES, View

_MARGIN = 0.05  # of a view's size: how much of the page round it is kept
_STEP = 0.01  # of a view's size
_CENTRE, _LONG = 0.012, 8  # how near a centre line keeps to the middle, and how many times as long it is at least
_DISPUTE = 1.1  # the ratio of two views' sizes from which the designer is told
_SIZES = ("width", "depth", "height")
_MOST_STEPS = 2000  # into which a stroke that leaves its pane is cut


class Cutting(NamedTuple):
    """The ink within one pane."""

    sketch: Sketch
    """On the upright page."""
    sources: IntArray
    """For each of its strokes, the stroke of the whole sketch that it is a stretch of."""


def cutting(sketch: Sketch, segments: Segments, bounds: FloatArray) -> Cutting:
    """Cut a pane out of the page. Dimension lines are left out, and a line that leaves the pane ends there."""
    size, strokes, sources = float(np.ptp(bounds, axis=0).max()), [], []
    low, high = bounds + _MARGIN * size * np.array([[-1.0], [1.0]])
    left_out = set(segments.strokes[segments.dimensions & ~segments.within(bounds, -_STEP * size)].tolist())
    for index, stroke in enumerate(sketch.strokes):
        points, times, pressures = stroke.points @ segments.upright, stroke.times, stroke.pressures
        within = ((points > low) & (points < high)).all(axis=1)
        beside = (points.max(axis=0) < low).any() or (points.min(axis=0) > high).any()
        if index in left_out or beside or not stroke.is_line:
            continue
        if not within.all():
            along = arc_lengths(points)
            places = np.linspace(0.0, along[-1], min(int(along[-1] / size / _STEP), _MOST_STEPS) + 2)
            pressures = None if pressures is None else np.interp(places, along, pressures)
            points, times = interpolate(places, along, points), None
            within = ((points > low) & (points < high)).all(axis=1)
        for start, stop in runs(within):
            own = None if pressures is None else pressures[start:stop]
            strokes.append(replace(stroke, points=points[start:stop], times=times, pressures=own, freehand=None))
            sources.append(index)
    return Cutting(Sketch(tuple(strokes)), np.array(sources, dtype=np.intp))


def agreed_sizes(layout: tuple[View, ...]) -> tuple[FloatArray, tuple[str, ...]]:
    """Find the width, depth and height on the page, 0 where no view shows one, and warn of those in dispute."""
    sizes, warnings = np.zeros(3), []
    for axis in range(3):
        shown = sorted(
            (view.sizes[AXES[view.name].index(axis)], view.name) for view in layout if axis in AXES[view.name]
        )
        if shown:
            (least, smaller), (most, larger) = shown[0], shown[-1]
            sizes[axis] = (least + most) / 2
            if most > _DISPUTE * least:
                excess = f"{100 * (most / least - 1):.0f} % more in the {larger} view than in the {smaller} view"
                warnings.append(f"the {_SIZES[axis]} is {excess}, so their mean was taken")
    return sizes, tuple(warnings)


def sheet_of(cut: Cutting, view: View, sizes: FloatArray) -> Sheet | None:
    """Find the lines of a view that has been stretched to the agreed sizes. None stands for a view without lines."""
    matrix, middle = view.directions.T * sizes[list(AXES[view.name])] / view.sizes, view.bounds.mean(axis=0)
    sketch = Sketch(tuple(replace(stroke, points=(stroke.points - middle) @ matrix) for stroke in cut.sketch.strokes))
    if 0 in AXES[view.name]:  # a line along the mirror plane is a centre line
        across, reach = AXES[view.name].index(0), _CENTRE * sizes.max()
        strokes = []
        for stroke in sketch.strokes:
            on_it = np.abs(stroke.points[:, across]).max() < reach
            long = np.ptp(stroke.points[:, 1 - across]) > _LONG * reach
            strokes.append(replace(stroke, role=stroke.role or "detail") if on_it and long else stroke)
        sketch = Sketch(tuple(strokes))
    drawing = find_lines(sketch)
    if not drawing.lines:
        return None
    return Sheet.of(Dashes.of(Evidence.about_origin(drawing, float(sizes.max())), sketch), flat=True)
