"""The list of shapes that a vector file paints, in order."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import hypot
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from core2d.arrays import FloatArray
from core2d.reading.collecting import Collector
from core2d.reading.layers import Groups
from core2d.reading.limits import check_counts
from core2d.strokes.stroke import Role

if TYPE_CHECKING:
    from PIL import Image

Rgb = tuple[float, float, float]
"""From 0 to 255."""
WHITE: Rgb = (255.0, 255.0, 255.0)
BLACK: Rgb = (0.0, 0.0, 0.0)

_SAME_COLOUR = 10  # of 255 in each channel: a line that differs from its ground by less can hardly be seen
_TELLING = 4000  # strokes, from which it is judged how many a file will come to
_TOUCHING = 0.05  # of a line's width, which allows for coordinates that were rounded


class Tint(NamedTuple):
    """What an area or a line is painted with."""

    colour: Rgb
    opacity: float = 1.0


@dataclass(eq=False)
class Stencil:
    """A clip or a mask. What it is laid over shows as far as its shapes are light and opaque."""

    shapes: list["Shape"]


class Setting(NamedTuple):
    """What a shape has from the groups around it."""

    groups: Groups = ()
    stencils: tuple[Stencil, ...] = ()
    fade: float = 1.0
    """The opacity of its layers, as against its own."""
    hides: bool = True
    """False where it is blended with what lies under it, as a marker's ink is."""
    proof: Stencil | None = None
    """Where a renderer left any mark, for a shape that may be hidden in a way that its reader cannot see."""


@dataclass(eq=False, slots=True)
class Shape:
    """Paths that are filled, stroked or both; or a picture, whose one path is its corners from the top left."""

    paths: list[FloatArray]
    """Rows (x, y) on the paper, or (x, y, pressure)."""
    fill: Tint | None = None
    stroke: Tint | None = None
    width: float = 0.0
    setting: Setting = Setting()  # noqa: RUF009 (it is a tuple)
    even_odd: bool = False
    role: Role | None = None
    whites_out: bool = False
    """Whether it was drawn with an eraser, whatever its colour."""
    picture: "Callable[[], Image.Image] | None" = None
    """Decodes it, as RGBA."""


@dataclass(eq=False)
class Painting:
    """Takes shapes one by one, and refuses as soon as there are too many."""

    page: tuple[float, float] | None = None
    """Its width and height. What lies outside does not show."""
    paper: Rgb | None = None
    """The colour under all shapes, where the file gives one."""
    expected: int = 0
    """About how many paths the file has. More than the limit of strokes are read only while they join up."""
    shapes: list[Shape] = field(default_factory=list)
    collector: Collector = field(default_factory=Collector)
    _strokes: int = 0
    _paths: int = 0
    _end: list[float] = field(default_factory=lambda: [np.nan, np.nan])

    def add(self, shape: Shape) -> None:
        """Paint a shape over those before it. A path that goes on from the last counts as the same stroke."""
        shape.paths = [rows for path in shape.paths if len(rows := self.collector.usable(path))]
        for path in shape.paths:
            self._strokes += not (shape.stroke and touch(self._end, path[0].tolist(), shape.width))
            self._end = path[-1].tolist()
        self._paths += len(shape.paths)
        if self._strokes > _TELLING:
            check_counts(self._strokes * max(self.expected, self._paths) // self._paths)
        if shape.paths:
            self.shapes.append(shape)


def touch(end: list[float], start: list[float], width: float) -> bool:
    """Tell whether a line of some width starts where another ends."""
    return hypot(end[0] - start[0], end[1] - start[1]) <= _TOUCHING * width


def look_alike(first: Rgb, second: Rgb) -> bool:
    """Tell whether one colour would vanish on the other."""
    return all(abs(a - b) <= _SAME_COLOUR for a, b in zip(first, second, strict=True))


def bounds_of(paths: list[FloatArray]) -> FloatArray:
    """Return the top left and the bottom right (2, 2) of some paths."""
    points = paths[0][:, :2] if len(paths) == 1 else np.concatenate([path[:, :2] for path in paths])
    return np.array([points.min(axis=0), points.max(axis=0)])


def corners_of(box: FloatArray) -> FloatArray:
    """Return the closed outline (5, 2) of a box (2, 2), clockwise from its top left."""
    (left, top), (right, bottom) = box.tolist()
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])


def clip_to(outline: FloatArray) -> Stencil:
    """Return the stencil that shows what is inside an outline."""
    return Stencil([Shape([outline], Tint(WHITE))])
