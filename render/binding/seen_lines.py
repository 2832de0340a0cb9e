"""A model's creases and contours as the sketch's camera sees them: the lines that the ink may be drawing."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import unit
from recon3d.solids.model import Model
from render.binding.creasing import own_edges
from render.binding.sliding import heading
from render.lines import Lines, contours, creases
from render.occlusion import is_hidden

_NUDGE = 1e-4  # of the model's size: a step in space whose image gives a direction on the paper
_FACING = -0.02  # a crease shows if one of its faces is turned towards the eye by more than this


@dataclass(frozen=True, eq=False)
class Guides:
    """A row for each station, line after line. The creases are numbered first, and then the contours."""

    creases: Lines
    contours: Lines
    lines: IntArray
    along: FloatArray
    """Millimetres from the start of the line."""
    points: FloatArray
    """(n, 3) in space."""
    projected: FloatArray
    """(n, 2) where the model has them on the paper."""
    drawn: FloatArray
    """(n, 2) where the designer put them, as far as that is known."""
    headings: FloatArray
    """(n, 2) unit vectors along the line on the paper."""
    visible: BoolArray

    @classmethod
    def of(cls, model: Model, traced: Collection[int]) -> "Guides":
        """Without the lines of the parts with a key in `traced`, which know their ink already, but for their seams."""
        camera, folds, outlines = model.camera, creases(model.mesh), contours(model.mesh, model.camera)
        folds, outlines = folds.only(~own_edges(folds, traced)), outlines.only(~own_edges(outlines, traced))
        (fold, on_fold), (outline, on_outline) = folds.spaced(), outlines.spaced()
        sharp, smooth = folds.at(fold, on_fold), outlines.at(outline, on_outline)
        points = np.concatenate([sharp.points, smooth.points])
        ways = np.concatenate([sharp.tangents, heading(smooth.normals[:, 0], camera.sight(smooth.points))])
        projected = camera.project(points)
        headings = unit(camera.project(points + _NUDGE * folds.size * ways) - projected)
        facing = np.vecdot(sharp.normals, camera.sight(sharp.points)[:, None]).max(axis=1) > _FACING
        visible = np.append(facing, np.ones(len(outline), dtype=bool)) & ~is_hidden(points, model, camera)
        lines, along = np.append(fold, outline + len(folds.lengths)), np.append(on_fold, on_outline)
        return cls(folds, outlines, lines, along, points, projected, projected, headings, visible)

    @cached_property
    def parts(self) -> IntArray:
        """(k, 2) the keys of the parts on both sides of each line."""
        return np.concatenate([self.creases.parts, self.contours.parts])

    @cached_property
    def bounds(self) -> IntArray:
        """Where each line's rows start, and where the last one's stop."""
        return np.searchsorted(self.lines, np.arange(len(self.parts) + 1))

    def rows(self, line: int) -> slice:
        """The stations of one line."""
        return slice(*self.bounds[line : line + 2].tolist())

    def is_crease(self, lines: IntArray) -> BoolArray:
        """For the numbers of lines."""
        return np.asarray(lines < len(self.creases.lengths))

    def shifted(self, shifts: FloatArray) -> "Guides":
        """With the stations taken to be drawn so much (n, 2) further on."""
        return replace(self, drawn=self.drawn + shifts)
