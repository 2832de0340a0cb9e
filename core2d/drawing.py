"""The front end from end to end: a sketch's strokes become clean feature lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.errors import counted
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.graph import Graph
from core2d.overtracing.junctions import Junction, find_junctions
from core2d.polyline import arc_lengths
from core2d.progress import advance
from core2d.settings import Settings
from core2d.strokes.stroke import Sketch, Stroke

_FEW, _AMONG = 0.1, 1.05  # times the length of the earlier ink, and times its sides
MAX_UPDATES = 12_000  # thirty times a dense sketch; it bounds the time that any file can take


@dataclass(frozen=True, eq=False)
class Drawing:
    """Clean lines, and the sketch they were derived from, which is left as it was."""

    sketch: Sketch
    lines: tuple[FeatureLine, ...]
    warnings: tuple[str, ...] = ()
    basis: "Drawing | None" = None
    """The drawing of fewer strokes that this one was made from by `extended`, if it was."""

    @cached_property
    def junctions(self) -> tuple[Junction, ...]:
        """Where the lines meet or cross."""
        return find_junctions(self.lines)


def extended(drawing: Drawing, sketch: Sketch) -> Drawing | None:
    """Blend a sketch's further strokes into a drawing of its earlier ones, which is far quicker than `find_lines`.

    Returns None unless the further strokes are few, lie among the others, and are all that has changed.
    """
    basis, count = drawing.basis or drawing, len(drawing.sketch.strokes)
    known, added = basis.sketch.strokes, sketch.strokes[len(basis.sketch.strokes) :]
    if not (drawing.lines and added and _essence(sketch.strokes[:count]) == _essence(drawing.sketch.strokes)):
        return None
    lengths = [sum(float(arc_lengths(stroke.points)[-1]) for stroke in each) for each in (added, known)]
    before, after = (np.ptp(np.concatenate([each.bounds for each in ink]), axis=0) for ink in (known, sketch.strokes))
    if lengths[0] > _FEW * lengths[1] or (after > _AMONG * before).any():
        return None
    graph = Graph(Settings.sketch(basis.sketch.size), drawing.lines)
    for index, stroke in enumerate(sketch.strokes[count:], count):
        if stroke.is_line:
            graph.add(stroke, index)
    return Drawing(sketch, graph.lines, drawing.warnings, basis)


def _essence(strokes: Sequence[Stroke]) -> list[tuple[object, ...]]:
    """List what a reading depends on. A stroke that has only been given another pen shares its points."""
    return [(id(stroke.points), stroke.role, stroke.layer, stroke.is_line) for stroke in strokes]


def find_lines(sketch: Sketch) -> Drawing:
    """The feature lines of a product sketch, with the sketch preset."""
    graph = Graph(Settings.sketch(sketch.size))
    # Long strokes make the better base for short ones, and the result then does not depend on the file's order.
    drawn = [(index, stroke) for index, stroke in enumerate(sketch.strokes) if stroke.is_line]
    order = sorted(drawn, key=lambda entry: -arc_lengths(entry[1].points)[-1])
    dots, warnings = 0, list(sketch.warnings)
    for done, (index, stroke) in enumerate(order):
        advance(done / len(order))
        if graph.updates > MAX_UPDATES:
            warnings.append(
                f"the drawing is very dense, so its {counted(len(order) - done, 'shortest stroke')} made no lines"
            )
            break
        dots += not graph.add(stroke, index)
    if dots:
        warnings.append(f"skipped {counted(dots, 'stroke')} too short to be a line")
    return Drawing(sketch, graph.lines, tuple(warnings))
