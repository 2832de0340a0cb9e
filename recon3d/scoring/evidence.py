"""The drawing as evidence: how strongly ink runs through each place in each direction.

The whole reader works on a unit sheet: the drawing is centred on the origin, its size is 1, and y is down.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.line_dashes import Ink
from core2d.strokes.grouping import main_group
from recon3d.scoring.darkness import darkness
from recon3d.scoring.field import Field, cells, density, headings

_MAX_DASHES = 100_000  # several times a dense sketch's; the lines that come first are the longest
_BULK = (0.02, 0.98)  # the quantiles of the ink that span the unit sheet, so that a few strays do not stretch it
_SMALLEST = 1e-3  # the least size of the unit sheet, as a share of the sketch's
_CORNER_COPIES = 50  # with so many of each, the `_BULK` of two corners is the corners themselves
_LONG_LINE = 0.25  # on the unit sheet: a shorter line counts for less
_FIRM, _LEAST_FIRM = 0.75, 0.1  # the quantile of the ink's density that counts as firm, and the least such density
_HALF_SUPPORT = 0.6  # this times the root of the firm density gives half of the most support


@dataclass(frozen=True, eq=False)
class Evidence:
    """A drawing's ink on the unit sheet."""

    lines: tuple[FeatureLine, ...]
    """Those of the product, without what stands apart from it."""
    indices: IntArray
    """Each line's place among the drawing's."""
    origin: FloatArray
    scale: FloatArray
    """(2,) paper = origin + scale * unit. A negative y turns the drawing upside down."""
    ink: Ink
    owners: IntArray
    """The feature line of each dash."""
    darkness: FloatArray
    """How dark each dash is, with 1 for a firm stroke."""

    @classmethod
    def of(cls, drawing: Drawing, around: FloatArray | None = None, like: "Evidence | None" = None) -> "Evidence":
        """Put a drawing with at least one line on the unit sheet.

        The product is the drawing's main group, or else all its lines, with the sheet laid `around` some points.
        The unit sheet can be made to lie on the paper just `like` another's.
        """
        paths = [line.spline.beads[:, :2] for line in drawing.lines]
        chosen = np.flatnonzero(main_group(paths, drawing.sketch.size)) if around is None else np.arange(len(paths))
        dashes = np.cumsum([len(drawing.lines[index].ink.points) for index in chosen])
        chosen = chosen[dashes <= _MAX_DASHES + dashes[0]]
        lines = tuple(drawing.lines[index] for index in chosen)
        ink = Ink.joined([line.ink for line in lines])
        owners = np.repeat(np.arange(len(lines)), [len(line.ink.points) for line in lines])
        low, high = np.quantile(ink.points if around is None else around, _BULK, axis=0)
        origin, size = (low + high) / 2, max(float((high - low).max()), _SMALLEST * drawing.sketch.size)
        origin, size = (origin, size) if like is None else (like.origin, float(like.scale[0]))
        ink = replace(ink, points=(ink.points - origin) / size, lengths=ink.lengths / size)
        roles = [stroke.role for stroke in drawing.sketch.strokes]
        return cls(lines, chosen, origin, np.full(2, size), ink, owners, darkness(ink, roles))

    @classmethod
    def about_origin(cls, drawing: Drawing, size: float) -> "Evidence":
        """Put all the lines of a drawing on a unit sheet of some size, whose middle is the paper's origin."""
        corners = np.array([[-0.5, -0.5], [0.5, 0.5]]) * size
        return cls.of(drawing, around=np.repeat(corners, _CORNER_COPIES, axis=0))

    def upside_down(self) -> "Evidence":
        """Flip the sheet, so that a view from below looks like one from above."""
        flip = np.array([1.0, -1.0])
        ink = replace(self.ink, points=self.ink.points * flip, tangents=self.ink.tangents * flip)
        return replace(self, scale=self.scale * flip, ink=ink)

    def to_unit(self, paper: FloatArray) -> FloatArray:
        """Take paper points (..., 2) onto the unit sheet."""
        return (paper - self.origin) / self.scale

    def to_paper(self, points: FloatArray) -> FloatArray:
        """Take points (..., 2) of the unit sheet onto the paper."""
        return self.origin + points * self.scale

    def support(self, x: FloatArray, y: FloatArray, angles: FloatArray) -> FloatArray:
        """Rate places from 0 for bare paper to about 1 where one of the drawing's firm lines runs at that angle."""
        return self._support.take(cells(x, y, angles)).astype(float)

    @cached_property
    def strength(self) -> FloatArray:
        """The `support` at each dash."""
        return self._support.take(self._dash_cells).astype(float)

    @cached_property
    def weights(self) -> FloatArray:
        """Each dash's share of the drawing. An overtraced line counts once, a faint or short one for little."""
        share = self.darkness / np.maximum(self._density.take(self._dash_cells), self.darkness)
        return np.asarray(self.ink.lengths * share * self.strength * self.line_strengths[self.owners])

    @cached_property
    def line_lengths(self) -> FloatArray:
        """The length of each feature line on the unit sheet."""
        return np.asarray(np.array([line.spline.length for line in self.lines]) / self.scale[0])

    @cached_property
    def line_strengths(self) -> FloatArray:
        """For each feature line: how firm it is, less for a short one."""
        firmness = np.bincount(self.owners, self.strength) / np.bincount(self.owners)
        return np.asarray(firmness * np.minimum(self.line_lengths / _LONG_LINE, 1.0))

    @cached_property
    def _dash_cells(self) -> IntArray:
        x, y = self.ink.points.T
        return cells(x, y, headings(self.ink.tangents))

    @cached_property
    def _density(self) -> Field:
        return density(self.ink, self.darkness)

    @cached_property
    def _support(self) -> Field:
        # Going over a line again adds less and less. Long lines set the standard, not dense small details.
        at_dashes = self._density.take(self._dash_cells)
        share = self.ink.lengths * self.darkness / np.maximum(at_dashes, self.darkness)
        firm = max(float(np.quantile(at_dashes, _FIRM, weights=share, method="inverted_cdf")), _LEAST_FIRM)
        half = _HALF_SUPPORT * firm**0.5
        return np.asarray(self._density / (self._density + half) * (1 + half / firm), dtype=np.float32)
