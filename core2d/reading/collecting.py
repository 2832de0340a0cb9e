"""The steps that all readers share, from rows of numbers to a sketch."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core2d.arrays import FloatArray
from core2d.errors import InkformError, counted
from core2d.reading.layers import Groups, layers_of, means_construction
from core2d.reading.limits import MAX_COORDINATE, check_counts
from core2d.strokes.stroke import Pen, Role, Sketch, Stroke

_PEN_WIDTHS = (0.003, 0.08)  # of the drawing's size: a hairline would vanish
_BLACK = 0.2
_LONGEST_TICK = 0.5  # seconds; a pen that seems to report less often counts in a smaller unit


@dataclass
class Collector:
    """Takes strokes one by one, and keeps count of what cannot be used."""

    warnings: list[str] = field(default_factory=list)
    _strokes: list[Stroke] = field(default_factory=list)
    _groups: list[Groups] = field(default_factory=list)
    _points: int = 0
    _lost: int = 0
    _empty: int = 0

    @property
    def strokes(self) -> int:
        """How many it has."""
        return len(self._strokes)

    def add(self, rows: FloatArray, pen: Pen | None = None, role: Role | None = None, groups: Groups = ()) -> None:
        """Rows are (x, y), or (x, y, time, pressure) with NaN for what was not recorded."""
        self._points += len(rows)
        check_counts(len(self._strokes) + 1, self._points)
        if len(usable := self.usable(rows)):
            times, pressures = map(_channel, usable[:, 2:].T) if rows.shape[1] > 2 else (None, None)
            self._strokes.append(Stroke(usable[:, :2], times, pressures, pen, role))
            self._groups.append(groups)

    def usable(self, rows: FloatArray) -> FloatArray:
        """Return the rows of a stroke whose x and y can be used, and count the others."""
        if len(rows) and np.abs(rows[:, :2]).max() <= MAX_COORDINATE:
            return rows
        usable = rows[(np.abs(rows[:, :2]) <= MAX_COORDINATE).all(axis=1)]
        self._lost += len(rows) - len(usable)
        self._empty += not len(usable)
        return usable

    def sketch(self, canvas: tuple[float, float] | None = None) -> Sketch:
        """Raises `InkformError` if there is no ink."""
        if not self._strokes:
            cause = "no point has a usable x and y" if self._lost else "the sketch has no strokes"
            raise InkformError(cause, "draw the product and save the sketch again")
        if self._lost:
            self.warnings.append(f"skipped {counted(self._lost, 'point')} whose x or y is missing, NaN or out of range")
        if self._empty:
            self.warnings.append(f"skipped {counted(self._empty, 'stroke')} without usable points")
        strokes = _with_visible_pens(_in_seconds(_with_unit_pressure(_on_layers(self._strokes, self._groups))))
        usable = canvas and all(0 < side <= MAX_COORDINATE for side in canvas)
        return Sketch(tuple(strokes), canvas if usable else None, tuple(self.warnings))


def pen_of(width: float, colour: Sequence[float], opacity: float = 1.0) -> Pen:
    """For a colour from 0 to 255. Black is taken as the ink of whichever style is chosen."""
    red, green, blue = (value / 255 for value in colour)
    own = None if max(red, green, blue) < _BLACK else (red, green, blue)
    return Pen(width if np.isfinite(width) else 0.0, own, min(opacity, 1.0) if opacity > 0.05 else 0.05)


def _channel(values: FloatArray) -> FloatArray | None:
    """Time or pressure with its gaps filled in; None where it was not recorded."""
    known = np.flatnonzero(np.abs(values) < 1e18)
    return np.interp(np.arange(len(values)), known, values[known]) if len(known) else None


def _on_layers(strokes: list[Stroke], groups: list[Groups]) -> list[Stroke]:
    """Give each stroke its layer, and the role that the layer's name implies unless it has one already."""
    layers = layers_of(groups)
    roles: dict[str, Role] = {name: "construction" for name in set(layers) if name and means_construction(name)}
    return [
        replace(stroke, layer=layer, role=stroke.role or roles.get(layer)) if layer else stroke
        for stroke, layer in zip(strokes, layers, strict=True)
    ]


def _with_unit_pressure(strokes: list[Stroke]) -> list[Stroke]:
    """A mouse records no pressure as zero throughout, and some tablets record raw levels."""
    peaks = [0.0 if stroke.pressures is None else float(stroke.pressures.max()) for stroke in strokes]
    full = max(peaks) if np.median([peak for peak in peaks if peak > 0] or [0.0]) > 1 else 1.0
    return [
        replace(stroke, pressures=None)
        if stroke.pressures is None or peak <= 0
        else replace(stroke, pressures=np.clip(stroke.pressures / full, 0.0, 1.0))
        for stroke, peak in zip(strokes, peaks, strict=True)
    ]


def _in_seconds(strokes: list[Stroke]) -> list[Stroke]:
    """From milliseconds or microseconds. Times that only number the points are left to be ignored."""
    steps = np.concatenate([np.zeros(0), *(np.diff(each.times) for each in strokes if each.times is not None)])
    ticks = steps[steps > 0]
    if not len(ticks) or np.median(ticks) <= _LONGEST_TICK or (steps == 1).all():
        return strokes
    unit = 1e3 if np.median(ticks) <= 1e3 * _LONGEST_TICK else 1e6
    return [each if each.times is None else replace(each, times=each.times / unit) for each in strokes]


def _with_visible_pens(strokes: list[Stroke]) -> list[Stroke]:
    if all(stroke.pen is None for stroke in strokes):
        return strokes
    low, high = np.multiply(_PEN_WIDTHS, Sketch(tuple(strokes)).size or 1.0).tolist()
    return [
        replace(each, pen=replace(each.pen, width=min(max(each.pen.width, low), high))) if each.pen else each
        for each in strokes
    ]
