"""Strokes and lines that lie flat on the paper, as vertices for flat.vert."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray
from core2d.polyline import norms, turning, unit
from core2d.strokes.stroke import Colour, Pen, Stroke
from render.nib import SPACING, essential, sampled

VERTEX_FORMAT = ("2f 2f 2f 1f 1f 4f", "place", "heading", "corner", "width", "pressure", "tint")
_SHARP = 1.0  # radians; a ribbon that turned by more would twist
_STYLE_INK = (-1.0, -1.0, -1.0)

_ROWS: WeakKeyDictionary[Stroke, tuple[Pen, FloatArray]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Layer:
    """One triangle strip."""

    origin: FloatArray
    """Places are measured from here, to keep their digits in single precision."""
    vertices: NDArray[np.float32]
    least_width: float = 0.0
    """In pixels, at any zoom."""

    @property
    def widest(self) -> float:
        """Of its pens, in paper units."""
        return float(self.vertices[:, 6].max(initial=0.0))

    def mapped(self, matrix: FloatArray) -> "Layer":
        """Return it under an affine map (2, 3) that keeps angles, with its pens as wide as before."""
        vertices = self.vertices.copy()
        vertices[:, :2] = self.vertices[:, :2] @ matrix[:, :2].T
        vertices[:, 2:4] = unit(self.vertices[:, 2:4] @ matrix[:, :2].T)
        return Layer(matrix @ np.append(self.origin, 1.0), vertices, self.least_width)


def tint(pen: Pen) -> tuple[float, ...]:
    """A pen's colour and opacity as the shaders take them."""
    return (*(pen.colour or _STYLE_INK), pen.opacity)


def ink_layer(strokes: Sequence[Stroke], usual: Pen, opacity: float = 1.0) -> Layer:
    """Strokes as their pens left them, or fainter."""
    pens = [stroke.pen or usual for stroke in strokes]
    layer = _ribbons([_rows(stroke, pen) for stroke, pen in zip(strokes, pens, strict=True)], pens, 0.0)
    layer.vertices[:, -1] *= opacity
    return layer


def line_layer(paths: Sequence[FloatArray], colour: Colour | None, pixels: float, opacity: float = 1.0) -> Layer:
    """Even lines through paths (n, 2), which are as wide at any zoom."""
    rows = [np.column_stack([path, np.ones(len(path))]) for path in paths]
    return _ribbons(rows, [Pen(0.0, colour, opacity)] * len(rows), pixels)


def _rows(stroke: Stroke, pen: Pen) -> FloatArray:
    if stroke not in _ROWS or _ROWS[stroke][0] != pen:
        rows = sampled(stroke, pen.width, SPACING * pen.width / (1 if stroke.pen is None else 1.5))
        _ROWS[stroke] = pen, rows[essential(rows, np.zeros(len(rows), dtype=bool), pen.width)]
    return _ROWS[stroke][1]


def _ribbons(paths: list[FloatArray], pens: list[Pen], least_width: float) -> Layer:
    if not paths:
        return Layer(np.zeros(2), np.zeros((0, 12), dtype=np.float32))
    rows, owners = np.concatenate(paths), np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    first = np.append(True, owners[1:] != owners[:-1])
    last = np.roll(first, -1)
    # At a sharp turn one ribbon ends and the next begins.
    copies = 1 + ((np.abs(turning(rows[:, :2], 1)) > _SHARP) & ~first & ~last)
    index = np.repeat(np.arange(len(rows)), copies)
    first = first[index] | np.append(False, index[1:] == index[:-1])
    last, points = np.roll(first, -1), rows[index, :2]
    ahead = unit(np.roll(points, -1, axis=0) - points) * ~last[:, None]
    heading = unit(ahead + np.roll(ahead, 1, axis=0))
    heading[norms(heading) < 0.5] = 1.0, 0.0

    # Two vertices a point and two a cap. The outermost are doubled, so that no triangle joins two ribbons.
    corners = np.array([(-1, -1), (-1, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (1, 1), (1, 1)])
    point, corner = np.nonzero(np.column_stack([first] * 3 + [np.ones_like(first)] * 2 + [last] * 3))
    looks = np.array([(pen.width, *tint(pen)) for pen in pens])[owners[index[point]]]
    columns = [(points - points[0])[point], heading[point], corners[corner], looks[:, 0], rows[index[point], 2]]
    return Layer(points[0], np.column_stack([*columns, looks[:, 1:]]).astype(np.float32), least_width)
