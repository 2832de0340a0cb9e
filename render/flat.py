"""Strokes and lines that lie flat on the paper, as vertices for flat.vert."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import norms, turning, unit
from core2d.strokes.stroke import Colour, Pen, Stroke
from render.nib import SPACING, essential, sampled, tint

VERTEX_FORMAT = ("2f 2f 2f 1f 1f 4f", "place", "heading", "corner", "width", "pressure", "tint")
"""The columns of a layer's vertices, as moderngl takes them."""
_PLACE, _HEADING, _WIDTH, _OPACITY, _COLUMNS = slice(0, 2), slice(2, 4), 6, 11, 12
_SHARP = 1.0  # radians; a ribbon that turned by more would twist
_FINER = 1.5  # a stroke with a pen of its own is sampled so much more closely, since its pen may be broad

# A corner is a side of the ribbon, -1 or 1, and then -1 or 1 on the cap before or after it. The outermost vertices are
# doubled, which gives the triangles between two ribbons of one strip no area.
_START_CAP = [(-1, -1), (-1, -1), (1, -1)]
_SIDES = [(-1, 0), (1, 0)]
_END_CAP = [(-1, 1), (1, 1), (1, 1)]
_CORNERS = np.array([*_START_CAP, *_SIDES, *_END_CAP])

_SAMPLES: WeakKeyDictionary[Stroke, tuple[Pen, FloatArray]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Layer:
    """Flat ink that is drawn in one go, as one triangle strip."""

    origin: FloatArray
    """(2,) places are measured from here, to keep their digits in single precision."""
    vertices: NDArray[np.float32]
    """Rows in the `VERTEX_FORMAT`."""
    least_width: float = 0.0
    """In pixels, at any zoom."""

    @property
    def widest(self) -> float:
        """The width of its broadest pen, in paper units."""
        return float(self.vertices[:, _WIDTH].max(initial=0.0))

    def mapped(self, matrix: FloatArray) -> "Layer":
        """Return it under an affine map (2, 3) that keeps angles, with its pens as wide as before."""
        vertices, linear = self.vertices.copy(), matrix[:, :2]
        vertices[:, _PLACE] = self.vertices[:, _PLACE] @ linear.T
        vertices[:, _HEADING] = unit(self.vertices[:, _HEADING] @ linear.T)
        return Layer(matrix @ np.append(self.origin, 1.0), vertices, self.least_width)


def ink_layer(strokes: Sequence[Stroke], usual: Pen, opacity: float = 1.0) -> Layer:
    """Lay strokes as their pens left them, or fainter. Those that name no pen get the `usual` one."""
    pens = [stroke.pen or usual for stroke in strokes]
    layer = _strip([_samples(stroke, pen) for stroke, pen in zip(strokes, pens, strict=True)], pens, 0.0)
    layer.vertices[:, _OPACITY] *= opacity
    return layer


def line_layer(paths: Sequence[FloatArray], colour: Colour | None, pixels: float, opacity: float = 1.0) -> Layer:
    """Lay even lines through paths (n, 2), which are so many pixels wide at any zoom."""
    at_full_pressure = [np.column_stack([path, np.ones(len(path))]) for path in paths]
    return _strip(at_full_pressure, [Pen(0.0, colour, opacity)] * len(paths), pixels)


def _samples(stroke: Stroke, pen: Pen) -> FloatArray:
    """Return the rows (x, y, pressure) that a stroke is drawn through. They are kept for as long as the stroke is."""
    known_pen, rows = _SAMPLES.get(stroke, (None, None))
    if rows is None or known_pen != pen:
        rows = sampled(stroke, pen.width, SPACING * pen.width / (1 if stroke.pen is None else _FINER))
        rows = rows[essential(rows, pen.width)]
        _SAMPLES[stroke] = pen, rows
    return rows


def _strip(paths: list[FloatArray], pens: list[Pen], least_width: float) -> Layer:
    """Widen paths of rows (x, y, pressure) into ribbons, each with its pen."""
    if not paths:
        return Layer(np.zeros(2), np.zeros((0, _COLUMNS), dtype=np.float32))
    rows, owners = np.concatenate(paths), np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    sources, is_first = _parted_at_sharp_turns(rows[:, :2], owners)
    is_last = np.roll(is_first, -1)
    points, pressures, owners = rows[sources, :2], rows[sources, 2], owners[sources]
    headings = _headings(points, is_last)

    # Every point has a vertex on each side, and a ribbon's first and last have those of a cap as well.
    has_corner = [is_first] * len(_START_CAP) + [np.ones_like(is_first)] * len(_SIDES) + [is_last] * len(_END_CAP)
    point, corner = np.nonzero(np.column_stack(has_corner))
    widths, tints = np.array([pen.width for pen in pens]), np.array([tint(pen) for pen in pens])
    origin, path = points[0], owners[point]
    columns = [points[point] - origin, headings[point], _CORNERS[corner], widths[path], pressures[point], tints[path]]
    return Layer(origin, np.column_stack(columns).astype(np.float32), least_width)


def _parted_at_sharp_turns(points: FloatArray, owners: IntArray) -> tuple[IntArray, BoolArray]:
    """Double each point at which a path turns sharply, so that one ribbon ends there and the next begins.

    Returns the row of `points` for each point of the ribbons, and whether that begins a ribbon.
    """
    begins_path = np.append(True, owners[1:] != owners[:-1])
    ends_path = np.roll(begins_path, -1)
    is_sharp = (np.abs(turning(points, 1)) > _SHARP) & ~begins_path & ~ends_path
    sources = np.repeat(np.arange(len(points)), 1 + is_sharp)
    is_second_copy = np.append(False, sources[1:] == sources[:-1])
    return sources, begins_path[sources] | is_second_copy


def _headings(points: FloatArray, is_last: BoolArray) -> FloatArray:
    """Return unit vectors (n, 2) half way between the steps into and out of each point, within its ribbon."""
    leaving = unit(np.roll(points, -1, axis=0) - points) * ~is_last[:, None]
    headings = unit(leaving + np.roll(leaving, 1, axis=0))
    headings[norms(headings) < 0.5] = 1.0, 0.0  # a dot has no direction, and any will do
    return headings
