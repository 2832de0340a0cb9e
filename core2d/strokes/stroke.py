"""Raw ink, exactly as it was drawn."""

from dataclasses import dataclass

from core2d.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Stroke:
    """One movement of the pen, from touching the paper to leaving it."""

    points: FloatArray
    """(n, 2) in the paper's own units, y down."""
    times: FloatArray | None = None
    """(n,) seconds, as recorded: they may repeat or run backwards."""
    pressures: FloatArray | None = None
    """(n,) from 0 to 1."""


@dataclass(frozen=True, eq=False)
class Sketch:
    """The strokes on one sheet, in drawing order. Everything derived refers to them by index."""

    strokes: tuple[Stroke, ...]
    canvas: tuple[float, float] | None = None
    """Width and height of the sheet, where the file gives them."""
    warnings: tuple[str, ...] = ()
    """What reading the file had to pass over."""
