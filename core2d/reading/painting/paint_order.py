"""Telling ink from what only hides ink, by painting a page's shapes in their order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray
from core2d.polyline import arc_lengths, cross
from core2d.progress import advance
from core2d.reading.painting.raster import Rasteriser, Window
from core2d.reading.painting.segment_joining import pressures_of
from core2d.reading.painting.shapes import Rgb, Shape, Stencil, Tint, bounds_of, look_alike
from core2d.tracing.medial_axis import centre_lines

_OPAQUE = 0.9  # paint that is more opaque hides what lies under it
_VEILING = 0.6  # paint of the paper's colour that is more opaque fades it to an underlay
_PAPER_AREA = 0.81  # of the page's: a fill that is larger is the paper
_DAB = 0.04  # of the drawing's size
_PROBES = np.linspace(0.0, 1.0, 9)  # along a shape, where the ground is looked at


@dataclass(frozen=True, eq=False)
class Line:
    """Ink, before anything is cut from it."""

    rows: FloatArray
    """(x, y) or (x, y, pressure)."""
    width: float
    tint: Tint
    shape: Shape
    order: int
    """How many shapes were painted before its own."""

    @property
    def stencils(self) -> tuple[Stencil, ...]:
        """All that it shows through."""
        setting = self.shape.setting
        return (*setting.stencils, setting.proof) if setting.proof else setting.stencils

    @cached_property
    def box(self) -> FloatArray:
        """(2, 2) its top left and its bottom right."""
        return bounds_of([self.rows])

    @cached_property
    def length(self) -> float:
        """Along it."""
        return float(arc_lengths(self.rows[:, :2])[-1])


class Covers:
    """For each pixel, the order of the last shape that hid what lay there, and of the last that veiled it; or -1."""

    def __init__(self, window: Window, rasteriser: Rasteriser, paper: Rgb) -> None:
        self.window, self.rasteriser = window, rasteriser
        self.hidden = np.full((window.rows, window.columns), -1, np.int32)
        self.veiled = self.hidden.copy()
        self.last = -1
        """The order of the last shape that did either."""
        self._colours = {-1: paper}

    def grounds(self, shape: Shape) -> list[Rgb]:
        """Return the colours that lie under a shape's outline so far, at several places."""
        if self.last < 0:
            return [self._colours[-1]]
        path = max(shape.paths, key=len)
        probes = path[np.rint(_PROBES * (len(path) - 1)).astype(np.intp)]
        return [self._colours[order] for order in self.hidden[self.window.pixels(probes)].tolist()]

    def add(self, shape: Shape, order: int, tint: Tint, *, filled: bool, blank: bool) -> None:
        """Paint a shape's fill or its stroke, which is `blank` if it has the colour of its ground."""
        opacity = tint.opacity * shape.setting.fade
        if not shape.setting.hides or opacity < (_VEILING if blank else _OPAQUE):
            return
        part, place = self.window.around(bounds_of(shape.paths), shape.width)
        if part.rows and part.columns:
            covered: BoolArray = (self.rasteriser.inside if filled else self.rasteriser.along)(shape, part)
            if shape.setting.stencils:
                covered &= self.rasteriser.through(shape.setting.stencils, part) > _OPAQUE
            (self.hidden if opacity >= _OPAQUE else self.veiled)[place][covered] = order
            self._colours[order], self.last = tint.colour, order


def lines_of(shapes: list[Shape], page: FloatArray | None, covers: Covers) -> list[Line]:
    """Return the ink of some shapes, and paint into `covers` those that hide ink."""
    lines = []
    for order, shape in enumerate(shapes):
        advance(order / len(shapes))
        if not shape.picture:
            lines += [Line(*ink, shape, order) for ink in _painted(shape, order, page, covers)]
    return lines


def _painted(shape: Shape, order: int, page: FloatArray | None, covers: Covers) -> list[tuple[FloatArray, float, Tint]]:
    """Return the rows, the width and the tint of each line that one shape draws."""
    grounds, fill, stroke = covers.grounds(shape), shape.fill, shape.stroke

    def is_blank(tint: Tint) -> bool:
        return shape.whites_out or 2 * sum(look_alike(tint.colour, each) for each in grounds) > len(grounds)

    outlined = stroke is not None and not is_blank(stroke)
    ink = [(path, shape.width, stroke) for path in shape.paths] if stroke and outlined else []
    if fill:
        blank = is_blank(fill) or (page is not None and _area(shape) > _PAPER_AREA * np.ptp(page, axis=0).prod())
        # Ink does not hide ink. A path that was only meant to be stroked is often left with the default black fill.
        blot = stroke is not None and outlined and look_alike(fill.colour, stroke.colour)
        if not blank and (blot or not outlined) and (centres := centre_lines([path[:, :2] for path in shape.paths])):
            return [_centre_line(rows, shape.width * outlined, fill) for rows in centres]
        if blank or not (blot or _is_dab(shape, covers.window)):
            covers.add(shape, order, fill, filled=True, blank=blank)
        if not (blank or outlined):
            ink = [(path, 0.0, fill) for path in shape.paths]
    if stroke and not outlined:
        covers.add(shape, order, stroke, filled=False, blank=True)
    return ink


def _is_dab(shape: Shape, window: Window) -> bool:
    """Tell whether a fill is so small that it is rather a short, broad stroke than a face."""
    return bool(np.ptp(bounds_of(shape.paths), axis=0).max() < _DAB * np.ptp(window.box, axis=0).max())


def _centre_line(rows: FloatArray, border: float, tint: Tint) -> tuple[FloatArray, float, Tint]:
    widths = 2 * rows[:, 2] + border
    width = float(np.quantile(widths, 0.9))
    return np.column_stack([rows[:, :2], pressures_of(widths, width)]), width, tint


def _area(shape: Shape) -> float:
    """Return the area of a fill, if its largest path is its outside and the others are holes."""
    areas = [abs(float(cross(path - path[0], np.roll(path, -1, axis=0) - path[0]).sum())) / 2 for path in shape.paths]
    return 2 * max(areas) - sum(areas)
