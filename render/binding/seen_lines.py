"""A model's creases and contours as the sketch's camera sees them: the lines that the ink may be drawing."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core2d.arrays import BoolArray, FloatArray, IntArray
from core2d.polyline import unit
from recon3d.solids.model import Model
from render.binding.silhouette_rings import contour_heading
from render.lines import contours, creases
from render.mesh_polylines import Lines
from render.occlusion import is_hidden

_NUDGE = 1e-4  # of the model's size: a step in space whose image gives a direction on the paper
_FACING = -0.02  # a crease shows if one of its faces is turned towards the eye by more than this


@dataclass(frozen=True, eq=False)
class Guides:
    """A row for each of n evenly spaced stations, line after line.

    The creases are numbered first, and then the contours.
    """

    creases: Lines
    contours: Lines
    lines: IntArray
    """(n,) the line of each station."""
    along: FloatArray
    """(n,) millimetres from the start of the line."""
    points: FloatArray
    """(n, 3) in space."""
    projected: FloatArray
    """(n, 2) where the model has them on the paper."""
    drawn: FloatArray
    """(n, 2) where the designer put them, as far as that is known."""
    headings: FloatArray
    """(n, 2) unit vectors along the line on the paper."""
    visible: BoolArray
    """(n,) whether each is in sight."""

    @classmethod
    def of(cls, model: Model, traced: Collection[int]) -> "Guides":
        """Find a model's lines, without the edges of the boxes with a key in `traced`, which know their ink already."""
        camera = model.camera
        folds, outlines = creases(model.mesh), contours(model.mesh, camera)
        folds, outlines = folds.only(~folds.are_edges_of(traced)), outlines.only(~outlines.are_edges_of(traced))
        fold_numbers, along_folds = folds.spaced()
        outline_numbers, along_outlines = outlines.spaced()
        on_folds, on_outlines = folds.at(fold_numbers, along_folds), outlines.at(outline_numbers, along_outlines)

        points = np.concatenate([on_folds.points, on_outlines.points])
        outline_tangents = contour_heading(on_outlines.normals[:, 0], camera.sight(on_outlines.points))
        tangents = np.concatenate([on_folds.tangents, outline_tangents])
        projected = camera.project(points)
        headings = unit(camera.project(points + _NUDGE * folds.size * tangents) - projected)

        fold_faces_eye = np.vecdot(on_folds.normals, camera.sight(on_folds.points)[:, None]).max(axis=1) > _FACING
        faces_eye = np.append(fold_faces_eye, np.ones(len(outline_numbers), dtype=bool))
        visible = faces_eye & ~is_hidden(points, model, camera)
        lines, along = np.append(fold_numbers, outline_numbers + folds.count), np.append(along_folds, along_outlines)
        return cls(folds, outlines, lines, along, points, projected, projected, headings, visible)

    @cached_property
    def parts(self) -> IntArray:
        """(k, 2) the keys of the parts on both sides of each line."""
        return np.concatenate([self.creases.parts, self.contours.parts])

    @cached_property
    def bounds(self) -> IntArray:
        """Where each line's rows start, and where the last one's stop."""
        return np.searchsorted(self.lines, np.arange(len(self.parts) + 1))

    @cached_property
    def can_be_drawn(self) -> BoolArray:
        """(n,) whether a designer may draw each station. Hidden creases are drawn, but hidden silhouettes are not."""
        return np.asarray(self.visible | (self.lines < self.creases.count))

    def rows(self, line: int) -> slice:
        """Return the stations of one line."""
        return slice(*self.bounds[line : line + 2].tolist())

    def is_crease(self, line: int) -> bool:
        """Tell whether a line is a crease, as opposed to a contour."""
        return line < self.creases.count

    def shifted(self, shifts: FloatArray) -> "Guides":
        """Return the guides with their stations taken to be drawn so much (n, 2) further on."""
        return replace(self, drawn=self.drawn + shifts)
