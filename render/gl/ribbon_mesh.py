"""Ribbons as ink.vert draws them: a texture of points that never changes, and the triangles that one view needs."""

from functools import cached_property
from math import ceil
from typing import NamedTuple

import moderngl
import numpy as np
from numpy.typing import NDArray

from core2d.arrays import FloatArray, IntArray
from core2d.polyline import norms
from render.orbit import View
from render.ribbons import POINT, Points, Ribbons

_POINTS_PER_ROW = 512  # of the texture; ink.vert has the same number
_TEXELS_PER_POINT = POINT.itemsize // 16  # a texel is four floats
_HALVINGS = 2  # how often every other point may be left out
_MOST_ERROR, _LONGEST_STEP = 0.25, 30.0  # pixels, for a step that takes the place of two
# The two triangles of a step: for each of their corners, the end of the step and the side of the ribbon.
_CORNER_ENDS = [0, 0, 1, 1, 0, 1]
_CORNER_SIDES = np.array([0, 1, 0, 0, 1, 1], np.uint32)


class _Omission(NamedTuple):
    """What leaving out each point would do. All three are infinite for a point that must stay."""

    error_in_space: FloatArray
    """Millimetres by which the ribbon would pass the point's place."""
    error_on_paper: FloatArray
    """Paper units by which its offsets and its weight would be wrong."""
    step: FloatArray
    """Millimetres between the points on either side."""


class RibbonMesh:
    """Some ribbons, each with its first and last point repeated as a cap. Vertex `2 * i + s` is side s of point i."""

    def __init__(self, ribbons: Ribbons) -> None:
        self._ribbons = ribbons
        ends = np.concatenate([ribbons.lasts + 1 - ribbons.counts, ribbons.lasts])
        copies = 1 + np.bincount(ends, minlength=len(ribbons.points))
        self._sources = np.repeat(np.arange(len(ribbons.points)), copies)
        """For each point here, its row among the ribbons' points."""
        stops = np.cumsum(ribbons.counts + 2)
        self._caps = np.zeros(len(self._sources), np.float32)
        self._caps[stops - ribbons.counts - 2], self._caps[stops - 1] = -1, 1
        self._points: Points = np.take(ribbons.points, self._sources)
        self._points["cap"] = self._caps

    def upload(self, context: moderngl.Context) -> moderngl.Texture:
        """Make the texture of the points, which the caller must release."""
        rows = ceil(len(self._points) / _POINTS_PER_ROW)
        data = self._points.tobytes().ljust(POINT.itemsize * _POINTS_PER_ROW * rows, b"\0")
        return context.texture((_POINTS_PER_ROW * _TEXELS_PER_POINT, rows), 4, data, dtype="f4")

    def triangles(self, view: View, zoom: float | None) -> NDArray[np.uint32]:
        """Return the vertices (steps, 6) of the two triangles of each step that may show in a view.

        Leaving out what faces away halves the work. With a `zoom`, in pixels to a paper unit, points that make no
        visible difference are left out too, which halves it again.
        """
        kept = self._needed(zoom, zoom * view.camera.scale) if zoom else np.arange(len(self._points))
        shows = (self._ribbons.shown(view) > 0)[self._sources[kept]]
        stays_in_ribbon = self._caps[kept[:-1]] != 1
        steps = np.flatnonzero(stays_in_ribbon & (shows[:-1] | shows[1:]))
        first_vertices = 2 * np.column_stack([kept[steps], kept[steps + 1]]).astype(np.uint32)
        return first_vertices[:, _CORNER_ENDS].copy(order="C") + _CORNER_SIDES

    def _needed(self, per_paper_unit: float, per_millimetre: float) -> IntArray:
        """List the points that cannot be left out at so many pixels to each unit."""
        omission = self._omission
        errors = omission.error_in_space * per_millimetre + omission.error_on_paper * per_paper_unit
        return np.flatnonzero((errors > _MOST_ERROR) | (omission.step * per_millimetre > _LONGEST_STEP))

    @cached_property
    def _omission(self) -> _Omission:
        points, is_cap = self._points, self._caps != 0
        must_stay = is_cap | np.roll(is_cap, 1) | np.roll(is_cap, -1)
        places = points["place"]
        weights = points["width"] * (points["pressure"] + points["turned"] + points["unturned"])
        on_paper = np.column_stack([points["across"], points["shift"], weights])
        omission = _Omission(*np.full((3, len(points)), np.inf))
        left = np.arange(len(points))
        for _ in range(_HALVINGS):
            trios = np.array([left[:-2:2], left[1:-1:2], left[2::2]])
            is_spare = ~must_stay[trios[1]]
            before, middle, after = trios[:, is_spare]
            first, second = norms(places[middle] - places[before]), norms(places[after] - places[middle])
            share = (first / np.maximum(first + second, 1e-30))[:, None]
            for errors, values in ((omission.error_in_space, places), (omission.error_on_paper, on_paper)):
                errors[middle] = norms(values[before] + share * (values[after] - values[before]) - values[middle])
            omission.step[middle] = first + second
            left = np.delete(left, 1 + 2 * np.flatnonzero(is_spare))  # the middles are at the odd places
        return omission
