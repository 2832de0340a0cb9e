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


@dataclass(frozen=True, eq=False)
class Sketch:
    """The strokes on one sheet, in drawing order. Everything derived refers to them by index."""

    strokes: tuple[Stroke, ...]
    canvas: tuple[float, float] | None = None
    """Width and height of the sheet, where the file gives them."""
    warnings: tuple[str, ...] = ()
    """What reading the file had to pass over."""

    @cached_property
    def size(self) -> float:
        """The longer side of the product's ink, not counting what stands apart from it; 0 without lines."""
        paths = [stroke.points for stroke in self.strokes if (stroke.points != stroke.points[0]).any()]
        return _extent(list(compress(paths, main_group(paths, _extent(paths))))) if paths else 0.0


def _extent(paths: list[FloatArray]) -> float:
    ends = np.concatenate([part for path in paths for part in (path[:-1], path[1:])])
    lengths = np.concatenate([np.tile(np.hypot(*np.diff(path, axis=0).T), 2) for path in paths])
    # One wild sample makes two very long steps, which must not outweigh the drawing.
    lengths = np.minimum(lengths, 5 * np.quantile(lengths[lengths > 0], 0.9))
    low, high = np.quantile(ends, [0.01, 0.99], axis=0, weights=lengths, method="inverted_cdf")
    return float((high - low).max())
