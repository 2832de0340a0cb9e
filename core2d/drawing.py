"""The front end from end to end: a sketch's strokes become clean feature lines."""

from dataclasses import dataclass
from functools import cached_property

from core2d.errors import counted
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.graph import Graph
from core2d.overtracing.junctions import Junction, find_junctions
from core2d.polyline import arc_lengths
from core2d.progress import advance
from core2d.settings import Settings
from core2d.strokes.stroke import Sketch

MAX_UPDATES = 12_000  # thirty times a dense sketch; it bounds the time that any file can take


@dataclass(frozen=True, eq=False)
class Drawing:
    """Clean lines, and the sketch they were derived from, which is left as it was."""

    sketch: Sketch
    lines: tuple[FeatureLine, ...]
    warnings: tuple[str, ...] = ()

    @cached_property
    def junctions(self) -> tuple[Junction, ...]:
        """Where the lines meet or cross."""
        return find_junctions(self.lines)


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
