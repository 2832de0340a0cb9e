"""The drawing as evidence: how strongly ink runs through each place in each direction.

Everything in `finding` works on a unit sheet: the drawing is centred on the origin, its size is 1, and y is down.
Drawing order is not used. Files often lose it, and pressure and overtracing say the same more reliably.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter
from scipy.spatial import KDTree

from core2d.arrays import FloatArray, IntArray
from core2d.drawing import Drawing
from core2d.overtracing.feature_line import FeatureLine
from core2d.overtracing.ink import Ink
from core2d.polyline import cross

_CELLS = 176
_CELL = 0.009  # so the field reaches well past the drawing
_DIRECTIONS = 18
_BLUR = 0.012  # how far from a line its ink still counts
_BLUR_DIRECTIONS = 0.8
_PRESSURE_POWER = 1.5
_DANGLING = (0.025, 0.06)
_SCAFFOLD_DARKNESS = 0.45


@dataclass(frozen=True, eq=False)
class Evidence:
    """A drawing's ink on the unit sheet."""

    lines: tuple[FeatureLine, ...]
    origin: FloatArray
    scale: FloatArray
    """(2,) paper = origin + scale * unit. A negative y turns the drawing upside down."""
    ink: Ink
    owners: IntArray
    """The feature line of each dash."""
    darkness: FloatArray
    """Of each dash: 1 for a firm stroke."""

    @classmethod
    def of(cls, drawing: Drawing) -> "Evidence":
        """From a drawing with at least one line."""
        ink = Ink.joined([line.ink for line in drawing.lines])
        owners = np.repeat(np.arange(len(drawing.lines)), [len(line.ink.points) for line in drawing.lines])
        origin = np.quantile(ink.points, [0.01, 0.99], axis=0).mean(axis=0)
        size = drawing.sketch.size
        ink = replace(ink, points=(ink.points - origin) / size, lengths=ink.lengths / size)
        return cls(drawing.lines, origin, np.full(2, size), ink, owners, _firmness(ink) * _commitment(ink))

    def upside_down(self) -> "Evidence":
        """In which a view from below looks like one from above."""
        flip = np.array([1.0, -1.0])
        ink = replace(self.ink, points=self.ink.points * flip, tangents=self.ink.tangents * flip)
        return replace(self, scale=self.scale * flip, ink=ink)

    def to_unit(self, paper: FloatArray) -> FloatArray:
        """Paper points on the unit sheet."""
        return (paper - self.origin) / self.scale

    def to_paper(self, points: FloatArray) -> FloatArray:
        """Points of the unit sheet on the paper."""
        return self.origin + points * self.scale

    def support(self, x: FloatArray, y: FloatArray, angles: FloatArray) -> FloatArray:
        """From 0 for bare paper to about 1 where one of the drawing's firm lines runs at that angle."""
        return self._support.take(_cells(x, y, angles)).astype(float)

    @cached_property
    def strength(self) -> FloatArray:
        """The `support` at each dash."""
        return self._support.take(self._dash_cells).astype(float)

    @cached_property
    def weights(self) -> FloatArray:
        """Each dash's share of the drawing. An overtraced line counts once, and a faint one hardly at all."""
        share = self.darkness / np.maximum(self._density.take(self._dash_cells), self.darkness)
        return np.asarray(self.ink.lengths * share * self.strength**2)

    @cached_property
    def line_strengths(self) -> FloatArray:
        """For each feature line: how firm it is, less for a short one."""
        lengths = np.array([line.spline.length for line in self.lines]) / abs(self.scale[0])
        firmness = np.bincount(self.owners, self.strength) / np.bincount(self.owners)
        return np.asarray(firmness * np.minimum(lengths / 0.25, 1.0))

    @cached_property
    def _dash_cells(self) -> IntArray:
        x, y = self.ink.points.T
        return _cells(x, y, np.arctan2(self.ink.tangents[:, 1], self.ink.tangents[:, 0]))

    @cached_property
    def _density(self) -> NDArray[np.float32]:
        """How many firm strokes run through each cell."""
        shape = (_DIRECTIONS, _CELLS, _CELLS)
        ink = np.bincount(self._dash_cells, self.darkness * self.ink.lengths, np.prod(shape)).reshape(shape)
        ink[:, [0, -1]] = ink[:, :, [0, -1]] = 0  # where ink from beyond the field has piled up
        sigmas = (_BLUR_DIRECTIONS, _BLUR / _CELL, _BLUR / _CELL)
        blurred = gaussian_filter(ink.astype(np.float32), sigmas, mode="wrap", truncate=2.7)
        return blurred * np.float32(2 * np.pi * _BLUR * _BLUR_DIRECTIONS / _CELL**2)

    @cached_property
    def _support(self) -> NDArray[np.float32]:
        # Going over a line again adds less and less. Long lines set the standard, not dense small details.
        at_dashes = self._density.take(self._dash_cells)
        share = self.ink.lengths * self.darkness / np.maximum(at_dashes, self.darkness)
        firm = max(float(np.quantile(at_dashes, 0.75, weights=share, method="inverted_cdf")), 0.1)
        half = 0.6 * firm**0.5
        return np.asarray(self._density / (self._density + half) * (1 + half / firm), dtype=np.float32)


def _cells(x: FloatArray, y: FloatArray, angles: FloatArray) -> IntArray:
    column, row = (np.clip(axis * (1 / _CELL) + _CELLS / 2, 0, _CELLS - 1).astype(np.intp) for axis in (x, y))
    direction = (angles * (_DIRECTIONS / np.pi) + (4 * _DIRECTIONS + 0.5)).astype(np.intp) % _DIRECTIONS
    return (direction * _CELLS + row) * _CELLS + column


def _firmness(ink: Ink) -> FloatArray:
    """From each stroke's mean pressure, since every stroke fades at its ends, which is where corners are."""
    counts = np.bincount(ink.strokes)
    pressures = (np.bincount(ink.strokes, ink.pressures) / np.maximum(counts, 1))[ink.strokes]
    known = pressures > 0
    if not known.any():
        return np.ones(len(pressures))
    firm = np.quantile(pressures[known], 0.8)
    return np.where(known, np.clip(pressures / firm, 0.1, 1.1), 1.0) ** _PRESSURE_POWER


def _commitment(ink: Ink) -> FloatArray:
    """Less than 1 for scaffolding and hatching, whose strokes end in bare paper; an edge ends at another line."""
    _, strokes = np.unique(ink.strokes, return_inverse=True)
    order = np.lexsort(((ink.points * _headings(ink, strokes)).sum(axis=1), strokes))
    last = np.cumsum(np.bincount(strokes))
    ends = order[np.column_stack([np.append(0, last[:-1]), last - 1])]
    gaps, near = KDTree(ink.points).query(ink.points[ends], k=list(range(1, 65)), distance_upper_bound=_DANGLING[1])
    near = np.minimum(near, len(strokes) - 1)
    crossing = np.abs(cross(ink.tangents[ends][:, :, None], ink.tangents[near])) > 0.3
    reach = np.minimum(np.where(crossing, gaps, np.inf).min(axis=2), gaps[..., -1])
    return np.interp(reach, _DANGLING, (1.0, _SCAFFOLD_DARKNESS)).mean(axis=1)[strokes]


def _headings(ink: Ink, strokes: IntArray) -> FloatArray:
    """For each dash, the overall direction of its stroke."""
    return np.column_stack([np.bincount(strokes, ink.lengths * axis) for axis in ink.tangents.T])[strokes]
