"""Painting shapes into pixels, to learn what hides what. Edges are not smoothed, and all ends of lines are round."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.errors import InkformError
from core2d.polyline import cross, norms, perpendicular, unit
from core2d.reading.painting.shapes import Shape, Stencil, bounds_of

if TYPE_CHECKING:
    from PIL import Image

Shares = NDArray[np.float32]
"""Pixels from 0 to 1."""

_MAX_WORK = 3_000_000_000  # pixels painted for one file, which is about a thousand whole pages
_CROSSING_WORK = 8  # an edge's crossing of a row takes as long as so many pixels
_PICTURE_WORK = 25_000_000  # and decoding a picture about as long as so many
_AT_ONCE = 2000  # edges or segments, so that their crossings fit in memory
_HALF_TURN = np.linspace(-np.pi / 2, np.pi / 2, 6)
_LUMINANCE = np.array([0.2125, 0.7154, 0.0721]) / 255


@dataclass(frozen=True, eq=False)
class Window:
    """A grid of pixels on the paper."""

    origin: FloatArray
    step: float
    rows: int
    columns: int

    @staticmethod
    def over(box: FloatArray, side: int) -> "Window":
        """Cover a box (2, 2) with so many pixels along its longer side."""
        extent = box[1] - box[0]
        step = max(float(extent.max()), 1e-9) / side
        columns, rows = np.maximum(np.ceil(extent / step - 1e-6), 1).astype(int).tolist()
        return Window(box[0], step, rows, columns)

    @property
    def box(self) -> FloatArray:
        """(2, 2) its top left and its bottom right."""
        return np.array([self.origin, self.origin + self.step * np.array([self.columns, self.rows])])

    def around(self, box: FloatArray, margin: float = 0.0) -> tuple["Window", tuple[slice, slice]]:
        """Return the part that covers a box, which may be empty, and its place among this window's pixels."""
        low, high = (box + np.array([[-margin], [margin]]) - self.origin) / self.step
        limits = (self.columns, self.rows)
        left, top = np.floor(low).clip(0, limits).astype(int).tolist()
        right, bottom = (np.floor(high) + 1).clip(0, limits).astype(int).tolist()
        part = Window(self.origin + self.step * np.array([left, top]), self.step, bottom - top, right - left)
        return part, (slice(top, bottom), slice(left, right))

    def pixels(self, points: FloatArray) -> tuple[IntArray, IntArray]:
        """Return the row and the column of the pixel nearest to each point."""
        x, y = ((points[:, :2] - self.origin) / self.step).clip(0, (self.columns - 1, self.rows - 1)).T
        return y.astype(np.intp), x.astype(np.intp)


