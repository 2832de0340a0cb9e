"""Raw ink, exactly as it was drawn."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Literal

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError
from core2d.strokes.grouping import main_group

Role = Literal["edge", "detail", "construction"]
Colour = tuple[float, float, float]
"""sRGB from 0 to 1."""


@dataclass(frozen=True)
class Pen:
    """What a stroke was drawn with."""

    width: float
    """In paper units, at full pressure."""
    colour: Colour | None = None
    """None is the ink of the picture's style."""
    opacity: float = 1.0
    marker: bool = False
    """Whether it is a broad marker, which lays tone and draws no lines."""


@dataclass(frozen=True, eq=False)
class Stroke:
    """One movement of the pen, from touching the paper to leaving it."""

    points: FloatArray
    """(n, 2) in the paper's own units, y down."""
    times: FloatArray | None = None
    """(n,) seconds, as recorded: they may repeat or run backwards."""
    pressures: FloatArray | None = None
    """(n,) from 0 to 1."""
    pen: Pen | None = None
    """None is a pen that suits the size of the drawing."""
    role: Role | None = None
    """What the designer said it is; None leaves that to be judged."""
    freehand: FloatArray | None = None
    """(n, 2) where the pen really went, if `points` were snapped to a guide."""
    layer: str | None = None
    """The name of the layer or group that it was drawn on: a hint that strokes make one part."""
    hidden: bool = False
    """Whether that layer is hidden. The stroke keeps its number in the sketch, but is neither shown nor read."""

    def __post_init__(self) -> None:
        count = len(self.points)
        shapes = {"points": (count, 2), "times": (count,), "pressures": (count,), "freehand": (count, 2)}
        for name, shape in shapes.items():
            if getattr(self, name) is not None:
                values = np.asarray(getattr(self, name), dtype=float)
                if not count or values.shape != shape or not np.isfinite(values).all():
                    remedy = "give at least one finite (x, y), and a finite time and pressure for each or for none"
                    raise InkformError(f"a stroke's {name} cannot be used", remedy)
                object.__setattr__(self, name, values)

    @cached_property
    def bounds(self) -> FloatArray:
        """(2, 2) the top left and the bottom right."""
        return np.array([self.points.min(axis=0), self.points.max(axis=0)])

    @property
    def is_tone(self) -> bool:
        """Whether it shows as marker tone. Its pen then has the colour."""
        return not self.hidden and self.pen is not None and self.pen.marker

    @property
    def is_line(self) -> bool:
        """Whether it may be read as a line of the drawing, which tone and hidden strokes never are."""
        return not (self.hidden or self.is_tone)


@dataclass(frozen=True)
class SketchLayer:
    """How the strokes that name one layer are shown and guarded."""

    name: str | None
    """None is the layer of the strokes that name none."""
    hidden: bool = False
    """As each of its strokes says too."""
    locked: bool = False
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Sketch:
    """The strokes on one sheet, in drawing order. Everything derived refers to them by index."""

    strokes: tuple[Stroke, ...]
    canvas: tuple[float, float] | None = None
    """Width and height of the sheet, where the file gives them."""
    warnings: tuple[str, ...] = ()
    """What reading the file had to pass over."""
    layers: tuple[SketchLayer, ...] = ()
    """The layers that the designer has arranged, from the bottom up. `stack` has all of them."""

    @cached_property
    def stack(self) -> tuple[SketchLayer, ...]:
        """Every layer from the bottom up: the arranged ones, and then any others that strokes name. Never empty."""
        arranged = {layer.name for layer in self.layers}
        named = dict.fromkeys(stroke.layer for stroke in self.strokes)
        return (*self.layers, *(SketchLayer(name) for name in named if name not in arranged)) or (SketchLayer(None),)

    @cached_property
    def size(self) -> float:
        """The longer side of the product's ink, not counting what stands apart from it; 0 without lines."""
        paths = [each.points for each in self.strokes if each.is_line and (each.points != each.points[0]).any()]
        return _extent(list(compress(paths, main_group(paths, _extent(paths))))) if paths else 0.0


def _extent(paths: list[FloatArray]) -> float:
    ends = np.concatenate([part for path in paths for part in (path[:-1], path[1:])])
    lengths = np.concatenate([np.tile(np.hypot(*np.diff(path, axis=0).T), 2) for path in paths])
    # One wild sample makes two very long steps, which must not outweigh the drawing.
    lengths = np.minimum(lengths, 5 * np.quantile(lengths[lengths > 0], 0.9))
    low, high = np.quantile(ends, [0.01, 0.99], axis=0, weights=lengths, method="inverted_cdf")
    return float((high - low).max())
