"""The order in which a sheet's ink is laid down, in the editor and in exported sketches alike."""

from functools import lru_cache
from typing import NamedTuple

from core2d.strokes.stroke import Sketch, SketchLayer, Stroke


class Coat(NamedTuple):
    """The marker tone or the lines of one layer."""

    layer: SketchLayer
    tone: bool
    strokes: tuple[Stroke, ...]
    """Those that show, in drawing order."""


@lru_cache(maxsize=1)
def coats(sketch: Sketch) -> tuple[Coat, ...]:
    """List two coats for every layer, from the bottom up. Tone comes first, so that it does not dull the lines."""
    sorted_out: dict[tuple[str | None, bool], list[Stroke]] = {}
    for stroke in sketch.strokes:
        if not stroke.hidden:
            sorted_out.setdefault((stroke.layer, stroke.is_tone), []).append(stroke)
    return tuple(
        Coat(layer, tone, tuple(sorted_out.get((layer.name, tone), ())))
        for layer in sketch.stack
        for tone in (True, False)
    )