class Rasteriser:
    """Paints for one file, and refuses it once that has taken far more work than any drawing needs."""

    def __init__(self) -> None:
        self._work = 0

    def inside(self, shape: Shape, window: Window) -> BoolArray:
        """Return the pixels that a shape's fill covers."""
        rings = [(path[:, :2] - window.origin) / window.step for path in shape.paths]
        starts, ends = np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
        changes = self._blank(window)
        for first in range(0, len(starts), _AT_ONCE):
            self._cross(changes, starts[first : first + _AT_ONCE], ends[first : first + _AT_ONCE])
        winding = changes[:, :-1].cumsum(axis=1, dtype=np.int32)
        return np.asarray((winding & 1 if shape.even_odd else winding) != 0)

    def along(self, shape: Shape, window: Window) -> BoolArray:
        """Return the pixels that a shape's stroke covers: those within a capsule around any of its segments."""
        radius, changes = max(shape.width / 2 / window.step, 0.75), self._blank(window)
        for path in shape.paths:
            points = (np.vstack([path[:, :2], path[-1, :2]]) - window.origin) / window.step
            for first in range(0, len(points) - 1, _AT_ONCE):
                piece = points[first : first + _AT_ONCE + 1]
                steps = np.diff(piece, axis=0)
                ahead = radius * np.where(norms(steps)[:, None] > 0, unit(steps), (1.0, 0.0))[:, None]
                cap = ahead * np.cos(_HALF_TURN)[:, None] + perpendicular(ahead) * np.sin(_HALF_TURN)[:, None]
                capsules = np.concatenate([piece[1:, None] + cap, piece[:-1, None] - cap], axis=1)
                self._cross(changes, capsules.reshape(-1, 2), np.roll(capsules, -1, axis=1).reshape(-1, 2))
        return np.asarray(changes[:, :-1].cumsum(axis=1, dtype=np.int32) != 0)

    def picture(self, shape: Shape, image: "Image.Image", window: Window) -> "Image.Image":
        """Return a shape's decoded picture as it lies in a window, in RGBA."""
        from PIL import Image

        self.charge(_PICTURE_WORK)
        corners = (shape.paths[0] - window.origin) / window.step
        across, down = (corners[1] - corners[0]) / image.width, (corners[3] - corners[0]) / image.height
        if not abs(cross(across, down)) > 1e-12:
            return Image.new("RGBA", (window.columns, window.rows))
        back = np.linalg.inv(np.column_stack([across, down]))
        matrix = np.column_stack([back, -back @ corners[0]]).ravel().tolist()
        return image.transform((window.columns, window.rows), Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR)

    def through(self, stencils: tuple[Stencil, ...], window: Window) -> Shares:
        """Return how much of each pixel shows through all of some stencils."""
        shown = np.ones((window.rows, window.columns), np.float32)
        for stencil in stencils:
            self.charge(shown.size + 1000 * len(stencil.shapes))
            light = np.zeros_like(shown)
            for shape in stencil.shapes:
                part, place = window.around(bounds_of(shape.paths), shape.width)
                if part.rows and part.columns:
                    self._lay(shape, part, light[place])
            shown *= light
        return shown

    def charge(self, pixels: int) -> None:
        """Count work that is about to be done."""
        self._work += pixels
        if self._work > _MAX_WORK:
            raise InkformError("the drawing has too many fills, masks or pictures to read", "export it as PNG")

    def _lay(self, shape: Shape, window: Window, light: Shares) -> None:
        """Paint one of a stencil's shapes over the light that those before it have left."""
        shown = (
            shape.setting.fade * self.through(shape.setting.stencils, window)
            if shape.setting.stencils
            else shape.setting.fade
        )
        if shape.picture:
            grey, alpha = np.asarray(self.picture(shape, shape.picture(), window).convert("LA")).transpose(2, 0, 1)
            light += shown * (alpha / np.float32(255)) * (grey / np.float32(255) - light)
        for tint, covered in ((shape.fill, self.inside), (shape.stroke, self.along)):
            if tint:
                alpha = np.float32(tint.opacity) * shown * covered(shape, window)
                light += alpha * (np.float32(_LUMINANCE @ tint.colour) - light)

    def _blank(self, window: Window) -> NDArray[np.int32]:
        self.charge(window.rows * window.columns)
        return np.zeros((window.rows, window.columns + 1), np.int32)

    def _cross(self, changes: NDArray[np.int32], starts: FloatArray, ends: FloatArray) -> None:
        """Add, where each edge crosses the middle of a row, the change of the winding number from left to right."""
        rows, columns = changes.shape
        first, last = (np.ceil(each[:, 1] - 0.5).clip(0, rows).astype(np.intp) for each in (starts, ends))
        counts = np.abs(last - first)
        self.charge(_CROSSING_WORK * int(counts.sum()))
        edges = np.repeat(np.arange(len(counts)), counts)
        y = np.arange(len(edges)) + (np.minimum(first, last) - np.cumsum(counts) + counts)[edges]
        start, step = starts[edges], (ends - starts)[edges]
        x = start[:, 0] + (y + 0.5 - start[:, 1]) / step[:, 1] * step[:, 0]
        places = y * columns + np.ceil(x - 0.5).clip(0, columns - 1).astype(np.intp)
        np.add.at(changes.ravel(), places, np.sign(last - first).astype(np.int32)[edges])
